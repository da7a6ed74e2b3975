"""The crests of single waves in one sea state, at a point, in m above still water."""

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.waves.dispersion import wavenumber
from archive.waves.short_term_weibull import ShortTermWeibull
from archive.waves.steepness import wave_steepness

RAYLEIGH_CREST = ShortTermWeibull(scale=0.125**0.5, shape=2.0)


def rayleigh_crest_exceedance(crest: ArrayLike, hm0: ArrayLike) -> Floats:
    """P(C > crest) = exp(−8(crest/Hm0)²), for linear waves (Longuet-Higgins, 1952)."""
    return RAYLEIGH_CREST.exceedance(crest, hm0)


def ursell_number(hm0: ArrayLike, tm01: ArrayLike, depth: ArrayLike) -> Floats:
    """Hm0/(k²d³), with k the wavenumber of `tm01` in s at `depth` in m (Forristall, 2000)."""
    depth = np.asarray(depth, float)
    k = wavenumber(1 / np.asarray(tm01, float), depth)
    return np.asarray(np.asarray(hm0, float) / (k**2 * depth**3))


def forristall_crest_parameters(
    hm0: ArrayLike,
    tm01: ArrayLike,
    depth: ArrayLike = np.inf,
    *,
    long_crested: bool = False,
    most_ursell: float = np.inf,
) -> ShortTermWeibull:
    """The (scale, shape) of second-order crests for `hm0` in m, `tm01` in s and `depth` in m.

    Forristall (2000): a fit to simulated seas that do not break, with scale over Hm0. A higher
    Ursell number than `most_ursell` counts as that.
    """
    s, u = wave_steepness(hm0, tm01), np.minimum(ursell_number(hm0, tm01, depth), most_ursell)
    if long_crested:
        return ShortTermWeibull(0.3536 + 0.2892 * s + 0.1060 * u, 2 - 2.1597 * s + 0.0968 * u**2)
    return ShortTermWeibull(
        0.3536 + 0.2568 * s + 0.0800 * u, 2 - 1.7912 * s - 0.5302 * u + 0.2824 * u**2
    )


def forristall_crest_exceedance(
    crest: ArrayLike,
    hm0: ArrayLike,
    tm01: ArrayLike,
    depth: ArrayLike = np.inf,
    *,
    long_crested: bool = False,
) -> Floats:
    """P(C > crest) for second-order crests, short-crested by default (Forristall, 2000)."""
    distribution = forristall_crest_parameters(hm0, tm01, depth, long_crested=long_crested)
    return distribution.exceedance(crest, hm0)


def tayfun_crest_exceedance(crest: ArrayLike, hm0: ArrayLike, k: ArrayLike) -> Floats:
    """P(C > crest) for narrow-band second-order waves of wavenumber `k` in rad/m, in deep water.

    Tayfun (1980): a Rayleigh amplitude a makes a crest a + ka²/2.
    """
    crest = np.maximum(crest, 0.0)
    amplitude = 2 * crest / (1 + np.sqrt(1 + 2 * np.asarray(k, float) * crest))  # holds at k = 0
    return rayleigh_crest_exceedance(amplitude, hm0)
