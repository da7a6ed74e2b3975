"""An archive of many stations beside one of a single station, each of simulated hourly years."""

import argparse
import itertools
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np

from archive.climate.simulation import simulate_station
from archive.jobs.demo import write_sea_states
from archive.store.database import connect
from benchmarks.measuring import METOCEAN, process_cost, scratch_server

STATION = "s000"
DAYS_ADDED = 5


class Network(NamedTuple):
    urls: tuple[str, str]  # of the archive of one station, and of the large one
    stations: list[str]
    years: Path  # the file that each station was given
    days: list[Path]  # a file for each further day


def size_arguments(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--stations", type=int, default=100)
    parser.add_argument("--years", type=int, default=30)
    return parser


@contextmanager
def built_network(count, years):
    with scratch_server() as new_database, tempfile.TemporaryDirectory() as folder:
        record, *days = _write_files(Path(folder), years)
        small, large = urls = new_database(), new_database()
        stations = [f"s{number:03}" for number in range(count)]
        builds = [(small, STATION), *((large, station) for station in stations)]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(lambda build: command(build[0], "update", build[1], record), builds))
        for url in urls:
            with connect(url) as conn:
                conn.execute("VACUUM ANALYZE")  # or autovacuum would do it during the timing
        yield Network(urls, stations, record, days)


def command(url, *words):
    return process_cost(*METOCEAN, *words, "--db", url).seconds


def compare(label, small, large, limit=1.5):
    times = f"{1000 * small:,.1f} ms and {1000 * large:,.1f} ms"
    print(f"  {label}: {times}, {large / small:.2f} (at most {limit})")


def _write_files(folder, years):
    series = simulate_station(years + DAYS_ADDED / 365.25, seed=1)
    cuts = len(series["time"]) - 24 * np.arange(DAYS_ADDED, -1, -1)
    return [
        write_sea_states(folder / f"{end}.csv", {n: v[start:end] for n, v in series.items()})
        for start, end in itertools.pairwise([0, *cuts])
    ]
