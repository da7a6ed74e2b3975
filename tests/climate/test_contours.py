import numpy as np
import pytest
from matplotlib.path import Path
from scipy import stats

from archive.climate.simulation import simulate_station
from archive.climate.wave_design.contours import fit_period_distribution, iform
from archive.climate.wave_design.design_values import design_values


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

    distribution = fit_period_distribution(hm0, truth(hm0, rng.standard_normal(hm0.size)))
    heights, scores = np.array([[1], [6], [14]]), np.array([-1.645, 0, 1.645])
    assert distribution.period(heights, scores) == pytest.approx(truth(heights, scores), rel=0.03)
    assert fit_period_distribution(hm0, np.full(hm0.size, np.nan)) is None


def test_contours_reach_the_return_value_and_count_the_points_outside():
    station = simulate_station(6, seed=3)
    result = design_values(station)
    values = result.default.return_values(result.periods).value
    points = np.column_stack([station["hm0"], station["tp"]])
    for contour, value in zip(result.contours["tp"], values, strict=True):
        assert contour.hm0.max() == pytest.approx(value, rel=1e-3)
        inside = Path(np.column_stack([contour.hm0, contour.period])).contains_points(points)
        assert contour.outside == pytest.approx((~inside).sum(), rel=0.1, abs=3)
