"""Renaming a station, and removing sources and files, against archives that never had them."""

import re

import numpy as np
import pytest

from archive import Archive, ArchiveError
from archive.jobs.flag import flag
from archive.store.ownership import tables_with
from archive.store.stations import get_source
from archive.store.updating import updating
from tests.climate.hindcasts import hindcast_and_buoy
from tests.support import ndbc_text, public_rows, write_series

OLD, NEW = "Q7 o'ld", "new $code"

TABLES = """
    SELECT table_name FROM information_schema.tables
    WHERE table_schema = 'metocean' AND table_type = 'BASE TABLE'"""


@pytest.fixture(scope="module")
def study(new_archive, tmp_path_factory):
    """A model, a buoy with a feed, and all that can join them; and a second station."""
    metocean, folder = new_archive(name="study"), tmp_path_factory.mktemp("study")
    _, model, buoy = hindcast_and_buoy(years=3)
    model = {name: model[name] for name in ("time", "hm0", "tp")}
    model["hm0"] = np.minimum(model["hm0"], 3.5)  # its warning names the station in a command
    metocean("ingest", OLD, write_series(folder / "model.csv", model), "--source", "model")
    metocean("feed", "add", OLD, write_series(folder / "buoy.csv", buoy), "--source", "buoy")
    (folder / "other.txt").write_text(ndbc_text([(0, 1, 8)]))
    metocean("ingest", "other", folder / "other.txt")
    metocean("ingest", OLD, folder / "buoy.csv", "--source", "buoy")
    metocean("note", "add", OLD, "Moored", "--from", "2012-01-01", "--source", "buoy")
    metocean("compare", OLD, "model", "buoy")
    metocean("calibrate", OLD, "model", "buoy", "--into", "corrected")
    metocean("joint", OLD, "--with", "buoy")
    metocean("operability", OLD, "--limit", "wind_speed=12", "--hours", 12, "--with", "buoy")
    metocean("update")
    with metocean.open() as db:  # as `fetch ndbc` leaves them
        db.conn.execute(
            "INSERT INTO _ndbc_subscriptions VALUES (%s, '46035', 'buoy', false, 2000)", [OLD]
        )
        db.conn.execute("INSERT INTO _ndbc_files VALUES (%s, 'a', NULL, now())", [OLD])
    return metocean


@pytest.fixture
def copy(study, new_archive):
    return new_archive("study")


def mentions(metocean, pattern):
    """By table, how many rows there are, and how many match. Tables come from the catalogue."""
    with metocean.open() as db:
        query = "SELECT count(*), count(*) FILTER (WHERE t::text ~ %s) FROM {} t"
        tables = [name for (name,) in db.conn.execute(TABLES)]
        return {name: db.conn.execute(query.format(name), [pattern]).fetchone() for name in tables}


def test_a_renamed_station_is_renamed_in_every_table_and_stays_current(copy):
    before, results = mentions(copy, "Q7 o"), public_rows(copy, ["station", "message", "warning"])
    assert all(before[name][1] for name in ("_feeds", "_ndbc_files", "_notes", "comparisons"))
    copy("station", "rename", OLD, NEW)
    assert mentions(copy, r"new \$code") == before
    assert [name for name, (_, left) in mentions(copy, "Q7 o").items() if left] == []
    assert public_rows(copy, ["station", "message", "warning"]) == results
    assert "stale" not in copy("status").out
    ceiling = copy.value("SELECT min(message) FROM warnings WHERE code = 'ceiling'")
    assert "`metocean flag 'new $code' " in ceiling


def test_every_table_with_a_station_is_among_those_that_are_renamed(study):
    keyed = f"""SELECT table_name FROM information_schema.columns
                WHERE column_name = 'station' AND table_name IN ({TABLES})"""
    with study.open() as db:
        assert sorted(tables_with(db.conn, "station")) == sorted(n for (n,) in study.rows(keyed))


def test_a_rename_never_merges_and_never_slips_under_a_command_at_work(copy):
    assert "exists already" in copy("station", "rename", OLD, "other", status=1).err
    copy("station", "rename", OLD, " ", status=2)
    with copy.open() as db:
        with updating(db.conn, None):
            assert "at work" in copy("station", "rename", OLD, NEW, status=1).err
        waiting = get_source(db.conn, OLD, "buoy")
        copy("station", "rename", OLD, NEW)
        with pytest.raises(ArchiveError, match="just renamed"):
            flag(db.conn, waiting, "2012-01-01", "2013-01-01", "fail", "Adrift")


def test_a_removed_source_leaves_nothing_that_stands_on_it(copy):
    refusal = copy("source", "remove", OLD, "buoy", "--yes", status=1).err
    assert '"corrected" is calibrated from "buoy"' in refusal
    gone = copy.rows("SELECT source_id FROM _sources WHERE source IN ('buoy', 'corrected')")
    said = copy("source", "remove", OLD, "buoy", "corrected", "--yes")
    assert "`joint`" in said.err
    assert copy.value("SELECT count(*) FROM comparisons") == 0
    assert "stale: joint, operability" in copy("status").out
    copy("update")
    left = [name for name, (_, count) in mentions(copy, r"\m(buoy|corrected)\M").items() if count]
    assert left == ["_runs"]  # the model's past runs say what they were given
    ids = ", ".join(str(number) for (number,) in gone)
    by_id = "SELECT table_name FROM information_schema.columns WHERE column_name = 'source_id'"
    for (table,) in copy.rows(f"{by_id} AND table_name IN ({TABLES})"):
        assert not copy.value(f"SELECT count(*) FROM {table} WHERE source_id IN ({ids})"), table
    assert copy.value("SELECT count(*) FROM _streams") == 2
    copy("db", "verify")


def test_the_default_source_passes_on_and_a_feed_that_would_refill_it_is_named(
    metocean, ingest, tmp_path
):
    (tmp_path / "live.txt").write_text(ndbc_text([(0, 1, 8)]))
    metocean("feed", "add", "s", tmp_path / "live.txt")
    metocean("update")
    ingest("model.txt", ndbc_text([(0, 2, 8)]), "--source", "model")
    said = metocean("source", "remove", "s", "reported", "--yes")
    assert 'default source is now "model"' in said.out
    assert "`metocean feed remove 1`" in said.err
    assert metocean.rows("SELECT source, hm0 FROM sea_states") == [("model", 2)]
    metocean("source", "remove", "s", "model", "--yes")
    assert metocean.rows("SELECT station, default_source FROM stations") == [("s", None)]


def test_sources_that_share_a_file_go_together(metocean, tmp_path):
    Archive.simulate(tmp_path / "raw.csv", duration=30, seed=1, channels=["elevation"])
    metocean("update", "raw", tmp_path / "raw.csv")
    metocean("export", "raw", "--output", tmp_path / "both.nc")
    metocean("ingest", "s", tmp_path / "both.nc")
    for name in ("spectra", "reported"):
        assert "shares 1 file" in metocean("source", "remove", "s", name, "--yes", status=1).err
    metocean("source", "remove", "s", "spectra", "reported", "--yes")
    metocean("source", "remove", "raw", "raw", "--yes")
    assert metocean.value("SELECT count(*) FROM _analyses") == 0
    assert metocean.value("SELECT count(*) FROM _spectra") == 0


@pytest.fixture
def versions(metocean, ingest, tmp_path):
    """Files 1 to 3 are live.txt, grown and then rotated; 4 is another."""
    for rows in ([(0, 1, 8)], [(0, 1, 8), (1, 1.1, 8)], [(5, 1.2, 8)]):
        ingest("live.txt", ndbc_text(rows))
    ingest("kept.txt", ndbc_text([(9, 1.3, 8)]))
    return metocean


def test_a_name_or_a_path_gets_the_latest_version(versions, tmp_path):
    for key in ("live.txt", tmp_path / "live.txt"):
        versions("file", "get", key, "-o", tmp_path / "got")
        assert (tmp_path / "got").read_text() == ndbc_text([(5, 1.2, 8)])
    (tmp_path / "b").mkdir()
    (tmp_path / "b" / "live.txt").write_text(ndbc_text([(20, 2, 8)]))
    versions("ingest", "s", tmp_path / "b" / "live.txt")
    assert "Files 3, 5" in versions("file", "get", "live.txt", "-o", tmp_path / "x", status=1).err
    versions("file", "remove", tmp_path / "live.txt", "--all-versions", "--yes")
    assert versions.rows("SELECT file_id FROM files ORDER BY 1") == [(4,), (5,)]


@pytest.mark.parametrize(
    "words", [[1, 3, 2, 2], ["live.txt", "--all-versions"], [2, "--all-versions"]], ids=str
)
def test_several_files_go_at_once_and_stay_away(versions, tmp_path, words):
    versions("file", "remove", *words, "--yes")
    versions("update", "s", tmp_path)
    assert versions.rows("SELECT hm0 FROM sea_states") == [(1.3,)]
    assert versions.value("SELECT count(*) FROM _streams") == 1


def test_files_go_all_or_none(versions):
    versions("file", "remove", 4, 99, "--yes", status=1)
    assert "--all-versions" in versions("file", "remove", 4, "live.txt", "--yes", status=1).err
    with versions.open() as db:  # file 2 grew from file 1, and so is read again after 4 has gone
        db.conn.execute("UPDATE _stream_pieces SET compressed = 'x'")
    assert re.search("live.txt.*damaged", versions("file", "remove", 1, 4, "--yes", status=1).err)
    assert versions.value("SELECT count(*) FROM sea_states") == 4
