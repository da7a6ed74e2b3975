"""The change that the tide makes from one reading to the next, by a fit to the days around.

It needs no stored analysis, so the checks of a span depend on that span alone.
"""

from collections.abc import Iterator

import numpy as np

from archive.arrays import Floats
from archive.climate.quality.seas import NEAR_HOURS

_BLOCK_HOURS = 6 * 24  # counted from 1970; each has a fit of its own
_MARGIN_HOURS = 108  # so that a fit spans one cycle of springs and neaps
_SLOT_HOURS = 0.5  # one reading in each is fitted
# Degrees an hour, for ever more readings: M2, K1, M4, S2, N2, O1, MS4, M6, MN4, 2MS6, MK3, M8.
_SPEEDS = np.radians(
    [28.984, 15.041, 57.968, 30, 28.44, 13.943, 58.984, 86.952, 57.424, 87.968, 44.025, 115.936]
)
_CHANGES_A_SPEED, _CHANGES_FOR_TAIL = 7, 240
_OUTLIERS = 4, 1.2, 1.2, 4  # in each pass, times the usual miss: strict until the fit is clean
_DAMPING = 1e-4  # keeps constituents that a short span cannot tell apart from growing large


def tidal_changes(hours: Floats, values: Floats) -> tuple[Floats, Floats]:
    """For each step between readings: the tide's change, and the most that weather adds there.

    The second is 8 times what the fit misses in four steps out of five. Bores and seiches widen
    it to twice what it misses in 19 out of 20.
    """
    change, scatter = np.zeros((2, max(len(hours) - 1, 0)))
    thinned = np.flatnonzero(np.diff(hours // _SLOT_HOURS, prepend=-np.inf))
    near = np.diff(hours[thinned]) <= NEAR_HOURS
    starts = hours[thinned[:-1]][near]
    design, observed = np.diff(_waves(hours[thinned]), axis=0)[near], np.diff(values[thinned])[near]
    for block, window in _blocks(hours[:-1], starts, _BLOCK_HOURS, _MARGIN_HOURS):
        weights, scatter[block] = _fit(design[window], observed[window])
        waves = _waves(hours[block.start : block.stop + 1])
        change[block] = np.diff(waves[:, : len(weights)] @ weights)
    return change, scatter


def usual_values(hours: Floats, values: Floats) -> Floats:
    """The median of the distinct values of three days, so that a code for missing counts once."""
    usual = np.empty(len(hours))
    for block, window in _blocks(hours, hours, 24, 24):
        usual[block] = np.median(np.unique(values[window]))
    return usual


def _blocks(
    hours: Floats, others: Floats, length: float, margin: float
) -> Iterator[tuple[slice, slice]]:
    """The rows of `hours` in each block, and those of `others` within the margin of it."""
    for start in np.unique(hours // length) * length:
        block = np.searchsorted(hours, [start, start + length])
        window = np.searchsorted(others, [start - margin, start + length + margin])
        yield slice(*block), slice(*window)


def _waves(hours: Floats) -> Floats:
    """A cosine and a sine for each speed."""
    return np.asarray(np.exp(1j * np.outer(hours, _SPEEDS)).view(float))


def _fit(design: Floats, observed: Floats) -> tuple[Floats, float]:
    """Least squares without the outliers. In changes, even a lasting shift is just one of them."""
    count = len(observed)
    weights: Floats = np.empty(0)
    missed = np.abs(observed)
    if speeds := count // _CHANGES_A_SPEED:
        design = design[:, : 2 * speeds]
        for outlier in _OUTLIERS:
            kept = missed <= outlier * _share(missed, 0.8)
            normal = design[kept].T @ design[kept] + _DAMPING * count * np.eye(design.shape[1])
            weights = np.linalg.solve(normal, observed[kept] @ design[kept]).astype(float)
            missed = np.abs(observed - design @ weights)
    if not count:
        return weights, 0.0
    tail = 2 * _share(missed, 0.95) if count >= _CHANGES_FOR_TAIL else 0
    return weights, max(8 * _share(missed, 0.8), tail)


def _share(values: Floats, share: float) -> float:
    """What this share of the values does not exceed."""
    place = int(share * (len(values) - 1))
    return float(np.partition(values, place)[place])
