"""Wind and the other variables through the command: their own quality, levels and extremes."""

import numpy as np
import pytest
import xarray as xr
from pytest import approx

from archive import Archive
from archive.model.variables import VARIABLES, Variable
from tests.support import write_series

DEFAULT = "is_default AND month IS NULL AND sector IS NULL"


def weather(years, mean, seed=1):
    """Simulated six-hourly times, and positive values that remember the last few."""
    time = np.arange("2001-01-01T00", f"{2001 + years}-01-01T00", 6, dtype="datetime64[h]")
    draws = np.random.default_rng(seed).weibull(2, len(time) + 3)
    return time, mean * np.convolve(draws, np.full(4, 0.25), "valid").round(2)


@pytest.mark.parametrize(
    ("folder", "held", "peaks", "fifty_years"),
    [("ndbc/46035", (218_915, 28.5), 197, 29.46), ("tables/NORA10*", (64_280, 27.8), 158, 27.51)],
)
def test_real_winds_agree_with_the_reference(metocean, data, folder, held, peaks, fifty_years):
    metocean("ingest", "x", *data.glob(folder))
    winds = "FROM observations WHERE variable = 'wind_speed' AND coalesce(level, 10) = 10"
    assert metocean.rows(f"SELECT count(*), max(value) {winds}") == [held]
    level = ("--level", 10) if "NORA10" in folder else ()  # it has five
    metocean("extremes", "x", "--variable", "wind_speed", "--threshold", 20.05, *level)
    assert metocean.value("SELECT count(*) FROM events WHERE variable = 'wind_speed'") == peaks
    query = f"SELECT value FROM return_levels WHERE {DEFAULT} AND period_years = 50"
    assert metocean.value(query) == approx(fifty_years, rel=0.01)


def test_a_file_of_wind_alone_is_checked_analysed_exported_and_reported(metocean, tmp_path):
    time, speed = weather(5, 10)
    speed[100] = 97
    done = metocean(
        "update", "x", write_series(tmp_path / "w.csv", {"time": time, "wind_speed": speed})
    )
    hundred = metocean.value(
        f"SELECT value FROM return_levels WHERE {DEFAULT} AND period_years = 100"
    )
    assert 0.9 * np.delete(speed, 100).max() < hundred < 30
    assert f"{hundred:.1f}" in done.out
    assert metocean.rows("SELECT value FROM observations WHERE quality = 4") == [(97,)]
    for relation in ("return_values", "storms", "extreme_fits"):
        assert metocean.value(f"SELECT count(*) FROM {relation}") == 0

    metocean("report", "x", "--output", tmp_path / "x.html")
    assert f"{hundred:.1f}" in (tmp_path / "x.html").read_text()
    metocean("export", "x", "--output", tmp_path / "x.xlsx")
    metocean("export", "x", "--output", tmp_path / "x.nc")
    with xr.open_dataset(tmp_path / "x.nc") as exported:
        assert np.isclose(exported["extreme_value"], hundred).any()


def test_a_gale_without_waves_counts_in_the_wind_statistics(metocean, tmp_path):
    time, speed = weather(1, 10)
    hm0 = speed / 5
    speed[200:203], hm0[200:203] = (28, 33, 29), np.nan
    columns = {"time": time, "hm0": hm0, "wind_speed": speed}
    metocean("update", "x", write_series(tmp_path / "x.csv", columns))
    [row] = metocean.sql(
        "SELECT * FROM climate_statistics WHERE variable = 'wind_speed'"
        " AND year IS NULL AND month IS NULL"
    )
    assert (row["maximum"], row["mean"]) == approx((33, speed.mean()), rel=1e-3)


def test_each_variable_and_level_has_its_own_flags_and_parameters(metocean, tmp_path):
    time, speed = weather(4, 10)
    for height, factor in ((10, 1), (100, 1.3)):
        columns = {"time": time, "hm0": speed / 5, "wind_speed": factor * speed}
        columns["wind_height"] = np.full(len(time), float(height))
        metocean("ingest", "x", write_series(tmp_path / f"{height}.csv", columns))
    span = "--from", "2001-02-01", "--to", "2001-02-02"
    metocean(
        "flag",
        "x",
        *span,
        "--as",
        "fail",
        "--reason",
        "Ice",
        "--variable",
        "wind_speed",
        "--level",
        100,
    )
    failed = "SELECT variable, level, count(*) FROM observations WHERE quality = 4 GROUP BY 1, 2"
    assert metocean.rows(failed) == [("wind_speed", 100, 4)]

    metocean("extremes", "x", "--variable", "wind_speed", "--level", 10, "--separation", 24)
    metocean("update")
    separations = "SELECT kind, (parameters -> 'separation')::float FROM runs WHERE kind ~ 'extr'"
    assert dict(metocean.rows(separations)) == {
        "extremes": 48,
        "extremes:wind_speed@10": 24,
        "extremes:wind_speed@100": 48,
    }
    low, high = metocean.rows(
        f"SELECT value FROM return_levels WHERE variable = 'wind_speed' AND {DEFAULT}"
        " AND period_years = 1 ORDER BY level"
    )
    assert high[0] / low[0] == approx(1.3, rel=0.03)


def test_one_catalogue_entry_brings_statistics_extremes_and_export(metocean, tmp_path, monkeypatch):
    entry = Variable(
        "turbidity", "Turbidity", "NTU", 0, 500, label="Turbidity", extremes_on_update=True
    )
    monkeypatch.setitem(VARIABLES, entry.name, entry)
    time, values = weather(4, 40)
    metocean("update", "x", write_series(tmp_path / "x.csv", {"time": time, "turbidity": values}))

    whole = "variable = 'turbidity' AND year IS NULL AND month IS NULL"
    assert metocean.value(f"SELECT mean FROM climate_statistics WHERE {whole}") == approx(
        values.mean(), rel=1e-3
    )
    yearly = metocean.value(f"SELECT value FROM return_levels WHERE {DEFAULT} AND period_years = 1")
    assert yearly == approx(np.sort(values)[-4], rel=0.1)
    metocean("export", "x", "--what", "observations", "--output", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().count("turbidity") >= len(values)
    with Archive(metocean.db) as archive:
        assert archive.observations("x", "turbidity")["value"].to_numpy() == approx(values)
