"""`metocean serve` on an archive of 100 stations, each of 30 simulated hourly years. Needs Linux.

python -m benchmarks.service [--stations 100] [--years 30]

`python -m benchmarks.scale --service` runs this on the archive that it builds for itself.
"""

import random
import re
import statistics
import subprocess
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import httpx

from archive.store.database import connect
from benchmarks.measuring import METOCEAN, medians, seconds_of
from benchmarks.network import STATION, built_network, command, compare, size_arguments

CLIENTS, ROUNDS = 20, 3
DATA = "/api/v1/stations/{}"
PLOT = "/plots/stations/{{}}/series?variable={}&from=1995-01-01&to=2025-01-01"
# What a browser asks for when it opens the page, but for the scripts, which it keeps.
PAGE = ("/stations/{}", *map(PLOT.format, ("hm0", "tp", "wind_speed")))
OF_A_STATION = {
    "its HTML alone": PAGE[0],
    "a whole series for a plot": PAGE[1],
    "a week for a plot": "/plots/stations/{}/series?from=1996-01-01&to=1996-01-08",
    "the review of storms": "/stations/{}/storms",
    "10,000 observations": f"{DATA}/observations?variable=hm0",
    "a month as CSV": f"{DATA}/observations?variable=hm0&from=1996-01-01&to=1996-02-01&format=csv",
    "return levels": f"{DATA}/return_levels",
    "events": f"{DATA}/events",
}
OF_ALL = ("/", "/static/plotly.min.js", "/api/v1/stations", "/health")
DOWNLOADS = {
    "a year of Hm0": "variable=hm0&to=1996-01-01",
    "all Hm0": "variable=hm0",
    "all variables": "",
}


@contextmanager
def service(url):
    """Its process id and a client."""
    words = [*METOCEAN, "serve", "--port", "0", "--db", url]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = re.search(r"http://[\d.:]+", process.stdout.readline())[0]
            with httpx.Client(base_url=address, timeout=300, trust_env=False) as client:
                yield process.pid, client
        finally:
            process.terminate()


def answer_time(client, *paths):
    return seconds_of(lambda: [client.get(path).raise_for_status() for path in paths])


def relation_paths(client):
    paths = client.get("/openapi.json").json()["paths"]
    return [path.format(station=STATION) + "?limit=100" for path in paths if "{" in path]


def beside_one_station(network):
    print(f"Medians with 1 station and with {len(network.stations)}, and their ratio:")
    with service(network.urls[0]) as (_, small), service(network.urls[1]) as (_, large):

        def both(rounds, *paths):
            return medians(rounds, *(partial(answer_time, each, *paths) for each in (small, large)))

        compare("a station's page with its plots", *both(21, *(p.format(STATION) for p in PAGE)))
        for label, path in OF_A_STATION.items():
            compare(label, *both(21, path.format(STATION)))
        times = {path: both(5, path) for path in relation_paths(large)}
        worst = max(times, key=lambda path: times[path][1] / times[path][0])
        compare(f"the worst of {len(times)} relations, {worst}", *times[worst])
        overview = medians(5, partial(answer_time, large, "/"))[0]
        print(f"The overview of all stations: {1000 * overview:,.0f} ms")
        report = medians(3, partial(answer_time, large, f"/stations/{STATION}/report"))[0]
        print(f"A station's report: {report:.1f} s")


def whole_tables_read(url):
    """Where a plan reads other stations' rows, a table is scanned or a whole index is."""
    query = "SELECT relname, seq_tup_read + coalesce(idx_tup_fetch, 0), n_live_tup"
    with connect(url) as conn:

        def counts():
            time.sleep(2)  # sessions report as they end
            return conn.execute(f"{query} FROM pg_stat_user_tables ORDER BY 1").fetchall()

        before = counts()
        with service(url) as (_, client):
            for path in *relation_paths(client), *OF_A_STATION.values():
                client.get(path.format(STATION)).raise_for_status()
        read = [
            (n, new - old, rows)
            for (_, old, _), (n, new, rows) in zip(before, counts(), strict=True)
        ]
    whole = [
        f"{name} ({count:,} of {rows:,})" for name, count, rows in read if count >= rows > 1000
    ]
    print(f"Tables of over 1,000 rows that one station's routes read whole: {whole or 'none'}")


def many_clients(network):
    """While `update` adds days to a station that they ask for too."""
    url, updated = network.urls[1], network.stations[-1]

    def browse(client, seed):
        chance, answers = random.Random(seed), []
        for station in updated, *chance.choices(network.stations, k=ROUNDS - 1):
            paths = [*OF_ALL, *(path.format(station) for path in OF_A_STATION.values())]
            for path in chance.sample(paths, len(paths)):
                response = client.get(path)
                answers.append((response.status_code, response.elapsed.total_seconds()))
        return answers

    with service(url) as (pid, client), ThreadPoolExecutor(CLIENTS + 1) as pool:
        began = time.perf_counter()
        updating = pool.submit(command, url, "update", updated, *network.days)
        answers = [a for each in pool.map(partial(browse, client), range(CLIENTS)) for a in each]
        seconds = time.perf_counter() - began
        updating.result()
        statuses, times = zip(*answers, strict=True)
        print(
            f"{CLIENTS} clients during an update: {len(times)} answers in {seconds:.1f} s, by "
            f"status {dict(Counter(statuses))}; median {statistics.median(times):.2f} s, slowest "
            f"{max(times):.2f} s; peak memory {peak_megabytes(pid):.0f} MB"
        )


def downloads(url):
    print("CSV downloads, and the service's peak memory after each:")
    with service(url) as (pid, client):
        for label, query in DOWNLOADS.items():
            path = f"{DATA.format(STATION)}/observations?format=csv&{query}"
            with client.stream("GET", path) as response:
                size = sum(map(len, response.raise_for_status().iter_bytes()))
            cost = f"{response.elapsed.total_seconds():.1f} s, {peak_megabytes(pid):.0f} MB"
            print(f"  {label}, {size / 1e6:.1f} MB: {cost}")


def peak_megabytes(pid):
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024


def measure(network):
    beside_one_station(network)
    whole_tables_read(network.urls[1])
    downloads(network.urls[1])
    many_clients(network)


def main():
    given = size_arguments(__doc__).parse_args()
    with built_network(given.stations, given.years) as network:
        measure(network)


if __name__ == "__main__":
    main()
