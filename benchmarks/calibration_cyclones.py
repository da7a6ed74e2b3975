"""Does the default find the 100-year Hm0 where rare cyclones stand among gales?

    python -m benchmarks.calibration_cyclones [--stations 500] [--climates …]

Prints the table of docs/calibration.md.
"""

import argparse

import numpy as np

from archive.arrays import HOUR
from archive.climate.extremes.default import fit_default
from archive.climate.extremes.series import Series
from archive.climate.extremes.storm_kinds import storm_kinds
from archive.model.variables import VARIABLES
from benchmarks.calibration import shown
from benchmarks.calibration_climates import START, YEAR, CycloneClimate

RECORD_YEARS = (10, 20, 30)
CLIMATES = {"quiet": CycloneClimate(0.25), "stormy": CycloneClimate(0.0)}  # in the season


def ways_to_tell(cyclones):
    """By the option that a user would give: the kinds of storm."""
    spans = [(time - 48 * HOUR, time + 48 * HOUR) for time in cyclones]
    return {
        "nothing": [],
        "`--season tropical=8-10`": storm_kinds({"tropical": "8-10"}, None),
        "`--season tropical=6-11`": storm_kinds({"tropical": "6-11"}, None),
        "`--storms`": storm_kinds(None, {"tropical": spans} if spans else None),
    }


def study(climate, years, stations):
    """By what was given: each station's 100-year value and its interval."""
    time, results = START + np.arange(years * YEAR) * HOUR, {}
    for station in range(stations):
        hm0, hours = CLIMATES[climate].simulate(np.random.default_rng([99, years, station]), years)
        series = Series.of(VARIABLES["hm0"], time, hm0)
        for given, kinds in ways_to_tell(time[hours]).items():
            fit = fit_default(series, kinds=kinds).curve
            results.setdefault(given, []).append(np.ravel(fit.return_values(100)))
    return results


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--stations", type=int, default=500, help="for each setting")
    parser.add_argument("--climates", nargs="+", choices=CLIMATES, default=CLIMATES)
    arguments = parser.parse_args()
    print(
        "| season | years | " + " | ".join(f"{given} | held" for given in ways_to_tell([])) + " |"
    )
    print("|---|--:|" + "--:|" * 2 * len(ways_to_tell([])))
    for climate in arguments.climates:
        for years in RECORD_YEARS:
            found = study(climate, years, arguments.stations).values()
            cells = " | ".join(shown(results, CLIMATES[climate].truth()) for results in found)
            print(f"| {climate} | {years} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
