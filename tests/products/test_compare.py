import numpy as np
import pytest
from pytest import approx

from tests.support import write_series

HOURS = np.arange(600)
TIME = np.datetime64("2001-01-01T00:00") + HOURS * np.timedelta64(60, "m")
HM0 = (2 + np.sin(HOURS / 17)).round(2)
DIRECTION = (340.0 + HOURS % 40) % 360


@pytest.fixture
def pair(metocean, tmp_path):
    """An hourly buoy at ten to the hour, and a 3-hourly model 10% higher and 20° to the right."""
    buoy = {
        "time": TIME - np.timedelta64(10, "m"),
        "hm0": HM0,
        "tp": 6 + HM0,
        "mean_dir": DIRECTION,
    }
    model = {"time": TIME, "hm0": 1.1 * HM0, "mean_dir": (DIRECTION + 20) % 360}
    model = {name: values[::3] for name, values in model.items()}
    metocean("ingest", "x", write_series(tmp_path / "buoy.csv", buoy))
    metocean("ingest", "x", write_series(tmp_path / "model.csv", model), "--source", "model")
    return metocean


def test_a_model_against_a_buoy(pair):
    out = pair("compare", "x", "model", "reported").out
    hm0, direction = pair.sql("SELECT * FROM comparisons ORDER BY variable")
    error = 0.1 * HM0[::3]
    assert (hm0["source"], hm0["reference"], hm0["n"]) == ("model", "reported", 200)
    assert [hm0[name] for name in ("bias", "rms_error", "scatter_index", "correlation")] == approx(
        [error.mean(), np.sqrt(np.mean(error**2)), error.std() / HM0[::3].mean(), 1]
    )
    assert f"{error.mean():.2f}" in out
    assert (direction["bias"], direction["rms_error"]) == approx((20, 20))
    assert direction["scatter_index"] is None
    ratios = pair.rows("SELECT value / reference_value FROM comparison_quantiles")
    assert ratios == [approx((1.1,))] * 100


def test_update_keeps_it_current_when_the_reference_changes(pair):
    def runs():
        return pair.value("SELECT count(*) FROM runs WHERE kind = 'compare'")

    pair("update")
    assert runs() == 0
    pair("compare", "x", "model", "reported")
    pair("update")
    assert runs() == 1
    span = "--from", "2000-12-31", "--to", "2001-01-01T23:00"
    pair("flag", "x", "--source", "reported", *span, "--as", "fail", "--reason", "adrift")
    pair("update")
    assert runs() == 2
    assert pair.value("SELECT n FROM comparisons WHERE variable = 'hm0'") == 192


def test_a_second_reference_joins_the_first(pair, tmp_path):
    other = write_series(tmp_path / "other.csv", {"time": TIME, "hm0": HM0})
    pair("ingest", "x", other, "--source", "radar")
    references = "SELECT array_agg(DISTINCT reference) FROM comparisons"
    pair("compare", "x", "model", "reported")
    pair("compare", "x", "model", "radar")
    assert pair.value(references) == ["radar", "reported"]
    pair("compare", "x", "model", "radar", "--reset")
    assert pair.value(references) == ["radar"]


def test_refusals_and_dry_runs_store_nothing(pair):
    assert "--tolerance" in pair("compare", "x", "model", "reported", "--tolerance=5", status=1).err
    assert "given twice" in pair("compare", "x", "model", "model", status=2).err
    assert 'no source "modl"' in pair("compare", "x", "modl", "reported", status=1).err
    assert "Rms error" in pair("compare", "x", "model", "reported", "--dry-run").out
    assert pair.value("SELECT count(*) FROM runs") == 0


def test_a_real_buoys_spectra_against_the_heights_that_it_reports(metocean, data):
    realtime = data / "ndbc" / "realtime"
    metocean("update", "44013", realtime / "44013.txt", realtime / "44013.data_spec")
    metocean("compare", "44013", "spectra", "reported")
    [(n, *errors)] = metocean.rows(
        "SELECT n, bias, rms_error FROM comparisons WHERE variable = 'hm0'"
    )
    assert n == 1075
    assert errors == approx([-0.015, 0.037], abs=0.003)
    # 643 measurements stand on two rows, and still 45½ days are observed.
    hours = metocean.value("SELECT sum(hours) FROM coverage WHERE source = 'reported'")
    assert hours == approx(45.5 * 24, abs=2)
