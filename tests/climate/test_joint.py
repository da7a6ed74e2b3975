"""Joint conditions, on simulated climates whose truth is known."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from archive.climate.extremes.tails import ReturnValues
from archive.climate.joint.associated import associated_values, within_own_levels
from archive.climate.joint.by_wind_speed import misalignment, normal_sea_states, periods_at
from archive.climate.joint.return_curve import ReturnCurve
from archive.climate.joint.wind_wave_contour import wind_wave_contours
from archive.model.variables import VARIABLES

HM0, WIND, SURGE, CURRENT = (VARIABLES[n] for n in ("hm0", "wind_speed", "surge", "current_speed"))
LEVEL = np.array([16.0])  # beyond nearly every record of 170 peaks


def estimates(other, truth, records=200):
    """For each record: the median and the range at `LEVEL`, and a new storm's value there."""
    rng, found = np.random.default_rng(1), []
    for _ in range(records):
        peaks = 8 + rng.exponential(1.1, 170)
        made = associated_values(HM0, peaks, other, truth(peaks, rng), LEVEL)
        new = truth(np.repeat(LEVEL, 200), rng)
        found.append([made.value[0], np.mean((made.lower < new) & (new < made.upper))])
    return np.array(found).T


@pytest.mark.parametrize(
    ("other", "truth", "median", "scatter"),
    [
        (WIND, lambda h, rng: 5 * h**0.6 * rng.lognormal(0, 0.12, h.size), 5 * 16**0.6, 0.05),
        (SURGE, lambda h, rng: 0.1 * h - 0.5 + rng.normal(0, 0.2, h.size), 1.1, 0.12),
        # A tidal current, which owes nothing to the storm.
        (CURRENT, lambda h, rng: np.abs(np.sin(rng.uniform(0, 7, h.size) * np.pi)), 0.707, 0.2),
    ],
)
def test_the_median_and_range_reach_beyond_the_observed_storms(other, truth, median, scatter):
    value, held = estimates(other, truth)
    assert np.median(value) == approx(median, rel=0.025)
    assert value.std() < scatter * median
    assert 0.87 < held.mean() < 0.96


def test_a_few_false_readings_do_not_move_the_median():
    rng = np.random.default_rng(2)
    peaks = np.sort(8 + rng.exponential(1.1, 170))
    wind = 5 * peaks**0.6 * rng.lognormal(0, 0.05, 170)
    wind[[-1, -4, -9]] = 0  # the anemometer stopped in three of the worst
    assert associated_values(HM0, peaks, WIND, wind, LEVEL).value == approx(5 * 16**0.6, rel=0.07)


def test_peaks_or_values_that_are_all_alike_give_that_value():
    for peaks in (np.full(12, 9.0), np.arange(12.0) + 8):
        found = associated_values(HM0, peaks, WIND, np.full(12, 20.0), LEVEL)
        assert np.ravel(found) == approx([20, 20, 20])


def test_nothing_passes_its_own_return_level():
    found = ReturnValues(*np.array([[30.0, 30], [29, 25], [40, 40]]))
    held = within_own_levels(found, np.array([28, np.nan]), np.array([33, np.nan]))
    assert np.array(held).tolist() == [[28, 30], [28, 25], [33, 40]]


WINDS = stats.weibull_min(2.2, scale=9.5)
HOURS = 3.0


def heights_in(wind):
    """Swell scatters the heights in light winds, and a strong wind sets them."""
    return stats.lognorm(0.16 + 0.25 * np.exp(-wind / 9), scale=1 + 0.035 * wind**1.7)


def true_tails():
    years = np.geomspace(1, 1e4, 25)
    chance = HOURS / (8766 * years)
    wind, height = np.linspace(0.01, 45, 900), np.linspace(4, 40, 400)
    over = np.trapezoid(WINDS.pdf(wind) * heights_in(wind).sf(height[:, None]), wind)
    levels = np.interp(-np.log(chance), -np.log(over), height)
    return ReturnCurve(years, WINDS.isf(chance), 20.0), ReturnCurve(years, levels, 7.0)


@pytest.fixture(scope="module")
def seas():
    """Thirty years of independent sea states, rounded as a buoy's are."""
    rng = np.random.default_rng(3)
    wind = WINDS.rvs(round(30 * 8766 / HOURS), rng)
    return wind.round(1), heights_in(wind).rvs(random_state=rng).round(2), np.ones(wind.size)


def test_the_contour_is_that_of_the_true_distribution(seas):
    tails = true_tails()
    yearly, contour = wind_wave_contours(*seas, tails, [0.5, 1, 50, 1e5], HOURS)
    assert (yearly.period_years, contour.period_years) == (1, 50)
    assert contour.wind_speed.max() == approx(WINDS.isf(HOURS / (8766 * 50)), rel=1e-3)
    assert contour.hm0.max() == approx(tails[1].level(50), rel=1e-3)

    wind = np.arange(3.0, 28, 2)
    radius, across = stats.norm.isf([HOURS / (8766 * 50)]), stats.norm.isf(WINDS.sf(wind))
    true = heights_in(wind).isf(stats.norm.sf(np.sqrt(radius**2 - across**2)))
    assert contour.highest_hm0(wind) == approx(true, rel=0.08)
    assert np.isnan(contour.highest_hm0(np.array([35.0])))
    assert contour.count_beyond(*seas[:2]) < 12 < yearly.count_beyond(*seas[:2])


def test_too_few_sea_states_give_no_contour(seas):
    assert not [*wind_wave_contours(*(each[:150] for each in seas), true_tails(), [50], HOURS)]


def test_the_normal_sea_state_is_the_mean_over_time():
    hm0, tp = np.array([1.0, 2, 5]), np.array([6, np.nan, np.nan])
    found = normal_sea_states(np.array([0, 0, 2]), 4, hm0, tp, np.array([3.0, 1, 4]))
    assert found.records.tolist() == [2, 0, 1, 0]
    assert found.fraction == approx([0.5, 0, 0.5, 0])
    assert found.hm0 == approx([1.25, np.nan, 5, np.nan], nan_ok=True)
    assert found.tp == approx([6, np.nan, np.nan, np.nan], nan_ok=True)


def test_periods_follow_the_power_law_of_the_design_storms():
    heights = np.array([9.0, 12, 16])
    median = 5 * heights**0.4
    found = periods_at(np.array([4.0]), heights, median, 0.9 * median, 1.2 * median)
    assert np.ravel(found) == approx(5 * 4**0.4 * np.array([1, 0.9, 1.2]))


def test_misalignment_turns_the_short_way_through_north():
    wind_dir, wave_dir = np.array([[350.0, 10, 90, 90, 344], [20, 340, 270, 104, 359]])
    found = misalignment(np.array([0, 0, 1, 1, 1]), wind_dir, wave_dir, np.array([1.0, 1, 1, 1, 4]))
    cells = zip(found.wind_class, found.sector, found.angle, found.fraction, strict=True)
    assert sorted(cells) == [
        (0, 0, -30, 0.125),
        (0, 0, 30, 0.125),
        (1, 90, 0, 0.125),
        (1, 90, 180, 0.125),
        (1, 330, 30, 0.5),
    ]
