"""Factors on a model's value by its direction, for the errors of shelter and fetch."""

from dataclasses import dataclass, replace

import numpy as np

from archive.arrays import Floats
from archive.climate.correction.curve import Curve, Distribution, block_weights, logarithm
from archive.climate.correction.pairs import Pairs
from archive.climate.descriptive.classes import SECTORS, sector_of

LEAST_HOURS, LEAST_BLOCKS = 200, 6  # for a sector to have a factor of its own

_PROBABILITIES = 1 - np.geomspace(0.6, 0.03, 12)
_DRAWS = 40


@dataclass(frozen=True)
class Sectors:
    """One entry for each of `SECTORS`."""

    hours: Floats
    factor: Floats  # 1 where the pairs are too few
    error: Floats  # the standard error of its logarithm

    def applied(self, values: Floats, direction: Floats) -> Floats:
        """The factor runs straight from centre to centre, so a turning sea makes no jump."""
        factor = np.interp(direction, SECTORS, self.factor, period=360)
        return np.asarray(values * np.nan_to_num(factor, nan=1.0))

    def on(self, pairs: Pairs) -> Pairs:
        return replace(pairs, model=self.applied(pairs.model, pairs.direction))


def fit_sectors(pairs: Pairs, curve: Curve) -> Sectors | None:
    """What brings each sector's quantiles onto the `curve` of all; None if none stands out.

    Each departure is shrunk by the share of it that chance explains (empirical Bayes).
    """
    sector, inverse = sector_of(pairs.direction), curve.inverse()
    hours, departure, variance = np.zeros((3, len(SECTORS)))
    for at, centre in enumerate(SECTORS):
        own = sector == centre
        hours[at] = pairs.hours[own].sum()
        if hours[at] >= LEAST_HOURS and (within := pairs.where(own)).block[-1] >= LEAST_BLOCKS - 1:
            departure[at], variance[at] = _departure(within, inverse)
    fitted = variance > 0
    if fitted.sum() < 2:
        return None
    spread = float(np.mean(departure[fitted] ** 2 - variance[fitted]))
    if spread <= 0:
        return None
    kept = np.where(fitted, spread / (spread + variance), 0)
    return Sectors(hours, np.exp(kept * departure), np.sqrt(spread * (1 - kept)))


def _departure(pairs: Pairs, inverse: Curve) -> tuple[float, float]:
    """The logarithm of the factor, and its variance."""
    model, reference = (Distribution(each, pairs.block) for each in (pairs.model, pairs.reference))

    def departure(weights: Floats | None) -> float:
        wanted = inverse(reference.quantiles(_PROBABILITIES, weights))
        return float(np.mean(logarithm(wanted) - np.log(model.quantiles(_PROBABILITIES, weights))))

    draws = [departure(weights) for weights in block_weights(len(model.counts), _DRAWS)]
    return departure(None), float(np.var(draws))
