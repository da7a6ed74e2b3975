"""The whole correction of one variable."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Times
from archive.climate.correction.curve import SMALLEST, Curve, Matching, logarithm
from archive.climate.correction.pairs import Pairs, highest_around
from archive.climate.correction.sectors import Sectors, fit_sectors
from archive.climate.extremes.declustering import DECLUSTERING_HOURS

_HIGH_SEAS = 0.75, 0.95  # probabilities of Hm0, between which a period's storm factor sets in
_LEAST_STORM_PAIRS = 20
_PEAK_DEPTH = 0.02  # of a peak's height: values this near it count in part as the peak


@dataclass(frozen=True)
class StormFactor:
    """On a period in high seas, which the quantiles of all periods say little about."""

    factor: float
    heights: Floats  # the model's Hm0 in m where it sets in, and where it is whole

    def at(self, hm0: Floats) -> Floats:
        return np.nan_to_num(np.interp(hm0, self.heights, [1, self.factor]), nan=1.0)


@dataclass(frozen=True)
class Correction:
    """The curves of value · the sector's factor, and for a period the storm factor.

    A model is smoother than the sea: where the time over each level agrees, its peaks are still
    too low. So its peaks take a curve of their own.
    """

    curve: Curve
    peak_curve: Curve  # the very same for a period
    sectors: Sectors | None = None
    in_storms: StormFactor | None = None

    def __call__(self, time: Times, values: Floats, direction: Floats, hm0: Floats) -> Floats:
        """From the model's values, with its direction and Hm0 beside them, NaN where missing."""
        values = self.sectors.applied(values, direction) if self.sectors else values
        corrected = self.off_peak(values)
        if self.peak_curve is not self.curve:
            corrected += _peak_share(time, values) * (self.peak_curve(values) - corrected)
        return corrected * self.in_storms.at(hm0) if self.in_storms else corrected

    def off_peak(self, values: Floats) -> Floats:
        """Never over a peak, so that a storm's highest value stays its highest."""
        return np.minimum(self.curve(values), self.peak_curve(values))

    def of(self, pairs: Pairs) -> Floats:
        return self(pairs.time, pairs.model, pairs.direction, pairs.model_hm0)


def fit_correction(pairs: Pairs, *, is_period: bool, by_sector: bool = False) -> Correction:
    matching = Matching(pairs, storms=not is_period)
    curve = matching.curve()
    if is_period:
        return Correction(curve, curve, in_storms=_storm_factor(pairs, curve))
    if by_sector and (sectors := fit_sectors(pairs, curve)):
        matching = Matching(sectors.on(pairs), storms=True)
        return Correction(matching.curve(), matching.peak_curve(), sectors)
    return Correction(curve, matching.peak_curve())


def _peak_share(time: Times, values: Floats) -> Floats:
    """1 at the peak of a storm, and 0 from a little below it."""
    peak = np.maximum(highest_around(time, values, time, 2 * DECLUSTERING_HOURS), SMALLEST)
    return np.clip(1 - (1 - values / peak) / _PEAK_DEPTH, 0, 1)


def _storm_factor(pairs: Pairs, curve: Curve) -> StormFactor | None:
    """Each side's periods in its own highest seas: one side's would favour its errors."""
    known = pairs.where(np.isfinite(pairs.model_hm0 + pairs.reference_hm0))
    if known.time.size * (1 - _HIGH_SEAS[1]) < _LEAST_STORM_PAIRS:
        return None
    heights = np.quantile(known.model_hm0, _HIGH_SEAS)
    modelled = curve(known.model[known.model_hm0 >= heights[1]])
    measured = known.reference[
        known.reference_hm0 >= np.quantile(known.reference_hm0, _HIGH_SEAS[1])
    ]
    return StormFactor(
        float(np.exp(logarithm(measured).mean() - logarithm(modelled).mean())), heights
    )
