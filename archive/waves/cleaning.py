"""Making records ready for analysis: bridging short gaps, and taking out the mean and the tide.

Records are rows of samples, with NaN where one is missing. No measured sample is changed but for
the level that it is counted from.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from archive.arrays import Floats, Ints, Mask

LONGEST_BRIDGE = 2.0  # s of missing samples
_ABSURD = 1e6  # a fill value is held here, where it still fails and its powers cannot overflow
_NOTABLE_TIDE = 0.01  # of the variance
_SHORTEST_WITH_TIDE = 240.0  # s: in less, the waves themselves look like a trend


@dataclass(frozen=True)
class Cleaned:
    values: Floats  # about the level; zero where not present
    present: Mask  # measured or bridged
    count: Ints  # of those, in each record
    bridged: Ints  # in each record
    level: Floats  # the mean of each record

    @property
    def good_share(self) -> Floats:
        """The share of each record's samples that were measured."""
        return np.asarray((self.count - self.bridged) / self.present.shape[1])


def clean(records: Floats, rate: float, *, tide: bool = True) -> Cleaned:
    """Records at `rate` Hz with their short gaps bridged, about their mean or their `tide`."""
    values = records.clip(-_ABSURD, _ABSURD)
    missing = np.isnan(values)
    bridged = _bridge(values, missing, int(LONGEST_BRIDGE * rate + 1e-6))
    present = ~missing
    absent = np.divmod(np.flatnonzero(missing), values.shape[1])
    values[absent] = 0
    count = values.shape[1] - np.bincount(absent[0], minlength=len(values))
    level = values.sum(axis=1) / np.maximum(count, 1)
    values -= level[:, None]
    values[absent] = 0
    if tide and values.shape[1] >= _SHORTEST_WITH_TIDE * rate:
        _remove_tide(values, present)
    return Cleaned(values, present, count, bridged, level)


def runs(marked: Mask) -> tuple[Ints, Ints, Ints]:
    """The row, first column and length of each run of marked samples."""
    row, column = np.divmod(np.flatnonzero(marked), marked.shape[1])
    opens = np.ones(len(row), bool)
    opens[1:] = (row[1:] != row[:-1]) | (column[1:] != column[:-1] + 1)
    first = np.flatnonzero(opens)
    return row[first], column[first], np.diff(first, append=len(row))


def _bridge(values: Floats, missing: Mask, longest: int) -> Ints:
    """Draw a straight line over each inner gap of up to `longest` samples, and count them."""
    row, first, length = runs(missing)
    short = (length <= longest) & (first > 0) & (first + length < values.shape[1])
    row, first, length = row[short], first[short], length[short]
    before = values[row, first - 1]
    slope = (values[row, first + length] - before) / (length + 1)
    for step in range(length.max(initial=0)):
        inside = step < length
        values[row[inside], first[inside] + step] = (before + (step + 1) * slope)[inside]
        missing[row[inside], first[inside] + step] = False
    return np.bincount(row, length, len(values)).astype(np.int64)


def _remove_tide(values: Floats, present: Mask) -> None:
    """Subtract a least-squares parabola where it matters, so that a buoy's heights stay exact."""
    powers = _powers_of_time(values.shape[1])
    sums = np.einsum("rt,kt->rk", present.astype(float), powers)
    products = np.einsum("rt,kt->rk", values, powers[:3])
    normal = sums[:, np.add.outer(range(3), range(3))] + 1e-9 * np.eye(3)  # never singular
    fit = np.linalg.solve(normal, products[..., None])[..., 0]
    explained = (fit * products).sum(axis=1)
    tidal = explained > _NOTABLE_TIDE * np.einsum("rt,rt->r", values, values)
    values[tidal] -= np.einsum("rk,kt->rt", fit[tidal], powers[:3]) * present[tidal]


@lru_cache(maxsize=4)
def _powers_of_time(samples: int) -> Floats:
    """1, t … t⁴ for t from −1 to 1, a row each."""
    return np.vander(np.linspace(-1.0, 1.0, samples), 5, increasing=True).T.astype(float, order="C")
