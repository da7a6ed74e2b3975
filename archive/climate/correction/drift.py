"""Whether the relation between a model and its reference holds from year to year."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Ints
from archive.climate.correction.curve import logarithm
from archive.climate.correction.pairs import Pairs

_LEAST_MONTH_HOURS = 7 * 24
_LEAST_MONTHS = 3  # of a year
_CHANCE = 0.002
# A drift matters from this standard deviation of the years, or this range.
_SPREAD, _RANGE = 0.03, 0.1


@dataclass(frozen=True)
class Years:
    """The calendar years of the overlap that can be told apart from its seasons."""

    year: Ints
    months: Ints
    ratio: Floats  # of the corrected model to the reference
    chance: float  # that a steady relation would scatter so
    spread: float  # the standard deviation of ln(ratio) beyond what the months' scatter explains

    @property
    def drifts(self) -> bool:
        if self.chance >= _CHANCE:
            return False
        return self.spread >= _SPREAD or bool(np.ptp(np.log(self.ratio)) >= _RANGE)


def yearly_ratios(pairs: Pairs, corrected: Floats) -> Years | None:
    """A two-way analysis of variance of the monthly ln(ratio), by year and calendar month.

    So an error that comes with the season is no drift. None if no month was seen in two years.
    """
    months, place = np.unique(pairs.month, return_inverse=True)
    hours = np.bincount(place, pairs.hours)
    own, other = (np.bincount(place, v) / np.bincount(place) for v in (corrected, pairs.reference))
    used = hours >= _LEAST_MONTH_HOURS
    years, counts = np.unique(months[used] // 12, return_counts=True)
    years, counts = years[counts >= _LEAST_MONTHS], counts[counts >= _LEAST_MONTHS]
    used &= np.isin(months // 12, years)
    if years.size < 2:
        return None
    months, error = months[used], (logarithm(own) - logarithm(other))[used]

    seasons = (months[:, None] % 12 == np.unique(months % 12)).astype(float)
    by_year = (months[:, None] // 12 == years).astype(float)
    both = np.column_stack([error, by_year])
    both -= seasons @ (seasons.T @ both / seasons.sum(axis=0)[:, None])
    anomaly, design = both[:, 0], both[:, 1:]
    effect, _, rank, _ = np.linalg.lstsq(design, anomaly, rcond=1e-9)
    free = months.size - seasons.shape[1] - int(rank)
    if rank < 1 or free < 2:
        return None
    from scipy.special import fdtrc  # slow to load, and a short overlap does without

    explained = design @ effect
    between, within = explained @ explained / rank, np.sum((anomaly - explained) ** 2) / free
    return Years(
        year=years + 1970,
        months=counts,
        ratio=np.exp(effect - np.average(effect, weights=counts) + error.mean()),
        chance=float(fdtrc(rank, free, between / max(within, 1e-12))),
        spread=float(np.sqrt(max(between - within, 0) * rank / np.sum(design**2))),
    )
