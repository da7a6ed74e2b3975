"""Past a limit the refusal is quick, and below the limits memory stays flat."""

import gzip
import subprocess
import sys
import tracemalloc
import zipfile

import netCDF4
import numpy as np
import pytest

from archive.readers.files import find_files
from archive.readers.io import limits
from archive.readers.options import ReadOptions
from archive.readers.registry import read
from tests.readers.reading import refusal

# Reads the files in its arguments with 700 MB of address space and 20 s of processor time.
CAPPED = """
import os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (700 << 20, 700 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from archive.errors import ReadError
from archive.readers.registry import read
from archive.readers.files import find_files
from archive.readers.options import ReadOptions
for file in find_files(sys.argv[1:]):
    try:
        if isinstance(file, ReadError):
            raise file
        read(file, ReadOptions())
    except ReadError as error:
        print(error.file, error.cause, sep="|")
"""
HEADER = b"time,hm0\n"
ROW = b"2020-01-01 00:00,1.5\n"


def sparse(path, size):
    """A file that begins as a table, and takes no room on the disk."""
    with path.open("wb") as file:
        file.write(HEADER + ROW * 300_000)
        file.truncate(size)


def packed(path, member):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as bundle:
        bundle.writestr(member, ROW * 2_000_000)


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_refusals_past_the_limits(tmp_path):
    sparse(tmp_path / "huge.csv", limits.FILE_BYTES + 1)
    sparse(tmp_path / "large.csv", limits.TABLE_BYTES + 1)
    (tmp_path / "bomb.csv.gz").write_bytes(
        gzip.compress(HEADER) + gzip.compress(ROW * 500_000) * 900
    )
    packed(tmp_path / "bomb.zip", "a.csv")
    packed(tmp_path / "bomb.xlsx", "xl/workbook.xml")
    (tmp_path / "line.csv").write_bytes(HEADER + b"1" * 3 * limits.LINE_CHARACTERS)
    (tmp_path / "wide.csv").write_bytes(b"time,hm0" + b",x" * limits.COLUMNS + b"\n" + ROW)
    with netCDF4.Dataset(tmp_path / "long.nc", "w") as file:
        file.createDimension("time", 10**10)
        file.createVariable("time", "f8", "time", chunksizes=[99]).units = "days since 2020-01-01"
        file.createVariable("hs", "f8", "time", chunksizes=[99])

    done = subprocess.run([sys.executable, "-c", CAPPED, tmp_path], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    causes = dict(line.split("|") for line in done.stdout.splitlines())
    expected = {
        **{"huge.csv": "4 GB", "large.csv": "1 GB", "line.csv": "1,000,000", "wide.csv": "10,000"},
        **dict.fromkeys(("bomb.csv.gz", "bomb.zip", "bomb.xlsx"), "250 times"),
        "long.nc": "50,000,000",
    }
    assert causes.keys() == expected.keys()
    for name, limit in expected.items():
        assert f"limit of {limit}" in causes[name]


def test_the_memory_for_a_raw_file_does_not_grow_with_it(tmp_path):
    def peak(rows):
        path = tmp_path / f"{rows}.csv"
        path.write_text("elevation,note\n" + f"0.125,{'-' * 200}\n" * rows)
        tracemalloc.start()
        (file,) = find_files([path])
        content = read(file, ReadOptions(start="2020-01-01", rate=2))
        assert sum(len(piece.channels["elevation"]) for piece in content.raw) == rows
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    small, large = peak(30_000), peak(150_000)
    assert large < 1.2 * small


def declaring(path, times, **sizes):
    """A small file of unwritten heights and spectra, whose `times` are valid if they are few."""
    with netCDF4.Dataset(path, "w") as file:
        for name, size in {"time": times, **sizes}.items():
            file.createDimension(name, size)
            axis = file.createVariable(name, "f8", name, chunksizes=[min(size, 99)])
            if size < 5000:
                axis[:] = np.arange(size) * 360 / size + 1
        file["time"].units = "days since 2020-01-01"
        axes = list(file.dimensions)
        name = "efth" if "frequency" in sizes else "hs"
        file.createVariable(name, "f4", axes, chunksizes=[1] * len(axes), zlib=True)


@pytest.mark.parametrize(
    ("times", "sizes"),
    [
        (49_000_000, {}),
        (4000, {"frequency": 4000}),
        (1000, {"frequency": 500, "direction": 3600}),
        (2, {"latitude": 4900, "longitude": 4900}),
        (2, {"member": 40_000_000}),
        (2, {"other": 40_000_000}),
    ],
    ids=str,
)
def test_declared_sizes_are_refused_before_memory_is_taken(tmp_path, times, sizes):
    declaring(tmp_path / "hollow.nc", times, **sizes)
    error, peak = refusal_and_memory(tmp_path / "hollow.nc")
    assert "250 times its size" in error.cause and peak < 20 << 20


def test_a_file_that_declares_49_million_times(data):
    error, peak = refusal_and_memory(data.parent / "faults/files/declares-49M-times.nc")
    assert "49,000,000" in error.cause and "Download" not in error.cure and peak < 20 << 20


def test_a_chunk_is_held_against_the_limits(tmp_path):
    with netCDF4.Dataset(tmp_path / "chunk.nc", "w") as file:
        file.createDimension("time", None)
        file.createVariable("time", "f8", "time")[:] = [0, 1]
        file["time"].units = "days since 2020-01-01"
        file.createVariable("hs", "f8", "time", chunksizes=[400_000_000], zlib=True)
    assert "400,000,000" in refusal_and_memory(tmp_path / "chunk.nc")[0].cause


def refusal_and_memory(path):
    refusal(b"CDF\x01")  # so that the reader's imports do not count
    tracemalloc.start()
    try:
        return refusal(path.read_bytes(), near=(60, 5)), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
