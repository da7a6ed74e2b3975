"""Analyse a simulated buoy-year, database to database, beside WAFO and MHKiT.

    python -m benchmarks.analysis [--days 365] [--jobs N]

Ours is the whole `metocean analyze` process on three channels, start-up included. The peers get
the heave of a sample of the same records in memory, after a warm-up. They are run by the
interpreter in METOCEAN_PEER_PYTHON, or else by this one.
"""

import argparse
import hashlib
import json
import os
import subprocess
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np

from archive.model.records import RawStretch
from archive.observations.spectra import inputs_changed
from archive.store.database import Database, scalar
from archive.store.files import insert_file
from archive.store.raw import store_raw
from archive.store.stations import ensure_source, insert_station, note_new_inputs
from archive.waves.simulation import WaveSystem, simulate_sea
from benchmarks.measuring import METOCEAN, PEER_PYTHON, process_cost

RATE, RECORDS_A_DAY = 1.28, 48
START = datetime(2021, 1, 1, tzinfo=UTC)
SAMPLE = 240  # records for the peers
TABLES = {
    "samples": ["_raw"],
    "results": ["_analyses", "_segment_series", "_analysed_days", "_sea_states"],
}


def record(number):
    """A half hour as a Waverider gives it: in whole centimetres, and mostly a sample short."""
    hm0 = 2.5 + 1.5 * np.sin(number / 100)
    sea = WaveSystem(hm0, 5.5 * hm0**0.5, direction=number / 10 % 360)
    channels = simulate_sea(sea, 1800, RATE, channels=("elevation", "east", "north"), seed=number)
    start = np.datetime64(START.replace(tzinfo=None), "us") + np.timedelta64(30 * number, "m")
    samples = 2304 - number % 3
    return RawStretch(start, RATE, {name: v[:samples].round(2) for name, v in channels.items()})


def store_days(conn, days):
    insert_station(conn, "simulated")
    source = ensure_source(conn, "simulated", "raw")
    for day in days:
        first = START + timedelta(days=day)
        last = first + timedelta(days=1, seconds=-1)
        with conn.transaction():
            file = insert_file(
                conn,
                source_id=source,
                kind="raw",
                name=f"simulated day {day}",
                sha256=hashlib.sha256(str(day).encode()).hexdigest(),
                size=0,
                format="simulated",
                provider="table",
                standing="plain",
                options={},
            )
            numbers = range(day * RECORDS_A_DAY, (day + 1) * RECORDS_A_DAY)
            store_raw(conn, source, file, map(record, numbers))
            inputs_changed(conn, source, first, last)
            note_new_inputs(conn, source)


def analyze(db, jobs):
    return process_cost(*METOCEAN, "analyze", "--db", db.conninfo, *(["--jobs", jobs] * bool(jobs)))


def run_peers(folder, numbers):
    path = folder / "heave.npz"
    np.savez(path, *(record(number).channels["elevation"] for number in numbers))
    script = Path(__file__).with_name("analysis_peers.py")
    done = subprocess.run([PEER_PYTHON, script, path, str(RATE)], capture_output=True, text=True)
    return json.loads(done.stdout.splitlines()[-1]) if done.returncode == 0 else {}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=365)
    parser.add_argument("--jobs")
    options = parser.parse_args()
    records = options.days * RECORDS_A_DAY
    numbers = range(0, records, max(records // SAMPLE, 1))
    with tempfile.TemporaryDirectory() as folder, Database(Path(folder, "archive")) as db:
        conn = db.conn
        store_days(conn, range(options.days))
        conn.execute("ANALYZE _raw, _files")
        print(f"{records:,} three-channel half hours at {RATE} Hz, on {os.cpu_count()} cores")
        seconds, cpu, megabytes = analyze(db, options.jobs)
        ours = 1000 * seconds / records
        print(f"  {seconds:.1f} s: {ours:.2f} ms a record; largest process {megabytes:.0f} MB")
        print(f"  CPU outside the server: {1000 * cpu / records:.2f} ms a record")

        times = [START + timedelta(minutes=30 * number) for number in numbers]
        query = "SELECT avg(hm0), avg(hmax) FROM sea_states WHERE time = ANY(%s)"
        hm0, hmax = conn.execute(query, [times]).fetchone()
        print(f"  on the peers' sample: mean Hm0 {hm0:.3f} m, mean Hmax {hmax:.3f} m")
        peers = run_peers(Path(folder), numbers)
        for name, (ms, hm0, hmax) in peers.items():
            print(f"{name}: {ms:.2f} ms a record; mean Hm0 {hm0:.3f} m, mean Hmax {hmax:.3f} m")
        if peers:
            fastest = min(peers, key=lambda name: peers[name][0])
            print(f"Ratio to {fastest}: {peers[fastest][0] / ours:.1f} times as fast (target: 6)")
        else:
            print("WAFO and MHKiT were not run: install them, or set METOCEAN_PEER_PYTHON.")

        for name, tables in TABLES.items():
            size = sum(scalar(conn, "SELECT pg_total_relation_size(%s)", [t]) for t in tables)
            print(f"Stored {name}: {size / records:,.0f} bytes a record, indexes included")
        print("Adding one day:")
        store_days(conn, [options.days])
        print(f"  {analyze(db, options.jobs)[0]:.1f} s")


if __name__ == "__main__":
    main()
