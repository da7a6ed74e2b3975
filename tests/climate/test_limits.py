"""Quality control of the variables other than Hm0."""

from dataclasses import replace

import numpy as np
import pytest

from archive.arrays import HOUR
from archive.climate.quality.checks import REACH, assess
from archive.model.variables import VARIABLES, Checks
from tests.climate.real_records import record, series


def judge(variable, values, hours=None, failed=()):
    hours = np.arange(len(values)) if hours is None else np.asarray(hours)
    time, known = np.datetime64("2020", "us") + hours * HOUR, np.isin(range(len(values)), failed)
    return assess(VARIABLES.get(variable, variable), time, np.array(values, float), known)


@pytest.mark.parametrize(
    ("name", "values", "at", "reason"),
    [
        ("wind_speed", [8, 45, 9], [1], "spike"),
        ("wind_speed", [0, 45, 0], [1], "spike"),
        ("wind_speed", [21, 0, 22, 0, 21], [1, 3], "drop-out"),
        ("wind_speed", [3, 99, -1, 3], [1, 2], "range"),
        ("wind_speed", [0] * 60, list(range(60)), "dead sensor"),
        ("wind_speed", [25] * 60, list(range(60)), "flat line"),
        ("air_pressure", [1013.2] * 60, list(range(60)), "flat line"),
        ("air_pressure", [1010, 1040, 1011], [1], "spike"),
        ("air_pressure", [1010, 900, 1011], [1], "drop-out"),
        ("air_temperature", [-2, -20, -3], [1], "drop-out"),
        ("air_temperature", [-20, -2, -21], [1], "spike"),
        ("wind_speed", [8, 9, 8, 9, 45, 47, 46, 9, 8, 9, 8], [4, 5, 6], "shifted run"),
        ("air_pressure", [1010, 1011, 1010, 1045, 1046, 1011, 1010], [3, 4], "shifted run"),
        ("air_temperature", [5, 6, 5, -20, -21, 5, 6], [3, 4], "shifted run"),
        ("sea_temperature", [12, 12.1, 12, 0, 0, 12.1, 12], [3, 4], "shifted run"),
        ("sea_temperature", [12.3] * 250, list(range(250)), "flat line"),
        ("hm0_swell", [1, 1.2, 14, 1.1, 1], [2], "spike"),
        ("hm0_wind_sea", [2.3] * 100, list(range(100)), "flat line"),
        ("tp", [8, 99, 8], [1], "range"),
    ],
)
def test_false_values_fail_with_their_reason(name, values, at, reason):
    quality, reasons = judge(name, values)
    assert np.flatnonzero(quality == 4).tolist() == at
    assert all(reason in why for why in reasons[at])
    assert all(why is None for why in reasons[quality == 1])


@pytest.mark.parametrize(
    ("name", "values", "hours"),
    [
        ("wind_speed", [2, *[0] * 24, 1], None),
        ("wind_speed", [8, 45, 9], [0, 1, 30]),
        ("wind_speed", [24, 52, 27], [0, 3, 6]),
        ("wind_speed", [50, 3, 48], None),
        ("air_pressure", [985, 925, 982], [0, 3, 6]),
        ("air_temperature", [15, 2, 1], None),
        ("air_temperature", [0] * 200, None),
        ("sea_temperature", [-1.8] * 400, None),
        ("wind_speed", [48, 50, 4, 3, 47, 45], None),
        ("wind_speed", [8, 15, 42, 44, 14, 7], None),
        ("air_pressure", [1003, 1000, 960, 962, 1001, 1003], [0, 3, 6, 9, 12, 15]),
        ("air_temperature", [20, 21, 20, 4, 3, 3, 2], None),
        ("hm0_wind_sea", [6, 0, 6, *[0] * 200], None),
        ("wind_speed", [], None),
        (replace(VARIABLES["wind_dir"], checks=Checks(spike=90)), [1, 360, 2], None),
    ],
)
def test_calms_cyclones_fronts_and_the_edges_of_gaps_pass(name, values, hours):
    assert 4 not in judge(name, values, hours and np.array(hours))[0]


def test_a_failed_value_is_nobodys_neighbour():
    assert judge("wind_speed", [8, 44, 45, 9], failed=[1])[0][2] == 4


@pytest.mark.parametrize("name", [n for n, v in VARIABLES.items() if v.checks != Checks()])
def test_no_finding_looks_further_than_the_reach(name):
    variable, rng, reach = VARIABLES[name], np.random.default_rng(0), REACH / HOUR
    assert (variable.checks.flat_hours or 0) <= reach - 24
    levels = variable.low + rng.choice([0, 0, 5.1, 15, 35.3, 500], 150)
    values = np.repeat(levels, rng.choice([1, 1, 1, 2, 15, 70], 150))
    hours = np.cumsum(rng.choice([1, 1, 1, 3, 6], len(values)))
    whole = judge(name, values, hours)[1]
    for at in rng.choice(len(hours), 60):
        near = np.abs(hours - hours[at]) <= reach
        assert judge(name, values[near], hours[near])[1][near[:at].sum()] == whole[at]


# Zeros amid gales or in place of a pressure, and lone frosts in mild air.
FALSE_AT_46035 = {
    "wind_speed": [0],
    "wind_gust": [0, 0],
    "air_pressure": [0] * 5,
    "air_temperature": [-11, -11, -11, -11, -4.2],
}


@pytest.mark.parametrize("station", ["46035", "42040", "46026", "NORA10"])
def test_no_real_storm_fails(data, station):
    for name in record(data, station):
        time, values = series(data, station, name)
        quality, _ = assess(VARIABLES[name], time, values, np.zeros(time.size, bool))
        expected = FALSE_AT_46035.get(name, []) if station == "46035" else []
        assert sorted(values[quality > 1]) == expected, name
