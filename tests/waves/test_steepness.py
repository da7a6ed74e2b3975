import numpy as np
import pytest
from scipy import stats

from archive.waves import steepness_distributions as distributions
from archive.waves.cavanie import cavanie_density
from archive.waves.steepness import (
    predicted_mean_steepness,
    predicted_rms_steepness,
    wave_steepness,
)

pytestmark = pytest.mark.filterwarnings("error")

S = np.linspace(0, 0.5, 5001)


def test_steepness_is_height_over_deep_water_length():
    assert wave_steepness(15.613, 10) == pytest.approx(0.1, rel=1e-4)


def test_the_mean_is_0_886_of_the_rms():
    ratio = predicted_mean_steepness(4, 8) / predicted_rms_steepness(4, 8)
    assert ratio == pytest.approx(0.886, abs=5e-4)


def test_the_lognormal_distribution_has_the_published_parameters():
    assert pytest.approx((0.24156, np.log(np.pi / 4)), abs=1e-5) == (
        distributions.LOG_VARIANCE,
        distributions.LOG_MEAN,
    )
    distribution = stats.lognorm(np.log(4 / np.pi) ** 0.5, scale=0.05 * np.pi / 4)
    assert distributions.lognormal_steepness_density(S, 0.05) == pytest.approx(distribution.pdf(S))
    assert distributions.lognormal_steepness_exceedance(S, 0.05) == pytest.approx(
        distribution.sf(S)
    )


def test_the_rayleigh_distribution():
    expected = stats.rayleigh.pdf(S, scale=0.05 / 2**0.5)
    assert distributions.rayleigh_steepness_density(S, 0.05) == pytest.approx(expected)


@pytest.mark.parametrize("epsilon", [0.3, 0.75])
def test_cavanie_steepness_is_the_joint_density_with_the_period_integrated_out(epsilon):
    s, tau = np.array([[0.01], [0.04], [0.08]]), np.linspace(0, 30, 30_001)
    h_per_s = 9.81 * (7 * tau) ** 2 / (2 * np.pi) / 1.25  # Hm0 = 5 m, mean period 7 s
    expected = np.trapezoid(cavanie_density(s * h_per_s, tau, epsilon) * h_per_s, tau)
    assert distributions.cavanie_steepness_density(s[:, 0], 5, 7, epsilon) == pytest.approx(
        expected
    )


def test_spatial_steepness_has_the_published_mean_and_mean_square():
    s = np.linspace(-0.5, 0.5, 10_001)
    density = distributions.spatial_steepness_density(s, 0.05, 0.55**0.5)
    moments = [np.trapezoid(density * s**order, s) for order in range(3)]
    assert moments == pytest.approx([1, 0.05 * np.pi**0.5 / 2, 0.05**2 * (1 + 0.55 / 0.45 / 2)])


def test_both_theories_become_rayleigh_in_a_narrow_spectrum():
    rms = predicted_rms_steepness(5, 7)
    rayleigh = pytest.approx(distributions.rayleigh_steepness_density(S, rms), abs=1e-3)
    assert distributions.cavanie_steepness_density(S, 5, 7, 1e-4) == rayleigh
    assert distributions.spatial_steepness_density(S, rms, 0) == rayleigh


def test_the_composite_histogram_weighs_segments_by_their_waves():
    # Over their own rms these are 0.2 and 1.4; three times 1; and 2, outside, with three zeros.
    segments = [[0.01, 0.07], [0.03, 0.03, 0.03], [], [0.1, 0, 0, 0]]
    density = distributions.composite_histogram(segments, [0, 0.8, 1.2, 1.6])
    assert density == pytest.approx(np.array([4 / 0.8, 3 / 0.4, 1 / 0.4]) / 9)
    assert np.isnan(distributions.composite_histogram([], [0, 1])).all()
