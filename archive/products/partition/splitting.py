"""A batch of stored spectra, made directional and partitioned."""

from collections.abc import Iterator

import numpy as np

from archive.arrays import Floats, Ints, Mask
from archive.store.queries.spectra import SpectraBatch
from archive.waves.partitioning import Partitions, partition_spectra
from archive.waves.spreading import maximum_entropy_distribution, sector_centres
from archive.waves.summary import Band, in_band, plausible_density

_SECTORS = 24  # a buoy resolves far less
_SPECTRA_AT_ONCE = 512
_LEAST_DIRECTED_SHARE = 0.5  # of the energy
_LEAST_LOG_SPACING = 0.7


def directed(batch: SpectraBatch) -> Mask:
    """The spectra that have a direction for most of their energy."""
    if batch.distribution is not None:
        return np.ones(len(batch.time), bool)
    energy = np.nan_to_num(plausible_density(batch.density)) * batch.bandwidth
    known = np.isfinite(batch.coefficients[0] + batch.coefficients[1])
    enough = (energy * known).sum(axis=1) >= _LEAST_DIRECTED_SHARE * energy.sum(axis=1)
    return np.asarray(enough & known.any(axis=1))


def split(
    batch: SpectraBatch, rows: Ints, band: Band | None, conditions: Floats
) -> Iterator[Partitions]:
    """The systems of these `rows`, whose wind speed, wind direction and depth are `conditions`.

    Their `spectrum` is a place among the rows.
    """
    bands = np.flatnonzero(in_band(batch.frequency, band or (0, np.inf)))
    frequency, bandwidth = batch.frequency[bands], batch.bandwidth[bands]
    measured = batch.distribution is None or not _is_model_grid(batch.frequency)
    direction = sector_centres(_SECTORS) if batch.direction is None else batch.direction
    for first in range(0, len(rows), _SPECTRA_AT_ONCE):
        part = slice(first, first + _SPECTRA_AT_ONCE)
        cells = rows[part, None], bands
        if batch.distribution is None:
            distribution = _reconstructed(*(each[cells] for each in batch.coefficients))
        else:
            distribution = batch.distribution[cells]
        density = plausible_density(batch.density[cells])[..., None] * distribution
        found = partition_spectra(
            frequency, bandwidth, direction, density, *conditions[:, part], measured=measured
        )
        yield found._replace(spectrum=found.spectrum + first)


def _is_model_grid(frequency: Floats) -> bool:
    """Wave models space their bands by a constant factor, and instruments by constant steps."""
    steps = np.diff(np.log(frequency[frequency > 0]))
    if steps.size < 2:
        return False
    lower, upper = np.array_split(steps, 2)
    return bool(upper.mean() / lower.mean() > _LEAST_LOG_SPACING)


def _reconstructed(a1: Floats, b1: Floats, a2: Floats, b2: Floats) -> Floats:
    """By maximum entropy, from the harmonics that a band has. With none it is spread evenly."""
    first = np.isfinite(a1 + b1)
    second = first & np.isfinite(a2 + b2)
    a1, b1 = np.where(first, a1, 0), np.where(first, b1, 0)
    a2, b2 = np.where(second, a2, a1**2 - b1**2), np.where(second, b2, 2 * a1 * b1)
    return maximum_entropy_distribution(a1, b1, a2, b2, _SECTORS)
