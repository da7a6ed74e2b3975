"""The distribution of steepness s in a sea state (Askar, Lo, Hamadeh and Tayfun).

Of the four distributions, the log-normal one fits measured waves. `rms` is the rms steepness,
measured or from `predicted_rms_steepness`; left at 1, `s` is the scaled steepness, whose
distribution has no parameter.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.waves.cavanie import cavanie_mean_period
from archive.waves.steepness import MEAN_OVER_RMS, wave_steepness
from archive.waves.surface import local_maxima_density, positive_maxima_share

LOG_VARIANCE = float(-2 * np.log(MEAN_OVER_RMS))  # of ln s: ln(4/π)
LOG_MEAN = -LOG_VARIANCE  # of ln(s/rms)


def lognormal_steepness_density(s: ArrayLike, rms: ArrayLike = 1.0) -> Floats:
    """The log-normal density of steepness (their eq. 30)."""
    s = np.maximum(s, 1e-100)
    return np.asarray(np.exp(-(_score(s, rms) ** 2) / 2) / (np.sqrt(2 * np.pi * LOG_VARIANCE) * s))


def lognormal_steepness_exceedance(s: ArrayLike, rms: ArrayLike = 1.0) -> Floats:
    """The share of the waves that are steeper than `s`, by the log-normal distribution."""
    from scipy.special import ndtr

    return np.asarray(ndtr(-_score(np.maximum(s, 1e-100), rms)))


def rayleigh_steepness_density(s: ArrayLike, rms: ArrayLike = 1.0) -> Floats:
    """The density of steepness in a narrow spectrum (their eq. 3)."""
    scaled = np.maximum(s, 0.0) / np.asarray(rms, float)
    return np.asarray(2 * scaled / np.asarray(rms, float) * np.exp(-(scaled**2)))


def cavanie_steepness_density(
    s: ArrayLike, hm0: ArrayLike, mean_period: ArrayLike, epsilon: ArrayLike
) -> Floats:
    """The density of steepness that follows from `cavanie_density` (their eq. 2).

    `hm0` in m and the waves' `mean_period` in s give Cavanié's h and τ their scale; 0 < ε < 1.
    """
    from scipy.special import ndtr

    epsilon = np.asarray(epsilon, float)
    regularity, alpha = np.sqrt(1 - epsilon**2), positive_maxima_share(epsilon)
    period = np.multiply(mean_period, alpha / cavanie_mean_period(epsilon))
    scale = regularity * wave_steepness(np.divide(hm0, 2), period)
    # H/T² is the downward acceleration at a maximum. That is Rayleigh over all maxima,
    # and is weighted here by the chance that the maximum lies above still water.
    above = ndtr(regularity / epsilon * np.divide(s, scale))
    return np.asarray(rayleigh_steepness_density(s, np.sqrt(2) * scale) * above / alpha)


def spatial_steepness_density(s: ArrayLike, rms: ArrayLike, epsilon: ArrayLike) -> Floats:
    """The density of height over local wavelength, along long-crested waves (their eq. 14).

    `rms` is the predicted one, and 0 ≤ ε < 1. The local wavenumber is negative for a share
    (1 − √(1 − ε²))/2 of the way, and so is `s`: the authors' mean and mean square count that part.
    """
    # A Rayleigh term plus an independent normal one, just as a local maximum is.
    deviation = np.divide(rms, np.sqrt(2 * (1 - np.square(epsilon))))
    return local_maxima_density(s, 4 * deviation, epsilon)


def composite_histogram(segments: Iterable[ArrayLike], edges: ArrayLike) -> Floats:
    """Density in each class of `edges` of steepness over its own segment's rms (their eq. 33).

    Each of `segments` holds its waves' steepnesses, and weighs as many waves as it has.
    """
    edges = np.asarray(edges, float)
    counts, waves = np.zeros(edges.size - 1), 0
    for segment in segments:
        s = np.asarray(segment, float)
        if s.size:
            counts += np.histogram(s / np.sqrt(np.mean(s**2)), edges)[0]
            waves += s.size
    return np.asarray(counts / (waves or np.nan) / np.diff(edges))


def _score(s: Floats, rms: ArrayLike) -> Floats:
    return np.asarray((np.log(np.divide(s, rms)) - LOG_MEAN) / np.sqrt(LOG_VARIANCE))
