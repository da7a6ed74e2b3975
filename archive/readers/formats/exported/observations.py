"""Exported observations: in CSV a row for each value, and in a worksheet a column for each series.

Names, units and directions are our own, so nothing is guessed.
"""

import csv
import math
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from functools import lru_cache

import numpy as np

from archive.arrays import TIME
from archive.constants import SUSPECT
from archive.model.records import Content, Level, SeaStates
from archive.model.series_names import series_named
from archive.model.variables import VARIABLES, SeriesKey
from archive.readers.columns import kinds
from archive.readers.errors import NoData, Unreadable, listed, quoted
from archive.readers.formats.exported import FORMAT
from archive.readers.source import Source
from archive.readers.table.rows import INCOMPLETE
from archive.readers.values import sea_states

_LONG = "station,source,time,variable,level,value,unit,quality,reason,datum"
_EPOCH, _TICK = datetime(1970, 1, 1, tzinfo=UTC), timedelta(microseconds=1)
_EXPORT_AGAIN = "Export it again, or save each variable as a column of a plain table."

_Cells = tuple[SeriesKey, str, str]  # a series, its value and its quality
_Row = tuple[str, str, str, list[_Cells]]  # whose it is, its time, its datum, and its values


@dataclass
class _Series:
    ticks: "array[int]" = field(default_factory=lambda: array("q"))
    values: "array[float]" = field(default_factory=lambda: array("d"))
    flags: "array[int]" = field(default_factory=lambda: array("b"))


def detect(source: Source) -> bool:
    header = "".join(source.text.head[:1]).strip()
    return header == _LONG or (source.sheet is not None and _wide_series(header) is not None)


def read(source: Source) -> Content:
    if not detect(source):
        raise Unreadable("It is no export of observations.", "Leave out --format.")
    source.text.check_size()
    content, header = Content(FORMAT, "table"), source.text.head[0].strip()
    keys = _wide_series(header)
    split = _long_row if keys is None else _wide_rows(keys)
    found: dict[SeriesKey, _Series] = defaultdict(_Series)
    owners, datums = set(), set()
    for number, line, is_open in _lines(source):
        if is_open or line.strip() == header:
            content.skipped += [(number, INCOMPLETE)] * is_open
            continue
        try:
            owner, time, datum, cells = split(line)
            tick = _tick(time)
            for key, value, quality in cells:
                _append(found[key], tick, value, quality)
        except (ValueError, csv.Error) as error:
            cause = f"The line is not as it was exported: {quoted(str(error))}."
            raise Unreadable(cause, _EXPORT_AGAIN, number) from error
        owners.add(owner)
        datums.update({datum} - {""})
        content.rows_read += 1
    for what, names in (("sources", owners), ("datums", datums)):
        if len(names) > 1:
            cause = f"It has rows of several {what}: {listed(sorted(names))}."
            raise Unreadable(cause, "They are never mixed. Save each as a file of its own.")
    if not found:
        raise NoData("It has a header but no values.", "Export it again.")
    content.sea_states, content.datum = _side_by_side(found), min(datums, default=None)
    variables = dict.fromkeys(key.variable for key in found)
    content.understood += [f"observations: {', '.join(variables)}", "time zone: UTC"]
    return content


def put_beside(whole: Content, observed: Content) -> None:
    """Add a file's observations to its sea states, of whose winds they are the fuller copy."""
    held, more = whole.sea_states, observed.sea_states
    assert more is not None
    if held is not None:
        repeated = {name for _, level in more.by_level() for name in level.values}
        values = {name: held.values[name] for name in held.values if name not in repeated}
        if not any(kinds.is_wind(name) for name in values if name in VARIABLES):
            values.pop("wind_height", None)
        flags = {name: held.flags[name] for name in held.flags if name in values}
        more = sea_states.end_to_end(SeaStates(held.time, values, flags), more)
    whole.sea_states, whole.datum = sea_states.each_time_once(more), observed.datum


def _lines(source: Source) -> Iterator[tuple[int, str, bool]]:
    """Each line that has text, its number, and whether the file may be cut in it."""
    for block in source.text.blocks(2):
        for place, line in enumerate(block.lines):
            if line.strip():
                yield block.first + place, line, block.open_ended and place == len(block.lines) - 1


def _wide_series(header: str) -> list[SeriesKey] | None:
    first, *names = header.split("\t")
    if first != "time" or (names[-1:] != ["datum"] and len(names) % 2):
        return None
    names = names[: len(names) // 2 * 2]
    keys = [key for key in map(series_named, names[::2]) if key]
    is_paired = names[1::2] == [f"{name}_quality" for name in names[::2]]
    return keys if keys and is_paired and 2 * len(keys) == len(names) else None


def _wide_rows(keys: list[SeriesKey]) -> Callable[[str], _Row]:
    def split(line: str) -> _Row:
        time, *cells = line.split("\t")
        cells += [""] * (2 * len(keys) + 1 - len(cells))
        given = zip(keys, cells[::2], cells[1::2], strict=False)
        return "", time, cells[2 * len(keys)], [each for each in given if each[1]]

    return split


def _long_row(line: str) -> _Row:
    cells = next(csv.reader([line])) if '"' in line else line.split(",")
    station, source, time, variable, level, value, unit, quality, _, datum = cells
    key = _series(variable, level, unit)
    return f"{station}/{source}", time, datum, [(key, value, quality)]


@lru_cache(maxsize=1024)
def _series(variable: str, level: str, unit: str) -> SeriesKey:
    if variable not in VARIABLES or unit != VARIABLES[variable].unit:
        raise ValueError(f"{variable} in {unit} is not known")
    if level and not (VARIABLES[variable].level_from and math.isfinite(float(level))):
        raise ValueError(f"{variable} has no level {level}")
    return SeriesKey(variable, float(level) if level else None)


@lru_cache(maxsize=1)
def _tick(text: str) -> int:
    time = datetime.fromisoformat(text)
    return (time.replace(tzinfo=time.tzinfo or UTC) - _EPOCH) // _TICK


def _append(series: _Series, tick: int, value: str, quality: str) -> None:
    if quality not in ("", "1", "2", "3", "4"):
        raise ValueError(f"{quality} is no quality")
    series.ticks.append(tick)
    series.values.append(float(value or "nan"))
    series.flags.append(int(quality or 0))


def _side_by_side(found: dict[SeriesKey, _Series]) -> SeaStates:
    """Only suspect and failed values keep their quality: the others are judged anew."""
    ticks = np.unique(np.concatenate([np.asarray(series.ticks) for series in found.values()]))
    rows = SeaStates(ticks.view(TIME), {})
    for (variable, level), series in found.items():
        table = rows if level is None else rows.further_levels.setdefault(level, Level({}))
        places, flags = np.searchsorted(ticks, series.ticks), np.asarray(series.flags)
        table.values[variable] = np.full(len(ticks), np.nan)
        table.values[variable][places] = series.values
        table.flags[variable] = np.zeros(len(ticks), np.int8)
        table.flags[variable][places] = np.where(flags >= SUSPECT, flags, 0)
    return rows
