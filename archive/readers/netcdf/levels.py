"""The heights or depths at which a variable is given."""

import re
from typing import NamedTuple

import numpy as np

from archive.readers.columns import units
from archive.readers.columns.labels import key
from archive.readers.io import limits
from archive.readers.netcdf.series import Series
from archive.readers.netcdf.variable import Point, Variable

_VERTICAL = ("height", "altitude", "depth", "deph", "heightaboveground", "windheight")
_ABOVE_THE_BED = re.compile(r"above(?:the)?(?:sea)?(?:floor|bed|bottom)")


class Level(NamedTuple):
    point: Point
    height: float | None  # m above the sea
    above_bed: bool = False  # or else above the bed


def of(series: Series, measured: Variable) -> list[Level]:
    """The levels that hold values. A variable without an axis of them has one."""
    verticals = [one for one in series.reading.dataset if _is_vertical(one)]
    for vertical in verticals:
        axes = [name for name in vertical.sizes if name != series.axis and name in measured.sizes]
        if len(axes) != 1 or not vertical.sizes.keys() <= measured.sizes.keys():
            continue
        # Not a depth for each station, which is the water's.
        if series.instances.names_places_along(axes[0]) or not _is_axis(vertical, axes[0]):
            continue
        places = np.flatnonzero(series.reading.places(axes[0]))
        if len(places) > limits.LEVELS:
            raise series.instances.several(measured, axes[0])
        points: list[Point] = [{axes[0]: int(place)} for place in places]
        levels = [_level(series, measured, vertical, point) for point in points]
        if levels := [level for level in levels if level.height is not None]:
            series.reading.use(vertical)
            heights = {level.height for level in levels}
            if len(heights) == len(levels):
                return levels
            if len(heights) > 1:
                raise series.instances.several(measured, axes[0])
            return [levels[0]._replace(point={})]  # a sensor that changed its place along the axis
    for title in measured.attributes.text("coordinates").split():
        single = series.reading.dataset.beside(measured, title)
        if single in verticals and single and single.size == 1:
            series.reading.use(single)
            return [_level(series, measured, single, {})]
    depth = measured.attributes.number("sensor_depth")
    height = measured.attributes.number("level", "sensor_height", "height")
    return [Level({}, -depth if height is None and depth is not None else height)]


def _kind(variable: Variable) -> str:
    is_named = key(variable.standard_name) in _VERTICAL
    return key(variable.standard_name if is_named else variable.title).rstrip("0123456789")


def _is_vertical(variable: Variable) -> bool:
    is_length = not variable.unit or units.factor(variable.unit, "m") is not None
    says_so = _kind(variable) in _VERTICAL or variable.attributes.text("positive") in ("up", "down")
    return variable.is_numeric and is_length and (says_so or _is_above_the_bed(variable))


def _is_above_the_bed(variable: Variable) -> bool:
    about = f"{variable.title} {variable.standard_name} {variable.attributes.text('long_name')}"
    return bool(_ABOVE_THE_BED.search(key(about)))


def _level(series: Series, measured: Variable, vertical: Variable, point: Point) -> Level:
    return Level(point, _height(series, measured, vertical, point), _is_above_the_bed(vertical))


def _is_axis(vertical: Variable, dimension: str) -> bool:
    is_named = key(dimension).rstrip("0123456789") in (*_VERTICAL, "z", "level", "levels", "lev")
    is_marked = vertical.attributes.text("axis") == "Z"
    return is_named or is_marked or vertical.name == dimension or _kind(vertical) != "depth"


def _height(series: Series, measured: Variable, vertical: Variable, point: Point) -> float | None:
    heights = series.column(vertical, point)[~np.isnan(series.column(measured, point))]
    if np.isnan(heights).all():
        return None
    sense = vertical.attributes.text("positive") or ("down" if "dep" in _kind(vertical) else "up")
    metres = float(np.nanmedian(heights)) * (units.factor(vertical.unit, "m") or 1.0)
    return -metres if sense == "down" else metres
