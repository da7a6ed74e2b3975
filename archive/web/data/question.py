"""What a query string asks of a relation. What is not understood is refused, never ignored."""

import base64
import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from starlette.datastructures import QueryParams

from archive.errors import UsageError
from archive.store.queries.paging import Position
from archive.store.stations import suggestion
from archive.text import parse_time, storable
from archive.web.data.relations import OBSERVATIONS, Relation

FORMATS = ("json", "csv")
PAGE_ROWS = 10_000
MOST_PAGE_ROWS = 100_000
NULL = "null"

_LARGEST_INTEGER = 2**63 - 1


@dataclass(frozen=True)
class Question:
    filters: dict[str, list[Any]]  # by column, the values of which it must have one
    start: datetime | None
    end: datetime | None
    format: str
    limit: int | None  # None for all rows
    after: Position | None


def options_of(relation: Relation) -> list[str]:
    """The parameters that are no filters. They outrank a column of the same name."""
    return [*(("from", "to") if relation.time else ()), "format", "limit", "after"]


def filters_of(relation: Relation) -> list[str]:
    options = options_of(relation)
    return [name for name, each in relation.columns.items() if each.filters and name not in options]


def read_question(relation: Relation, parameters: QueryParams) -> Question:
    options, columns = options_of(relation), filters_of(relation)
    for name in parameters:
        if name not in options and name not in columns:
            cure = suggestion(name, columns + options)
            raise UsageError(
                f'{relation.name} takes no parameter "{name}". {cure + " " * bool(cure)}'
                f"It takes: {', '.join(columns + options)}."
            )
        if name in options and len(parameters.getlist(name)) > 1:
            raise UsageError(f"{name} is given more than once.")
    start, end = (
        parsed(name, text, "timestamptz") if (text := parameters.get(name)) else None
        for name in ("from", "to")
    )
    if start and end and start > end:
        raise UsageError("from lies after to. The period is [from, to).")
    form = parameters.get("format") or FORMATS[0]
    if form not in FORMATS:
        raise UsageError(f'format takes {" or ".join(FORMATS)}, not "{form}".')
    filters = {name: _wanted(relation, name, parameters.getlist(name)) for name in columns}
    return Question(
        {name: values for name, values in filters.items() if values},
        start,
        end,
        form,
        _limit(parameters.get("limit"), form),
        _position(relation, text) if (text := parameters.get("after")) else None,
    )


def position_text(position: Position) -> str:
    """The value of `after`."""
    key = [None if value is None else str(value) for value in position.key]
    packed = json.dumps([key, position.given, position.digest], separators=(",", ":"))
    return base64.urlsafe_b64encode(packed.encode()).decode().rstrip("=")


def _position(relation: Relation, text: str) -> Position:
    try:
        key, given, digest = json.loads(base64.urlsafe_b64decode(text + "=="))
        values = tuple(
            None if value is None else parsed(name, str(value), relation.columns[name].type)
            for name, value in zip(relation.key, key, strict=True)
        )
        if type(given) is int and 0 <= given <= _LARGEST_INTEGER:
            return Position(values, given, str(digest))
    except (ValueError, TypeError, RecursionError):
        pass
    raise UsageError("after is not from a Link header of this route. Follow the link as it is.")


def _limit(text: str | None, form: str) -> int | None:
    """CSV comes whole, since what reads it looks at no header and would miss the further pages."""
    if not text:
        return None if form == "csv" else PAGE_ROWS
    limit: int = parsed("limit", text, "int8")
    if not 1 <= limit <= MOST_PAGE_ROWS:
        raise UsageError(
            f"limit takes 1 to {MOST_PAGE_ROWS} rows. format=csv without it gives them all."
        )
    return limit


def _wanted(relation: Relation, name: str, texts: list[str]) -> list[Any]:
    """An empty value asks for NULL, as CSV writes it, unless it leaves a choice of series open."""
    column = relation.columns[name]
    values: list[Any] = []
    chooses = ("source", "variable", "level") if relation.name == OBSERVATIONS else ("source",)
    for text in texts:
        if not text and name in chooses:
            continue
        is_null = text.lower() in ("", NULL)
        if is_null and (name not in chooses or column.type != "text"):
            values.append(None)
        if not is_null or column.type == "text":
            values.append(parsed(name, text, column.type))
    return values


def parsed(name: str, text: str, kind: str) -> Any:
    """A parameter as a value of the PostgreSQL type `kind`."""
    parse, expected = _PARSERS[kind]
    try:
        return parse(text)
    except (ValueError, OverflowError):
        raise UsageError(f'{name} takes {expected}, not "{text}".') from None


def _number(text: str) -> float:
    if "_" in text or not abs(number := float(text)) < 1e300:  # nor is NaN less
        raise ValueError
    return number


def _integer(text: str) -> int:
    number = _number(text)  # pandas writes 1.0 for a column with gaps
    if not number.is_integer() or abs(number) > _LARGEST_INTEGER:
        raise ValueError
    return int(number)


def _time(text: str) -> datetime:
    """The + of an offset that was not escaped arrives as a space."""
    return parse_time(re.sub(r"(:\d\d(?:\.\d+)?) (\d\d:?\d\d)$", r"\1+\2", text))


def _text(text: str) -> str:
    if storable(text) != text:
        raise ValueError
    return text


_PARSERS: dict[str, tuple[Callable[[str], Any], str]] = {
    "int8": (_integer, "a whole number"),
    "float8": (_number, "a finite number"),
    "bool": (lambda text: bool(("false", "true").index(text.lower())), "true or false"),
    "timestamptz": (_time, "a time such as 2021-03-04 or 2021-03-04T05:30Z"),
    "text": (_text, "text without a NUL character"),
}
