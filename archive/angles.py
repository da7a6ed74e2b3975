"""Turning a directional distribution, for the readers and the wave analysis alike."""

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats

DISTRIBUTION = "distribution"  # the part of `Spectra` that is by frequency and direction
_ROUNDING = 1e-5  # degrees


def turn_harmonic(a: Floats, b: Floats, order: int, degrees: ArrayLike) -> tuple[Floats, Floats]:
    """The means `a` of cos nθ and `b` of sin nθ, with n the `order`, once θ has grown by `degrees`.

    By the Fourier shift theorem, a turn by δ multiplies a + ib by exp(inδ).
    """
    turned = (a + 1j * b) * np.exp(1j * order * np.radians(degrees))
    return turned.real, turned.imag


def harmonics(radians: Floats) -> Floats:
    """cos θ, sin θ, cos 2θ and sin 2θ, a row for each angle: their means are a1, b1, a2 and b2."""
    return np.column_stack([f(n * radians) for n in (1, 2) for f in (np.cos, np.sin)])


def sector_overlaps(centres: Floats, width: float, onto: Floats) -> Floats:
    """The share of each sector of `onto` that each given sector covers: (given, onto).

    `onto` are the centres of equal sectors that fill the circle, and all angles are in degrees.
    A density per degree, times this, is the density in those sectors, with the same energy.
    """
    new_width = 360 / len(onto)
    apart = np.abs((centres[:, None] - onto + 180) % 360 - 180)
    shared = np.clip((width + new_width) / 2 - apart, 0, min(width, new_width))
    return np.asarray(np.where(shared < _ROUNDING, 0, shared) / new_width)


def rebinned(density: Floats, centres: Floats, onto: Floats) -> Floats:
    """A density per degree along its last axis, in other equal sectors that fill the circle."""
    return density @ sector_overlaps(centres, 360 / len(centres), onto)
