"""The joint distribution of height and period of Cavanié, Arhan and Ezraty (1976).

It depends on the spectral width ε alone, which in turn depends on where the spectrum is cut.
Agreement with measured waves holds up to about ε = 0.9.
"""

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.waves.surface import positive_maxima_share


def cavanie_density(h: ArrayLike, tau: ArrayLike, epsilon: ArrayLike) -> Floats:
    """Joint density of `h` = H/√m0 and `tau` = T over the mean period, for 0 < `epsilon` < 1."""
    h, tau, epsilon = (np.asarray(x, float) for x in (h, tau, epsilon))
    alpha, mean = positive_maxima_share(epsilon), cavanie_mean_period(epsilon)
    t = mean * np.maximum(tau, 1e-20)  # where the density has long vanished
    distance = (t**2 - alpha**2) ** 2 + alpha**4 * epsilon**2 / (1 - epsilon**2)
    factor = mean * alpha**3 / (4 * np.sqrt(2 * np.pi) * epsilon * (1 - epsilon**2))
    density = factor * h**2 / t**5 * np.exp(-(h**2) * distance / (8 * epsilon**2 * t**4))
    return np.asarray(np.where((h < 0) | (tau <= 0), 0.0, density))


def cavanie_mean_period(epsilon: ArrayLike) -> Floats:
    """The mean period over the mean time between positive maxima, for 0 ≤ `epsilon` < 1.

    The authors integrate for it numerically; the integral is a complete elliptic one.
    """
    from scipy.special import ellipe, ellipk

    epsilon = np.maximum(epsilon, 1e-6)  # 0·∞ at zero
    alpha = positive_maxima_share(epsilon)
    return np.asarray((ellipe(alpha) - (1 - alpha) * ellipk(alpha)) / (1 - epsilon**2) ** 0.25)
