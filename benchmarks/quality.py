"""What the checks of Hm0 fail in the real records, and how many planted faults they catch.

python -m benchmarks.quality DATA [--trials 40]
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.quality_records import LONG, RECORDS, judged, record

HOUR = pd.Timedelta(hours=1)


def false_run(rng, rows, at):
    """One to six readings of 8 to 16 m, with periods to match."""
    run = rows.index[at : at + rng.integers(1, 7)]
    rows.loc[run, "hm0"] = (rng.uniform(8, 16) * rng.uniform(0.9, 1.1, len(run))).round(2)
    rows.loc[run, ["tm01", "tm02", "tp"]] = 13.0, 12.0, 16.0
    return rows, run


def before_a_gap(rng, rows, at):
    rows, run = false_run(rng, rows, at)
    return rows.drop(rows[run[-1] : run[-1] + 72 * HOUR].index[1:]), run


def after_a_gap(rng, rows, at):
    rows, run = false_run(rng, rows, at)
    return rows.drop(rows[run[0] - 72 * HOUR : run[0]].index[:-1]), run


def fill_code(rng, rows, at):
    run = rows.index[at : at + rng.integers(1, 7)]
    rows.loc[run, "hm0"] = 9.99
    return rows, run


def for_days(heights):
    """Three to twenty days of heights, given the true ones and the hours."""

    def plant(rng, rows, at):
        run = rows[rows.index[at] : rows.index[at] + rng.integers(72, 480) * HOUR].index
        hours = ((run - run[0]) / HOUR).to_numpy()
        rows.loc[run, "hm0"] = heights(rng, rows.hm0[run].to_numpy(), hours).round(2)
        return rows, run

    return plant


FAULTS = {
    "a run of 8 to 16 m": false_run,
    "the same before a gap": before_a_gap,
    "the same after a gap": after_a_gap,
    "9.99 in the height alone": fill_code,
    "stuck, with zeros": for_days(lambda rng, h, t: h[0] * (rng.random(len(h)) > 0.3)),
    "a flickering digit": for_days(lambda rng, h, t: h[0] + 0.01 * rng.integers(2, size=len(h))),
    "dead near 0.02 m": for_days(lambda rng, h, t: rng.uniform(0.01, 0.03, len(h))),
    "a straight line": for_days(lambda rng, h, t: np.interp(t, t[[0, -1]], h[[0, -1]])),
}


def caught(rng, rows, plant):
    """Whether nine in ten of the false heights fail, and whether they are at least suspect."""
    time = rows.index[rng.integers(len(rows) - 1)]
    rows = rows[time - 240 * HOUR : time + 720 * HOUR].copy()
    rows, run = plant(rng, rows, rows.index.get_loc(time))
    quality = judged(rows).quality[run]
    return (quality == 4).mean() >= 0.9, (quality >= 3).mean() >= 0.9


def main(data, trials):
    for name in RECORDS:
        rows = judged(record(data, name))
        ours = rows[rows.flag != 4]
        print(f"{name}: {len(rows):,} heights")
        for (quality, reason), same in ours[ours.quality > 1].groupby(["quality", "reason"]):
            print(f"    {quality} {reason}: {len(same)}, up to {same.hm0.max():.2f} m")
    print("fault | fails | at least suspect | the same with readings 3 hours apart")
    for label, plant in FAULTS.items():
        rng, shares = np.random.default_rng(0), []
        for hours in (1, 3):
            records = (record(data, name) for name in LONG)
            thinned = (rows[rows.index.hour % hours == 0] for rows in records)
            found = [caught(rng, rows, plant) for rows in thinned for _ in range(trials)]
            shares += [f"{share:.0%}" for share in np.mean(found, axis=0)]
        print(label, *shares, sep=" | ", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--trials", type=int, default=40)
    main(**vars(parser.parse_args()))
