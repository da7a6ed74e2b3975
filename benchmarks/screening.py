"""False alarms and power of the screening of whole records.

python -m benchmarks.screening DATA [--stations 120] [--trials 8]
"""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

from archive.climate.quality.heights import TOO_STEEP
from archive.climate.screening.ceilings import ceilings
from archive.climate.screening.levels import shifts
from archive.climate.screening.repeats import repeats, without
from archive.climate.simulation import simulate_station
from benchmarks.calibration_climates import CLIMATES, SAMPLINGS, START, YEAR
from benchmarks.quality_records import COLUMNS, LONG, RECORDS, judged, record

DAY = np.timedelta64(1, "D")


def findings(rows):
    """The code and the first and last time of each."""
    rows = rows if "quality" in rows else judged(rows)
    every = rows.index.to_numpy("M8[us]"), rows.hm0.to_numpy()
    time, hm0 = (each[rows.quality < 4] for each in every)
    copies = repeats(time, hm0)
    found = [("repeated_period", each) for each in copies]
    found += [("ceiling", each) for each in ceilings(time, hm0, every)]
    levels = shifts(time, without(copies, hm0), every[0][rows.reason == TOO_STEEP], {})
    found += [("step_change" if each.step else "odd_period", each) for each in levels]
    return [(code, time[each.first], time[each.last]) for code, each in found]


def steady_stations(years, count):
    """Of every simulated climate and sampling in turn."""
    rng, climates, samplings = (
        np.random.default_rng(years),
        [*CLIMATES.values(), None],
        [*SAMPLINGS.values()],
    )
    time = START + np.arange(years * YEAR) * np.timedelta64(1, "h")
    for number in range(count):
        climate = climates[number % len(climates)]
        hm0 = (
            climate.simulate(rng, years)
            if climate
            else simulate_station(years, number, START)["hm0"]
        )
        seen = samplings[number // len(climates) % len(samplings)](rng, years)
        yield pd.DataFrame({"hm0": hm0[seen].round(2)}, time[seen]).reindex(columns=COLUMNS)


def false_alarms(data, stations):
    for name in RECORDS:
        rows = record(data, name)
        for code, first, last in findings(rows):
            print(f"{name}: {code} {first.astype('M8[D]')} to {last.astype('M8[D]')}")
    for years in (3, 10, 30):
        found = [{code for code, *_ in findings(each)} for each in steady_stations(years, stations)]
        codes = dict(Counter(code for each in found for code in each))
        print(f"{years} simulated years: {sum(map(bool, found))} of {stations} stations {codes}")


def scaled(factor, days):
    def plant(rng, time, hm0):
        observed = np.searchsorted(time, time + days * DAY) - np.arange(len(time))
        first = rng.choice(np.flatnonzero(observed >= 0.7 * np.median(observed)))
        inside = (time >= time[first]) & (time < time[first] + days * DAY)
        return np.where(inside, (hm0 * factor).round(2), hm0), time[inside][[0, -1]]

    return "odd_period", plant


def stepped(factor):
    def plant(rng, time, hm0):
        first = round(rng.uniform(0.25, 0.75) * len(time))
        return np.append(hm0[:first], (hm0[first:] * factor).round(2)), time[[first]]

    return "step_change", plant


def capped(share, clipped):
    """The ceiling is passed for this share of the time."""

    def plant(rng, time, hm0):
        top = np.quantile(hm0, 1 - share * rng.uniform(0.7, 1.3)).round(2)
        return np.where(hm0 > top, top if clipped else hm0 - top, hm0), time[[0, -1]]

    return "ceiling", plant


def copied(days):
    def plant(rng, time, hm0):
        series = pd.Series(hm0, time)
        shift = rng.integers(days, 3650) * DAY
        copy = series.shift(freq=pd.Timedelta(shift)).reindex(time).to_numpy()
        first = rng.choice(time[~np.isnan(copy)])
        inside = (time >= first) & (time < first + days * DAY)
        return np.where(inside, copy, hm0), time[inside][[0, -1]]

    return "repeated_period", plant


FAULTS = {
    **{f"a year × {k}": scaled(k, 365) for k in (3.28, 0.3, 1.5, 0.7, 1.3, 1.2)},
    **{f"3 months × {k}": scaled(k, 91) for k in (3.28, 0.5, 1.5)},
    "a month × 3.28": scaled(3.28, 30),
    **{f"step × {k}": stepped(k) for k in (1.3, 1.2, 0.85, 1.12, 0.9, 1.08)},
    **{f"clipped for {100 * p:g}% of the time": capped(p, True) for p in (1e-3, 2e-4)},
    **{f"wrapped for {100 * p:g}% of the time": capped(p, False) for p in (5e-3, 1e-3, 2e-4)},
    **{f"{days} days copied": copied(days) for days in (365, 30)},
}


def power(data, trials):
    """Found means its code, with dates that overlap it; for a step, within two years."""
    records = [record(data, name) for name in LONG]
    print("fault | found as measured | found every 6 hours | median error of its ends, days")
    for label, (code, plant) in FAULTS.items():
        rng, shares, errors = np.random.default_rng(0), [], []
        for hours in (1, 6):
            hits = []
            for rows in records:
                rows = rows[rows.index.hour % hours == 0]
                for _ in range(trials):
                    faulty, ends = plant(rng, rows.index.to_numpy("M8[us]"), rows.hm0.to_numpy())
                    error = _error(
                        findings(rows.assign(hm0=faulty).dropna(subset="hm0")), code, ends
                    )
                    hits.append(error is not None)
                    errors += [error] * hits[-1]
            shares.append(f"{np.mean(hits):.0%}")
        print(label, *shares, f"{np.median(errors):.0f}" if errors else "", sep=" | ", flush=True)


def _error(found, code, ends):
    errors = []
    for _, *span in (each for each in found if each[0] == code):
        off = np.abs(np.array(span)[:, None] - ends).min(axis=0).max() / DAY
        overlaps = span[0] <= ends[-1] and ends[0] <= span[1]
        if code == "repeated_period" or (off <= 730 if code == "step_change" else overlaps):
            errors.append(off)
    return min(errors, default=None)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--stations", type=int, default=120)
    parser.add_argument("--trials", type=int, default=8)
    arguments = parser.parse_args()
    false_alarms(arguments.data, arguments.stations)
    power(arguments.data, arguments.trials)
