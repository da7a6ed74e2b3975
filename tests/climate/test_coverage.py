import numpy as np
import pytest
from pytest import approx

from archive.climate.descriptive.coverage import (
    Sample,
    month_of,
    observed_hours,
    time_weights,
    year_of,
)
from archive.errors import UsageError


def every(minutes, start, end):
    return np.arange(start, end, np.timedelta64(minutes, "m"), dtype="datetime64[us]")


def seasonal(time):
    """Heights whose true mean is 2 m."""
    days = (time - np.datetime64("2000-01-15")) / np.timedelta64(1, "D")
    return 2 + np.cos(2 * np.pi * days / 365.25)


@pytest.mark.parametrize("minutes", [10, 30, 60, 180, 360, 720, 1440])
def test_any_sampling_gives_the_same_hours(minutes):
    hours = observed_hours(every(minutes, "2001-01-01", "2001-02-01"))
    assert hours == approx(minutes / 60)
    assert hours.sum() == approx(744)


def test_a_record_beside_a_long_gap_weighs_like_its_neighbours():
    coarse, fine = every(180, "2001-01-01", "2001-01-05"), every(30, "2001-03-01", "2001-03-05")
    hours = observed_hours(np.concatenate([coarse, fine]))
    assert hours.tolist() == [3] * len(coarse) + [0.5] * len(fine)


def test_stray_records_in_an_outage_weigh_one_interval():
    time = np.concatenate(
        [
            every(60, "2001-01-01", "2001-01-05"),
            every(3 * 1440, "2001-01-10", "2001-03-20"),
            every(60, "2001-04-01", "2001-04-05"),
        ]
    )
    assert observed_hours(time) == approx(1)


@pytest.mark.parametrize(("step", "total"), [(12, 59), (13, 48)])
def test_steps_of_up_to_twelve_hours_count_as_observed(step, total):
    day = every(60, "2001-01-01", "2001-01-02")
    time = np.concatenate([day, day + np.timedelta64(23 + step, "h")])
    assert observed_hours(time).sum() == total


def test_a_measurement_on_two_rows_does_not_weigh_twice():
    once = every(60, "2001-01-01T00:50", "2001-01-21")
    twice = np.random.default_rng(1).random(len(once)) < 0.6
    time = np.sort(np.concatenate([once, once[twice] - np.timedelta64(10, "m")]))
    hours = np.bincount(np.searchsorted(once, time), observed_hours(time))
    assert hours[1:-1] == approx(1, abs=0.09)
    assert hours.sum() == approx(480, abs=0.5)


@pytest.mark.parametrize("fault", ["winters", "scattered", "sampling"])
def test_faults_of_the_record_do_not_bend_the_mean(fault):
    time = every(30, "2000-01-01", "2010-01-01")
    winter = np.isin(month_of(time), [11, 12, 1, 2, 3])
    kept = {
        "winters": ~winter | (year_of(time) < 2003),
        "scattered": np.random.default_rng(2).random(len(time)) > np.where(winter, 0.7, 0.1),
        "sampling": (np.arange(len(time)) % 6 == 0) | (time > np.datetime64("2009-10-15")),
    }[fault]
    time = time[kept]
    assert abs(seasonal(time).mean() - 2) > 0.05
    assert time_weights(time) @ seasonal(time) == approx(2, abs=0.003)


def test_a_month_gets_its_due_unless_it_was_seen_for_only_hours():
    august = every(60, "2019-08-01", "2019-09-01")
    glimpse = np.concatenate([every(60, "2019-07-31T21", "2019-08-01"), august])
    assert time_weights(glimpse)[:3].sum() == approx(3 / 747)
    two_days = np.concatenate([every(60, "2019-07-30", "2019-08-01"), august])
    assert time_weights(two_days)[:48].sum() == approx(0.5)


def test_coverage_lists_empty_months_too():
    time = np.concatenate(
        [every(180, "2003-12-01", "2004-01-01"), every(60, "2004-02-01", "2004-02-15T12")]
    )
    found = Sample(time).coverage()
    assert (found.year.tolist(), found.month.tolist()) == ([2003, 2004, 2004], [12, 1, 2])
    assert found.records.tolist() == [248, 0, 348]
    assert found.fraction == approx([1, 0, 0.5])


def test_months_turn_at_midnight_also_before_1970():
    time = np.array(["1958-12-31T23:59:59", "1959-01-01", "2024-02-29"], "datetime64[us]")
    assert (year_of(time).tolist(), month_of(time).tolist()) == ([1958, 1959, 2024], [12, 1, 2])


def test_none_one_and_unsorted_times():
    time = every(60, "2001-01-01", "2001-01-02")
    assert len(time_weights(time[:0])) == len(Sample(time[:0]).coverage().year) == 0
    assert time_weights(time[:1]).tolist() == [1]
    with pytest.raises(UsageError, match="ascending"):
        observed_hours(time[::-1])
