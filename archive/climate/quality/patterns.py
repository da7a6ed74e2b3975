"""What the checks by limits look for: a range, flat lines, and each value's neighbours."""

import numpy as np

from archive.arrays import Floats, Ints, Mask, Times
from archive.model.variables import Quantity

_FLAT_GAP = np.timedelta64(390, "m")  # a longer step ends a flat line
_NEIGHBOUR_TIME = np.timedelta64(195, "m")
_FLAT_COUNT = 12
_REPEAT_TIME = np.timedelta64(15, "m")  # one measurement written on two rows


def out_of_range(quantity: Quantity, values: Floats) -> Mask:
    """Which values the quantity cannot have. A missing one is not among them."""
    return (values < quantity.low) | (values > quantity.high)


def equal_runs(time: Times, values: Floats) -> tuple[Ints, Ints]:
    """The first row and the length of each run of one value."""
    begins = np.ones(len(time), bool)
    begins[1:] = (np.diff(time) > _FLAT_GAP) | (values[1:] != values[:-1])
    first = np.flatnonzero(begins)
    return first, np.diff(first, append=len(time))


def flat_lines(time: Times, longest: np.timedelta64, values: Floats) -> Mask:
    """The readings in runs over which the value does not change for more than `longest`."""
    first, count = equal_runs(time, values)
    long = (count >= _FLAT_COUNT) & (time[first + count - 1] - time[first] > longest)
    return np.repeat(long, count)


def neighbours(time: Times, values: Floats) -> tuple[Floats, Floats]:
    """The lower and the higher of each value's two neighbours.

    Both are NaN unless both are there, so that nothing fails for standing beside a gap.
    """
    before = _previous(time, values)
    after = _previous(time[::-1], values[::-1])[::-1]
    return np.minimum(before, after), np.maximum(before, after)


def _previous(time: Times, values: Floats) -> Floats:
    """The measurement before each, or NaN if that is too long ago."""
    index = np.arange(len(time)) - 1
    index[1:] -= (np.abs(np.diff(time)) <= _REPEAT_TIME) & (values[1:] == values[:-1])
    near = (index >= 0) & (np.abs(time - time[index]) <= _NEIGHBOUR_TIME)
    return np.where(near, values[index], np.nan)
