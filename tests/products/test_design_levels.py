"""Return levels of water level, wind and current, through the command."""

import numpy as np
import pytest
from pytest import approx

from tests.climate.test_levels_and_lows import gauge
from tests.products.test_any_variable import DEFAULT, weather
from tests.report.pages import report
from tests.support import write_series


def hundred_years(metocean, variable):
    where = f"variable = '{variable}' AND {DEFAULT} AND period_years = 100"
    [row] = metocean.sql(f"SELECT * FROM return_levels WHERE {where}")
    return row


@pytest.mark.parametrize(
    ("name", "latitude", "references"),
    [
        ("hoek_van*", 51.978, {"water_level": (2.005, 63, 3.153), "surge": (1.0, 109, 2.380)}),
        ("h755a*", 25.731, {"water_level": (4.0505, 131, 4.727), "surge": (0.25, 58, 1.739)}),
    ],
)
def test_real_water_levels_agree_with_the_reference(metocean, data, name, latitude, references):
    metocean("ingest", "x", *data.glob(f"water_level/{name}"))
    metocean("station", "edit", "x", "--lat", latitude, "--lon", 0)
    for variable, (threshold, peaks, level) in references.items():
        metocean("extremes", "x", "--variable", variable, "--threshold", threshold)
        row = hundred_years(metocean, variable)
        assert (row["n"], row["msl_year"]) == (peaks, None)
        assert row["value"] == approx(level, rel=0.01)
    below = "SELECT count(*) FROM warnings WHERE code = 'record_over_design' AND kind ~ 'level$'"
    assert metocean.value(below) == (name == "h755a*")  # a hurricane


def test_water_levels_are_at_a_stated_years_mean_sea_level(metocean, tmp_path):
    time, steady = gauge(years=11)
    rising = (steady + 0.02 * np.arange(time.size) / 8766).round(3)
    path = write_series(tmp_path / "g.csv", {"time": time, "water_level": rising})
    done = metocean("update", "x", path, "--datum", "CD")
    assert "above CD, at the mean sea level of 2011" in done.out
    high, low = (hundred_years(metocean, name) for name in ("water_level", "water_level_low"))
    assert {(row["datum"], row["msl_year"]) for row in (high, low)} == {("CD", 2011)}
    assert low["lower"] < low["value"] < low["upper"] < 0
    ends = metocean.rows("SELECT min(value), max(value) FROM events WHERE variable ~ 'water'")
    assert ends == [approx((rising.min(), rising.max()))]
    fitted = "SELECT max(fitted_value) FROM events WHERE variable = 'water_level'"
    assert metocean.value(fitted) == approx(steady.max() + 0.02 * 10.5, abs=0.02)

    trend = metocean.value("SELECT trend FROM tidal_levels")
    done = metocean("extremes", "x", "--variable", "water_level", "--msl-year", 2061)
    assert "straight trend" in done.err
    for before in (high, low):
        later = hundred_years(metocean, before["variable"])
        assert later["value"] == approx(before["value"] + 50 * trend, abs=1e-3)

    metocean("extremes", "x", "--variable", "water_level_low", "--threshold", -1.5)
    metocean("extremes", "x", "--variable", "water_level", "--reset")
    assert hundred_years(metocean, "water_level")["value"] == approx(high["value"])
    fit = f"SELECT threshold, msl_year FROM return_level_fits WHERE variable ~ 'low' AND {DEFAULT}"
    assert metocean.rows(fit) == [(-1.5, None)]
    assert "(reported): water level" in metocean("extremes", "x", "--dry-run").out
    assert "water_level, surge" in metocean("extremes", "x", "--variable", "hm0", status=1).err


def test_wind_is_converted_only_once_it_is_known_how_it_was_measured(metocean, tmp_path):
    time, speed = weather(4, 15)
    path = write_series(tmp_path / "w.csv", {"time": time, "wind_speed": speed})
    wind = "extremes", "x", "--variable", "wind_speed"
    assert "--wind-height M --averaging-minutes N" in metocean("update", "x", path).out
    said = metocean(*wind, "--wind-height", 10, "--hub-height", 100).out
    assert "--averaging-minutes N" in said
    assert "--wind-height M" not in said
    assert metocean.value("SELECT count(*) FROM wind_return_levels") == 0

    assert "not converted" not in metocean(*wind, "--averaging-minutes", 60).out
    hourly = hundred_years(metocean, "wind_speed")["value"]
    query = """
        SELECT height, averaging_seconds, value FROM wind_return_levels
        WHERE period_years = 100 AND month IS NULL AND sector IS NULL"""
    converted = {(height, seconds): value for height, seconds, value in metocean.rows(query)}
    assert converted.keys() == {(z, t) for z in (10, 100) for t in (3, 60, 600, 3600)}
    assert converted[10, 3600] == approx(hourly)
    shear = 0.0573 * np.sqrt(1 + 0.15 * hourly)
    assert converted[100, 3600] == approx(hourly * (1 + shear * np.log(10)))

    assert "to 60 minutes" in metocean(*wind, "--averaging-minutes", 600, status=2).err
    metocean(*wind, "--wind-height", "none")
    assert metocean.value("SELECT count(*) FROM wind_return_levels") == 0


def test_a_wind_that_is_held_at_the_hub_is_not_passed_over(metocean, tmp_path):
    time, speed = weather(3, 15)
    columns = {"time": time, "wind speed 10 m": speed, "wind speed 100 m": (1.1 * speed).round(2)}
    said = metocean("update", "x", write_series(tmp_path / "w.csv", columns)).out
    assert "`metocean extremes x --variable wind_speed --averaging-minutes N" in said

    def design_basis(*options):
        metocean("extremes", "x", "--averaging-minutes", 60, "--hub-height", 100, *options)
        return report(metocean, "x", tmp_path).cells("Design basis")

    lines = design_basis("--level", 10)
    assert "Wind speed at 100 m (m/s) as measured, not converted" in lines
    assert not any("Source" in line for line in lines.values())
    assert list(design_basis())[1:] == [
        f"Wind speed at 100 m over {seconds} (m/s) converted from means of 1 h at 100 m"
        for seconds in ("10 min", "3 s")
    ]


def test_a_short_current_record_gets_one_line_and_no_value(metocean, tmp_path):
    time, speed = (each[:180] for each in weather(1, 0.3))
    for depth in (2, 10, 18):
        columns = {"time": time, "current_speed": speed, "current_depth": np.full(180, depth)}
        metocean("ingest", "x", write_series(tmp_path / f"{depth}.csv", columns))
    for command in (["update"], ["update"], ["extremes", "x"]):
        done = metocean(*command)
        assert (done.out + done.err).count("at 3 levels: The record is too short") == 1
    assert (
        "too short" in metocean("extremes", "x", "--variable", "current_speed", "--level", -10).out
    )
    assert metocean.value("SELECT count(*) FROM warnings WHERE kind ~ 'extremes'") == 1
    assert metocean.value("SELECT count(*) FROM return_levels") == 0


def test_a_part_of_the_sea_that_comes_out_over_the_whole_is_named(metocean, tmp_path):
    time, hm0 = weather(4, 2)
    # The wind sea never passes the total, but its tail is the steeper.
    parts = {"hm0_wind_sea": hm0**2 / hm0.max(), "hm0_swell": hm0 / 3}
    metocean("update", "x", write_series(tmp_path / "s.csv", {"time": time, "hm0": hm0} | parts))
    total, sea, swell = (hundred_years(metocean, name)["value"] for name in ("hm0", *parts))
    assert swell < total < sea
    [(kind, text)] = metocean.rows("SELECT kind, message FROM warnings WHERE code ~ 'part_over'")
    assert kind == "extremes:hm0_wind_sea"
    assert f"{sea:.2f} m is over the {total:.2f} m" in text


def test_pruning_another_series_keeps_what_was_reported(metocean, tmp_path):
    time, speed = weather(4, 10)
    metocean("ingest", "x", write_series(tmp_path / "w.csv", {"time": time, "wind_speed": speed}))
    for _ in range(6):
        metocean("extremes", "x", "--variable", "wind_speed")
    runs = [
        run for (run,) in metocean.rows("SELECT run_id FROM runs WHERE kind ~ 'wind' ORDER BY 1")
    ]
    with metocean.open() as db:
        moved = "UPDATE _runs SET finished_at = %s::timestamptz WHERE run_id >= %s"
        db.conn.execute(moved, ["2020-01-31T12:00Z", 0])
        db.conn.execute(moved, ["2020-02-01T12:00Z", runs[3]])
        db.conn.execute("UPDATE _other_history SET upper = 99 WHERE run_id >= %s", [runs[3]])
    metocean("db", "prune")
    kept = dict(metocean.rows("SELECT run_id, count(*) FROM return_level_history GROUP BY 1"))
    every = kept[runs[-1]]
    # The first, the month's last, one with other values, and the last two.
    assert kept == dict.fromkeys([runs[0], runs[2], *runs[4:]], every) | {runs[3]: 4}
    assert "w.csv" in metocean("trace", runs[3]).out
    assert "Pruned 0 runs" in metocean("db", "prune").out
