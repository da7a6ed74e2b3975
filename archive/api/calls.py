"""Between a caller and the jobs: arguments in, and errors out."""

import functools
import os
import reprlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from datetime import datetime
from typing import Any, ParamSpec, TypeVar

from archive.api.arguments import checked, checked_call
from archive.errors import ArchiveError, UsageError
from archive.readers.options import ReadOptions
from archive.store.database import explained_errors

StrPath = str | os.PathLike[str]
P = ParamSpec("P")
T = TypeVar("T")


def job(method: Callable[P, T]) -> Callable[P, T]:
    """Check the arguments by their annotations, and make every refusal an `ArchiveError`."""

    @functools.wraps(method)
    def explained(*args: P.args, **kwargs: P.kwargs) -> T:
        call = checked_call(method, *args, **kwargs)
        with explained_errors(), _refusing_what_is_no_text():
            return method(*call.args, **call.kwargs)

    return explained


@contextmanager
def _refusing_what_is_no_text() -> Iterator[None]:
    """Only the database or the system can tell: a file's name may hold what a station's may not."""
    try:
        yield
    except UnicodeEncodeError as error:
        raise UsageError(f"{reprlib.repr(error.object)} is not {error.encoding} text.") from error
    except ValueError as error:
        if isinstance(error, ArchiveError) or "embedded null" not in str(error):
            raise
        raise UsageError("A path cannot hold the character NUL.") from error


def as_paths(paths: StrPath | Iterable[StrPath]) -> list[StrPath]:
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


def read_options(options: dict[str, Any]) -> ReadOptions:
    known = {field.name: field.type for field in fields(ReadOptions) if field.name != "metadata"}
    if unknown := options.keys() - known.keys():
        raise UsageError(f"{min(unknown)} is no reading option. They are: {', '.join(known)}.")
    options = {name: value for name, value in options.items() if value is not None}
    if isinstance(start := options.get("start"), datetime):
        options["start"] = start.isoformat()
    if isinstance(channels := options.get("channels"), str):
        options["channels"] = channels.split(",") if channels else []
    if isinstance(select := options.get("select"), dict):  # such as a buoy's number
        wanted = checked("`select`", select, dict[str, str | float])
        options["select"] = {name: str(value) for name, value in wanted.items()}
    return ReadOptions(**{n: checked(f"`{n}`", value, known[n]) for n, value in options.items()})
