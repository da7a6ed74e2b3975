import numpy as np
import pytest
from pytest import approx

from archive.climate.descriptive.windows import weather_windows


def series(heights, minutes=60):
    start = np.datetime64("2001-01-01", "us")
    return start + np.arange(len(heights)) * np.timedelta64(minutes, "m"), np.array(heights, float)


def windows(time, hm0, duration=12):
    return {window.month: window for window in weather_windows(time, hm0, [2], [duration])}


@pytest.mark.parametrize("minutes", [30, 60, 180, 360])
def test_a_regular_sea_at_any_sampling(minutes):
    # Of every 60 hours 36 are calm: 24 hours of starts are good, and the rest wait 18 on average.
    cycle = np.repeat([1, 3], [36 * 60 // minutes, 24 * 60 // minutes])
    year = windows(*series(np.tile(cycle, 584), minutes))[None]
    assert year.probability == approx(24 / 60, abs=0.002)
    assert year.mean_wait_hours == approx(36 / 60 * 18, rel=0.01)


def test_a_height_at_the_limit_is_not_under_it():
    january = windows(*series([2] * 700))[1]
    assert january.probability == 0
    assert np.isnan(january.mean_wait_hours)


def test_a_gap_is_not_rough():
    january = windows(*series(([1] * 50 + [np.nan] * 50) * 7))[1]
    assert (january.probability, january.mean_wait_hours) == (1, 0)
    assert january.observed_hours == 7 * (50 - 12)


def test_a_gap_is_not_calm():
    spells = [3] * 40 + [1] * 8 + [np.nan] * 6 + [1] * 8
    assert windows(*series(spells * 10))[1].probability == 0


def test_months_are_told_apart_and_unobserved_ones_get_no_figure():
    found = windows(*series([3] * 744 + [1] * 672))
    assert found[1].mean_wait_hours == approx(744 / 2, abs=3)
    assert found[2].probability == approx(1, abs=0.001)
    assert np.isnan(found[3].probability)
    assert found[None].probability == approx(28.25 / 59.25, abs=0.002)


def test_gaps_do_not_shorten_the_wait():
    rng = np.random.default_rng(5)
    spells = rng.geometric(1 / 40, 12_000)
    time, hm0 = series(np.repeat(np.tile([1, 3], 6000), spells))
    good = np.flatnonzero(np.convolve(hm0 < 2, np.ones(48), "valid") == 48)
    starts = np.arange(good[-1])
    counted = np.mean(good[np.searchsorted(good, starts)] - starts)

    whole = windows(time, hm0, 48)[None]
    assert whole.mean_wait_hours == approx(counted, rel=0.05)
    hm0[np.arange(len(hm0)) % 1100 > 900] = np.nan
    broken = windows(time, hm0, 48)[None]
    assert broken.probability == approx(whole.probability, abs=0.01)
    assert broken.mean_wait_hours == approx(whole.mean_wait_hours, rel=0.06)


def test_sparse_years_say_nothing_of_short_windows():
    time, hm0 = series([1] * 24 * 20 + [3] * 24 * 11)
    kept = (hm0 == 3) | (np.arange(len(hm0)) % 24 == 0)
    assert windows(time[kept], hm0[kept], 24)[1].probability == 0
    assert windows(time[kept], hm0[kept], 72)[1].probability > 0.5
