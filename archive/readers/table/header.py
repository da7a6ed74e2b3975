"""What a table holds, going by its header: sea states, spectra or raw samples."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import cached_property

import numpy as np

from archive.model.records import Content
from archive.readers.columns import kinds, mapping, time_names, wind_levels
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
        self.matches = [
            match
            for match in mapping.candidates(layout.labels, layout.provider, options)
            if match.index not in times or match.is_users
        ]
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
        has_channel = not self.present.isdisjoint(("elevation", "pressure"))
        return bool(self.options.channels) or (has_channel and not self._is_weather())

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
        return mapping.choose(self._stated(wanted), self.layout.provider, self.options, content)

    def further_levels(self, chosen: Chosen) -> list[Chosen]:
        if len({match.height for match in self.matches if kinds.is_wind(match.name)}) < 2:
            return []
        matches = self._stated(kinds.series_columns())
        return wind_levels.further(matches, chosen, self.layout.provider, self.options)

    def _stated(self, wanted: Collection[str]) -> list[Match]:
        matches = self.matches
        if "air_pressure" in wanted:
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

    def _is_weather(self) -> bool:
        """A barometer's column is named like a wave gauge's. The step of the times tells."""
        if self.present.isdisjoint(kinds.series_columns()):
            return False
        table = self.open("table")
        try:
            parser = TimeParser(table, self.options, exact=True)
            if not parser.columns:
                return False
            time = parser.read(table.sample)[0]
        except Unreadable:
            return "elevation" not in self.present and any(map(kinds.is_wind, self.present))
        steps = np.diff(np.unique(time[~np.isnat(time)])) / np.timedelta64(1, "s")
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
