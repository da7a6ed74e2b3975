"""Kinds of storm, such as hurricanes among gales, fitted apart so that they can be combined."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from archive.arrays import Floats, Mask, Times
from archive.climate.descriptive.coverage import month_of
from archive.climate.extremes.peaks import LEAST_EVENTS, PRIORS, Peaks
from archive.climate.extremes.priors import Penalty, normal_prior
from archive.climate.extremes.storm_kinds import OTHER, StormKind
from archive.climate.extremes.tabulated import Component
from archive.climate.extremes.tail_fits import can_fit

_LEAST_RARE_EVENTS = 3

# So few storms say little of a shape. The mean, set by simulation, makes up for the ordinary
# storms among them, and for the median of a few exponential excesses lying under their mean.
_RARE_PRIOR = normal_prior(0.11, 0.1)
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
        return _RARE_PRIOR if self.is_rare else PRIORS[self.estimator]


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
    commonest = max(members, key=lambda name: members[name].sum())
    fits, too_few, left = [], {}, members.pop(commonest)
    for name, mask in members.items():
        if fit := _fit_kind(name, peaks.where(mask), estimator, thresholds, _LEAST_GAIN):
            fits.append(fit)
        elif mask.any() or name != OTHER:
            too_few[name] = int(mask.sum())
            left = left | mask
    # A named season may hold most storms and the rare ones too. Among so many a change point is
    # easily found by chance, so it must pass Schwarz's criterion.
    rest, gain = peaks.where(left), np.inf if commonest == OTHER else np.log(left.sum())
    ordinary = None if rest.shortfall else _fit_kind(commonest, rest, estimator, thresholds, gain)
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
    name: str, peaks: Peaks, estimator: str, thresholds: Floats, least_gain: float
) -> KindFit | None:
    if estimator == "likelihood" or not can_fit(peaks.values):
        return _fit_whole(name, peaks, estimator)
    start = _change_point(peaks, thresholds, least_gain)
    if start is None and peaks.values.size >= LEAST_EVENTS:
        return _fit_whole(name, peaks, estimator)
    tail = peaks if start is None else _over(peaks, start)
    # Rare storms may begin well above the ordinary ones. That gap is no part of their tail, so
    # the lowest of them marks its start.
    higher = _over(tail, min(thresholds[thresholds > tail.values.min()], default=np.inf))
    tail = next(each for each in (higher, tail, peaks) if can_fit(each.values))
    if not tail.rate > 0:
        return None
    component = Component(tail.fit(penalty=_RARE_PRIOR), peaks.rate)
    return KindFit(name, peaks, tail, "rare_storms", component)


def _fit_whole(name: str, peaks: Peaks, estimator: str) -> KindFit | None:
    if peaks.shortfall:
        return None
    return KindFit(name, peaks, peaks, estimator, Component(peaks.fit_by(estimator), peaks.rate))


def _over(peaks: Peaks, threshold: float) -> Peaks:
    return replace(peaks.where(peaks.values > threshold), threshold=float(threshold))


def _change_point(peaks: Peaks, thresholds: Floats, least_gain: float) -> float | None:
    """The threshold over which the peaks plainly thin out more slowly, if there is one.

    A hurricane season has gales too. The excesses are taken as exponential with one scale under
    the threshold and a larger one over it, and the likeliest of `thresholds` is chosen.
    """
    count, total = peaks.values.size, np.sum(peaks.values - peaks.threshold)
    excess = np.maximum(peaks.values - thresholds[:, None], 0)
    over = np.count_nonzero(excess, axis=1)
    usable = np.flatnonzero((over >= _LEAST_RARE_EVENTS) & (over < count))
    over, above = over[usable], excess[usable].sum(axis=1)
    upper, lower = above / over, (total - above) / (count - over)
    gain = count * np.log(total / count) - over * np.log(upper) - (count - over) * np.log(lower)
    gain[upper <= lower] = 0
    # Too few peaks for one fit are taken as rare storms anyway, so any sign of a change will do.
    needed = least_gain if count >= LEAST_EVENTS else 0
    return float(thresholds[usable[gain.argmax()]]) if gain.max(initial=0) > needed else None
