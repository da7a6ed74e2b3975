"""What a table's first rows tell of its times: their columns, their form and their order."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from archive.arrays import Times
from archive.readers.columns import time_names
from archive.readers.columns.labels import Label, split_brackets, split_words
from archive.readers.columns.mapping import require_label
from archive.readers.errors import Unreadable, quoted
from archive.readers.options import TIME_PARTS, ReadOptions
from archive.readers.table.rows import Rows
from archive.readers.time import dates, epochs
from archive.readers.time.epochs import Count
from archive.readers.values import numbers

_FINER = ("minute", "second", "millisecond")
_ORDER_CURE = "Give --date-order dmy or --date-order mdy."

_ROUNDED_BY_A_SPREADSHEET = re.compile(r"\d([.,]\d{1,5})?E\+(09|1\d)")


def find_time_columns(
    labels: Sequence[Label], sample: Rows, options: ReadOptions
) -> dict[str, int]:
    """The place of each part of the time, with "hour" for any time of day. Empty for no time."""
    named = options.named_columns()
    roles = {} if options.channels else time_names.roles(labels)
    given = {
        role: [require_label(labels, named[role], "--column or --channels")]
        for role in TIME_PARTS
        if named.get(role)
    }
    taken = {index for (index,) in given.values()}
    roles = {
        role: [index for index in places if index not in taken] for role, places in roles.items()
    }
    stamps = given.pop("date", []) + given.pop("time", [])
    parts = {
        role: places[0] for role, places in (roles | given).items() if places and role != "time"
    }
    kinds = {index: _kind(sample.cells(index)) for index in stamps + roles.get("time", [])}
    if not kinds and "year" not in parts and not options.channels:
        kinds = _unnamed_time(labels, sample)

    dated = [index for index in stamps or kinds if kinds[index] == "whole"]
    if dated and "year" not in given:
        return {"time": min(dated, key=lambda index: not _is_in_utc(labels[index]))}
    dated = [index for index, kind in kinds.items() if kind == "date"]
    if "year" in parts and ({"month", "day"} <= parts.keys() or "day_of_year" in parts):
        needed = ("month", "day") if {"month", "day"} <= parts.keys() else ("day_of_year",)
        columns = {role: parts[role] for role in ("year", *needed)}
    elif dated:
        columns = {"time": dated[0]}
    else:
        counts = [*kinds, *roles.get("second", [])]
        return {"time": counts[0]} if counts else {}
    clocks = [index for index, kind in kinds.items() if kind == "clock"]
    clocks += [index for index in range(min(len(labels), 100)) if _is_clock(sample.cells(index))]
    if "hour" in parts:
        return columns | {role: parts[role] for role in ("hour", *_FINER) if role in parts}
    return columns | {"hour": clocks[0]} if clocks else columns


def _is_in_utc(label: Label) -> bool:
    return not {"utc", "gmt"}.isdisjoint(split_words(f"{label.name} {label.unit}"))


def _is_clock(cells: Sequence[str]) -> bool:
    return all(re.match(r"\s*\d\d?:\d\d", cell) for cell in cells[:3])


def _kind(cells: Sequence[str]) -> str:
    """Whether cells hold "whole" times, only the "date", or else perhaps the "clock"."""
    time = _as_dates(cells)
    if not len(time):
        values = numbers.parse(cells)[0]
        values = values[~np.isnan(values)]
        count = epochs.by_size(float(np.median(values))) if len(values) else None
        # 120000 is a time of day, unless the column never comes near midnight's 0.
        if count is None or (count.step > 1 and np.ptp(values) > 9000 and not (values % 100).any()):
            return "clock"
        time = count.times(values)
    return "date" if (time == time.astype("M8[D]")).all() else "whole"


def _as_dates(cells: Sequence[str]) -> Times:
    """The cells' times if most of them are written dates, and else none."""
    time, other = dates.parse(cells, "dmy").time, dates.parse(cells, "mdy").time
    time = np.where(np.isnat(time), other, time)
    known = time[~np.isnat(time)]
    numeric = sum(numbers.number(cell) is not None for cell in cells)
    # Digits alone are a date only if nearly all are, since an epoch can be one by chance.
    enough = 0.8 * numeric if numeric > len(cells) / 2 else min(len(cells) / 4, 10)
    return known if len(known) >= enough else known[:0]


def _unnamed_time(labels: Sequence[Label], sample: Rows) -> dict[int, str]:
    """The columns that hold dates and times of day, whatever they are called."""
    kinds = {}
    for index in range(min(len(labels), 100)):
        cells = sample.cells(index)
        if len(_as_dates(cells)):
            kinds[index] = _kind(cells)
        elif _is_clock(cells):
            kinds[index] = "clock"
    return kinds if set(kinds.values()) - {"clock"} else {}


def find_count(label: Label, cells: list[str], options: ReadOptions, exact: bool) -> Count | None:
    """What a column of numbers counts; None if it holds written dates."""
    given = options.units.get("time", "")
    said = [given, label.unit, *split_brackets(label.name)[1], label.name]
    values = numbers.parse(cells)[0]
    values = values[~np.isnan(values)]
    if len(values) <= len(cells) / 2:
        return None
    if all(_ROUNDED_BY_A_SPREADSHEET.fullmatch(cell.strip()) for cell in cells if cell.strip()):
        raise Unreadable(
            f"Times such as {quoted(cells[0])} have lost their last digits.",
            "Save the original again, with that column formatted as a whole number.",
        )
    if unit := next(filter(None, map(epochs.SINCE.search, said)), None):
        return epochs.since(unit[0])
    hints = set(split_words(given or " ".join(said)))
    if named := hints & epochs.NAMED.keys():
        return epochs.NAMED[min(named)]
    is_epoch = any("epoch" in hint or "unix" in hint for hint in hints)
    if not is_epoch and len(_as_dates(cells)):
        return None
    count = epochs.by_size(float(np.median(values)))
    step = float(np.median(np.abs(np.diff(values)))) if len(values) > 1 else 0.0
    is_elapsed = exact and (step > 1e-4 or bool(hints & {"s", "ms", "sec", "seconds"}))
    if count and not (is_elapsed and count.step > 1):
        if count is epochs.EPOCH and not is_epoch:
            _refuse_short_years(label, cells)
        return count
    return _from_start(label, "ms" in hints, options, exact)


def _from_start(label: Label, milliseconds: bool, options: ReadOptions, exact: bool) -> Count:
    start = options.start_time()
    if exact and start:
        meaning = f"{'milli' * milliseconds}seconds after {start.isoformat()}Z"
        origin = np.datetime64(start, "us")
        return replace(
            epochs.EPOCH, meaning=meaning, step=1e-3 if milliseconds else 1, origin=origin
        )
    cause = f"The numbers under {quoted(label.name)} do not say when they count from."
    if exact:
        raise Unreadable(cause, "Give --start TIME, the time at which they are 0.")
    raise Unreadable(cause, 'Give --unit time="hours since 2020-01-01", or what else they are.')


def _refuse_short_years(label: Label, cells: list[str]) -> None:
    """1701011200 is a second in November 2023, and also noon on 1 January 2017."""
    as_dates = dates.parse([f"20{cell.strip()}" for cell in cells]).time
    if len(cells) > 5 and not np.isnat(as_dates).any() and all(len(c.strip()) == 10 for c in cells):
        cause = f"{quoted(cells[0])} under {quoted(label.name)} could be an epoch or YYMMDDhhmm."
        raise Unreadable(cause, "Give --unit time=epoch, or write the years in full.")


def date_order(blocks: Iterable[tuple[Rows, list[str]]]) -> str:
    """Whether day or month comes first, from the first rows that can be read in only one way."""
    example: tuple[int, str] | None = None
    for rows, cells in blocks:
        readings = {order: dates.parse(cells, order) for order in ("dmy", "mdy", "ymd")}
        open_order = readings["dmy"].open_order
        dmy, mdy, ymd = (stamps.time[open_order] for stamps in readings.values())
        places = np.flatnonzero(open_order)
        only = {"dmy": ~np.isnat(dmy) & np.isnat(mdy), "mdy": np.isnat(dmy) & ~np.isnat(mdy)}
        best, other = sorted(only, key=lambda order: -only[order].sum())
        if len(places) and _is_smoother(ymd, dmy if best == "dmy" else mdy):
            cause = f"{quoted(cells[places[0]])} could have its year first or last."
            raise Unreadable(cause, "Give --date-order ymd, dmy or mdy.", rows.line(places[0]))
        if only[other].sum() > 0.02 * only[best].sum():
            row, against = (places[only[order].argmax()] for order in (other, best))
            cause = f"{quoted(cells[row])} and {quoted(cells[against])} are in opposite orders."
            raise Unreadable(cause, "Write all dates in one order.", rows.line(row))
        # One odd row among very many is more likely damaged than decisive.
        if only[best].sum() > (len(places) > 1000):
            return best
        if example is None and (
            differing := places[dmy > mdy].tolist() or places[dmy < mdy].tolist()
        ):
            example = rows.line(differing[0]), cells[differing[0]]
    if example is None:
        return "dmy"  # day and month are equal throughout
    line, cell = example
    first, second = (dates.parse([cell], order).time[0].item() for order in ("dmy", "mdy"))
    either = f"{first.day} {first:%B} or {second.day} {second:%B}"
    cause = f"{quoted(cell)} could be {either}, and no other row settles it."
    raise Unreadable(cause, _ORDER_CURE, line)


def _is_smoother(times: Times, others: Times) -> bool:
    """Whether one reading of the dates holds throughout, and spans less time than the other."""
    others = others[~np.isnat(others)]
    if np.isnat(times).mean() > 0.02 or not len(others):
        return False
    times = times[~np.isnat(times)]
    return bool(times.max() - times.min() <= others.max() - others.min())
