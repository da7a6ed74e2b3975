import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from archive.waves.spreading import (
    fourier_distribution,
    maximum_entropy_distribution,
    sector_centres,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

BOTH = pytest.mark.parametrize("estimate", [fourier_distribution, maximum_entropy_distribution])


def cos_2s_coefficients(direction, s):
    r1, r2 = s / (s + 1), s * (s - 1) / ((s + 1) * (s + 2))
    angle = np.radians(direction)
    return np.array(
        [r1 * np.cos(angle), r1 * np.sin(angle), r2 * np.cos(2 * angle), r2 * np.sin(2 * angle)]
    )


def peaks(distribution):
    top = (distribution > np.roll(distribution, 1)) & (distribution > np.roll(distribution, -1))
    return sector_centres(distribution.size)[top & (distribution > distribution.max() / 4)]


@BOTH
@pytest.mark.parametrize("sectors", [12, 72, 360])
def test_a_sharp_sea_is_nowhere_negative_and_integrates_to_one(estimate, sectors):
    distribution = estimate(0.9, 0, 0.9, 0, sectors)
    assert distribution.min() >= 0
    assert distribution.sum() * 360 / sectors == pytest.approx(1)
    assert distribution.argmax() == 0


@BOTH
@given(coefficients=st.tuples(*[st.floats(-1, 1)] * 4))
def test_even_impossible_coefficients_give_a_distribution(estimate, coefficients):
    distribution = estimate(*coefficients)
    assert distribution.min() >= 0
    assert distribution.sum() * 5 == pytest.approx(1)


def test_the_plain_series_is_the_textbook_one_and_goes_negative():
    angle = np.radians(sector_centres(3600))
    series = (1 + 1.8 * np.cos(angle) + 1.8 * np.cos(2 * angle)) / 360
    distribution = fourier_distribution(0.9, 0, 0.9, 0, 3600, tapered=False)
    assert distribution == pytest.approx(series, abs=1e-7)
    assert distribution.min() < 0


@pytest.mark.parametrize("direction", [10, 100, 200, 305])
def test_maximum_entropy_keeps_the_coefficients(direction):
    given = 0.7 * cos_2s_coefficients(direction, 12) + 0.3 * cos_2s_coefficients(direction + 70, 4)
    share = maximum_entropy_distribution(*given, 3600) / 10
    angle = np.radians(sector_centres(3600))
    kept = [share @ part(n * angle) for n in (1, 2) for part in (np.cos, np.sin)]
    assert kept == pytest.approx(given, abs=1e-6)


def test_maximum_entropy_of_a_wrapped_cauchy_distribution_is_that_distribution():
    angle = np.radians(sector_centres(3600))
    cauchy = (1 - 0.6**2) / (1 + 0.6**2 - 1.2 * np.cos(angle)) / 360
    assert maximum_entropy_distribution(0.6, 0, 0.36, 0, 3600) == pytest.approx(cauchy, rel=1e-5)


def test_maximum_entropy_separates_crossing_seas_that_the_series_merges():
    crossing = (cos_2s_coefficients(330, 60) + cos_2s_coefficients(40, 60)) / 2
    assert peaks(maximum_entropy_distribution(*crossing)) == pytest.approx([40, 330], abs=5)
    assert peaks(fourier_distribution(*crossing, tapered=False)).tolist() == [5]


@BOTH
def test_bands_broadcast_and_missing_stays_missing(estimate):
    distribution = estimate([[0, np.nan]], 0, 0, 0, 36)
    assert distribution.shape == (1, 2, 36)
    assert distribution[0, 0] == pytest.approx(1 / 360)
    assert np.isnan(distribution[0, 1]).all()
