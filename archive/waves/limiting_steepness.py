"""The steepest sea states that are met with in deep water."""

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.waves.steepness import wave_steepness

# Of 2π·Hm0/(g·T²), by the kind of period. Under 1 in 25,000 measured seas over 2 m is steeper.
STEEPEST_SEAS = {"tm02": 1 / 10, "tp": 1 / 13}

# Periods in s, and the steepness 2π·Hm0/(g·T²) up to the first and from the second.
_LIMITS = {"tm02": ((6, 12), (1 / 10, 1 / 15)), "tp": ((8, 15), (1 / 15, 1 / 25))}


def steepest_hm0(period: ArrayLike, kind: str) -> Floats:
    """Hm0 in m at the customary limit of steepness, for a `period` in s of `kind` tp or tm02.

    An offshore rule of thumb, which some seas pass. It is only drawn, and enters no result.
    """
    limit = np.interp(np.asarray(period, float), *_LIMITS[kind])
    return np.asarray(limit / wave_steepness(1.0, period))
