"""The form that the Rayleigh and Forristall distributions of single waves share."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats


class ShortTermWeibull(NamedTuple):
    """P(X > x) = exp(−(x / (scale·Hm0))^shape), for a height or crest X in one sea state."""

    scale: float | Floats  # over Hm0
    shape: float | Floats

    def exceedance(self, level: ArrayLike, hm0: ArrayLike) -> Floats:
        """Chance that one wave exceeds `level` in m, in a sea of `hm0` in m."""
        with np.errstate(divide="ignore"):  # nothing is exceeded in a calm
            reduced = np.maximum(level, 0.0) / np.multiply(self.scale, hm0)
        return np.asarray(np.exp(-(reduced**self.shape)))

    def level(self, exceedance: ArrayLike, hm0: ArrayLike) -> Floats:
        """The level in m that one wave exceeds with the chance `exceedance`."""
        return np.asarray(np.multiply(self.scale, hm0) * (-np.log(exceedance)) ** (1 / self.shape))

    def mean_of_highest(self, one_in: ArrayLike, hm0: ArrayLike) -> Floats:
        """Mean in m of the highest 1/`one_in` of the waves: 3 gives H1/3, and 1 the mean."""
        from scipy.special import gamma, gammaincc

        order = 1 + 1 / self.shape
        tail = gamma(order) * gammaincc(order, np.log(one_in))
        return np.asarray(np.multiply(self.scale, hm0) * np.asarray(one_in, float) * tail)
