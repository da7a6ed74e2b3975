"""Dated notes: kept, listed, drawn, exported, and quoted where they explain a warning."""

import numpy as np
import openpyxl
import pytest
import xarray as xr

from archive import Archive
from tests.products.test_screening import between, station, warned
from tests.support import write_series

HULL = "New <b>hull</b>; `rm -rf x`\x1b[2J"


@pytest.fixture
def held(metocean, tmp_path):
    (tmp_path / "a.csv").write_text("time,hm0\n2020-01-01 00:00,1.1\n2020-01-03 00:00,1.3\n")
    for source in ("buoy", "model"):
        metocean("ingest", "x", tmp_path / "a.csv", "--source", source)
    return metocean


def test_notes_are_listed_by_date_for_a_source_and_its_station(held):
    held("note", "add", "x", "Grid 2", "--from", "2020-03-01", "--source", "model")
    held("note", "add", "x", "Mooring 7", "--from", "2020-01-01T02:00+02:00", "--to", "2020-06-01")
    assert held.rows("SELECT note_id, source, start_time::text FROM notes ORDER BY 1") == [
        (1, "model", "2020-03-01 00:00:00+00"),
        (2, None, "2020-01-01 00:00:00+00"),
    ]
    with Archive(held.db) as archive:
        assert archive.notes().text.tolist() == ["Mooring 7", "Grid 2"]
        assert archive.notes("x", source="buoy").text.tolist() == ["Mooring 7"]
    held("note", "remove", 2, "--yes")
    assert "no note 2" in held("note", "remove", 2, "--yes", status=1).err
    listed = held("note", "list", "x").out
    assert "Grid 2" in listed
    assert "Mooring" not in listed


def test_a_note_that_makes_no_sense_is_refused(held):
    for status, *words in (
        (2, "x", " "),
        (2, "x", "a" * 1001),
        (2, "x", "Hull", "--to", "2019-01-01"),
        (2, "x", "Hull", "--variable", "hull"),
        (1, "x", "Hull", "--source", "bouy"),
        (1, "y", "Hull"),
    ):
        held("note", "add", *words, "--from", "2020-01-01", status=status)
    assert held.value("SELECT count(*) FROM notes") == 0


def test_notes_travel_with_a_workbook_and_a_netcdf_file_and_mark_the_report(held, tmp_path):
    text = "Directions are magnetic, and heights in feet <b>"
    held("note", "add", "x", text, "--from", "2020-01-02T12:30", "--variable", "tp")
    held("note", "add", "x", "Grid 2", "--from", "2020-01-02", "--source", "model")
    line = f"2020-01-02 12:30 (tp): {text}"
    for name in ("x.xlsx", "x.nc"):
        held("export", "x", "--output", tmp_path / name)
        held("ingest", name, tmp_path / name)
        again = held.rows(f"SELECT hm0 FROM sea_states WHERE station = '{name}' ORDER BY time")
        assert again == [(1.1,), (1.3,)]
    assert ("Note 1:", line) in openpyxl.load_workbook(tmp_path / "x.xlsx")["About"].values
    assert xr.load_dataset(tmp_path / "x.nc").attrs["station_notes"] == line
    held("report", "x", "--output", tmp_path / "x.html", "--figures", tmp_path / "figures")
    assert "heights in feet &lt;b&gt;" in (tmp_path / "x.html").read_text()
    [drawn] = (tmp_path / "figures").glob("*hm0-series.svg")
    assert "> 1</text>" in drawn.read_text()
    assert "> 2</text>" not in drawn.read_text()


def test_a_step_quotes_the_note_near_it_from_the_next_update_on(metocean, tmp_path):
    series = station(10, hours=12)
    series["hm0"] *= np.where(between(series, "2005-01-01", "2012-01-01"), 1.4, 1)
    metocean("update", "x", write_series(tmp_path / "x.csv", series))
    unexplained = warned(metocean)["step_change"]
    metocean("note", "add", "x", HULL, "--from", "2002-01-01", "--to", "2005-01-10")
    metocean("note", "add", "x", "Painted", "--from", "2009-01-01")
    metocean("note", "add", "x", "Vane", "--from", "2005-01-01", "--variable", "wind_speed")
    assert "notes changed" in metocean("status").out
    metocean("update")
    quote = "Note 1, of 2002-01-01 to 2005-01-10, says “New <b>hull</b>; 'rm -rf x'\\x1b[2J”. "
    assert quote in warned(metocean)["step_change"]
    assert warned(metocean)["step_change"].replace(quote, "") == unexplained
    assert metocean.value("SELECT count(*) FROM runs WHERE kind = 'extremes'") == 1
    assert "nothing is stale" in metocean("update").out
    metocean("note", "remove", 1, "--yes")
    metocean("update")
    assert warned(metocean)["step_change"] == unexplained
