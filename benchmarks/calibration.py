"""Does the default 100-year Hm0 hit the truth, and does its interval hold it?

    python -m benchmarks.calibration [--stations 500] [--peer-stations 3] [--climates …]

Prints the table of docs/calibration.md. pyextremes is held against `bias_corrected` on the first
stations of each setting. It is run by the interpreter in METOCEAN_PEER_PYTHON or else by this one,
if it is installed there.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from archive.arrays import HOUR
from archive.climate.extremes.peaks import default_estimator, peaks_over_threshold
from archive.climate.extremes.series import Series
from archive.model.variables import VARIABLES
from benchmarks.calibration_climates import CLIMATES, SAMPLINGS, START

RECORD_YEARS = (10, 30)
MOST_BIAS = {10: 0.08, 30: 0.05}  # by the years of the record
LEAST_COVERAGE = 0.93


def records(climate, years, station):
    """One simulated station, as each way of sampling sees it."""
    rng = np.random.default_rng([list(CLIMATES).index(climate), years, station])
    hm0 = CLIMATES[climate].simulate(rng, years)
    for sampling, sample in SAMPLINGS.items():
        hours = np.flatnonzero(sample(rng, years))
        yield sampling, START + hours * HOUR, hm0[hours]


def estimates(time, hm0):
    """The threshold, then the 100-year value and its interval: by default, then by the others."""
    peaks = peaks_over_threshold(Series.of(VARIABLES["hm0"], time, hm0))
    fits = map(peaks.fit_by, (default_estimator(None), "bias_corrected", "likelihood"))
    return peaks.threshold, [np.ravel(fit.return_values(100)) for fit in fits]


def score(results, truth):
    """The error of the median, and the share of the intervals that hold the truth."""
    value, lower, upper = np.transpose(results)
    return np.median(value) / truth - 1, np.mean((lower <= truth) & (truth <= upper))


def peer_python():
    python = os.environ.get("METOCEAN_PEER_PYTHON", sys.executable)
    found = subprocess.run([python, "-c", "import pyextremes"], capture_output=True)
    return python if found.returncode == 0 else None


def by_pyextremes(python, stations):
    """Its 100-year values and intervals, for (time, hm0, threshold) of each station."""
    with tempfile.TemporaryDirectory() as folder:
        for number, (time, hm0, threshold) in enumerate(stations):
            np.savez(Path(folder, f"{number:05}.npz"), time=time, hm0=hm0, threshold=threshold)
        script = Path(__file__).with_name("calibration_peer.py")
        printed = subprocess.run([python, script, folder], stdout=subprocess.PIPE, check=True)
    return np.loadtxt(printed.stdout.splitlines(), ndmin=2)


def study(climate, years, stations, kept):
    """By sampling: the results of every station, and the records of the first `kept`."""
    results = {sampling: [] for sampling in SAMPLINGS}
    first = {sampling: [] for sampling in SAMPLINGS}
    for station in range(stations):
        for sampling, time, hm0 in records(climate, years, station):
            threshold, both = estimates(time, hm0)
            results[sampling].append(both)
            if station < kept:
                first[sampling].append((time, hm0, threshold))
    return {sampling: (np.array(results[sampling]), first[sampling]) for sampling in SAMPLINGS}


def shown(results, truth):
    bias, coverage = score(results, truth)
    return f"{bias:+.1%} | {coverage:.1%}"


def line(climate, truth, years, sampling, results):
    default, corrected, plain = np.swapaxes(results, 0, 1)
    bias, coverage = score(default, truth)
    meets = (
        "yes"
        if abs(bias) <= MOST_BIAS.get(years, 0.05) and coverage >= LEAST_COVERAGE
        else "**no**"
    )
    scatter = np.log(default[:, 0]).std() / np.log(corrected[:, 0]).std()
    return (
        f"| {climate}, {truth:.1f} m | {years} | {sampling} | {shown(default, truth)} | {meets} "
        f"| {scatter:.2f} | {shown(corrected, truth)} | {shown(plain, truth)} |"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--stations", type=int, default=500, help="for each setting")
    parser.add_argument("--peer-stations", type=int, default=3, help="for each setting")
    parser.add_argument("--climates", nargs="+", choices=CLIMATES, default=CLIMATES)
    parser.add_argument("--years", nargs="+", type=int, default=RECORD_YEARS)
    arguments = parser.parse_args()
    python = peer_python() if arguments.peer_stations else None
    kept = arguments.peer_stations if python else 0
    beside = {sampling: [] for sampling in SAMPLINGS}

    print("| climate and truth | years | sampling | error | held | meets | scatter ", end="")
    print("| corrected: error | held | plain: error | held |")
    print("|---|--:|---|--:|--:|---|--:|--:|--:|--:|--:|")
    for climate in arguments.climates:
        truth = CLIMATES[climate].truth()
        for years in arguments.years:
            for sampling, (results, first) in study(
                climate, years, arguments.stations, kept
            ).items():
                print(line(climate, truth, years, sampling, results), flush=True)
                if first:
                    pairs = zip(results[:kept, 1], by_pyextremes(python, first), strict=True)
                    beside[sampling] += [np.array(pair) / truth for pair in pairs]
    if not kept:
        print("\npyextremes was not run: install it, or set METOCEAN_PEER_PYTHON.")
        return
    print("\n| sampling | stations | error | held | pyextremes: error | pyextremes: held |")
    print("|---|--:|--:|--:|--:|--:|")
    beside["all"] = [pair for pairs in beside.values() for pair in pairs]
    for sampling, pairs in beside.items():
        ours, theirs = np.swapaxes(pairs, 0, 1)
        print(f"| {sampling} | {len(pairs)} | {shown(ours, 1)} | {shown(theirs, 1)} |")


if __name__ == "__main__":
    main()
