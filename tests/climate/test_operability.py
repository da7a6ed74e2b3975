"""Windows under several limits, against a count of every possible start."""

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from pytest import approx

from archive.climate.joint.operability import operability
from archive.climate.simulation import simulate_station

STATION = simulate_station(6, seed=8, start="2001-01-01")
TIME, CALM, LIGHT = STATION["time"], STATION["hm0"] < 2, STATION["wind_speed"] < 10
STEP = np.timedelta64(10, "m")
# The middles of the ten minutes from which a window may start.
STARTS = np.arange(TIME[0] - 18 * STEP, TIME[-1] + 18 * STEP, STEP) + STEP / 2
MONTHS = STARTS.astype("M8[M]").astype(int) % 12 + 1


def counted(conditions, hours):
    """For each start: whether its window was observed, and whether it is open."""
    seen, good = np.ones((2, len(STARTS)), bool)
    for time, is_within in conditions:
        half = np.median(np.diff(time)) / 2
        place = np.minimum(np.searchsorted(time + half, STARTS), len(time) - 1)
        seen &= np.abs(time[place] - STARTS) < half
        good &= is_within[place]
    whole = (sliding_window_view(each, 6 * hours + 1).all(axis=1) for each in (seen, seen & good))
    return [np.append(each, np.zeros(6 * hours, bool)) for each in whole]


def test_chances_and_waits_are_those_of_a_count():
    conditions = [(TIME, CALM), (TIME, LIGHT)]
    found, (seen, good) = operability(conditions, 24), counted(conditions, 24)
    opens = TIME[:-23][sliding_window_view(CALM & LIGHT, 24).all(axis=1)] - 3 * STEP
    seen &= opens[-1] >= STARTS
    wait = (opens[np.searchsorted(opens, STARTS[seen])] - STARTS[seen]) / np.timedelta64(1, "h")
    wait[good[seen]] = 0
    for month in range(12):  # the waits of the last December are not all seen to end
        own = wait[MONTHS[seen] == month] if month else wait
        assert found.probability[month] == approx(np.mean(own == 0), abs=0.008)
        for percent in (10, 50, 90):
            expected = np.percentile(own, percent)
            assert found.percentile(percent)[month] == approx(expected, rel=0.025, abs=0.3)


@pytest.mark.parametrize("hours", [6, 30])
def test_series_keep_their_own_sampling_and_gaps(hours):
    """Waves every three hours at twenty past, and an hourly wind that often stops for a day."""
    working = np.random.default_rng(0).random(len(TIME) // 24 + 1).repeat(24)[: len(TIME)] > 0.2
    conditions = [(TIME[::3] + 2 * STEP, CALM[::3]), (TIME[working], LIGHT[working])]
    found, (seen, good) = operability(conditions, hours), counted(conditions, hours)
    for month in range(1, 13):
        own = seen & (month == MONTHS)
        assert found.observed_hours[month] == approx(own.sum() / 6, abs=0.6)
        assert found.probability[month] == approx(good[own].mean(), abs=2e-4)


def test_gaps_neither_shorten_nor_lengthen_the_wait():
    working = np.random.default_rng(1).random(len(TIME) // 120 + 1).repeat(120)[: len(TIME)] > 0.25
    whole = operability([(TIME, CALM), (TIME, LIGHT)], 24)
    broken = operability([(TIME, CALM), (TIME[working], LIGHT[working])], 24)
    assert broken.percentile(90)[0] == approx(whole.percentile(90)[0], rel=0.1)


def test_a_wait_that_was_never_seen_to_end_is_unknown():
    never = operability([(TIME, CALM), (TIME, ~CALM)], 12)
    assert (never.probability == 0).all()
    assert np.isnan(never.percentile(10)).all()
    apart = operability([(TIME[:999], CALM[:999]), (TIME[999:], LIGHT[999:])], 12)
    assert np.isnan([apart.probability, apart.percentile(50)]).all()
