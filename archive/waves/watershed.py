"""The watershed of directional spectra: which peak each cell belongs to.

Immersion after Vincent and Soille (1991), as wave models use it. A spectrum is cut into levels and
flooded from its top. All spectra of an array are flooded together, so Python loops over levels and
never over spectra. Arrays are (spectrum, band, sector), with the sectors clockwise round the whole
circle; where they begin does not matter.
"""

import numpy as np
from numpy.typing import NDArray

from archive.arrays import Floats, Ints

Basins = NDArray[np.int32]
_Levels = NDArray[np.uint8]

LEVELS = 100  # so a peak that rises less than 1% of the highest may count as none
# What a cell is until it has a basin, whose names are above zero.
_DIVIDE, _DRY, _WAITING = 0, -1, -2
# Steps in band and sector. Their order settles a cell between two basins, and is WAVEWATCH III's.
_NEIGHBOURS = ((-1, 0), (1, 0), (0, 1), (0, -1), (-1, 1), (1, 1), (-1, -1), (1, -1))


class _Grid:
    """Cells numbered through all the spectra."""

    def __init__(self, bands: int, sectors: int) -> None:
        self._size = bands * sectors
        band, sector = np.divmod(np.arange(self._size), sectors)
        up, turn = np.array(_NEIGHBOURS).T[..., None]
        inside = (band + up >= 0) & (band + up < bands)
        self._steps = inside * (up * sectors + (sector + turn) % sectors - sector)

    def around(self, cells: Ints) -> Ints:
        """The neighbours of each, as (8, cell). Beyond the last band, a cell is its own."""
        neighbours: Ints = self._steps.take(cells - cells // self._size * self._size, axis=1)
        neighbours += cells
        return neighbours


def watershed(density: Floats) -> Basins:
    """Each cell's basin, numbered from 0 through all the spectra, in their order."""
    grid = _Grid(*density.shape[1:])
    level = _levels(density)
    on_slope = (_highest_around(level) > level).ravel()
    by_level = np.argsort(level, axis=None, kind="stable")
    ends = np.searchsorted(level.take(by_level), np.arange(1, LEVELS, dtype=np.uint8))
    basin = np.full(level.size, _DRY, np.int32)
    for cells in reversed(np.split(by_level, ends)):
        basin[cells] = _WAITING
        _extend_basins(grid, basin, cells[on_slope.take(cells)])
        _open_basins(grid, basin, cells[basin.take(cells) == _WAITING])
    _share_divides(grid, basin, density.ravel())
    return renumbered(basin).reshape(density.shape)


def renumbered(basin: Basins) -> Basins:
    """The same basins in the same order, from 0 and without gaps."""
    used = np.zeros(basin.max() + 1, bool)
    used[basin] = True
    names = np.flatnonzero(used)
    number = np.empty(used.size, np.int32)
    number[names] = np.arange(names.size)
    return number.take(basin)


def _levels(density: Floats) -> _Levels:
    above = density - density.min(axis=(1, 2), keepdims=True)
    span = above.max(axis=(1, 2), keepdims=True)
    above *= (LEVELS - 1) / np.where(span > 1e-30, span, np.inf)
    return np.asarray(np.rint(above, out=above), np.uint8)


def _highest_around(level: _Levels) -> _Levels:
    across = np.maximum(level, np.maximum(np.roll(level, 1, 2), np.roll(level, -1, 2)))
    highest: _Levels = across.copy()
    np.maximum(highest[:, 1:], across[:, :-1], out=highest[:, 1:])
    np.maximum(highest[:, :-1], across[:, 1:], out=highest[:, :-1])
    return highest


def _extend_basins(grid: _Grid, basin: Basins, ring: Ints) -> None:
    """Flood the waiting cells ring by ring, from the `ring` that borders on higher ones."""
    while ring.size:
        basin[ring] = _DRY
        neighbours = grid.around(ring)
        met = basin.take(neighbours)
        reached = neighbours.ravel().compress((met == _WAITING).ravel())
        basin[ring] = _prevailing(met)
        # A cell that was reached twice keeps the mark of only one of its entries.
        marks = np.arange(reached.size, dtype=np.int32)
        basin[reached] = marks
        ring = reached.compress(basin.take(reached) == marks)


def _prevailing(met: Basins) -> Basins:
    """The basin that a cell's neighbours bring. Two different ones cancel each other, in turn."""
    found: Basins = met.max(axis=0)
    contested = np.flatnonzero(((met > _DIVIDE) & (met != found)).any(axis=0))
    if contested.size:
        held = np.full(contested.size, _DIVIDE, np.int32)
        for other in met.take(contested, axis=1):
            held = np.where((other <= _DIVIDE) | (other == held), held, other * (held == _DIVIDE))
        found[contested] = held
    return found


def _open_basins(grid: _Grid, basin: Basins, cells: Ints) -> None:
    """No flood reached these `cells`, so each connected group of them is a peak."""
    neighbours = grid.around(cells)
    names = (cells + 1).astype(np.int32)
    while (basin[cells] != names).any():
        basin[cells] = names
        names = np.maximum(names, basin.take(neighbours).max(axis=0))


def _share_divides(grid: _Grid, basin: Basins, density: Floats) -> None:
    """A cell where basins met joins the neighbour whose density is nearest to its own."""
    cells = np.flatnonzero(basin == _DIVIDE)
    while cells.size:
        neighbours = grid.around(cells)[::-1]
        met = basin.take(neighbours)
        step = np.where(met > _DIVIDE, np.abs(density.take(neighbours) - density[cells]), np.inf)
        basin[cells] = np.maximum(met[step.argmin(axis=0), np.arange(cells.size)], _DIVIDE)
        cells = cells[basin[cells] == _DIVIDE]
