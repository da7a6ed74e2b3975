"""Classes of a quantity, sectors of direction, and arithmetic on the circle."""

import math

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats, Ints

SECTOR_WIDTH = 30
SECTORS = tuple(range(0, 360, SECTOR_WIDTH))  # centres in degrees

# In binary 0.3 / 0.1 falls just short of 3. This much of a class makes up for it.
_ROUNDING = 1e-9


def class_of(values: ArrayLike, width: float) -> Ints:
    """The number k of the class [k·width, (k + 1)·width) of each value. None may be missing."""
    return np.asarray(_floor(values, width, 0), np.int64)


def class_limit(number: ArrayLike, width: float) -> Floats:
    """The lower limit of a class, as one would type it: 0.3, not 0.30000000000000004."""
    return np.asarray(np.round(np.asarray(number, float) * width, 9))


def sector_of(direction: ArrayLike, width: float = SECTOR_WIDTH) -> Floats:
    """The centre in degrees of each direction's sector: 0 for [345°, 15°), NaN if missing."""
    return np.asarray(_floor(direction, width, 0.5) * width % 360)


def sector_number(direction: ArrayLike, width: float = SECTOR_WIDTH) -> Ints:
    """The sectors of `sector_of`, counted clockwise from 0 for north. None may be missing."""
    number, count = np.asarray(_floor(direction, width, 0.5), np.int64), round(360 / width)
    return number - number // count * count  # several times as fast as %


def circular_mean(direction: ArrayLike) -> float:
    """Mean of directions in degrees, in [0, 360); NaN if there are none or they cancel."""
    angle = np.radians(np.asarray(direction, float))
    east, north = np.nansum(np.sin(angle)), np.nansum(np.cos(angle))
    if np.hypot(east, north) <= _ROUNDING * angle.size:
        return np.nan
    return float(np.round(np.degrees(np.arctan2(east, north)), 9) % 360)


def turn(start: ArrayLike, end: ArrayLike) -> Floats:
    """The shorter turn from one direction to another, in degrees clockwise, in [-180, 180)."""
    return np.asarray((np.asarray(end, float) - np.asarray(start, float) + 180) % 360 - 180)


def vector_mean(east: Floats, north: Floats, weights: Floats) -> tuple[float, float]:
    """The length of the mean vector, and its bearing in degrees; NaN where it has none."""
    x, y = (float(each @ weights / weights.sum()) for each in (east, north))
    length = math.hypot(x, y)
    return length, round(math.degrees(math.atan2(x, y)), 4) % 360 if length > 1e-6 else math.nan


def _floor(values: ArrayLike, width: float, shift: float) -> Floats:
    number = np.asarray(np.asarray(values, float) / width)
    number += shift + _ROUNDING
    return np.asarray(np.floor(number, out=number))
