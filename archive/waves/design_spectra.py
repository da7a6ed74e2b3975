"""Design spectra for seas with two peaks, and for shallow water.

Each gives the density in m²/Hz at `frequency` in Hz of a sea of `hm0` m and `tp` s, and is scaled
so that the uncut spectrum has this Hm0. Arguments broadcast.
"""

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.constants import GRAVITY
from archive.waves.dispersion import group_velocity, wavenumber
from archive.waves.models import default_gamma, enhanced_spectrum, gamma_spectrum, jonswap

_TORSETHAUGEN_TAIL = 4.0
_LONGEST_SWELL = 25.0  # s
_OCHI_HEIGHTS = np.array([0.84, 0.54]) / np.hypot(0.84, 0.54)  # over Hm0
_AROUND_THE_PEAK = np.geomspace(0.4, 100, 400)  # over the peak frequency


def torsethaugen(frequency: ArrayLike, hm0: ArrayLike, tp: ArrayLike) -> Floats:
    """A wind sea and a swell, the higher peak at `tp`: Torsethaugen and Haver (2004)."""
    hm0, tp = np.asarray(hm0, float), np.asarray(tp, float)
    developed = _developed_period(hm0)
    wind_rules = tp <= developed
    limit = np.where(wind_rules, 2 * np.sqrt(hm0), _LONGEST_SWELL)
    distance = np.clip((tp - developed) / np.where(hm0 > 0, limit - developed, 1), 0, 1)
    least, width = np.where(wind_rules, 0.7, 0.6), np.where(wind_rules, 0.5, 0.3)
    share = least + (1 - least) * np.exp(-((distance / width) ** 2))
    first, second = hm0 * share, hm0 * np.sqrt(np.maximum(1 - share**2, 0))
    gamma = np.where(
        wind_rules,
        _peak_enhancement(first, tp),
        _peak_enhancement(hm0, developed) * (1 + 6 * distance),
    )
    second_tp = np.where(wind_rules, developed + 2, _developed_period(second))
    return np.asarray(
        enhanced_spectrum(frequency, first, tp, _TORSETHAUGEN_TAIL, np.fmax(gamma, 1))
        + gamma_spectrum(frequency, second, second_tp, _TORSETHAUGEN_TAIL)
    )


def _developed_period(hm0: Floats) -> Floats:
    return np.asarray(6.6 * np.cbrt(hm0))


def _peak_enhancement(hm0: Floats, tp: Floats) -> Floats:
    with np.errstate(invalid="ignore"):  # a calm
        return np.asarray(35 * (2 * np.pi * hm0 / (GRAVITY * tp**2)) ** (6 / 7))


def ochi_hubble(
    frequency: ArrayLike,
    hm0: ArrayLike,
    tp: ArrayLike | None = None,
    shape: ArrayLike | None = None,
) -> Floats:
    """The most probable two-peaked sea of this height: Ochi and Hubble (1976).

    A `tp` moves the higher peak there, and the other in proportion. With a `shape` λ it is a single
    peak, and the sum of two such is their six-parameter spectrum; λ = 1 is Pierson-Moskowitz.
    """
    hm0 = np.asarray(hm0, float)
    tp = ochi_hubble_period(hm0) if tp is None else np.asarray(tp, float)
    if shape is not None:
        return gamma_spectrum(frequency, hm0, tp, 4 * np.asarray(shape, float) + 1)
    second_tp = 2 * np.pi / (1.15 * np.exp(-0.039 * hm0)) * tp / ochi_hubble_period(hm0)
    swell = ochi_hubble(frequency, _OCHI_HEIGHTS[0] * hm0, tp, 3.0)
    sea = ochi_hubble(frequency, _OCHI_HEIGHTS[1] * hm0, second_tp, 1.54 * np.exp(-0.062 * hm0))
    return np.asarray(swell + sea)


def ochi_hubble_period(hm0: ArrayLike) -> Floats:
    """The period in s of the higher peak of the most probable sea of `hm0` m."""
    return np.asarray(2 * np.pi / (0.70 * np.exp(np.multiply(-0.046, hm0))))


def tma(
    frequency: ArrayLike,
    hm0: ArrayLike,
    tp: ArrayLike,
    depth: ArrayLike,
    gamma: ArrayLike | None = None,
) -> Floats:
    """JONSWAP in water of `depth` m, where it has this `hm0`: Bouws et al. (1985).

    Without a peak enhancement `gamma`, `default_gamma` gives one.
    """
    gamma = default_gamma(hm0, tp) if gamma is None else gamma
    period, water, peak = (np.asarray(value, float)[..., None] for value in (tp, depth, gamma))
    grid = _AROUND_THE_PEAK / period
    deep = jonswap(grid, 1.0, period, peak) * grid  # by equal steps of ln f
    kept = (deep * _depth_factor(grid, water)).sum(axis=-1) / deep.sum(axis=-1)
    return np.asarray(jonswap(frequency, hm0, tp, gamma) * _depth_factor(frequency, depth) / kept)


def _depth_factor(frequency: ArrayLike, depth: ArrayLike) -> Floats:
    """k⁻³·dk/dω over its value in deep water (Kitaigorodskii, Krasitskii and Zaslavskii, 1975)."""
    frequency = np.maximum(frequency, 1e-6)
    shortening = wavenumber(frequency) / wavenumber(frequency, depth)
    return np.asarray(shortening**3 * group_velocity(frequency) / group_velocity(frequency, depth))
