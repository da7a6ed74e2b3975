"""The steepness of single waves, and its mean in a sea state (Askar, Lo, Hamadeh and Tayfun)."""

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.constants import GRAVITY

MEAN_OVER_RMS = np.pi**0.5 / 2


def wave_steepness(height: ArrayLike, period: ArrayLike) -> Floats:
    """2πH/(gT²): `height` in m over the deep-water length of `period` in s."""
    return np.asarray(2 * np.pi / GRAVITY * np.asarray(height, float) / np.square(period))


def period_of_steepness(height: ArrayLike, steepness: ArrayLike) -> Floats:
    """The period in s at which `height` in m has this `wave_steepness`."""
    return np.asarray(np.sqrt(wave_steepness(height, 1.0) / np.asarray(steepness, float)))


def predicted_rms_steepness(hm0: ArrayLike, tm02: ArrayLike) -> Floats:
    """The rms steepness of the waves in a sea of `hm0` in m and `tm02` in s.

    The authors' α/π, with α = (m2/g)·√(2/m0) in moments over ω: the steepness of Hrms and Tm02.
    """
    return wave_steepness(np.divide(hm0, np.sqrt(2)), tm02)


def predicted_mean_steepness(hm0: ArrayLike, tm02: ArrayLike) -> Floats:
    """The mean steepness of the waves in a sea of `hm0` in m and `tm02` in s: α/(2√π)."""
    return np.asarray(MEAN_OVER_RMS * predicted_rms_steepness(hm0, tm02))
