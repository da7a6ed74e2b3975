import numpy as np
import pytest

from archive.climate.simulation import simulate_station
from archive.climate.wave_design.design_values import design_values
from archive.climate.wave_design.storm_periods import fit_storm_periods
from archive.climate.wave_design.warnings import design_warnings
from tests.climate.design_records import REAL, designed

STATION = {name: values[::3] for name, values in simulate_station(6, seed=1).items()}


def test_katrinas_period_lies_in_the_range(data):
    median, lower, upper = designed(data, "42040").storm_periods["tp"].range(16.9)
    assert lower < 14.3 < median < 17.5 < upper < 21


@pytest.mark.parametrize("name", REAL)
def test_the_range_holds_the_highest_real_storm_peaks(data, name):
    result = designed(data, name)
    peaks = result.events.peak[np.argsort(-result.series.values[result.events.peak])]
    assert result.storm_periods
    for kind, fit in result.storm_periods.items():
        highest = peaks[result.columns[kind][peaks] > 0][:10]
        _, lower, upper = fit.range(result.series.values[highest])
        observed = result.columns[kind][highest]
        assert np.count_nonzero((lower <= observed) & (observed <= upper)) >= 8


@pytest.mark.parametrize("exponent", [0.3, 0.5])
def test_nine_in_ten_higher_storms_lie_in_the_range(exponent):
    rng, held = np.random.default_rng(0), []
    for _ in range(1000):
        hm0 = np.append(6 + rng.exponential(1.5, 30), 14)
        tp = 5.5 * hm0**exponent * np.exp(0.08 * rng.standard_normal(31))
        _, lower, upper = fit_storm_periods(hm0[:30], tp[:30], 1 / 13).range(14)
        held.append(lower < tp[30] < upper)
    assert np.mean(held) == pytest.approx(0.9, abs=0.04)


def test_no_period_of_the_range_makes_an_impossibly_steep_sea():
    hm0 = np.linspace(5, 8, 30)
    fit = fit_storm_periods(hm0, np.full(30, 9.0), 1 / 13)
    assert 2 * np.pi * 20 / (9.81 * fit.range(20).lower ** 2) == pytest.approx(1 / 13)


@pytest.mark.parametrize("known", [STATION["hm0"] < 2, np.arange(STATION["hm0"].size) < 50])
def test_periods_of_mild_seas_or_of_a_week_are_not_carried_to_design_heights(known):
    record = STATION | {name: np.where(known, STATION[name], np.nan) for name in ("tp", "tm02")}
    result = design_values(record)
    assert not result.storm_periods and not result.contours
    assert "Too few storms" in dict(design_warnings(result))["no_periods"]
