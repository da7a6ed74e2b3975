"""Faults as a user meets them: the warning, the command that it gives, and what follows."""

import gzip
import re
import shlex

import numpy as np
import pytest
from pytest import approx

from archive.climate.simulation import simulate_station
from tests.support import write_series


def station(years=6, hours=6):
    made = simulate_station(years, seed=3, start="2001-01-01")
    return {name: made[name][::hours].copy() for name in ("time", "hm0", "tp", "mean_dir")}


def between(series, start, end):
    return (series["time"] >= np.datetime64(start)) & (series["time"] < np.datetime64(end))


def part(series, rows):
    return {name: values[rows] for name, values in series.items()}


def warned(metocean):
    return dict(metocean.rows("SELECT code, message FROM warnings WHERE kind = 'screening'"))


def follow(metocean, message, command="flag"):
    lines = re.findall(f"`metocean ({command} .*?)`", message)
    assert lines
    for line in lines:
        metocean(*shlex.split(line), *["--yes"] * (command == "file"))
    metocean("update")


@pytest.mark.parametrize("command", ["flag", "file"])
def test_a_file_in_feet_is_named_and_can_be_left_out(metocean, tmp_path, command):
    series = station()
    odd = between(series, "2003-03-05", "2004-02-01")
    series["hm0"] *= np.where(odd, 0.3 / 0.3048, 0.3)
    paths = [tmp_path / "metres.csv", tmp_path / "feet.csv"]
    metocean("update", "x", *map(write_series, paths, [part(series, ~odd), part(series, odd)]))
    [(code, message)] = warned(metocean).items()
    assert code == "odd_period"
    assert all(text in message for text in ("2003-03-05 to 2004-01-31", "feet.csv", "Feet"))
    follow(metocean, message, command)
    assert not warned(metocean)
    assert metocean.value("SELECT count(*) FROM sea_states WHERE quality < 4") == (~odd).sum()


def test_a_step_is_tied_to_the_layout_that_changed_there(metocean, tmp_path):
    series = station(10)
    series["hm0"][between(series, "2005-01-01", "2012-01-01")] *= 1.2
    for year in range(2001, 2011):
        rows = part(series, between(series, str(year), str(year + 1)))
        if year < 2005:
            del rows["mean_dir"]
        write_series(tmp_path / f"{year}.csv", rows)
    metocean("update", "x", tmp_path, "--source", "buoy")
    message = warned(metocean)["step_change"]
    assert "From 2005-01-01 on" in message
    assert "2005.csv (file 5) follows 2004.csv, with other columns" in message
    follow(metocean, message)
    assert not warned(metocean)


def test_a_ceiling_and_a_copy_go_with_their_commands(metocean, tmp_path):
    series = station(8, hours=3)
    early = between(series, "2001", "2004")
    series["hm0"][early] = series["hm0"][early].clip(max=4.2)
    for name in ("hm0", "tp"):
        series[name][between(series, "2007", "2008")] = series[name][
            between(series, "2006", "2007")
        ]
    metocean("ingest", "x", write_series(tmp_path / "x.csv", series))
    metocean("note", "add", "x", "A sensor of wider range", "--from", "2004-01-01")
    metocean("update")
    warnings = warned(metocean)
    assert set(warnings) == {"ceiling", "repeated_period"}
    assert "Note 1, of 2004-01-01, says “A sensor of wider range”." in warnings["ceiling"]
    assert "4.20 m" in warnings["ceiling"]
    assert "from 2007-01-01 to 2007-12-31" in warnings["repeated_period"]
    follow(metocean, " ".join(warnings.values()))
    assert not warned(metocean)


def every_third_row(data, name, tmp_path):
    lines = gzip.decompress((data.parent / f"faults/records/{name}.csv.gz").read_bytes()).split()
    (path := tmp_path / f"{name}.csv").write_bytes(b"\n".join(lines[:1] + lines[1::3]) + b"\n")
    return path


def test_a_move_is_dated_and_explains_the_step(metocean, data, tmp_path):
    metocean("ingest", "x", every_third_row(data, "moved", tmp_path))
    assert "screening" not in metocean("status").out
    metocean("note", "add", "x", "Laid anew", "--from", "2008-12-20")
    said = metocean("extremes", "x").err
    assert "moved on 2009-01-01" in said
    assert "“Laid anew”" in warned(metocean)["station_moved"]
    assert "the position changes by 151 km" in warned(metocean)["step_change"]
    follow(metocean, warned(metocean)["station_moved"])
    assert not warned(metocean)


def test_a_swinging_mooring_is_no_move_but_a_file_from_elsewhere_is(metocean, tmp_path):
    series = station(1)
    series["latitude"] = 57 + 0.03 * np.sin(np.arange(len(series["time"])) / 40)
    series["longitude"] = np.full(len(series["time"]), 3.0)
    late = between(series, "2001-11", "2003")
    metocean("update", "x", write_series(tmp_path / "a.csv", part(series, ~late)))
    assert not warned(metocean)
    series["latitude"] = np.full(len(late), 57.2)
    metocean("update", "x", write_series(tmp_path / "b.csv", part(series, late)))
    assert "`metocean file remove 2`" in warned(metocean)["station_moved"]


def test_ice_is_said_and_can_be_declared(metocean, data):
    done = metocean("update", "x", data.parent / "faults/records/ice.csv.gz")
    assert "20,888 of 105,192 values of Hm0 failed" in done.out
    mean = """SELECT mean FROM climate_statistics
              WHERE variable = 'hm0' AND year IS NULL AND month IS NULL"""
    assert metocean.value(mean) == approx(1.63, abs=0.01)
    follow(metocean, warned(metocean)["long_zeros"])
    assert metocean.value(mean) == approx(1.26, abs=0.005)
    assert metocean.value("SELECT count(*) FROM sea_states WHERE quality <> 1") == 0
    assert not warned(metocean)


def test_ice_counts_where_nothing_was_measured_and_can_be_withdrawn(metocean, tmp_path):
    series = station(1, hours=1)
    kept = ~between(series, "2001-02-03", "2001-03-01")
    metocean("ingest", "x", write_series(tmp_path / "x.csv", part(series, kept)))
    everything = "SELECT * FROM sea_states ORDER BY time"
    before, february = metocean.rows(everything), ("--from", "2001-02-01", "--to", "2001-03-01")
    assert "now count as 0" in metocean("flag", "x", *february, "--as", "ice").err
    metocean("update")
    assert metocean.rows("""
        SELECT count(*), max(hm0), max(quality), count(tp), count(mean_dir), count(file_id)
        FROM sea_states WHERE date_part('month', time) = 2""") == [(28 * 24, 0, 1, 0, 0, 0)]
    assert metocean.value("SELECT fraction FROM coverage WHERE year = 2001 AND month = 2") == 1
    assert metocean.value("SELECT max(maximum) FROM climate_statistics WHERE month = 2") == 0
    assert metocean.value("SELECT x_high FROM occurrence_table('x', 'hm0', 0.1, month => 2)") == 0.1
    assert metocean.value("SELECT min(probability) FROM weather_windows WHERE month = 2") > 0.88
    metocean("db", "verify")
    metocean("flag", "x", *february, "--as", "auto")
    assert metocean.rows(everything) == before
    wind = metocean("flag", "x", *february, "--as", "ice", "--variable", "wind_speed", status=2)
    assert "Leave out --variable" in wind.err


def test_the_calms_of_a_model_have_no_direction(metocean, data, tmp_path):
    done = metocean("update", "x", every_third_row(data, "calm_model", tmp_path))
    north = "SELECT sum(fraction) FROM occurrence WHERE y = 'mean_dir' AND y_low = 345"
    assert metocean.value(f"{north} AND month IS NULL") == approx(0.027, abs=0.003)
    assert "No value failed" in done.out


def test_a_calm_wind_has_no_direction(metocean, tmp_path):
    path = tmp_path / "x.csv"
    rows = ["0,0", "0,120", "0.3,0", "0.3,120", "5,0"]
    lines = (f"2001-01-01T0{hour}:00Z,{row}\n" for hour, row in enumerate(rows))
    path.write_text("time,wind_speed,wind_dir\n" + "".join(lines))
    metocean("ingest", "x", path)
    directions = metocean.rows("SELECT wind_dir FROM sea_states ORDER BY time")
    assert directions == [(None,), (None,), (None,), (120,), (0,)]


def test_daily_values_give_a_warning_and_no_short_window(metocean, data):
    metocean("ingest", "x", data.parent / "faults/records/daily.csv.gz")
    assert "24 hours apart, too sparse for weather windows" in metocean("climate", "x").err
    told = "SELECT DISTINCT duration_hours FROM weather_windows WHERE probability IS NOT NULL"
    assert metocean.rows(told) == [(72,)]


def test_piecemeal_ingests_give_the_quality_of_one(new_archive, tmp_path):
    series, rng = station(0.5, hours=1), np.random.default_rng(0)
    hm0 = series["hm0"]
    hm0[500:1300] = rng.uniform(0.01, 0.03, 800)
    hm0[1700:1703] = 12, 13, 12.5
    series["tp"][1700:1703] = 16
    hm0[2100:2500] = np.linspace(hm0[2100], hm0[2499], 400)
    hm0[3000:3070] = 1.7 + 0.01 * rng.integers(2, size=70)
    whole, pieces = new_archive(), new_archive()
    whole("ingest", "x", write_series(tmp_path / "whole.csv", series))
    cuts = np.split(np.arange(len(hm0)), [520, 760, 900, 1290, 1701, 2120, 2480, 3035])
    for number in rng.permutation(len(cuts)):
        pieces("ingest", "x", write_series(tmp_path / f"{number}.csv", part(series, cuts[number])))
    query = (
        "SELECT variable, time, quality, reason FROM observations WHERE quality > 1 ORDER BY 1, 2"
    )
    assert pieces.rows(query) == whole.rows(query)
    assert whole.value("SELECT count(*) FROM sea_states WHERE quality = 4") >= 800 + 3 + 398 + 70
