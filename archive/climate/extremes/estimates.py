"""An estimate of return values: what it is of, how it was made, and the curve that gives it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.extremes.tails import ReturnValues, Tail


class Curve(Protocol):
    def return_values(self, period_years: ArrayLike) -> ReturnValues: ...


@runtime_checkable
class FittedCurve(Curve, Protocol):
    """A curve that is a distribution fitted to the values themselves."""

    @property
    def best(self) -> Tail: ...
    def ks_distance(self) -> float: ...
    def rms_error(self) -> float: ...


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """Named as the columns of `return_levels`. Without a `curve`, `reason` says why."""

    variable: str
    method: str
    distribution: str
    estimator: str
    duration_hours: float
    month: int | None = None
    sector: int | None = None
    storm_kind: str | None = None
    is_default: bool = False
    threshold: float | None = None
    n: int
    curve: Curve | None = None
    reason: str | None = None
    risk_shared_by: int = 1  # the sectors that together may be passed once in a period

    @property
    def is_subset(self) -> bool:
        return (self.month, self.sector, self.storm_kind) != (None, None, None)

    def return_values(self, period_years: ArrayLike) -> ReturnValues:
        """Values with their 95% intervals; NaN where there is none."""
        if self.curve is None:
            return ReturnValues(*np.full((3, np.size(period_years)), np.nan))
        periods = np.atleast_1d(np.asarray(period_years, float))
        if (key := periods.tobytes()) not in self._found:
            self._found[key] = np.array(self.curve.return_values(periods))
        return ReturnValues(*self._found[key].copy())

    @cached_property
    def _found(self) -> dict[bytes, Floats]:
        """Tables and warnings ask for the same periods many times."""
        return {}
