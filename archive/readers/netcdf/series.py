"""One series of a NetCDF file: its times, and the values that any variable has at them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Mask, Times
from archive.readers.columns.labels import key
from archive.readers.errors import Unreadable, quoted
from archive.readers.io import limits
from archive.readers.netcdf import grid, time_axis
from archive.readers.netcdf.instances import Instances
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.variable import Point, Variable
from archive.readers.values import sea_states

_VALUES_AT_ONCE = 1_000_000
# Along these one series continues from place to place: ERA5's preliminary and final months, and
# the levels of Copernicus and OceanSITES, on which a sensor may move between deployments.
_CONTINUED = ("expver", "depth", "deph")


@dataclass
class Series:
    reading: Reading
    instances: Instances
    clock: Variable
    axis: str  # the dimension of its rows; "" if the file has one time only
    time: Times  # of its rows
    rows: Mask  # which places along the axis those are

    @property
    def point(self) -> Point:
        return self.reading.point(self.axis)

    def others(self, variable: Variable) -> list[str]:
        """The dimensions along which a variable has more than one value for each row."""
        return [name for name in variable.left(self.point) if name != self.axis]

    def column(self, variable: Variable, level: Point | None = None) -> Floats:
        """A value for each row. Along any further dimension, only one series may hold values."""
        others = [name for name in self.others(variable) if name not in (level or {})]
        if math.prod(variable.sizes[name] for name in others) > limits.LEVELS:
            raise self.instances.several(variable, others[0])
        values = self.array(variable, others, level)
        for name in others:
            values = self._joined(variable, name, values[:, self.reading.places(name)])
        return values

    def array(self, variable: Variable, axes: Sequence[str], level: Point | None = None) -> Floats:
        """(row, *axes). A variable without times is the same in every row."""
        count = len(self.rows) * math.prod(variable.sizes[name] for name in axes)
        variable.allowance.hold(variable.name, count)
        return np.concatenate(list(self.pieces(variable, axes, level)))

    def pieces(
        self, variable: Variable, axes: Sequence[str], level: Point | None = None, tidy: bool = True
    ) -> Iterator[Floats]:
        """What `array` gives, some rows at a time."""
        point = self.reading.point(self.axis, *axes) | (level or {})
        left = variable.left(point)
        if extra := [name for name in left if name not in (self.axis, *axes)]:
            raise self.instances.several(variable, extra[0])
        variable.will_stream(point)
        shape = [variable.sizes[name] for name in axes]
        order = [left.index(name) for name in (self.axis, *axes) if name in left]
        step = max(_VALUES_AT_ONCE // max(math.prod(shape), 1), 1)
        for start in range(0, len(self.rows), step):
            span = slice(start, start + step)
            if (rows := self.rows[span]).any():
                values = variable.numbers(point | {self.axis: span}, tidy).transpose(order)
                yield np.broadcast_to(values, (len(rows), *shape))[rows]

    def _joined(self, variable: Variable, dimension: str, values: Floats) -> Floats:
        """Without its second axis, along which nothing may differ."""
        highest, lowest = (f.reduce(values, axis=1, initial=np.nan) for f in (np.fmax, np.fmin))
        filled = ~np.isnan(np.moveaxis(values, 1, 0))
        held = [pattern for pattern in filled if pattern.any()]
        is_one = all((pattern == held[0]).all() for pattern in held)
        if (highest > lowest).any() or not (is_one or key(dimension) in _CONTINUED):
            raise self.instances.several(variable, dimension)
        return np.asarray(highest)


def refuse_repeats(time: Times, values: Floats, level: Floats | None = None) -> None:
    """Many different values at the same times are of several places, whatever their names."""
    if sea_states.conflicts(time, values, level) >= max(2, np.count_nonzero(~np.isnan(values)) / 3):
        cause = "It has several values for most of its times, so it holds several series."
        raise Unreadable(cause, "They are never blended. Pick one with --select VARIABLE=VALUE.")


def leading(reading: Reading, instances: Instances, variable: Variable, is_waves: bool) -> Series:
    """The series of the variable that settles the station or the point of the grid."""
    clock = time_axis.require_clock(reading, variable)
    axis = _axis(reading, instances, variable, clock)
    instances.refuse_unassigned(variable, axis)
    grid.pick_point(reading, variable, axis, is_waves)
    return _timed(reading, instances, variable, time_axis.Clock(reading, clock), axis)


def beside(lead: Series, variable: Variable, clock: Variable) -> Series:
    """The series of a variable that has times of its own, at the leading one's place."""
    reading, instances = lead.reading, lead.instances
    axis = _axis(reading, instances, variable, clock)
    narrowed = instances.selected.values()
    if any(lead.axis in dimensions for dimensions in narrowed) and axis not in reading.kept:
        cause = f"Nothing tells which rows of {quoted(variable.name)} are of the selected series."
        raise Unreadable(cause, "Save them as a file of their own.")
    own = time_axis.Clock(reading, clock, is_leading=False)
    return _timed(reading, instances, variable, own, axis)


def _axis(reading: Reading, instances: Instances, variable: Variable, clock: Variable) -> str:
    """Where each trajectory or forecast has its own times, CF puts them on the last dimension."""
    *outer, axis = clock.left(reading.point()) or clock.dimensions[-1:] or [""]
    if outer and instances.names_places_along(axis):
        axis, *outer = *outer, axis
    instances.refuse_blend(variable, axis)
    if outer:
        raise instances.several(variable, outer[0])
    return axis


def _timed(
    reading: Reading, instances: Instances, variable: Variable, clock: time_axis.Clock, axis: str
) -> Series:
    time = clock.read(reading.point(axis))
    ours = reading.places(axis) if axis else np.ones(1, bool)
    rows = ours & ~np.isnat(time)
    if not rows.any():
        cause = f"{quoted(clock.variable.name)} holds no valid time for {quoted(variable.name)}."
        raise Unreadable(cause, "Check its unit, or give --unit time=UNIT.")
    series = Series(reading, instances, clock.variable, axis, time[rows], rows)
    if (undated := ours & ~rows).any():
        # Shorter series are padded to the longest, and nothing is lost with the padding.
        lost = Series(reading, instances, clock.variable, axis, time[undated], undated)
        pieces = lost.pieces(variable, lost.others(variable), tidy=False)
        if count := sum(int((~np.isnan(p)).reshape(len(p), -1).any(axis=1).sum()) for p in pieces):
            reading.notice(f"{count:,} records have no valid time, and were skipped.")
    return series
