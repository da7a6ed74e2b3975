"""Kinds of storm, such as hurricanes among gales, fitted apart so that they can be combined."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from archive.arrays import Floats, Mask, Times
from archive.climate.descriptive.coverage import month_of
from archive.climate.extremes.peaks import LEAST_EVENTS, PRIORS, Peaks
from archive.climate.extremes.priors import Penalty
from archive.climate.extremes.rare_storms import (
    LEAST_RARE_EVENTS,
    fit_rare,
    lowest_rare_peak,
    rare_prior,
)
from archive.climate.extremes.storm_kinds import OTHER, StormKind
from archive.climate.extremes.tabulated import Component
from archive.climate.extremes.tail_fits import can_fit

_LEAST_GAIN = 2.0  # in log-likelihood, for two more parameters: Akaike's criterion


@dataclass(frozen=True)
class KindFit:
    """One kind's peaks over the common threshold, and the fit to those in its `tail`."""

    name: str
    peaks: Peaks
    tail: Peaks
    estimator: str
    component: Component

    @property
    def is_rare(self) -> bool:
        return self.estimator == "rare_storms"

    @property
    def prior(self) -> Penalty | None:
        return rare_prior if self.is_rare else PRIORS[self.estimator]


@dataclass(frozen=True)
class KindFits:
    """The kinds that were fitted apart: none, or at least two."""

    declared: Sequence[StormKind]
    fits: list[KindFit]
    too_few: dict[str, int]  # the peaks of each kind that had to go with the commonest

    def names_at(self, times: Times) -> list[str | None]:
        """The kind that each peak at these times was fitted with."""
        names = np.full(times.size, None)
        for fit in self.fits:
            names[np.isin(times, fit.peaks.times)] = fit.name
        return list(names)


def fit_kinds(
    peaks: Peaks, kinds: Sequence[StormKind], estimator: str, thresholds: Floats
) -> KindFits:
    """Share out the peaks and fit each kind. A rare one may take one of the higher `thresholds`."""
    members = _members(peaks.times, kinds)
    # From the median, which the few rare storms hardly move.
    ordinary_scale = float(np.median(peaks.values) - peaks.threshold) / np.log(2)
    fit_kind = partial(_fit_kind, estimator, thresholds, ordinary_scale)
    commonest = max(members, key=lambda name: members[name].sum())
    fits, too_few, left = [], {}, members.pop(commonest)
    for name, mask in members.items():
        if fit := fit_kind(name, peaks.where(mask), _LEAST_GAIN):
            fits.append(fit)
        elif mask.any() or name != OTHER:
            too_few[name] = int(mask.sum())
            left = left | mask
    # A named season may hold most storms and the rare ones too. Among so many a change point is
    # easily found by chance, so it must pass Schwarz's criterion.
    rest, gain = peaks.where(left), np.inf if commonest == OTHER else np.log(left.sum())
    ordinary = None if rest.shortfall else fit_kind(commonest, rest, gain)
    if ordinary is None:
        return KindFits(kinds, [], too_few | {commonest: int(left.sum())})
    return KindFits(kinds, [*fits, ordinary] if fits else [], too_few)


def _members(times: Times, kinds: Sequence[StormKind]) -> dict[str, Mask]:
    """By name. A list of storms comes before a season, and what is in neither is `OTHER`."""
    members, free = {}, np.ones(times.size, bool)
    for kind in sorted(kinds, key=lambda kind: (bool(kind.months), kind.name)):
        inside = np.isin(month_of(times), kind.months)
        if kind.spans:
            start, end = np.array(
                [[t.replace(tzinfo=None) for t in s] for s in kind.spans], times.dtype
            ).T
            inside = ((start <= times[:, None]) & (times[:, None] <= end)).any(axis=1)
        members[kind.name], free = inside & free, free & ~inside
    return members | {OTHER: free}


def _fit_kind(
    estimator: str,
    thresholds: Floats,
    ordinary_scale: float,
    name: str,
    peaks: Peaks,
    least_gain: float,
) -> KindFit | None:
    if estimator == "likelihood" or not can_fit(peaks.values):
        return _fit_whole(name, peaks, estimator)
    is_mixed = _has_change_point(peaks, thresholds, least_gain)
    if not is_mixed and peaks.values.size >= LEAST_EVENTS:
        return _fit_whole(name, peaks, estimator)
    lowest = lowest_rare_peak(peaks, ordinary_scale) if is_mixed else peaks.values.min()
    tail = _over(peaks, thresholds[thresholds < lowest].max(initial=peaks.threshold))
    if not tail.rate > 0:
        return None
    component = Component(fit_rare(tail.values, tail.threshold, tail), peaks.rate, ordinary_scale)
    return KindFit(name, peaks, tail, "rare_storms", component)


def _fit_whole(name: str, peaks: Peaks, estimator: str) -> KindFit | None:
    if peaks.shortfall:
        return None
    return KindFit(name, peaks, peaks, estimator, Component(peaks.fit_by(estimator), peaks.rate))


def _over(peaks: Peaks, threshold: float) -> Peaks:
    return replace(peaks.where(peaks.values > threshold), threshold=float(threshold))


def _has_change_point(peaks: Peaks, thresholds: Floats, least_gain: float) -> bool:
    """Whether the peaks plainly thin out more slowly over one of `thresholds`.

    A hurricane season has gales too. The excesses are taken as exponential with one scale under
    the threshold and a larger one over it.
    """
    count, total = peaks.values.size, np.sum(peaks.values - peaks.threshold)
    excess = np.maximum(peaks.values - thresholds[:, None], 0)
    over = np.count_nonzero(excess, axis=1)
    usable = np.flatnonzero((over >= LEAST_RARE_EVENTS) & (over < count))
    over, above = over[usable], excess[usable].sum(axis=1)
    upper, lower = above / over, (total - above) / (count - over)
    gain = count * np.log(total / count) - over * np.log(upper) - (count - over) * np.log(lower)
    gain[upper <= lower] = 0
    # Too few peaks for one fit are taken as rare storms anyway, so any sign of a change will do.
    needed = least_gain if count >= LEAST_EVENTS else 0
    return bool(gain.max(initial=0) > needed)
