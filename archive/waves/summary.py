"""Everything that is said of a spectrum, whether it was ingested or made from a record."""

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats, Mask
from archive.waves.direction import directional_parameters
from archive.waves.sea_shape import fit_gamma, split_sea_and_swell
from archive.waves.spectral import energy_cutoff, spectral_parameters

Band = tuple[float, float]  # Hz

ENERGY_CUTOFFS = (1.0, 0.95, 0.9, 0.8)
_ABSURD = 1e6  # m²/Hz: a fill value


def in_band(frequency: Floats, band: Band) -> Mask:
    """The bands whose centres lie in `band`, ends included."""
    return (frequency > 0) & (frequency >= band[0] - 1e-9) & (frequency <= band[1] + 1e-9)


def plausible_density(density: Floats) -> Floats:
    """With NaN for what is negative or a fill value."""
    return np.where((density >= 0) & (density < _ABSURD), density, np.nan)


def summarise_spectra(
    frequency: Floats, bandwidth: Floats, density: Floats, a1: Floats, b1: Floats, depth: ArrayLike
) -> dict[str, Floats]:
    """The parameters of a row of spectra, by name.

    Those named `cutoff_…` have a column for each of `ENERGY_CUTOFFS`.
    """
    cuts = energy_cutoff(frequency, bandwidth, density[:, None], ENERGY_CUTOFFS)
    return {
        "band_low": np.full(len(density), frequency[0] - bandwidth[0] / 2),
        "band_high": np.full(len(density), frequency[-1] + bandwidth[-1] / 2),
        **spectral_parameters(frequency, bandwidth, density, depth),
        **directional_parameters(bandwidth, density, a1, b1),
        **split_sea_and_swell(frequency, bandwidth, density),
        "gamma": fit_gamma(frequency, bandwidth, density),
        **{f"cutoff_{name}": values for name, values in cuts.items()},
    }


def missing_share(frequency: Floats, bandwidth: Floats, density: Floats) -> Floats:
    """The share of each spectrum's energy that its NaN bands would hold, by interpolation."""
    share = np.zeros(len(density))
    for row in np.flatnonzero(np.isnan(density).any(axis=1)):
        known = ~np.isnan(density[row])
        if not known.any():
            share[row] = 1
            continue
        energy = np.interp(frequency, frequency[known], density[row, known]) * bandwidth
        share[row] = energy[~known].sum() / (energy.sum() or 1)
    return share
