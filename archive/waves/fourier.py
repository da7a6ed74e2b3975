"""The Fourier transform of whole records, made once for the filters and the checks."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from archive.arrays import Floats


@dataclass(frozen=True)
class Fourier:
    """Of records of `samples` values at `rate` Hz, a row each."""

    transform: NDArray[np.complex128]
    samples: int
    rate: float

    @classmethod
    def of(cls, records: Floats, rate: float) -> "Fourier":
        return cls(np.fft.rfft(records), records.shape[-1], rate)

    @property
    def frequency(self) -> Floats:
        return np.asarray(np.fft.rfftfreq(self.samples, 1 / self.rate), float)

    def low_pass(self, cutoff: Floats) -> Floats:
        """The records without their frequencies above `cutoff`, in Hz for each record."""
        kept = self.frequency <= cutoff[..., None]
        return np.fft.irfft(np.where(kept, self.transform, 0), self.samples)

    def variances(self, edges: list[float]) -> list[Floats]:
        """Each record's variance below, between and above these frequencies in Hz."""
        pairs = self.transform.view(np.float64)
        bands = np.split(pairs, 2 * np.searchsorted(self.frequency, edges), axis=-1)
        return [2 * np.einsum("...f,...f", band, band) / self.samples**2 for band in bands]
