"""What a table's first rows tell of its times: their columns, their form and their order."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from archive.arrays import Times
from archive.readers.columns import time_names
from archive.readers.columns.labels import Label, split_brackets, split_words
from archive.readers.columns.mapping import find_label, require_label
from archive.readers.errors import Unreadable, quoted
from archive.readers.options import TIME_PARTS, ReadOptions
from archive.readers.table.rows import Rows
from archive.readers.time import dates, epochs
from archive.readers.time.epochs import Count
from archive.readers.values import numbers

_FINER = ("minute", "second", "millisecond")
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
    values = {
        find_label(labels, text) for name, text in named.items() if text and name not in TIME_PARTS
    }
    taken = {index for (index,) in given.values()} | values
    roles = {
        role: [index for index in places if index not in taken] for role, places in roles.items()
    }
    stamps = given.pop("date", []) + given.pop("time", [])
    parts = {
        role: places[0] for role, places in (roles | given).items() if places and role != "time"
    }
    kinds = {index: _kind(sample.cells(index)) for index in stamps + roles.get("time", [])}
    if not kinds and "year" not in parts and not options.channels:
        kinds = {
            index: kind
            for index, kind in _unnamed_time(labels, sample).items()
            if index not in values
        }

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
    clocks = [
        index
        for index, kind in kinds.items()
        if kind == "clock"
        and (index in stamps or _is_part("hour", labels[index], index, columns.values(), sample))
    ]
    clocks += [index for index in range(min(len(labels), 100)) if _is_clock(sample.cells(index))]
    clocks = [index for index in clocks if index not in values]
    for role in ("hour", *_FINER):
        places = given.get(role) or [
            index
            for index in roles.get(role, [])
            if _is_part(role, labels[index], index, columns.values(), sample)
        ]
        if not places:
            break
        columns[role] = places[0]
    columns |= {role: given[role][0] for role in _FINER if role in given and "hour" in columns}
    return columns | {"hour": clocks[0]} if clocks and "hour" not in columns else columns


def _is_part(role: str, label: Label, index: int, others: Collection[int], sample: Rows) -> bool:
    """H is also a height, s a spreading and min a minimum. Their place and their values tell."""
    if not time_names.is_abbreviated(label):
        return True
    values = numbers.parse(sample.cells(index))[0]
    values = values[~np.isnan(values)]
    is_whole = not len(values) or (values % 1 == 0).mean() > 0.9
    is_whole |= role in ("hour", "second") and len(label.key) > 1  # these may have decimals
    if role == "second":  # or else samples need them to differ in time
        is_whole |= len(set(zip(*map(sample.cells, others), strict=True))) <= len(sample) / 2
    is_beside = any(abs(index - other) == 1 for other in others)
    return is_whole and (is_beside or label.key in ("hh", "hr"))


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
    time, other = (dates.parse(cells, order, local=True).time for order in ("dmy", "mdy"))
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
