"""Stations that lack something: the page leaves it out, or says why it is missing."""

import numpy as np
import pytest

from tests.report.pages import report, simulated_seas
from tests.support import write_series


def heights(folder, hm0):
    time = np.datetime64("2020-01-01", "us") + np.arange(len(hm0)) * np.timedelta64(1, "h")
    return write_series(folder / "heights.csv", {"time": time, "hm0": np.array(hm0, float)})


def test_results_never_computed_are_called_missing(metocean, tmp_path):
    metocean("ingest", "x", heights(tmp_path, [1, 1.2, 1.1]))
    page = report(metocean, "x", tmp_path)
    assert page.sections == ["Summary", "Data", "Methods and provenance"]
    assert (
        "screening of the record and return values (never computed). Run metocean update x."
        in page.summary
    )
    assert metocean.value("SELECT count(*) FROM runs") == 0


def test_stale_results_are_called_so_and_a_short_record_says_why(metocean, tmp_path):
    metocean("update", "x", write_series(tmp_path / "a.csv", simulated_seas(0.05)))
    metocean("station", "edit", "x", "--depth", 30)
    page = report(metocean, "x", tmp_path)
    assert "out of date" in page.summary and "(depth changed)" in page.summary
    assert "There are no design values. The record is too short" in page.summary
    assert page.summary.count("too short") == 1
    assert "Extremes" not in page.sections


@pytest.mark.parametrize(
    ("hm0", "said"),
    [([1.5], "1 sea state"), ([77, 88], "No usable sea states"), ([0.1, 0, 0, 0.1], "0.10 m")],
)
def test_hardly_any_data(metocean, tmp_path, hm0, said):
    metocean("update", "x", heights(tmp_path, hm0))
    page = report(metocean, "x", tmp_path)
    assert said in page.summary
    assert not {"wave-rose.svg", "hm0-tp.svg"} & page.figures.keys()


def test_the_chosen_source_gives_the_climate(metocean, tmp_path):
    metocean("update", "x", heights(tmp_path, [1, 1.2, 1.1]))
    metocean("update", "x", heights(tmp_path, [2, 2.4, 2.2]), "--source", "model")
    page = report(metocean, "x", tmp_path, "--source", "model")
    assert page.cells("Monthly statistics of Hm0")["All"]["Highest m"] == "2.40"
    assert "sources-scatter.svg" in page.figures
    assert "Run metocean compare x reported model." in page.root.text


def test_a_pressure_record_is_drawn_as_pressure(metocean, tmp_path):
    sensor = ["--sensor-height", 1]
    sea = ["--hm0", 1, "--tp", 9, "--depth", 8, "--channels", "pressure", "--seed", 1]
    metocean("simulate", *sea, *sensor, "--output", tmp_path / "p.csv")
    metocean("update", "x", tmp_path / "p.csv", *sensor)
    page = report(metocean, "x", tmp_path)
    assert "Pressure (Pa)" in page.labels("record")
    assert "directional-spectrum.svg" not in page.figures


def test_a_refusal_leaves_the_old_page(metocean, tmp_path):
    metocean("ingest", "buoy", heights(tmp_path, [1]))
    old = tmp_path / "old.html"
    old.write_text("old")
    assert 'Did you mean "buoy"?' in metocean("report", "bouy", "--output", old, status=1).err
    assert metocean("report", "buoy", "--output", old, "--figures", old, status=1).err
    assert old.read_text() == "old"
    absent = metocean("report", "buoy", "--output", tmp_path / "no" / "a.html", status=1)
    assert "There is no folder" in absent.err
