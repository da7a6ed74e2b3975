"""Fit on ten random years of each real record, and score on the rest.

    python -m benchmarks.validation [NAME=PATH …] [--draws 200] [--variable hm0 …]
        [--season NAME=MONTHS]

Prints the real-record tables of docs/calibration.md. Each PATH is a file or folder that `ingest`
reads without options. Without any, the records are those of METOCEAN_TEST_DATA.
"""

import argparse
import logging
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from archive import Archive
from archive.climate.descriptive.coverage import year_of
from archive.climate.extremes.default import fit_default
from archive.climate.extremes.peaks import peaks_over_threshold
from archive.climate.extremes.series import Series
from archive.climate.extremes.storm_kinds import storm_kinds
from archive.climate.extremes.thresholds import LONGEST_EVENT_HOURS, with_its_rounding
from archive.constants import FAIL, HOURS_PER_YEAR
from archive.model.variables import VARIABLES
from archive.text import in_years
from benchmarks.measuring import benchmark_files

FITTED_YEARS, LEAST_SCORED_YEARS = 10, 3
PERIODS = np.array([1, 5, 20, 100])
SCORED = 20  # years
ESTIMATORS = ("default", "bias_corrected", "likelihood", "predictive")


def shared_records():
    files = benchmark_files()
    data = files[0].parents[1]
    buoys = {name: [data / "ndbc" / name] for name in ("46035", "46026", "46022", "42040")}
    return {"44007": files, "NORA10": [data / "tables/NORA10.txt.gz"]} | buoys


def read(archive, name, paths, variable):
    """The values that pass quality control, at the level that has the most."""
    archive.ingest(name, paths)
    if archive.sql("SELECT 1 FROM spectra WHERE station = %s LIMIT 1", [name]).size:
        archive.analyze(name)
    rows = archive.sql(
        """SELECT time, value, coalesce(level, 0) AS level FROM observations
        WHERE station = %s AND variable = %s AND quality < %s ORDER BY time""",
        [name, variable, FAIL],
    )
    if rows.empty:
        return None
    rows = rows[rows["level"] == rows["level"].mode()[0]]
    series = Series.of(VARIABLES[variable], rows["time"].dt.tz_localize(None), rows["value"])
    longest = None if variable == "hm0" else LONGEST_EVENT_HOURS
    return with_its_rounding(replace(series, longest_event_hours=longest))


def splits(series, draws):
    """Ten calendar years, each at least half observed, and all the rest."""
    rng, year = np.random.default_rng(0), year_of(series.time)
    usable = np.flatnonzero(np.bincount(year, series.hours) >= HOURS_PER_YEAR / 2)
    for _ in range(draws):
        fitted = np.isin(year, rng.choice(usable, FITTED_YEARS, replace=False))
        yield series.where(fitted), series.where(~fitted)


def quantile_score(level, peaks, period):
    """z + T·Σ(x − z)₊ a year: in the mean it is least where z is the true T-year level."""
    return level + period * peaks.weights @ np.maximum(peaks.values - level, 0)


def validate(series, draws, kinds=()):
    """By estimator: the scatter of ln(100-year value), the score, and each period's passings.

    Those are how often the level is passed in the other years, over how often it should be.
    """
    results = {name: [] for name in ESTIMATORS}
    for fitted, rest in splits(series, draws):
        fit = fit_default(fitted, kinds=kinds)
        unseen = peaks_over_threshold(rest, fit.peaks.threshold)
        tails = {"default": fit.curve.best, "predictive": fit.predictive().tail}
        for name, rows in results.items():
            tail = tails.get(name) or fit.peaks.fit_by(name).best
            levels = tail.level(PERIODS)
            passings = PERIODS * ((unseen.values > levels[:, None]) @ unseen.weights)
            score = quantile_score(tail.level(SCORED), unseen, SCORED)
            rows.append([levels[-1], score, *passings])
    return {
        name: np.array([np.log(np.array(rows)[:, 0]).std(), *np.mean(rows, axis=0)[1:]])
        for name, rows in results.items()
    }


def print_tables(results, described):
    """The last line's ratios are the means of the records', so that high seas weigh no more."""
    print("| record | years | highest | 100 years | scatter | corrected | ratio ", end="")
    print("| score | corrected | ratio |\n|---|" + "--:|" * 9)
    ratios = []
    for name, own in results.items():
        new, old = own["default"], own["bias_corrected"]
        ratios.append(new[:2] / old[:2])
        print(
            f"| {name} | {described[name]} | {new[0]:.3f} | {old[0]:.3f} | {ratios[-1][0]:.2f} "
            f"| {new[1]:.2f} | {old[1]:.2f} | {ratios[-1][1]:.3f} |"
        )
    print("| mean | | | | | | {:.2f} | | | {:.3f} |".format(*np.mean(ratios, axis=0)))
    mean = {name: np.mean([each[name] for each in results.values()], 0) for name in ESTIMATORS}
    print("\n| estimator | scatter | score | " + " | ".join(map(in_years, PERIODS)) + " |")
    print("|---|" + "--:|" * (2 + PERIODS.size))
    for name, (scatter, *others) in mean.items():
        print(f"| {name} | {scatter:.3f} | " + " | ".join(f"{x:.2f}" for x in others) + " |")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("records", nargs="*", metavar="NAME=PATH")
    parser.add_argument("--draws", type=int, default=200, help="for each record")
    parser.add_argument("--variable", nargs="+", choices=VARIABLES, default=["hm0"])
    parser.add_argument("--season", action="append", default=[], metavar="NAME=MONTHS")
    arguments = parser.parse_args()
    kinds = storm_kinds(dict(given.split("=") for given in arguments.season), None)
    records = {}
    for name, _, path in (given.partition("=") for given in arguments.records):
        records.setdefault(name, []).append(Path(path))
    logging.getLogger("archive").setLevel(logging.ERROR)

    with tempfile.TemporaryDirectory() as folder, Archive(Path(folder, "db"), timeout=0) as archive:
        for variable in arguments.variable:
            print(f"\n{VARIABLES[variable].label}, in {VARIABLES[variable].unit}:\n")
            results, described = {}, {}
            for name, paths in (records or shared_records()).items():
                series = read(archive, name, paths, variable)
                if series is None or series.years < FITTED_YEARS + LEAST_SCORED_YEARS:
                    print(f"{name} has too few years of it.\n")
                    continue
                results[name] = validate(series, arguments.draws, kinds)
                value = fit_default(series, kinds=kinds).curve.best.level(100)
                described[name] = f"{series.years:.1f} | {series.values.max():.1f} | {value:.1f}"
            if results:
                print_tables(results, described)


if __name__ == "__main__":
    main()
