"""The levels to which a record was rounded, such as whole knots, found from its values."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Ints, Times

_LEAST_REPEATS = 3  # readings to a level; with fewer, gaps between levels are chance
_COARSE_SHARE = 1 / 3  # of the readings
_ALIKE = 0.3  # whole knots written in tenths of m/s are 0.5 or 0.6 apart


@dataclass(frozen=True)
class Rounding:
    """The values that readings take, ascending, and their spacing."""

    levels: Floats
    resolution: float

    @property
    def boundaries(self) -> Floats:
        """The least true value that is rounded to each level."""
        return np.round(self.levels - self.resolution / 2, 6)


def calendar_edges(time: Times, unit: str) -> tuple[Times, Ints]:
    """Every year ("Y") or month ("M") of ascending times, and where each starts, then their end."""
    if not time.size:
        return time.astype(f"datetime64[{unit}]"), np.zeros(1, np.int64)
    first, last = time[[0, -1]].astype(f"datetime64[{unit}]")
    starts = np.arange(first, last + 2)
    return starts[:-1], np.searchsorted(time, starts.astype(time.dtype))


def find_rounding(time: Times, values: Floats, finest: float) -> Rounding | None:
    """The coarsest rounding that a third of the readings have; None if it is under `finest`.

    Instruments change, so each year is looked at by itself.
    """
    years = [year for year in np.split(values, calendar_edges(time, "Y")[1]) if year.size]
    levels = [np.unique(year) for year in years]
    counts = np.array([year.size for year in years])
    spacings = np.array([_spacing(*year) for year in zip(levels, counts, strict=True)])
    resolution = np.quantile(spacings, 1 - _COARSE_SHARE, weights=counts, method="inverted_cdf")
    if resolution < finest:
        return None
    alike = np.flatnonzero(np.abs(spacings / resolution - 1) < _ALIKE)
    taken = np.unique(np.concatenate([levels[year] for year in alike]))
    return Rounding(taken, round(float(resolution), 6))


def _spacing(levels: Floats, readings: int) -> float:
    """The mean distance between adjacent levels, or 0 where the readings do not show it."""
    if levels.size < 3 or readings < _LEAST_REPEATS * levels.size:
        return 0.0
    gaps = np.diff(levels)
    usual = np.sort(gaps)[(gaps.size - 1) // 2]
    alike = gaps[np.abs(gaps / usual - 1) < _ALIKE]
    # A few scattered values beside one that repeats are not rounded: their gaps are uneven.
    return float(alike.mean()) if 2 * alike.size > gaps.size else 0.0
