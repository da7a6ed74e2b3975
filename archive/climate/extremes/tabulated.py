"""Tails that no one distribution describes: sums over kinds of storm, and predictive ones."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.extremes.tails import ReturnValues, Tail, TailFit

_LEVELS = 800
_LONGEST_YEARS = 1e9
_LEAST_RATE = 1e-300


@dataclass(frozen=True)
class TabulatedTail(Tail):
    """Yearly rates of passing ascending `levels`, a row for each tail. It has no scale or shape."""

    levels: Floats
    log_rates: Floats

    @classmethod
    def of(cls, levels: Floats, rates: Floats) -> "TabulatedTail":
        rates = np.minimum.accumulate(np.maximum(rates, _LEAST_RATE), axis=-1)
        rate = float(rates[0]) if rates.ndim == 1 else rates[:, :1]
        return cls("tabulated", float(levels[0]), np.nan, np.nan, rate, levels, np.log(rates))

    def level(self, period_years: ArrayLike) -> Floats:
        rarity = np.log(np.asarray(period_years, float))
        return np.apply_along_axis(
            lambda row: np.interp(rarity, -row, self.levels), -1, self.log_rates
        )

    def extent(self, period_years: Floats) -> tuple[Floats, Floats]:
        levels = self.level(period_years)
        return levels.min(axis=0), levels.max(axis=0)

    def rate_over(self, level: ArrayLike) -> Floats:
        at = np.asarray(level, float)
        logs = np.apply_along_axis(lambda row: np.interp(at, self.levels, row), -1, self.log_rates)
        return np.asarray(np.exp(logs))


@dataclass(frozen=True)
class Predictive:
    """Levels from the rate of passing averaged over all that the parameters may be.

    That uncertainty is in the value, so there is no interval.
    """

    tail: Tail

    def return_values(self, period_years: ArrayLike) -> ReturnValues:
        periods = np.atleast_1d(np.asarray(period_years, float))
        value = np.where(self.tail.rate * periods >= 1, self.tail.level(periods), np.nan)
        return ReturnValues(value, value * np.nan, value * np.nan)


@dataclass(frozen=True)
class Component:
    """One kind's share of a sum: a tail, and the `rate` of its events over the common threshold.

    Where the tail starts higher than that, the events in between thin out by `lower_scale`.
    """

    fit: TailFit
    rate: float
    lower_scale: float = 1.0

    def rates(self, tails: Tail, levels: Floats) -> Floats:
        """For some of the fit's tails, at levels that start from the common threshold."""
        start, own = float(self.fit.best.location), float(self.fit.best.rate)
        rates = tails.rate_over(np.maximum(levels, start))
        if start <= levels[0]:
            return rates
        # At the common threshold more events are counted, so the tails differ less.
        at_the_foot = self.rate * (rates[..., :1] / own) ** np.sqrt(own / self.rate)
        left = np.exp((levels[0] - np.minimum(levels, start)) / self.lower_scale)
        at_the_start = np.exp((levels[0] - start) / self.lower_scale)
        under = np.maximum(left - at_the_start, 0) / (1 - at_the_start)
        return np.asarray(rates + (at_the_foot - rates[..., :1]) * under)


def combine(components: Sequence[Component], threshold: float, peaks: Floats) -> TailFit:
    """Independent kinds of event together: their rates of passing a level add up.

    So do the squares of the distances to either end of each rate's interval.
    """
    outer = [_outer_tails(component.fit) for component in components]
    levels = _levels(components, outer, threshold)
    rates = [c.rates(tails, levels) for c, tails in zip(components, outer, strict=True)]
    best = np.sum([own[0] for own in rates], axis=0)
    below = np.hypot.reduce([own[0] - own.min(axis=0) for own in rates])
    above = np.hypot.reduce([own.max(axis=0) - own[0] for own in rates])
    # Far out the subtraction is lost in rounding; the sum of the lower ends is never more.
    lower = np.maximum(best - below - 1e-12 * best, np.sum([own.min(axis=0) for own in rates], 0))
    return TailFit(
        TabulatedTail.of(levels, best),
        TabulatedTail.of(levels, np.array([best, lower, best + above])),
        np.sort(peaks),
        any(component.fit.shape_at_bound for component in components),
    )


def predictive(
    components: Sequence[Component], posteriors: Sequence[tuple[Tail, Floats]], threshold: float
) -> Predictive:
    """From each component's posterior: its tails, and the probability of each."""
    levels = _levels(components, [tails for tails, _ in posteriors], threshold, _LEVELS // 4)
    rates = [
        weights @ component.rates(tails, levels)
        for component, (tails, weights) in zip(components, posteriors, strict=True)
    ]
    return Predictive(TabulatedTail.of(levels, np.sum(rates, axis=0)))


def _outer_tails(fit: TailFit) -> Tail:
    """The best tail, then the plausible ones that end the interval at some period."""
    levels = fit.plausible.level(np.geomspace(0.5, 1e6, 25))
    outer = sorted({*levels.argmin(axis=0), *levels.argmax(axis=0)})
    columns = [fit.best.columns()[:, None, None], fit.plausible.columns()[:, outer]]
    return Tail(fit.best.distribution, *np.concatenate(columns, axis=1))


def _levels(
    components: Sequence[Component], tails: Sequence[Tail], threshold: float, count: int = _LEVELS
) -> Floats:
    """Close together near the threshold, and as far up as any of the tails reaches."""
    scale = min(float(component.fit.best.scale) for component in components)
    top = max(each.level(_LONGEST_YEARS).max() for each in tails)
    steps = np.expm1(np.linspace(0, np.log1p((top - threshold) / scale), count))
    starts = [max(float(component.fit.best.location), threshold) for component in components]
    return np.union1d(threshold + scale * steps, starts)
