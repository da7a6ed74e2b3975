"""Dates and times as text, read a whole column at once.

Cells that differ only in their digits have one shape. A pattern is matched once for each shape,
and gives the places of year, month and the rest in all of its cells.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from archive.arrays import TIME, Floats, Mask, Times
from archive.readers.columns.labels import key
from archive.readers.time import zones

FIRST_YEAR, LAST_YEAR = 1800, 2300
NO_TIME = np.datetime64("NaT", "us")
_MONTH_STARTS = np.arange(f"{FIRST_YEAR}-01", f"{LAST_YEAR + 1}-02", dtype="M8[M]").astype("M8[D]")
_CENTURY_PIVOT = 50  # 49 is 2049 and 50 is 1950

# English, French, German, Spanish, Portuguese, Italian, Dutch and Scandinavian beginnings.
_MONTH_NAMES = (
    *("jan ene gen", "feb fev", "mar mrz mrt maa", "apr avr abr", "may mai mag mei maj"),
    *("jun juin giu", "jul juil lug", "aug aou ago", "sep set", "oct okt out ott", "nov"),
    "dec dez dic des",
)

_NAME = r"(?P<name>[^\W\d_]{3,10})\.?"
_YEAR = r"(?P<year>0000|00(?!0))"
_DATES = (
    r"(?P<year>0000)(?P<gap>[-/. _,])(?P<month>00?)(?P=gap) *(?P<day>00?)(?!0)",
    r"(?P<year>0000) +(?P<month>00?) +(?P<day>00?)(?!0)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    rf"(?P<first>00?)(?P<gap>[-/. ]) ?(?P<next>00?)(?P=gap) ?{_YEAR}(?!0)",
    rf"(?P<day>00?)(?:st|nd|rd|th)?[-/. ]*{_NAME}[-/., ]*{_YEAR}",
    rf"{_NAME}[-/. ]*(?P<day>00?)(?:st|nd|rd|th)?[-/., ]+{_YEAR}",
    rf"(?P<year>0000)[-/. ]*{_NAME}[-/. ]*(?P<day>00?)(?!0)",
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?"
_FRACTION = r"(?:[.,](?P<fraction>0{1,9}))?"
_CLOCKS = (
    r"(?:[-T_,:/ ]+(?:at )?(?P<hour>00?)(?!0)(?:[-:h _](?P<minute>00?)|\.(?P<dotted>00))?"
    rf"(?:[-:._ ](?P<second>00?){_FRACTION})?h?)?",
    rf"[-T_,. ]*(?P<hour>00)(?:(?P<minute>00)(?:(?P<second>00){_FRACTION})?)?",
)
_ENDING = (
    r" *(?:(?P<half>[ap])\.?m\.?)? *(?P<zone>[a-z]{1,4})?"
    r"(?: ?(?P<sign>[-+])(?P<zone_hour>00?)(?::?(?P<zone_minute>00))?)?"
)
_TO_SHAPE = str.maketrans("123456789", "000000000")
_LONGEST = 64


@dataclass
class Stamps:
    time: Times  # NaT where a cell is no date
    zoned: Mask  # the cell gave its zone, so its time is in UTC
    open_order: Mask  # day and month could be either way round
    offset: Floats  # s by which a zoned cell is ahead of UTC
    abbreviations: set[str] = field(default_factory=set)  # of zones, such as EST
    orders: set[str] = field(default_factory=set)  # of the cells that leave no doubt


def parse(cells: Sequence[str], order: str | None = None, local: bool = False) -> Stamps:
    """Read dates. Without an `order`, such dates as 03/04/2019 are left as NaT.

    With `local`, a zone's abbreviation behind a time is passed over, since the user gives the zone.
    """
    count = len(cells)
    zoned, open_order = np.zeros((2, count), bool)
    stamps = Stamps(np.full(count, NO_TIME), zoned, open_order, np.zeros(count))
    for shape, (rows, text) in _by_shape(cells).items():
        found = _match(shape)
        if found is None:
            continue
        letters = np.frombuffer(text.encode("ascii", "replace"), np.uint8).reshape(-1, len(shape))
        stamps.open_order[rows] = "first" in found.re.groupindex
        is_loose = not found["sign"] and zones.is_loose(found["zone"] or "")
        stamps.abbreviations |= {found["zone"].upper()} if is_loose else set()
        stamps.zoned[rows] = is_zoned = bool(found["sign"] or found["zone"]) and not (
            local and is_loose
        )
        stamps.time[rows], stamps.offset[rows] = _read(found, letters, order, is_zoned)
        if "first" not in found.re.groupindex:
            month = "name" if "name" in found.re.groupindex else "month"
            parts = {"y": found.start("year"), "m": found.start(month), "d": found.start("day")}
            stamps.orders.add("".join(sorted(parts, key=parts.__getitem__)))
    return stamps


def is_date(cell: str) -> bool:
    return not all(np.isnat(parse([cell], order, local=True).time[0]) for order in ("dmy", "mdy"))


def compose(year: Floats, month: Floats, day: Floats, seconds: Floats | float = 0.0) -> Times:
    """Times from their parts; NaT where these make no date."""
    year = np.where(year < 100, year + np.where(year < _CENTURY_PIVOT, 2000, 1900), year)
    valid = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (month >= 1) & (month <= 12)
    valid &= (day >= 1) & (day <= 31) & (np.abs(seconds) < 1e8)
    for part in (year, month, day):
        valid &= part == np.floor(part)
    index = np.where(valid, (year - FIRST_YEAR) * 12 + month - 1, 0).astype(np.intp)
    date = _MONTH_STARTS[index] + np.where(valid, day - 1, 0).astype("m8[D]")
    valid &= date < _MONTH_STARTS[index + 1]
    elapsed = np.rint(np.where(valid, seconds, 0) * 1e6).astype("m8[us]")
    return np.where(valid, date.astype(TIME) + elapsed, NO_TIME)


def seconds_of_day(hour: Floats, minute: Floats | float, second: Floats | float) -> Floats:
    """NaN unless it is a time on the clock, which may end the day at 24:00."""
    seconds = hour * 3600 + minute * 60 + second
    valid = (hour >= 0) & (minute >= 0) & (minute < 60) & (second >= 0) & (second < 61)
    return np.where(valid & (seconds <= 86400), seconds, np.nan)


def _by_shape(cells: Sequence[str]) -> dict[str, tuple[slice | list[int], str]]:
    """For each shape, which cells have it, and their text end to end."""
    if not cells:
        return {}
    shapes = "\n".join(cells).translate(_TO_SHAPE) + "\n"
    first = shapes[: len(cells[0]) + 1]
    if len(shapes) == len(first) * len(cells) and shapes == first * len(cells):
        return {first[:-1]: (slice(None), "".join(cells))}
    groups: dict[str, list[int]] = defaultdict(list)
    for row, shape in enumerate(shapes.split("\n")[:-1]):
        groups[shape].append(row)
    return {shape: (rows, "".join([cells[row] for row in rows])) for shape, rows in groups.items()}


@lru_cache(maxsize=1024)
def _match(shape: str) -> re.Match[str] | None:
    if len(shape.strip()) > _LONGEST or shape.count("0") < 3:
        return None
    for date in _DATES:
        for clock in _CLOCKS:
            pattern = rf"[\s'\"]*{_WEEKDAY}{date}{clock}{_ENDING}[\s'\"]*"
            if found := re.fullmatch(pattern, shape, re.IGNORECASE):
                return found
    return None


def _read(
    found: re.Match[str], letters: NDArray[np.uint8], order: str | None, is_zoned: bool
) -> tuple[Times, Floats]:
    groups = found.groupdict()

    def part(name: str) -> Floats:
        value = np.zeros(len(letters))
        for place in range(*found.span(name)) if groups.get(name) else ():
            value = value * 10 + (letters[:, place] - ord("0"))
        return value

    year, month, day = part("year"), part("month"), part("day")
    if groups.get("name"):
        month += month_number(groups["name"])
    elif order == "dmy" and groups.get("first"):
        day, month = part("first"), part("next")
    elif order == "mdy" and groups.get("first"):
        month, day = part("first"), part("next")
    elif order == "ymd" and groups.get("first"):
        year, month, day = part("first"), part("next"), year
    if len(groups["year"]) == 4:
        year[year < FIRST_YEAR] = np.nan

    hour = part("hour")
    if groups["half"]:
        hour = np.where(hour > 12, np.nan, hour % 12 + 12 * (groups["half"].lower() == "p"))
    second = part("second") + part("fraction") / 10 ** len(groups["fraction"] or "")
    seconds = seconds_of_day(hour, part("minute") + part("dotted"), second)
    offset = np.zeros(len(letters))
    if groups["sign"]:
        offset = seconds_of_day(part("zone_hour"), part("zone_minute"), 0)
        offset *= 1 if groups["sign"] == "+" else -1
    elif is_zoned:
        offset += _zone_seconds(groups["zone"])
    return compose(year, month, day, seconds - offset), offset


def month_number(name: str) -> int:
    for number, beginnings in enumerate(_MONTH_NAMES, start=1):
        if key(name).startswith(tuple(beginnings.split())):
            return number
    return 0


def _zone_seconds(name: str) -> float:
    zone = zones.usual(name) if zones.mentioned(name) else None
    offset = zone.utcoffset(None) if zone else None
    return np.nan if offset is None else offset.total_seconds()
