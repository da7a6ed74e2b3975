"""A source takes the water levels of one datum."""

import pytest

from archive import Archive
from archive.errors import ArchiveError


@pytest.fixture
def archive(new_archive):
    with Archive(new_archive().db) as opened:
        yield opened


def gauge(folder, day, heading="water level (m)"):
    path = folder / f"{day}.csv"
    path.write_text(f"time,{heading}\n2020-01-0{day}T00:00Z,1.5\n2020-01-0{day}T01:00Z,1.6\n")
    return path


def datums(archive):
    return archive.sql("SELECT datum FROM files ORDER BY name")["datum"].fillna("").tolist()


def test_another_or_an_unknown_datum_is_refused(archive, tmp_path):
    archive.ingest("pier", gauge(tmp_path, 1, "water level (m CD)"))
    with pytest.raises(ArchiveError, match="never mixed"):
        archive.ingest("pier", gauge(tmp_path, 2), datum="MSL")
    with pytest.raises(ArchiveError, match="--datum CD"):
        archive.ingest("pier", gauge(tmp_path, 2))
    archive.ingest("pier", gauge(tmp_path, 2), datum="Chart Datum")
    archive.ingest("pier", gauge(tmp_path, 3), datum="MSL", source="model")
    assert datums(archive) == ["CD", "CD", "MSL"]


def test_held_files_can_be_told_their_datum(archive, tmp_path):
    earlier, later = [gauge(tmp_path, day) for day in (1, 2)], gauge(tmp_path, 3, "wl (m NAP)")
    archive.ingest("pier", earlier)
    with pytest.raises(ArchiveError, match="again with --datum NAP"):
        archive.ingest("pier", later)
    assert datums(archive) == ["", ""]
    archive.ingest("pier", earlier, datum="NAP")
    archive.ingest("pier", later)
    assert datums(archive) == ["NAP"] * 3
