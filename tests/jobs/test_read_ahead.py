"""Files that a worker reads while the one before them is stored."""

from concurrent.futures import Future

import numpy as np
import pytest

from archive.errors import ArchiveError
from archive.jobs.ingest import read_ahead, storing
from archive.jobs.ingest.read_ahead import ReadAhead
from archive.jobs.ingest.unchanged import sha256_of
from archive.readers.files import InputFile
from archive.readers.options import ReadOptions
from tests.support import public_rows

YEARS = range(2001, 2009)


@pytest.fixture(autouse=True)
def even_small_files_on_one_core(monkeypatch):
    monkeypatch.setattr(read_ahead, "_SMALLEST", 0)
    monkeypatch.setattr(read_ahead, "available_cores", lambda: 2)


def simulated_spectra(year):
    rows = np.random.default_rng(year).uniform(0, 3, (5, 6))
    lines = [f"{year} 01 01 0{h} " + " ".join(f"{v:.2f}" for v in r) for h, r in enumerate(rows)]
    return "\n".join(["YYYY MM DD hh .030 .040 .050 .060 .070 .080", *lines, ""])


def test_they_are_stored_and_refused_as_without_it(new_archive, tmp_path, monkeypatch):
    for year in YEARS:
        (tmp_path / f"46022w{year}.txt").write_text(simulated_spectra(year))
    (tmp_path / "46022w2004.txt").write_text(simulated_spectra(2004).replace(" 01 01", " 13 41"))
    (tmp_path / "46022w2006.txt").write_text(simulated_spectra(2006) + "2006 01 02 garbled\n")
    read, read_here = storing.read, []

    def noted(file, *others, **options):
        read_here.append(file.name)
        return read(file, *others, **options)

    monkeypatch.setattr(storing, "read", noted)
    ahead, in_turn = new_archive(), new_archive()
    done = ahead("ingest", "s", tmp_path, status=1)
    assert read_here == ["46022w2001.txt", "46022w2004.txt"]

    monkeypatch.setattr(read_ahead, "_FEWEST", len(YEARS) + 1)
    assert in_turn("ingest", "s", tmp_path, status=1) == done
    assert public_rows(ahead, ("ingested_at",)) == public_rows(in_turn, ("ingested_at",))
    assert ahead.value("SELECT count(*) FROM spectra") == 5 * (len(YEARS) - 1)


class AtOnce:
    """Workers that answer on the spot, or have been ended."""

    def __init__(self, ended):
        self.ended = ended

    def submit(self, function, *arguments):
        future = Future()
        if self.ended:
            future.set_exception(ArchiveError("A worker process was ended."))
        else:
            future.set_result(function(*arguments))
        return future


@pytest.mark.parametrize("change", [None, "sha256", "options", "near", "ended"])
def test_a_reading_serves_only_for_the_same_bytes_read_in_the_same_way(change):
    files = [InputFile.from_bytes(f"{y}.txt", simulated_spectra(y).encode()) for y in YEARS]
    reader = ReadAhead(AtOnce(ended=change == "ended"), files)
    assert reader.take(files[0], sha256_of(files[0]), ReadOptions(), None) is None
    content = reader.take(
        files[1],
        sha256_of(files[2 if change == "sha256" else 1]),
        ReadOptions(timezone="Europe/Oslo") if change == "options" else ReadOptions(),
        (60.0, 5.0) if change == "near" else None,
    )
    if change:
        assert content is None
    else:
        assert content.spectra[0].time[0] == np.datetime64("2002-01-01")
