"""A quick cut of the simulated studies and of the validation on real records."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import signal, stats

from archive.climate.extremes.series import Series
from archive.model.variables import VARIABLES
from benchmarks import calibration_cyclones, validation
from benchmarks.calibration import LEAST_COVERAGE, MOST_BIAS, score, study
from benchmarks.calibration_climates import CLIMATES
from tests.climate.design_records import sea_states


def test_the_default_is_calibrated_on_10_year_records():
    """Climates are pooled, because the median of 40 stations is itself uncertain by 2 to 7%."""
    relative = [
        {
            sampling: results[:, 0] / CLIMATES[climate].truth()
            for sampling, (results, _) in study(climate, 10, stations=40, kept=0).items()
        }
        for climate in ("light tail", "exponential tail", "heavy tail")
    ]
    for sampling in relative[0]:
        bias, coverage = score(np.concatenate([results[sampling] for results in relative]), 1)
        assert abs(bias) <= MOST_BIAS[10], sampling
        assert coverage >= LEAST_COVERAGE, sampling


def test_the_truth_by_quadrature_is_that_of_the_simulation():
    climate, years = CLIMATES["exponential tail"], 500
    hm0 = climate.simulate(np.random.default_rng(0), years)
    _, peaks = signal.find_peaks(hm0, height=6, distance=48)
    assert np.sort(peaks["peak_heights"])[-years] == pytest.approx(climate.truth(1), rel=0.02)


def test_cyclones_among_gales_are_found_once_their_season_is_given():
    """The median of 30 stations is itself uncertain by 5%."""
    results = calibration_cyclones.study("stormy", 30, stations=30)
    (pooled, _), *apart = (score(each, 12.5) for each in results.values())
    assert all(abs(bias) < 0.1 and bias > pooled and held >= 0.9 for bias, held in apart)


def test_the_quantile_score_is_least_at_the_true_level():
    """1,000 years of 10 exponential peaks a year."""
    values = stats.expon.ppf((np.arange(10_000) + 0.5) / 10_000)
    peaks = SimpleNamespace(values=values, weights=np.full(values.size, 1 / 1000))
    levels = np.arange(3, 8, 0.01)
    scores = [validation.quantile_score(level, peaks, 20) for level in levels]
    assert levels[np.argmin(scores)] == pytest.approx(np.log(10 * 20), abs=0.02)


def test_the_default_is_steadier_on_real_decades_and_scores_no_worse(data):
    ratios = []
    for name in ("44007", "NORA10", "46035"):
        record = sea_states(data, name)
        found = validation.validate(Series.of(VARIABLES["hm0"], record["time"], record["hm0"]), 20)
        ratios.append(found["default"][:2] / found["bias_corrected"][:2])
    scatter, quantile_score = np.mean(ratios, axis=0)
    assert scatter <= 0.8 and quantile_score <= 1
