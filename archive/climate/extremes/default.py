"""The recommended fit: the peaks over a threshold, as one kind of storm or as several."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from archive.climate.extremes.declustering import DECLUSTERING_HOURS
from archive.climate.extremes.estimates import Estimate
from archive.climate.extremes.kinds import KindFits, fit_kinds
from archive.climate.extremes.peaks import PRIORS, Peaks, default_estimator, peaks_over_threshold
from archive.climate.extremes.series import Series
from archive.climate.extremes.storm_kinds import StormKind
from archive.climate.extremes.tabulated import Component, Predictive, combine, predictive
from archive.climate.extremes.tails import TailFit
from archive.climate.extremes.thresholds import candidate_thresholds


@dataclass(frozen=True)
class DefaultFit:
    """`curve` is None if the peaks are too few."""

    given_threshold: float | None
    peaks: Peaks
    kinds: KindFits
    curve: TailFit | None

    @property
    def estimator(self) -> str:
        """That of all peaks as one kind, and of any kind that is not rare."""
        return default_estimator(self.given_threshold)

    def estimate(self, duration_hours: float) -> Estimate:
        estimator = "combined" if self.kinds.fits else self.estimator
        described = self.peaks.described(self.curve, "gpd", estimator, duration_hours)
        return replace(described, is_default=True)

    def of_each_kind(self, duration_hours: float) -> list[Estimate]:
        return [
            replace(
                kind.tail.described(kind.component.fit, "gpd", kind.estimator, duration_hours),
                storm_kind=kind.name,
            )
            for kind in self.kinds.fits
        ]

    def predictive(self) -> Predictive | None:
        if self.curve is None:
            return None
        components = [kind.component for kind in self.kinds.fits]
        posteriors = [kind.tail.posterior(kind.prior) for kind in self.kinds.fits]
        return predictive(
            components or [Component(self.curve, self.peaks.rate)],
            posteriors or [self.peaks.posterior(PRIORS[self.estimator])],
            self.peaks.threshold,
        )


def fit_default(
    series: Series,
    threshold: float | None = None,
    separation_hours: float = DECLUSTERING_HOURS,
    kinds: Sequence[StormKind] = (),
) -> DefaultFit:
    peaks = peaks_over_threshold(series, threshold, separation_hours)
    estimator, apart = default_estimator(threshold), KindFits(kinds, [], {})
    if peaks.shortfall:
        return DefaultFit(threshold, peaks, apart, None)
    if kinds:
        apart = fit_kinds(peaks, kinds, estimator, candidate_thresholds(series))
    components = [kind.component for kind in apart.fits]
    curve = (
        combine(components, peaks.threshold, peaks.values)
        if components
        else peaks.fit_by(estimator)
    )
    return DefaultFit(threshold, peaks, apart, curve)
