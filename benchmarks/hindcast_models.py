"""Simulated hindcasts of a simulated sea: biased, blurred and noisy, each in its own way."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from benchmarks.calibration_climates import YEAR, weather, winter


@dataclass(frozen=True)
class Hindcast:
    """`bias(heights, hour, direction)` bends the blurred sea, and errors that last are added."""

    bias: Callable
    blur: float = 2.0  # the standard deviation of a Gaussian window, in hours
    noise: float = 0.1  # the standard deviation of the error, as a share of the height
    step: int = 1  # hours between its values

    def simulate(self, rng, sea):
        """The hours that it has, with its heights and directions."""
        hour = np.arange(sea.size)
        direction = (270 + 50 * weather(rng, sea.size, 30)) % 360
        heights = self.bias(ndimage.gaussian_filter1d(sea, self.blur), hour, direction)
        error = 0.97 * weather(rng, sea.size, 8) + 0.24 * rng.standard_normal(sea.size)
        heights = heights * np.exp(self.noise * error)
        return hour[:: self.step], heights[:: self.step], direction[:: self.step]


def power_law(heights, *_):
    return 0.95 * heights**0.9


def straight_line(heights, *_):
    return 0.4 + 0.72 * heights


def too_high(heights, *_):
    return 1.05 * heights**1.07


def weak_storms(heights, *_):
    """Right up to 3 m, and 70% of what lies over that."""
    return heights - 0.3 * np.logaddexp(0, 2 * (heights - 3)) / 2


def saturating(heights, *_):
    """Ever lower in the storms: by 8% at 3 m, and by 23% at 12 m."""
    return 40 * heights / (40 + heights)


def seasonal(heights, hour, _):
    return heights * (0.88 - 0.06 * winter(hour))


def sheltered(heights, _, direction):
    return heights * (0.9 + 0.2 * np.sin(np.radians(direction - 270)))


def by_year(heights, hour, _):
    """Each year is off by its own 3% or so. The heights seed it, so that each sea has others."""
    rng = np.random.default_rng(int(1e6 * heights[0]))
    return 0.85 * heights * np.exp(0.03 * rng.standard_normal(hour[-1] // YEAR + 1))[hour // YEAR]


# Only the first three have the form of the correction's tail.
HINDCASTS = {
    "power law": Hindcast(power_law),
    "too high": Hindcast(too_high),
    "very blurred, noisy": Hindcast(power_law, blur=4.0, noise=0.15),
    "straight line": Hindcast(straight_line),
    "weak storms": Hindcast(weak_storms),
    "saturating": Hindcast(saturating),
    "seasonal": Hindcast(seasonal),
    "sheltered": Hindcast(sheltered),
    "differs by year": Hindcast(by_year),
    "6-hourly": Hindcast(power_law, step=6),
}
