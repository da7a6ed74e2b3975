"""The Frøya profile against values worked by hand from its published formulas."""

import numpy as np
import pytest

from archive.climate.wind_profile import convert_wind, froya_speed


@pytest.mark.parametrize(
    ("height", "seconds", "expected"),
    [(10, 3600, 30.0), (50, 3600, 36.49), (10, 3, 41.98), (10, 600, 33.03), (100, 60, 44.74)],
)
def test_a_storm_of_30_metres_a_second(height: float, seconds: float, expected: float) -> None:
    assert froya_speed(30, height, seconds) == pytest.approx(expected, abs=0.01)
    assert convert_wind(expected, height, seconds, 10, 3600) == pytest.approx(30, abs=0.01)


@pytest.mark.parametrize(("height", "seconds"), [(2, 3600), (2, 3), (4.1, 480), (300, 3)])
def test_a_conversion_and_back_keeps_calms_gaps_and_hurricanes(
    height: float, seconds: float
) -> None:
    speeds = np.array([[0, 0.1, np.nan], [12, 12, 80]])
    there = convert_wind(speeds, height, seconds, 150, 600)
    np.testing.assert_allclose(convert_wind(there, 150, 600, height, seconds), speeds, atol=1e-6)
