"""A station whose waves and wind come from one source, and its water level from another."""

import re
import shlex
from types import SimpleNamespace

import numpy as np
import pytest

from tests.climate.test_steps import simulated_level
from tests.report.pages import report, simulated_seas
from tests.support import write_series


@pytest.fixture(scope="module")
def site(new_archive, tmp_path_factory):
    metocean, folder = new_archive(), tmp_path_factory.mktemp("basis")
    seas = simulated_seas(5, start="1990-01-01")
    buoy = {"time": seas["time"], "hm0": seas["hm0"], "wind_speed": 5 * seas["hm0"] ** 0.7}
    metocean("ingest", "x", write_series(folder / "buoy.csv", buoy), "--level", 10)
    time, level = (each[::3] for each in simulated_level(5))
    level += 0.5 * (time >= np.datetime64("1993-03-04"))
    gauge = write_series(folder / "gauge.csv", {"time": time, "water_level": level})
    metocean("ingest", "x", gauge, "--source", "gauge", "--datum", "CD")
    metocean("update", "x")
    return SimpleNamespace(metocean=metocean, page=report(metocean, "x", folder))


def line(site, start):
    return next(
        row for name, row in site.page.cells("Design basis").items() if name.startswith(start)
    )


def test_one_table_has_each_subject_with_its_source_level_and_datum(site):
    assert len([*site.page.root.one("section").all("table")]) == 1
    for start, variable, source, digits in [
        ("Hm0 (m)", "hm0", "reported", 2),
        ("Wind speed at 10 m (m/s)", "wind_speed", "reported", 1),
        ("Water level (m) above CD", "water_level", "gauge", 2),
    ]:
        stored = site.metocean.value(f"""
            SELECT value FROM return_levels WHERE variable = '{variable}' AND period_years = 50
               AND is_default AND month IS NULL AND sector IS NULL""")
        assert line(site, start)["50 years"].startswith(f"{stored:.{digits}f} ")
        assert line(site, start)["Source"] == source


def test_chapters_follow_the_subjects_and_what_is_not_held_leaves_no_trace(site):
    assert site.page.sections[:4] == ["Summary", "Waves", "Wind", "Water level"]
    assert "Monthly statistics of surge" in site.page.tables
    assert "Levels are above CD" in site.page.tables["Monthly statistics of water level"].text
    assert not re.search("current speed|temperature|swell", site.page.root.one("main").text, re.I)


def test_a_datum_shift_is_a_doubt_of_the_water_levels_alone(site):
    doubts = [item.text for item in site.page.root.one("ol").all("li")]
    [number] = [str(at) for at, text in enumerate(doubts, 1) if "1993-03-04" in text]
    for start, is_doubted in [("Water level", True), ("Surge", True), ("Hm0", False)]:
        assert (number in line(site, start)["Doubts"].split(", ")) == is_doubted


def test_the_command_of_the_doubt_ends_it(site):
    query = "SELECT message FROM warnings WHERE code = 'step_change' AND severity = 'doubt'"
    [(message,)] = site.metocean.rows(query)
    assert re.search(r"water level are 0\.(4[5-9]|5[0-5]) m higher", message)
    site.metocean(*shlex.split(re.search("`metocean (flag .*?)`", message)[1]))
    site.metocean("update", "x")
    assert site.metocean.rows(query) == []
