import math

import numpy as np
import pytest

from archive.waves import maxima
from archive.waves.crests import RAYLEIGH_CREST, forristall_crest_parameters
from archive.waves.heights import rayleigh_height_exceedance

pytestmark = pytest.mark.filterwarnings("error")


def test_exact_expected_highest_crest():
    crests = maxima.expected_highest(4, [20, 128, 200, 1000, 3600], RAYLEIGH_CREST)
    assert crests == pytest.approx([2.64425, 3.27516, 3.40975, 3.85590, 4.17655], abs=1e-5)


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("waves", [1, 2, 12])
def test_moments_agree_with_cartwrights_binomial_series(order, waves):
    series = sum(
        (-1) ** (j + 1) * math.comb(waves, j) / j ** (order / 2) for j in range(1, waves + 1)
    )
    expected = 2 ** (order / 2) * math.gamma(order / 2 + 1) * series
    assert maxima.highest_moment(4, waves, order, RAYLEIGH_CREST) == pytest.approx(expected, 1e-9)


def test_the_asymptote_for_twenty_crests_and_for_many():
    assert maxima.asymptotic_highest_moment(4, 20, 1, RAYLEIGH_CREST) == pytest.approx(2.6836, 3e-5)
    exact = maxima.highest_moment(4, 1e6, 3)
    assert maxima.asymptotic_highest_moment(4, 1e6, 3) == pytest.approx(exact, rel=0.005)


def test_the_most_probable_highest_is_at_the_top_of_the_density():
    height = np.linspace(4, 12, 8001)
    exceedance = maxima.highest_exceedance(rayleigh_height_exceedance(height, 4), 1000)
    top = height[np.gradient(exceedance).argmin()]
    assert maxima.most_probable_highest(4, 1000) == pytest.approx(top, rel=0.01)
    assert maxima.most_probable_highest(4, 200, RAYLEIGH_CREST) == pytest.approx(3.25525, abs=1e-5)


def test_exact_and_asymptotic_exceedance():
    assert maxima.highest_exceedance([0, 0.5, 1], 3).tolist() == [0, 0.875, 1]
    assert maxima.asymptotic_highest_exceedance(0.001, 1000) == pytest.approx(1 - 1 / math.e)


def test_a_metre_of_sea_since_the_creation_of_the_earth():
    waves = 4e9 * 365.25 * 86400 / 6
    assert maxima.asymptotic_highest_moment(1, waves) == pytest.approx(4.368, abs=1e-3)


def test_the_milder_of_two_sea_states_hardly_ever_has_the_highest_wave():
    highest = maxima.asymptotic_highest_moment(8, 12 * 3600 / 12)
    chance = maxima.highest_exceedance(rayleigh_height_exceedance(highest, 4), 12 * 3600 / 10)
    assert highest == pytest.approx(16.758, abs=1e-3)
    assert chance == pytest.approx(2.5e-12, abs=1e-13)


def test_each_sea_state_can_have_a_distribution_of_its_own():
    hm0, waves = np.array([3.0, 9.0]), np.array([50, 200])
    distribution = forristall_crest_parameters(hm0, [6, 10], 30)
    rng = np.random.default_rng(1)
    drawn = [
        scale * height * rng.weibull(shape, (5000, count)).max(axis=1).mean()
        for scale, shape, height, count in zip(*distribution, hm0, waves, strict=True)
    ]
    assert maxima.expected_highest(hm0, waves, distribution) == pytest.approx(drawn, rel=0.007)
