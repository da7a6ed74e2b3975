import numpy as np
import pytest
from pytest import approx
from scipy import stats

from archive.climate.descriptive.coverage import month_of, year_of
from archive.climate.descriptive.power import energy_period, sea_state_power
from archive.climate.descriptive.statistics import climate_statistics
from archive.climate.descriptive.tallies import Counter
from archive.climate.descriptive.trend import fit_trend


def weighted_quantile(values, weights, levels):
    counter = Counter(values)
    return counter.tally(counter.keys, weights).quantile(np.array(levels))


@pytest.mark.parametrize("digits", [0, 1, 3, 9])
def test_equal_weights_give_hazens_quantiles(digits):
    values = np.random.default_rng(1).normal(-1, 3, size=500).round(digits)
    levels = np.linspace(0, 1, 331)
    expected = np.quantile(values, levels, method="hazen")
    assert weighted_quantile(values, np.ones(500), levels) == approx(expected)


def test_quantiles_follow_the_weight():
    values = np.linspace(1e-4, 1, 10_000)
    assert weighted_quantile(values, values, [0.25, 0.81]) == approx([0.5, 0.9], abs=1e-3)


def test_years_and_months_are_summed_up_with_each_month_given_its_due():
    time = np.arange("2001-01-01", "2004-01-01", np.timedelta64(1, "h"), dtype="datetime64[us]")
    hm0 = np.where(month_of(time) == 1, 5.0, 1.0)
    hm0[(time >= np.datetime64("2002-01-11")) & (time < np.datetime64("2002-02-01"))] = np.nan
    hm0[(year_of(time) == 2003) & (month_of(time) == 1)] = np.nan
    found = {(s.year, s.month): s for s in climate_statistics(time, hm0)}

    whole_year = 1 + 4 * 31 / 365.25
    assert [found[year, None].mean for year in (None, 2001, 2002, 2003)] == approx(
        [whole_year, whole_year, whole_year, 1]
    )
    assert [found[year, None].is_balanced for year in (2001, 2002, 2003)] == [True, True, False]
    assert (found[None, None].p90, found[None, None].p95) == (1, 5)
    january = found[None, 1]
    assert (january.records, january.hours, january.maximum) == (984, 984, 5)
    assert january.maximum_time == time[0]


def test_power_in_deep_and_in_shallow_water():
    assert sea_state_power(2, 10) == approx(490.6 * 2**2 * 10, rel=1e-4)
    shallow = 1025 * 9.81 * 0.5**2 / 16 * np.sqrt(9.81 * 1)
    assert sea_state_power(0.5, 30, depth=1) == approx(shallow, rel=0.005)


def test_the_energy_period_comes_from_the_best_period_at_hand():
    nan = np.nan
    periods = {"te": [9, nan, nan, nan], "tm02": [5, 7.1037, nan, nan], "tp": [12, 12, 10, nan]}
    te = energy_period({name: np.array(values) for name, values in periods.items()})
    assert te == approx([9, 8.5722, 8.5722, nan], abs=1e-3, nan_ok=True)


def test_the_trend_is_theil_and_sens():
    year = np.array([1990, 1992, 1994, 1996, 2000, 2002, 2006, 2008, 2010, 2014, 2016, 2020])
    value = 2 + 0.01 * (year - 1990) + np.random.default_rng(3).normal(0, 0.1, len(year))
    found, expected = fit_trend(year, value), stats.theilslopes(value, year)
    assert (found.slope, found.lower, found.upper) == approx(
        (expected.slope, expected.low_slope, expected.high_slope)
    )
    assert fit_trend(year[:7], value[:7]) is None


@pytest.mark.parametrize(("memory", "least"), [(0, 0.94), (0.4, 0.88)])
def test_the_interval_holds_the_true_trend(memory, least):
    noise = np.random.default_rng(4).normal(0, 0.1, (30, 500))
    for year in range(1, 30):
        noise[year] += memory * noise[year - 1]
    trends = [fit_trend(np.arange(30), 0.01 * np.arange(30) + series) for series in noise.T]
    assert least < np.mean([trend.lower <= 0.01 <= trend.upper for trend in trends]) < 0.99
