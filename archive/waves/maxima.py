"""The highest of N independent waves or crests in one sea state.

`law` is the distribution of one wave, from `heights` or `crests`.
`waves` is N, the duration over Tm02.
"""

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.waves.heights import RAYLEIGH_HEIGHT
from archive.waves.short_term_weibull import ShortTermWeibull


def highest_exceedance(single_exceedance: ArrayLike, waves: ArrayLike) -> Floats:
    """Chance that the highest wave passes a level that one passes with `single_exceedance`.

    1 − (1 − p)^N, in logarithms, so that a chance of 10⁻²⁰ a wave survives.
    """
    with np.errstate(divide="ignore"):
        log_below = np.log1p(-np.asarray(single_exceedance, float))
    return np.asarray(-np.expm1(np.multiply(waves, log_below)))


def asymptotic_highest_exceedance(single_exceedance: ArrayLike, waves: ArrayLike) -> Floats:
    """1 − exp(−Np), the limit of `highest_exceedance` for many waves (Cartwright, 1958)."""
    return np.asarray(-np.expm1(-np.multiply(waves, single_exceedance)))


def most_probable_highest(
    hm0: ArrayLike, waves: ArrayLike, law: ShortTermWeibull = RAYLEIGH_HEIGHT
) -> Floats:
    """The mode in m of the highest of many waves: the level that one wave in N exceeds."""
    return law.level(1 / np.asarray(waves, float), hm0)


def expected_highest(
    hm0: ArrayLike, waves: ArrayLike, law: ShortTermWeibull = RAYLEIGH_HEIGHT
) -> Floats:
    """The exact mean in m of the highest wave."""
    return highest_moment(hm0, waves, 1, law)


def highest_moment(
    hm0: ArrayLike, waves: ArrayLike, order: float, law: ShortTermWeibull = RAYLEIGH_HEIGHT
) -> Floats:
    """The exact mean of the highest wave in m to the power `order` (Cartwright, 1958)."""
    # Written over a standard Gumbel variate, the integrand is smooth and much the same for
    # every N, so one short grid gives ten digits.
    step = 0.3
    minus_log_chance = np.exp(-np.arange(-4, 32, step))
    weight = step * minus_log_chance * np.exp(-minus_log_chance)
    single = -np.expm1(-minus_log_chance / np.asarray(waves, float)[..., None])
    reduced = (-np.log(single)) ** np.asarray(order / law.shape)[..., None]
    return np.asarray(np.multiply(law.scale, hm0) ** order * (reduced @ weight))


def asymptotic_highest_moment(
    hm0: ArrayLike, waves: ArrayLike, order: float = 1, law: ShortTermWeibull = RAYLEIGH_HEIGHT
) -> Floats:
    """`highest_moment` by its first two terms in 1/ln N (Longuet-Higgins, 1952).

    The mean is within 2% from 20 waves up.
    """
    correction = 1 + order * np.euler_gamma / (law.shape * np.log(waves))
    return np.asarray(most_probable_highest(hm0, waves, law) ** order * correction)
