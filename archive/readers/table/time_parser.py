"""The times of a table's rows: which columns hold them, in what form and in what zone."""

from collections.abc import Iterator
from datetime import UTC, tzinfo

import numpy as np
from numpy.typing import NDArray

from archive.arrays import Floats, Mask, Times
from archive.readers.columns import time_names
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.options import ReadOptions
from archive.readers.table import metadata
from archive.readers.table.rows import Rows, Table
from archive.readers.table.time_columns import date_order, find_count, find_time_columns
from archive.readers.time import dates, local_time, zones
from archive.readers.time.epochs import Count
from archive.readers.values import numbers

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
        zone_columns = (i for i, label in enumerate(labels) if label.key in ("timezone", "tz"))
        self._zone_column = next(zone_columns, None)
        self._zone: tzinfo | None = None
        self._latest = dates.NO_TIME
        self._zone_description = "as each time gives it"

    def read(self, rows: Rows) -> tuple[Times, Mask]:
        """The times as written, and which of them are in UTC already. NaT marks a row's fault."""
        time, zoned = self._dates(rows)
        if "hour" in self.columns:
            seconds, clock_zoned = self._time_of_day(rows)
            elapsed = np.rint(np.nan_to_num(seconds) * 1e6).astype("m8[us]")
            time = np.where(np.isnan(seconds), dates.NO_TIME, time.astype("M8[D]") + elapsed)
            zoned = zoned | clock_zoned
        if self._zone_column is not None:
            offsets = _offsets(rows.cells(self._zone_column))
            given = ~np.isnat(offsets) & ~zoned
            time, zoned = np.where(given, time - offsets, time), zoned | given
        if faulty := np.flatnonzero(np.isnat(time)).tolist():
            columns = [rows.cells(index) for index in sorted(self.columns.values())]
            for row in faulty:
                written = " ".join(cells[row].strip() for cells in columns)
                rows.fault(row, f"{quoted(written)} is not a time.")
        return time, zoned

    def to_utc(self, time: Times, zoned: Mask) -> Times:
        """UTC for the next rows of the file; NaT for a time that its zone does not have."""
        if zoned.all():
            return time
        self._zone = self._zone or self._find_zone()
        utc = time.copy()
        utc[~zoned] = local_time.to_utc(time[~zoned], self._zone, self._latest)
        self._latest = utc[-1]
        return utc

    def describe(self) -> None:
        names = listed([label.name for label in self._labels])
        form = self._count.meaning if self._count else self._order
        lines = [f"time: {names}" + (f", as {form}" if form else "")]
        zone = "UTC" if self._count and self._count.zoned else self._zone_description
        self._table.content.understood += [*lines, f"time zone: {zone}"]

    def _dates(self, rows: Rows) -> tuple[Times, Mask]:
        if "time" not in self.columns:
            year, day = self._part(rows, "year"), self._part(rows, "day")
            if "day_of_year" in self.columns:
                elapsed = (self._part(rows, "day_of_year") - 1) * 86400
                elapsed[(elapsed < 0) | (elapsed >= 366 * 86400)] = np.nan
                time = dates.compose(year, day + 1, day + 1, np.round(elapsed))
            else:
                time = dates.compose(year, self._part(rows, "month"), day)
            return time, np.zeros(len(rows), bool)
        if self._count:
            precision = None if self._exact else _precision(rows.cells(self.columns["time"]))
            time = self._count.times(rows.parse(self.columns["time"])[0], precision)
            return time, np.full(len(rows), self._count.zoned)
        cells = rows.cells(self.columns["time"])
        stamps = dates.parse(cells, self._order)
        # A stray cell of that form among others is damage, and no reason to ask.
        if self._order is None and stamps.open_order.sum() > 0.05 * len(rows):
            self._order = date_order(self._all_dates())
            stamps = dates.parse(cells, self._order)
        elif (failed := stamps.open_order & np.isnat(stamps.time)).any():
            self._doubt_order(rows, failed)
        return stamps.time, stamps.zoned

    def _doubt_order(self, rows: Rows, failed: Mask) -> None:
        row = int(failed.argmax())
        cell = rows.cells(self.columns["time"])[row]
        if self._order and dates.is_date(cell) and (failed.sum() > 2 or failed.mean() > 0.05):
            cause = f"{quoted(cell)} is no date in the order {self._order}."
            raise Unreadable(cause, "Give the right --date-order.", rows.line(row))

    def _all_dates(self) -> Iterator[tuple[Rows, list[str]]]:
        return ((rows, rows.cells(self.columns["time"])) for rows in self._table.blocks())

    def _time_of_day(self, rows: Rows) -> tuple[Floats, Mask]:
        if self._hour_form == "text":
            stamps = dates.parse(
                [f"{_A_DAY} {cell.strip()}" for cell in rows.cells(self.columns["hour"])]
            )
            seconds = (stamps.time - np.datetime64(_A_DAY)) / np.timedelta64(1, "s")
            return seconds, stamps.zoned
        hour, minute = self._part(rows, "hour"), self._part(rows, "minute")
        second = self._part(rows, "second") + self._part(rows, "millisecond") / 1000
        if self._hour_form == "fraction":
            hour = hour * 24
        if self._hour_form == "hhmmss":
            hour, second = np.divmod(hour, 100)
        if self._hour_form in ("hhmm", "hhmmss"):
            hour, minute = np.divmod(hour, 100)
        seconds = dates.seconds_of_day(hour, minute, second)
        return seconds if self._exact else np.round(seconds), np.zeros(len(rows), bool)

    def _part(self, rows: Rows, role: str) -> Floats:
        if role not in self.columns:
            return np.zeros(len(rows))
        values, damaged = rows.parse(self.columns[role])
        if role == "month" and damaged.any():
            cells = rows.cells(self.columns[role])
            months = {cell: dates.month_number(cell) for cell in set(cells)}
            values[damaged] = np.array([months[cell] for cell in cells])[damaged]
        return values

    def _find_zone(self) -> tzinfo:
        layout, given = self._table.layout, self._options.timezone
        notices = self._table.content.notices
        headings = " ".join(
            f"{label.name} {label.unit} {label.convention}" for label in self._labels
        )
        stated = zones.mentioned(headings) or metadata.zone(layout.above)
        stated = stated or ("UTC" if layout.provider.utc else None)
        zone = zones.find(stated) if stated else None
        if stated and zone and not (given and zones.is_loose(stated)):
            if given and zones.find(given) != zone:
                notices.append(f"The file's times are in {stated}, so --timezone was not used.")
            self._zone_description = stated
            return zone
        if stated and not given:
            cause = f"Its times are in {quoted(stated)}, which is not one known time zone."
            raise Unreadable(cause, "Give --timezone, such as America/New_York or -05:00.")
        if not given:
            cure = layout.provider.zone_hint or "If they are local, give --timezone."
            notices.append(f"The times have no time zone, and were read as UTC. {cure}")
        self._zone_description = given or "UTC, assumed"
        return zones.find(given or "UTC") or UTC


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


def _offsets(cells: list[str]) -> NDArray[np.timedelta64]:
    """How far ahead of UTC each row's zone is; NaT for what is no fixed zone."""
    known = {cell: zones.find(cell) if zones.mentioned(cell) else None for cell in set(cells)}
    offsets = {cell: zone.utcoffset(None) if zone else None for cell, zone in known.items()}
    return np.array([offsets[cell] for cell in cells], "m8[us]")


def _precision(cells: list[str]) -> float:
    """Half of the last decimal that is written."""
    decimals = (cell.strip().replace(",", ".").partition(".")[2] for cell in cells[:200])
    return 0.51 * 10.0 ** -min(max(map(len, decimals), default=0), 9)
