"""A sample as its distinct values. Instruments round, so a long record needs no sort."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from archive.arrays import Floats, Ints

_MOST_STEPS = 40_000  # between the lowest value and the highest; sorting is faster beyond


class Tally(NamedTuple):
    value: Floats  # ascending
    records: Ints  # that have it
    weight: Floats  # their sum

    def quantile(self, probability: Floats) -> Floats:
        """With each record at the middle of its weight: for equal weights, Hazen's (1914).

        Records of one value share their weight evenly, so their order plays no part.
        """
        top = np.cumsum(self.weight)
        wanted = probability * top[-1]
        found = []
        for target, at in zip(wanted.tolist(), top[:-1].searchsorted(wanted).tolist(), strict=True):
            # Past the middle of its first or last record, a value shades into its neighbour.
            half, value = self._half(at), self.value.item(at)
            under = top.item(at) - self.weight.item(at) + half - target
            over = target - top.item(at) + half
            other, past = (at - 1, under) if under > 0 else (at + 1, over)
            if past > 0 and 0 <= other < len(top):
                value += (self.value.item(other) - value) * past / (half + self._half(other))
            found.append(value)
        return np.array(found)

    def _half(self, at: int) -> float:
        return float(self.weight.item(at) / self.records.item(at) / 2)


class Counter:
    """Tallies parts of one series, which are given as parts of its `keys`."""

    def __init__(self, values: Floats) -> None:
        self.keys: NDArray[Any] = values
        self._values: Floats | None = None  # of each key, if the keys are whole steps
        glimpse = values[:: len(values) // 200 + 1]
        for scale in (1, 10, 100, 1000):
            if _whole_steps(glimpse, scale) is None:
                continue
            if (steps := _whole_steps(values, scale)) is not None:
                lowest, highest = steps.min(), steps.max()
                if highest - lowest <= _MOST_STEPS:
                    steps -= lowest
                    self.keys = steps.astype(np.int64)
                    self._values = (lowest + np.arange(highest - lowest + 1)) / scale
                break

    def tally(self, keys: NDArray[Any], weights: Floats) -> Tally:
        if self._values is None:
            return _sorted(keys, weights)
        records = np.bincount(keys)
        used = np.flatnonzero(records > 0)
        return Tally(
            self._values[used], records[used], np.bincount(keys, weights)[used].astype(float)
        )


def pooled(tallies: Sequence[Tally]) -> Tally:
    value, records, weight = map(np.concatenate, zip(*tallies, strict=True))
    return _sorted(value, weight, records)


def distinct(numbers: Ints) -> tuple[Ints, Ints]:
    """What `np.unique` gives with `return_inverse`, by counting where that beats sorting."""
    lowest = numbers.min() if len(numbers) else 0
    if len(numbers) == 0 or numbers.max() - lowest > 4 * len(numbers):
        return np.unique(numbers, return_inverse=True)
    lifted = numbers - lowest if lowest else numbers
    used = np.bincount(lifted) > 0
    return np.flatnonzero(used) + lowest, lifted if used.all() else (np.cumsum(used) - 1)[lifted]


def _whole_steps(values: Floats, scale: int) -> Floats | None:
    steps = values * scale
    np.rint(steps, out=steps)
    return steps if np.array_equal(steps / scale, values) else None


def _sorted(values: Floats, weights: Floats, records: Ints | None = None) -> Tally:
    order = np.argsort(values)
    values = values[order]
    firsts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
    if records is None:
        counts = np.diff(firsts, append=len(values))
    else:
        counts = np.add.reduceat(records[order], firsts)
    return Tally(values[firsts], counts, np.add.reduceat(weights[order], firsts))
