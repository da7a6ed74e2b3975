"""Spans in which all values are too high or too low alike: an odd period, or a step.

The record becomes half-monthly means of a level, such as ln Hm0, less the seasons. The span whose
mean differs most from the rest is held against the record's own scatter and persistence. Its ends
are then placed reading by reading.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from archive.arrays import HOUR, Floats, Ints, Times
from archive.climate.screening.edges import Edge, likeliest_edge
from archive.constants import HOURS_PER_YEAR

_EPOCH = np.datetime64(0, "us")
_NONE = np.empty(0)
_A_YEAR = 24  # blocks
_BLOCK_HOURS = HOURS_PER_YEAR / _A_YEAR
_LEAST_DAYS = 6  # with a reading, for a block to count
_LEAST_BLOCKS = 40
_HARMONICS = 3
_MOST_SHIFTS = 6
_STEP_SIDE = 36  # blocks; a shorter side is an odd period
_LOWEST = 0.05  # m; below it a ratio says little


class Limits(NamedTuple):
    """What nature does to a variable: in its unit or, if faults are factors, in its logarithm."""

    step: float  # the least that is not climate
    weather: float  # the most that a half month stands out
    scatter: float  # of single values about their season
    is_ratio: bool = True
    has_trend: bool = False


_HEIGHTS = Limits(step=0.07, weather=0.85, scatter=0.45)


class Shift(NamedTuple):
    first: int  # rows
    last: int
    size: float  # against the rest of the record, as in `Limits`
    step: Edge | None  # where it meets the rest, if it holds for years from one end of the record

    @property
    def factor(self) -> float:
        return float(np.exp(self.size))


class _Span(NamedTuple):
    start: int  # blocks
    stop: int
    size: float
    is_step: bool
    evidence: float  # by which spans are compared
    seasons: Floats  # the mean of each block without the shift


def shifts(time: Times, hm0: Floats, too_steep: Times, changes: Mapping[int, float]) -> list[Shift]:
    """`changes` has the rows at which something is known to have changed; see `likeliest_edge`.

    `too_steep` has the times of the heights that were left out as impossible for their period.
    """
    steep = np.floor((too_steep - _EPOCH) / HOUR / _BLOCK_HOURS)
    level = np.where(hm0 > 0, np.log(np.maximum(hm0, _LOWEST)), np.nan)
    return shifts_of((time - _EPOCH) / HOUR, level, _HEIGHTS, changes, steep)


def shifts_of(
    hours: Floats,
    level: Floats,
    limits: Limits,
    changes: Mapping[int, float],
    steep: Floats = _NONE,
) -> list[Shift]:
    """`hours` are since 1970, and a `level` of NaN is left out."""
    rows = np.flatnonzero(~np.isnan(level))
    hours, level = hours[rows], level[rows]
    found: list[Shift] = []
    while len(found) < _MOST_SHIFTS and len(rows):
        firsts, number, mean = _blocks(hours, level)
        if len(mean) < _LEAST_BLOCKS:
            break
        span = max(
            _odd_spans(number, mean, steep, limits), key=lambda span: span.evidence, default=None
        )
        if span is None:
            break
        anomaly = level - np.interp(hours / _BLOCK_HOURS, number + 0.5, span.seasons)
        known = {int(np.searchsorted(rows, row)): weight for row, weight in changes.items()}
        begins, ends = _ends(span, np.append(firsts, len(rows)), hours, anomaly, known, limits)
        first = begins.row if begins else 0
        stop = max(ends.row, first + 1) if ends else len(rows)
        inner = (begins or ends) if span.is_step else None
        step = Edge(*rows[list(inner)].tolist()) if inner else None
        found.append(Shift(int(rows[first]), int(rows[stop - 1]), float(span.size), step))
        if span.is_step:  # either side may hold further faults
            level[first:stop] -= span.size
        else:
            others = np.r_[:first, stop : len(rows)]
            rows, hours, level = rows[others], hours[others], level[others]
    return sorted(found, key=lambda shift: shift.first)


def _blocks(hours: Floats, level: Floats) -> tuple[Ints, Ints, Floats]:
    """The first row, the number since 1970 and the mean of each half month that was seen."""
    days = np.flatnonzero(np.diff(np.floor(hours / 24), prepend=-np.inf))
    daily = np.add.reduceat(level, days) / np.diff(days, append=len(hours))
    number, first, count = np.unique(
        np.floor(hours[days] / _BLOCK_HOURS).astype(int), return_index=True, return_counts=True
    )
    seen = count >= _LEAST_DAYS
    return days[first][seen], number[seen], (np.add.reduceat(daily, first) / count)[seen]


def _odd_spans(number: Ints, mean: Floats, steep: Floats, limits: Limits) -> Iterator[_Span]:
    phase = 2 * np.pi * number[:, None] / _A_YEAR * np.arange(1, _HARMONICS + 1)
    seasons = np.column_stack([np.ones(len(mean)), np.cos(phase), np.sin(phase)])
    count = len(mean)
    if limits.has_trend:
        seasons = np.column_stack([seasons, (number - number.mean()) / count])
    anomaly = mean - seasons @ np.linalg.lstsq(seasons, mean)[0]
    candidates = _candidates(anomaly)
    if limits.has_trend:
        candidates.add(_beside_trend(anomaly, seasons))
    for start, stop in candidates:
        inside = np.zeros(count)
        inside[start:stop] = 1
        *fitted, size = np.linalg.lstsq(np.column_stack([seasons, inside]), mean)[0]
        usual = seasons @ fitted
        residual, length = mean - usual - size * inside, stop - start
        at_an_end = start == 0 or stop == count
        is_step = at_an_end and length >= _STEP_SIDE
        # What the seasons could explain as well is no evidence.
        own = inside - seasons @ np.linalg.lstsq(seasons, inside)[0]
        error = np.sqrt(_variance(residual, number, length) / max(own @ own, 1e-9))
        # A short record shows too little of its own variability.
        score = abs(size) / error / (1 + 1.5 * _A_YEAR / count)
        impossible = np.ptp(np.searchsorted(steep, [number[start], number[stop - 1] + 1]))
        if score > _needed(
            length, is_step, bool(size > 0 and impossible >= 3 * length + 3)
        ) and abs(size) > _least(length, is_step, limits):
            # The likelihood of the fit, less the cost of placing a second end.
            # A span and a trend together can mimic a step, so there it costs more.
            cost = 0 if at_an_end else 60 if limits.has_trend else 20
            evidence = -count * np.log(residual.var() + 1e-12) - cost
            yield _Span(start, stop, size, is_step, evidence, usual)


def _needed(length: int, is_step: bool, impossible: bool) -> float:
    """In standard errors, set with benchmarks/screening.py."""
    if impossible or (is_step and length >= 5 * _A_YEAR):
        return 3.0
    if is_step:
        return 3.6
    return 4.2 if length >= 18 else 5.0  # a hurricane season or an El Niño winter can do much


def _least(length: int, is_step: bool, limits: Limits) -> float:
    """The shift that weather and climate alone do not make over so many blocks."""
    return limits.step if is_step else max(limits.weather * length**-0.45, 1.5 * limits.step)


def _candidates(anomaly: Floats) -> set[tuple[int, int]]:
    """The spans that explain most: of weeks, months, years and longer, and from either end."""
    count, total = len(anomaly), np.append(0, np.cumsum(anomaly))
    lengths = np.arange(1, count // 2 + 1)
    weight = 1 / np.sqrt(lengths * (count - lengths))
    sums = (np.abs(total[length:] - total[:-length]) for length in lengths)
    starts = np.array([each.argmax() for each in sums])
    spans = set()
    for begin, limits in (
        (starts, (0, 2, 8, _STEP_SIDE, count)),
        (0 * lengths, (0, _STEP_SIDE - 1, count)),
        (count - lengths, (0, _STEP_SIDE - 1, count)),
    ):
        gain = np.abs(total[begin + lengths] - total[begin]) * weight
        for shortest, longest in pairwise(limits):
            if shortest < len(lengths):
                best = shortest + gain[shortest:longest].argmax()
                spans.add((int(begin[best]), int(begin[best] + lengths[best])))
    return spans


def _beside_trend(anomaly: Floats, fitted: Floats) -> tuple[int, int]:
    """The shorter side of the best step, of which the `fitted` columns have taken a part."""
    count = len(anomaly)
    taken = np.square(np.cumsum(np.linalg.qr(fitted)[0], axis=0)).sum(axis=1)
    left = np.maximum(np.arange(1, count + 1) - taken, 1e-9)
    at = 1 + int((np.cumsum(anomaly) ** 2 / left)[:-1].argmax())
    return (0, at) if 2 * at < count else (at, count)


def _variance(residual: Floats, number: Ints, length: int) -> float:
    """`length` times the variance of the mean of so many blocks. Other faults count little."""
    centred = residual - np.median(residual)
    scatter = max(1.4826 * float(np.median(np.abs(centred))), 0.01)
    even = np.zeros(number[-1] - number[0] + 1)
    even[number - number[0]] = np.clip(centred, -2.5 * scatter, 2.5 * scatter)
    lags = np.arange(1, min(length, _A_YEAR + 1))
    correlation = np.array([even[lag:] @ even[:-lag] for lag in lags]) / (even @ even + 1e-12)
    persistence = 1 + 2 * (1 - lags / min(length, _A_YEAR + 1)) @ correlation
    # Weather gives a year's mean a persistence of about 3; more comes from further odd years.
    most = 4 if length < _STEP_SIDE else np.inf
    return float(scatter**2 * np.clip(persistence, min(length, 1.3), most))


def _ends(
    span: _Span,
    firsts: Ints,
    hours: Floats,
    anomaly: Floats,
    known: Mapping[int, float],
    limits: Limits,
) -> tuple[Edge | None, Edge | None]:
    """The span's first row and the first one after it, unless the record ends there."""
    count = len(firsts) - 1
    slack = int(
        np.clip((limits.scatter / _HEIGHTS.scatter / span.size) ** 2, 2, 3 * _A_YEAR)
    )  # a small shift is hard to place
    middle = (firsts[span.start] + firsts[span.stop]) // 2
    first = stop = None
    if span.start > 0:
        start = firsts[span.start - slack] if span.start > slack else 0
        rows = slice(start, min(firsts[min(span.start + slack, count)], middle))
        first = likeliest_edge(hours, anomaly, span.size, rows, known, limits.scatter)
    if span.stop < count:
        start = max(firsts[max(span.stop - slack, 0)], middle)
        rows = slice(start, firsts[min(span.stop + slack, count)])
        stop = likeliest_edge(hours, anomaly - span.size, -span.size, rows, known, limits.scatter)
    return first, stop
