"""Joint conditions from 30 simulated years, against the truth of all the simulated years.

    python -m benchmarks.joint [RECORDS]

Return levels are the true ones, so that what is scored is the joint part alone.
"""

import sys

import numpy as np

from archive.climate.extremes.declustering import decluster
from archive.climate.extremes.series import Series
from archive.climate.joint.associated import associated_values
from archive.climate.joint.return_curve import ReturnCurve
from archive.climate.joint.wind_wave_contour import wind_wave_contours
from archive.climate.simulation import simulate_station
from archive.model.variables import VARIABLES

YEARS, PERIOD = 30, 50
THRESHOLDS = {"wind_speed": 18.8, "hm0": 4.6}  # about six storms a year
WINDS = np.array([5.0, 11, 17, 23, 27])


def main(count):
    records = []
    for seed in range(count):
        station = simulate_station(YEARS, seed)
        record = {name: station[name].astype(np.float32) for name in THRESHOLDS}
        for name, threshold in THRESHOLDS.items():
            series = Series.of(VARIABLES[name], station["time"], station[name])
            record["peaks", name] = decluster(series, threshold).peak
        records.append(record)
    tails = {name: true_tail(records, name) for name in THRESHOLDS}
    print(f"{count} records of {YEARS} years; the {PERIOD}-year level")
    for leading, other in (("hm0", "wind_speed"), ("wind_speed", "hm0")):
        score_associated(records, leading, other, tails[leading])
    score_contours(records, tuple(tails.values()))


def at_peaks(record, leading, name):
    return record[name][record["peaks", leading]].astype(float)


def true_tail(records, name):
    peaks = np.sort(np.concatenate([at_peaks(each, name, name) for each in records]))[::-1]
    periods = np.array([1, 2, 5, 10, 20, 30, PERIOD, 2 * PERIOD])
    return ReturnCurve(periods, peaks[len(records) * YEARS // periods], THRESHOLDS[name])


def score_associated(records, leading, other, tail):
    """The truth is that of the storms between the 30-year and the 100-year level."""
    x, y = (np.concatenate([at_peaks(r, leading, n) for r in records]) for n in (leading, other))
    true = y[(x >= tail.level(30)) & (x <= tail.level(100))]
    value, lower, upper = np.hstack(
        [
            associated_values(
                VARIABLES[leading],
                at_peaks(record, leading, leading),
                VARIABLES[other],
                at_peaks(record, leading, other),
                tail.level([PERIOD]),
            )
            for record in records
        ]
    )
    held = np.mean((lower[:, None] < true) & (true < upper[:, None]))
    print(
        f"{other} with {leading}: {value.mean():.2f} ± {value.std():.2f} for a true "
        f"{np.median(true):.2f}; the 90% range holds {held:.0%} of {len(true)} such storms"
    )


def score_contours(records, tails):
    """Against the contour of all the years, and by how often a sea passes it."""

    def contour(chosen):
        wind, hm0 = (np.concatenate([each[n] for each in chosen]).astype(float) for n in THRESHOLDS)
        return next(wind_wave_contours(wind, hm0, np.ones(len(hm0)), tails, [PERIOD], 1.0))

    found = [contour([record]) for record in records]
    severe = np.array([each.highest_hm0(WINDS) for each in found])
    for wind, own, true in zip(WINDS, severe.T, contour(records).highest_hm0(WINDS), strict=True):
        print(f"severe Hm0 at {wind:g} m/s: {own.mean():.2f} ± {own.std():.2f} for {true:.2f}")
    beyond = [
        each.count_beyond(other["wind_speed"], other["hm0"])
        for each, other in zip(found, [*records[1:], records[0]], strict=True)
    ]
    print(f"hours beyond the contour of another record: {np.mean(beyond):.1f} in {YEARS} years")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100)
