"""A linear random sea at one point, as each kind of instrument would record it."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from archive.arrays import Floats
from archive.constants import GRAVITY, SEA_WATER_DENSITY
from archive.errors import UsageError
from archive.waves.design_spectra import ochi_hubble, tma, torsethaugen
from archive.waves.dispersion import pressure_response, wavenumber
from archive.waves.models import cos_2s_exponent, jonswap

_Amplitudes = NDArray[np.complex128]

SPECTRA = ("jonswap", "tma", "torsethaugen", "ochi-hubble")

_WIDEST_SPREAD = 81.0  # degrees: energy from all round
_FEWEST_SAMPLES_A_WAVE = 4
_FEWEST_WAVES = 10


@dataclass(frozen=True)
class WaveSystem:
    """A wind sea or a swell: one of `SPECTRA` with cos-2s spreading.

    Both peaks of a two-peaked spectrum have the one direction and spread.
    """

    hm0: float  # m
    tp: float  # s
    direction: float = 270.0  # that the waves come from, in degrees clockwise from north
    spread: float = 22.5  # degrees; 0 is long-crested
    gamma: float | None = None  # by default, what suits this height and period
    _: KW_ONLY
    spectrum: str = "jonswap"
    shape: float | None = None  # λ of one Ochi-Hubble peak; by default, the most probable two

    def __post_init__(self) -> None:
        if self.spectrum not in SPECTRA:
            raise UsageError(f'"{self.spectrum}" is no spectrum. Choose from {", ".join(SPECTRA)}.')
        if not (0 < self.hm0 < np.inf and 0 < self.tp < np.inf):
            raise UsageError(f"Hm0 and Tp must be above 0, not {self.hm0:g} m and {self.tp:g} s.")
        if not 0 <= self.direction <= 360:
            raise UsageError(f"A direction lies between 0° and 360°, not at {self.direction:g}°.")
        if not 0 <= self.spread <= _WIDEST_SPREAD:
            raise UsageError(
                f"A spread lies between 0° and {_WIDEST_SPREAD:g}°, not at {self.spread:g}°."
            )
        if self.gamma is not None and not 1 <= self.gamma <= 100:
            raise UsageError(f"JONSWAP's γ lies between 1 and 100, not at {self.gamma:g}.")
        if self.gamma is not None and self.spectrum not in ("jonswap", "tma"):
            raise UsageError(
                f"Only jonswap and tma take a gamma: leave it out for {self.spectrum}."
            )
        if self.shape is not None and self.spectrum != "ochi-hubble":
            raise UsageError(f"Only ochi-hubble takes a shape: leave it out for {self.spectrum}.")
        if self.shape is not None and not 0.1 <= self.shape <= 100:
            raise UsageError(f"Ochi-Hubble's λ lies between 0.1 and 100, not at {self.shape:g}.")

    def density(self, frequency: ArrayLike, depth: float = np.inf) -> Floats:
        """Its spectrum in m²/Hz at `frequency` in Hz, in water of `depth` m."""
        match self.spectrum:
            case "tma" if depth == np.inf:
                raise UsageError("The TMA spectrum needs a depth. In deep water it is JONSWAP.")
            case "tma":
                return tma(frequency, self.hm0, self.tp, depth, self.gamma)
            case "torsethaugen":
                return torsethaugen(frequency, self.hm0, self.tp)
            case "ochi-hubble":
                return ochi_hubble(frequency, self.hm0, self.tp, self.shape)
        return jonswap(frequency, self.hm0, self.tp, self.gamma)


def simulate_sea(
    systems: WaveSystem | Sequence[WaveSystem],
    duration: float,
    rate: float,
    *,
    channels: Sequence[str] = ("elevation",),
    depth: float = np.inf,
    sensor_height: float | None = None,
    seed: int | np.random.Generator | None = None,
) -> dict[str, Floats]:
    """`duration` s of each of `channels`, at `rate` Hz, in water of `depth` m.

    `elevation`, and a buoy's `east` and `north`, are in m. `pressure` is in Pa without the
    atmosphere, and `u` (east) and `v` (north) in m/s, all `sensor_height` m above the bed;
    without a height, the velocities are those of the surface.

    The random-phase model (Krogstad and Arntsen, 2000), with one direction drawn for each
    frequency of each system. A system has exactly its Hm0 over the whole record, and a seed
    gives the same sea whatever the channels.
    """
    systems = [systems] if isinstance(systems, WaveSystem) else systems
    _check_sampling(systems, duration, rate)
    _check_sensor(channels, depth, sensor_height)
    samples = round(duration * rate)
    frequency = np.arange(1, (samples + 1) // 2) * rate / samples  # without 0 and Nyquist
    up, eastward, northward = _draw_sea(systems, frequency, depth, np.random.default_rng(seed))

    k, omega = wavenumber(frequency, depth), 2 * np.pi * frequency
    kp = 1.0 if sensor_height is None else pressure_response(frequency, depth, sensor_height)
    velocity = GRAVITY * k / omega * kp
    displacement = GRAVITY * k / omega / (1j * omega)
    sources: dict[str, tuple[_Amplitudes, ArrayLike]] = {
        "elevation": (up, 1.0),
        "east": (eastward, displacement),
        "north": (northward, displacement),
        "pressure": (up, SEA_WATER_DENSITY * GRAVITY * kp),
        "u": (eastward, velocity),
        "v": (northward, velocity),
    }
    if unknown := set(channels) - set(sources):
        raise UsageError(f"No channel {min(unknown)!r}: choose from {', '.join(sources)}.")
    record = {name: _synthesize(np.multiply(*sources[name]), samples) for name in channels}
    if "pressure" in record and sensor_height is not None:
        record["pressure"] += SEA_WATER_DENSITY * GRAVITY * (depth - sensor_height)
    return record


def _check_sampling(systems: Sequence[WaveSystem], duration: float, rate: float) -> None:
    if not systems:
        raise UsageError("A sea needs at least one wave system.")
    for system in systems:
        if not _FEWEST_SAMPLES_A_WAVE <= rate * system.tp < np.inf:
            raise UsageError(
                f"{rate:g} Hz cannot record waves of {system.tp:g} s: "
                f"take a rate of at least {_FEWEST_SAMPLES_A_WAVE / system.tp:.3g} Hz."
            )
        if not _FEWEST_WAVES * system.tp <= duration < np.inf:
            raise UsageError(
                f"{duration:g} s is no record of waves of {system.tp:g} s: "
                f"take at least {_FEWEST_WAVES * system.tp:g} s."
            )


def _check_sensor(channels: Sequence[str], depth: float, sensor_height: float | None) -> None:
    if not depth > 0:
        raise UsageError(f"The depth must be above 0, not {depth:g} m.")
    if sensor_height is None:
        if "pressure" in channels:
            raise UsageError("Pressure needs a depth and a sensor height above the bed.")
    elif not 0 <= sensor_height < depth < np.inf:
        raise UsageError(
            f"A sensor {sensor_height:g} m above the bed needs a depth, and must lie in the water."
        )


def _draw_sea(
    systems: Sequence[WaveSystem], frequency: Floats, depth: float, rng: np.random.Generator
) -> _Amplitudes:
    """Complex amplitudes in m, plain and times the east and north part of their way of travel."""
    total = np.zeros((3, frequency.size), complex)
    for system in systems:
        density = system.density(frequency, depth)
        variance = (system.hm0 / 4) ** 2 * density / density.sum()
        amplitude = np.sqrt(2 * variance) * np.exp(2j * np.pi * rng.random(frequency.size))
        coming_from = _draw_directions(system, frequency.size, rng)
        total[0] += amplitude
        total[1] -= amplitude * np.sin(coming_from)
        total[2] -= amplitude * np.cos(coming_from)
    return total


def _draw_directions(system: WaveSystem, count: int, rng: np.random.Generator) -> Floats:
    """Directions in radians. Under cos-2s, the sine of half the deviation is beta-distributed."""
    mean = np.radians(system.direction)
    if system.spread == 0:
        return np.full(count, mean)
    shape = cos_2s_exponent(system.spread) + 0.5
    return np.asarray(mean + 2 * np.arcsin(2 * rng.beta(shape, shape, count) - 1))


def _synthesize(amplitude: _Amplitudes, samples: int) -> Floats:
    return np.fft.irfft(np.concatenate([[0], amplitude / 2]), samples, norm="forward")
