"""The one reader for NetCDF: sea states and spectra, by CF names and the names that files use."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from netCDF4 import Dataset

from archive.arrays import Flags, Floats
from archive.model.records import Content, Position, SeaStates
from archive.readers import places
from archive.readers.columns import kinds, mapping, names, providers, without_height
from archive.readers.columns.kinds import HEIGHTS
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import Match
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.io.text import Unpacked
from archive.readers.netcdf import dataset as nc
from archive.readers.netcdf import flags as netcdf_flags
from archive.readers.netcdf import levels
from archive.readers.netcdf import series as netcdf_series
from archive.readers.netcdf.dataset import Point, Variable
from archive.readers.netcdf.series import Series
from archive.readers.netcdf.spectra import SpectraReader, find_spectra
from archive.readers.netcdf.time_axis import find_time
from archive.readers.options import ReadOptions
from archive.readers.time import epochs
from archive.readers.track import track
from archive.readers.values import bands, numbers, plausibility, sea_states
from archive.readers.values.declination import apply_declination

# Our own export numbers its further sets of bands: density_2, a1_2 and so on.
_FURTHER_SET = re.compile(r"(?:(?<=^density)|(?<=^bandwidth)|(?<=^frequency)|(?<=^[ab][12]))_\d+$")


def read(source: Unpacked, options: ReadOptions, near: Position | None) -> Content:
    with nc.opened(source) as dataset:
        return _Reader(dataset, replace(options, channels=[]), near).read()


class _Reader:
    def __init__(self, dataset: Dataset, options: ReadOptions, near: Position | None) -> None:
        self.dataset, self.options, self.near = dataset, options, near
        self.variables = list(dataset.variables.values())
        labels = [nc.label(variable) for variable in self.variables]
        labels = [replace(label, name=_FURTHER_SET.sub("", label.name)) for label in labels]
        self.provider = providers.recognise(label.key for label in labels)
        self.content = Content("netcdf", self.provider.name or "netcdf")
        self.matches = [
            match
            for match in mapping.candidates(labels, self.provider, options)
            if nc.is_numeric(self.variables[match.index])
            and self.variables[match.index].size
            and (match.is_users or not netcdf_flags.is_flag(self.variables[match.index]))
        ]

    def read(self) -> Content:
        spectra = find_spectra(self.matches, self.variables)
        bulk = self._bulk({frequency.dimensions[0] for _, frequency in spectra})
        series, chosen, heights = None, {}, None
        # Without a height, a wind or direction beside spectra is not worth a source of its own.
        height = self._height(bulk)
        if main := height or (None if spectra else self._without_height(bulk)):
            lead = self.variables[main.index]
            series = self._series(lead, is_waves=height is not None)
            along = self._along(series, bulk, lead)
            chosen = mapping.choose(along, self.provider, self.options, self.content)
            rows = self._rows(series, chosen)
            mapping.describe(chosen, self.content)
            self.content.sea_states = sea_states.assemble(rows, chosen, self.content)
            heights = rows.values.get("hm0")
        if not height and not spectra:
            without_height.report(self._unknown(), self.content)
        for density, frequency in spectra:
            if series is None or series.axis not in density.dimensions:
                series, heights = self._series(density), None
            reader = SpectraReader(series, density, frequency, self.options)
            flags = self._flags(series, density, "hm0", {})
            whole = reader.read(self.matches, self.provider, flags, heights, self.content)
            self.content.spectra += bands.by_bands_present(whole)
        bands.describe(self.content)
        apply_declination(self.content, self.provider, chosen, self.options)
        return self.content

    def _bulk(self, band_axes: set[str]) -> list[Match]:
        """The parameters of whole sea states, as opposed to axes and parts of spectra."""
        wanted = kinds.series_columns()
        return [
            match
            for match in mapping.with_air_pressure(self.matches, self.provider, self.options)
            if match.name in wanted
            and match.label.name not in self.dataset.dimensions
            and band_axes.isdisjoint(self.variables[match.index].dimensions)
        ]

    def _height(self, bulk: list[Match]) -> Match | None:
        competing = [match for match in bulk if match.name in HEIGHTS]
        heights = mapping.choose(competing, self.provider, self.options, Content("", ""))
        return heights.get("hm0") or heights.get("h13")

    def _without_height(self, bulk: list[Match]) -> Match | None:
        """The variable whose times and points are read in a file without a wave height."""
        timed = [match for match in bulk if self._has_time(self.variables[match.index])]
        present = {match.name for match in timed}
        without_height.check(present, self._unknown(), list(self.dataset.variables), self.options)
        content = Content("", "")
        chosen = mapping.choose(timed, self.provider, self.options, content)
        name = sea_states.leading_name(chosen)
        if name is None:
            self.content.notices += content.notices
            return None
        return chosen[name]

    def _has_time(self, variable: Variable) -> bool:
        try:
            find_time(self.dataset, variable, self.options)
        except Unreadable:
            return False
        return True

    def _unknown(self) -> list[str]:
        """The series that are of no known quantity, and no axes or flags either."""
        matched = {match.index for match in self.matches}
        return [
            variable.name
            for index, variable in enumerate(self.variables)
            if index not in matched
            and variable.name not in self.dataset.dimensions
            and nc.is_numeric(variable)
            and self._has_time(variable)
            and not epochs.SINCE.search(nc.attribute(variable, "units"))
            and not netcdf_flags.is_flag(variable)
        ]

    def _series(self, main: Variable, is_waves: bool = True) -> Series:
        series = netcdf_series.along_time(self.dataset, main, self.options, self.content)
        place = _place_variables(self.matches, self.variables, main)
        netcdf_series.select(series, self.options, self.content)
        netcdf_series.refuse_blend(series, main)
        if "latitude" in place and "longitude" in place:
            grid = place["latitude"], place["longitude"]
            netcdf_series.pick_point(series, main, grid, self.near, self.content, is_waves)
        self.content.rows_read += int(series.rows.sum())
        _locate(series, place, self.content)
        return series

    def _along(self, series: Series, bulk: list[Match], lead: Variable) -> list[Match]:
        along = [m for m in bulk if _is_along(series, self.variables[m.index], lead, m)]
        found = {match.name for match in along}
        apart = [m.label.name for m in bulk if kinds.is_auxiliary(m.name) and m.name not in found]
        if apart:
            self.content.notices.append(
                f"Left out, for having other times or points than {quoted(lead.name)}:"
                f" {listed(apart)}."
            )
        return along

    def _rows(self, series: Series, chosen: Chosen) -> SeaStates:
        rows = SeaStates(series.time[series.rows], {})
        wind: Match | None = None  # the first that was read, whose level the others must share
        for name in sorted(
            chosen,
            key=lambda name: (name != "wind_speed", name != "wind_u", kinds.is_auxiliary(name)),
        ):
            match = chosen.pop(name)
            try:
                read = self._read_variable(series, match, wind, rows)
            except Unreadable as refusal:
                if not kinds.is_auxiliary(name):
                    raise
                self.content.notices.append(
                    f"{quoted(match.label.name)} was not read. {refusal.cause} {refusal.cure}"
                )
                continue
            if read:
                chosen[name] = read
                wind = wind or (read if kinds.is_wind(name) else None)
        plausibility.leave_out_implausible(rows.values, chosen, self.provider, self.content)
        if leading := sea_states.leading_name(rows.values):
            level = rows.values.get("wind_height") if kinds.is_wind(leading) else None
            netcdf_series.refuse_repeats(series, rows.values[leading], level)
        return rows

    def _read_variable(
        self, series: Series, match: Match, wind: Match | None, rows: SeaStates
    ) -> Match | None:
        """Add it to `rows`, and give the match with its height; None if it is at a wrong level."""
        name, variable = match.name, self.variables[match.index]
        level: Point = {}
        if kinds.is_wind(name):
            wanted = wind.height if wind else None
            level, height = levels.nearest(series, variable, wanted or kinds.STANDARD_WIND_HEIGHT)
            match = replace(match, height=height if height and height > 0 else match.height)
            if wind and wanted and match.height not in (None, wanted):
                self.content.notices.append(mapping.other_level_notice(match, wind))
                return None
        elif kinds.is_temperature(name):
            level, height = levels.nearest(series, variable, 0)
            if height is not None and height < -names.NEAR_SURFACE:
                cause = f"was not read, since it is from {-height:g} m below the surface"
                self.content.notices.append(f"{quoted(variable.name)} {cause}.")
                return None
        values = numbers.convert(series.column(variable, level), match)
        if (flags := self._flags(series, variable, name, level)) is not None:
            rows.flags[name] = flags
        rows.values[name] = values
        return match

    def _flags(self, series: Series, variable: Variable, name: str, level: Point) -> Flags | None:
        given = self.options.columns.get("quality")
        return netcdf_flags.read(series, variable, name, level, self.provider, given)


def _is_along(series: Series, variable: Variable, main: Variable, match: Match) -> bool:
    """Whether a variable belongs to the waves' times and points, and not to another grid."""
    if match.name == "wind_height" and not variable.dimensions:
        return True
    foreign = set(nc.dimensions(variable, series.point)) - set(main.dimensions)
    is_level = len(foreign) == 1 and (kinds.is_wind(match.name) or kinds.is_auxiliary(match.name))
    return series.axis in variable.dimensions and (
        is_level or all(series.size(name) == 1 for name in foreign)
    )


def _place_variables(
    matches: Sequence[Match], variables: Sequence[Variable], main: Variable
) -> dict[str, Variable]:
    def is_of_water(match: Match) -> bool:
        """A plain "depth" is often the level of a sensor."""
        variable = variables[match.index]
        is_level = match.label.standard_name == "depth" or variable.name in variable.dimensions
        return not (
            is_level or (match.label.key == "deph") or nc.attribute(variable, "axis") == "Z"
        )

    def score(match: Match) -> tuple[bool, int]:
        return not set(variables[match.index].dimensions) <= set(main.dimensions), match.rank

    found: Chosen = {}
    for match in sorted(matches, key=score):
        is_rotated = match.label.standard_name.startswith(("grid_", "projection_"))
        if (
            match.name in places.PLACE
            and not is_rotated
            and (match.name != "depth" or is_of_water(match))
        ):
            found.setdefault(match.name, match)
    return {name: variables[match.index] for name, match in found.items() if match.factor == 1}


def _locate(series: Series, place: dict[str, Variable], content: Content) -> None:
    columns: dict[str, Floats] = {}
    for name, variable in place.items():
        left = nc.dimensions(variable, series.point)
        values = nc.numbers(variable, series.point).ravel()
        if series.axis in left and len(values) == len(series.rows):
            columns[name] = values[series.rows]
        elif len(values) == 1 or (name != "depth" and len(values) == len(series.rows)):
            columns[name] = values
    for name, short in (("latitude", "lat"), ("longitude", "lon")):
        ends = [nc.attribute(series.dataset, f"geospatial_{short}_{end}") for end in ("min", "max")]
        if (
            not place.keys() & {name}
            and ends[0] == ends[1]
            and (value := numbers.number(ends[0])) is not None
        ):
            columns[name] = np.array([value])
    for name in ("water_depth", "bottom_depth", "site_depth"):
        if depth := numbers.number(nc.attribute(series.dataset, name)):
            columns.setdefault("depth", np.array([depth]))
    places.locate(columns, content)
    content.track = track(series.time[series.rows], columns)
