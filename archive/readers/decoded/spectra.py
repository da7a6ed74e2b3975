"""Spectra that a format decodes one at a time, gathered into our form."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from archive.angles import DISTRIBUTION, harmonics, sector_overlaps
from archive.arrays import Flags, Floats, Times
from archive.model.quantities import COEFFICIENTS
from archive.model.records import Content
from archive.readers.columns.labels import Label
from archive.readers.decoded.columns import Columns
from archive.readers.errors import NoData, Unreadable
from archive.readers.io import limits
from archive.readers.values import bands

INCOMPLETE = "The last spectrum is incomplete, and waits for the rest of it."
_ROUNDED_DIRECTIONS = 0.6  # degrees: 0.01 rad, the last digit that WAVEWATCH III writes
_MOST_SECTORS = 720

_DIRECTION = "direction"

Parts = dict[str, Floats]  # of one spectrum: by band, and with a distribution its directions


class DirectionAxis:
    """Evenly spaced directions, around the circle or over a sector of it."""

    def __init__(self, coming_from: Floats, line: int) -> None:
        """`coming_from` is in degrees clockwise from north, as rounded by the file."""
        count = len(coming_from)
        unwrapped = np.unwrap(coming_from, period=360)
        step = float(unwrapped[-1] - unwrapped[0]) / max(count - 1, 1)
        if abs(abs(step) * count - 360) < 2 * _ROUNDED_DIRECTIONS:
            step = float(np.copysign(360 / count, step))
        first = unwrapped - step * np.arange(count)
        if not (step and np.ptp(first) < 2 * _ROUNDED_DIRECTIONS and abs(step) * count < 360.01):
            cause = "Its directions are not evenly spaced, each once."
            raise Unreadable(cause, "Write the file again, with the model's own directions.", line)
        angle = np.radians(first.mean() + step * np.arange(count))
        self.count, self.step = count, abs(step)  # in degrees
        self._harmonics = harmonics(angle)
        # A sector of the circle is continued around it, in steps as near its own as fit.
        sectors = max(count, min(round(360 / self.step), _MOST_SECTORS))
        circle = np.degrees(angle[0]) + np.arange(sectors) * 360 / sectors
        self._direction = np.sort(circle.round(6) % 360)
        self._onto_circle = sector_overlaps(np.degrees(angle), self.step, self._direction)

    def integrate(self, density: Floats) -> Parts:
        """The parts of a spectrum, of a (band, direction) density in m²/Hz/degree.

        A model's numerics can leave bins a little under zero. They count in the density, as they
        do in the model's own height, but not in the moments, which they could take beyond 1.
        """
        weights = np.maximum(density, 0)
        total = weights.sum(axis=1, keepdims=True)
        moments = weights @ self._harmonics / np.where(total > 0, total, np.nan)
        by_band = np.maximum(density.sum(axis=1), 0) * self.step
        return {
            "density": by_band,
            **dict(zip(COEFFICIENTS, moments.T, strict=True)),
            DISTRIBUTION: bands.distribution(weights @ self._onto_circle),
            _DIRECTION: self._direction,
        }


def first_harmonic(coming_from: Floats, spread: Floats) -> Parts:
    """a1 and b1 of a mean direction and a circular spread σ = √(2(1 − r1)), both in degrees."""
    length = np.clip(1 - np.radians(spread) ** 2 / 2, 0, 1)
    angle = np.radians(coming_from)
    return {"a1": length * np.cos(angle), "b1": length * np.sin(angle)}


@dataclass
class GatheredSpectra:
    """Spectra in the order of the file, each with its time as written."""

    stamps: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    _parts: list[Parts] = field(default_factory=list)
    _by_axes: dict[tuple[bytes, bytes], list[int]] = field(
        default_factory=lambda: defaultdict(list)
    )
    _values: int = 0
    _bins: int = 0

    def add(self, stamp: str, line: int, frequency: Floats, parts: Parts) -> None:
        """A band at 0 Hz holds no waves, and is dropped."""
        self._values += len(frequency)
        if self._values > limits.NETCDF_VALUES:
            cause = f"Its spectra have more values than the limit of {limits.NETCDF_VALUES:,}."
            raise Unreadable(cause, "Split it into smaller files.", line)
        self._bins += parts[DISTRIBUTION].size if DISTRIBUTION in parts else 0
        if self._bins > limits.NETCDF_VALUES:
            parts = {name: parts[name] for name in parts if name not in (DISTRIBUTION, _DIRECTION)}
        waves = frequency != 0
        axes = frequency[waves].tobytes(), parts.get(_DIRECTION, np.empty(0)).tobytes()
        self._by_axes[axes].append(len(self.stamps))
        self._parts.append({name: parts[name][waves] for name in parts if name != _DIRECTION})
        self.stamps.append(stamp)
        self.lines.append(line)

    def time_column(self, heading: str = "time") -> Columns:
        if not self.stamps:
            raise NoData("It has a header but no whole spectrum.", "Try again when it holds data.")
        return Columns([Label(heading)], [[stamp] for stamp in self.stamps], self.lines)

    def store(self, time: Times, content: Content, flags: Flags | None = None) -> None:
        """Give them to `content`, without those whose time is NaT."""
        for (centres, sectors), places in self._by_axes.items():
            frequency = np.frombuffer(centres)
            if not (rows := [place for place in places if not np.isnat(time[place])]):
                continue
            lacking = np.full(len(frequency), np.nan)
            parts = {
                name: np.array([self._parts[row].get(name, lacking) for row in rows])
                for name in dict.fromkeys(name for row in rows for name in self._parts[row])
            }
            own_flags = None if flags is None else flags[rows]
            direction = np.frombuffer(sectors) if sectors else None
            content.spectra.append(
                bands.spectra(time[rows], frequency, None, parts, own_flags, direction)
            )
        if self._bins > limits.NETCDF_VALUES:
            content.notices.append(bands.TOO_MANY_BINS)
        content.rows_read = int(np.count_nonzero(~np.isnat(time)))
