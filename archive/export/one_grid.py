"""A period's spectra on one grid of frequencies and directions, as other programs want them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Mask, Times
from archive.products.analyze.directional import by_direction, has_directions
from archive.progress import track
from archive.store.bulk import as_datetime
from archive.store.queries.results import Results
from archive.store.queries.spectra import SpectraBatch, spectra_between
from archive.waves.spreading import sector_centres

_SECTORS = 36  # of spectra that no file gave by direction
_TIMES_AT_ONCE = 256

_Axis = tuple[float, ...]


@dataclass(frozen=True)
class Grid:
    """The grid that suits some spectra, and what putting them on it does to them."""

    frequency: Floats  # Hz
    bandwidth: Floats  # Hz
    direction: Floats | None  # degrees "from"; None if no spectrum has directions
    undirected: Times  # of those with energy but without directions, which are spread evenly
    estimated: int  # how many get their directions from Fourier coefficients
    moved: int  # how many have other bands or sectors of their own

    @property
    def remarks(self) -> list[str]:
        """What differs from the stored spectra; nothing if they are as their files gave them."""
        counts = {
            "moved onto this grid with their energy kept": self.moved,
            "with directions estimated by maximum entropy": self.estimated,
            "without directions, and spread evenly": len(self.undirected),
        }
        return [
            f"Spectra {what}: {count:,}."
            for what, count in counts.items()
            if count and (self.direction is not None or "directions" not in what)
        ]


def choose_grid(results: Results, time: Times) -> Grid:
    """The commonest bands, with those of others beyond their ends, and the commonest sectors."""
    grids: Counter[tuple[_Axis, _Axis, _Axis]] = Counter()
    undirected, estimated = [time[:0]], 0
    for _, batches in _pieces(results, time, "Looking through the spectra"):
        for batch in batches:
            sectors = () if batch.direction is None else tuple(batch.direction)
            grids[tuple(batch.frequency), tuple(batch.bandwidth), sectors] += len(batch.time)
            known = has_directions(batch, harmonics=1)
            undirected.append(batch.time[~known & (batch.density > 0).any(axis=1)])
            estimated += 0 if sectors else int(known.sum())
    ranked = [grid for grid, _ in grids.most_common()]
    frequency, bandwidth = map(np.array, ranked[0][:2])
    for centres, widths, _ in ranked[1:]:
        frequency, bandwidth = _extended(frequency, bandwidth, np.array(centres), np.array(widths))
    given = next((sectors for *_, sectors in ranked if sectors), ())
    direction = np.array(given) if given else sector_centres(_SECTORS) if estimated else None
    moved = sum(
        count
        for (centres, widths, sectors), count in grids.items()
        if sectors not in ((), given) or _place(frequency, bandwidth, centres, widths) is None
    )
    return Grid(frequency, bandwidth, direction, np.concatenate(undirected), estimated, moved)


def on_grid(results: Results, time: Times, grid: Grid) -> Iterator[tuple[Times, Floats]]:
    """The densities at these rising times, some at once: in m²/Hz, or that per degree."""
    shape = [len(axis) for axis in (grid.frequency, grid.direction) if axis is not None]
    for times, batches in _pieces(results, time, "Writing spectra"):
        density = np.full((len(times), *shape), np.nan)
        for batch in batches:
            own = batch.density if grid.direction is None else by_direction(batch, grid.direction)
            wanted = np.isin(batch.time, times)
            rows = np.searchsorted(times, batch.time[wanted])
            density[rows] = _on_bands(own[wanted], batch, grid)
        yield times, density


def _pieces(
    results: Results, time: Times, doing: str
) -> Iterator[tuple[Times, list[SpectraBatch]]]:
    for start in track(range(0, len(time), _TIMES_AT_ONCE), doing):
        times = time[start : start + _TIMES_AT_ONCE]
        yield times, list(spectra_between(results, as_datetime(times[0]), as_datetime(times[-1])))


def _extended(
    frequency: Floats, bandwidth: Floats, centres: Floats, widths: Floats
) -> tuple[Floats, Floats]:
    below: Mask = centres < frequency[0] - bandwidth[0] / 2
    above: Mask = centres > frequency[-1] + bandwidth[-1] / 2
    return (
        np.concatenate([centres[below], frequency, centres[above]]),
        np.concatenate([widths[below], bandwidth, widths[above]]),
    )


def _place(
    frequency: Floats, bandwidth: Floats, centres: _Axis | Floats, widths: _Axis | Floats
) -> slice | None:
    """Where these bands lie among the grid's, if it has them all."""
    first = int(np.searchsorted(frequency, centres[0]))
    run = slice(first, first + len(centres))
    is_held = np.array_equal(frequency[run], centres) and np.array_equal(bandwidth[run], widths)
    return run if is_held else None


def _on_bands(density: Floats, batch: SpectraBatch, grid: Grid) -> Floats:
    """Each band's energy is shared among the grid's bands that it overlaps, or else the nearest."""
    if run := _place(grid.frequency, grid.bandwidth, batch.frequency, batch.bandwidth):
        whole = np.zeros((len(density), len(grid.frequency), *density.shape[2:]))
        whole[:, run] = density
        return whole
    apart = np.abs(batch.frequency[:, None] - grid.frequency)
    narrower = np.minimum(batch.bandwidth[:, None], grid.bandwidth)
    shared = np.clip((batch.bandwidth[:, None] + grid.bandwidth) / 2 - apart, 0, narrower)
    lone = np.flatnonzero(~shared.any(axis=1))
    shared[lone, apart[lone].argmin(axis=1)] = 1
    weights = shared / shared.sum(axis=1, keepdims=True) * batch.bandwidth[:, None] / grid.bandwidth
    moved: Floats = np.moveaxis(np.nan_to_num(density), 1, -1) @ weights
    return np.moveaxis(moved, -1, 1)
