"""A simulated buoy-year from its 17,520 Datawell files to stored results, beside loadtxt and WAFO.

    python -m benchmarks.buoy_year [--days 365] [--keep FOLDER]

Ours is the whole `metocean update` on three channels. The peer is a whole process too, which reads
every file, analyses the heave and stores nothing. Then `update` is timed with nothing new.
"""

import argparse
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import wafo_peer
from benchmarks.analysis import RECORDS_A_DAY, record
from benchmarks.measuring import METOCEAN, PEER_PYTHON, medians, process_cost, scratch_server


def write_files(folder, count):
    for number in range(count):
        stretch = record(number)
        path = folder / f"buoy}}{stretch.start.item():%Y-%m-%dT%Hh%M}Z.raw"
        if not path.exists():
            heave, north, east = (stretch.channels[n] for n in ("elevation", "north", "east"))
            centimetres = np.rint(100 * np.column_stack([heave, north, -east])).astype(int)
            text = "0,%5d,%5d,%5d\r\n" * len(centimetres) % tuple(centimetres.ravel().tolist())
            path.write_bytes(text.encode())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=365)
    parser.add_argument("--keep", type=Path, help="a folder for the files, to use them again")
    options = parser.parse_args()
    count = options.days * RECORDS_A_DAY
    with tempfile.TemporaryDirectory() as scratch, scratch_server() as new_database:
        folder = options.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        write_files(folder, count)
        peer = process_cost(PEER_PYTHON, wafo_peer.__file__, folder)
        db = ("--db", new_database())
        update = partial(process_cost, *METOCEAN, "update", "simulated", folder, *db)
        ours = update()
        idle, least = medians(7, update, partial(process_cost, *METOCEAN, "sql", "SELECT 1", *db))
    print(f"{count:,} files. loadtxt and WAFO: {peer.seconds:.1f} s")
    print(
        f"update: {ours.seconds:.1f} s, {peer.seconds / ours.seconds:.1f} times as fast "
        f"(target: 2); largest process {ours.megabytes:.0f} MB"
    )
    print(
        f"with nothing new: {idle.seconds:.2f} s, {idle.seconds / least.seconds:.1f} times "
        "`sql 'SELECT 1'` (target: at most 4)"
    )


if __name__ == "__main__":
    main()
