"""The full directional spectrum: as its file gave it, or made from its four coefficients."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from archive.angles import rebinned, turn_harmonic
from archive.arrays import Floats, Mask
from archive.errors import ArchiveError, UsageError
from archive.store.queries.results import Results
from archive.store.queries.spectra import SpectraBatch, spectra_between
from archive.text import parse_time, show_time
from archive.waves import spreading

AS_GIVEN = "as_given"
SECTORS = 72
METHODS = {
    "maximum_entropy": spreading.maximum_entropy_distribution,
    "fourier": spreading.fourier_distribution,
}


@dataclass(frozen=True)
class DirectionalSpectrum:
    time: datetime
    frequency: Floats  # Hz
    bandwidth: Floats  # Hz
    direction: Floats  # sector centres, "from", in degrees clockwise from true north
    density: Floats  # m²/Hz per degree: (frequency, direction)
    method: str


def directional_spectrum(
    results: Results, time: str | datetime, method: str | None = None, sectors: int | None = None
) -> DirectionalSpectrum:
    """Without a `method` it is the file's own if there is one, and else by maximum entropy."""
    if method is not None and method not in METHODS:
        raise UsageError(f'"{method}" is no method. Choose from {", ".join(METHODS)}.')
    if sectors is not None and sectors < 4:
        raise UsageError(f"A directional spectrum needs 4 sectors or more, not {sectors}.")
    time = parse_time(time)
    source = results.source
    if (batch := next(spectra_between(results, time, time), None)) is None:
        raise ArchiveError(
            f"{source} has no spectrum at {show_time(time)}. `spectra` lists those that it has."
        )
    method = method or ("maximum_entropy" if batch.direction is None else AS_GIVEN)
    if method != AS_GIVEN and not has_directions(batch).any():
        raise ArchiveError(
            f"The spectrum of {source} at {show_time(time)} lacks some of a1, b1, a2 and b2. "
            "They need horizontal channels, or all four of NDBC's directional files."
        )
    direction = spreading.sector_centres(sectors or SECTORS)
    if method == AS_GIVEN and sectors is None and batch.direction is not None:
        direction = batch.direction
    [density] = by_direction(batch, direction, method)
    return DirectionalSpectrum(time, batch.frequency, batch.bandwidth, direction, density, method)


def has_directions(batch: SpectraBatch, harmonics: int = 2) -> Mask:
    """For each time, whether its distribution or these coefficients of some band are known."""
    known = np.isfinite(batch.coefficients[: 2 * harmonics].sum(axis=0)).any(axis=1)
    return np.asarray(known | (batch.direction is not None))


def by_direction(batch: SpectraBatch, direction: Floats, method: str = AS_GIVEN) -> Floats:
    """The density in m²/Hz per degree, by time, band and these sectors, which fill the circle.

    What no file gave by direction is estimated by maximum entropy. A band of unknown direction is
    spread evenly, so that the whole keeps its energy.
    """
    if method == AS_GIVEN and batch.direction is not None and batch.distribution is not None:
        own, shares = batch.direction, batch.distribution
        shares = np.where(shares.sum(axis=2, keepdims=True) > 0, shares, 1 / 360)
    else:
        a1, b1, a2, b2 = batch.coefficients
        first, both = np.isfinite(a1 + b1), np.isfinite(a1 + b1 + a2 + b2)
        a1, b1 = np.where(first, [a1, b1], 0)
        # Given only the first harmonic, entropy is greatest where the second is its square.
        a2, b2 = np.where(both, [a2, b2], [a1**2 - b1**2, 2 * a1 * b1])
        # Turned so that the first sector is at north, where the estimates have theirs.
        a1, b1 = turn_harmonic(a1, b1, 1, -direction[0])
        a2, b2 = turn_harmonic(a2, b2, 2, -direction[0])
        estimate = METHODS.get(method, spreading.maximum_entropy_distribution)
        own, shares = direction, estimate(a1, b1, a2, b2, len(direction))
    if not np.array_equal(own, direction):
        shares = rebinned(shares, own, direction)
    return batch.density[..., None] * shares
