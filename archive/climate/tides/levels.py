"""Tidal levels about mean sea level, read off a prediction of one nodal cycle."""

from typing import TYPE_CHECKING

import numpy as np

from archive.arrays import Floats
from archive.climate.tides.prediction import KNOT_HOURS, STEPS_PER_HOUR, Oscillation
from archive.climate.tides.regimes import MAIN, NEGLIGIBLE, TWICE_DAILY, form_factor, regime
from archive.constants import HOURS_PER_YEAR

if TYPE_CHECKING:
    from archive.climate.tides.harmonics import Constituents

CYCLE_YEARS = 19  # whole years that hold the 18.61 of the moon's node

_LUNAR_DAY = 24.8412  # hours


def tidal_levels(constituents: "Constituents", start: float) -> dict[str, float]:
    """In m above mean sea level, over the cycle from `start` in hours since 1970.

    By their usual abbreviations, and only those that have a meaning for this tide.
    """
    names = constituents.name
    if not set(MAIN) <= set(names):
        return {}
    tide = constituents.oscillation(start, start + CYCLE_YEARS * HOURS_PER_YEAR)
    height = tide.on_grid()
    levels = {"hat": height.max(), "lat": height.min()}
    amplitudes = dict(zip(names, constituents.amplitude.tolist(), strict=True))
    if regime(amplitudes) != NEGLIGIBLE:
        levels |= {"mhhw": _mean_higher_high(height), "mllw": -_mean_higher_high(-height)}
        # Where the sun's tide is the larger, it sets the time of high water.
        larger, smaller = sorted(("M2", "S2"), key=lambda name: -amplitudes[name])
        if (form_factor(amplitudes) or 0) <= TWICE_DAILY:
            pair = names.index(larger), names.index(smaller)
            for name, sign in (("mhw", 1), ("mlw", -1)):
                mean, springs, neaps = sign * _mean_high_waters(sign * height, tide, pair, sign)
                levels |= {name: mean, f"{name}s": springs, f"{name}n": neaps}
    return {name: float(value) for name, value in levels.items()}


def _mean_higher_high(height: Floats) -> float:
    """The mean of each lunar day's highest high water."""
    peaks = 1 + np.flatnonzero((height[1:-1] > height[:-2]) & (height[1:-1] >= height[2:]))
    day = peaks // (_LUNAR_DAY * STEPS_PER_HOUR)
    starts = np.flatnonzero(np.diff(day, prepend=-1))
    return float(np.maximum.reduceat(height[peaks], starts).mean())


def _mean_high_waters(
    height: Floats, tide: Oscillation, pair: tuple[int, int], sign: int
) -> Floats:
    """The mean of all, of the two at each spring tide, and of the two at each neap tide.

    Each cycle of the first of the `pair` has one high water, even where shallow water doubles
    it. Springs are when the pair are in phase. A `sign` of −1 says that `height` is upside down.
    """
    knots = (tide.first_knot + np.arange(len(tide.envelope))) * KNOT_HOURS
    larger, smaller = (
        np.unwrap(np.angle(sign * tide.envelope[:, k])) / (2 * np.pi) + tide.speed[k] * knots / 360
        for k in pair
    )
    troughs = np.interp(np.arange(np.ceil(larger[0]), np.floor(larger[-1])) + 0.5, larger, knots)
    edges = ((troughs - knots[0]) * STEPS_PER_HOUR).astype(int)
    highs = np.maximum.reduceat(height, edges)[:-1]
    beat = np.interp((troughs[1:] + troughs[:-1]) / 2, knots, smaller - larger)
    means = [highs.mean()]
    for offset in (0, 0.5):
        before = np.flatnonzero(np.diff(np.floor(beat + offset)))
        means.append(highs[[before, before + 1],].mean())
    return np.array(means)
