"""Turning a directional distribution, for the readers and the wave analysis alike."""

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats


def turn_harmonic(a: Floats, b: Floats, order: int, degrees: ArrayLike) -> tuple[Floats, Floats]:
    """The means `a` of cos nθ and `b` of sin nθ, with n the `order`, once θ has grown by `degrees`.

    By the Fourier shift theorem, a turn by δ multiplies a + ib by exp(inδ).
    """
    turned = (a + 1j * b) * np.exp(1j * order * np.radians(degrees))
    return turned.real, turned.imag


def harmonics(radians: Floats) -> Floats:
    """cos θ, sin θ, cos 2θ and sin 2θ, a row for each angle: their means are a1, b1, a2 and b2."""
    return np.column_stack([f(n * radians) for n in (1, 2) for f in (np.cos, np.sin)])
