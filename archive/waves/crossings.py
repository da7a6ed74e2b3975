"""Single waves between zero crossings, and their statistics (IAHR, 1989)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from archive.arrays import Floats, Ints, Mask

Crossing = Literal["up", "down"]


@dataclass(frozen=True)
class Waves:
    """The waves of several records, in order of record and then of time."""

    records: int
    record: Ints  # which record each wave is in
    start: Floats  # s after the record's first sample
    period: Floats  # s
    crest: Floats  # m, the highest sample
    trough: Floats  # m, the lowest sample: negative

    @cached_property
    def height(self) -> Floats:
        return self.crest - self.trough

    @cached_property
    def counts(self) -> Ints:
        """The number of waves in each record."""
        return np.diff(np.searchsorted(self.record, np.arange(self.records + 1)))

    def mean(self, values: Floats) -> Floats:
        """The mean in each record of one value per wave; NaN for a record without waves."""
        means, some = np.full(self.records, np.nan), self.counts > 0
        counts = self.counts[some]
        means[some] = np.add.reduceat(values, counts.cumsum() - counts) / counts
        return means

    def by_record(self, values: Floats) -> Floats:
        """One value per wave as a row per record, padded with −inf."""
        counts = self.counts
        table = np.full((self.records, max(counts.max(), 1)), -np.inf)
        table[np.arange(table.shape[1]) < counts[:, None]] = values
        return table


def zero_crossing_waves(
    elevation: Floats, rate: float, crossing: Crossing = "up", present: Mask | None = None
) -> Waves:
    """Every whole wave in `elevation`, in m about its mean level and sampled at `rate` Hz.

    `elevation` is one record or a row per record. Crossings are timed by linear interpolation.
    A wave that touches a sample that is not `present` is left out.
    """
    records, samples = np.atleast_2d(elevation).shape
    flat = elevation.ravel()
    before = flat < 0 if crossing == "up" else flat > 0
    crosses = before[:-1] & ~before[1:]
    crosses[samples - 1 :: samples] = False  # from one record into the next
    last = np.flatnonzero(crosses)  # the last sample before each crossing
    record, first, level = last // samples, last + 1, flat[last]
    time = (last - record * samples + level / (level - flat[first])) / rate
    whole = record[1:] == record[:-1]
    if present is not None:
        absent = np.flatnonzero(~present)
        # The samples on both sides of a crossing belong to the waves on both sides.
        touched = np.searchsorted(last, [absent - 1, absent, absent + 1]).ravel() - 1
        whole[touched[(touched >= 0) & (touched < len(whole))]] = False
    wave = np.flatnonzero(whole)
    return Waves(
        records,
        record[wave],
        time[wave],
        time[wave + 1] - time[wave],
        np.maximum.reduceat(flat, first)[wave],
        np.minimum.reduceat(flat, first)[wave],
    )


def height_statistics(waves: Waves) -> dict[str, Floats]:
    """For each record, by name, with NaN where it has too few waves.

    The number of `waves`; `hmean`, `h13`, `h110` and `hmax` in m; and the mean period `tz` in s.
    """
    counts, rows = waves.counts, np.arange(waves.records)
    running = np.cumsum(np.sort(waves.by_record(waves.height), axis=1)[:, ::-1], axis=1)

    def mean_of_highest(number: Ints) -> Floats:
        return np.where(number > 0, running[rows, number - 1] / np.maximum(number, 1), np.nan)

    return {
        "waves": counts.astype(float),
        "hmean": mean_of_highest(counts),
        "h13": mean_of_highest(counts // 3),
        "h110": mean_of_highest(counts // 10),
        "hmax": mean_of_highest(np.minimum(counts, 1)),
        "tz": waves.mean(waves.period),
    }


def wave_statistics(waves: Waves) -> dict[str, Floats]:
    """`height_statistics`, with `hrms` and `crest_max` in m and the period `thmax` of `hmax`."""
    some, rows = waves.counts > 0, np.arange(waves.records)
    highest = waves.by_record(waves.height).argmax(axis=1)
    return height_statistics(waves) | {
        "hrms": np.sqrt(waves.mean(waves.height**2)),
        "thmax": np.where(some, waves.by_record(waves.period)[rows, highest], np.nan),
        "crest_max": np.where(some, waves.by_record(waves.crest).max(axis=1), np.nan),
    }


def surface_moments(elevation: Floats, present: Mask) -> dict[str, Floats]:
    """`skewness` and `kurtosis` (3 if Gaussian) of records that are zero where not `present`."""
    count, square = present.sum(axis=-1), elevation * elevation
    with np.errstate(divide="ignore", invalid="ignore"):
        variance = square.sum(axis=-1) / count
        return {
            "skewness": np.einsum("...t,...t", square, elevation) / count / variance**1.5,
            "kurtosis": np.einsum("...t,...t", square, square) / count / variance**2,
        }
