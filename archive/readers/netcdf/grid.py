"""The point of a grid or mesh that serves for a station."""

import math

import numpy as np

from archive.arrays import Floats
from archive.readers import places
from archive.readers.netcdf import position
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.variable import Point, Variable

_TIMES_TO_FIND_SEA = 8


def pick_point(reading: Reading, main: Variable, axis: str, is_waves: bool) -> None:
    """Narrow a grid or a mesh to the sea point nearest the station."""
    place = position.matches_of(reading, main)
    if not {"latitude", "longitude"} <= place.keys() or not main.size:
        return
    axes = [reading.variable(place[name]) for name in ("latitude", "longitude")]
    first = reading.point(axis) | {axis: 0}
    grid = [name for name in main.left(first) if any(name in one.sizes for one in axes)]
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
    latitude, longitude = (on_grid(variable, first) for variable in axes)
    nearest = places.nearest(latitude, longitude, sea, reading.near, reading.content)
    for name, best in zip(grid, np.unravel_index(nearest, shape), strict=True):
        reading.keep(name, np.arange(main.sizes[name]) == best)
