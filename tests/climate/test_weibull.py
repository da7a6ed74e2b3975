from dataclasses import astuple

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from archive.climate.descriptive.weibull import (
    ESTIMATORS,
    Weibull,
    fit_weibull,
    fit_weibull_rows,
    fit_weibull_table,
    height_classes,
)

# Krogstad and Arntsen (2000), section 5.2.
UTSIRA_COUNTS = [29, 158, 830, 746, 626, 415, 298, 189, 152, 57, 44, 36, 26, 11, 1, 3, 0, 2]
UTSIRA = 0.49 + 0.5 * np.arange(18), np.cumsum(UTSIRA_COUNTS) / 3625


@pytest.fixture(scope="module")
def benchmark(data):
    return np.loadtxt(data / "benchmark" / "A.txt", delimiter=";", skiprows=1, usecols=1)


def draw(gamma, size=20_000):
    return 0.4 + 2 * np.random.default_rng(1).weibull(gamma, size)


def test_the_distribution_is_scipys():
    ours, theirs = Weibull(0.51, 2.547, 1.293), stats.weibull_min(1.293, 0.51, 2.037)
    assert ours.cdf([0, 0.51, 1, 9]) == approx(theirs.cdf([0, 0.51, 1, 9]))
    assert ours.quantile(1 - np.array([3, 1]) / 876_600) == approx([14.95, 15.92], abs=0.01)


@pytest.mark.parametrize(("h0", "hc", "gamma"), [(0, 3.0084, 2.2363), (0.4, 2.6089, 1.5941)])
def test_utsira(h0, hc, gamma):
    assert astuple(fit_weibull_table(*UTSIRA, h0)) == approx((h0, hc, gamma), abs=1e-4)


def test_the_search_finds_the_straightest_line_for_utsira():
    limits, probability = UTSIRA
    paper = np.log(-np.log(1 - probability))
    best = max(
        np.arange(0, 0.49, 0.001), key=lambda h0: np.corrcoef(np.log(limits - h0), paper)[0, 1]
    )
    assert fit_weibull_table(*UTSIRA).h0 == approx(best, abs=0.001)


@pytest.mark.parametrize(
    ("estimator", "parameters", "twenty_years"),
    [("likelihood", (0.0981, 0.9445, 1.4818), 5.172), ("moments", (0.3876, 0.5191, 0.8701), 9.48)],
)
def test_the_benchmark_fits(benchmark, estimator, parameters, twenty_years):
    fit = fit_weibull(benchmark, estimator=estimator)
    assert (fit.h0, fit.scale, fit.gamma) == approx(parameters, abs=2e-4)
    assert fit.quantile(1 - 1 / (20 * 8766)) == approx(twenty_years, abs=0.005)


def test_nora10_by_moments(data):
    fit = fit_weibull(np.loadtxt(data / "tables" / "NORA10.txt.gz", skiprows=4, usecols=16))
    assert (fit.h0, fit.scale, fit.gamma) == approx((0.499, 1.909, 1.261), abs=0.001)
    assert fit.quantile(1 - 3 / 876_600) == approx(14.71, abs=0.01)


@pytest.mark.parametrize("estimator", ESTIMATORS)
class TestEachEstimator:
    @pytest.mark.parametrize("gamma", [0.8, 1, 1.4, 2.5])
    @pytest.mark.parametrize("decimals", [1, 6])
    def test_it_finds_a_known_distribution(self, estimator, gamma, decimals):
        fit = fit_weibull(draw(gamma).round(decimals), estimator=estimator)
        assert astuple(fit) == approx((0.4, 2.4, gamma), abs=0.06)

    def test_one_height_of_zero_changes_next_to_nothing(self, estimator):
        heights = draw(1.4, 2000)
        with_zero = fit_weibull(np.append(heights, 0), estimator=estimator)
        assert astuple(with_zero) == approx(astuple(fit_weibull(heights, 1, estimator)), abs=0.01)

    def test_a_weight_is_as_good_as_repeating_the_record(self, estimator):
        heights = draw(1.4, 2000).round(1)
        times = np.where(heights > 3, 3, 1)
        repeated = fit_weibull(np.repeat(heights, times), estimator=estimator)
        assert astuple(fit_weibull(heights, times, estimator)) == approx(astuple(repeated))

    def test_rows_are_fitted_each_on_its_own(self, estimator):
        heights, number = height_classes(draw(1.4))
        counts = np.bincount(number).astype(float)
        rows = np.array([counts, counts * (heights > 1), counts * (heights < 5), counts * 0])
        together = fit_weibull_rows(heights, rows, estimator)
        apart = np.hstack([fit_weibull_rows(heights, row[None], estimator) for row in rows])
        assert together == approx(apart, abs=1e-3, nan_ok=True)
        assert np.isnan(together).any(axis=0).tolist() == [False, False, False, True]

    @pytest.mark.parametrize(
        "heights", [[], draw(1.4, 30), [2.0] * 500, [0.0] * 500, [1, 2] * 250, [np.nan] * 500]
    )
    def test_thin_or_degenerate_samples_get_no_fit(self, estimator, heights):
        assert fit_weibull(heights, estimator=estimator) is None
