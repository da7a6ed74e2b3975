import numpy as np
import pytest

from archive.arrays import HOUR
from archive.climate.wave_design.design_values import design_values
from archive.climate.wave_design.single_waves import (
    SeaStateProduct,
    SeaStates,
    complete_tm02,
    short_term_distributions,
)
from tests.waves.battjes_groenendijk import scales

RAYLEIGH = short_term_distributions(np.inf)["hmax", "rayleigh"]


def sea(*states):
    return SeaStates(*np.array(states, float).T)


def expected_highest(states):
    levels = np.linspace(0, 40, 40_001)
    return np.trapezoid(-np.expm1(states.log_chance_below(levels, RAYLEIGH).sum(axis=1)), levels)


def test_the_highest_wave_of_a_1_m_sea_since_the_earth_began():
    """Krogstad and Arntsen (2000), exercise 6.1."""
    assert expected_highest(sea((1, 6, 4e9 * 8766))) == pytest.approx(4.368, abs=0.002)
    value = SeaStateProduct(sea((1, 6, 8766)), RAYLEIGH).return_values(4e9).value
    assert value == pytest.approx(np.sqrt(np.log(4e9 * 8766 * 600) / 2), rel=1e-3)


def test_a_milder_sea_state_adds_nothing_to_the_highest_wave():
    """Krogstad and Arntsen (2000), exercise 6.2, whose asymptote is 0.3% over the exact mean."""
    mild, heavy = (4, 10, 12), (8, 12, 12)
    assert expected_highest(sea(mild, heavy)) == pytest.approx(16.758, rel=0.004)
    chance = -np.expm1(sea(mild).log_chance_below(np.array([16.758]), RAYLEIGH))
    assert chance.item() == pytest.approx(2.5e-12, rel=0.03, abs=0)


def storms(rng, count):
    """Hourly Hm0 and Tm02 through storms of several lengths and steepnesses, a row each."""
    peak = 5 + 1.3 * (1 - rng.random((count, 1)) ** 0.1) / 0.1
    hm0 = peak * np.exp(-((np.arange(-15, 16) / rng.uniform(5, 16, (count, 1))) ** 2))
    return hm0, np.sqrt(2 * np.pi * hm0 / 9.81 / rng.uniform(0.045, 0.065, (count, 1)))


@pytest.mark.parametrize("depth", [100, 25])
def test_storm_by_storm_agrees_with_a_long_simulation_of_single_waves(depth):
    rng, rate, years = np.random.default_rng(1), 20, 4000
    hm0, tm02 = storms(rng, rate * years)
    # The highest of each hour's waves, by inverting their distributions.
    rarity = -np.log(-np.expm1(np.log(rng.random(hm0.shape)) * tm02 / 3600))
    tm01 = 1.073 * tm02
    k = (2 * np.pi / tm01) ** 2 / 9.81
    k /= np.tanh((k * depth) ** 0.75) ** (2 / 3)  # Fenton and McKee (1990)
    s, u = 2 * np.pi * hm0 / (9.81 * tm01**2), np.minimum(hm0 / (k**2 * depth**3), 1)
    grid = np.linspace(1, 18, 69)
    broken = np.interp(hm0, grid, [scales(each, depth)[1] for each in grid]) * rarity ** (1 / 3.6)
    beta = 2 - 1.7912 * s - 0.5302 * u + 0.2824 * u**2
    highest = {
        "hmax": np.minimum(hm0 / 4 * (8.42 * rarity) ** (1 / 2.126), broken),
        "crest": hm0 * (0.3536 + 0.2568 * s + 0.08 * u) * rarity ** (1 / beta),
    }
    highest["crest"] = np.minimum(highest["crest"], 0.85 * highest["hmax"])

    # The first 100 years as a record: storms in a calm that is logged twice a day.
    seen, spacing = 100 * rate, 8766 // rate
    hours = np.concatenate([np.arange(31), np.arange(31, spacing, 12)])
    calm = np.ones((seen, hours.size - 31))
    record = {
        "time": np.datetime64("1900") + (spacing * np.arange(seen)[:, None] + hours).ravel() * HOUR,
        "hm0": np.hstack([hm0[:seen], calm]).ravel(),
        "tm02": np.hstack([tm02[:seen], 5 * calm]).ravel(),
    }
    estimates = design_values(record, threshold=5.5, depth=depth).estimates
    periods = np.array([1, 10, 100])
    for variable, waves in highest.items():
        truth = np.sort(waves.max(axis=1))[-years // periods]
        [default] = [e for e in estimates if e.variable == variable and e.is_default]
        value, lower, upper = default.return_values(periods)
        assert value == pytest.approx(truth, rel=0.03)
        assert (lower < value).all() and (value < upper).all()
        assert lower[-1] < truth[-1] < upper[-1]


def test_a_missing_mean_period_comes_from_another_period_or_the_steepness_of_storms():
    nan = np.nan
    tm02 = complete_tm02(
        hm0=np.array([9, 1, 1, 4.0]),
        tm02=np.array([9, nan, nan, nan]),
        tm01=np.array([20, 10.73, nan, nan]),
        tp=np.array([20, 20, 10, nan]),
    )
    assert tm02 == pytest.approx([9, 10, 7.77, 6])
