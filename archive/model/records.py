"""What a reader gives back: our units, UTC, directions "from", and NaN for what is missing.

A declination is already in the directions of sea states and spectra, but not in raw samples.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from archive.arrays import Flags, Floats, Ints, Mask, Times

Position = tuple[float, float]  # degrees north, degrees east


@dataclass
class SeaStates:
    """Reported values of any variables, in rising time with each time once.

    Rows without any value are kept, since they mark how far the file reaches. Values out of range
    are kept too: quality control judges them later.
    """

    time: Times
    values: dict[str, Floats]  # by the names of `VARIABLES` and `LEVELS`
    flags: dict[str, Flags] = field(default_factory=dict)  # the provider's, as QARTOD; 0 is none
    # Where a file has a variable at several levels at once: those that are not in `values`.
    further_levels: dict[float, "Level"] = field(default_factory=dict)

    def by_level(self) -> list[tuple[float | None, "Level"]]:
        """All of its columns: `values` under None, and then the further levels."""
        return [(None, Level(self.values, self.flags)), *self.further_levels.items()]

    def take(self, rows: Mask | slice) -> "SeaStates":
        main = Level(self.values, self.flags).take(rows)
        further = {level: table.take(rows) for level, table in self.further_levels.items()}
        return SeaStates(self.time[rows], main.values, main.flags, further)

    def in_pieces(self, rows: int = 1 << 16) -> Iterator["SeaStates"]:
        return (self.take(slice(at, at + rows)) for at in range(0, len(self.time), rows))


@dataclass
class Level:
    """Values at one level, at the times of their `SeaStates`."""

    values: dict[str, Floats]
    flags: dict[str, Flags] = field(default_factory=dict)

    def take(self, rows: Mask | slice) -> "Level":
        values = {name: values[rows] for name, values in self.values.items()}
        return Level(values, {name: flags[rows] for name, flags in self.flags.items()})


@dataclass
class Spectra:
    """Spectra on one set of bands, in rising time with each time once.

    `parts` holds (time, band) arrays: any of `density` in m²/Hz; `a1`, `b1`, `a2`, `b2`, the means
    of cos θ, sin θ, cos 2θ and sin 2θ with θ the "from" direction clockwise from north; or their
    polar form `alpha1`, `alpha2` in degrees and `r1`, `r2` in [0, 1], which other files may bring.
    A file by frequency and direction also gives `distribution`, (time, band, direction): each
    band's share of its energy per degree.
    """

    time: Times
    frequency: Floats  # Hz
    bandwidth: Floats  # Hz
    parts: dict[str, Floats]
    flags: Flags | None = None  # the provider's, a time each, as QARTOD; 0 is none
    direction: Floats | None = None  # of `distribution`: degrees "from", even around the circle


@dataclass
class RawStretch:
    """Evenly spaced samples, as measured: no declination applied, nothing bridged.

    Channels are `elevation`, `east`, `north` in m, `pressure` in Pa without the atmosphere, and
    `u`, `v` in m/s towards east and north.
    """

    start: np.datetime64
    rate: float  # Hz
    channels: dict[str, Floats]
    bad: Mask | None = None  # samples that the instrument itself marked


@dataclass
class Content:
    """One file, read. `rows_read` and `skipped` are final once `raw` has been run through."""

    format: str
    provider: str  # whose layout this is; "table" or "netcdf" when it is nobody's in particular
    # NDBC's realtime rows give way to its checked ones. Every other file is "plain".
    standing: Literal["realtime", "checked", "plain"] = "plain"
    sea_states: SeaStates | None = None
    spectra: list[Spectra] = field(default_factory=list)
    raw: Iterator[RawStretch] | None = None  # lazy and in bounded pieces; may raise `ReadError`
    position: Position | None = None
    depth: float | None = None
    track: Floats | None = None  # see readers/track.py
    station_id: str | None = None  # what the file calls its own station, such as 46035
    magnetic_north: bool = False  # its directions are magnetic, and no declination turned them
    datum: str | None = None  # of its water levels, if it names one
    rows_read: int = 0
    # Columns and variables that were not read, each with the option that would read it, if any.
    left_out: dict[str, str | None] = field(default_factory=dict)
    # Options that were given and changed nothing, as typed, each with the reason.
    ignored_options: dict[str, str] = field(default_factory=dict)
    understood: list[str] = field(default_factory=list)  # columns, units and time zone, in words
    notices: list[str] = field(default_factory=list)  # assumptions that the user should check
    skipped: list[tuple[int, str]] = field(default_factory=list)  # line and cause


@dataclass
class Observations:
    """One series of a source, in rising time with each time once. No value is missing."""

    time: Times
    value: Floats
    quality: Flags  # QARTOD; 0 before quality control, where the provider gave none
    reason: NDArray[np.object_]  # None where the value is simply good
    file_id: Ints

    def take(self, rows: Mask | Ints | slice) -> "Observations":
        return Observations(*(column[rows] for column in vars(self).values()))
