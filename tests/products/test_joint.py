"""A simulated site whose truth is known, with its waves, wind and water in three sources."""

import netCDF4
import numpy as np
import openpyxl
import pytest
from pytest import approx

from archive.api import Archive
from archive.climate.simulation import simulate_station
from tests.support import write_series

TIME, HM0, TP = (simulate_station(6, seed=1)[name][::3] for name in ("time", "hm0", "tp"))
RNG = np.random.default_rng(0)
WIND = (6 * HM0**0.6 * RNG.lognormal(0, 0.08, len(TIME))).round(1)
WIND_DIR = RNG.integers(0, 360, len(TIME)).astype(float)
HOURS = (TIME - TIME[0]) / np.timedelta64(1, "h")
SURGE = 0.1 * (HM0 - HM0.mean()) + RNG.normal(0, 0.03, len(TIME))
LEVEL = 2 + 0.8 * np.cos(2 * np.pi * HOURS / 12) + SURGE  # S2, which the moon leaves alone
SEASONAL = 0.06  # m of that surge in winter, which a harmonic analysis counts as tide
WHOLE = "is_default AND month IS NULL AND sector IS NULL"
RUNS = "SELECT count(*) FROM runs WHERE kind = 'joint'"


@pytest.fixture(scope="module")
def template(new_archive, tmp_path_factory):
    """The mast is hourly at ten to the hour, and only every third reading goes with the waves."""
    metocean, folder = new_archive(name="joint_site"), tmp_path_factory.mktemp("joint")
    waves = {"time": TIME, "hm0": HM0, "tp": TP, "mean_dir": (WIND_DIR + 30) % 360}
    wind = {
        "time": (TIME[:, None] + np.array([-70, -10, 50], "m8[m]")).ravel(),
        "wind_speed": np.column_stack([0.8 * WIND, WIND, 0.9 * WIND]).ravel(),
        "wind_dir": np.column_stack([WIND_DIR // 2, WIND_DIR, WIND_DIR // 3]).ravel(),
    }
    metocean("station", "add", "x", "--lat", "55", "--lon", "3", "--depth", "200")
    metocean("ingest", "x", write_series(folder / "buoy.csv", waves))
    metocean("ingest", "x", write_series(folder / "mast.csv", wind), "--source", "mast")
    gauge = write_series(folder / "gauge.csv", {"time": TIME, "water_level": LEVEL})
    metocean("ingest", "x", gauge, "--source", "gauge", "--datum", "CD")
    unasked = metocean("update").out
    assert "metocean joint x --source reported --with mast" in unasked
    assert metocean.value("SELECT count(*) FROM associated_values") == 0
    assert "--with gauge" in metocean("joint", "x", status=1).err
    metocean("joint", "x", "--with", "mast", "--with", "gauge")
    return "joint_site"


@pytest.fixture
def site(new_archive, template):
    return new_archive(template)


def test_each_variable_in_the_design_storms_of_another(site):
    rows = site.sql("SELECT * FROM associated_values WHERE leading_variable = 'hm0'")
    levels = site.rows(
        f"SELECT period_years, value FROM return_values WHERE {WHOLE} AND variable = 'hm0'"
    )
    winds = [row for row in rows if row["variable"] == "wind_speed"]
    assert sorted((row["period_years"], row["leading_value"]) for row in winds) == sorted(levels)
    for row in winds:
        true = 6 * row["leading_value"] ** 0.6
        assert row["value"] == approx(true, rel=0.06)
        assert [row["lower"], row["upper"]] == approx([true / 1.14, true * 1.14], rel=0.08)
        assert row["is_extrapolated"] == (row["leading_value"] > HM0.max())
        assert row["variable_source"] == "mast"
    for row in (row for row in rows if row["variable"] == "surge"):
        true = 0.1 * (row["leading_value"] - HM0.mean()) - SEASONAL
        assert row["value"] == approx(true, rel=0.1)


def test_sea_states_contour_and_misalignment_by_wind_speed(site):
    [row] = site.sql("SELECT * FROM sea_states_by_wind WHERE wind_low = 10")
    own = (WIND >= 10) & (WIND < 12)
    assert (row["records"], row["wind_height"], row["is_hub_height"]) == (own.sum(), None, False)
    assert [row["normal_hm0"], row["normal_tp"]] == approx([HM0[own].mean(), TP[own].mean()], 1e-3)
    assert row["severe_hm0"] > np.quantile(HM0[own], 0.99)
    assert row["severe_tp_lower"] < row["severe_tp"] < row["severe_tp_upper"]
    reach = "SELECT max(hm0), max(wind_speed) FROM wind_wave_contours WHERE period_years = 50"
    own_levels = f"""
        SELECT value FROM return_levels WHERE {WHOLE} AND period_years = 50
           AND variable IN ('hm0', 'wind_speed') ORDER BY variable"""
    assert site.rows(reach) == [approx([value for (value,) in site.rows(own_levels)])]
    turns = "SELECT angle, sum(records), sum(fraction) FROM misalignment GROUP BY 1"
    assert site.rows(turns) == [approx((30, len(TIME), 1))]


def test_the_wind_goes_to_the_hub_only_when_all_is_stated(site):
    strongest = "SELECT max(wind_speed) FROM wind_wave_contours WHERE period_years = 50"
    height = "SELECT DISTINCT wind_height, is_hub_height FROM sea_states_by_wind"
    measured, wind = site.value(strongest), ("x", "--source", "mast", "--variable", "wind_speed")
    site("extremes", *wind, "--wind-height", "10", "--hub-height", "100")
    assert "--averaging-minutes N`" in site("joint", "x").out
    assert (site.value(strongest), site.rows(height)) == (measured, [(10, False)])
    site("extremes", *wind, "--averaging-minutes", "60")
    site("update")
    assert site.rows(height) == [(100, True)]
    shear = 0.0573 * np.sqrt(1 + 0.15 * measured)
    assert site.value(strongest) == approx(measured * (1 + shear * np.log(10)))


def test_the_total_crest_stands_on_surge_and_tide(site):
    [row] = site.sql("SELECT * FROM total_crests WHERE period_years = 100")
    added = f"""
        SELECT sum(value) FROM return_levels
        WHERE {WHOLE} AND period_years = 100 AND variable IN ('crest', 'surge')"""
    assert row["value"] == approx(site.value(added) + 2.8 + SEASONAL, abs=0.05)
    assert row["value"] - row["above_msl"] == approx(2, abs=0.01)
    assert (row["datum"], row["level_source"]) == ("CD", "gauge")


def test_it_goes_stale_with_whatever_it_read_and_traces_to_it(site):
    runs, total = site.value(RUNS), "SELECT sum(value) FROM total_crests"
    site("update")
    assert site.value(RUNS) == runs
    before = site.value(total)
    site("extremes", "x", "--source", "gauge", "--variable", "surge", "--separation", "200")
    assert "stale: joint" in " ".join(site("status").out.split())
    site("update")
    assert site.value(total) != before
    traced = site("trace", site.value("SELECT max(run_id) FROM total_crests")).out
    assert all(name in traced for name in ("buoy.csv", "mast.csv", "gauge.csv", "extremes:surge"))

    site("file", "remove", site.value("SELECT file_id FROM files WHERE source = 'gauge'"), "--yes")
    site("update")
    assert site.value(total) is None
    assert site.value("SELECT count(*) FROM associated_values WHERE variable = 'surge'") == 0
    site("joint", "x", "--with", "none")
    assert site.value("SELECT count(*) FROM sea_states_by_wind") == 0


def test_a_failed_reading_is_not_taken_at_a_peak(site):
    count = """
        SELECT max(n) FROM associated_values
        WHERE leading_variable = 'hm0' AND variable = 'water_level'"""
    before, peak = site.value(count), TIME[HM0.argmax()]
    span = "--from", peak, "--to", peak + np.timedelta64(1, "h"), "--reason", "fouled"
    site("flag", "x", "--source", "gauge", "--variable", "water_level", *span, "--as", "fail")
    assert "stale or missing" in site("joint", "x", "--dry-run").err
    assert site.value(count) == before == site.value("SELECT count(*) FROM storms")
    site("joint", "x")
    assert site.value(count) == before - 1


def test_python_the_export_and_the_report_have_it(site, tmp_path):
    total = site.value("SELECT value FROM total_crests WHERE period_years = 100")
    what = ["associated_values", "sea_states_by_wind", "wind_wave_contours", "total_crests"]
    with Archive(site.db) as archive:
        assert {"hm0", "wind_speed", "surge"} <= set(archive.joint("x")["leading_variable"])
        archive.operability("x", limit={"hm0": 2}, hours=24, name="lift")
        archive.export("x", tmp_path / "x.nc")  # with all else, whose names it must not take
        archive.export("x", tmp_path / "x.xlsx", what=[*what, "misalignment", "operability"])
        archive.report("x", tmp_path / "x.html")
    with netCDF4.Dataset(tmp_path / "x.nc") as file:
        assert file["total_crest_value"][-1] == approx(total)
    book = openpyxl.load_workbook(tmp_path / "x.xlsx")
    assert approx(total) in [cell for row in book["Total crest"].values for cell in row]
    assert {"Sea states by wind", "Misalignment", "Operability"} <= set(book.sheetnames)
    page = (tmp_path / "x.html").read_text()
    assert page.count(f"{total:.2f}") >= 2  # on the first screen, and in its section
    assert "Hm0 against wind speed" in page and "Operability of “lift”" in page
