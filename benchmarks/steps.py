"""False alarms of the screening of water level and weather on real records, and what it finds.

python -m benchmarks.steps DATA
"""

import sys
from pathlib import Path

import numpy as np

from archive.climate.screening.steps import LIMITS, lasting_shifts
from tests.climate.gauges import gauge
from tests.climate.real_records import record, series

TRIALS = 30
PLANTED = {"water_level": (0.1, 0.15, 0.2, 0.3, 0.5), "wind_speed": (0.1, 0.15, 0.25)}


def records(data):
    for name in ("virginia_key", "hoek", "halifax"):
        yield name, "water_level", *gauge(data, name)
    for station in ("46035", "42040", "46026", "NORA10"):
        for name in (
            record(data, station)
            .columns.intersection(list(LIMITS))
            .drop("wind_gust", errors="ignore")
        ):
            yield station, name, *series(data, station, name)


def found_share(variable, time, values, size, random):
    """Of steps at random rows in the middle three fifths; and the median error in days."""
    errors = []
    for _ in range(TRIALS):
        row = int(random.uniform(0.2, 0.8) * len(time))
        step = size * random.choice([-1, 1]) * (np.arange(len(time)) >= row)
        shifted = values * np.exp(step) if LIMITS[variable].is_ratio else values + step
        steps = [each.step for each in lasting_shifts(variable, time, shifted, {}) if each.step]
        days = [abs(time[each.row] - time[row]) / np.timedelta64(1, "D") for each in steps]
        errors += [min(days)] if min(days, default=np.inf) < 365 else []
    return f"{size:g}: {len(errors) / TRIALS:.0%}" + (
        f" ({np.median(errors):.0f} d)" if errors else ""
    )


def main(data):
    random = np.random.default_rng(1)
    for station, variable, time, values in records(data):
        alarms = [
            f"{'step' if each.step else 'odd'} {each.size:+.2f} "
            f"{time[each.first].astype('M8[D]')} to {time[each.last].astype('M8[D]')}"
            for each in lasting_shifts(variable, time, values, {})
        ]
        print(f"{station}, {variable}: {'; '.join(alarms) or 'no alarm'}")
        if sizes := PLANTED.get(variable):
            print("   ", ", ".join(found_share(variable, time, values, s, random) for s in sizes))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
