"""The uncertainty of a correction, and how it widens the interval of a return value."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats
from archive.climate.correction.curve import Matching, block_weights, logarithm
from archive.climate.correction.drift import Years

NORMAL_95 = 1.96
_DRAWS = 200
# Past the storms of the overlap the true relation may bend: the standard deviation of its
# exponent, which no resampling of the overlap can show. benchmarks/hindcast.py tests it.
_EXPONENT_ERROR = 0.1


@dataclass(frozen=True)
class Band:
    """The standard error of ln(corrected value), at ascending corrected values."""

    value: Floats
    error: Floats

    def margin(self, value: ArrayLike) -> Floats:
        """Half the width of the 95% interval of its logarithm."""
        return np.asarray(NORMAL_95 * np.interp(np.asarray(value, float), self.value, self.error))


def band(matching: Matching, model: Floats, storm_level: float, years: Years | None) -> Band:
    """At ascending values of the `model`, whose storms in the overlap reached `storm_level`.

    Three variances add up: of a block bootstrap of the pairs, of the mean of years that differ,
    and of the extrapolation.
    """
    curves = map(matching.peak_curve, block_weights(matching.blocks, _DRAWS))
    variance = np.var([logarithm(curve(model)) for curve in curves], axis=0)
    variance += (_EXPONENT_ERROR * np.maximum(np.log(model / storm_level), 0)) ** 2
    if years:
        variance += years.spread**2 / years.year.size
    return Band(matching.peak_curve()(model), np.sqrt(variance))


def widened(value: Floats, lower: Floats, upper: Floats, margin: Floats) -> tuple[Floats, Floats]:
    """An interval with an independent error of ±`margin` in the logarithm added to it.

    The distances to each end add in squares, so a lopsided interval stays so. NaN stays NaN, and
    an end that is not positive stays where it is.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        below, above = (np.hypot(np.log(end / value), margin) for end in (lower, upper))
        usable = (value > 0) & np.isfinite(margin)
        return (
            np.where(usable & (lower > 0), value * np.exp(-below), lower),
            np.where(usable & (upper > 0), value * np.exp(above), upper),
        )
