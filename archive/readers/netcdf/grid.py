"""Where a series is: the point of a grid or mesh, and its position and depth."""

import math

import numpy as np

from archive.arrays import Floats
from archive.readers import places
from archive.readers.columns.names import Match
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.time_axis import is_clock
from archive.readers.netcdf.variable import Point, Variable
from archive.readers.values import numbers

_TIMES_TO_FIND_SEA = 8
_DEPTH_ATTRIBUTES = ("water_depth", "bottom_depth", "site_depth", "site_nominal_depth")


def pick_point(reading: Reading, main: Variable, axis: str, is_waves: bool) -> None:
    """Narrow a grid or a mesh to the sea point nearest the station."""
    place = _place_matches(reading, main)
    if not {"latitude", "longitude"} <= place.keys() or not main.size:
        return
    position = [reading.variable(place[name]) for name in ("latitude", "longitude")]
    first = reading.point(axis) | {axis: 0}
    grid = [name for name in main.left(first) if any(name in one.sizes for one in position)]
    if not grid:
        return
    shape = [main.sizes[name] for name in grid]
    main.allowance.hold(main.name, math.prod(shape))

    def spread(values: Floats, dimensions: list[str]) -> Floats:
        """The largest value at each point of the grid."""
        others = tuple(place for place, name in enumerate(dimensions) if name not in grid)
        left = [name for name in dimensions if name in grid]
        values = np.fmax.reduce(values, axis=others)
        values = values.transpose([left.index(name) for name in grid if name in left])
        own = [size if name in left else 1 for name, size in zip(grid, shape, strict=True)]
        return np.broadcast_to(values.reshape(own), shape).ravel()

    def on_grid(variable: Variable, point: Point) -> Floats:
        return spread(variable.numbers(point), variable.left(point))

    # Land is masked or 0. So is ice, but not all the time.
    sea = np.zeros(math.prod(shape), bool)
    last = main.sizes.get(axis, 1) - 1
    for moment in np.unique(np.linspace(0, last, _TIMES_TO_FIND_SEA).astype(int)):
        values = on_grid(main, first | {axis: int(moment)})
        sea |= (values != 0) & (values > -90) & (values < 9000) if is_waves else ~np.isnan(values)
    for name in grid:
        sea &= spread(reading.places(name).astype(float), [name]) > 0
    latitude, longitude = (on_grid(variable, first) for variable in position)
    nearest = places.nearest(latitude, longitude, sea, reading.near, reading.content)
    for name, best in zip(grid, np.unravel_index(nearest, shape), strict=True):
        reading.keep(name, np.arange(main.sizes[name]) == best)


def locate(reading: Reading, main: Variable) -> None:
    """Give the content its position and depth, from variables or else from global attributes."""
    columns: dict[str, Floats] = {}
    for name, match in _place_matches(reading, main).items():
        variable, point = reading.variable(match), reading.point()
        left = variable.left(point)
        # Along the times of the waves or of a receiver, but not across the points of a grid.
        if len(left) > 1 or (left and not _is_of_time(reading, left[0])):
            continue
        values = variable.numbers(point).ravel()
        values = values[reading.places(left[0])] if left else values
        columns[name] = values * (match.factor or 1)
        reading.use(variable, name)
    attributes = reading.dataset.attributes
    for name, short in (("latitude", "lat"), ("longitude", "lon")):
        low, high = (attributes.text(f"geospatial_{short}_{end}") for end in ("min", "max"))
        value = numbers.number(low if low and low == high else attributes.text(name))
        if value is not None:
            columns.setdefault(name, np.array([value]))
    if depth := numbers.number(attributes.text(*_DEPTH_ATTRIBUTES)):
        columns.setdefault("depth", np.array([depth]))
    places.locate(columns, reading.content)


def _is_of_time(reading: Reading, dimension: str) -> bool:
    """Copernicus puts a position for each time on dimensions of their own."""
    sizes = reading.dataset.sizes
    timed = {clock.dimensions[-1] for clock in reading.dataset if clock.sizes and is_clock(clock)}
    is_parallel = dimension.lower() in places.PLACE and sizes[dimension] in map(sizes.get, timed)
    return dimension in timed or is_parallel


def _place_matches(reading: Reading, main: Variable) -> dict[str, Match]:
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
