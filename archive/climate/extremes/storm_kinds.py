"""What a user says of kinds of storm: their months, or the times of each storm."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from itertools import combinations, groupby
from typing import Any

from archive.errors import UsageError
from archive.text import MONTHS, parse_time, printable, show_time

OTHER = "other"  # the storms of no declared kind

Span = tuple[datetime, datetime]  # in UTC, both ends included

_NAME = re.compile(r"[^\W\d_][\w-]{0,29}")
_DAY = re.compile(r"\d{4}-?\d\d-?\d\d")
_MONTH_NUMBERS = {
    name: number
    for number, short in enumerate(MONTHS, 1)
    for name in (short.lower(), str(number), f"{number:02}")
}


@dataclass(frozen=True)
class StormKind:
    """The storms that peak in some calendar months, or else within some spans of time."""

    name: str
    months: tuple[int, ...] = ()
    spans: tuple[Span, ...] = ()


def storm_kinds(
    season: Mapping[str, Any] | None, storms: Mapping[str, Any] | None
) -> list[StormKind]:
    """From months by name, as `months_of` takes them, and pairs of start and end by name."""
    seasons = [
        StormKind(_checked_name("--season", name), months_of(months))
        for name, months in (season or {}).items()
    ]
    lists = [
        StormKind(_checked_name("--storms", name), spans=_spans(name, pairs))
        for name, pairs in (storms or {}).items()
    ]
    for one, another in combinations([*seasons, *lists], 2):
        if one.name == another.name:
            raise UsageError(
                f'"{one.name}" names both a season and a list of storms. Rename one, or forget '
                "one with --season none or --storms none."
            )
        if shared := set(one.months) & set(another.months):
            raise UsageError(
                f'--season puts {MONTHS[min(shared) - 1]} in both "{one.name}" and '
                f'"{another.name}". Give each month to one season at most.'
            )
    return [*seasons, *lists]


def months_of(given: str | int | Iterable[int]) -> tuple[int, ...]:
    """Calendar months from numbers, or from text such as 6-11, 11-3, jun-nov or 1,2,12."""
    text = (
        ",".join(map(str, given))
        if isinstance(given, Iterable) and not isinstance(given, str)
        else str(given)
    )
    months: set[int] = set()
    for part in text.lower().split(","):
        ends = [_MONTH_NUMBERS.get(end.strip(), 0) for end in part.split("-")]
        if len(ends) > 2 or not all(ends):
            raise UsageError(
                f"--season takes months from 1 to 12, such as tropical=6-11, winter=11-3 or "
                f'monsoon=5,6,10, not "{printable(text)}".'
            )
        months |= {(ends[0] - 1 + step) % 12 + 1 for step in range((ends[-1] - ends[0]) % 12 + 1)}
    if len(months) == 12:
        raise UsageError(f"--season {text} is the whole year, so it sets no storms apart.")
    return tuple(sorted(months))


def months_as_text(months: Iterable[int]) -> str:
    """The shortest text for `months_of`."""
    inside = set(months)
    outside = min(set(range(1, 13)) - inside)
    year = [(outside + step) % 12 + 1 for step in range(12)]
    runs = [list(run) for is_inside, run in groupby(year, inside.__contains__) if is_inside]
    return ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def span_of(start: str | date, end: str | date) -> Span:
    """From ISO 8601 times, in UTC unless they say otherwise. A day as the end counts whole."""
    first, last = parse_time(str(start)), parse_time(str(end))
    if _DAY.fullmatch(str(end).strip()):
        last = last.replace(hour=23, minute=59, second=59)
    if last < first:
        raise UsageError(f"The storm ends on {show_time(last)}, before its start. Swap the times.")
    return first, last


def _spans(name: str, pairs: Any) -> tuple[Span, ...]:
    try:
        listed = [(start, end) for start, end in pairs]
    except (TypeError, ValueError):
        listed = []
    if not listed:
        raise UsageError(f'--storms needs a start and an end for each storm of "{name}".')
    return tuple(sorted({span_of(*pair) for pair in listed}))


def _checked_name(option: str, name: Any) -> str:
    if not isinstance(name, str) or not _NAME.fullmatch(name):
        raise UsageError(
            f"{option} takes a name of up to 30 letters, digits, - and _ that starts with a "
            f'letter, not "{printable(str(name))}".'
        )
    if name == OTHER:
        raise UsageError(
            f'"{OTHER}" names the storms of no given kind. Give {option} another name.'
        )
    return name
