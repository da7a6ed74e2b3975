"""Harmonic analysis: UTide's constituents, nodal corrections and least squares (Codiga, 2011).

`utide.solve` holds its whole design matrix, which takes gigabytes for decades. Here the same
problem is summed into normal equations, 16 days at a time.
"""

from dataclasses import dataclass

import numpy as np
from utide import constit_index_dict, ut_constants
from utide.harmonics import ut_E

from archive.arrays import Floats, Ints
from archive.climate.tides.prediction import (
    KNOT_HOURS,
    Complexes,
    Oscillation,
    SeaLevel,
    by_knot,
    knots_around,
)
from archive.climate.tides.sea_level import has_trend, trend_margin
from archive.constants import HOURS_PER_YEAR

ASSUMED_LATITUDE = 30.0  # °N; it enters only the smallest terms of the nodal corrections
LONGEST_STEP_HOURS = 4.0  # sparser values confuse the tide with slow changes of level

_TABLE = ut_constants.const
_ORDINAL_OF_1970 = 719163  # UTide counts days as `date.toordinal` does
# Of two that a record cannot tell apart, the earlier is kept. The rest go by equilibrium tide.
_LEADING = ("M2", "K1", "S2", "O1", "N2", "K2", "P1", "Q1", "M4", "MS4", "MN4", "M6", "SA", "SSA")
# The least eigenvalue of the normal equations, as a share of that of an unbroken record.
_LEAST_INDEPENDENCE = 0.1
_MOST_VALUES = 300_000  # beyond that, one an hour is fitted
_NOISE_BANDS = 20  # Fourier frequencies on each side of a constituent


@dataclass(frozen=True)
class Constituents:
    name: list[str]
    speed: Floats  # degrees an hour
    amplitude: Floats  # m
    phase: Floats  # Greenwich lag in degrees, for UTC
    latitude: float

    def oscillation(self, first: float, last: float) -> Oscillation:
        """The tide about its mean between these hours since 1970."""
        knots = knots_around(first, last)
        constants = self.amplitude * np.exp(-1j * np.radians(self.phase))
        envelope = _envelopes(self.name, knots, self.latitude) * constants
        return Oscillation(self.speed, int(knots[0]), envelope)


@dataclass(frozen=True)
class Analysis:
    constituents: Constituents
    error: Floats  # m; half the 95% interval of each amplitude
    sea_level: SeaLevel
    trend_margin: float | None  # m a year, half its 95% interval; None if no trend was fitted


def analyse(hours: Floats, level: Floats, latitude: float | None) -> Analysis | None:
    """Fit levels in m at rising hours since 1970. None if they do not resolve even M2."""
    hours, level, weight = _thinned(hours, level)
    if len(hours) < 2 or np.median(np.diff(hours)) > LONGEST_STEP_HOURS:
        return None
    names = _by_rayleigh(hours[-1] - hours[0])
    if "M2" not in names:
        return None
    latitude = ASSUMED_LATITUDE if latitude is None else latitude
    centre = float(np.average(hours, weights=weight))
    spread = float(np.sqrt(np.average((hours - centre) ** 2, weights=weight)))
    slow = np.vander((hours - centre) / spread, 1 + has_trend(hours), increasing=True)
    normal, moments = _normal_equations(names, latitude, hours, level, weight, slow)
    names, kept = _independent(names, normal, slow.shape[1])
    if "M2" not in names:
        return None

    inverse = np.linalg.inv(normal[np.ix_(kept, kept)])
    line, pairs = np.split(inverse @ moments[kept], [slow.shape[1]])
    constants = np.sqrt(2) * (pairs[::2] + 1j * pairs[1::2])
    phase = np.degrees(np.angle(constants)) % 360
    constituents = Constituents(names, _speeds(names), np.abs(constants), phase, latitude)
    sea_level = SeaLevel(centre, float(line[0]), float(line[1:].sum()) * HOURS_PER_YEAR / spread)

    residual = level - sea_level.at(hours) - constituents.oscillation(*hours[[0, -1]]).at(hours)
    inflation = np.diag(inverse)[len(line) :].reshape(-1, 2).mean(axis=1)
    error = 1.96 * np.sqrt(inflation * _noise(hours, residual, weight, constituents.speed))
    margin = trend_margin(hours, residual) if len(line) > 1 else None
    return Analysis(constituents, error, sea_level, margin)


def _thinned(hours: Floats, level: Floats) -> tuple[Floats, Floats, Floats]:
    """With weights that sum to 1, by which each observed hour counts the same."""
    if len(hours) > _MOST_VALUES:
        kept = np.diff(np.floor(hours), prepend=-np.inf) > 0
        hours, level = hours[kept], level[kept]
    _, counts = np.unique(np.floor(hours), return_counts=True)
    return hours, level, np.repeat(1 / counts, counts) / len(counts)


def _by_rayleigh(span_hours: float) -> list[str]:
    """UTide's own choice: each gains a whole cycle on its neighbour within the span."""
    rows = np.flatnonzero(_TABLE.df * span_hours >= 1)
    by_size = rows[np.argsort(-np.nan_to_num(np.abs(_TABLE.doodsonamp[rows])), kind="stable")]
    names = [str(name) for name in _TABLE.name[by_size]]
    return [name for name in _LEADING if name in names] + [n for n in names if n not in _LEADING]


def _speeds(names: list[str]) -> Floats:
    return np.array([360 * _TABLE.freq[constit_index_dict[name]] for name in names])


def _envelopes(names: list[str], knots: Ints, latitude: float) -> Complexes:
    """f·exp(i(V + u − speed·t)) of each constituent at each knot."""
    hours, rows = knots * KNOT_HOURS, [constit_index_dict[name] for name in names]
    days = _ORDINAL_OF_1970 + hours / 24
    # UTide moves a latitude under 5° out to 5° on its own side, and 0 has no side.
    exact = ut_E(days, days[0], _TABLE.freq[rows], rows, latitude or 5.0, [False] * 4, [])
    return np.asarray(exact * np.exp(-1j * np.radians(np.outer(hours, _speeds(names)))))


def _normal_equations(
    names: list[str], latitude: float, hours: Floats, level: Floats, weight: Floats, slow: Floats
) -> tuple[Floats, Floats]:
    """For the `slow` columns, and then a cosine and a sine of unit variance for each name."""
    knots, speed = knots_around(*hours[[0, -1]]), np.radians(_speeds(names))
    envelopes = np.sqrt(2) * _envelopes(names, knots, latitude)
    size = slow.shape[1] + 2 * len(names)
    normal, moments = np.zeros((size, size)), np.zeros(size)
    for knot, rows in by_knot(hours):
        start, end = envelopes[knot - knots[0] :][:2]
        envelope = start + np.outer(hours[rows] / KNOT_HOURS - knot, end - start)
        waves = envelope * np.exp(1j * np.outer(hours[rows], speed))
        design = np.hstack([slow[rows], np.ascontiguousarray(waves).view(float)])
        weighted = design.T * weight[rows]
        normal += weighted @ design
        moments += weighted @ level[rows]
    return normal, moments


def _independent(names: list[str], normal: Floats, slow: int) -> tuple[list[str], list[int]]:
    """Those that gaps and sampling leave apart from the earlier ones, and the columns in use."""
    resolved, kept = [], list(range(slow))
    for place, name in enumerate(names):
        tried = [*kept, slow + 2 * place, slow + 2 * place + 1]
        if np.linalg.eigvalsh(normal[np.ix_(tried, tried)])[0] >= _LEAST_INDEPENDENCE:
            resolved.append(name)
            kept = tried
    return resolved, kept


def _noise(hours: Floats, residual: Floats, weight: Floats, speed: Floats) -> Floats:
    """The variance in m² that the residual's spectrum near each speed gives an amplitude."""
    hourly = np.bincount((np.floor(hours) - np.floor(hours[0])).astype(int), weight * residual)
    power = 2 * np.abs(np.fft.rfft(hourly)) ** 2
    place = speed / 360 * len(hourly)
    variance = []
    for own in place:
        low, high = max(1, round(own) - _NOISE_BANDS), round(own) + _NOISE_BANDS + 1
        near, emptied = power[low:high], np.sum((place >= low) & (place < high))
        variance.append(near.sum() / max(len(near) - emptied, 1))
    return np.array(variance)
