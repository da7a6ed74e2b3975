"""`metocean ingest` of large files: ten times the size, and a raw file of 1 GB."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measuring import METOCEAN, medians, process_cost, scratch_server

ROWS_A_WRITE = 100_000
RAW_HEADER = "time,elevation,east,north"


def simulated(path, header, step, rows):
    """A table of an epoch and three columns of simulated values."""
    values = [
        f",{a:.3f},{b:.3f},{c:.3f}\n"
        for a, b, c in np.random.default_rng(0).uniform(1, 9, (ROWS_A_WRITE, 3))
    ]
    with path.open("w") as file:
        file.write(header + "\n")
        for first in range(0, rows, ROWS_A_WRITE):
            file.writelines(
                f"{6e8 + (first + row) * step:.1f}{text}" for row, text in enumerate(values)
            )
    return path


def ingest(new_database, path):
    return process_cost(*METOCEAN, "ingest", "simulated", path, "--db", new_database())


def tenfold(new_database, folder, title, header, step):
    small, large = (
        simulated(folder / f"{rows}.csv", header, step, rows) for rows in (200_000, 2_000_000)
    )
    short, long = medians(3, *(partial(ingest, new_database, path) for path in (small, large)))
    print(
        f"Ten times the {title}: {long.seconds / short.seconds:.1f} times the time "
        f"(target: at most 12), in {long.megabytes:.0f} MB (target: under 300)"
    )


def gigabyte(new_database, folder):
    path = simulated(folder / "raw.csv", RAW_HEADER, 0.4, 35_000_000)
    cost = ingest(new_database, path)
    print(
        f"A raw file of {path.stat().st_size / 1e9:.2f} GB: {cost.seconds:.0f} s,"
        f" {cost.megabytes:.0f} MB (target: under 1 GB)"
    )


def main():
    with tempfile.TemporaryDirectory() as name, scratch_server() as new_database:
        gigabyte(new_database, Path(name))
        tenfold(new_database, Path(name), "sea states", "time,hm0,tp,tm02", 600)
        tenfold(new_database, Path(name), "raw samples", RAW_HEADER, 0.4)


if __name__ == "__main__":
    main()
