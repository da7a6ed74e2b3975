"""The one reader for NetCDF: sea states and spectra, by CF names and the names that files use."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from netCDF4 import Dataset

from archive.arrays import Flags, Floats
from archive.model.records import Content, Position, SeaStates
from archive.readers import (
    bands,
    choice,
    names,
    netcdf_flags,
    netcdf_series,
    numbers,
    places,
    providers,
    sea_states,
)
from archive.readers import netcdf_file as nc
from archive.readers.choice import HEIGHTS, Chosen
from archive.readers.declination import apply_declination
from archive.readers.names import Match
from archive.readers.netcdf_file import Point, Variable
from archive.readers.netcdf_series import Series
from archive.readers.netcdf_spectra import SpectraReader, find_spectra
from archive.readers.options import ReadOptions
from archive.readers.refusals import NoWaves, listed
from archive.readers.text import Unpacked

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
            for match in choice.candidates(labels, self.provider, options)
            if nc.is_numeric(self.variables[match.index]) and self.variables[match.index].size
        ]

    def read(self) -> Content:
        spectra = find_spectra(self.matches, self.variables)
        bulk = self._bulk({frequency.dimensions[0] for _, frequency in spectra})
        series, chosen, heights = None, {}, None
        # Without a height, a wind or direction beside spectra is not worth a source of its own.
        if main := self._height(bulk):
            series = self._series(self.variables[main.index])
            along = [
                m
                for m in bulk
                if _is_along(series, self.variables[m.index], self.variables[main.index], m)
            ]
            chosen = choice.choose(along, self.provider, self.options, self.content)
            rows = self._rows(series, chosen)
            choice.describe(chosen, self.content)
            self.content.sea_states = sea_states.assemble(rows, chosen, self.content)
            heights = rows.values.get("hm0")
        elif not spectra:
            found = listed(list(self.dataset.variables), 20)
            cause = f"It has no variable that is known as a wave height, among {found}."
            raise NoWaves(cause, "If it holds waves, give --column hm0=NAME.")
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
        return [
            match
            for match in self.matches
            if match.name in sea_states.SOURCES
            and match.label.name not in self.dataset.dimensions
            and band_axes.isdisjoint(self.variables[match.index].dimensions)
        ]

    def _height(self, bulk: list[Match]) -> Match | None:
        rivals = [match for match in bulk if match.name in HEIGHTS]
        heights = choice.choose(rivals, self.provider, self.options, Content("", ""))
        return heights.get("hm0") or heights.get("h13")

    def _series(self, main: Variable) -> Series:
        series = netcdf_series.along_time(self.dataset, main, self.options, self.content)
        place = _place_variables(self.matches, self.variables, main)
        netcdf_series.select(series, self.options, self.content)
        netcdf_series.refuse_blend(series, main)
        if "latitude" in place and "longitude" in place:
            grid = place["latitude"], place["longitude"]
            netcdf_series.pick_point(series, main, grid, self.near, self.content)
        self.content.rows_read += int(series.rows.sum())
        _locate(series, place, self.content)
        return series

    def _rows(self, series: Series, chosen: Chosen) -> SeaStates:
        rows = SeaStates(series.time[series.rows], {})
        for name, match in chosen.items():
            variable = self.variables[match.index]
            level, height = _wind_level(series, variable) if name in names.WIND else ({}, None)
            chosen[name] = replace(match, height=height or match.height)
            rows.values[name] = numbers.convert(series.column(variable, level), match)
            if (flags := self._flags(series, variable, name, level)) is not None:
                rows.flags[name] = flags
        netcdf_series.refuse_repeats(series, rows.values.get("hm0", rows.values.get("h13")))
        return rows

    def _flags(self, series: Series, variable: Variable, name: str, level: Point) -> Flags | None:
        told = self.options.columns.get("quality")
        return netcdf_flags.read(series, variable, name, level, self.provider, told)


def _is_along(series: Series, variable: Variable, main: Variable, match: Match) -> bool:
    """Whether a variable belongs to the waves' times and points, and not to another grid."""
    if match.name == "wind_height" and not variable.dimensions:
        return True
    foreign = set(nc.dimensions(variable, series.point)) - set(main.dimensions)
    is_level = len(foreign) == 1 and match.name in names.WIND
    return series.axis in variable.dimensions and (
        is_level or all(series.size(name) == 1 for name in foreign)
    )


def _wind_level(series: Series, wind: Variable) -> tuple[Point, float | None]:
    """The level nearest 10 m of those that have the wind, and its height."""
    left = nc.dimensions(wind, series.point)
    for variable in series.dataset.variables.values():
        label = nc.label(variable)
        kind = label.standard_name or label.key
        levels = [name for name in variable.dimensions if name in left and name != series.axis]
        if (
            kind in ("height", "altitude", "depth", "deph")
            and len(levels) == 1
            and nc.is_numeric(variable)
        ):
            heights = {}
            for place in range(series.size(levels[0])):
                known = ~np.isnan(series.column(wind, {levels[0]: place}))
                level = series.column(variable, {levels[0]: place})[known]
                if (~np.isnan(level)).any():
                    heights[place] = float(np.nanmedian(level)) * (
                        -1 if kind.startswith("dep") else 1
                    )
            if heights:
                best = min(heights, key=lambda place: abs(heights[place] - 10))
                return {levels[0]: best}, heights[best] if heights[best] > 0 else None
    return {}, None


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

    def merit(match: Match) -> tuple[bool, int]:
        return not set(variables[match.index].dimensions) <= set(main.dimensions), match.rank

    found: Chosen = {}
    for match in sorted(matches, key=merit):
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
