"""`--json` and `--quiet`: a command's answer for a program, or for cron."""

import json
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from archive.errors import ArchiveError, PartlyFailed

from .json_values import plain
from .output import show_table
from .terminal import Listing, open_archive

if TYPE_CHECKING:
    from archive.api import Archive


@dataclass
class Answer:
    """`document` is printed for --json when the command ends, however that is."""

    document: dict[str, Any] | list[Any] = field(default_factory=dict)
    needs_attention: bool = False
    errors: list[str] = field(default_factory=list)  # of a command that went on with the rest


@contextmanager
def answering(as_json: bool, quiet: bool) -> Iterator[Answer]:
    answer, logger = Answer(), logging.getLogger("archive")
    level = logger.level
    logger.setLevel(logging.WARNING if quiet else level)
    try:
        yield answer
    except BaseException as error:
        if as_json and not isinstance(error, BrokenPipeError):
            told = str(error) if isinstance(error, ArchiveError) else repr(error)
            errors = answer.errors + [told] * (not isinstance(error, PartlyFailed))
            print_failure(errors, answer.document if isinstance(answer.document, dict) else {})
        raise
    else:
        if as_json and (answer.needs_attention or not quiet):
            _print(answer.document)
    finally:
        logger.setLevel(level)


def print_failure(errors: list[str], done: dict[str, Any] | None = None) -> None:
    _print((done or {}) | {"ok": False, "errors": errors})


def show_list(
    db: str | None,
    as_json: bool,
    quiet: bool,
    ask: Callable[["Archive[Listing]"], Listing],
    show: Callable[[Listing], None] = lambda table: show_table(table.columns, table.rows),
    needs_attention: Callable[[dict[str, Any]], bool] = lambda row: False,
) -> None:
    """A list command. As JSON it is an array with every column; `show` may print fewer."""
    with answering(as_json, quiet) as answer:
        with open_archive(db) as archive:
            table = ask(archive)
        if quiet:
            rows = [list(row.values()) for row in filter(needs_attention, table.records())]
            table = Listing(table.columns, [*rows], table.attrs)
        answer.document, answer.needs_attention = table.records(), bool(table.rows)
        if not as_json and (table.rows or not quiet):
            show(table)


def _print(document: Any) -> None:
    print(json.dumps(plain(document)))
