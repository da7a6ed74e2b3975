import numpy as np
from pytest import approx

from archive.climate.descriptive.comparison import (
    agreement,
    circular_agreement,
    match_times,
    paired_quantiles,
)


def matched(minutes, reference, tolerance=30):
    times = (np.array(m, "datetime64[m]").astype("datetime64[us]") for m in (minutes, reference))
    return [place.tolist() for place in match_times(*times, tolerance)]


def test_each_record_meets_its_nearest_once():
    assert matched([0, 180, 360], [-20, -10, 40, 50, 170, 230, 400]) == [[0, 1], [1, 4]]
    assert matched([0, 10, 20, 30, 40], [21]) == [[2], [0]]
    assert matched([], [0]) == [[], []]


def test_series_half_a_step_apart_pair_off():
    assert matched([30, 90, 150], [0, 60, 120]) == [[0, 1, 2], [0, 1, 2]]


def test_the_figures_of_a_small_case():
    found = agreement(np.array([2.0, 2, 4, 4]), np.array([1.0, 2, 3, 4]))
    assert (found.n, found.bias, found.scatter_index) == (4, 0.5, 0.2)
    assert (found.rms_error, found.correlation) == approx((0.5**0.5, 0.8**0.5))
    assert np.isnan(agreement(np.ones(3), np.arange(3.0)).correlation)


def test_directions_differ_by_the_shorter_turn():
    reference = np.array([340.0, 355, 5, 20])
    found = circular_agreement((reference + 10) % 360, reference)
    assert (found.bias, found.rms_error, found.correlation) == approx((10, 10, 1))
    assert (found.mean, found.reference_mean) == approx((10, 0))
    assert circular_agreement(360 - reference, reference).correlation == approx(-1)


def test_quantiles_stop_where_the_pairs_do():
    reference = np.linspace(0, 1, 10)
    probability, value, reference_value = paired_quantiles(2 * reference[::-1], reference)
    assert (probability[0], probability[-1]) == (0.1, 0.9)
    assert reference_value == approx(probability)
    assert value == approx(2 * probability)


def test_the_circular_correlation_is_fisher_and_lees_sum_over_pairs():
    rng = np.random.default_rng(1)
    reference = rng.vonmises(1, 1, 60)
    direction = reference + rng.normal(0, 0.6, 60)
    a, b = (np.sin(angle[:, None] - angle) for angle in (direction, reference))
    found = circular_agreement(np.degrees(direction), np.degrees(reference))
    assert found.correlation == approx((a * b).sum() / np.sqrt((a**2).sum() * (b**2).sum()))
