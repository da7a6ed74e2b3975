"""Holding a caller's arguments against the annotations of what they are given to."""

import inspect
import io
import numbers
import os
import reprlib
import sys
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from types import NoneType, UnionType
from typing import IO, Any, TypeVar, Union, get_args, get_origin

from archive.errors import UsageError

_IN_WORDS: dict[object, str] = {
    str: "text",
    int: "a whole number",
    float: "a number",
    bool: "True or False",
    datetime: "a datetime",
    os.PathLike: "a path",
    IO: "a file open for bytes",
    NoneType: "None",
}
_LARGEST = 2**63 - 1


class WrongArgument(UsageError, TypeError):
    """As Python itself would have it, this is a TypeError too."""


class _Misfit(Exception):
    pass


def checked_call(function: Callable[..., Any], *args: Any, **kwargs: Any) -> inspect.BoundArguments:
    """The arguments as plain values: NumPy's numbers as Python's, and any collection as a list."""
    name, signature = function.__name__, inspect.signature(function)
    try:
        bound = signature.bind(*args, **kwargs)
    except TypeError as error:
        known = ", ".join(each for each in signature.parameters if each != "self")
        raise WrongArgument(f"{name}: {error}. It takes: {known or 'nothing'}.") from None
    for key, value in bound.arguments.items():
        parameter = signature.parameters[key]
        if parameter.kind == parameter.VAR_KEYWORD:
            bound.arguments[key] = {option: _option(option, each) for option, each in value.items()}
        elif parameter.kind != parameter.VAR_POSITIONAL:
            bound.arguments[key] = checked(f"{name}: `{key}`", value, parameter.annotation)
    return bound


def checked(what: str, value: Any, annotation: Any) -> Any:
    try:
        return _plain(value, annotation)
    except _Misfit:
        # Bytes are not repeated: they may be an address with a password.
        given = type(value).__name__ if isinstance(value, bytes) else reprlib.repr(value)
        raise WrongArgument(f"{what} takes {_in_words(annotation)}, not {given}.") from None


def _option(name: str, value: Any) -> Any:
    """One without an annotation, which its job checks."""
    if isinstance(value, int) and abs(value) > sys.float_info.max:
        raise UsageError(f"`{name}` is too large a number.")
    is_array = hasattr(value, "tolist") and getattr(value, "ndim", 0) > 0
    return value.tolist() if is_array else value


def _plain(value: Any, annotation: Any) -> Any:
    kind: Any = get_origin(annotation) or annotation
    parts = get_args(annotation)
    if kind in (Any, inspect.Parameter.empty) or isinstance(kind, str | TypeVar):
        return value
    if kind in (Union, UnionType):
        for part in parts:
            try:
                return _plain(value, part)
            except _Misfit:
                continue
    elif kind in (bool, int, float):
        return _number(value, kind)
    elif kind is IO:
        is_open = hasattr(value, "writelines") and not getattr(value, "closed", False)
        if is_open and not isinstance(value, io.TextIOBase):
            return value
    elif parts and issubclass(kind, Mapping):
        if isinstance(value, Mapping):
            return {_plain(key, parts[0]): _plain(item, parts[1]) for key, item in value.items()}
    elif parts and issubclass(kind, Iterable):
        is_scalar = isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0
        if isinstance(value, Iterable) and not is_scalar:
            return [_plain(item, parts[0]) for item in value]
    elif isinstance(value, kind) and value == value:  # pandas' NaT is a datetime
        return value
    raise _Misfit


def _number(value: Any, kind: type) -> Any:
    if getattr(value, "ndim", None) == 0:
        value = value.item()
    if kind is bool and (value is None or (isinstance(value, int) and value in (0, 1))):
        return value
    is_number = isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool)
    if is_number:
        if kind is float and not (isinstance(value, int) and abs(value) > _LARGEST):
            return value if isinstance(value, int) else float(value)
        if kind is int and abs(value) <= _LARGEST and value % 1 == 0:
            return round(value)
    raise _Misfit


def _in_words(annotation: Any) -> str:
    kind, parts = get_origin(annotation) or annotation, get_args(annotation)
    if kind in (Union, UnionType):
        return " or ".join(dict.fromkeys(map(_in_words, parts)))
    if kind in _IN_WORDS or not parts:
        return _IN_WORDS.get(kind, "anything" if kind is Any else kind.__name__)
    return (
        f"a {'dictionary' if issubclass(kind, Mapping) else 'list'} (each {_in_words(parts[-1])})"
    )
