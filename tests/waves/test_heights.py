import numpy as np
import pytest

from archive.waves import heights

pytestmark = pytest.mark.filterwarnings("error")

HRMS = 8**0.5  # of a sea of unit variance, whose Hm0 is 4


def test_rayleigh_exceedance_of_one_and_two_hm0():
    assert heights.rayleigh_height_exceedance([-1, 0, 3, 6], 3) == pytest.approx(
        np.exp([0, 0, -2, -8])
    )
    assert heights.rayleigh_height_exceedance(1, 0) == 0


def test_rayleigh_means_of_the_highest():
    means = heights.rayleigh_mean_of_highest([1, 3, 10, 100], 4)
    assert means == pytest.approx([2.50663, 4.00430, 5.09094, 6.67293], abs=1e-5)
    assert means / HRMS == pytest.approx([0.88623, 1.41573, 1.79992, 2.35924], abs=1e-5)


def test_height_exceeded_by_one_wave_in_a_hundred():
    assert heights.RAYLEIGH_HEIGHT.level(0.01, 4) / HRMS == pytest.approx(2.146, abs=5e-4)


def test_scaled_rayleigh_lowers_every_height():
    assert heights.scaled_rayleigh_height_exceedance(0.925 * 6, 3) == pytest.approx(np.exp(-8))


def test_forristall_heights_follow_the_published_distribution_and_its_h13():
    assert heights.forristall_height_exceedance(6, 3) == pytest.approx(np.exp(-(8**2.126) / 8.42))
    assert heights.FORRISTALL_HEIGHT.mean_of_highest(3, 1) == pytest.approx(0.942, abs=1.5e-3)


def test_edgeworth_raises_the_chance_of_a_freak_wave():
    kurtosis = np.array([0, 0.1, 0.5])
    expected = np.exp(-8) * (1 + 8 * kurtosis)
    assert heights.edgeworth_height_exceedance(6, 3, kurtosis) == pytest.approx(expected)
    assert heights.edgeworth_height_exceedance(6, 3, -0.5) == 0


def test_edgeworth_heights_carry_the_variance_and_kurtosis_that_were_put_in():
    # With a uniform phase, η = (H/2)·cos φ has E η² = E H²/8 and E η⁴ = 3 E H⁴/128.
    h = np.linspace(0, 30, 6001)
    exceedance = heights.edgeworth_height_exceedance(h, 4, 0.4)
    assert np.trapezoid(2 * h * exceedance, h) / 8 == pytest.approx(1, abs=1e-5)
    assert np.trapezoid(4 * h**3 * exceedance, h) * 3 / 128 == pytest.approx(3.4, abs=1e-5)


def test_large_waves_are_longer_than_the_mean():
    assert heights.large_wave_period(10) == pytest.approx(13)
