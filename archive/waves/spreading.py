"""The directional distribution that a buoy's four Fourier coefficients suggest.

a1 and b1 are the means of cos θ and sin θ, and a2 and b2 those of 2θ, where θ is the direction
that the waves come from, clockwise from north. Each estimate adds a last axis of equal sectors,
the first centred on north, and gives the share of the energy per degree, averaged over the sector.
So it integrates to 1 however narrow its peaks. Times the density, it is the directional spectrum.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from archive.arrays import Floats

_Complex = NDArray[np.complex128]

_ALMOST_ONE = 0.9999
_SMALLEST_POLE_GAP = 1e-5


def sector_centres(sectors: int = 72) -> Floats:
    """The directions in degrees that go with the last axis of a distribution."""
    return np.arange(sectors) * 360 / sectors


def fourier_distribution(
    a1: ArrayLike,
    b1: ArrayLike,
    a2: ArrayLike,
    b2: ArrayLike,
    sectors: int = 72,
    *,
    tapered: bool = True,
) -> Floats:
    """The five-term Fourier series (Longuet-Higgins, Cartwright and Smith, 1963).

    Their taper of 2/3 and 1/6 keeps it from going negative, and widens it. Without the taper it
    keeps the coefficients, and is negative behind any narrow sea. Both merge crossing seas.
    """
    c1, reflection = _possible_coefficients(a1, b1, a2, b2)
    c2 = c1**2 + reflection * (1 - np.abs(c1) ** 2)
    first, second = (2 / 3, 1 / 6) if tapered else (1, 1)
    turn = np.exp(-1j * np.radians(sector_centres(sectors)))
    harmonics = (
        first * np.sinc(1 / sectors) * c1 * turn + second * np.sinc(2 / sectors) * c2 * turn**2
    )
    return np.asarray((1 + 2 * harmonics.real) / 360)


def maximum_entropy_distribution(
    a1: ArrayLike, b1: ArrayLike, a2: ArrayLike, b2: ArrayLike, sectors: int = 72
) -> Floats:
    """The maximum entropy estimate (Lygre and Krogstad, 1986).

    It is never negative, keeps all four coefficients and separates two crossing seas.
    It may also split one broad sea in two.
    """
    c1, phi2 = _possible_coefficients(a1, b1, a2, b2)
    phi1 = c1 - phi2 * c1.conj()
    # The estimate is 1/|1 − φ1·z − φ2·z²|² on z = exp(−iθ), whose peaks can be far narrower than
    # a sector. Its two poles give its integral exactly.
    gap = np.sqrt(phi1**2 + 4 * phi2)
    gap = np.where(np.abs(gap) < _SMALLEST_POLE_GAP, _SMALLEST_POLE_GAP, gap)
    pole, other = (phi1 + gap) / 2, (phi1 - gap) / 2
    z = np.exp(-2j * np.pi * (np.arange(sectors + 1) - 0.5) / sectors)  # at the sectors' edges
    with np.errstate(invalid="ignore"):  # missing coefficients
        weight = (c1 - other) / gap
        integral = _imag_of_log(weight, 1 - pole * z) + _imag_of_log(1 - weight, 1 - other * z)
    share = 1 / sectors + np.diff(integral) / np.pi
    return np.asarray(np.maximum(share, 0) * sectors / 360)


def _imag_of_log(factor: _Complex, z: _Complex) -> Floats:
    """Im(factor·ln z), in real functions: NumPy's complex logarithm is several times slower."""
    x, y = z.real.copy(), z.imag.copy()
    return np.asarray(factor.real * np.arctan2(y, x) + factor.imag / 2 * np.log(x * x + y * y))


def _possible_coefficients(
    a1: ArrayLike, b1: ArrayLike, a2: ArrayLike, b2: ArrayLike
) -> tuple[_Complex, _Complex]:
    """c1 = a1 + i·b1 and (c2 − c1²)/(1 − |c1|²), with an axis added for the sectors.

    A distribution exists only if both lie inside the unit circle. Rounding and noise put
    reported coefficients outside it, so they are drawn in.
    """
    with np.errstate(invalid="ignore"):  # missing coefficients
        c1 = _inside_unit_circle(np.asarray(a1, float) + 1j * np.asarray(b1, float))
        c2 = np.asarray(a2, float) + 1j * np.asarray(b2, float)
        reflection = _inside_unit_circle((c2 - c1**2) / (1 - np.abs(c1) ** 2))
    return c1[..., None], reflection[..., None]


def _inside_unit_circle(z: _Complex) -> _Complex:
    return np.asarray(z / np.maximum(np.abs(z) / _ALMOST_ONE, 1))
