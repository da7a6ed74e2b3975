"""Where a series is: its position, its track and the depth of the water."""

from contextlib import suppress

import numpy as np

from archive.arrays import Floats, Mask
from archive.readers import places
from archive.readers.columns.names import Match
from archive.readers.errors import Unreadable
from archive.readers.netcdf import time_axis
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.variable import Variable
from archive.readers.options import typed
from archive.readers.track import track
from archive.readers.values import numbers

_DEPTH_ATTRIBUTES = ("water_depth", "bottom_depth", "site_depth", "site_nominal_depth")
_MOST_FIXES = 2_000_000  # a position for every raw sample is thinned to this


def locate(reading: Reading, main: Variable) -> None:
    """Give the content its place, from variables or else from global attributes."""
    columns: dict[str, Floats] = {}
    matches, is_blend = matches_of(reading, main), False
    for name, match in matches.items():
        variable, point = reading.variable(match), reading.point()
        left = variable.left(point)
        clock = _clock_of(reading, variable, main) if len(left) == 1 else None
        if left and (clock is None or len(clock.left(point)) != 1):
            continue  # it is of the points of a grid
        rows: Mask | slice = slice(None)
        if clock:
            (axis,) = clock.left(point)
            every = slice(None, None, 1 + clock.sizes[axis] // _MOST_FIXES)
            point |= {left[0]: every, axis: every}
            rows = reading.kept[axis][every] if axis in reading.kept else rows
        columns[name] = variable.numbers(point).ravel()[rows] * (match.factor or 1)
        reading.use(variable, name)
        if clock and name != "depth" and columns.keys() >= {"latitude", "longitude"}:
            with suppress(Unreadable):  # a receiver's own times are not worth the file
                is_leading = clock is time_axis.clock_of(reading, main)
                time = time_axis.Clock(reading, clock, is_leading=is_leading).read(point)
                reading.content.track = track(time[rows], columns)
                is_alike = len(time[rows]) == len(columns["latitude"]) == len(columns["longitude"])
                is_blend = is_leading and is_alike and places.goes_to_and_fro(time[rows], columns)
    if is_blend:
        first = reading.variable(matches["latitude"])
        option = typed("select", first.distinct()[0][0], first.name)
        raise Unreadable(places.TO_AND_FRO, f"Pick one, as in {option}.")
    attributes = reading.dataset.attributes
    for name, short in (("latitude", "lat"), ("longitude", "lon")):
        low, high = (attributes.text(f"geospatial_{short}_{end}") for end in ("min", "max"))
        value = numbers.number(low if low and low == high else attributes.text(name))
        if value is not None:
            columns.setdefault(name, np.array([value]))
    if depth := numbers.number(attributes.text(*_DEPTH_ATTRIBUTES)):
        columns.setdefault("depth", np.array([depth]))
    places.locate(columns, reading.content)


def water_depth(reading: Reading, main: Variable) -> float | None:
    """In m, for heights above the bed."""
    match = matches_of(reading, main).get("depth")
    variable = match and reading.variable(match)
    if match and variable and len(variable.left(reading.point())) <= 1:
        depths = variable.numbers(reading.point()).ravel() * (match.factor or 1)
        if (depths > 0).any():
            return round(float(np.median(depths[depths > 0])), 1)
    return numbers.number(reading.dataset.attributes.text(*_DEPTH_ATTRIBUTES)) or None


def _clock_of(reading: Reading, variable: Variable, main: Variable) -> Variable | None:
    """Copernicus puts a position for each time on dimensions of their own."""
    leading = time_axis.clock_of(reading, main)
    is_parallel = leading and leading.size == variable.size
    is_own_axis = variable.dimensions == (variable.name,) and variable.name not in main.sizes
    return leading if is_parallel and is_own_axis else time_axis.clock_of(reading, variable)


def matches_of(reading: Reading, main: Variable) -> dict[str, Match]:
    def score(match: Match) -> tuple[bool, bool, int]:
        is_foreign = not reading.variable(match).sizes.keys() <= main.sizes.keys()
        return not match.is_users, is_foreign, match.rank

    found: dict[str, Match] = {}
    for match in sorted(reading.matches, key=score):
        if match.name in places.PLACE and _is_of_the_site(reading.variable(match), match):
            unit = reading.options.units.get(match.name)
            match = match.in_unit(unit) if unit else match
            if match.factor:
                found.setdefault(match.name, match)
    return found


def _is_of_the_site(variable: Variable, match: Match) -> bool:
    """Not a rotated grid's coordinate, and not a plain "depth", which is often a sensor's level."""
    if match.is_users:
        return True
    if match.name != "depth":
        return not variable.standard_name.startswith(("grid_", "projection_"))
    is_level = variable.standard_name == "depth" and match.label.key != "dpt"  # WAVEWATCH's is not
    is_axis = variable.name in variable.sizes or variable.attributes.text("axis") == "Z"
    return not (is_level or is_axis or match.label.key == "deph")
