"""Quality control of water level and current, which must see through the tide."""

import numpy as np
import pytest

from archive.arrays import HOUR
from archive.climate.quality.checks import REACH, assess
from archive.model.variables import VARIABLES
from tests.climate.gauges import currents, gauge
from tests.climate.simulated_tides import estuary, hurricane, sampled


def judge(time, values, name="water_level"):
    return assess(VARIABLES[name], time, values, np.zeros(len(time), bool))


def simulated(minutes, tidal_range=15, days=20):
    time, hours = sampled(days, minutes)
    return time, hours, estuary(np.random.default_rng(minutes), hours, tidal_range)


@pytest.mark.parametrize("name", ["virginia_key", "hoek", "halifax", "lewes"])
def test_real_levels_are_all_good_and_their_highest_storm_at_any_sampling(data, name):
    time, level = gauge(data, name)
    assert (judge(time, level)[0] == 1).all()
    near = np.abs(time - time[level.argmax()]) < REACH
    for every, first in ((2, 0), (2, 1), (3, 0), (3, 1), (3, 2)):
        assert (judge(time[near][first::every], level[near][first::every])[0] == 1).all()


def test_real_currents_are_all_good(data):
    for time, speed, towards in currents(data):
        assert (judge(time, speed, "current_speed")[0] == 1).all()
        assert (judge(time, towards, "current_towards")[0] == 1).all()


@pytest.mark.parametrize("minutes", [1, 6, 60, 180])
@pytest.mark.parametrize("tidal_range", [0.2, 15])
def test_no_hurricane_fails_even_if_the_gauge_dies_at_its_peak(minutes, tidal_range):
    time, hours, level = simulated(minutes, tidal_range)
    assert (judge(time, level)[0] == 1).all()
    for height, width in ((2, 2), (8, 3), (-3, 4)):
        stormy = level + hurricane(hours, 240, height, width)
        for seen in (hours >= 0, hours <= 240):
            assert 4 not in judge(time[seen], stormy[seen])[0]


@pytest.mark.parametrize("minutes", [1, 6, 15])
def test_a_tsunami_and_a_bore_do_not_fail(minutes):
    time, hours, level = simulated(minutes, 2)
    since = np.maximum(hours - 200, 0)
    tsunami = 2 * np.sin(2 * np.pi * since / 0.55) * np.exp(-since / 5)
    assert 4 not in judge(time, level + tsunami)[0]
    assert 4 not in judge(time, level - 3 * (hours / 12.42 % 1))[0]


@pytest.mark.parametrize(("minutes", "size"), [(1, 0.8), (6, 0.8), (60, 2), (180, 5)])
@pytest.mark.parametrize("sign", [1, -1])
def test_false_levels_within_the_tides_own_range_fail_and_no_others(minutes, size, sign):
    time, hours, level = simulated(minutes, 15 if minutes > 6 else 6)
    first = np.searchsorted(hours, [60, 66, 150, 250, 280])
    false = np.r_[first[:2], first[2] : first[2] + 3, first[3] : first[4]]
    level[false] += sign * size
    quality, reason = judge(time, level)
    assert np.flatnonzero(quality > 1).tolist() == false.tolist()
    assert (quality[false] == 4).all()
    assert ("spike" if sign > 0 else "drop-out") in reason[false[0]]
    assert "shifted run" in reason[false[-1]]


@pytest.mark.parametrize("minutes", [1, 60, 180])
def test_a_gauge_that_sticks_while_the_tide_runs_fails(minutes):
    time, hours, level = simulated(minutes, 3)
    stuck = (hours >= 99) & (hours <= 111)
    level[stuck] = level[stuck][0]
    assert ((judge(time, level)[0] == 4) == stuck).all()


def test_a_still_sea_without_a_tide_is_good():
    time, hours = sampled(20, 60)
    assert (judge(time, (0.05 * np.sin(hours / 40)).round(2))[0] == 1).all()


def test_a_lasting_step_is_marked_and_fails_nothing():
    time, _, level = simulated(60, 4)
    level[200:] += 1.5
    quality, reason = judge(time, level)
    assert np.flatnonzero(quality > 1).tolist() == [200]
    assert (quality[200], reason[200][:4]) == (3, "step")


@pytest.mark.parametrize("code", [9.999, -99.99, 999])
def test_a_code_for_missing_fails_also_at_the_ends_and_as_most_of_the_values(code):
    time, _, level = simulated(60, 2)
    false = np.isin(np.arange(len(time)), [0, 100, 102, 300, 301, len(time) - 1])
    if abs(code) > 20:
        false |= np.random.default_rng(0).random(len(time)) < 0.7
    assert ((judge(time, np.where(false, code, level))[0] == 4) == false).all()


def test_a_spike_fails_in_a_record_of_one_day():
    time, _, level = (each[:24] for each in simulated(60, 3))
    level[10] += 3
    assert np.flatnonzero(judge(time, level)[0] > 1).tolist() == [10]


@pytest.mark.parametrize("minutes", [10, 60, 180])
def test_a_tidal_race_with_its_slack_water_is_good(minutes):
    time, _, level = simulated(minutes, 9)
    assert (judge(time, np.abs(level).round(1), "current_speed")[0] == 1).all()


def test_a_spike_in_the_real_tidal_current_fails(data):
    time, speed, _ = next(currents(data))
    speed[5000] += 2
    assert np.flatnonzero(judge(time, speed, "current_speed")[0] == 4).tolist() == [5000]


def test_a_span_is_judged_the_same_on_its_own():
    rng = np.random.default_rng(1)
    time, _, level = simulated(60, 6, days=100)
    for first in rng.integers(len(time), size=60):
        level[first : first + rng.choice([1, 3, 30, 70])] += rng.normal(0, 1.5)
    whole = judge(time, level)[1]
    assert len(set(whole)) > 4
    for at in range(0, len(time), 100):
        near = (time >= time[at] - REACH) & (time <= time[at] + 100 * HOUR + REACH)
        own = judge(time[near], level[near])[1][near[:at].sum() :]
        assert own[:100].tolist() == whole[at : at + 100].tolist()
