"""The climate of variables other than Hm0: at each level, below zero, and without any waves."""

import re

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

from tests.report.pages import report
from tests.support import write_series

WHOLE = "year IS NULL AND month IS NULL"
OF_WAVES = re.compile(r"hm0|\bwaves?\b|sea state|weibull|window", re.IGNORECASE)


def hourly(count):
    return np.datetime64("2001-01-01", "us") + np.arange(count) * np.timedelta64(1, "h")


@pytest.fixture(scope="module")
def meters(new_archive, data):
    metocean = new_archive()
    metocean("ingest", "adcp", data / "current" / "44029.adcp")
    metocean("ingest", "tidal", data / "current" / "s08010.csv.gz")
    for station in ("adcp", "tidal"):
        metocean("climate", station)
    return metocean


@pytest.fixture(scope="module")
def profile_page(meters, tmp_path_factory):
    return report(meters, "adcp", tmp_path_factory.mktemp("adcp"))


def test_a_profiler_has_its_reference_values_at_each_depth(meters):
    rows = meters.sql(f"SELECT * FROM series_statistics WHERE station = 'adcp' AND {WHOLE}")
    found = {row["level"]: row for row in rows}
    top, bottom = found[-2], found[-58]
    assert len(found) == 14
    assert [(row["records"], row["maximum"]) for row in (top, bottom)] == [
        (1092, 0.72),
        (1067, 0.29),
    ]
    assert (top["mean"], top["vector_mean"]) == approx((0.219, 0.091), abs=6e-4)
    # The reference is a plain mean; here the neighbours of 25 missing hours stand in for them.
    assert bottom["mean"] == approx(0.096, abs=0.002)
    assert top["vector_direction"] == approx(186, abs=0.6)
    assert [row["level"] for row in rows if row["is_commonest"]] == [-2]


def test_a_tidal_current_has_its_count_and_highest(meters):
    query = f"SELECT records, maximum FROM climate_statistics WHERE station = 'tidal' AND {WHOLE}"
    assert meters.rows(query) == [(18_890, 1.325)]


def test_a_rose_agrees_with_a_plain_count_and_no_wave_relation_gains_a_row(meters):
    [(plain,)] = meters.rows("""
        SELECT count(*) FROM (
            SELECT max(value) FILTER (WHERE variable = 'current_speed') AS speed,
                   max(value) FILTER (WHERE variable = 'current_towards') AS towards
            FROM observations WHERE station = 'adcp' AND level = -10 AND quality < 4 GROUP BY time
        ) AS pairs WHERE speed >= 0.2 AND speed < 0.3 AND towards >= 195 AND towards < 225""")
    assert plain > 20
    assert plain == meters.value("""
        SELECT records FROM series_occurrence
        WHERE station = 'adcp' AND level = -10 AND y = 'current_towards' AND month IS NULL
          AND x_low = 0.2 AND y_low = 195""")
    sums = meters.rows(
        "SELECT sum(fraction) FROM series_occurrence GROUP BY station, level, y, month"
    )
    assert [total for (total,) in sums] == approx([1] * len(sums))
    for relation in ("occurrence", "exceedance", "coverage", "weibull_fits", "weather_windows"):
        assert meters.value(f"SELECT count(*) FROM {relation}") == 0


def test_the_terminal_prints_the_level_that_is_asked_for_and_no_waves(meters):
    one = meters("climate", "adcp", "--variable", "current_speed", "--level", -58).out
    assert re.search(r"All +1,067 +0.10 .* 0.29", one) and "flows towards" in one
    everything = meters("climate", "adcp", "--table", "all")
    assert "Statistics of current speed by depth" in everything.out
    assert not OF_WAVES.search(everything.out + everything.err)
    assert (
        "Its levels"
        in meters("climate", "adcp", "--variable", "current_speed", "--level", 3, status=1).err
    )
    assert "--variable" in meters("climate", "adcp", "--level", -2, status=2).err


def test_the_report_of_a_profiler_has_its_profile_and_says_towards(profile_page):
    assert {"Depth (m)", "Mean", "99%", "Highest", "Vector mean"} <= set(
        profile_page.labels("current-speed-profile")
    )
    roses = [name.removesuffix(".svg") for name in profile_page.figures if "rose" in name]
    assert len(roses) > 1 and all("Flowing towards" in profile_page.labels(rose) for rose in roses)
    assert (
        profile_page.cells("Statistics of current speed by depth")["2"]["Vector mean m/s"] == "0.09"
    )
    assert "0.72 m/s" in profile_page.summary
    assert not OF_WAVES.search(profile_page.root.one("body").text)


def test_the_workbook_has_every_level(meters, tmp_path):
    meters("export", "adcp", "--what", "series_statistics", "--output", tmp_path / "a.xlsx")
    rows = load_workbook(tmp_path / "a.xlsx")["Current speed by level"].iter_rows(values_only=True)
    assert ("58", 1067) in [row[:2] for row in rows]


def test_values_below_zero_get_classes_and_exceedance(metocean, tmp_path):
    cold = (-4 + 6 * np.sin(np.arange(600) / 9)).round(1)
    path = write_series(tmp_path / "t.csv", {"time": hourly(600), "air_temperature": cold})
    metocean("update", "x", path)
    assert metocean.rows(f"SELECT minimum, maximum FROM series_statistics WHERE {WHOLE}") == [
        (-10, 2)
    ]
    assert metocean.rows(
        "SELECT value, records FROM series_exceedance WHERE month = 1 AND value IN (-10, -3.4, 0)"
        " ORDER BY 1"
    ) == [(level, (cold >= level).sum()) for level in (-10, -3.4, 0)]
    one = "SELECT records FROM series_occurrence WHERE month IS NULL AND x_low = {}"
    assert metocean.value(one.format(-1)) == ((cold >= -1) & (cold < 0)).sum()
    assert metocean.value("SELECT sum(records) FROM series_coverage") == 600

    wide = "--variable", "air_temperature", "--class-width", 5, "--table", "occurrence"
    assert "\n-10 to -5 " in metocean("climate", "x", *wide).out
    metocean("climate", "x")
    assert metocean.value(one.format(-10)) == (cold < -5).sum()


def test_wind_sea_and_swell_get_tables_without_the_hours_that_lack_them(metocean, tmp_path):
    wobble = np.sin(np.arange(300) / 7).round(2) / 5
    absent = np.arange(300) % 30 < 4
    columns = {
        "time": hourly(300),
        "hm0": 2.2 + wobble,
        "hm0_wind_sea": np.where(absent, 0.1, 0.75 + wobble),
        "tp_wind_sea": np.where(absent, np.nan, 4.5 + wobble),
        "dir_wind_sea": np.where(absent, 220, 90 + 10 * wobble),
        "hm0_swell": 1.75 + wobble,
        "tp_swell": 12.5 + wobble,
        "dir_swell": 300 + 10 * wobble,
    }
    metocean("ingest", "x", write_series(tmp_path / "seas.csv", columns))
    metocean("climate", "x")
    assert metocean.rows("""
        SELECT y, x_low, y_low, records FROM series_occurrence
        WHERE month IS NULL AND y IS NOT NULL ORDER BY 1""") == [
        ("dir_swell", 1.5, 285, 300),
        ("dir_wind_sea", 0.5, 75, 260),
        ("tp_swell", 1.5, 12, 300),
        ("tp_wind_sea", 0.5, 4, 260),
    ]
    assert metocean.rows("SELECT DISTINCT x, y FROM occurrence") == [("hm0", None)]
    figures = report(metocean, "x", tmp_path).figures
    assert {"hm0-wind-sea-rose.svg", "hm0-swell-rose.svg"} <= figures.keys()
