"""What depth and breaking leave of single waves. Heights and depths are in m, periods in s."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.waves.dispersion import wave_frequency, wavenumber
from archive.waves.short_term_weibull import ShortTermWeibull

MILD_SLOPE = 0.01  # tan α of the sea bed

_BREAKING_STEEPNESS = 0.142
_BROKEN_SHAPE = 3.6
_CALM = 1e-9  # in m


def breaking_height(period: ArrayLike, depth: ArrayLike = np.inf) -> Floats:
    """The highest wave of a period on a level bed: 0.142·L·tanh(kd) (Miche, 1944).

    It is a seventh of the length in deep water, and tends to 0.89 of the depth in shallow.
    """
    k = wavenumber(1 / np.asarray(period, float), depth)
    return np.asarray(_BREAKING_STEEPNESS * 2 * np.pi / k * np.tanh(k * np.asarray(depth, float)))


def breaking_period(height: ArrayLike, depth: float = np.inf) -> Floats:
    """The shortest period at which a wave does not break: the inverse of `breaking_height`.

    NaN for a wave that breaks at any period.
    """
    deep = _BREAKING_STEEPNESS * 2 * np.pi / np.asarray(height, float)
    # Newton's method on k = deep·tanh(kd) falls steadily from the wavenumber in deep water.
    depth, k = min(depth, 1e100), np.where(deep * depth > 1, deep, np.nan)
    for _ in range(25):
        tanh = np.tanh(k * depth)
        k = k - (k - deep * tanh) / (1 - deep * depth * (1 - tanh**2))
    return 1 / wave_frequency(k, depth)


def battjes_groenendijk_height_exceedance(
    height: ArrayLike, hm0: ArrayLike, depth: ArrayLike, slope: ArrayLike = MILD_SLOPE
) -> Floats:
    """P(H > height) on a shallow foreshore whose bed rises by `slope`, tan α.

    Battjes and Groenendijk (2000): Rayleigh up to a transition, and a steeper Weibull above it.
    """
    unbroken, broken = battjes_groenendijk_parts(hm0, depth, slope)
    return np.minimum(unbroken.exceedance(height, hm0), broken.exceedance(height, hm0))


def battjes_groenendijk_parts(
    hm0: ArrayLike, depth: ArrayLike, slope: ArrayLike = MILD_SLOPE
) -> tuple[ShortTermWeibull, ShortTermWeibull]:
    """The distributions under and over the transition, at which they meet."""
    relative_depth = np.asarray(depth, float) / np.maximum(hm0, _CALM)
    rms = (2.69 + 3.24 / (4 * relative_depth)) / 4
    transition = (0.35 + 5.8 * np.asarray(slope, float)) * relative_depth
    first = rms * np.interp(transition / rms, *_first_scales())
    second = first * (transition / first) ** (1 - 2 / _BROKEN_SHAPE)
    return ShortTermWeibull(first, 2.0), ShortTermWeibull(second, _BROKEN_SHAPE)


@cache
def _first_scales() -> tuple[Floats, Floats]:
    """Transitions, and the Rayleigh scale that keeps the mean square of all heights: over Hrms."""
    rarity = np.geomspace(1e-3, 30, 600)  # −ln P(H > transition)
    nodes, weights = np.polynomial.laguerre.laggauss(40)
    under = 1 - (1 + rarity) * np.exp(-rarity)
    over = (
        rarity * np.exp(-rarity) * ((1 + nodes / rarity[:, None]) ** (2 / _BROKEN_SHAPE) @ weights)
    )
    scale = 1 / np.sqrt(under + over)
    return scale * np.sqrt(rarity), scale
