"""The checks of Hm0, which also use the wave period and what a sea can do.

The tests are those that IOOS QARTOD names, with limits wide enough that no real storm fails.
"""

import numpy as np
from numpy.typing import NDArray

from archive.arrays import Flags, Floats, Mask, Times
from archive.climate.quality.patterns import (
    FLAT_GAP,
    NEIGHBOUR_TIME,
    flat_lines,
    neighbours,
    out_of_range,
)
from archive.constants import FAIL, GOOD, SUSPECT
from archive.model.variables import VARIABLES
from archive.waves.steepness import wave_steepness

FINDINGS = (
    (GOOD, None),
    (SUSPECT, "a height of 0 in a calm: true, or a fading sensor"),
    (SUSPECT, "flat line: the same low height for over 48 hours"),
    (SUSPECT, "possible spike: far above both neighbours"),
    (FAIL, "isolated spike: far above both neighbours"),
    (FAIL, "isolated drop-out: far below both neighbours"),
    (FAIL, "impossible steepness: over 1/7 for its period"),
    (FAIL, "flat line: the same height for over 48 hours"),
    (FAIL, "dead sensor: a height of 0 with no calm around it"),
    (FAIL, "a code for missing: 9.99 m far above the seas around it"),
    (FAIL, "out of range"),
)
_ZERO, _LOW_FLAT, _HIGH, _SPIKE, _DROP, _STEEP, _FLAT, _DEAD, _CODE, _RANGE = range(
    1, len(FINDINGS)
)

_STEEPEST = 1 / 7  # real storms reach 1/10
_MISSING_CODE = 9.99  # m; a height that storms do reach, so readers must let it through
_CALM = 0.5  # m
_FLAT_TIME = np.timedelta64(48, "h")  # heights rounded to 0.1 m repeat for up to 39 hours


def assess_heights(time: Times, hm0: Floats, period: Floats, failed: Mask) -> Flags:
    """Each height's place in `FINDINGS`.

    `hm0` in m has no NaN; `period` in s is the shortest mean period known, or NaN. Heights that
    are known to have `failed` are judged too, but are nobody's neighbour.
    """
    finding = np.zeros(len(time), np.int8)
    finding[wave_steepness(hm0, period) > _STEEPEST] = _STEEP
    flat = flat_lines(time, _FLAT_TIME, hm0) & (hm0 > 0)
    # A low sea can keep a height rounded to 0.1 m for days, but then its period still moves.
    stuck = (
        flat_lines(time, _FLAT_TIME, hm0, np.nan_to_num(period))
        | (hm0 >= 2)
        | (hm0 != hm0.round(1))
    )
    finding[flat & (finding == 0)] = _LOW_FLAT
    finding[flat & stuck & (hm0 > 0.2)] = _FLAT
    finding[out_of_range(VARIABLES["hm0"], hm0)] = _RANGE
    zero, seas = hm0 == 0, (finding < _SPIKE) & ~failed & (hm0 > 0)
    code = np.isclose(hm0, _MISSING_CODE, rtol=1e-6)
    around, _ = _nearest(time[code], time[seas & ~code], hm0[seas & ~code])
    finding[np.flatnonzero(code)[np.fmax(*around) < _MISSING_CODE / 2]] = _CODE
    finding[zero] = np.where(_in_a_calm(time[zero], time[seas], hm0[seas]), _ZERO, _DEAD)

    valid = np.flatnonzero((finding < _SPIKE) & ~failed)
    finding[valid] = np.maximum(finding[valid], _against_neighbours(time[valid], hm0[valid]))
    return finding


def _in_a_calm(at: Times, time: Times, hm0: Floats) -> Mask:
    """Whether zeros at these times are true calms, going by the heights above zero around them."""
    around, distance = _nearest(at, time, hm0)
    seen = ~np.isnan(around)
    witnessed = seen.all(axis=0) | (distance <= NEIGHBOUR_TIME).any(axis=0)
    rough = time[hm0 > 2 * _CALM]
    rough_nearby = np.searchsorted(rough, at + FLAT_GAP) > np.searchsorted(rough, at - FLAT_GAP)
    calm: Mask = witnessed & ~(around > _CALM).any(axis=0) & ~rough_nearby
    return calm


def _nearest(at: Times, time: Times, hm0: Floats) -> tuple[Floats, NDArray[np.timedelta64]]:
    """The heights before and after each of `at`, NaN beyond 48 hours, and how far off they are."""
    never = np.array(["NaT"], time.dtype)
    after = np.searchsorted(time, at) + 1
    sides = np.array([after - 1, after])
    distance = np.abs(np.concatenate([never, time, never])[sides] - at)
    return np.where(distance <= _FLAT_TIME, np.pad(hm0, 1)[sides], np.nan), distance


def _against_neighbours(time: Times, hm0: Floats) -> Flags:
    low, high = neighbours(time, hm0)
    finding = np.zeros(len(time), np.int8)
    finding[(hm0 > 1.6 * high) & (hm0 > high + 1.0)] = _HIGH
    finding[(hm0 > 2.0 * high) & (hm0 > high + 2.0)] = _SPIKE
    finding[(hm0 < low / 4) & (hm0 < low - 1.5)] = _DROP
    return finding
