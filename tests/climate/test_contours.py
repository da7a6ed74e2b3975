import numpy as np
import pytest
from matplotlib.path import Path
from scipy import stats

from archive.climate.simulation import simulate_station
from archive.climate.wave_design.contours import Contour, iform
from archive.climate.wave_design.design_points import design_points
from archive.climate.wave_design.design_values import design_values
from archive.climate.wave_design.period_distribution import fit_period_distribution
from archive.climate.wave_design.storm_periods import fit_storm_periods
from tests.climate.design_records import REAL, designed


def test_the_arithmetic_gives_the_benchmarks_contours(data):
    """Its marginal is published. Its distribution of periods is read off the 20-year contour."""
    short, long = (
        np.loadtxt(data / f"benchmark/A_contour_{years}yr.txt", delimiter=";", skiprows=1)
        for years in (1, 20)
    )
    marginal = stats.weibull_min(1.4818, 0.0981, 0.9445)
    over, under = np.log(long[49:0:-1, 1]), np.log(long[51:, 1])
    scores = stats.norm.isf(1 / (20 * 8766)) * np.sin(2 * np.pi * np.arange(49, 0, -1) / 100)

    def period(hm0, score):
        mean = np.interp(hm0, long[51:, 0], (over + under) / 2)
        return np.exp(mean + score * np.interp(hm0, long[51:, 0], (over - under) / 2 / scores))

    for years, published in ((1, short), (20, long)):
        hm0, tz = iform(lambda z: marginal.ppf(stats.norm.cdf(z)), period, years, 1, points=100)
        assert hm0 == pytest.approx(published[:, 0], abs=0.002)
        assert tz == pytest.approx(published[:, 1], rel=0.002)


def test_a_known_distribution_of_periods_is_found_and_carried_beyond_the_data():
    rng = np.random.default_rng(0)
    hm0 = 0.3 + 2 * rng.weibull(1.5, 100_000)

    def truth(hm0, score):
        return (3 + 2.2 * hm0**0.6) * np.exp(score * (0.04 + 0.25 / (1 + hm0)))

    period = truth(hm0, rng.standard_normal(hm0.size))
    storms = fit_storm_periods(hm0, period, 1 / 10)
    distribution = fit_period_distribution(hm0, period, storms, 8)
    heights, scores = np.repeat([1.0, 3, 6, 12], 3), np.tile([-1.645, 0, 1.645], 4)
    found, expected = distribution.period(heights, scores), truth(heights, scores)
    assert found[:9] == pytest.approx(expected[:9], rel=0.03)
    assert found[9:] == pytest.approx(expected[9:], rel=0.08)
    assert fit_period_distribution(hm0[:100], period[:100], storms, 8) is None


def test_contours_reach_the_return_value_and_count_the_points_outside():
    station = simulate_station(6, seed=3)
    result = design_values(station)
    values = result.default.return_values(result.periods).value
    points = np.column_stack([station["hm0"], station["tp"]])
    for contour, value in zip(result.contours["tp"], values, strict=True):
        assert contour.hm0.max() == pytest.approx(value, rel=1e-3)
        inside = Path(np.column_stack([contour.hm0, contour.period])).contains_points(points)
        assert contour.outside == pytest.approx((~inside).sum(), rel=0.1, abs=3)


@pytest.mark.parametrize("name", [*REAL, "two_seas"])
def test_contours_stay_within_real_steepness_and_near_the_periods_observed(data, name):
    result = designed(data, name)
    assert result.contours
    for kind, contours in result.contours.items():
        assert len(contours) == 4
        for contour in contours:
            steepness = 2 * np.pi * contour.hm0 / (9.81 * contour.period**2)
            assert steepness.max() < {"tp": 1 / 13, "tm02": 1 / 10}[kind] + 1e-9
            assert contour.period.max() < 1.15 * np.nanmax(result.columns[kind])
        assert contours[-1].outside < contours[-1].n / 1000


def test_a_contour_holds_the_swell_of_two_seas_without_lending_it_to_storms(data):
    contour = designed(data, "two_seas").contours["tp"][-1]
    assert 19 < contour.period[contour.hm0 < 2.5].max() < 22
    assert contour.period[contour.hm0 > 5].max() < 15


def test_a_record_that_is_often_steeper_than_the_open_sea_stays_inside_its_contour():
    station = simulate_station(6, seed=3)
    contour = design_values(station | {"tp": 0.6 * station["tp"]}).contours["tp"][-1]
    assert contour.outside < contour.n / 500


def test_the_design_points_of_an_ellipse():
    angle = np.linspace(0, 2 * np.pi, 720, endpoint=False)
    points = design_points(Contour(100, 5 + 4 * np.cos(angle), 11 + 5.5 * np.sin(angle), 0, 0, 0))
    named = {point.point: point[1:] for point in points}
    assert named["highest"] == pytest.approx((11, 9))
    assert named["longest"] == pytest.approx((16.5, 5))
    periods = np.linspace(5.5, 11, 10_000)
    heights = 5 + 4 * np.sqrt(1 - ((periods - 11) / 5.5) ** 2)
    at = np.argmax(heights / periods**2)
    assert named["steepest"] == pytest.approx((periods[at], heights[at]), abs=0.03)
    periods, heights = np.array([point[1:] for point in points if point.point == "step"]).T
    assert periods.tolist() == list(range(6, 17))
    assert heights == pytest.approx(5 + 4 * np.sqrt(1 - ((periods - 11) / 5.5) ** 2), abs=1e-3)
