"""Heights that do not move as a sea does: a stuck sensor, or a gap filled by a straight line."""

import numpy as np

from archive.arrays import Floats, Mask
from archive.climate.quality.seas import HOLE_HOURS, Seas, over, rounding

FLAT_HOURS = 48  # heights rounded to 0.1 m repeat for up to 39 hours
LOW = 0.2  # m; a calm may truly stand still

_READINGS = 12
_SLACK = 1e-5  # of heights that were stored in single precision


def flat(seas: Seas, hours: float, *series: Floats) -> Mask:
    """Where the height, and each of `series` too, keeps one value for over `hours`."""
    same = _unchanged(seas.hm0, *series)
    return seas.covered(*seas.stretches(hours, same, _READINGS, 2 * HOLE_HOURS))


def frozen(seas: Seas, hours: float) -> Mask:
    """Where a row that was alive repeats its height and its periods for over `hours`."""
    same = _unchanged(seas.hm0, seas.period, seas.tp) & (seas.period[1:] > 0)
    first, last = seas.stretches(hours, same, _READINGS)
    changes = np.pad(~same & (np.diff(seas.hours) <= HOLE_HOURS), 1)
    # Two stretches, one from each end, cover all of a run that is too short to be a flat line.
    alive = (changes[first] | changes[last + 1]) & (seas.hm0[first] > LOW)
    return seas.covered(first[alive], last[alive])


def flickering(seas: Seas) -> Mask:
    """Where only the last digit moves, to and fro, for days."""
    found = np.zeros(len(seas), bool)
    change = np.abs(np.diff(seas.hm0))
    for band, hours, lowest in ((0.02, 48, 0.4), (0.01, 96, 0.15), (0.1, 96, 1.0)):
        joined = (change <= band + _SLACK) & (seas.hm0[1:] >= lowest)
        first, last = seas.stretches(hours, joined, _READINGS)
        width = over(np.maximum, seas.hm0, first, last) - over(np.minimum, seas.hm0, first, last)
        # A model's steady sea drifts through the band; it does not cross it again and again.
        travel = over(np.add, change, first, last - 1)
        stuck = (width <= band + _SLACK) & (travel > 4.5 * width) & (width > _SLACK)
        found |= seas.covered(first[stuck], last[stuck])
    return found


def interpolated(seas: Seas) -> Mask:
    """Where heights follow a straight line to their last digit. Its two ends may be true."""
    found = np.zeros(len(seas), bool)
    change = np.diff(seas.hm0)
    for hours, coarsest, lowest in ((36, 0.001, LOW), (60, 0.01, 2 * LOW), (120, 0.1, 2 * LOW)):
        for onward in (change >= 0, change <= 0):
            first, last = seas.stretches(hours, onward, _READINGS)
            digit = rounding(seas.hm0, first, last)
            ends = seas.hm0[[first, last],]
            kept = (digit <= coarsest) & (ends.max(axis=0) > lowest) & (ends[0] != ends[1])
            first, last, digit = first[kept], last[kept], digit[kept]
            slope = (seas.hm0[last] - seas.hm0[first]) / (seas.hours[last] - seas.hours[first])
            for ahead in range(1, (last - first).max(initial=0)):
                row = np.minimum(first + ahead, last)
                line = seas.hm0[first] + slope * (seas.hours[row] - seas.hours[first])
                on = np.abs(seas.hm0[row] - line) <= digit + _SLACK
                first, last, digit, slope = first[on], last[on], digit[on], slope[on]
            found |= seas.covered(first + 1, last - 1)
    return found


def _unchanged(*series: Floats) -> Mask:
    return np.asarray(np.all([np.diff(np.nan_to_num(each)) == 0 for each in series], axis=0))
