"""Return values from peaks over a threshold: the default method."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from archive.arrays import Floats, Ints, Mask, Times
from archive.climate.extremes.declustering import (
    DECLUSTERING_HOURS,
    decluster,
    event_weights,
)
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.priors import Penalty, against_bias, shape_prior
from archive.climate.extremes.series import Series
from archive.climate.extremes.tail_fits import SHAPE_BOUND, can_fit, fit_peaks, pareto_posterior
from archive.climate.extremes.tails import Tail, TailFit
from archive.climate.extremes.thresholds import choose_threshold, threshold_step, wanted_rate
from archive.model.extremes import sense_of
from archive.model.variables import HM0, Variable

LEAST_EVENTS = 15

# The estimators of the generalised Pareto distribution.
PRIORS: dict[str, Penalty | None] = {
    "shape_prior": shape_prior,
    "bias_corrected": against_bias,
    "likelihood": None,
}

# Thresholds are tried from this many times the chosen one's events down to this share of them.
_MOST_TRIED, _FEWEST_TRIED = 2.5, 0.12
_TRIED_THRESHOLDS = 15
# The most shape over a user's threshold. Breaking limits waves, but a hurricane's surge passes 0.5.
_FINITE_MEAN = 1.0


@dataclass(frozen=True)
class Peaks:
    """The highest value of each event, and what each adds to the events of a year."""

    variable: Variable
    threshold: float
    values: Floats
    weights: Floats
    times: Times
    most_shape: float = SHAPE_BOUND  # of the fit by plain likelihood

    @classmethod
    def at(cls, series: Series, places: Ints, threshold: float, weights: Floats) -> "Peaks":
        """From positions in a series, and `event_weights` by month."""
        own = weights[series.month[places] - 1]
        return cls(series.variable, threshold, series.values[places], own, series.time[places])

    def where(self, chosen: Mask) -> "Peaks":
        return replace(
            self, values=self.values[chosen], weights=self.weights[chosen], times=self.times[chosen]
        )

    @property
    def rate(self) -> float:
        return float(self.weights.sum())

    @property
    def rate_count(self) -> float:
        """Unequal weights make the rate as uncertain as this many events of equal weight would."""
        return self.rate**2 / float(self.weights @ self.weights)

    @property
    def shortfall(self) -> str | None:
        """Why these peaks cannot be fitted, if they cannot."""
        sense = sense_of(self.variable.name)
        over = f"{sense.over} {round(sense.sign * self.threshold, 5):.8g} {self.variable.unit}"
        if self.values.size < LEAST_EVENTS:
            return f"Peaks {over}: {self.values.size}, where a fit needs {LEAST_EVENTS}."
        if not can_fit(self.values):
            return f"The peaks {over} are too alike for a fit."
        return None if self.rate > 0 else "Too little time was observed to count events a year."

    def fit(self, distribution: str = "gpd", penalty: Penalty | None = None) -> TailFit:
        fit = fit_peaks(
            self.values,
            self.threshold,
            self.rate,
            distribution,
            rate_count=self.rate_count,
            penalty=penalty,
            most_shape=SHAPE_BOUND if penalty else self.most_shape,
        )
        return replace(fit, lowest=self.variable.low)

    @cached_property
    def plain_fit(self) -> TailFit:
        return self.fit()

    def fit_by(self, estimator: str, distribution: str = "gpd") -> TailFit:
        """For `gpd`, by any of `PRIORS`; any other distribution by likelihood.

        A prior moves the value but never narrows the interval, which spans the plain one too.
        """
        if distribution != "gpd":
            return self.fit(distribution)
        if PRIORS[estimator] is None:
            return self.plain_fit
        return self.fit(penalty=PRIORS[estimator]).spanning(self.plain_fit)

    def posterior(self, prior: Penalty | None) -> tuple[Tail, Floats]:
        """The Pareto tails that these peaks may have come from, and the probability of each."""
        scale, shape, weights = pareto_posterior(self.values - self.threshold, prior)
        return Tail("gpd", self.threshold, scale[:, None], shape[:, None], self.rate), weights

    def estimate(self, distribution: str, estimator: str, duration_hours: float) -> Estimate:
        fit = None if self.shortfall else self.fit_by(estimator, distribution)
        return self.described(fit, distribution, estimator, duration_hours)

    def described(
        self, fit: TailFit | None, distribution: str, estimator: str, duration_hours: float
    ) -> Estimate:
        return Estimate(
            variable=self.variable.name,
            method="pot",
            distribution=distribution,
            estimator=estimator,
            duration_hours=duration_hours,
            threshold=self.threshold,
            n=self.values.size,
            curve=fit,
            reason=None if fit else self.shortfall,
        )


@dataclass(frozen=True)
class ThresholdTrial:
    """What another threshold would have given."""

    peaks: Peaks
    mean_excess: Floats  # then the ends of its 95% interval
    fit: TailFit


def peaks_over_threshold(
    series: Series, threshold: float | None = None, separation_hours: float = DECLUSTERING_HOURS
) -> Peaks:
    """The peaks over a threshold; without one, over that of `choose_threshold`."""
    weights = event_weights(series)
    is_textbook = threshold is not None and series.variable.name != HM0.variable
    if threshold is None:
        threshold = choose_threshold(series, weights, wanted_rate(series.years), separation_hours)
    places = decluster(series, threshold, separation_hours).peak
    peaks = Peaks.at(series, places, threshold, weights)
    return replace(peaks, most_shape=_FINITE_MEAN) if is_textbook else peaks


def default_estimator(threshold: float | None) -> str:
    """Who fixes the threshold gets the textbook fit, which any other program can check."""
    return "shape_prior" if threshold is None else "likelihood"


def pareto_estimates(peaks: Peaks, first: str, duration_hours: float) -> list[Estimate]:
    """The generalised Pareto fit by each estimator, starting with `first` if it is one."""
    estimators = sorted(PRIORS, key=lambda estimator: estimator != first)
    return [peaks.estimate("gpd", estimator, duration_hours) for estimator in estimators]


def try_thresholds(
    series: Series, chosen: Peaks, estimator: str, separation_hours: float
) -> list[ThresholdTrial]:
    """The Pareto fit and the mean excess at thresholds on both sides of the chosen one."""
    weights = event_weights(series)
    ranked = np.sort(chosen.values)[::-1]
    unlimited = replace(series, longest_event_hours=None)
    lowest = choose_threshold(unlimited, weights, _MOST_TRIED * chosen.rate, separation_hours)
    highest = ranked[max(LEAST_EVENTS - 1, int(_FEWEST_TRIED * ranked.size))]
    unit = threshold_step(series)
    step = unit * max(np.ceil((highest - lowest) / _TRIED_THRESHOLDS / unit), 1)
    below, above = (chosen.threshold - lowest) // step, (highest - chosen.threshold) // step
    trials, series = [], series.where(series.values > min(lowest, chosen.threshold) - step)
    for number in np.arange(-max(below, 0), above + 1):
        threshold = round(chosen.threshold + number * step, 9) if number else chosen.threshold
        places = decluster(series, threshold, separation_hours).peak
        peaks = replace(Peaks.at(series, places, threshold, weights), most_shape=chosen.most_shape)
        if not peaks.shortfall:
            trials.append(ThresholdTrial(peaks, _mean_excess(peaks), peaks.fit_by(estimator)))
    return trials


def _mean_excess(peaks: Peaks) -> Floats:
    excess = peaks.values - peaks.threshold
    margin = 1.96 * excess.std(ddof=1) / np.sqrt(excess.size)
    return np.asarray(excess.mean() + margin * np.array([0, -1, 1]))
