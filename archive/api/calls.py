"""Between a caller and the jobs: arguments in, and errors out."""

import functools
import os
from collections.abc import Callable, Iterable
from dataclasses import fields
from datetime import datetime
from typing import Any, ParamSpec, TypeVar

from archive.api.arguments import checked, checked_call
from archive.errors import UsageError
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
        with explained_errors():
            return method(*call.args, **call.kwargs)

    return explained


def as_paths(paths: StrPath | Iterable[StrPath]) -> list[StrPath]:
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


def read_options(options: dict[str, Any]) -> ReadOptions:
    known = {field.name: field.type for field in fields(ReadOptions)}
    if unknown := options.keys() - known.keys():
        raise UsageError(f"{min(unknown)} is no reading option. They are: {', '.join(known)}.")
    options = {name: value for name, value in options.items() if value is not None}
    if isinstance(start := options.get("start"), datetime):
        options["start"] = start.isoformat()
    if isinstance(channels := options.get("channels"), str):
        options["channels"] = channels.split(",") if channels else []
    if isinstance(select := options.get("select"), dict):  # such as a buoy's number
        options["select"] = {name: str(value) for name, value in select.items()}
    return ReadOptions(**{n: checked(f"`{n}`", value, known[n]) for n, value in options.items()})
