"""The period of the highest wave, and the limit that breaking sets to it and to its crest."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.extremes.estimates import Curve
from archive.climate.extremes.tails import ReturnValues
from archive.climate.wave_design.storm_periods import StormPeriods
from archive.waves.heights import highest_wave_period, large_wave_period
from archive.waves.shallow_water import breaking_height, breaking_period

# Of the wave's height. Forristall's distributions give as much at an Ursell number of 1, and
# Goda (1985) reports up to 0.8 from coasts.
MOST_CREST = 0.85

_BEYOND_ANY_WAVE = 3  # times Hm0
_FROM_THE_SEA_STATE = {"tp": highest_wave_period, "tm02": large_wave_period}


@dataclass(frozen=True)
class Breaking:
    """For storms whose period of `kind` tp or tm02 is known, at a depth in m."""

    kind: str
    storms: StormPeriods
    depth: float

    @property
    def is_assumed(self) -> bool:
        """Whether the periods come from a steepness, and not from the record."""
        return not self.storms.spread

    def height(self, hm0: ArrayLike) -> Floats:
        """The height in m at which waves break, at the long end of the periods that go with Hm0.

        Forristall's heights were measured in seas that broke in deep water, so no period is taken
        so short that it would lower them there.
        """
        shortest = breaking_period(np.multiply(_BEYOND_ANY_WAVE, hm0))
        return breaking_height(np.maximum(self._periods(hm0).upper, shortest), self.depth)

    def wave_period(self, hmax: Floats, hm0: Floats) -> ReturnValues:
        """The period in s of the highest wave with its range, none so short that it would break."""
        shortest = breaking_period(hmax, self.depth)
        return ReturnValues(*np.maximum(self._periods(hm0), shortest))

    def _periods(self, hm0: ArrayLike) -> ReturnValues:
        return ReturnValues(*_FROM_THE_SEA_STATE[self.kind](self.storms.range(hm0)))


@dataclass(frozen=True)
class Capped:
    """A curve that stays under a limit, which is given for its value and either end by period."""

    curve: Curve
    limit: Callable[[ArrayLike], Floats]

    def return_values(self, period_years: ArrayLike) -> ReturnValues:
        free = np.array(self.curve.return_values(period_years))
        value, lower, upper = np.where(free > (limit := self.limit(period_years)), limit, free)
        return ReturnValues(value, np.minimum(lower, value), np.maximum(upper, value))


def unbroken(
    hmax: Curve, crest: Curve, hm0: Callable[[ArrayLike], ArrayLike], breaking: Breaking
) -> dict[str, Curve]:
    """By variable, what breaking leaves of two curves in seas of `hm0`, given by return period."""
    wave = Capped(hmax, lambda years: breaking.height(hm0(years)))
    return {
        "hmax": wave,
        "crest": Capped(crest, lambda years: MOST_CREST * np.array(wave.return_values(years))),
    }
