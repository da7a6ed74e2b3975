"""The tide: its cost, what a short record does to its levels, and how often its intervals hold.

python -m benchmarks.tide [cost] [short] [intervals]
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from archive.climate.tides.harmonics import analyse
from archive.climate.tides.levels import tidal_levels
from archive.climate.tides.prediction import hours_of
from archive.climate.tides.sea_level import trend_margin
from benchmarks.measuring import METOCEAN, process_cost, real_data, scratch_server
from tests.climate.gauges import LATITUDES, gauge
from tests.climate.simulated_tides import estuary, sampled, weather
from tests.support import write_series

# The tide's share of an `update`, without the products that follow it.
PREDICT = """
import sys
from archive.products.product import Request
from archive.products.tide import PRODUCT
from archive.store.database import Database
from archive.store.stations import get_source
with Database(sys.argv[1]) as db:
    PRODUCT.run(db, PRODUCT.tasks(db.conn, get_source(db.conn, "x"))[0], Request())
assert "utide" not in sys.modules
"""


# Years and minutes; the first is Virginia Key.
LONG = {"Virginia Key": None, "simulated, 6 min": (10, 6), "simulated, 1 min": (2, 1)}


def write_record(label, old, new):
    if LONG[label]:
        time, hours = sampled(365 * LONG[label][0], LONG[label][1])
        level = estuary(np.random.default_rng(0), hours, 5)
    else:
        time, level = gauge(real_data("water_level").parent, "virginia_key")
    for path, rows in ((old, slice(-1)), (new, slice(-1, None))):
        write_series(path, {"time": time[rows], "water_level": level[rows]})
    return len(time)


def cost():
    print("record | values | step | seconds | CPU seconds outside the server | MB")
    with scratch_server() as new_database, tempfile.TemporaryDirectory() as folder:
        for label in LONG:
            db, old, new = new_database(), Path(folder, "old.csv"), Path(folder, "new.csv")
            # Apart, since a child's peak memory starts at that of its parent.
            with ProcessPoolExecutor(1) as apart:
                count = apart.submit(write_record, label, old, new).result()
            steps = {
                "ingest": [*METOCEAN, "ingest", "x", old, "--db", db],
                "tide": [*METOCEAN, "tide", "x", "--db", db],
                "ingest one more": [*METOCEAN, "ingest", "x", new, "--db", db],
                "predict it": [sys.executable, "-c", PREDICT, db],
            }
            for step, command in steps.items():
                figures = (f"{figure:.1f}" for figure in process_cost(*command))
                print(label, count, step, *figures, sep=" | ", flush=True)


def heights(hours, level, latitude, start):
    """The analysis, and its HAT and LAT above the datum at the time `start`."""
    found = analyse(hours, level, latitude)
    levels = tidal_levels(found.constituents, start)
    ends = np.array([levels.get("hat", np.nan), levels.get("lat", np.nan)])
    return found, ends + found.sea_level.at(start)


def short(trials=20):
    print("gauge | days | constituents | HAT error: mean, largest | LAT | surge's rms error")
    for name in ("virginia_key", "hoek"):
        time, level = gauge(real_data("water_level").parent, name)
        hours, latitude = hours_of(time), LATITUDES[name]
        whole, truth = heights(hours, level, latitude, hours[0])
        tide = whole.sea_level.at(hours) + whole.constituents.oscillation(*hours[[0, -1]]).at(hours)
        print(f"{name}: HAT − LAT is {truth[0] - truth[1]:.2f} m")
        for days in (30, 90, 200, 370, 1100):
            errors = []
            for start in np.linspace(hours[0], hours[-1] - 24 * days, trials):
                rows = slice(*np.searchsorted(hours, [start, start + 24 * days]))
                found, ends = heights(hours[rows], level[rows], latitude, start)
                own = found.constituents.oscillation(start, hours[rows][-1]).at(hours[rows])
                rise = whole.sea_level.at(start) - whole.sea_level.at(hours[0])
                rms = np.sqrt(np.mean((own + found.sea_level.level - tide[rows]) ** 2))
                errors.append([len(found.constituents.name), *(ends - truth - rise), rms])
            count, hat, lat, rms = np.transpose(errors)
            sizes = (f"{np.nanmean(e):+.2f}, {np.nanmax(np.abs(e)):.2f}" for e in (hat, lat))
            print(name, days, f"{np.median(count):.0f}", *sizes, f"{rms.mean():.2f}", sep=" | ")


def intervals(trials=1000):
    print("years | share of 95% intervals of the trend that hold, by the correlation of years")
    for years in (10, 20, 40):
        hours, shares = np.arange(0, years * 8766.0, 24), []
        year = (hours // 8766).astype(int)
        for correlation in (0.001, 0.3, 0.6):
            rng, held = np.random.default_rng(0), 0
            for _ in range(trials):
                level = weather(rng, np.arange(years), 0.03, -1 / np.log(correlation))[year]
                line = np.polyfit(hours / 8766, level, 1)
                held += abs(line[0]) <= trend_margin(hours, level - np.polyval(line, hours / 8766))
            shares.append(f"{correlation:.1f}: {held / trials:.0%}")
        print(years, *shares, sep=" | ")


if __name__ == "__main__":
    for study in (cost, short, intervals):
        if study.__name__ in sys.argv[1:] or not sys.argv[1:]:
            study()
