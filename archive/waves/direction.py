"""The first four Fourier coefficients of the directional distribution, and what follows from them.

a1, b1, a2 and b2 are the means of cos θ, sin θ, cos 2θ and sin 2θ in a frequency band, with θ the
direction that waves come from, clockwise from north. The last axis of each is the band.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from archive.angles import turn_harmonic
from archive.arrays import Floats
from archive.waves.spectral import at_band, peak_band
from archive.waves.welch import Transforms, auto_spectrum, co_spectrum

_LEAST_DIRECTED_SHARE = 0.5  # of the energy, for a mean direction to speak for the whole sea


class Coefficients(NamedTuple):
    a1: Floats
    b1: Floats
    a2: Floats
    b2: Floats


class Densities(NamedTuple):
    """The `auto_spectrum` of each of the three channels."""

    vertical: Floats
    east: Floats
    north: Floats


def from_velocities(
    elevation: Transforms, east: Transforms, north: Transforms, densities: Densities | None = None
) -> Coefficients:
    """Coefficients from elevation or pressure and the velocities towards east and north.

    Longuet-Higgins, Cartwright and Smith (1963), normalised by the measured spectra (Long, 1980),
    so that neither depth nor calibration enters. Give their `densities` if they are at hand.
    """
    zz, ee, nn = densities or map(auto_spectrum, (elevation, east, north))
    with np.errstate(divide="ignore", invalid="ignore"):
        # Under a crest the water moves away from where the waves come from.
        scale = -1 / np.sqrt(zz * (ee + nn))
        return Coefficients(
            scale * co_spectrum(elevation, north),
            scale * co_spectrum(elevation, east),
            (nn - ee) / (ee + nn),
            2 * co_spectrum(east, north) / (ee + nn),
        )


def from_displacements(
    elevation: Transforms, east: Transforms, north: Transforms, densities: Densities | None = None
) -> Coefficients:
    """Coefficients from a buoy, whose sideways motion lags its heave by a quarter of a period."""
    return from_velocities(-1j * elevation, east, north, densities)


def orbit_ratio(densities: Densities, bands: slice) -> Floats:
    """A buoy's rms sideways over its rms vertical motion: coth(kd), so 1 in deep water."""
    up, eastward, northward = (density[..., bands].sum(axis=-1) for density in densities)
    return np.asarray(np.sqrt((eastward + northward) / up))


def from_polar(r: ArrayLike, alpha: ArrayLike, order: int) -> tuple[Floats, Floats]:
    """(a1, b1) of NDBC's r1 and α1 in degrees for `order` 1; (a2, b2) of r2 and α2 for 2."""
    angle = order * np.radians(alpha)
    return np.multiply(r, np.cos(angle)), np.multiply(r, np.sin(angle))


def to_true_north(coefficients: Coefficients, declination: ArrayLike) -> Coefficients:
    """Turn coefficients from magnetic north, which lies `declination` degrees east of true."""
    a1, b1, a2, b2 = coefficients
    if not np.any(declination):
        return coefficients
    return Coefficients(
        *turn_harmonic(a1, b1, 1, declination), *turn_harmonic(a2, b2, 2, declination)
    )


def mean_direction(a1: ArrayLike, b1: ArrayLike) -> Floats:
    """atan2(b1, a1) in degrees, in [0, 360); NaN where no direction prevails."""
    # Rounding first keeps a hair west of north from becoming 360.
    degrees = np.round(np.degrees(np.arctan2(b1, a1)), 10) % 360
    return np.where(np.hypot(a1, b1) > 1e-12, degrees, np.nan)


def directional_spread(a1: ArrayLike, b1: ArrayLike) -> Floats:
    """√(2(1 − r1)) in degrees (Kuik, van Vledder and Holthuijsen, 1988)."""
    return np.asarray(np.degrees(np.sqrt(2 * np.maximum(1 - np.hypot(a1, b1), 0))))


def directional_parameters(
    bandwidth: Floats, density: Floats, a1: Floats, b1: Floats
) -> dict[str, Floats]:
    """`mean_dir` and `mean_spread` weighted by energy; `peak_dir` and `spread` at the peak.

    All in degrees. Bands without coefficients are left out; if they hold half of the energy, the
    means are NaN.
    """
    known = np.isfinite(a1 + b1)
    if not known.any():
        names = "mean_dir", "mean_spread", "peak_dir", "spread"
        return {name: np.full(density.shape[:-1], np.nan) for name in names}
    energy = density * bandwidth
    directed = (energy * known).sum(axis=-1)
    total = energy.sum(axis=-1)
    directed = np.where(directed > _LEAST_DIRECTED_SHARE * total, directed, np.nan)
    mean = [np.where(known, energy * part, 0).sum(axis=-1) / directed for part in (a1, b1)]
    peak = [np.where(total > 0, at_band(part, peak_band(density)), np.nan) for part in (a1, b1)]
    return {
        "mean_dir": mean_direction(*mean),
        "mean_spread": directional_spread(*mean),
        "peak_dir": mean_direction(*peak),
        "spread": directional_spread(*peak),
    }
