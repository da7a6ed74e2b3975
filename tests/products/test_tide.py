"""The tide through the commands: what is stored, and when it is analysed again."""

import netCDF4
import numpy as np
import openpyxl
import pytest

from archive.api.archive import Archive
from tests.climate.simulated_tides import estuary, sampled
from tests.support import write_series

TIME, HOURS = sampled(70, 60)
LEVEL = (2 + estuary(np.random.default_rng(0), HOURS, 4)).round(3)
FITTED = 60 * 24

ANALYSIS = "SELECT run_id FROM tidal_levels"
SERIES = """
    SELECT count(*), count(tide), count(surge), max(abs(level - tide - surge)) < 1e-8 FROM (
        SELECT max(value) FILTER (WHERE variable = 'water_level') AS level,
               max(value) FILTER (WHERE variable = 'tide' AND quality = 1) AS tide,
               max(value) FILTER (WHERE variable = 'surge') AS surge
        FROM observations GROUP BY time) AS side_by_side"""


@pytest.fixture
def levels(tmp_path):
    def write(start, end, level=LEVEL):
        columns = {"time": TIME[start:end], "water_level": level[start:end]}
        return write_series(tmp_path / f"{start}-{end}.csv", columns)

    return write


def codes(metocean):
    return {code for (code,) in metocean.rows("SELECT code FROM warnings WHERE kind = 'tide'")}


def test_halifax_from_its_file_to_every_medium(metocean, data, tmp_path):
    assert (
        "HAT 1.97 m" in metocean("update", "x", data / "water_level/490-01-JAN-2003_slev.csv").out
    )
    m2 = metocean.rows("SELECT amplitude, phase FROM tidal_constituents WHERE name = 'M2'")
    assert m2 == [(pytest.approx(0.6034, abs=0.0005), pytest.approx(350.4, abs=0.1))]
    [row] = metocean.sql("SELECT * FROM tidal_levels")
    assert (row["datum"], row["msl_year"], row["trend"]) == ("CD", 2003, None)
    surge = metocean.value("SELECT stddev(value) FROM observations WHERE variable = 'surge'")
    assert [surge, row["surge_std"]] == pytest.approx([0.113] * 2, abs=0.0005)
    assert metocean.rows(SERIES) == [(6667, 6667, 6667, True)]
    assert codes(metocean) == {"no_seasonal_tide"}

    assert "Mean high water springs" in metocean("tide", "x", "--dry-run").out
    with Archive(metocean.db) as archive:
        assert archive.tide("x", dry_run=True)["name"][0] == "M2"
    assert metocean.value(ANALYSIS) == row["run_id"]

    for name in ("x.xlsx", "x.nc"):
        metocean("export", "x", "-o", tmp_path / name)
    book = openpyxl.load_workbook(tmp_path / "x.xlsx")
    assert {"Tidal levels", "Tidal constituents"} <= set(book.sheetnames)
    with netCDF4.Dataset(tmp_path / "x.nc") as file:
        assert file["tidal_level_hat"][0] == row["hat"]
    metocean("report", "x", "--output", tmp_path / "x.html")
    page = (tmp_path / "x.html").read_text()
    assert "Highest astronomical tide" in page
    assert "1.55 m at 29 Sep 2003 04:00" in page


def test_an_update_only_predicts_until_a_rule_calls_for_an_analysis(metocean, levels):
    metocean("update", "x", levels(0, FITTED))
    first = metocean.value(ANALYSIS)
    assert codes(metocean) == {"unresolved_tide", "no_latitude"}
    spiked = LEVEL + 5 * (np.arange(len(LEVEL)) == FITTED + 5)
    for span in ((FITTED, FITTED + 1), (FITTED + 1, FITTED + 24)):
        metocean("update", "x", levels(*span, spiked))
    assert metocean.value(ANALYSIS) == first
    assert metocean.rows(SERIES) == [(FITTED + 24, FITTED + 24, FITTED + 23, True)]
    assert metocean.value("SELECT max(abs(value)) FROM observations WHERE variable = 'surge'") < 1
    assert codes(metocean) == {"unresolved_tide", "no_latitude"}
    assert "nothing is stale" in metocean("update", "x").out

    with metocean.open() as db:
        db.conn.execute("UPDATE _runs SET finished_at = '2020-01-01'")
    metocean("db", "prune")
    assert metocean.value("SELECT count(*) FROM runs WHERE kind = 'tide'") == 2
    assert metocean.value(ANALYSIS) == first

    span = "--from", "2015-01-10", "--to", "2015-01-11", "--variable", "water_level"
    for change in (
        ("ingest", "x", levels(FITTED + 24, None)),
        ("flag", "x", *span, "--as", "fail", "--reason", "Well blocked"),
        ("station", "edit", "x", "--lat", "52"),
        ("tide", "x"),
    ):
        before = metocean.value(ANALYSIS)
        metocean(*change)
        metocean("update", "x")
        assert metocean.value(ANALYSIS) > before, change
    assert metocean.rows(SERIES) == [(len(TIME), len(TIME), len(TIME) - 25, True)]
    assert codes(metocean) == {"unresolved_tide"}
    metocean("db", "verify")


def test_a_short_record_has_no_levels_and_its_tide_goes_with_it(metocean, levels, tmp_path):
    metocean("update", "x", levels(0, 72))
    assert metocean.rows("SELECT hat, lat, mhws FROM tidal_levels") == [(None, None, None)]
    metocean("report", "x", "--output", tmp_path / "x.html")
    assert "Highest astronomical" not in (tmp_path / "x.html").read_text()
    metocean("file", "remove", metocean.value("SELECT file_id FROM files"), "--yes")
    metocean("update", "x")
    for relation in ("observations", "tidal_levels", "tidal_constituents"):
        assert metocean.value(f"SELECT count(*) FROM {relation}") == 0
    assert codes(metocean) == set()
    assert "tide" not in metocean("update", "x").out


def test_what_cannot_be_analysed_is_said(metocean, levels, tmp_path):
    assert "resolve no tide" in metocean("update", "x", levels(0, 6)).err
    assert "13 hours" in metocean("tide", "x", status=1).err
    assert "--msl-year" in metocean("tide", "x", "--msl-year", "20", status=2).err
    metocean("update", "y", write_series(tmp_path / "y.csv", {"time": TIME[:9], "hm0": LEVEL[:9]}))
    assert "water_level" in metocean("tide", "y", status=1).err
    assert metocean.value("SELECT count(*) FROM runs WHERE station = 'y' AND kind = 'tide'") == 0


def test_the_levels_follow_the_trend_to_the_year_asked_for(metocean, tmp_path):
    time, hours = sampled(3700, 180)
    level = np.cos(np.radians(28.9841042 * hours)) + 0.004 * hours / 8766
    metocean("ingest", "x", write_series(tmp_path / "x.csv", {"time": time, "water_level": level}))
    metocean("tide", "x", "--msl-year", "2050")
    [row] = metocean.sql("SELECT * FROM tidal_levels")
    assert row["trend_lower"] < row["trend"] < row["trend_upper"]
    assert [row["trend"], row["msl"]] == pytest.approx([0.004, 0.004 * 35.5], rel=0.01)
