"""What the checks of the variables other than Hm0 fail in true series, and what they catch.

python -m benchmarks.quality_others [--trials 40]
"""

import argparse

import numpy as np

from archive.arrays import HOUR
from archive.climate.quality.checks import assess
from archive.model.variables import VARIABLES
from benchmarks.measuring import real_data
from tests.climate.gauges import LATITUDES, currents, gauge
from tests.climate.real_records import series
from tests.climate.simulated_tides import estuary, hurricane, sampled

# The size of the planted faults, which is doubled between readings 3 hours apart.
SIZES = {
    "water_level": 1.5,
    "current_speed": 2.0,
    "wind_speed": 30,
    "wind_gust": 45,
    "air_pressure": 25,
    "air_temperature": 18,
    "sea_temperature": 9,
}
FAULTS = ("spike", "3 readings", "a day", "lasting step", "stuck 12 h", "stuck 12 days")


def quality_of(name, time, values):
    return assess(VARIABLES[name], time, values, np.zeros(len(time), bool))[0]


def records(data):
    for name in LATITUDES:
        yield name, "water_level", *gauge(data, name)
    for minutes, tidal_range in ((1, 15), (6, 15), (60, 15), (6, 1)):
        time, hours = sampled(60 if minutes < 60 else 700, minutes)
        level = estuary(np.random.default_rng(minutes), hours, tidal_range)
        yield f"simulated, {tidal_range} m, {minutes} min", "water_level", time, level
    yield "s08010", "current_speed", *next(currents(data))[:2]
    for name in list(SIZES)[2:]:
        yield "42040", name, *series(data, "42040", name)


def caught(rng, name, time, values, fault):
    """Whether nine in ten false values fail; for a lasting step, whether it is marked."""
    at = time[rng.integers(len(time) // 10, len(time) * 7 // 10)]
    near = np.abs(time - at) < 15 * 24 * HOUR
    time, values = time[near], values[near].copy()
    first = np.searchsorted(time, at)
    hours = {"a day": 24, "lasting step": 999, "stuck 12 h": 12, "stuck 12 days": 288}.get(fault)
    end = np.searchsorted(time, at + hours * HOUR) if hours else first + 1 + 2 * (fault != "spike")
    size = SIZES[name] * (2 if np.median(np.diff(time)) > 2 * HOUR else 1)
    values[first:end] = values[first] if "stuck" in fault else values[first:end] + size
    quality = quality_of(name, time, values)[first:end]
    return quality[0] > 1 if fault == "lasting step" else (quality == 4).mean() >= 0.9


def three_hourly(time, values):
    kept = np.diff(time.astype("M8[3h]").astype(int), prepend=-1) > 0
    return time[kept], values[kept]


def hurricanes(trials):
    print("Simulated surges of 1 to 8 m, 2 to 12 hours wide, on tides of 0.3 to 15 m")
    for minutes in (1, 6, 60, 180):
        rng, worst = np.random.default_rng(minutes), []
        time, hours = sampled(16, minutes)
        for _ in range(5 * trials):
            surge = hurricane(hours, rng.uniform(100, 300), rng.uniform(1, 8), rng.uniform(2, 12))
            level = estuary(rng, hours, 0.3 * 50 ** rng.random()) + surge
            worst.append(quality_of("water_level", time, level).max())
        print(f"  {minutes} min: {worst.count(4)} fail, {worst.count(3)} suspect of {len(worst)}")


def main(trials):
    print("record | variable | values | fail | suspect", *FAULTS, sep=" | ")
    for label, name, *whole in records(real_data("water_level").parent):
        for note, (time, values) in (("", whole), (", 3-hourly", three_hourly(*whole))):
            rng, quality = np.random.default_rng(0), quality_of(name, time, values)
            found = [[caught(rng, name, time, values, f) for _ in range(trials)] for f in FAULTS]
            counts = len(time), np.sum(quality == 4), np.sum(quality == 3)
            shares = (f"{np.mean(each):.0%}" for each in found)
            print(label + note, name, *counts, *shares, sep=" | ", flush=True)
    hurricanes(trials)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=40)
    main(**vars(parser.parse_args()))
