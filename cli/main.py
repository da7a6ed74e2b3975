"""The entry point: gathers the commands, and turns failures into messages and exit statuses."""

import gc
import importlib
import io
import logging
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from archive import __version__
from archive.errors import ArchiveError, PartlyFailed, UsageError

from .answers import print_failure
from .output import note
from .signals import Termination

# In the order of `--help`.
_COMMAND_MODULES = """
    update ingest reread analyze tide climate extremes joint operability compare calibrate flag sql
    report export status serve simulate demo station source note file feed fetch db"""


def _show_version(asked: bool) -> None:
    if asked:
        print(f"metocean-archive {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """A wave-climate archive on PostgreSQL: from buoy files to design wave heights.

    Example: metocean update 46035 data/46035
    """


def build_app() -> typer.Typer:
    app = typer.Typer(
        name="metocean",
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_root)
    for module in _COMMAND_MODULES.split():
        importlib.import_module(f".commands.{module}", __package__).register(app)
    _keep_summaries_whole(app)
    return app


def _keep_summaries_whole(app: typer.Typer) -> None:
    """Left to itself, the list of commands cuts each one's first sentence short."""
    for command in app.registered_commands:
        command.short_help = (command.callback.__doc__ or "").splitlines()[0]
    for group in app.registered_groups:
        if group.typer_instance is not None:
            _keep_summaries_whole(group.typer_instance)


class _Notes(logging.Handler):
    """Jobs speak through the `archive` logger."""

    def emit(self, record: logging.LogRecord) -> None:
        warns = record.levelno == logging.WARNING and not hasattr(record, "is_no_fault")
        note("Warning: " * warns + record.getMessage())


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit status."""
    logger, handler = logging.getLogger("archive"), _Notes()
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        build_app()(list(arguments), prog_name="metocean")
    except SystemExit as end:
        if end.code == 2 and "--json" in arguments:  # the parser refused, so no command ran
            cause = getattr(end.__context__, "format_message", lambda: "Wrong usage.")
            print_failure([cause()])
        return int(end.code or 0)
    except PartlyFailed:
        return 1
    except BrokenPipeError:
        raise
    except OSError as error:  # in writing the output
        note(f"{error.strerror or error}.")
        return 1
    except ArchiveError as error:
        note(str(error))
        return 2 if isinstance(error, UsageError) else 1
    except KeyboardInterrupt:
        return 130
    finally:
        logger.removeHandler(handler)
    return 0


def main() -> None:
    gc.set_threshold(100_000)  # imports make many objects and no garbage
    # The work is spread over processes; threads inside each would only fight for the cores.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    termination = Termination()
    try:
        status = run(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 1
    except KeyboardInterrupt:
        status = 130
    gc.freeze()  # or leaving would sweep them all once more
    sys.exit(termination.exit_status or status)
