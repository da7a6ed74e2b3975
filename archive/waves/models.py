"""Model spectra and spreading, as in Krogstad and Arntsen (2000), section 3."""

import math

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats

_WIDTH_BELOW, _WIDTH_ABOVE = 0.07, 0.09  # of the JONSWAP peak, over the peak frequency
_PHILLIPS_TAIL = 5.0


def pierson_moskowitz(frequency: ArrayLike, hm0: ArrayLike, tp: ArrayLike) -> Floats:
    """Density in m²/Hz at `frequency` in Hz of a fully developed sea of `hm0` m and `tp` s.

    Pierson and Moskowitz (1964).
    """
    return gamma_spectrum(frequency, hm0, tp, _PHILLIPS_TAIL)


def jonswap(
    frequency: ArrayLike, hm0: ArrayLike, tp: ArrayLike, gamma: ArrayLike | None = None
) -> Floats:
    """Density in m²/Hz at `frequency` in Hz of a growing sea of `hm0` m and `tp` s.

    Hasselmann et al. (1973), scaled so that the uncut spectrum has this Hm0. Without a
    peak enhancement `gamma`, `default_gamma` gives one.
    """
    gamma = default_gamma(hm0, tp) if gamma is None else np.asarray(gamma, float)
    return enhanced_spectrum(frequency, hm0, tp, _PHILLIPS_TAIL, gamma)


def gamma_spectrum(frequency: ArrayLike, hm0: ArrayLike, tp: ArrayLike, tail: ArrayLike) -> Floats:
    """Density in m²/Hz of one peak of `hm0` m at `tp` s that falls off as f to the −`tail`."""
    tp = np.asarray(tp, float)
    return np.asarray(np.square(hm0) / 16 * tp * _unit_spectrum(np.multiply(frequency, tp), tail))


def enhanced_spectrum(
    frequency: ArrayLike, hm0: ArrayLike, tp: ArrayLike, tail: float, gamma: Floats
) -> Floats:
    """`gamma_spectrum` with JONSWAP's peak enhancement `gamma`, and still of `hm0` m."""
    enhancement = gamma ** _peak_shape(np.multiply(frequency, tp)) / _variance_gain(gamma, tail)
    return np.asarray(gamma_spectrum(frequency, hm0, tp, tail) * enhancement)


def default_gamma(hm0: ArrayLike, tp: ArrayLike) -> Floats:
    """JONSWAP γ for `hm0` in m and `tp` in s: 5 for steep seas, falling to 1 for swell.

    The customary offshore rule in x = Tp/√Hm0: exp(5.75 − 1.15x) between 3.6 and 5.
    """
    with np.errstate(divide="ignore"):
        x = np.asarray(tp, float) / np.sqrt(hm0)
    return np.where(x <= 3.6, 5.0, np.exp(5.75 - 1.15 * np.minimum(x, 5)))


def cos_2s(direction: ArrayLike, mean_direction: ArrayLike, s: ArrayLike) -> Floats:
    """Share of the energy per degree at `direction`, spread about `mean_direction`, in degrees.

    Longuet-Higgins, Cartwright and Smith (1963). A larger `s` is narrower: r1 = s/(s + 1).
    """
    from scipy.special import gammaln

    s = np.asarray(s, float)
    peak = np.sqrt(np.pi) / 360 * np.exp(gammaln(s + 1) - gammaln(s + 0.5))
    cos_squared = (1 + np.cos(np.radians(np.subtract(direction, mean_direction)))) / 2
    return np.asarray(peak * cos_squared**s)


def cos_2s_exponent(spread: ArrayLike) -> Floats:
    """The `s` of `cos_2s` that has this `spread`, √(2(1 − r1)), in degrees (at most 81.03)."""
    return np.asarray(2 / np.radians(spread) ** 2 - 1)


def _unit_spectrum(relative_frequency: Floats, tail: ArrayLike) -> Floats:
    """x⁻ⁿ·exp(−n/(4x⁴)) over x = f/fp, with unit variance; n is the `tail`."""
    n = np.asarray(tail, float)
    log_scale = (n - 1) / 4 * np.log(n / 4) - np.vectorize(math.lgamma)((n - 1) / 4)
    x = np.maximum(relative_frequency, 0.1)  # where it has long underflowed to zero
    return np.asarray(4 * np.exp(log_scale - n * (np.log(x) + x**-4 / 4)))


def _peak_shape(relative_frequency: Floats) -> Floats:
    width = np.where(relative_frequency <= 1, _WIDTH_BELOW, _WIDTH_ABOVE)
    return np.asarray(np.exp(-0.5 * ((relative_frequency - 1) / width) ** 2))


def _variance_gain(gamma: Floats, tail: float) -> Floats:
    """The factor by which the peak enhancement raises the variance."""
    # The enhancement is gone eight widths from the peak, and smooth on either side of it.
    step = 0.01
    x = np.arange(1 - 8 * _WIDTH_BELOW + step / 2, 1 + 8 * _WIDTH_ABOVE, step)
    added = _unit_spectrum(x, tail) * (gamma[..., None] ** _peak_shape(x) - 1)
    return np.asarray(1 + step * added.sum(axis=-1))
