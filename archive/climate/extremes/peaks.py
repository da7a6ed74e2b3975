"""Return values from storm peaks over a threshold: the default method."""

from dataclasses import dataclass, replace

import numpy as np

from archive.arrays import Floats, Ints
from archive.climate.extremes.declustering import (
    SEPARATION_HOURS,
    choose_threshold,
    find_storms,
    storm_weights,
    threshold_step,
    wanted_rate,
)
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.series import Series
from archive.climate.extremes.tail_fits import Penalty, can_fit, fit_peaks
from archive.climate.extremes.tails import Tail, TailFit

LEAST_STORMS = 15

# Thresholds are tried from this many times the chosen one's storms down to this share of them.
_MOST_TRIED, _FEWEST_TRIED = 2.5, 0.12
_TRIED_THRESHOLDS = 15


@dataclass(frozen=True)
class Peaks:
    """The highest Hm0 in m of each storm, and what each adds to the storms of a year."""

    threshold: float
    hm0: Floats
    weights: Floats

    @classmethod
    def at(cls, series: Series, places: Ints, threshold: float, weights: Floats) -> "Peaks":
        """From positions in a series, and `storm_weights` by month."""
        return cls(threshold, series.hm0[places], weights[series.month[places] - 1])

    @property
    def rate(self) -> float:
        return float(self.weights.sum())

    @property
    def shortfall(self) -> str | None:
        """Why these peaks cannot be fitted, if they cannot."""
        if self.hm0.size < LEAST_STORMS:
            return (
                f"Storms over {self.threshold:g} m: {self.hm0.size}, "
                f"where a fit needs {LEAST_STORMS}."
            )
        if not can_fit(self.hm0):
            return f"The storms over {self.threshold:g} m are too alike in height for a fit."
        return None if self.rate > 0 else "Too little time was observed to count storms a year."

    def fit(self, distribution: str = "gpd", penalty: Penalty | None = None) -> TailFit:
        # Unequal weights make the rate as uncertain as fewer storms of equal weight would.
        count = self.rate**2 / float(self.weights @ self.weights)
        return fit_peaks(
            self.hm0, self.threshold, self.rate, distribution, rate_count=count, penalty=penalty
        )

    def corrected_fit(self) -> TailFit:
        """The Pareto fit without its small-sample bias. Its interval spans the plain one too."""
        plain, tilted = self.fit(), self.fit(penalty=_against_bias)
        both = np.concatenate([plain.plausible.columns(), tilted.plausible.columns()], axis=1)
        return replace(tilted, plausible=Tail("gpd", *both))

    def fit_by(self, estimator: str, distribution: str = "gpd") -> TailFit:
        """`estimator` is `likelihood` or, for `gpd` alone, `bias_corrected`."""
        return self.fit(distribution) if estimator == "likelihood" else self.corrected_fit()

    def estimate(self, distribution: str, estimator: str, duration_hours: float) -> Estimate:
        fit = None if self.shortfall else self.fit_by(estimator, distribution)
        return self.described(fit, distribution, estimator, duration_hours)

    def described(
        self, fit: TailFit | None, distribution: str, estimator: str, duration_hours: float
    ) -> Estimate:
        return Estimate(
            method="pot",
            distribution=distribution,
            estimator=estimator,
            duration_hours=duration_hours,
            threshold=self.threshold,
            n=self.hm0.size,
            curve=fit,
            reason=self.shortfall,
        )


@dataclass(frozen=True)
class ThresholdTrial:
    """What another threshold would have given."""

    peaks: Peaks
    mean_excess: Floats  # in m, then the ends of its 95% interval
    fit: TailFit


def storm_peaks(
    series: Series, threshold: float | None = None, separation_hours: float = SEPARATION_HOURS
) -> Peaks:
    """The peaks over a threshold in m; without one, over that of `choose_threshold`."""
    weights = storm_weights(series)
    if threshold is None:
        threshold = choose_threshold(series, weights, wanted_rate(series.years), separation_hours)
    places = find_storms(series, threshold, separation_hours).peak
    return Peaks.at(series, places, threshold, weights)


def default_estimator(threshold: float | None) -> str:
    """Who fixes the threshold gets the textbook fit, which any other program can check."""
    return "bias_corrected" if threshold is None else "likelihood"


def try_thresholds(
    series: Series, chosen: Peaks, estimator: str, separation_hours: float
) -> list[ThresholdTrial]:
    """The Pareto fit and the mean excess at thresholds on both sides of the chosen one."""
    weights = storm_weights(series)
    ranked = np.sort(chosen.hm0)[::-1]
    lowest = choose_threshold(series, weights, _MOST_TRIED * chosen.rate, separation_hours)
    highest = ranked[max(LEAST_STORMS - 1, int(_FEWEST_TRIED * ranked.size))]
    unit = threshold_step(series.hm0)
    step = unit * max(np.ceil((highest - lowest) / _TRIED_THRESHOLDS / unit), 1)
    below, above = (chosen.threshold - lowest) // step, (highest - chosen.threshold) // step
    trials = []
    for number in np.arange(-max(below, 0), above + 1):
        threshold = round(chosen.threshold + number * step, 6) if number else chosen.threshold
        places = find_storms(series, threshold, separation_hours).peak
        peaks = Peaks.at(series, places, threshold, weights)
        if not peaks.shortfall:
            trials.append(ThresholdTrial(peaks, _mean_excess(peaks), peaks.fit_by(estimator)))
    return trials


def _against_bias(shape: Floats) -> Floats:
    """The likeliest shape of n peaks is some 3/n too low, and more so for a light tail.

    Tilting the log-likelihood moves it back. The slope, 3.5 − 6·shape, was set by simulation.
    """
    return 3 * shape**2 - 3.5 * shape


def _mean_excess(peaks: Peaks) -> Floats:
    excess = peaks.hm0 - peaks.threshold
    margin = 1.96 * excess.std(ddof=1) / np.sqrt(excess.size)
    return np.asarray(excess.mean() + margin * np.array([0, -1, 1]))
