"""What the shape of a spectrum says of its sea: the JONSWAP γ, and wind sea against swell.

Arguments are as in `spectral`.
"""

from functools import lru_cache

import numpy as np

from archive.arrays import Floats
from archive.constants import GRAVITY
from archive.waves.models import jonswap
from archive.waves.spectral import moment, peak_band, significant_height

_GAMMAS = np.arange(10, 101) / 10
_PEAK_SHIFTS = np.linspace(-0.75, 0.75, 7)  # in bands: the true peak lies between their centres
_FITTED_RANGE = (0.6, 2.0)  # over the peak frequency
_FEWEST_BANDS = 5
_PHILLIPS = 0.0081


def fit_gamma(frequency: Floats, bandwidth: Floats, density: Floats) -> Floats:
    """The peak enhancement γ, from 1 to 10 in tenths, of the closest JONSWAP spectrum.

    A least-squares fit of γ, peak frequency and level from 0.6 to 2 times the peak frequency.
    NaN where that range has no energy or under five bands.
    """
    spectra = density.reshape(-1, len(frequency))
    peaks = peak_band(spectra)
    gamma = np.full(len(spectra), np.nan)
    for peak in set(peaks.tolist()):
        low, high = np.searchsorted(frequency, frequency[peak] * np.array(_FITTED_RANGE))
        if high - low < _FEWEST_BANDS:
            continue
        near = slice(low, high)
        shapes = _unit_shapes(tuple(frequency[near]), tuple(bandwidth[near]), peak - low)
        rows = peaks == peak
        # With its level free, the closest shape is the one with the longest projection.
        projection = spectra[rows, near] @ shapes.T
        best = _GAMMAS[projection.argmax(axis=1) // len(_PEAK_SHIFTS)]
        gamma[rows] = np.where(projection[:, 0] > 0, best, np.nan)
    return gamma.reshape(density.shape[:-1])


@lru_cache(maxsize=128)
def _unit_shapes(centres: tuple[float, ...], widths: tuple[float, ...], peak: int) -> Floats:
    """Every candidate spectrum, scaled to unit norm and weighted by bandwidth: (shape, band)."""
    frequency, bandwidth = np.array(centres), np.array(widths)
    tp = 1 / (frequency[peak] + _PEAK_SHIFTS * bandwidth[peak])
    shapes = jonswap(frequency, 1.0, tp[:, None], _GAMMAS[:, None, None]).reshape(-1, len(centres))
    norm = np.sqrt(moment(frequency, bandwidth, shapes**2, 0))
    return np.asarray(shapes * bandwidth / norm[:, None])


def developed_peak_density(frequency: Floats) -> Floats:
    """The peak in m²/Hz of the Pierson-Moskowitz sea whose peak frequency is `frequency` Hz."""
    return np.asarray(_PHILLIPS * GRAVITY**2 * (2 * np.pi) ** -4 * frequency**-5 * np.exp(-1.25))


def split_sea_and_swell(frequency: Floats, bandwidth: Floats, density: Floats) -> dict[str, Floats]:
    """`hm0_wind_sea` and `hm0_swell` in m, and the `separation_frequency` in Hz between them.

    After Portilla, Ocampo-Torres and Monbaliu (2009), wind sea is what stands higher than a fully
    developed sea that peaks at the same frequency. It starts at the deepest trough in the octave
    below the first such band. Without such a band all is swell, and the separation is NaN.
    """
    driven = density >= developed_peak_density(frequency)
    first = frequency[driven.argmax(axis=-1)][..., None]
    octave = (frequency >= first / 2) & (frequency <= first)
    trough = frequency[np.where(octave, density, np.inf).argmin(axis=-1)]
    separation = np.where(driven.any(axis=-1), trough, np.nan)
    wind_sea = frequency >= separation[..., None]
    return {
        "hm0_wind_sea": significant_height(moment(frequency, bandwidth, density * wind_sea, 0)),
        "hm0_swell": significant_height(moment(frequency, bandwidth, density * ~wind_sea, 0)),
        "separation_frequency": separation,
    }
