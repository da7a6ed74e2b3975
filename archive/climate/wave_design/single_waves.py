"""The single waves of many sea states, and the highest of them over a mean year."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.descriptive.classes import class_of
from archive.climate.descriptive.coverage import balance_months
from archive.climate.extremes.series import Series, percentile
from archive.climate.extremes.tails import ReturnValues
from archive.constants import HOURS_PER_YEAR
from archive.waves.crests import forristall_crest_parameters, rayleigh_crest_exceedance
from archive.waves.heights import forristall_height_exceedance, rayleigh_height_exceedance
from archive.waves.shallow_water import battjes_groenendijk_parts
from archive.waves.steepness import period_of_steepness, wave_steepness

STORM_STEEPNESS = 0.055  # of Hm0 and Tm02, for a record that has no periods
_MOST_URSELL = 1.0  # beyond it Forristall's crests are an extrapolation, which soon turns down
TINY = 1e-300

# Of a JONSWAP spectrum with γ = 3.3.
_TM02_OVER_TP, _TM01_OVER_TM02 = 0.777, 1.073

_DEEP = 12  # times Hm0: the bed then leaves alone any wave under 3.7 Hm0

# The chance that one wave passes a level, in sea states of an Hm0 and a Tm02.
ShortTerm = Callable[[Floats, Floats, Floats], Floats]


@dataclass(frozen=True)
class SeaStates:
    """Heights in m and mean periods in s, each lasting so many hours."""

    hm0: Floats
    tm02: Floats
    hours: Floats

    def log_chance_below(self, levels: Floats, short_term: ShortTerm) -> Floats:
        """The logarithm of the chance that no wave passes a level: a row for each level."""
        passing = short_term(levels[:, None], self.hm0, self.tm02)
        return np.asarray(np.log1p(-np.minimum(passing, 1 - 1e-12)) * 3600 * self.hours / self.tm02)


@dataclass(frozen=True)
class SeaStateProduct:
    """The level that no wave of T years passes with the chance 1/e (Krogstad and Arntsen, 2000).

    It counts each large wave of a storm as an event, and knows no storm worse than those seen.
    """

    year: SeaStates
    short_term: ShortTerm

    def return_values(self, period_years: ArrayLike) -> ReturnValues:
        value = level_for(np.atleast_1d(period_years), *self._levels_and_rates)
        return ReturnValues(value, value * np.nan, value * np.nan)

    @cached_property
    def _levels_and_rates(self) -> tuple[Floats, Floats]:
        levels = self.year.hm0.max() * np.geomspace(0.1, 5, 100)
        return levels, -self.year.log_chance_below(levels, self.short_term).sum(axis=1)


def short_term_distributions(depth: float) -> dict[tuple[str, str], ShortTerm]:
    """By variable and distribution, at a depth in m."""

    def height(level: Floats, hm0: Floats, _: Floats) -> Floats:
        """Forristall's, or Battjes and Groenendijk's upper part where that is lower."""
        chance = forristall_height_exceedance(level, hm0)
        if not (_DEEP * hm0 > depth).any():
            return chance
        broken = battjes_groenendijk_parts(hm0, depth)[1]
        return np.minimum(chance, broken.exceedance(level, hm0))

    def crest(level: Floats, hm0: Floats, tm02: Floats) -> Floats:
        tm01 = _TM01_OVER_TM02 * tm02
        distribution = forristall_crest_parameters(hm0, tm01, depth, most_ursell=_MOST_URSELL)
        return distribution.exceedance(level, hm0)

    return {
        ("hmax", "forristall"): height,
        ("hmax", "rayleigh"): lambda level, hm0, _: rayleigh_height_exceedance(level, hm0),
        ("crest", "forristall"): crest,
        ("crest", "rayleigh"): lambda level, hm0, _: rayleigh_crest_exceedance(level, hm0),
    }


def complete_tm02(hm0: Floats, tm02: Floats, tm01: Floats, tp: Floats) -> Floats:
    """Tm02 in s for every height: measured, else from another period, else from steepness."""
    for other in (tm01 / _TM01_OVER_TM02, tp * _TM02_OVER_TP):
        tm02 = np.where(tm02 > 0, tm02, other)
    known = tm02 > 0
    if known.all():
        return tm02
    rough = known & (hm0 >= percentile(hm0, 99))
    usual = np.median(wave_steepness(hm0[rough], tm02[rough])) if rough.any() else STORM_STEEPNESS
    return np.where(known, tm02, period_of_steepness(hm0, usual))


def mean_year(series: Series, tm02: Floats) -> SeaStates:
    """The rougher half of a year as a fine Hm0 × Tm02 table, with each class at its means."""
    hours = HOURS_PER_YEAR * balance_months(series.month, series.hours)
    rough = np.flatnonzero((series.values >= series.values.mean()) & (series.values > 0))
    hm0, tm02, hours = series.values[rough], tm02[rough], hours[rough]
    column = class_of(tm02, 0.5)
    cell = class_of(hm0, hm0.max() / 100) * (column.max() + 1) + column
    total = np.bincount(cell, hours)
    height, period = (
        np.bincount(cell, hours * v)[total > 0] / total[total > 0] for v in (hm0, tm02)
    )
    return SeaStates(height, period, total[total > 0].astype(float))


def level_for(period_years: ArrayLike, levels: Floats, rates: Floats) -> Floats:
    """The level that is passed once in each period, from yearly rates at ascending levels."""
    rarity = -np.log(np.maximum(rates, TINY))
    return np.exp(np.interp(np.log(period_years), rarity, np.log(levels)))
