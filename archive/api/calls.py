"""Between a caller and the jobs: arguments in, and errors out."""

import functools
import os
from collections.abc import Callable, Iterable
from dataclasses import fields
from datetime import datetime
from typing import Any, ParamSpec, TypeVar

from archive.errors import UsageError
from archive.readers.options import ReadOptions
from archive.store.database import explained_errors

StrPath = str | os.PathLike[str]
P = ParamSpec("P")
T = TypeVar("T")


def job(method: Callable[P, T]) -> Callable[P, T]:
    @functools.wraps(method)
    def explained(*args: P.args, **kwargs: P.kwargs) -> T:
        with explained_errors():
            return method(*args, **kwargs)

    return explained


def as_paths(paths: StrPath | Iterable[StrPath]) -> list[StrPath]:
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


def read_options(options: dict[str, Any]) -> ReadOptions:
    known = [field.name for field in fields(ReadOptions)]
    if unknown := options.keys() - set(known):
        raise UsageError(f"{min(unknown)} is no reading option. They are: {', '.join(known)}.")
    options = {
        name: v.item() if hasattr(v, "dtype") and not v.ndim else v for name, v in options.items()
    }
    if isinstance(start := options.get("start"), datetime):
        options["start"] = start.isoformat()
    if channels := options.get("channels"):
        options["channels"] = channels.split(",") if isinstance(channels, str) else list(channels)
    return ReadOptions(**options)
