"""`analyze --partition` on simulated spectra: remembered, current, and removed again."""

import numpy as np
import pytest

from archive import waves
from archive.api import Archive
from tests.products.analyze.records import BUOY, write

BANDS = np.arange(3, 41) / 100
SWELL, SEA = waves.jonswap(BANDS, 2, 14, 3.3), waves.jonswap(BANDS, 1, 4.5, 3.3)
# NDBC's five files, of a swell from 270° under a sea from 90°.
COMING_FROM = np.where(SEA > SWELL, 90, 270)
PARTS = {"w": SWELL + SEA, "d": COMING_FROM, "i": COMING_FROM, "j": 90, "k": 68}


def spectra(folder, days, letters="wdijk"):
    """One at noon on each of these days of January."""
    folder.mkdir()
    for letter in letters:
        cells = " ".join(f"{value:.2f}" for value in np.broadcast_to(PARTS[letter], BANDS.shape))
        lines = ["#YY  MM DD hh mm " + " ".join(f"{f:.4f}"[1:] for f in BANDS)]
        lines += [f"2020 01 {day:02} 12 00 {cells}" for day in days]
        (folder / f"41001{letter}2020.txt").write_text("\n".join(lines) + "\n")
    return folder


def wind(path, days, direction=90, clock="12:20", height=10):
    rows = (f"2020-01-{day:02}T{clock}Z,10,{direction},{height}\n" for day in days)
    path.write_text("time,wind_speed,wind_dir,wind_height\n" + "".join(rows))
    return path


def by_day(metocean, what):
    return [
        v for (v,) in metocean.rows(f"SELECT {what} FROM partitions GROUP BY time ORDER BY time")
    ]


def series(metocean, name):
    query = f"SELECT value FROM observations WHERE variable = '{name}' ORDER BY time"
    return [value for (value,) in metocean.rows(query)]


def codes(metocean):
    return {c for (c,) in metocean.rows("SELECT code FROM warnings WHERE kind = 'partition'")}


@pytest.fixture
def station(metocean, tmp_path):
    metocean("station", "add", "x", "--depth", 80)
    metocean("ingest", "x", spectra(tmp_path / "first", [1, 2, 3]))
    metocean("ingest", "x", wind(tmp_path / "wind.csv", [1, 2]), "--source", "mast")
    metocean("analyze", "x", "--partition")
    return metocean


def test_series_follow_the_partitions_and_a_missing_wind_is_said(station):
    assert series(station, "hm0_swell") == pytest.approx([2] * 3, rel=0.03)
    assert series(station, "hm0_wind_sea") == pytest.approx([1] * 3, rel=0.06)
    assert series(station, "tp_swell") == pytest.approx([1 / 0.07] * 3)
    assert series(station, "dir_wind_sea") == pytest.approx([90] * 3, abs=1)
    assert by_day(station, "min(wind_source)") == ["mast", "mast", None]
    done = station("analyze", "x")
    assert "1 of 3 spectra of x (spectra) had no wind (3 Jan 2020)" in done.err
    assert "Nothing new to partition" in done.out
    assert "Highest swell" in done.out
    station("db", "verify")


def test_update_redoes_only_the_days_whose_spectra_or_wind_changed(station, tmp_path):
    [first] = set(by_day(station, "min(run_id)"))
    station("ingest", "x", wind(tmp_path / "turned.csv", [2], 270), "--source", "mast")
    station("update", "x", spectra(tmp_path / "second", [4]))
    assert [run == first for run in by_day(station, "min(run_id)")] == [True, False, True, False]
    assert series(station, "hm0_wind_sea") == pytest.approx([1, 0, 1, 1], rel=0.06)
    assert len(series(station, "tp_wind_sea")) == 3
    assert "partition" not in station("update", "x").err


def test_a_wind_or_a_spectrum_that_goes_takes_its_results_along(station):
    files = dict(station.rows("SELECT name, file_id FROM files"))
    station("file", "remove", files["wind.csv"], "--yes")
    station("update", "x")
    assert by_day(station, "min(wind_speed)") == [None] * 3
    station("file", "remove", files["41001w2020.txt"], "--yes")
    station("update", "x")
    assert by_day(station, "1") == series(station, "hm0_swell") == []
    assert not codes(station)


def test_a_failed_spectrum_has_no_systems_and_a_band_is_kept_to(station):
    span = "--from", "2020-01-02", "--to", "2020-01-03", "--source", "spectra"
    station("flag", "x", *span, "--as", "fail", "--reason", "adrift")
    station("analyze", "x")
    assert len(by_day(station, "1")) == len(series(station, "hm0_swell")) == 2
    station("analyze", "x", "--band", "0.03,0.12")
    total = station.value("SELECT max(hm0) FROM spectral_parameters")
    assert by_day(station, "sqrt(sum(hm0 ^ 2))") == pytest.approx([total] * 2)
    assert series(station, "hm0_wind_sea") == [0, 0]


def test_a_nearer_wind_wins_and_is_brought_to_10_m(station, tmp_path):
    station("ingest", "x", wind(tmp_path / "late.csv", [3], clock="14:00"), "--source", "mast")
    station("analyze", "x")
    assert by_day(station, "min(wind_source)") == ["mast"] * 3
    low = wind(tmp_path / "low.csv", [2, 3], height=4)
    station("ingest", "x", low, "--source", "buoy")
    station("analyze", "x")
    assert by_day(station, "min(wind_source)") == ["mast", "mast", "buoy"]
    # 10.93·(1 + 0.0573·√(1 + 0.15·10.93)·ln 0.4) = 10
    assert by_day(station, "min(wind_speed)") == pytest.approx([10, 10, 10.93], abs=0.01)


@pytest.mark.parametrize("option", ["--no-partition", "--reset"])
def test_it_can_be_turned_off(station, option):
    station("analyze", "x", option, "--dry-run")
    assert len(by_day(station, "1")) == 3
    station("analyze", "x", option)
    assert "artition" not in station("analyze", "x").out
    assert by_day(station, "1") == series(station, "hm0_swell") == []
    assert not codes(station)
    station("analyze", "x", "--partition")
    assert len(series(station, "hm0_swell")) == 3


def test_spectra_wait_for_their_directions(metocean, tmp_path):
    metocean("ingest", "x", spectra(tmp_path / "density", [1], "w"))
    assert "had no directions" in metocean("analyze", "x", "--partition").err
    assert (codes(metocean), series(metocean, "hm0_swell")) == ({"no_directions"}, [])
    metocean("update", "x", spectra(tmp_path / "first harmonic", [1], "dj"))
    assert codes(metocean) == {"no_wind"}
    assert series(metocean, "dir_swell") == pytest.approx([270], abs=1)


def test_a_raw_record_is_partitioned_from_python(metocean, tmp_path):
    systems = [waves.WaveSystem(1.2, 4.5, 300, 30), waves.WaveSystem(2, 14, 200, 15)]
    record = waves.simulate_sea(systems, 1800, 1.28, channels=BUOY, seed=3)
    with Archive(metocean.db) as archive:
        archive.ingest("x", write(tmp_path / "raw.csv", record, "2020-01-01T12:00"))
        archive.ingest("x", wind(tmp_path / "wind.csv", [1], 300))
        assert archive.analyze("x", partition=True)["count"].sum() == 1
        found = archive.sql("SELECT * FROM partitions ORDER BY partition")
    assert found.hm0.tolist() == pytest.approx([1.2, 2], rel=0.06)
    assert found.mean_dir.tolist() == pytest.approx([300, 200], abs=8)
    assert codes(metocean) == {"no_depth"}


def test_the_report_and_the_export_show_the_systems(station, tmp_path):
    station("report", "x", "--output", tmp_path / "x.html")
    page = (tmp_path / "x.html").read_text()
    assert "Wind sea and swell through time" in page
    assert "had no wind" in page
    where = "--source", "spectra", "--what", "partitions"
    for ending in ("csv", "nc", "xlsx"):
        station("export", "x", *where, "--output", tmp_path / f"x.{ending}")
    rows = [line for line in (tmp_path / "x.csv").read_text().splitlines() if "2020-01-0" in line]
    assert sum(not row.startswith("#") for row in rows) == 6
