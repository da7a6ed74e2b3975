"""One series out of a NetCDF file: the station, the point and the level that it is at."""

import math
from dataclasses import dataclass, field

import numpy as np
from netCDF4 import Dataset

from archive.arrays import Floats, Mask, Times
from archive.model.records import Content, Position
from archive.readers import places
from archive.readers.columns.labels import Label, key
from archive.readers.columns.mapping import require_label
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.netcdf import dataset as nc
from archive.readers.netcdf.dataset import Point, Variable
from archive.readers.netcdf.time_axis import find_time, read_time
from archive.readers.options import ReadOptions
from archive.readers.values import sea_states

_TIMES_TO_FIND_SEA = 8


@dataclass
class Series:
    """`rows` says which places along the axis of time are ours."""

    dataset: Dataset
    clock: Variable
    time: Times
    rows: Mask
    point: Point = field(default_factory=dict)

    @property
    def axis(self) -> str:
        return str(self.clock.dimensions[0])

    def column(self, variable: Variable, level: Point | None = None) -> Floats:
        """A value for each row. Of a variable with levels, the one level that holds any."""
        point = self.point | (level or {})
        values, left = nc.numbers(variable, point), nc.dimensions(variable, point)
        values = (
            np.moveaxis(values, left.index(self.axis), 0) if self.axis in left else values[None]
        )
        values = values.reshape(len(values), -1)
        if (np.fmax.reduce(values, axis=1) > np.fmin.reduce(values, axis=1)).any():
            other = next(name for name in left if name != self.axis and self.size(name) > 1)
            choices = listed(self.choices(other))
            cause = f"{quoted(variable.name)} has several series along {quoted(other)}: {choices}."
            raise Unreadable(cause, f"They are never blended. Give --select {other}=VALUE.")
        return np.broadcast_to(np.fmax.reduce(values, axis=1), self.rows.shape)[self.rows]

    def size(self, dimension: str) -> int:
        return len(self.dataset.dimensions[dimension])

    def choices(self, dimension: str) -> list[str]:
        """What --select calls the places along a dimension."""
        variable = self.dataset.variables.get(dimension)
        if variable is not None and nc.text_dimensions(variable) == (dimension,):
            return nc.texts(variable)
        nc.check_count(self.size(dimension), dimension)
        return [str(place) for place in range(self.size(dimension))]


def along_time(dataset: Dataset, main: Variable, options: ReadOptions, content: Content) -> Series:
    clock = find_time(dataset, main, options)
    time = read_time(clock, options, content)
    invalid = np.isnat(time)
    if invalid.all():
        cause = f"{quoted(clock.name)} holds no valid time."
        raise Unreadable(cause, "Check its unit, or give --unit time=UNIT.")
    if invalid.any():
        content.notices.append(f"{invalid.sum():,} records have no valid time, and were skipped.")
    return Series(dataset, clock, time, ~invalid)


def select(series: Series, options: ReadOptions, content: Content) -> None:
    """Narrow the series to what --select asks for, by a variable's value or a dimension's place."""
    variables = series.dataset.variables
    names = list(dict.fromkeys([*variables, *series.dataset.dimensions]))
    for column, wanted in options.select.items():
        name = names[require_label([Label(name) for name in names], column, "--select")]
        along, values = (
            _along(series, variables[name]) if name in variables else (name, series.choices(name))
        )
        found = places.is_value(values, wanted)
        if not found.any():
            raise places.no_such_value(name, wanted, set(values))
        if along == series.axis:
            series.rows &= found
        elif along and found.sum() > 1:
            cause = f"Several places have {quoted(wanted)} under {quoted(name)}."
            raise Unreadable(cause, f"Give --select {along}=NUMBER, counted from 0.")
        elif along:
            series.point[along] = int(found.argmax())
        content.understood.append(f"series: the one with {quoted(wanted)} under {quoted(name)}")


def _along(series: Series, variable: Variable) -> tuple[str | None, list[str]]:
    """The dimension that a naming variable runs along, and its values there."""
    along = nc.text_dimensions(variable)
    if len(along) > 1:
        along = tuple(name for name in along if name != series.axis)
    first: Point = {name: 0 for name in nc.text_dimensions(variable) if name not in along[:1]}
    values = nc.texts(variable, first)
    # CF's ragged arrays put the rows of all stations on one dimension.
    for other in series.dataset.variables.values() if along else ():
        if nc.attribute(other, "sample_dimension") == series.axis and other.dimensions == along:
            ends = np.cumsum(np.nan_to_num(nc.numbers(other)))
            owner = np.searchsorted(ends, np.arange(len(series.rows)), side="right")
        elif nc.attribute(other, "instance_dimension") == along[0] and other.dimensions == (
            series.axis,
        ):
            owner = np.nan_to_num(nc.numbers(other), nan=-1).astype(np.intp)
        else:
            continue
        return series.axis, [values[place] if 0 <= place < len(values) else "" for place in owner]
    return (along[0] if along else None), values


def refuse_blend(series: Series, main: Variable) -> None:
    identifiers = {}
    for name, variable in series.dataset.variables.items():
        names_station = key(name) in places.STATION_NAMES
        if names_station or nc.attribute(variable, "cf_role") == "timeseries_id":
            along, values = _along(series, variable)
            if along == series.axis:
                identifiers[name] = set(np.array(values, object)[series.rows])
            elif along in nc.dimensions(main, series.point):
                identifiers[name] = set(values)
    for name in nc.dimensions(main, series.point):
        if key(name) in places.STATION_NAMES and not any(len(v) > 1 for v in identifiers.values()):
            identifiers[name] = set(series.choices(name))
    places.refuse_blend(identifiers)


def refuse_repeats(series: Series, values: Floats, level: Floats | None) -> None:
    """Many different values at the same times are of several places, whatever they are called."""
    if sea_states.conflicts(series.time[series.rows], values, level) >= max(2, len(values) / 3):
        cause = "It has several values for most of its times, so it holds several series."
        raise Unreadable(cause, "They are never blended. Pick one with --select VARIABLE=VALUE.")


def pick_point(
    series: Series,
    main: Variable,
    place: tuple[Variable, Variable],
    near: Position | None,
    content: Content,
    is_waves: bool,
) -> None:
    """Narrow a grid or a mesh to the sea point nearest the station."""
    first = series.point | {series.axis: 0}
    used = {name for variable in place for name in nc.dimensions(variable, first)}
    grid = [name for name in nc.dimensions(main, first) if name in used]
    shape = [series.size(name) for name in grid]
    if math.prod(shape) <= 1:
        return
    nc.check_count(math.prod(shape), main.name)

    def on_grid(variable: Variable, point: Point) -> Floats:
        """The variable's largest value at each point of the grid."""
        left = nc.dimensions(variable, point)
        others = tuple(axis for axis, name in enumerate(left) if name not in grid)
        values = np.fmax.reduce(nc.numbers(variable, point), axis=others)
        left = [name for name in left if name in grid]
        values = values.transpose([left.index(name) for name in grid if name in left])
        own = [size if name in left else 1 for name, size in zip(grid, shape, strict=True)]
        return np.broadcast_to(values.reshape(own), shape).ravel()

    # Land is masked or 0. So is ice, but not all the time.
    sea = np.zeros(math.prod(shape), bool)
    for moment in np.unique(np.linspace(0, len(series.rows) - 1, _TIMES_TO_FIND_SEA).astype(int)):
        values = on_grid(main, series.point | {series.axis: int(moment)})
        sea |= (values != 0) & (values > -90) & (values < 9000) if is_waves else ~np.isnan(values)
    latitude, longitude = (on_grid(variable, first) for variable in place)
    best = np.unravel_index(places.nearest(latitude, longitude, sea, near, content), shape)
    series.point |= dict(zip(grid, map(int, best), strict=True))
