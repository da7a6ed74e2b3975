"""Does a hindcast, corrected by a short buoy record, give the true 100-year Hm0?

    python -m benchmarks.hindcast [--stations 20] [--seed 1] [--hindcasts …] [--climates …]

Prints the tables of docs/methods/calibrate.md. The method was tuned on seed 0.
"""

import argparse
from collections import defaultdict
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np

from archive.arrays import HOUR
from archive.climate.correction.analysis import calibrate
from archive.climate.correction.uncertainty import widened
from archive.climate.extremes.analysis import LEAST_YEARS
from archive.climate.extremes.default import fit_default
from archive.climate.extremes.series import Series
from archive.model.variables import VARIABLES
from benchmarks.calibration import score
from benchmarks.calibration_climates import CLIMATES, START, YEAR
from benchmarks.hindcast_models import HINDCASTS

MODEL_YEARS, BUOY_YEARS = 30, (1, 3)
MOST_BIAS, LEAST_COVERAGE = 0.05, 0.9


def series(hours, heights):
    return Series.of(VARIABLES["hm0"], START + hours * HOUR, heights)


def hundred_year(record):
    """The default value and the ends of its interval; NaN if the record is too short."""
    curve = fit_default(record).curve if record.years >= LEAST_YEARS else None
    return np.ravel(curve.return_values(100)) if curve else np.full(3, np.nan)


@cache
def truth(climate):
    return CLIMATES[climate].truth()


def station(climate, hindcast, seed):
    """The 100-year values of one simulated sea and its hindcast, by method and years of buoy."""
    rng = np.random.default_rng(
        [list(CLIMATES).index(climate), list(HINDCASTS).index(hindcast), *seed]
    )
    sea = CLIMATES[climate].simulate(rng, MODEL_YEARS)
    hours = np.arange(sea.size)
    model_hours, heights, direction = HINDCASTS[hindcast].simulate(rng, sea)
    model = series(model_hours, heights)
    yield ("model", 0), hundred_year(model)
    yield ("buoy", MODEL_YEARS), hundred_year(series(hours, sea))
    for years in BUOY_YEARS:
        # The buoy lies there in the last years, and loses one reading in twenty.
        kept = hours[-years * YEAR :][rng.random(years * YEAR) > 0.05]
        buoy = series(kept, sea[kept])
        yield ("buoy", years), hundred_year(buoy)
        # The truth is of hourly readings, so the buoy's are not averaged.
        found = calibrate(model, buoy, direction=direction, averaging_hours=0)
        value, *ends = hundred_year(replace(model, values=found.corrected))
        yield ("narrow", years), [value, *ends]
        yield ("corrected", years), [value, *widened(value, *ends, found.band.margin(value))]


def study(climates, hindcasts, stations, seed):
    """Values and intervals as shares of the truth, by climate, hindcast, method and years."""
    results = defaultdict(list)
    for climate, hindcast, number in product(climates, hindcasts, range(stations)):
        for key, found in station(climate, hindcast, (seed, number)):
            results[climate, hindcast, *key].append(np.array(found, float) / truth(climate))
    return results


def pooled(results, method, years, group=None):
    """Of one climate or one hindcast, or of all."""
    chosen = (
        rows
        for key, rows in results.items()
        if key[2:] == (method, years) and (group is None or group in key[:2])
    )
    return np.concatenate(list(chosen))


def cell(rows):
    bias, coverage = score(rows[np.isfinite(rows[:, 0])], 1)
    return f"{bias:+.1%}, {coverage:.0%}".replace("-", "−")


def print_by_group(results, title, groups):
    columns = [("buoy", MODEL_YEARS), ("model", 0), *(("corrected", n) for n in BUOY_YEARS)]
    print(f"\n| {title} | 30 years of buoy | model | corrected by 1 year | by 3 years | meets |")
    print("|---|--:|--:|--:|--:|---|")
    for group in groups:
        found = [pooled(results, *column, group) for column in columns]
        scores = [score(rows, 1) for rows in found[2:]]
        meets = all(abs(bias) <= MOST_BIAS and held >= LEAST_COVERAGE for bias, held in scores)
        print(f"| {group} | {' | '.join(map(cell, found))} | {'yes' if meets else '**no**'} |")


def print_methods(results):
    print("\n| estimate | error, held | scatter | width |\n|---|--:|--:|--:|")
    for label, method, years in [
        ("the model as it is", "model", 0),
        *((f"the buoy alone, {n} yr", "buoy", n) for n in (*BUOY_YEARS, MODEL_YEARS)),
        *((f"corrected by {n} yr", "corrected", n) for n in BUOY_YEARS),
        *((f"the same, {n} yr, as if the correction were exact", "narrow", n) for n in BUOY_YEARS),
    ]:
        rows = pooled(results, method, years)
        if np.isnan(rows).all():
            print(f"| {label} | too short | | |")
            continue
        value, lower, upper = rows.T
        scatter, width = np.nanstd(np.log(value)), np.nanmedian(upper - lower)
        print(f"| {label} | {cell(rows)} | {scatter:.1%} | {width:.0%} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--stations", type=int, default=20, help="for each climate and hindcast")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--climates", nargs="+", choices=CLIMATES, default=list(CLIMATES))
    parser.add_argument("--hindcasts", nargs="+", choices=HINDCASTS, default=list(HINDCASTS))
    arguments = parser.parse_args()
    results = study(arguments.climates, arguments.hindcasts, arguments.stations, arguments.seed)
    print_methods(results)
    print_by_group(results, "hindcast", arguments.hindcasts)
    print_by_group(results, "climate", arguments.climates)


if __name__ == "__main__":
    main()
