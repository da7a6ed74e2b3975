"""What is known of a Pareto shape beforehand, as penalties to take off a log-likelihood."""

from collections.abc import Callable

import numpy as np

from archive.arrays import Floats

Penalty = Callable[[Floats], Floats]

_USUAL_SHAPES = 0.0, 0.12
_SPREAD_BEYOND = 0.15


def against_bias(shape: Floats) -> Floats:
    """The likeliest shape of n peaks is some 3/n too low, and more so for a light tail.

    Tilting the log-likelihood moves it back. The slope, 3.5 − 6·shape, was set by simulation.
    """
    return 3 * shape**2 - 3.5 * shape


def shape_prior(shape: Floats) -> Floats:
    """`against_bias`, and a normal prior on how far a shape lies outside the usual ones.

    A decade's shape is uncertain by 0.1 or more, so an unusual one is mostly chance. The limits
    were set by `benchmarks/validation.py` and `benchmarks/calibration.py` together.
    """
    beyond = shape - np.clip(shape, *_USUAL_SHAPES)
    return against_bias(shape) + normal_prior(0, _SPREAD_BEYOND)(beyond)


def normal_prior(mean: float, spread: float) -> Penalty:
    return lambda shape: ((shape - mean) / spread) ** 2 / 2
