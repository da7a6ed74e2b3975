import numpy as np
import pytest

from archive.waves import battjes_groenendijk_height_exceedance, breaking_height
from archive.waves.shallow_water import breaking_period
from tests.waves.battjes_groenendijk import scales

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("hm0", "depth", "slope"), [(4, 8, 0.01), (2, 3, 0.05), (6, 5, 0), (3, 20, 0.02), (1, 90, 0)]
)
def test_heights_on_a_foreshore_solve_the_papers_equations(hm0, depth, slope):
    first, second = scales(hm0, depth, slope)
    height = hm0 * np.linspace(0.1, 2, 20)
    over = height > (0.35 + 5.8 * slope) * depth
    rarity = np.where(over, (height / second) ** 3.6, (height / first) ** 2)
    found = battjes_groenendijk_height_exceedance(height, hm0, depth, slope)
    assert -np.log(found) == pytest.approx(rarity, rel=1e-3)


def test_in_deep_water_they_are_rayleigh_and_a_calm_has_none():
    assert battjes_groenendijk_height_exceedance(2.69, 4, np.inf) == pytest.approx(np.exp(-1))
    assert battjes_groenendijk_height_exceedance(1, 0, 10) == 0


def test_waves_break_at_a_seventh_of_their_length_or_at_most_of_the_depth():
    assert breaking_height(10) == pytest.approx(0.142 * 156.13, rel=1e-4)
    assert breaking_height(1000, 5) == pytest.approx(0.142 * 2 * np.pi * 5, rel=1e-4)
    # A wave of 10 s is 92.37 m long in 10 m of water.
    miche = 0.142 * 92.37 * np.tanh(2 * np.pi * 10 / 92.37)
    assert breaking_height(10, 10) == pytest.approx(miche, rel=1e-3)


@pytest.mark.parametrize("depth", [0.5, 8, 60, np.inf])
def test_the_breaking_period_is_the_inverse(depth):
    periods = np.geomspace(1, 30, 12)
    assert breaking_period(breaking_height(periods, depth), depth) == pytest.approx(periods)


def test_no_period_carries_a_wave_as_high_as_the_depth():
    assert np.isnan(breaking_period(8, 8))
