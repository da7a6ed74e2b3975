"""What the benchmarks share: whole processes timed, scratch archives, and where things are."""

import compileall
import logging
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import psycopg

from archive.store.database import Database

METOCEAN = [sys.executable, "-m", "archive.cli"]
FIRST_RELEASE = "9b18801"
PEER_PYTHON = os.environ.get("METOCEAN_PEER_PYTHON", sys.executable)

# An installation compiles its modules, as the peers' are. A checkout may be barred from doing so.
for _package in ("archive", "cli"):
    compileall.compile_dir(Path(__file__).parents[1] / _package, quiet=1)


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float  # outside the server
    megabytes: float  # of the largest process


def process_cost(*command):
    began = time.perf_counter()
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        if status:
            output.seek(0)
            sys.exit(f"{command} failed:\n{output.read().decode()}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, megabytes)


def seconds_of(work):
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def medians(rounds, *measures):
    """Each measure's median. They take turns, so that a slow spell hits all alike."""
    results = [[measure() for measure in measures] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*results, strict=True)]


@contextmanager
def scratch_server():
    """An embedded server, and a function that makes an empty database on it and gives its URL."""
    logging.getLogger("archive").setLevel(logging.ERROR)  # or each would be announced
    with (
        tempfile.TemporaryDirectory() as folder,
        Database(Path(folder, "server")) as db,
        psycopg.connect(db.conninfo, user="postgres", autocommit=True) as admin,
    ):
        names = (f"scratch{number}" for number in range(10**6))

        def new_database(set_up=True):
            name = next(names)
            admin.execute(f"CREATE DATABASE {name} OWNER metocean")
            url = db.conninfo.replace("/metocean?", f"/{name}?")
            if set_up:
                Database(url).close()
            admin.execute("CHECKPOINT")
            return url

        yield new_database


@contextmanager
def first_release():
    """The command of release 0001, out of this repository's history."""
    with tempfile.TemporaryDirectory() as folder:
        export = ["git", "-C", Path(__file__).parents[1], "archive", FIRST_RELEASE]
        packed = subprocess.run(export, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=packed, check=True)
        for part in ("cli", "migrations"):
            Path(folder, part).rename(Path(folder, "archive", part))
        compileall.compile_dir(folder, quiet=1)  # as an installation does
        yield ["env", f"PYTHONPATH={folder}", sys.executable, "-P", "-m", "archive.cli"]


def real_data(name):
    default = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(os.environ.get("METOCEAN_TEST_DATA") or default) / name
    if not folder.is_dir():
        sys.exit(f"There is no {folder}: set METOCEAN_TEST_DATA.")
    return folder


def benchmark_files():
    """22 hourly years of NDBC 44007, from the environmental-contour benchmark (set A)."""
    return [real_data("benchmark") / name for name in ("A.txt", "Ar.txt")]
