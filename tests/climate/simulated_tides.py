"""Simulated water levels and currents whose truth is known, and faults to plant in any series."""

import numpy as np
from scipy.signal import lfilter

from archive.arrays import HOUR

START = np.datetime64("2015-01-01", "us")

# By name: degrees an hour, and the amplitude as a share of M2's in a shallow estuary.
ESTUARY = {
    "M2": (28.9841042, 1),
    "S2": (30.0, 0.34),
    "N2": (28.4397295, 0.19),
    "K2": (30.0821373, 0.1),
    "MU2": (27.9682084, 0.1),
    "L2": (29.5284789, 0.07),
    "K1": (15.0410686, 0.03),
    "O1": (13.9430356, 0.03),
    "M4": (57.9682084, 0.08),
    "MS4": (58.9841042, 0.05),
    "MK4": (59.0662415, 0.015),
    "M6": (86.9523127, 0.025),
    "2MS6": (87.9682084, 0.025),
    "2MN6": (86.4079380, 0.012),
}


def sampled(days, minutes):
    """Times, and the hours since the first."""
    time = START + np.arange(0, days * 1440, minutes) * np.timedelta64(1, "m")
    return time, (time - START) / HOUR


def weather(rng, hours, spread, memory_hours=24):
    """Red noise, smooth within the hour."""
    grid, r = np.arange(-200, hours[-1] + 2), np.exp(-1 / memory_hours)
    noise = lfilter([np.sqrt(1 - r**2)], [1, -r], rng.normal(size=len(grid)))
    return spread * np.interp(hours, grid, noise)


def estuary(rng, hours, tidal_range):
    """A level in m with this greatest range, weather, and 1 cm of noise."""
    tide = sum(a * np.cos(np.radians(w * hours + rng.uniform(0, 360))) for w, a in ESTUARY.values())
    level = tide * tidal_range / np.ptp(tide) + weather(rng, hours, 0.15)
    return (level + rng.normal(0, 0.01, len(hours))).round(3)


def hurricane(hours, at, height, width):
    """A surge in m that is over half its height for `width` hours."""
    return height / (1 + (2 * (hours - at) / width) ** 2)
