"""Auto- and cross-spectra of records, by Welch's (1967) method with Hann windows.

The last axis of a record is time; any axes before it are further records.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from archive.arrays import Floats, Mask

Transforms = NDArray[np.complex128]  # (..., window, frequency)

_LONGEST_WINDOW = 200.0  # s


@dataclass(frozen=True)
class Welch:
    """The windows over a record of `samples` values at `rate` Hz, each `length` values long.

    They overlap by half. Samples after the last whole window are not used.
    """

    samples: int
    rate: float
    length: int

    @classmethod
    def for_record(cls, samples: int, rate: float) -> "Welch":
        """Windows of a power of two samples that last 100 to 200 s, as wave buoys use."""
        length = 2 ** max(int(np.log2(_LONGEST_WINDOW * rate) + 1e-6), 2)
        return cls(samples, rate, min(length, samples))

    @property
    def resolution(self) -> float:
        """The width of a band in Hz."""
        return self.rate / self.length

    @property
    def frequency(self) -> Floats:
        """Band centres in Hz, from 0 to the Nyquist frequency."""
        return np.arange(self.length // 2 + 1, dtype=float) * self.resolution

    @property
    def degrees_of_freedom(self) -> float:
        """Of each band's χ² distribution, allowing for the overlap of the windows."""
        taper, step, count = self._taper, self._step, self._count
        overlap = (taper[step:] * taper[:-step]).sum() / (taper**2).sum()
        return float(2 * count / (1 + 2 * (1 - 1 / count) * overlap**2))

    def transform(self, record: Floats, present: Mask | None = None) -> Transforms:
        """Fourier transforms of the windows, scaled for `auto_spectrum` and `cross_spectrum`.

        `record` has no mean. It is zero where it is not `present`, and the level makes up for that.
        """
        taper, step, weight = self._taper, self._step, self._weight
        seen = np.full(record.shape[:-1], weight.sum())
        if present is not None:
            row, sample = np.divmod(np.flatnonzero(~present), self.samples)
            seen -= np.bincount(row, weight[sample], seen.size).reshape(seen.shape)
        scale = np.sqrt(2 / (self.rate * np.maximum(seen, 1e-9)))[..., None, None]
        windows = sliding_window_view(record, self.length, axis=-1)[..., ::step, :]
        transforms = np.fft.rfft(windows * (taper * scale))
        # Zero and the Nyquist frequency have no negative twin to take the energy of.
        transforms[..., [0] if self.length % 2 else [0, -1]] /= np.sqrt(2)
        return transforms

    @cached_property
    def _weight(self) -> Floats:
        """Of each sample in the sum over the windows."""
        weight, squared = np.zeros(self.samples), self._taper**2
        for start in range(0, self._count * self._step, self._step):
            weight[start : start + self.length] += squared
        return weight

    @cached_property
    def _taper(self) -> Floats:
        return np.asarray(np.sin(np.pi * np.arange(self.length) / self.length) ** 2)

    @property
    def _step(self) -> int:
        return (self.length + 1) // 2

    @property
    def _count(self) -> int:
        return (self.samples - self.length) // self._step + 1


def welch_spectrum(elevation: ArrayLike, rate: float) -> tuple[Floats, Floats, Floats]:
    """Frequency and bandwidth in Hz and density in m²/Hz of a record in m, sampled at `rate` Hz."""
    record = np.asarray(elevation, float)
    welch = Welch.for_record(record.shape[-1], rate)
    density = auto_spectrum(welch.transform(record - record.mean(axis=-1, keepdims=True)))
    frequency = welch.frequency[1:]
    return frequency, np.full(len(frequency), welch.resolution), density[..., 1:]


def auto_spectrum(a: Transforms) -> Floats:
    """The one-sided density of a record, in its unit squared per Hz."""
    return co_spectrum(a, a)


def co_spectrum(a: Transforms, b: Transforms) -> Floats:
    """The real part of `cross_spectrum`, at half its cost."""
    products = np.einsum("...wf,...wf->...f", _as_pairs(a), _as_pairs(b))
    return np.asarray(products[..., ::2] + products[..., 1::2])


def cross_spectrum(a: Transforms, b: Transforms) -> NDArray[np.complex128]:
    """The one-sided density conj(A)·B: its phase is the angle by which b leads a."""
    return np.asarray(np.einsum("...wf,...wf->...f", a.conj(), b))


def confidence_factors(degrees_of_freedom: ArrayLike, level: float = 0.95) -> tuple[Floats, Floats]:
    """What to multiply a density by for the lower and upper end of its χ² confidence band."""
    from scipy.special import chdtri

    dof = np.asarray(degrees_of_freedom, float)
    return dof / chdtri(dof, (1 - level) / 2), dof / chdtri(dof, (1 + level) / 2)


def _as_pairs(transforms: Transforms) -> Floats:
    return np.ascontiguousarray(transforms).view(np.float64)
