"""Wave power from sea-state parameters."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.constants import GRAVITY, SEA_WATER_DENSITY
from archive.waves.dispersion import group_velocity

# Te over each period in a Pierson-Moskowitz spectrum, the best guide to Te first.
ENERGY_PERIOD_RATIOS = {"te": 1.0, "tm01": 1.11072, "tm02": 1.20673, "tp": 0.85722}


def energy_period(periods: Mapping[str, Floats]) -> Floats:
    """Te in s: as measured, else from the best other period that each sea state has."""
    te = np.array(np.nan)
    for name, ratio in ENERGY_PERIOD_RATIOS.items():
        if name in periods:
            te = np.where(np.isnan(te), ratio * periods[name], te)
    return te


def sea_state_power(hm0: ArrayLike, te: ArrayLike, depth: float = np.inf) -> Floats:
    """Energy flux in W per m of crest: ρ·g·Hm0²/16 times the group velocity at Te.

    Exact for any spectrum in deep water, where it is ρ·g²·Hm0²·Te / (64π).
    """
    energy = SEA_WATER_DENSITY * GRAVITY * np.asarray(hm0, float) ** 2 / 16
    if np.isinf(depth).all():  # far faster than solving the dispersion relation
        return np.asarray(energy * np.asarray(te, float) * (GRAVITY / (4 * np.pi)))
    return np.asarray(energy * group_velocity(1 / np.asarray(te, float), depth))
