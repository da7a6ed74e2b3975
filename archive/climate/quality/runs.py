"""Runs of one or more readings that a sea could not have reached, or left, in the time given."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from archive.arrays import Floats, Ints, Mask
from archive.climate.quality.seas import HOLE_HOURS, NEAR_HOURS, Seas, over
from archive.constants import GRAVITY

_LONGEST_HOURS = 48.0
_BRIEF_HOURS = 6.0  # from a run's first reading to its last
_LEVEL_HOURS = 24
_STEEPEST_SEEN = 1 / 10
_LONGEST_SWELL = 22.0  # s; a longer peak period that comes and goes is a tugging mooring

# The highest true sea beside one of a given height in m, a given number of hours away.
Limit = Callable[[Floats, Floats], Floats]


class Runs(NamedTuple):
    first: Ints
    last: Ints

    def where(self, kept: Mask) -> "Runs":
        return Runs(self.first[kept], self.last[kept])


def spikes(seas: Seas) -> Mask:
    """Runs over twice, and 2 m above, the readings on both sides."""
    runs = _above(seas, _by(2, 2), _by(2, 2), _LONGEST_HOURS)
    return seas.covered(*_above_the_level(seas, runs))


def drop_outs(seas: Seas) -> Mask:
    """Runs under a quarter of, and 1.5 m below, the readings on both sides."""
    lowered = Seas(seas.hours, -seas.hm0, seas.period, seas.tp, seas.wind)

    def limit(hm0: Floats, hours: Floats) -> Floats:
        return np.where(hours <= NEAR_HOURS, np.maximum(hm0 / 4, hm0 + 1.5), np.inf)

    runs = _above(lowered, limit, limit, _LONGEST_HOURS)
    # True seas between two false runs look the same, but then they are the level of the day.
    usual = np.fmin(*_levels(seas, runs))
    highest = over(np.maximum, seas.hm0, *runs)
    return seas.covered(*runs.where(np.where(np.isnan(usual), _lone(runs), usual > 2 * highest)))


def leaps(seas: Seas) -> Mask:
    """Brief runs that a sea cannot have grown to, with a gap or a fall on the other side."""
    return _beside_a_gap(seas, _fastest_growth, _by(2, 2, HOLE_HOURS))


def doubtful_leaps(seas: Seas) -> tuple[Mask, Mask]:
    """Lesser leaps beside a gap, and those of them that the period or the wind contradicts."""

    def limit(hm0: Floats, hours: Floats) -> Floats:
        return np.minimum(_by(2, 2)(hm0, hours), _by(4, 5, 2 * HOLE_HOURS)(hm0, hours))

    found = _beside_a_gap(seas, limit, limit)
    too_steep = seas.steepness() > _STEEPEST_SEEN
    return found, found & (too_steep | _without_cause(seas, found))


def doubtful_spikes(seas: Seas) -> tuple[Mask, Mask]:
    """Brief runs well above both sides, and those of them that the period or wind contradicts."""

    def limit(hm0: Floats, hours: Floats) -> Floats:
        return np.minimum(_by(1.6, 1)(hm0, hours), _by(1.45, 2.5)(hm0, hours))

    runs = _above(seas, limit, limit, _BRIEF_HOURS)
    # Where readings are hours apart, a whole gale can pass in a few of them.
    hourly = seas.hours[runs.last + 1] - seas.hours[runs.first - 1] <= _BRIEF_HOURS + 2.5
    found = seas.covered(*_above_the_level(seas, runs.where(hourly | _lone(runs))))
    contradicted = found & (seas.hm0 > 4) & _without_cause(seas, found)
    steep = seas.steepness() > _STEEPEST_SEEN
    if steep.any():
        found |= steep & seas.covered(*_above(seas, _by(1.25, 1.5), _by(1.25, 1.5), _BRIEF_HOURS))
    return found, contradicted


def _by(ratio: float, metres: float, within: float = NEAR_HOURS) -> Limit:
    def limit(hm0: Floats, hours: Floats) -> Floats:
        return np.where(hours <= within, np.maximum(ratio * hm0, hm0 + metres), np.inf)

    return limit


def _fastest_growth(hm0: Floats, hours: Floats) -> Floats:
    """Well beyond all that the real records show; docs/methods/quality.md has the figures."""
    within = [hours <= 1.25, hours <= NEAR_HOURS, hours <= HOLE_HOURS]
    limits = [np.maximum(ratio * hm0, hm0 + m) for ratio, m in ((2.5, 4), (3, 4), (5, 6))]
    return np.select(within, limits, np.inf)


def _beside_a_gap(seas: Seas, limit: Limit, far_side: Limit) -> Mask:
    """Brief runs above `limit` on either side, and above `far_side` or by a gap on the other."""

    def or_gap(hm0: Floats, hours: Floats) -> Floats:
        return np.where(hours > HOLE_HOURS, -np.inf, far_side(hm0, hours))

    def entered(seas: Seas) -> Mask:
        runs = _above(seas, limit, or_gap, 3 * _BRIEF_HOURS)
        brief = seas.hours[runs.last] - seas.hours[runs.first] <= _BRIEF_HOURS
        steps = seas.steps()
        runs = runs.where(brief | (runs.last - runs.first < 6) & (steps[runs.first] <= NEAR_HOURS))
        return seas.covered(*_above_the_level(seas, runs))

    return entered(seas) | entered(seas.backwards())[::-1]


def _above(seas: Seas, before: Limit, after: Limit, longest: float) -> Runs:
    """The runs whose every height is above the limits that the readings on either side set."""
    steps, beside = seas.steps(), np.pad(seas.hm0, 1)
    first = np.flatnonzero(seas.hm0 > before(beside[:-2], steps[:-1]))
    floor = before(beside[first], steps[first])
    last, lowest = first, seas.hm0[first]
    found = [Runs(first[:0], first[:0])]
    while len(first):
        step = steps[last + 1]
        ends = lowest > after(beside[last + 2], step)
        found.append(Runs(first, last).where(ends))
        lowest = np.minimum(lowest, beside[last + 2])
        goes_on = (lowest > floor) & (step <= HOLE_HOURS)
        goes_on &= seas.hours[last] + step - seas.hours[first] <= longest
        first, last = first[goes_on], last[goes_on] + 1
        lowest, floor = lowest[goes_on], floor[goes_on]
    return Runs(*map(np.concatenate, zip(*found, strict=True)))


def _above_the_level(seas: Seas, runs: Runs) -> Runs:
    """Leave out the true seas between two false lows: they are at the level of the day."""
    usual = np.fmax(*_levels(seas, runs))
    return runs.where(~(over(np.minimum, seas.hm0, *runs) < 1.3 * usual))


def _levels(seas: Seas, runs: Runs) -> tuple[Floats, Floats]:
    """The median height in the day before each run, and in the day after; NaN beyond a gap."""
    steps = seas.steps()
    before = seas.level(np.maximum(runs.first - 1, 0), -_LEVEL_HOURS)
    after = seas.level(np.minimum(runs.last + 1, len(seas) - 1), _LEVEL_HOURS)
    return (
        np.where(steps[runs.first] <= 2 * HOLE_HOURS, before, np.nan),
        np.where(steps[runs.last + 1] <= HOLE_HOURS, after, np.nan),
    )


def _lone(runs: Runs) -> Mask:
    return np.asarray(runs.first == runs.last)


def _without_cause(seas: Seas, among: Mask) -> Mask:
    """Sudden heights with the period of a tugging mooring, or far beyond what the wind raises."""
    rows = np.flatnonzero(among)
    first = np.searchsorted(seas.hours, seas.hours[rows] - HOLE_HOURS)
    last = np.searchsorted(seas.hours, seas.hours[rows] + NEAR_HOURS, side="right") - 1
    wind = over(np.fmax, seas.wind, first, last)
    fully_developed = 0.24 * wind**2 / GRAVITY  # Pierson and Moskowitz (1964), for 10 m wind
    blows = (seas.wind[rows] > 0.5) & (seas.hm0[rows] > 3 * fully_developed)
    found = np.zeros(len(seas), bool)
    found[rows] = blows | (seas.tp[rows] > _LONGEST_SWELL)
    return found
