"""Thinning, and numbers as the page writes them."""

import numpy as np
import pytest

from archive.layout import wording
from archive.layout.thinning import BUCKETS, distinct_points, peak_line
from archive.waves.limiting_steepness import steepest_hm0

HOURS = np.datetime64("1990-01-01", "us") + np.arange(260_000) * np.timedelta64(1, "h")


def test_thinning_keeps_every_peak_at_its_own_time():
    hm0 = np.random.default_rng(1).uniform(0, 3, len(HOURS))
    peaks = np.r_[0, 777:250_000:1234, len(HOURS) - 1]
    hm0[peaks] = np.linspace(5, 15, len(peaks))
    time, kept = peak_line(HOURS, hm0)
    assert len(kept) == BUCKETS
    assert np.array_equal(time[kept > 3], HOURS[peaks])
    assert np.array_equal(kept[kept > 3], hm0[peaks])


def test_the_line_breaks_at_a_gap_and_nowhere_else():
    time = np.delete(HOURS, np.s_[100_000:103_000])
    shown, values = peak_line(time, np.ones(len(time)))
    [gap] = np.flatnonzero(np.isnan(values))
    assert shown[gap - 1] < HOURS[100_000] and shown[gap + 1] >= HOURS[103_000]


def test_a_cloud_keeps_its_outliers():
    x, y = np.random.default_rng(1).normal(size=(2, 200_000))
    x[7], y[7], x[8] = 9, -9, np.nan
    kept = set(zip(*distinct_points(x, y), strict=True))
    assert (9, -9) in kept and len(kept) < 40_000


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0"), (0.004, "<1"), (0.5, "50"), (0.996, ">99"), (1, "100"), (None, "–")],
)
def test_rounding_hides_neither_the_rare_nor_the_unsure(share, text):
    assert wording.percent(share) == text


def test_an_interval_without_an_end_says_so():
    assert wording.interval({"lower": 9.5, "upper": None}) == "9.50 to unbounded"
    assert wording.number(-0.001) == "0.00"


def test_the_steepness_limit_is_a_share_of_the_wavelength():
    # Deep-water lengths of 6, 9 and 12 s are 56.2, 126.5 and 224.8 m.
    assert steepest_hm0([6, 9, 12], "tm02") == pytest.approx([5.62, 10.54, 14.99], abs=0.01)
    assert steepest_hm0(15, "tp") == pytest.approx(351.3 / 25, abs=0.01)
