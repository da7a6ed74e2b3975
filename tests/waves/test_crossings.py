from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from archive.waves.crossings import surface_moments, wave_statistics, zero_crossing_waves
from archive.waves.fourier import Fourier


def test_three_and_a_half_periods_of_a_cosine_are_two_waves():
    waves = zero_crossing_waves(np.cos(2 * np.pi * np.arange(141) / 40), rate=4)
    assert waves.height == pytest.approx([2, 2])
    assert waves.period == pytest.approx([10, 10])
    assert waves.start == pytest.approx([7.5, 17.5])


def test_a_group_of_two_equal_trains():
    time = np.arange(120_000) / 20
    record = np.cos(2 * np.pi * time) + np.cos(2 * np.pi * time * (1 + 1 / 600))
    found = wave_statistics(zero_crossing_waves(record, 20))
    ratios = [found[name][0] / found["hrms"][0] for name in ("hmean", "h13", "hmax")]
    assert ratios == pytest.approx([0.900, 1.350, 2**0.5], abs=0.006)


def test_down_crossing_waves_pair_a_trough_with_the_crest_after_it():
    record = np.array([1, -1, 2, -3, 4, -5, 6.0])
    assert zero_crossing_waves(record, 1, "up").height.tolist() == [5, 9]
    assert zero_crossing_waves(record, 1, "down").height.tolist() == [3, 7]


@given(st.integers(0, 999), st.integers(4, 60))
def test_a_batch_gives_what_a_loop_does(seed, samples):
    rng = np.random.default_rng(seed)
    present = rng.random((5, samples)) > 0.05
    records = rng.normal(size=(5, samples)).round(1) * present
    waves = zero_crossing_waves(records, 2, "up", present)
    statistics = wave_statistics(waves)
    for row, (record, there) in enumerate(zip(records, present, strict=True)):
        ups = [i for i in range(samples - 1) if record[i] < 0 <= record[i + 1]]
        heights = [
            np.ptp(record[a + 1 : b + 1]) for a, b in pairwise(ups) if there[a : b + 2].all()
        ]
        assert waves.height[waves.record == row] == pytest.approx(heights)
        third = sorted(heights, reverse=True)[: len(heights) // 3]
        assert statistics["h13"][row] == pytest.approx(np.mean(third or np.nan), nan_ok=True)
        assert statistics["hmax"][row] == pytest.approx(max(heights, default=np.nan), nan_ok=True)


def test_skewness_and_kurtosis_of_a_stokes_wave():
    phase = 2 * np.pi * np.arange(400) / 40
    found = surface_moments(np.cos(phase) + 0.2 * np.cos(2 * phase), np.ones(400, bool))
    assert found["skewness"] == pytest.approx(0.75 * 0.2 / 0.52**1.5)
    assert found["kurtosis"] == pytest.approx((3 / 8 * (1 + 0.2**4) + 1.5 * 0.2**2) / 0.52**2)


def test_a_cutoff_removes_the_short_waves():
    long, short = (np.sin(2 * np.pi * f * np.arange(400) / 2) for f in (0.1, 0.4))
    kept = Fourier.of((long + short)[None], 2).low_pass(np.array([0.2]))
    assert kept[0] == pytest.approx(long, abs=1e-5)


def test_the_variance_of_each_sine_falls_in_its_own_band():
    record = sum(a * np.sin(2 * np.pi * f * np.arange(400) / 2) for a, f in ((1, 0.02), (3, 0.1)))
    found = Fourier.of(record[None], 2).variances([0.03, 0.1])
    assert np.ravel(found) == pytest.approx([0.5, 0, 4.5])
