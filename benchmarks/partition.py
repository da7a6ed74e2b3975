"""Directional spectra into wind sea and swells, beside wavespectra's PTM1.

    python -m benchmarks.partition

Both start from the same arrays in memory, and end with each system's Hm0. The spectra are those of
three wave models' sample files, repeated, and NDBC 44013's by maximum entropy, which we also smooth
and merge. The peer is run by the interpreter in METOCEAN_PEER_PYTHON, or else by this one.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from archive import waves
from archive.readers.files import InputFile
from archive.readers.options import ReadOptions
from archive.readers.registry import read
from archive.waves.direction import from_polar
from benchmarks.measuring import PEER_PYTHON, real_data

PEER = [PEER_PYTHON, Path(__file__).with_name("partition_peer.py")]
COUNT, ROUNDS = 2000, 3


def peer(*arguments):
    answer = subprocess.run([*PEER, *arguments], capture_output=True, text=True)
    if answer.returncode:
        raise SystemExit("wavespectra was not run: install it, or set METOCEAN_PEER_PYTHON.")
    return answer.stdout


def buoy():
    parts = {}
    for ending in ("data_spec", "swdir", "swdir2", "swr1", "swr2"):
        path = real_data("ndbc") / "realtime" / f"44013.{ending}"
        [spectra] = read(InputFile.from_bytes(path.name, path.read_bytes()), ReadOptions()).spectra
        parts |= {name: (spectra.time, values) for name, values in spectra.parts.items()}
    shared = sorted(set.intersection(*(set(time) for time, _ in parts.values())))
    held = {name: np.nan_to_num(v[np.isin(time, shared)]) for name, (time, v) in parts.items()}
    harmonics = (from_polar(held[f"r{n}"], held[f"alpha{n}"], n) for n in (1, 2))
    shares = waves.maximum_entropy_distribution(*np.concatenate(list(harmonics)), 24)
    grid = spectra.frequency, spectra.bandwidth, waves.sector_centres(24)
    conditions = np.broadcast_to([[7.0], [220.0], [64.0]], (3, len(shared)))
    return *grid, held["density"][..., None] * shares, *conditions


def compare(name, arrays, path, measured=False):
    rows = np.arange(COUNT) % len(arrays[3])
    arrays = [*arrays[:3], *(values[rows] for values in arrays[3:])]
    np.savez(path, *arrays)
    ours, theirs = [], []
    for _ in range(ROUNDS):
        began = time.process_time()
        waves.partition_spectra(*arrays, measured=measured)
        ours.append(time.process_time() - began)
        theirs.append(float(peer("time", path)))
    own, other = (1e6 * statistics.median(seconds) / COUNT for seconds in (ours, theirs))
    print(
        f"{name}, {len(arrays[0])} by {len(arrays[2])}: {own:.0f} µs of CPU a spectrum, and the "
        f"peer {other:.0f}: {other / own:.1f} times as fast (target: 1)"
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "spectra.npz")
        for name in ("ww3file.nc", "swanfile.spec", "ww3station.spec"):
            peer("read", real_data("model_spectra") / name, path)
            with np.load(path) as saved:
                arrays = list(saved.values())
            compare(name, arrays, path)
        compare("44013", buoy(), path, measured=True)


if __name__ == "__main__":
    main()
