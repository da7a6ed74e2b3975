"""Past a limit the refusal is quick, and below the limits memory stays flat."""

import gzip
import subprocess
import sys
import tracemalloc
import zipfile

import netCDF4
import pytest

from archive.readers.files import find_files
from archive.readers.io import limits
from archive.readers.options import ReadOptions
from archive.readers.registry import read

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
