"""Quality control and screening on real records, and on simulated ones with a known fault."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from archive.climate.descriptive.coverage import time_weights
from benchmarks.quality_records import LONG, RECORDS, judged, read, record
from benchmarks.screening import FAULTS, findings, steady_stations


@cache
def checked(data, name):
    return judged(record(data, name))


@cache
def faulty(data, name):
    [path] = (data.parent / "faults/records").glob(f"{name}.*")
    return judged(read(path))


def days(found):
    return [(code, str(first)[:10], str(last)[:10]) for code, first, last in found]


@pytest.mark.parametrize("name", RECORDS)
def test_no_real_storm_peak_fails(data, name):
    """A peak tops the two days on either side, and 99% of the record."""
    rows = checked(data, name)
    rows = rows[rows.flag != 4]  # failed by the provider
    highest = rows.hm0.rolling("96h", center=True).max()
    peaks = rows[(rows.hm0 == highest) & (rows.hm0 > rows.hm0.quantile(0.99))]
    assert set(peaks.quality) == {1}


@pytest.mark.parametrize("name", ["NORA10", "NORA3", "NORAC", "SIMAR", "model near 46022"])
def test_nothing_fails_in_a_model(data, name):
    assert checked(data, name).quality.max() < 4


def test_the_calms_of_a_sheltered_buoy_pass(data):
    rows = checked(data, "44131").loc["1992-06":]
    calms = rows[(rows.hm0 > 0) & (rows.hm0 < 0.1) & (rows.flag != 4)]
    assert len(calms) > 2000
    assert calms.quality.max() < 4


@pytest.mark.parametrize(
    ("name", "month"), [("46035", "2012-08"), ("46026", "2012-12"), ("46022", "2014-08")]
)
def test_real_dead_sensors_fail(data, name, month):
    rows = checked(data, name).loc[month]
    dead = rows[rows.hm0 < 0.05]
    assert len(dead) > 48
    assert set(dead.quality) == {4}
    assert rows[rows.hm0 > 0.7].quality.max() == 1


def test_a_doubtful_peak_in_a_real_storm_is_suspect(data):
    rows = record(data, "44007").loc["2001"].copy()
    rows.loc["2001-03-22 22:00", "hm0"] = 11.5
    assert judged(rows).quality["2001-03-22 22:00"] == 3


@pytest.mark.parametrize(
    "name",
    [
        *("spike_runs", "spike_at_gap", "fill_in_a_storm", "straight_line"),
        *("flat_with_zeros", "frozen_and_flicker"),
    ],
)
def test_what_differs_from_the_clean_record_fails_and_nothing_else(data, name):
    rows, clean = faulty(data, name), faulty(data, "clean")
    assert set(clean.quality) == {1}
    false = rows.hm0 != clean.hm0[rows.index]
    assert set(rows.quality[false]) == {4}
    # A stuck or interpolated height can equal the true one by chance.
    within = false.rolling(5, center=True, min_periods=1).max() > 0
    assert set(rows.quality[~within]) == {1}


def test_a_straight_line_adds_no_time_over_4_m(data):
    rows = faulty(data, "straight_line").query("quality < 4")
    assert time_weights(rows.index.to_numpy()) @ (rows.hm0 >= 4) == approx(0.0166, abs=0.0005)


@pytest.mark.parametrize("name", ["clean", "calm_model", "shallow"])
def test_a_sound_simulated_record_has_no_fault(data, name):
    assert faulty(data, name).quality.max() < 4
    assert not findings(faulty(data, name))


def test_a_new_sensor_is_a_step(data):
    [(code, _, last)] = findings(faulty(data, "new_sensor"))
    assert code == "step_change"
    assert abs(last - np.datetime64("2006-01-01")) < np.timedelta64(365, "D")


def test_wrapped_peaks_are_a_ceiling(data):
    assert days(findings(faulty(data, "wrapped_peaks"))) == [
        ("ceiling", "2005-01-01", "2016-12-31")
    ]


@pytest.mark.parametrize(
    ("name", "later", "found"),
    [
        ("mild_site", "mild_site_2016_in_feet", ("odd_period", "2016-01-01", "2016-12-31")),
        ("rollover_copy", "clean", ("repeated_period", "1994-05-18", "1997-05-17")),
    ],
)
def test_a_faulty_file_is_found_to_the_day(data, name, later, found):
    assert days(findings(pd.concat([faulty(data, name), faulty(data, later)]))) == [found]


def test_the_real_records_show_only_their_known_faults(data):
    """Two failing sensors in August 2012; and 46026's yearly means rise by a sixth in 1994."""
    found = {
        (name, code, str(last)[:4])
        for name in LONG
        for code, _, last in findings(checked(data, name))
    }
    assert found == {
        ("46035", "odd_period", "2012"),
        ("42040", "odd_period", "2012"),
        ("46026", "step_change", "1994"),
    }


def test_steady_simulated_stations_raise_no_alarm():
    assert sum(bool(findings(rows)) for rows in steady_stations(6, 12)) == 0


@pytest.mark.parametrize(
    "fault",
    [
        *("a year × 3.28", "a year × 0.3", "3 months × 3.28", "step × 1.2", "365 days copied"),
        *("clipped for 0.1% of the time", "wrapped for 0.1% of the time"),
    ],
)
def test_a_fault_planted_in_a_real_record_is_found(data, fault):
    rows, (code, plant) = record(data, "NORA10"), FAULTS[fault]
    heights, _ = plant(np.random.default_rng(0), rows.index.to_numpy(), rows.hm0.to_numpy())
    assert [each[0] for each in findings(rows.assign(hm0=heights))] == [code]


def test_a_ceiling_of_some_years_is_dated(data):
    rows = record(data, "44007").copy()
    rows.loc["2003":"2009", "hm0"] = rows.hm0.clip(upper=4.5)
    [(code, first, last)] = days(findings(rows))
    assert code == "ceiling"
    assert "2003" < first < "2004"
    assert "2009" < last < "2010-03"
