"""An archive of 100 stations beside one of a single station, each of 30 simulated hourly years.

python -m benchmarks.scale [--stations 100]
"""

import argparse
import itertools
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from archive.climate.simulation import simulate_station
from archive.jobs.demo import write_sea_states
from archive.store.database import connect, scalar
from benchmarks.measuring import METOCEAN, medians, process_cost, scratch_server, seconds_of

STATION = "s000"
DAYS_ADDED = 5
QUERIES = {
    "stored occurrence table": """
        SELECT * FROM occurrence
        WHERE station = 's000' AND source = 'reported' AND x = 'hm0' AND y = 'tp'""",
    "occurrence from sea_states": """
        SELECT floor(hm0 * 2), floor(tp), count(*) FROM sea_states
        WHERE station = 's000' AND source = 'reported' AND quality < 4 GROUP BY 1, 2""",
    "return values": "SELECT * FROM return_values WHERE station = 's000' AND source = 'reported'",
}


def write_files(folder):
    """The thirty years, and then a file for each further day."""
    series = simulate_station(30 + DAYS_ADDED / 365.25, seed=1)
    cuts = len(series["time"]) - 24 * np.arange(DAYS_ADDED, -1, -1)
    return [
        write_sea_states(folder / f"{end}.csv", {n: v[start:end] for n, v in series.items()})
        for start, end in itertools.pairwise([0, *cuts])
    ]


def command(url, *words):
    return process_cost(*METOCEAN, *words, "--db", url).seconds


def add_a_day(url, days):
    return command(url, "update", STATION, next(days))


def compare(label, small, large, limit=1.5):
    times = f"{1000 * small:,.1f} ms and {1000 * large:,.1f} ms"
    print(f"  {label}: {times}, {large / small:.2f} (at most {limit})")


def report_space(conn):
    sea_states = scalar(conn, "SELECT sum(sea_states)::float FROM _sources")
    size = partial(scalar, conn, "SELECT pg_total_relation_size(%s)")
    parts = {
        table: size([table])
        for table in ("_sea_states", "_series_months", "_readings", "_stream_pieces")
    }
    parts["in all"] = scalar(conn, "SELECT pg_database_size(current_database())")
    listed = ", ".join(f"{name} {each / sea_states:.0f}" for name, each in parts.items())
    print(f"Bytes for each of {sea_states:,.0f} sea states of six parameters: {listed}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stations", type=int, default=100)
    count = parser.parse_args().stations
    with scratch_server() as new_database, tempfile.TemporaryDirectory() as folder:
        years, *days = write_files(Path(folder))
        small, large = urls = new_database(), new_database()
        builds = [(small, STATION), *((large, f"s{number:03}") for number in range(count))]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(lambda build: command(build[0], "update", build[1], years), builds))
        conns = [connect(url) for url in urls]
        for conn in conns:
            conn.execute("VACUUM ANALYZE")  # or autovacuum would do it in the middle of the timing
        report_space(conns[1])

        print(f"Medians with 1 station and with {count}, and their ratio:")
        for label, query in QUERIES.items():
            asking = [
                partial(seconds_of, lambda c=c, q=query: c.execute(q).fetchall()) for c in conns
            ]
            compare(label, *medians(31, *asking))
        adding = [partial(add_a_day, url, iter(days)) for url in urls]
        compare("adding a day with update", *medians(DAYS_ADDED, *adding))

        print("`sql 'SELECT 1'` and an idle update, on the large archive:")
        idle = {"one station and its file": [STATION, years], "every station": []}
        for label, words in idle.items():
            pair = (
                partial(command, large, "sql", "SELECT 1"),
                partial(command, large, "update", *words),
            )
            compare(label, *medians(11, *pair), limit=2)


if __name__ == "__main__":
    main()
