"""The times of a table's rows: which columns hold them, in what form and in what zone."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from archive.arrays import Floats, Ints, Mask, Times
from archive.readers.columns import time_names
from archive.readers.columns.mapping import find_label
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.options import TIME_PARTS, ReadOptions
from archive.readers.table import date_order
from archive.readers.table.clock_zone import ClockZone
from archive.readers.table.rows import Rows, Table
from archive.readers.table.time_columns import find_count, find_time_columns
from archive.readers.time import dates, zones
from archive.readers.time.epochs import Count
from archive.readers.values import numbers

_ZONE_COLUMNS = ("timezone", "tz", "tzcd")
Offsets = NDArray[np.timedelta64]  # ahead of UTC; NaT for a time without a zone

_NO_OFFSET = np.timedelta64("NaT", "us")
_A_DAY = "2000-01-01"  # to read a time of day as a date


class TimeParser:
    """Reads the time of each row. `exact` keeps the fractions of a second that samples need."""

    def __init__(self, table: Table, options: ReadOptions, exact: bool = False) -> None:
        self._table, self._options, self._exact = table, options, exact
        labels, sample = table.layout.labels, table.sample
        self.columns = find_time_columns(labels, sample, options)
        self._labels = [labels[index] for index in self.columns.values()]
        self._order = table.layout.provider.date_order or options.date_order
        self._count: Count | None = None
        if "time" in self.columns:
            index = self.columns["time"]
            self._order = (
                options.date_order or time_names.stated_order(labels[index]) or self._order
            )
            self._count = find_count(labels[index], sample.cells(index), options, exact)
        self._hour_form = (
            hour_form(sample.cells(self.columns["hour"])) if "hour" in self.columns else ""
        )
        written = {"time"} if self._count is None or not exact else set()
        written |= {"hour"} if self._hour_form == "text" else set()
        for role, index in self.columns.items():
            (table.textual if role in written else table.numeric).add(index)
        # Beside "time (UTC)", a column of zones is the site's.
        heading = zones.mentioned(" ".join(f"{one.name} {one.unit}" for one in self._labels))
        is_open = not (heading and zones.is_utc(zones.find(heading)))
        zone_columns = (i for i, one in enumerate(labels) if is_open and one.key in _ZONE_COLUMNS)
        self._zone_column = next(
            (i for i in zone_columns if any(map(zones.mentioned, sample.cells(i)))), None
        )
        named = (
            set(map(str.strip, sample.cells(self._zone_column)))
            if self._zone_column is not None
            else set()
        )
        regions = [
            name for name in named if zones.mentioned(name) and np.isnat(_offsets([name])[0])
        ]
        self._region = regions[0] if regions else None
        self._zone = ClockZone(table, self._labels, options, self._region)
        self._orders: set[str] = set()  # in which its dates are written; "" for either

    def read(self, rows: Rows) -> tuple[Times, Mask]:
        """The times as written, and which of them are in UTC already. NaT marks a row's fault."""
        time, offset = self._dates(rows)
        if "hour" in self.columns:
            seconds, clock_offset = self._time_of_day(rows)
            elapsed = np.rint(np.nan_to_num(seconds) * 1e6).astype("m8[us]")
            time = np.where(np.isnan(seconds), dates.NO_TIME, time.astype("M8[D]") + elapsed)
            offset = np.where(np.isnat(offset), clock_offset, offset)
        if self._zone_column is not None:
            time, offset = self._by_zone_column(rows, time, offset)
        zoned = ~np.isnat(offset)
        self._zone.compare((time + offset)[zoned], time[zoned], "in UTC or give their own zone")
        if faulty := np.flatnonzero(np.isnat(time)).tolist():
            columns = [rows.cells(index) for index in sorted(self.columns.values())]
            for row in faulty:
                written = " ".join(cells[row].strip() for cells in columns)
                rows.fault(row, f"{quoted(written)} is not a time{_beyond(written)}.")
        return time, zoned

    def to_utc(self, time: Times, zoned: Mask) -> Times:
        """UTC for the next rows of the file; NaT for a time that its zone does not have."""
        if zoned.all():
            return time
        utc = time.copy()
        utc[~zoned] = self._zone.to_utc(time[~zoned])
        return utc

    def check_order(self, time: Times, line: Ints) -> None:
        """Doubt the order of day and month, given all rows' times as written."""
        start = date_order.swapped_from(time, line) if "" in self._orders else None
        if start is None:
            return
        cause = "its dates step by months, as if day and month had changed places."
        if self._options.date_order is None:
            cure = (
                f"Write all dates in one order. If they are right, give --date-order {self._order}."
            )
            raise Unreadable(f"From here {cause}", cure, start)
        self._table.content.notices.append(f"From line {start} {cause}")

    def describe(self) -> None:
        """Say how the times were read, and record the options that had no part in it."""
        content, options, labels = self._table.content, self._options, self._table.layout.labels
        names = listed([label.name for label in self._labels])
        form = self._count.meaning if self._count else self._order if "" in self._orders else None
        lines = [f"time: {names}" + (f", as {form}" if form else "")]
        zone = "UTC" if self._count and self._count.zoned else self._zone.description
        content.understood += [*lines, f"time zone: {zone}"]
        unused = {}
        if options.date_order and self._orders.isdisjoint(("", options.date_order)):
            unused[options.as_typed("date_order")] = "Its dates can be read in only one way."
        if "time" in options.units and self._count is None:
            unused[options.as_typed("units", "time")] = "Its times are dates, and no count."
        for role in TIME_PARTS:
            if (
                options.columns.get(role)
                and find_label(labels, options.columns[role]) not in self.columns.values()
            ):
                unused[options.as_typed("columns", role)] = f"Its times are under {names}."
        content.ignored_options |= unused

    @property
    def used(self) -> set[int]:
        """The columns that have a part in the times."""
        return {*self.columns.values(), *([] if self._zone_column is None else [self._zone_column])}

    @property
    def counts_from_start(self) -> bool:
        start = self._options.start_time()
        return bool(self._count and start and self._count.origin == np.datetime64(start, "us"))

    def _by_zone_column(self, rows: Rows, time: Times, offset: Offsets) -> tuple[Times, Offsets]:
        cells = rows.cells(self._zone_column or 0)
        own = _offsets(cells)
        for row in np.flatnonzero(np.isnat(own) & np.isnat(offset)).tolist():
            if zones.mentioned(cells[row]) and cells[row].strip() != self._region:
                rows.fault(row, f"Its zone {quoted(cells[row])} is not that of the first rows.")
        given = ~np.isnat(own) & np.isnat(offset)
        return np.where(given, time - own, time), np.where(given, own, offset)

    def _stamps(
        self, rows: Rows, cells: list[str], order: str | None
    ) -> tuple[dates.Stamps, Offsets]:
        stamps = dates.parse(cells, order, local=self._options.timezone is not None)
        self._zone.note_abbreviations(stamps.abbreviations, rows.block.first)
        seconds = np.nan_to_num(stamps.offset).astype("m8[s]")
        return stamps, np.where(stamps.zoned, seconds, _NO_OFFSET)

    def _dates(self, rows: Rows) -> tuple[Times, Offsets]:
        if "time" not in self.columns:
            year, day = self._part(rows, "year"), self._part(rows, "day")
            if "day_of_year" in self.columns:
                elapsed = (self._part(rows, "day_of_year") - 1) * 86400
                elapsed[(elapsed < 0) | (elapsed >= 366 * 86400)] = np.nan
                time = dates.compose(year, day + 1, day + 1, np.round(elapsed))
            else:
                time = dates.compose(year, self._part(rows, "month"), day)
            self._orders.add(self._order_of_parts())
            return time, np.full(len(rows), _NO_OFFSET)
        if self._count:
            precision = None if self._exact else _precision(rows.cells(self.columns["time"]))
            time = self._count.times(rows.parse(self.columns["time"])[0], precision)
            return time, np.full(
                len(rows), np.timedelta64(0, "us") if self._count.zoned else _NO_OFFSET
            )
        cells = rows.cells(self.columns["time"])
        stamps, offset = self._stamps(rows, cells, self._order)
        # A stray cell of that form among others is damage, and no reason to ask.
        if self._order is None and stamps.open_order.sum() > 0.05 * len(rows):
            self._order = date_order.find(self._all_dates)
            stamps, offset = self._stamps(rows, cells, self._order)
        if (failed := stamps.open_order & np.isnat(stamps.time)).any():
            self._doubt_order(rows, failed)
        self._orders |= stamps.orders | ({""} if stamps.open_order.any() else set())
        return stamps.time, offset

    def _order_of_parts(self) -> str:
        parts = [role for role in ("year", "month", "day") if role in self.columns]
        return "".join(role[0] for role in sorted(parts, key=self.columns.__getitem__))

    def _doubt_order(self, rows: Rows, failed: Mask) -> None:
        """One date of the other order among many is damage. More are a change, or a wrong order."""
        if self._order is None:
            return
        cells = rows.cells(self.columns["time"])
        other = "mdy" if self._order == "dmy" else "dmy"
        failed = failed & ~np.isnat(dates.parse(cells, other, local=True).time)
        if failed.sum() > 1 or failed.mean() > 0.05:
            date_order.refuse_change(self._all_dates)
            row = int(failed.argmax())
            cause = f"{quoted(cells[row])} is no date in the order {self._order}."
            raise Unreadable(cause, f"Give --date-order {other}.", rows.line(row))

    def _all_dates(self) -> Iterator[tuple[Rows, list[str]]]:
        return ((rows, rows.cells(self.columns["time"])) for rows in self._table.blocks())

    def _time_of_day(self, rows: Rows) -> tuple[Floats, Offsets]:
        if self._hour_form == "text":
            cells = [f"{_A_DAY} {cell.strip()}" for cell in rows.cells(self.columns["hour"])]
            stamps, offset = self._stamps(rows, cells, None)
            seconds = (stamps.time - np.datetime64(_A_DAY)) / np.timedelta64(1, "s")
            return seconds, offset
        hour, minute = self._part(rows, "hour"), self._part(rows, "minute")
        second = self._part(rows, "second") + self._part(rows, "millisecond") / 1000
        if self._hour_form == "fraction":
            hour = hour * 24
        if self._hour_form == "hhmmss":
            hour, second = np.divmod(hour, 100)
        if self._hour_form in ("hhmm", "hhmmss"):
            hour, minute = np.divmod(hour, 100)
        seconds = dates.seconds_of_day(hour, minute, second)
        return seconds if self._exact else np.round(seconds), np.full(len(rows), _NO_OFFSET)

    def _part(self, rows: Rows, role: str) -> Floats:
        if role not in self.columns:
            return np.zeros(len(rows))
        values, damaged = rows.parse(self.columns[role])
        if role == "month" and damaged.any():
            cells = rows.cells(self.columns[role])
            months = {cell: dates.month_number(cell) for cell in set(cells)}
            values[damaged] = np.array([months[cell] for cell in cells])[damaged]
        return values


def hour_form(cells: list[str]) -> str:
    """How a column gives the time of day: as text, hours, hhmm, hhmmss or a fraction of the day."""
    values, damaged = numbers.parse(cells)
    if damaged.mean() > 0.5:
        return "text"
    digits = np.median([len(cell.strip()) if cell.strip().isdecimal() else 0 for cell in cells])
    known = values[~np.isnan(values)]
    high = np.percentile(known, 90, method="higher") if len(known) else 0
    if digits > 4 or high > 2400:
        return "hhmmss"
    if digits > 2 or high > 24:
        return "hhmm"
    return "fraction" if 0 < high < 1 else "hours"


def _beyond(written: str) -> str:
    year = re.search(r"(?<![\d.])\d{4}(?![\d:])", written)
    is_beyond = year and not dates.FIRST_YEAR <= int(year[0]) <= dates.LAST_YEAR
    return f" in the years from {dates.FIRST_YEAR} to {dates.LAST_YEAR}" if is_beyond else ""


def _offsets(cells: list[str]) -> Offsets:
    """How far ahead of UTC each row's zone is; NaT for what is no fixed zone."""
    known = {cell: zones.find(cell) if zones.mentioned(cell) else None for cell in set(cells)}
    offsets = {cell: zone.utcoffset(None) if zone else None for cell, zone in known.items()}
    return np.array([offsets[cell] for cell in cells], "m8[us]")


def _precision(cells: list[str]) -> float:
    """Half of the last decimal that is written."""
    decimals = (cell.strip().replace(",", ".").partition(".")[2] for cell in cells[:200])
    return 0.51 * 10.0 ** -min(max(map(len, decimals), default=0), 9)
