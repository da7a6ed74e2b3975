"""A variable's default return levels, as the points that were stored of their curve."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats


@dataclass(frozen=True)
class ReturnCurve:
    period_years: Floats  # ascending
    levels: Floats
    threshold: float  # of the events that it was fitted to

    def level(self, period_years: ArrayLike) -> Floats:
        """Between the points by the logarithm of the period, and NaN beyond them."""
        wanted = np.log(np.asarray(period_years, float))
        return np.asarray(np.interp(wanted, np.log(self.period_years), self.levels, np.nan, np.nan))
