"""The whole correction of one variable."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats
from archive.climate.correction.curve import Curve, Matching, logarithm
from archive.climate.correction.pairs import Pairs
from archive.climate.correction.sectors import Sectors, fit_sectors

_HIGH_SEAS = 0.75, 0.95  # probabilities of Hm0, between which a period's storm factor sets in
_LEAST_STORM_PAIRS = 20


@dataclass(frozen=True)
class StormFactor:
    """On a period in high seas, which the quantiles of all periods say little about."""

    factor: float
    heights: Floats  # the model's Hm0 in m where it sets in, and where it is whole

    def at(self, hm0: Floats) -> Floats:
        return np.nan_to_num(np.interp(hm0, self.heights, [1, self.factor]), nan=1.0)


@dataclass(frozen=True)
class Correction:
    """curve(value · the sector's factor) · the storm factor."""

    curve: Curve
    sectors: Sectors | None = None
    in_storms: StormFactor | None = None

    def __call__(self, values: Floats, direction: Floats, hm0: Floats) -> Floats:
        """From the model's values, with its direction and Hm0 beside them, NaN where missing."""
        corrected = self.curve(self.sectors.applied(values, direction) if self.sectors else values)
        return corrected * self.in_storms.at(hm0) if self.in_storms else corrected

    def of(self, pairs: Pairs) -> Floats:
        return self(pairs.model, pairs.direction, pairs.model_hm0)


def fit_correction(pairs: Pairs, *, is_period: bool, by_sector: bool = False) -> Correction:
    curve = Matching(pairs, storms=not is_period).curve()
    if is_period:
        return Correction(curve, in_storms=_storm_factor(pairs, curve))
    if by_sector and (sectors := fit_sectors(pairs, curve)):
        return Correction(Matching(sectors.on(pairs), storms=True).curve(), sectors)
    return Correction(curve)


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
