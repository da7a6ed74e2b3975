"""The zone of a table's times: what the file says, what the user says, and whether they agree."""

from collections.abc import Sequence
from datetime import UTC, tzinfo

import numpy as np

from archive.arrays import Times
from archive.readers.columns.labels import Label
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.options import ReadOptions
from archive.readers.table import stated_zone
from archive.readers.table.rows import Table
from archive.readers.time import dates, local_time, zones

_CURE = "Give --timezone, such as America/New_York or -05:00."
_COMPARED = 2000  # rows of each block, to tell whether two zones are the same


class ClockZone:
    def __init__(
        self, table: Table, labels: Sequence[Label], options: ReadOptions, column: str | None
    ) -> None:
        """`labels` are those of the times, and `column` is the zone in a column of zones."""
        self._table, self._options, self._labels, self._column = table, options, labels, column
        self._given = zones.find(options.timezone) if options.timezone else None
        self._zone: tzinfo | None = None
        self._stated: str | None = None  # the file's zone, where it outranks --timezone
        self._latest = dates.NO_TIME
        self._abbreviations: set[str] = set()
        self.description = "as each time gives it"

    def to_utc(self, local: Times) -> Times:
        """UTC for the next times that have no zone of their own."""
        self._zone = self._zone or self._find()
        utc = local_time.to_utc(local, self._zone, self._latest)
        self._latest = utc[-1]
        if self._stated:
            self.compare(local, utc, f"in {self._stated}")
        return utc

    def compare(self, local: Times, utc: Times, how: str) -> None:
        """Record --timezone as without effect, unless it gives these times too."""
        step = len(local) // _COMPARED + 1
        local, utc = local[::step], utc[::step]
        if self._given is None or not len(local):
            return
        known = ~np.isnat(utc)
        if not local_time.is_in_zone(local[known], utc[known], self._given):
            ignored = self._table.content.ignored_options
            ignored.setdefault(self._options.as_typed("timezone"), f"The file's times are {how}.")

    def note_abbreviations(self, found: set[str], line: int) -> None:
        """Say what became of the abbreviations that stand behind times."""
        for name in sorted(found - self._abbreviations):
            self._abbreviations.add(name)
            usual = zones.usual(name)
            if self._given:
                notice = f"Its times are marked {name}, and were read in {self._options.timezone}."
            elif usual is None:
                raise Unreadable(f"Its times are in {name}, which is not one zone.", _CURE, line)
            elif zones.find(name) is None:
                notice = f"{name} is more than one zone, and was read as {usual}."
                notice += " If it is another, give --timezone."
            else:
                continue
            self._table.content.notices.append(notice)

    def _find(self) -> tzinfo:
        layout, given = self._table.layout, self._options.timezone
        notices = self._table.content.notices
        headings = " ".join(f"{one.name} {one.unit} {one.convention}" for one in self._labels)
        remarks = stated_zone.find(layout.remarks)
        plain = [one for one in remarks if one.is_plain]
        own = zones.mentioned(headings) or self._column
        if own and zones.find(own) is None and plain:  # "local", and a line says which that is
            own = None
        stated = own or (plain[0].name if plain else "UTC" if layout.provider.utc else None)
        zone = zones.find(stated) if stated else None
        others = [one for one in plain if zone and zones.find(one.name) not in (zone, None)]
        if others and not own:
            if not given:
                names = listed([one.name for one in plain])
                raise Unreadable(f"It gives its times as in {names}.", _CURE, others[0].remark.line)
            zone = None
        elif others:
            notices.append(f"{others[0].remark} disagrees with the heading, whose {own} counts.")
        if stated and zone and not (given and zones.is_loose(stated)):
            if plain and not own and not zones.is_utc(zone):
                notices.append(f"{plain[0].remark} made its times be converted from {stated}.")
            is_region = bool(plain and self._given and plain[0].region == given)
            self.description, self._stated = stated, None if is_region else stated
            return zone
        if stated and not given:
            cause = f"Its times are in {quoted(stated)}, which is not one known time zone."
            raise Unreadable(cause, _CURE)
        if not given:
            self._assume_utc(remarks)
        self.description = given or "UTC, assumed"
        return self._given or UTC

    def _assume_utc(self, remarks: list[stated_zone.StatedZone]) -> None:
        cure = self._table.layout.provider.zone_hint or "If they are local, give --timezone."
        hints = [one for one in remarks if not zones.is_utc(zones.find(one.name))]
        if hints and hints[0].is_likely:
            cause = f"{quoted(hints[0].remark.bare)} leaves its time zone open."
            raise Unreadable(cause, _CURE, hints[0].remark.line)
        if hints:
            cure = f"{hints[0].remark} names {hints[0].name}, but not plainly as theirs. {cure}"
        self._table.content.notices.append(
            f"The times have no time zone, and were read as UTC. {cure}"
        )
