"""Wind over the sea at another height and averaging time: the Frøya profile.

Andersen and Løvseth (2006) fitted it to strong winds in near-neutral air. Heights are in m above
the sea, speeds in m/s, and averaging times in s, up to an hour. Arguments broadcast.
"""

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.solve import find_root
from archive.model.variables import STANDARD_WIND_HEIGHT

HOUR_SECONDS = 3600.0

_SLOWEST_SHARE, _FASTEST_SHARE = 0.1, 3.0  # of a speed: its hourly mean at 10 m lies between


def froya_speed(hourly_at_10m: ArrayLike, height: ArrayLike, seconds: ArrayLike) -> Floats:
    """The highest mean over `seconds` at `height` in an hour whose mean at 10 m is given."""
    speed, relative = np.asarray(hourly_at_10m, float), np.divide(height, STANDARD_WIND_HEIGHT)
    shear = 0.0573 * np.sqrt(1 + 0.15 * speed)
    turbulence = 0.06 * (1 + 0.043 * speed) * relative**-0.22
    gust_factor = 1 - 0.41 * turbulence * np.log(np.divide(seconds, HOUR_SECONDS))
    return np.asarray(speed * (1 + shear * np.log(relative)) * gust_factor)


def hourly_mean_at_10m(speed: ArrayLike, height: float, seconds: float) -> Floats:
    """The inverse of `froya_speed`; NaN where the speed is missing."""
    distinct, places = np.unique(np.asarray(speed, float), return_inverse=True)
    hourly = find_root(
        lambda trial: froya_speed(trial, height, seconds) - distinct,
        _SLOWEST_SHARE * distinct,
        _FASTEST_SHARE * distinct,
    )
    return np.asarray(hourly[places].reshape(np.shape(speed)))


def convert_wind(
    speed: ArrayLike, height: float, seconds: float, to_height: float, to_seconds: float
) -> Floats:
    """A speed measured at `height` over `seconds`, as it would be at the other two."""
    return froya_speed(hourly_mean_at_10m(speed, height, seconds), to_height, to_seconds)
