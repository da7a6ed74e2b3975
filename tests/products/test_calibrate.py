"""`metocean calibrate`: a source that is made from two others, and follows them."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import openpyxl
import pandas as pd
import pytest

from archive import Archive
from archive.climate.correction.analysis import calibrate
from archive.climate.correction.warnings import calibration_warnings
from archive.climate.extremes.default import fit_default
from archive.climate.extremes.series import Series
from archive.climate.wave_design.design_values import design_values
from archive.model.variables import VARIABLES
from tests.climate.hindcasts import write_hindcast_and_buoy
from tests.support import public_rows, write_series

CALIBRATE = ("calibrate", "x", "model", "buoy", "--into", "cal")
HUNDRED_YEARS = """
    SELECT value, lower, upper, run_id FROM return_values WHERE source = 'cal' AND is_default
    AND variable = '{}' AND period_years = 100 AND month IS NULL AND sector IS NULL"""


@pytest.fixture(scope="module")
def made(new_archive, tmp_path_factory):
    folder = tmp_path_factory.mktemp("calibrate")
    sea = write_hindcast_and_buoy(folder, years=4)
    metocean = new_archive(name="calibrated")
    metocean("ingest", "x", folder / "hindcast", "--source", "model")
    metocean("ingest", "x", folder / "buoy", "--source", "buoy")
    said = metocean(*CALIBRATE)
    metocean("update")
    return SimpleNamespace(folder=folder, sea=sea, said=said)


@pytest.fixture
def metocean(made, new_archive):
    return new_archive("calibrated")


def column(metocean, name, source="cal"):
    query = f"SELECT {name} FROM sea_states WHERE source = '{source}' ORDER BY time"
    return np.array(metocean.rows(query), float)[:, 0]


def codes(metocean, kind):
    query = f"SELECT code, severity FROM warnings WHERE source = 'cal' AND kind = '{kind}'"
    return dict(metocean.rows(query))


def test_the_series_is_the_sea_again_with_the_models_directions(made, metocean):
    for name in ("hm0", "tp", "wind_speed"):
        found, true = (
            np.quantile(v, [0.1, 0.5, 0.99]) for v in (column(metocean, name), made.sea[name])
        )
        assert found == pytest.approx(true, rel=0.05), name
    for name in ("mean_dir", "wind_dir"):
        assert np.array_equal(column(metocean, name), made.sea[name])
    # The wind is the buoy's, and that is said.
    assert set(column(metocean, "wind_height")) == {4}
    assert 'is at 10 m, and that of "buoy" at 4 m' in made.said.err
    query = "SELECT stage, bias FROM calibration_skill WHERE variable = 'hm0'"
    bias = dict(metocean.rows(query))
    assert bias["before"] < -0.2 and abs(bias["after"]) < 0.02
    assert "doubt" not in codes(metocean, "calibrate").values()
    metocean("db", "verify")


def test_the_intervals_are_wider_than_those_of_the_same_series_measured(made, metocean):
    columns = {name: column(metocean, name) for name in ("hm0", "tp")}
    plain = design_values(columns | {"time": made.sea["time"]})
    for name in ("hm0", "hmax"):
        estimate = next(
            each for each in plain.estimates if each.variable == name and each.is_default
        )
        value, lower, upper = np.ravel(estimate.return_values(100))
        [found] = metocean.sql(HUNDRED_YEARS.format(name))
        assert found["value"] == pytest.approx(value)
        assert found["lower"] < 0.995 * lower and found["upper"] > 1.002 * upper


def test_it_is_never_mixed_and_a_refusal_or_a_dry_run_leaves_nothing(made, metocean):
    before = public_rows(metocean)
    for source, reference, into, said in [
        ("model", "buoy", "buoy", "is for files"),
        ("model", "buoy", "reported", "is for files"),
        ("cal", "buoy", "again", "is itself calibrated"),
        ("model", "cal", "cal", "is itself calibrated"),
    ]:
        assert said in metocean("calibrate", "x", source, reference, "--into", into, status=1).err
    metocean("calibrate", "x", "model", "model", "--into", "new", status=2)
    metocean(*CALIBRATE[:-1], "new", "--average", "-1", status=2)
    assert (
        "takes no files"
        in metocean("ingest", "x", made.folder / "buoy", "--source", "cal", status=1).err
    )
    assert "Skill on months left out" in metocean(*CALIBRATE[:-1], "new", "--dry-run").out
    assert public_rows(metocean) == before
    assert "new" not in metocean("status").out


def test_it_follows_its_parents_and_trace_leads_to_both(made, metocean):
    [old] = metocean.sql(HUNDRED_YEARS.format("hm0"))
    summer = ("--from", "2013-04-01", "--to", "2013-10-01", "--as", "fail", "--reason", "Adrift")
    metocean("flag", "x", "--source", "buoy", *summer)
    with Archive(metocean.db) as archive:
        state = archive.status().set_index("source").results
        assert state["cal"].startswith("stale: calibrate") and state["model"] == "current"
        archive.update()
        assert set(archive.status().results) == {"current"}
        [new] = metocean.sql(HUNDRED_YEARS.format("hm0"))
        for run, flags in ((old, []), (new, ["buoy"])):
            traced = archive.trace(run["run_id"])
            assert list(traced.name) == ["model.csv", "buoy.csv"]
            assert [flag["source"] for flag in traced.attrs["flags"]] == flags
    assert new["value"] != old["value"]
    assert codes(metocean, "calibrate")["short_overlap"] == "doubt"
    assert codes(metocean, "extremes")["doubtful_calibration"] == "doubt"
    assert "buoy.csv" in metocean("trace", new["run_id"]).out


def test_it_does_not_outlive_its_reference_and_comes_back_with_it(made, metocean):
    [old], heights = metocean.sql(HUNDRED_YEARS.format("hm0")), column(metocean, "hm0")
    metocean("station", "edit", "x", "--source", "cal")
    metocean("file", "remove", "buoy.csv", "--yes")
    assert "no usable values" in metocean(*CALIBRATE, status=1).err
    assert "so x (cal) is empty" in metocean("update").err
    for relation in ("observations", "return_levels", "calibrations"):
        assert metocean.value(f"SELECT count(*) FROM {relation} WHERE source = 'cal'") == 0
    query = f"SELECT name, removed FROM run_files WHERE run_id = {old['run_id']} ORDER BY file_id"
    assert metocean.rows(query) == [("model.csv", False), ("buoy.csv", True)]

    metocean("ingest", "x", made.folder / "buoy", "--source", "buoy")
    metocean("update", "x", "--source", "cal")
    assert np.array_equal(column(metocean, "hm0"), heights)
    assert "no_calibration" not in codes(metocean, "calibrate")
    assert metocean.value("SELECT default_source FROM stations") == "cal"


def test_a_flag_of_its_own_outlasts_a_new_fit_and_a_backup(metocean, new_archive, tmp_path):
    day = ("--from", "2011-01-01", "--to", "2011-01-02", "--as", "fail", "--reason", "Odd")
    metocean("flag", "x", "--source", "cal", *day)
    metocean(*CALIBRATE, "--average", "9")
    assert metocean.value("SELECT min(average_hours) FROM calibrations") == 9
    assert metocean.value("SELECT count(*) FROM sea_states WHERE reason LIKE '%Odd'") == 8
    metocean("db", "backup", tmp_path / "backup")
    restored = new_archive()
    restored("db", "restore", tmp_path / "backup")
    assert public_rows(restored) == public_rows(metocean)


def test_a_poor_reference_is_told_with_all_that_it_lacks(made, metocean, tmp_path):
    """Its heights are cut off, it has no period, and nobody knows the height of its wind."""
    poor = {name: made.sea[name] for name in ("time", "hm0", "wind_speed")}
    poor["hm0"] = np.minimum(poor["hm0"], 4.5)
    metocean("ingest", "x", write_series(tmp_path / "poor.csv", poor), "--source", "poor")
    said = metocean("calibrate", "x", "model", "poor", "--into", "cal").err
    assert 'only in "model": Tp' in said and "at an unknown height" in said
    query = "SELECT DISTINCT variable, level FROM observations WHERE source = 'cal' ORDER BY 1"
    names = ("hm0", "mean_dir", "wind_dir", "wind_speed")
    assert metocean.rows(query) == [(name, None) for name in names]
    assert 'In its reference "poor"' in metocean("extremes", "x", "--source", "cal").err


def test_an_odd_year_is_to_be_flagged_in_the_model_whatever_the_default(made, metocean, tmp_path):
    """A flag on the calibrated source would leave the year in the fit."""
    time, hm0 = made.sea["time"], made.sea["hm0"]
    odd = {"time": time, "hm0": np.where(time.astype("M8[Y]") == np.datetime64("2011"), 2, 1) * hm0}
    metocean("ingest", "x", write_series(tmp_path / "odd.csv", odd), "--source", "model")
    metocean("update")
    query = "SELECT source, message FROM warnings WHERE code = 'odd_period'"
    said = dict(metocean.rows(query))
    assert said.keys() == {"model", "cal"}
    assert all("metocean flag x --source model --from" in message for message in said.values())


def test_a_dry_run_asks_for_the_analysis_that_it_cannot_store(metocean, data):
    metocean("ingest", "x", data / "model_spectra/swanfile.spec", "--source", "buoy")
    assert "`metocean analyze x --source buoy`" in metocean(*CALIBRATE, "--dry-run", status=1).err


def test_the_report_of_a_parent_and_the_export_have_it(metocean, tmp_path):
    metocean("report", "x", "--source", "buoy", "--output", tmp_path / "x.html")
    page = (tmp_path / "x.html").read_text()
    assert "Hm0: the correction" in page and "Skill on months left out of the fit" in page
    what = ("--what", "calibrations,calibration_skill")
    metocean("export", "x", "--source", "cal", *what, "--output", tmp_path / "x.xlsx")
    assert "Calibration" in openpyxl.load_workbook(tmp_path / "x.xlsx").sheetnames


@pytest.fixture(scope="module")
def near_46022(data):
    """The model's heights, and the buoy's from 1999 to 2003, when it had 38 bands of 0.01 Hz."""
    model = pd.read_csv(data / "hindcast/model_near_46022.csv.gz", index_col=0, parse_dates=True)
    heights = []
    for year in range(1999, 2004):
        rows = pd.read_csv(data / f"ndbc/46022/SWD-46022-{year}.txt.gz", sep=r"\s+")
        time = pd.to_datetime(rows.iloc[:, :4].set_axis(["year", "month", "day", "hour"], axis=1))
        density = rows.iloc[:, 4:].set_axis(time)
        heights.append(
            4 * np.sqrt(0.01 * density[density.max(axis=1).between(0.01, 998)].sum(axis=1))
        )
    return model.waveheight, pd.concat(heights)


def calibrated(*both):
    return calibrate(*(Series.of(VARIABLES["hm0"], each.index, each) for each in both))


def test_the_model_near_46022_drifts_but_not_without_its_odd_years(near_46022):
    """Its mean is a third higher in 2001 and 2015 than in the other years of the buoy."""
    model, buoy = near_46022
    assert "% in 2001" in dict(calibration_warnings(calibrated(model, buoy)))["drifting_relation"]
    assert "drifting_relation" not in dict(calibration_warnings(calibrated(model, buoy["2002":])))


def test_the_model_near_46022_gets_the_return_values_of_the_buoy(near_46022):
    """The buoy's own 17 years give 12.2 m at 100 years, and the model as it is gives 9.5 m."""
    model, buoy = near_46022
    for first, last in (("1994-12", "1996-01"), ("2001-01", "2002-01"), ("2015-03", "2016-03")):
        model = model.drop(model[first:last].index)
    found = calibrated(model, buoy)
    value, *_ = fit_default(replace(found.model, values=found.corrected)).curve.return_values(100)
    assert value == pytest.approx(12.2, rel=0.15)
    assert [found.after.p99_ratio, found.after.peak_ratio] == pytest.approx([1, 1], abs=0.05)
