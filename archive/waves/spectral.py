"""Moments and parameters of frequency spectra.

Every function takes band centres `frequency` and widths `bandwidth` in Hz, and a `density` in m²/Hz
whose last axis is the band: any axes before it are further spectra. No tail is added. A period or
width of a spectrum without energy is NaN.
"""

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats, Ints
from archive.constants import GRAVITY, SEA_WATER_DENSITY
from archive.waves.dispersion import group_velocity


def moment(frequency: Floats, bandwidth: Floats, density: Floats, order: int) -> Floats:
    """The moment Σ fⁿ·S·Δf of this `order`, in m²·Hzⁿ. Over ω it is (2π)ⁿ times as large."""
    return np.asarray(np.einsum("...f,...f", density, frequency ** float(order) * bandwidth))


def peak_band(density: Floats) -> Ints:
    """The index of the band of highest density; of equal ones, the lowest in frequency."""
    return np.asarray(density.argmax(axis=-1))


def spectral_parameters(
    frequency: Floats, bandwidth: Floats, density: Floats, depth: ArrayLike = np.inf
) -> dict[str, Floats]:
    """The usual parameters of a spectrum, by name (Krogstad and Arntsen, 2000).

    The moments `m_1` (of order −1), `m0`, `m1`, `m2` and `m4`; `hm0` in m; the periods `tp`,
    `tm01`, `tm02`, `te` and `tc` = √(m2/m4) in s; the widths `epsilon` (Cartwright and
    Longuet-Higgins, 1956) and `nu` (Longuet-Higgins, 1975); the peakedness `qp` (Goda, 1970);
    `energy` in J/m²; and `power` in W per m of crest at `depth` in m.
    """
    m_1, m0, m1, m2, m4 = (moment(frequency, bandwidth, density, n) for n in (-1, 0, 1, 2, 4))
    depths, which = np.unique(depth, return_inverse=True)  # mostly there is only one
    speed = group_velocity(frequency, depths[:, None])[which]
    flux = moment(frequency, bandwidth, density * speed, 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        return {
            "m_1": m_1,
            "m0": m0,
            "m1": m1,
            "m2": m2,
            "m4": m4,
            "hm0": significant_height(m0),
            "tp": np.where(m0 > 0, 1 / frequency[peak_band(density)], np.nan),
            "tm01": m0 / m1,
            "tm02": np.sqrt(m0 / m2),
            "te": m_1 / m0,
            "tc": np.sqrt(m2 / m4),
            **spectral_widths(m0, m1, m2, m4),
            "qp": 2 * moment(frequency, bandwidth, density**2, 1) / m0**2,
            "energy": SEA_WATER_DENSITY * GRAVITY * m0,
            "power": SEA_WATER_DENSITY * GRAVITY * flux,
        }


def significant_height(m0: ArrayLike) -> Floats:
    """Hm0 = 4√m0 in m, of a variance `m0` in m²."""
    return np.asarray(4 * np.sqrt(m0))


def spectral_widths(m0: Floats, m1: Floats, m2: Floats, m4: Floats) -> dict[str, Floats]:
    """`epsilon` and `nu`, which both depend on where the spectrum is cut (Rye, 1976)."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return {
            "epsilon": np.sqrt(np.maximum(1 - m2**2 / (m0 * m4), 0)),
            "nu": np.sqrt(np.maximum(m0 * m2 / m1**2 - 1, 0)),
        }


def energy_cutoff(
    frequency: Floats, bandwidth: Floats, density: Floats, share: ArrayLike
) -> dict[str, Floats]:
    """Keep the lowest `share` of the energy (Cavanié, Arhan and Ezraty, 1976).

    Gives the `frequency` of the cut in Hz, and `epsilon` and `nu` of what lies below it. The band
    that the cut falls in counts in proportion. `share` is broadcast against the spectra.
    """
    energy = density * bandwidth
    sums = np.cumsum(energy, axis=-1)
    wanted = np.asarray(share) * sums[..., -1]
    last = (sums >= wanted[..., None]).argmax(axis=-1)
    cut = last + np.arange(0, sums.size, sums.shape[-1]).reshape(sums.shape[:-1])  # flat places
    whole = energy.take(cut)
    kept = np.clip(wanted - (sums.take(cut) - whole), 0, whole)
    moments = []
    for order in (0, 1, 2, 4):
        weight = frequency**order
        if order:  # in place: fresh memory costs more than the sums do
            np.cumsum(np.multiply(energy, weight, out=sums), axis=-1, out=sums)
        moments.append(np.where(last > 0, sums.take(cut - 1), 0) + kept * weight[last])
    with np.errstate(divide="ignore", invalid="ignore"):
        part = kept / whole
    return {
        "frequency": frequency[last] + (part - 0.5) * bandwidth[last],
        **spectral_widths(*moments),
    }


def at_band(values: Floats, band: Ints) -> Floats:
    """Each spectrum's value at its own `band`."""
    return np.take_along_axis(values, band[..., None], axis=-1)[..., 0]
