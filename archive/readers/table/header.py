"""What a table holds, going by its header: sea states, spectra or raw samples."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import cached_property

import numpy as np

from archive.model.records import Content
from archive.readers.columns import (
    currents,
    further_levels,
    kinds,
    mapping,
    time_names,
    water_levels,
)
from archive.readers.columns.kinds import HEIGHTS
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import Match
from archive.readers.errors import NoData, Unnamed, Unreadable
from archive.readers.io.text import Text
from archive.readers.options import ReadOptions
from archive.readers.places import STATION_NAMES
from archive.readers.table import raw, remarks, spectra
from archive.readers.table.fields import DELIMITERS
from archive.readers.table.layout import Layout, no_table
from archive.readers.table.rows import Table
from archive.readers.table.time_parser import TimeParser


class Header:
    def __init__(self, text: Text, layout: Layout, options: ReadOptions) -> None:
        self.ignored_options: dict[str, str] = {}
        if options.channels and (layout.provider.name or _has_height(layout)):
            self.ignored_options[options.as_typed("channels")] = "Its header names its columns."
            options = replace(options, channels=[])
        if not layout.has_header and not options.named_columns():
            raise _unnamed(text, layout)
        self.text, self.layout, self.options = text, layout, options
        roles = time_names.roles(layout.labels)
        # Without a year, "dd" is the wind's direction.
        times = {places[0] for places in roles.values()} if "year" in roles else set()
        named = [
            match
            for match in mapping.candidates(layout.labels, layout.provider, options)
            if match.index not in times or match.is_users
        ]
        self._titles = [text.name.rpartition("/")[2], *(remark.text for remark in layout.remarks)]
        self._channels = water_levels.as_samples(named)
        self._has_channel = any(
            match.name in ("elevation", "pressure") or water_levels.is_named_like_samples(match)
            for match in named
        )
        self.matches = water_levels.as_series(
            currents.as_series(named, layout.labels, layout.provider, self._titles, options),
            options,
        )
        self.present = {match.name for match in self.matches}
        self.wide = spectra.find_wide(layout.labels) if layout.has_header else spectra.Wide()
        self.is_long = {"frequency", "density"} <= self.present
        self.has_spectra = self.is_long or bool(self.wide.columns)
        self.has_waves = self.has_spectra or not self.present.isdisjoint(HEIGHTS)

    @cached_property
    def has_samples(self) -> bool:
        if self.options.format in ("raw", "table"):
            return self.options.format == "raw"
        if self.has_waves:
            return False
        if self.options.channels:
            return True
        if not any(match.name in ("elevation", "pressure") for match in self._channels):
            return False
        is_slow = self._is_slow()
        return self._has_channel if is_slow is None else not is_slow

    def open(self, format: str) -> Table:
        """The table, with a content that its reader fills."""
        provider = self.layout.provider
        content = Content(
            format, provider.name or "table", ignored_options=dict(self.ignored_options)
        )
        content.understood.append(f"fields: separated by {DELIMITERS[self.layout.delimiter]}")
        if provider.notice:
            content.notices.append(provider.notice)
        return Table(self.text, self.layout, content)

    def choose(self, wanted: Collection[str], content: Content) -> Chosen:
        return mapping.choose(
            self._stated(wanted, content.notices), self.layout.provider, self.options, content
        )

    def further_levels(self, chosen: Chosen) -> list[Chosen]:
        winds = {match.height for match in self.matches if kinds.is_wind(match.name)}
        if len(winds) < 2 and not any(map(kinds.is_current, chosen)):
            return []
        matches = self._stated(kinds.series_columns(), [])
        return further_levels.of(matches, chosen, self.layout.provider, self.options)

    def _stated(self, wanted: Collection[str], notices: list[str]) -> list[Match]:
        matches = self._channels if "elevation" in wanted else self.matches
        if "air_pressure" in wanted:
            matches = water_levels.without_predictions(matches, self._titles, notices)
            matches = mapping.with_air_pressure(matches, self.layout.provider, self.options)
        matches = [match for match in matches if match.name in wanted]
        return remarks.apply(matches, self.layout.remarks, bool(self.unknown), self.options)

    def stand_ins(self, chosen: Chosen) -> Chosen:
        """The provider's columns that serve where the chosen ones are empty."""
        return {
            match.name: match
            for match in self.matches
            if match.label.key in self.layout.provider.stand_ins
            and match.name in chosen
            and match.index != chosen[match.name].index
        }

    @cached_property
    def unknown(self) -> list[str]:
        """The columns that are of no known quantity, and no times or names of stations either."""
        matched = {match.index for match in self.matches}.union(*self.wide.columns.values())
        return [
            label.name
            for index, label in enumerate(self.layout.labels)
            if index not in matched
            and not time_names.role(label)
            and label.key not in STATION_NAMES
        ]

    def _is_slow(self) -> bool | None:
        """Barometers and tide gauges name their columns as wave gauges do. Any times tell."""
        measured = self.present.intersection(kinds.series_columns())
        if not measured or (self._has_channel and (self.options.rate or self.options.start)):
            return False
        table = self.open("table")
        try:
            parser = TimeParser(table, self.options, exact=True)
            if not parser.columns:
                return None
            time = parser.read(table.sample)[0]
        except Unreadable:
            has_elevation = any(match.name == "elevation" for match in self._channels)
            return True if not has_elevation and any(map(kinds.is_wind, measured)) else None
        steps = np.diff(np.unique(time[~np.isnat(time)])) / np.timedelta64(1, "s")
        if measured == {"water_level"}:
            is_named = any(m.name == "water_level" and not m.vague for m in self.matches)
            if len(time) > 10 * (len(steps) + 1) or not (len(steps) or is_named):
                return None  # bursts whose samples share a time, or a record's first sample
        return bool(np.median(steps) > 1 / raw.SLOWEST) if len(steps) else len(time) < 10


def _has_height(layout: Layout) -> bool:
    matches = mapping.candidates(layout.labels, layout.provider, ReadOptions())
    return any(match.name in HEIGHTS for match in matches)


def _unnamed(text: Text, layout: Layout) -> Unreadable:
    lines = [line for line in text.head if line.strip()]
    if sum(bool(re.search(r"[^\W\d_]{4}", line)) for line in lines) > len(lines) / 2:
        return no_table()
    # A header of unknown names over ragged rows is an instrument's own log.
    above = layout.above[-1].split(layout.delimiter or None) if layout.above else []
    is_headed = (
        len(above) > 4
        and layout.delimiter
        and all(re.match(r"\W*[^\W\d]\S*\s*$", cell) for cell in above)
    )
    return (NoData if is_headed else Unnamed)(
        f"No header says what its {len(layout.labels)} columns are.",
        "For raw samples give --channels, such as time,elevation."
        " For sea states give their numbers, as in --column time=1 --column hm0=2.",
        layout.first_row,
    )
