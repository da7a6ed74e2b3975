import numpy as np
import pytest
from scipy import stats

from archive.waves import surface

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(scope="module")
def noise():
    """Gaussian noise of unit variance at 10 Hz, flat from 0 to 0.2 Hz: ε = 2/3, Tm02 = 5√3 s."""
    spectrum = np.fft.rfft(np.random.default_rng(1).normal(size=2_000_000))
    spectrum[40_000:] = 0
    record = np.fft.irfft(spectrum)
    return record / record.std()


def test_the_elevation_is_normal():
    level = np.linspace(-3, 3, 13)
    assert surface.elevation_density(level, 3) == pytest.approx(stats.norm.pdf(level, scale=0.75))


@pytest.mark.parametrize("level", [-1, 0, 2])
def test_levels_are_crossed_as_often_as_rice_says(noise, level):
    crossings = np.sum((noise[:-1] < level) & (noise[1:] >= level))
    period = surface.level_crossing_period(level, 4, 5 * 3**0.5)
    assert 200_000 / crossings == pytest.approx(period, rel=0.04)


def test_the_maxima_of_noise_follow_cartwright_and_longuet_higgins(noise):
    inner = noise[1:-1]
    maxima = inner[(inner > noise[:-2]) & (inner > noise[2:])]
    level = np.array([-1, 0, 1, 2])
    observed = (maxima[:, None] > level).mean(axis=0)
    assert surface.local_maxima_exceedance(level, 4, 2 / 3) == pytest.approx(observed, abs=0.006)
    assert surface.positive_maxima_share(2 / 3) == pytest.approx(observed[1], abs=0.006)


def test_the_density_of_maxima_is_the_slope_of_their_exceedance():
    level = np.linspace(-3, 5, 4001)
    slope = np.gradient(surface.local_maxima_exceedance(level, 3, 0.6), level)
    assert surface.local_maxima_density(level, 3, 0.6) == pytest.approx(-slope, abs=1e-5)


@pytest.mark.parametrize(("epsilon", "distribution"), [(0, stats.rayleigh), (1, stats.norm)])
def test_maxima_run_from_rayleigh_to_normal(epsilon, distribution):
    level = np.linspace(-3, 4, 15)
    density = surface.local_maxima_density(level, 4, epsilon)
    assert density == pytest.approx(distribution.pdf(level), abs=1e-9)
