"""Telling a dead sensor from a calm. Both read next to nothing, but a calm comes on slowly."""

import numpy as np

from archive.arrays import Ints, Mask
from archive.climate.quality.seas import HOLE_HOURS, NEAR_HOURS, Seas, over

_NOTHING = 0.05  # m
_NOISE = 0.3  # m; the most that a dead sensor reads
_CALM = 0.5  # m
_GALE = 3.0  # m
_SWELL_PERIOD = 5.0  # s; a longer sea cannot rise or die within hours, as a squall's does
_EDGE_HOURS = 7 * 24  # how far into a spell its edge tells
_LONGEST_CALM_HOURS = 10 * 24
_WITNESS_HOURS = 48


def near_zero(seas: Seas) -> Mask:
    """The spells of next to nothing that cannot be calms."""
    if not (seas.hm0 <= _NOISE).any():
        return np.zeros(len(seas), bool)
    begun, ended = _after_a_drop(seas, True), _after_a_drop(seas.backwards(), False)[::-1]
    return np.asarray((begun | ended | _in_a_breeze(seas) | _endless(seas)) & (seas.period != 0))


def in_a_calm(zeros: Seas, seas: Seas) -> Mask:
    """Whether heights of 0 are true calms, going by the `seas` above zero around them."""
    around, distance = seas.around(zeros.hours, _WITNESS_HOURS)
    witnessed = ~np.isnan(around).any(axis=0) | (distance <= NEAR_HOURS).any(axis=0)
    rough = seas.hours[seas.hm0 > 2 * _CALM]
    before, after = (np.searchsorted(rough, zeros.hours + h) for h in (-HOLE_HOURS, HOLE_HOURS))
    return np.asarray(witnessed & ~(around > _CALM).any(axis=0) & (before == after))


def _after_a_drop(seas: Seas, forwards: bool) -> Mask:
    """Spells that begin with a drop that no sea makes."""
    found = np.zeros(len(seas), bool)
    for most, least in ((_NOTHING, 0.25), (_NOISE, 0.8)):
        first, last = _spells(seas, most)
        first, last = first[first > 0], last[first > 0]
        sea = np.minimum(seas.hm0[first - 1], seas.level(first - 1, -24))
        high = sea > _GALE  # it may be a false run amid a true calm, but not for days
        sea[high] = np.minimum(sea[high], seas.level(first[high] - 1, -96))
        step, left = seas.hours[first] - seas.hours[first - 1], seas.hm0[first]
        dropped = (step <= NEAR_HOURS) & (seas.period[first - 1] >= _SWELL_PERIOD)
        if most == _NOTHING:
            lasting = seas.hours[last] - seas.hours[first] >= 24
            dropped |= (sea >= 2 * _CALM) & (step <= np.where(lasting, _EDGE_HOURS, NEAR_HOURS))
            dropped |= (
                forwards & (step <= NEAR_HOURS) & (sea >= np.where(step > 1.25, 15, 10) * left)
            )
        dropped &= sea >= np.maximum(least, 5 * left)
        reach = np.searchsorted(seas.hours, seas.hours[first - 1] + _EDGE_HOURS, side="right") - 1
        found |= seas.covered(first[dropped], np.minimum(last, reach)[dropped])
    return found


def _in_a_breeze(seas: Seas) -> Mask:
    """Spells in which a working instrument finds no waves, three times, though the wind blows."""
    blind = np.flatnonzero((seas.hm0 < 0.025) & (seas.wind >= 4) & (seas.period > 0))
    first, last = _spells(seas, _NOISE)
    spell = np.searchsorted(last, blind)
    hours = seas.hours[blind]
    thrice = (spell[2:] == spell[:-2]) & (hours[2:] - hours[:-2] <= 12)
    spell = spell[2:][thrice]
    start = np.searchsorted(seas.hours, hours[:-2][thrice] - _WITNESS_HOURS)
    end = np.searchsorted(seas.hours, hours[2:][thrice] + _WITNESS_HOURS, side="right") - 1
    return seas.covered(np.maximum(first[spell], start), np.minimum(last[spell], end))


def _endless(seas: Seas) -> Mask:
    quiet = (seas.hm0 <= _NOTHING + 1e-6) & (seas.period != 0)
    first, last = seas.stretches(_LONGEST_CALM_HOURS, quiet[1:] & quiet[:-1], 12)
    mean = over(np.add, seas.hm0, first, last) / (last - first + 1)
    dead = (mean > 0.002) & (mean <= 0.03)  # plain zeros are judged by themselves
    return seas.covered(first[dead], last[dead])


def _spells(seas: Seas, most: float) -> tuple[Ints, Ints]:
    """The first and last row of each run of heights up to `most`, but for lone blips."""
    low = seas.hm0 <= most + 1e-6
    low[1:-1] |= low[:-2] & low[2:] & (seas.hm0[1:-1] <= 2 * most)
    goes_on = np.pad(low[1:] & low[:-1] & (np.diff(seas.hours) <= _WITNESS_HOURS), 1)
    return np.flatnonzero(low & ~goes_on[:-1]), np.flatnonzero(low & ~goes_on[1:])
