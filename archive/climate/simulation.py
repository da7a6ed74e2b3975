"""A simulated station, for the demonstration and for tests: it resembles a northern shelf sea."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from archive.arrays import TIME, Floats
from archive.constants import GRAVITY, HOURS_PER_YEAR

# M2, S2, N2, K1 and O1: degrees an hour, amplitude in m, and phase in degrees at the start of 2000.
_CONSTITUENTS = (
    (28.9841042, 0.70, 40.0),
    (30.0, 0.24, 75.0),
    (28.4397295, 0.14, 20.0),
    (15.0410686, 0.08, 170.0),
    (13.9430356, 0.07, 30.0),
)
_MEAN_LEVEL = 1.3  # m above the datum


def simulate_station(
    years: float, seed: int, start: str | np.datetime64 = "1995-01-01"
) -> dict[str, NDArray[Any]]:
    """Simulated hourly sea states: `time`, and arrays named and in units as in `sea_states`.

    A wind that is strongest in January raises a sea, a swell runs under it, and every value
    carries the scatter of a measurement. The same arguments give the same station.
    """
    rng = np.random.default_rng(seed)
    hours = round(years * HOURS_PER_YEAR)
    time = np.datetime64(start).astype(TIME) + np.arange(hours) * np.timedelta64(1, "h")
    since_mid_january = (time - np.datetime64("2000-01-15")) / np.timedelta64(1, "h")
    winter = np.cos(2 * np.pi * since_mid_january / HOURS_PER_YEAR)

    def weather(memory_hours: float) -> Floats:
        return smooth_noise(rng, hours, memory_hours)

    def scatter(share: float) -> Floats:
        return np.exp(share * rng.standard_normal(hours))

    wind_spread = 5.0 + 1.1 * winter
    from_east, from_north = wind_spread * weather(12) - 3.0, wind_spread * weather(12) - 1.0
    wind_speed = np.hypot(from_east, from_north)
    wind_dir = np.degrees(np.arctan2(from_east, from_north))

    # Land to the east shortens the fetch.
    fetch = 1 - 0.2 * np.sin(np.radians(wind_dir))
    sea = 0.05 * fetch * wind_speed**1.5 + 0.05
    sea_period = _period(sea, steepness=0.055 * np.exp(0.07 * weather(10)))
    swell = (1.0 + 0.35 * winter) * np.exp(0.4 * weather(25))
    swell_period = 6.5 * swell**0.25 * np.exp(0.1 * weather(25))
    swell_dir = 290 + 25 * weather(40)

    hm0 = np.hypot(sea, swell)
    tm02 = hm0 / np.hypot(sea / sea_period, swell / swell_period)
    sea_share = (sea / hm0) ** 2
    tp = 1.3 * (sea_share * sea_period + (1 - sea_share) * swell_period)
    heading = sea_share * _unit(wind_dir) + (1 - sea_share) * _unit(swell_dir)
    mean_dir = np.angle(heading, deg=True) + 4 * rng.standard_normal(hours)
    return {
        "time": time,
        "hm0": np.round(hm0 * scatter(0.04), 2),
        "tp": np.round(tp * scatter(0.06), 2),
        "tm02": np.round(tm02 * scatter(0.02), 2),
        "mean_dir": np.round(mean_dir) % 360,
        "wind_speed": np.round(wind_speed * scatter(0.05), 1),
        "wind_dir": np.round(wind_dir) % 360,
    }


def simulate_water(station: dict[str, NDArray[Any]], seed: int) -> dict[str, NDArray[Any]]:
    """The simulated hourly water level in m and surface current that go with a simulated station.

    A tide, mostly twice daily, runs north and south. Wind from the north-west piles the water up,
    and any wind drags a current along, turned to the right.
    """
    rng, time = np.random.default_rng(seed), station["time"]
    hours = (time - np.datetime64("2000-01-01")) / np.timedelta64(1, "h")
    speeds, amplitudes, phases = np.array(_CONSTITUENTS).T
    tide = _unit(np.outer(hours, speeds) - phases) @ amplitudes
    wind = station["wind_speed"] * _unit(station["wind_dir"])  # from north, and i times from east
    memory = np.exp(-np.arange(24) / 6)

    def lagging(values: NDArray[Any]) -> NDArray[Any]:
        return np.convolve(values, memory / memory.sum())[: len(time)]

    onshore = (wind * _unit(np.array(45.0))).real
    surge = 0.03 * lagging(onshore) + 0.08 * smooth_noise(rng, len(time), 30)
    eddies = smooth_noise(rng, len(time), 20) + 1j * smooth_noise(rng, len(time), 20)
    current = 0.3 * tide.imag + 0.02 * lagging(wind) * _unit(np.array(200.0)) + 0.04 * eddies
    return {
        "time": time,
        "water_level": np.round(_MEAN_LEVEL + tide.real + surge, 3),
        "current_speed": np.round(np.abs(current), 3),
        "current_towards": np.round(np.angle(current, deg=True)) % 360,
    }


def smooth_noise(rng: np.random.Generator, size: int, memory: float) -> Floats:
    """A standard normal process whose correlation at lag k is (1 + k/memory)·exp(−k/memory)."""
    padded = 1 << int(size + 20 * memory).bit_length()
    gain = 1 / (1 + (2 * np.pi * np.fft.rfftfreq(padded) * memory) ** 2)
    white = np.fft.rfft(rng.standard_normal(padded))
    return np.asarray(np.fft.irfft(white * gain)[:size] * np.sqrt(4 * memory))


def _period(hm0: Floats, steepness: Floats) -> Floats:
    return np.sqrt(2 * np.pi * hm0 / (GRAVITY * steepness))


def _unit(degrees: Floats) -> NDArray[np.complex128]:
    return np.asarray(np.exp(1j * np.radians(degrees)))
