"""Directional spectra split into a wind sea and swells."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats, Ints, Mask
from archive.errors import UsageError
from archive.waves.basin_merging import measured_basins
from archive.waves.direction import directional_spread, mean_direction
from archive.waves.dispersion import wavenumber
from archive.waves.sea_shape import developed_peak_density
from archive.waves.spectral import at_band, moment, peak_band, significant_height
from archive.waves.watershed import watershed

WAVE_AGE_FACTOR = 1.7  # the wind drives waves up to this multiple of its own speed
WIND_SEA_SHARE = 1 / 3
_CELLS_AT_ONCE = 600_000
_FEWEST_SECTORS = 4


class Partitions(NamedTuple):
    """An entry for each wave system that has energy, by spectrum and then by partition."""

    spectrum: Ints  # its place among the spectra
    partition: Ints  # 0 is the wind sea; swells count from 1, the highest first
    density: Floats  # m²/Hz: (system, band)
    hm0: Floats  # m
    tp: Floats  # s
    tm02: Floats  # s
    mean_dir: Floats  # degrees
    spread: Floats  # degrees
    wind_fraction: Floats  # the share that the wind drives; NaN without a wind


def partition_spectra(
    frequency: ArrayLike,
    bandwidth: ArrayLike,
    direction: ArrayLike,
    density: ArrayLike,
    wind_speed: ArrayLike = np.nan,
    wind_dir: ArrayLike = np.nan,
    depth: ArrayLike = np.inf,
    *,
    measured: bool = False,
) -> Partitions:
    """The wave systems of spectra in m²/Hz per degree, as (spectrum, band, sector) or just one.

    `frequency` and `bandwidth` are in Hz. `direction` has the centres of equal sectors round the
    circle. `wind_speed` in m/s at 10 m, `wind_dir` and `depth` in m have a value for each spectrum
    or one for all. Directions are "from", in degrees. Say `measured` of a buoy's spectra, which
    are noisy. The energies of a spectrum's systems add up to its own.

    Each basin of the watershed is a swell, unless the wind drives over a third of it (Hanson and
    Phillips, 2001); those together are the wind sea. Where the wind is NaN, a basin is wind sea
    if its peak is as high as a fully developed sea's (Portilla, Ocampo-Torres and Monbaliu, 2009).
    """
    frequency, bandwidth = np.asarray(frequency, float), np.asarray(bandwidth, float)
    direction, density = np.asarray(direction, float) % 360, np.asarray(density)
    density = density[None] if density.ndim == 2 else density
    _check(frequency, direction, density)
    clockwise = np.argsort(direction)
    conditions = np.array([np.broadcast_to(v, len(density)) for v in (wind_speed, wind_dir, depth)])
    step = max(_CELLS_AT_ONCE // (frequency.size * direction.size), 1)
    pieces = []
    for first in range(0, len(density), step):
        rows = slice(first, first + step)
        cells = np.asarray(density[rows].take(clockwise, axis=2), float)
        cells[~(cells > 0)] = 0  # missing
        spectra = _Spectra(frequency, bandwidth, direction[clockwise], cells)
        piece = _systems(spectra, _basins(spectra, conditions[:, rows].astype(float), measured))
        pieces.append(piece._replace(spectrum=piece.spectrum + first))
    return Partitions(*map(np.concatenate, zip(*pieces, strict=True)))


def _check(frequency: Floats, direction: Floats, density: Floats) -> None:
    if density.shape[1:] != (frequency.size, direction.size) or not density.size:
        raise UsageError(
            f"The density must be (spectrum, {frequency.size} bands, {direction.size} sectors), "
            f"not {density.shape}."
        )
    if not (np.diff(frequency, prepend=0) > 0).all():
        raise UsageError("The frequencies must be above 0, and rise.")
    steps = np.diff(np.sort(direction), append=direction.min() + 360)
    if direction.size < _FEWEST_SECTORS or not np.allclose(steps, 360 / direction.size, rtol=0.1):
        raise UsageError(
            f"The directions must be {_FEWEST_SECTORS} or more equal sectors round the circle."
        )


def driven_by_wind(
    frequency: Floats, direction: Floats, wind_speed: Floats, wind_dir: Floats, depth: Floats
) -> Mask:
    """Where the phase speed is under 1.7·U10·cos(θ − θwind), as (spectrum, band, sector)."""
    depths, which = np.unique(np.where(depth > 0, depth, np.inf), return_inverse=True)
    phase_speed = (2 * np.pi * frequency / wavenumber(frequency, depths[:, None]))[which]
    along = wind_speed[:, None] * np.cos(np.radians(direction - wind_dir[:, None]))
    return np.asarray(phase_speed[..., None] < WAVE_AGE_FACTOR * along[:, None])


def has_wind(wind_speed: Floats, wind_dir: Floats) -> Mask:
    """A calm needs no direction."""
    return np.asarray(np.isfinite(wind_speed + wind_dir) | (wind_speed == 0))


class _Spectra(NamedTuple):
    frequency: Floats
    bandwidth: Floats
    direction: Floats
    density: Floats


class _Basins(NamedTuple):
    spectrum: Ints
    sums: Floats  # (basin, 4, band): the density, its driven part, and it times cos θ and sin θ
    wind_known: Mask


def _basins(spectra: _Spectra, conditions: Floats, measured: bool) -> _Basins:
    frequency, bandwidth, direction, density = spectra
    basin = measured_basins(frequency, bandwidth, density) if measured else watershed(density)
    last = basin.max(axis=(1, 2))
    spectrum = np.repeat(np.arange(len(density)), np.diff(last, prepend=-1))
    place = (basin * np.int64(frequency.size) + np.arange(frequency.size)[:, None]).ravel()
    angle = np.radians(direction)
    weights = 1.0, driven_by_wind(frequency, direction, *conditions), np.cos(angle), np.sin(angle)
    sums = [
        np.bincount(place, (density * weight).ravel(), spectrum.size * frequency.size)
        for weight in weights
    ]
    by_band = np.reshape(sums, (len(weights), spectrum.size, -1)).swapaxes(0, 1)
    return _Basins(spectrum, by_band * 360 / direction.size, has_wind(*conditions[:2])[spectrum])


def _wind_fraction(spectra: _Spectra, sums: Floats) -> Floats:
    """The driven share of the wave action, which the tail of a swell sways less than energy."""
    action, driven = moment(spectra.frequency, spectra.bandwidth, sums[:, :2], -1).T
    return np.asarray(driven / np.where(action > 0, action, 1))


def _systems(spectra: _Spectra, basins: _Basins) -> Partitions:
    frequency, bandwidth = spectra.frequency, spectra.bandwidth
    density = basins.sums[:, 0]
    peak = peak_band(density)
    wind_sea = np.where(
        basins.wind_known,
        _wind_fraction(spectra, basins.sums) > WIND_SEA_SHARE,
        at_band(density, peak) >= developed_peak_density(frequency[peak]),
    )
    # A spectrum's wind seas share a name, which no swell has.
    names = np.where(wind_sea, -1 - basins.spectrum, np.arange(len(density)))
    _, member, system = np.unique(names, return_index=True, return_inverse=True)
    sums = np.zeros((member.size, *basins.sums.shape[1:]))
    np.add.at(sums, system, basins.sums)
    m0, _, north, east = moment(frequency, bandwidth, sums, 0).T
    order = np.lexsort((-m0, ~wind_sea[member], basins.spectrum[member]))
    order = order[m0[order] > 0]
    member, sums, m0 = member[order], sums[order], m0[order]
    spectrum, density = basins.spectrum[member], sums[:, 0]
    first = np.searchsorted(spectrum, spectrum)
    a1, b1 = north[order] / m0, east[order] / m0
    return Partitions(
        spectrum=spectrum,
        partition=np.arange(spectrum.size) - first + ~wind_sea[member][first],
        density=density,
        hm0=significant_height(m0),
        tp=1 / frequency[peak_band(density)],
        tm02=np.sqrt(m0 / moment(frequency, bandwidth, density, 2)),
        mean_dir=mean_direction(a1, b1),
        spread=directional_spread(a1, b1),
        wind_fraction=np.where(basins.wind_known[member], _wind_fraction(spectra, sums), np.nan),
    )
