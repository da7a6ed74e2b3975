"""The heights of single waves in one sea state. Heights and Hm0 are in m."""

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.waves.short_term_weibull import ShortTermWeibull

RAYLEIGH_HEIGHT = ShortTermWeibull(scale=0.5**0.5, shape=2.0)
SCALED_RAYLEIGH_HEIGHT = ShortTermWeibull(scale=0.925 * RAYLEIGH_HEIGHT.scale, shape=2.0)
FORRISTALL_HEIGHT = ShortTermWeibull(scale=8.42 ** (1 / 2.126) / 4, shape=2.126)


def rayleigh_height_exceedance(height: ArrayLike, hm0: ArrayLike) -> Floats:
    """P(H > height) = exp(−2(height/Hm0)²), for a narrow spectrum (Longuet-Higgins, 1952)."""
    return RAYLEIGH_HEIGHT.exceedance(height, hm0)


def scaled_rayleigh_height_exceedance(height: ArrayLike, hm0: ArrayLike) -> Floats:
    """P(H > height) by Rayleigh with heights 0.925 times as large (Longuet-Higgins, 1980)."""
    return SCALED_RAYLEIGH_HEIGHT.exceedance(height, hm0)


def forristall_height_exceedance(height: ArrayLike, hm0: ArrayLike) -> Floats:
    """P(H > height) = exp(−(4·height/Hm0)^2.126 / 8.42), from hurricanes (Forristall, 1978)."""
    return FORRISTALL_HEIGHT.exceedance(height, hm0)


def edgeworth_height_exceedance(
    height: ArrayLike, hm0: ArrayLike, excess_kurtosis: ArrayLike
) -> Floats:
    """P(H > height) by Rayleigh-Edgeworth, for a surface whose kurtosis is 3 + `excess_kurtosis`.

    Mori and Janssen (2006). A first-order correction, so it is held inside [0, 1]:
    with a negative excess the series itself turns negative in the far tail.
    """
    h2 = (4 * np.maximum(height, 0.0) / np.asarray(hm0, float)) ** 2
    correction = 1 + np.asarray(excess_kurtosis, float) * h2 * (h2 - 16) / 384
    return np.asarray(np.clip(rayleigh_height_exceedance(height, hm0) * correction, 0, 1))


def rayleigh_mean_of_highest(one_in: ArrayLike, hm0: ArrayLike) -> Floats:
    """H1/p, the mean of the highest 1/`one_in` of Rayleigh heights (Longuet-Higgins, 1952)."""
    return RAYLEIGH_HEIGHT.mean_of_highest(one_in, hm0)


def large_wave_period(tm02: ArrayLike) -> Floats:
    """Mean period in s of the waves higher than Hm0 (Krogstad and Arntsen, 2000)."""
    return np.asarray(np.multiply(1.3, tm02))


def highest_wave_period(tp: ArrayLike) -> Floats:
    """The usual period in s of a sea's highest wave: 0.9 of the peak period, by offshore custom."""
    return np.asarray(np.multiply(0.9, tp))
