"""Lasting shifts in a variable other than the wave height: a new datum, a moved anemometer.

The search is that of the heights, on daily means, which hold next to no tide and no sea breeze.
"""

from collections.abc import Mapping

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from archive.arrays import TIME, Floats, Ints, Times
from archive.climate.screening.edges import Edge, likeliest_edge
from archive.climate.screening.levels import Limits, Shift, shifts_of

_WIND = Limits(step=0.07, weather=0.75, scatter=0.35)

# Sea level and temperatures have trends of their own, which are fitted beside a step.
LIMITS = {
    "water_level": Limits(step=0.1, weather=0.8, scatter=0.15, is_ratio=False, has_trend=True),
    "wind_speed": _WIND,
    "wind_gust": _WIND,
    "current_speed": Limits(step=0.25, weather=2.0, scatter=0.35),
    "air_pressure": Limits(step=3, weather=35, scatter=8, is_ratio=False),
    "air_temperature": Limits(step=2.5, weather=20, scatter=2.5, is_ratio=False, has_trend=True),
    "sea_temperature": Limits(step=2, weather=20, scatter=1, is_ratio=False, has_trend=True),
}

_DAY_TICKS = 86_400_000_000
_SHORT_RECORD = 730  # days; its seasons are not known well
_SIDE, _NEAR = 21, 5  # days, on either side of a jump
_LEAST_JUMP = 0.3  # m


def lasting_shifts(
    variable: str, time: Times, values: Floats, changes: Mapping[int, float]
) -> list[Shift]:
    """With the rows of the readings, as in `changes`; see `likeliest_edge`."""
    firsts, day, mean = _daily_means(time, values)
    limits = LIMITS[variable]
    hours = 24.0 * day + 12
    level = np.log(np.maximum(mean, 0.005)) if limits.is_ratio else mean
    # A change of file within a day counts for the nearer midnight, and then for its own row.
    middles = (firsts + np.append(firsts[1:], len(time))) / 2
    exact = {int(np.searchsorted(middles, row)): row for row in changes}
    known = {number: changes[row] for number, row in exact.items()}
    found = shifts_of(hours, level, limits, known)
    if not found and variable == "water_level" and 2 * _SIDE <= len(day) < _SHORT_RECORD:
        found = _jump(hours, level, known)

    def row(number: int) -> int:
        if number in (0, len(firsts)):
            return number and len(time)
        return exact.get(number, int(firsts[number]))

    return [
        Shift(row(first), row(last + 1) - 1, size, step and Edge(*map(row, step)))
        for first, last, size, step in found
    ]


def _daily_means(time: Times, values: Floats) -> tuple[Ints, Ints, Floats]:
    """The first row, the number since 1970 and the mean of each day that was seen nearly whole."""
    if not len(time):
        return np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0)
    ticks = time.astype(TIME, copy=False).view(np.int64)
    day = np.arange(ticks[0] // _DAY_TICKS, ticks[-1] // _DAY_TICKS + 2)
    edges = np.searchsorted(ticks, day * _DAY_TICKS)
    filled = np.flatnonzero(np.diff(edges))
    firsts, counts = edges[filled], np.diff(edges)[filled]
    # Against the days beside it, since the sampling may change along a record.
    padded = np.pad(counts, 1, "edge")
    whole = counts >= 0.7 * np.maximum(padded[:-2], padded[2:])
    return firsts[whole], day[filled][whole], (np.add.reduceat(values, firsts) / counts)[whole]


def _jump(hours: Floats, level: Floats, known: Mapping[int, float]) -> list[Shift]:
    """A sudden change of water level that never comes back, and is far beyond the weather."""
    medians = np.median(sliding_window_view(level, _SIDE), axis=1)
    rises = medians[_SIDE:] - medians[:-_SIDE]
    at = _SIDE + int(np.abs(rises).argmax())
    size, usual = float(rises[at - _SIDE]), medians[at - _SIDE]
    rows = slice(at - _SIDE, at + _SIDE)
    edge = likeliest_edge(hours, level - usual, size, rows, known, LIMITS["water_level"].scatter)
    before, after = level[: edge.row], level[edge.row :]
    if min(len(before), len(after)) < _SIDE:
        return []
    departures = np.concatenate([side - np.median(side) for side in (before, after)])
    scatter = 1.4826 * np.median(np.abs(departures))
    sudden = np.median(after[:_NEAR]) - np.median(before[-_NEAR:])
    lasting = float(np.median(after) - np.median(before))
    if abs(size) < max(_LEAST_JUMP, 3.5 * scatter) or min(sudden / size, lasting / size) < 0.6:
        return []
    if len(after) <= len(before):
        return [Shift(edge.row, len(level) - 1, lasting, edge)]
    return [Shift(0, edge.row - 1, -lasting, edge)]
