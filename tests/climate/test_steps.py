"""Lasting shifts in water level and weather: found where planted, and nowhere in nature."""

import numpy as np
import pytest
from pytest import approx

from archive.climate.screening.steps import lasting_shifts
from tests.climate.gauges import currents, gauge
from tests.climate.real_records import series

DAY = np.timedelta64(1, "D")


def simulated_level(years, rise=0.0, season=0.1, seed=0):
    """Hourly, in m: a tide, weather with a memory of days, a season, and a rise in m a year."""
    hours = np.arange(round(years * 8766))
    days = np.random.default_rng(seed).normal(0, 0.08, len(hours) // 24 + 6)
    weather = np.convolve(days, np.full(5, 0.5), "valid")[hours // 24]
    tide = 1.5 * np.sin(2 * np.pi * hours / 12.42) + 0.5 * np.sin(2 * np.pi * hours / 12)
    slow = season * np.sin(2 * np.pi * hours / 8766 + seed) + rise * hours / 8766
    return np.datetime64("1990-01-01", "us") + hours * np.timedelta64(1, "h"), tide + weather + slow


@pytest.mark.parametrize("name", ["virginia_key", "hoek", "halifax"])
def test_the_real_gauges_pass(data, name):
    assert lasting_shifts("water_level", *gauge(data, name), {}) == []


@pytest.mark.parametrize("name", ["wind_speed", "air_pressure", "air_temperature"])
def test_a_hindcast_passes(data, name):
    assert lasting_shifts(name, *series(data, "NORA10", name), {}) == []


def test_the_real_currents_pass(data):
    assert not any(lasting_shifts("current_speed", t, speed, {}) for t, speed, _ in currents(data))


@pytest.mark.parametrize("years", [0.01, 0.3, 0.7, 1.5, 3, 12, 40])
def test_a_sinking_coast_with_a_monsoon_passes(years):
    for seed in range(6):
        assert lasting_shifts("water_level", *simulated_level(years, 0.02, 0.5, seed), {}) == []


@pytest.mark.parametrize(
    ("name", "when", "size", "days"),
    [
        ("hoek", "1983-11-17", 0.3, 10),
        ("hoek", "1990-06-01", -0.25, 30),
        ("virginia_key", "2005-03-10", 0.2, 10),
        ("halifax", "2003-06-10", -0.5, 1),
    ],
)
def test_a_new_datum_is_found_with_its_date_and_size(data, name, when, size, days):
    time, level = gauge(data, name)
    [shift] = lasting_shifts("water_level", time, level + size * (time >= np.datetime64(when)), {})
    assert abs(time[shift.step.row] - np.datetime64(when)) <= days * DAY
    assert (shift.size if shift.first else -shift.size) == approx(
        size, abs=0.08
    )  # the years' own scatter


def test_a_change_of_file_dates_a_step_to_the_hour():
    time, level = simulated_level(8, rise=0.01)
    row = 5 * 8766 + 7
    level[row:] += 0.3
    [shift] = lasting_shifts("water_level", time, level, {row: 1e5})
    assert (shift.first, shift.last) == (row, len(time) - 1)


def test_a_year_on_another_datum_is_an_odd_period():
    time, level = simulated_level(12)
    level[4 * 8766 : 5 * 8766] -= 0.6
    [shift] = lasting_shifts("water_level", time, level, {})
    assert shift.step is None
    assert (shift.first, shift.last) == approx((4 * 8766, 5 * 8766), abs=48)


def test_a_moved_anemometer_is_found(data):
    time, speed = series(data, "NORA10", "wind_speed")
    moved = np.datetime64("1972-05-01")
    [shift] = lasting_shifts("wind_speed", time, speed * np.where(time >= moved, 1.2, 1), {})
    assert shift.factor == approx(1.2, abs=0.05)
    assert abs(time[shift.step.row] - moved) < 180 * DAY
