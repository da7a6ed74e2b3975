"""Partitions of spectra whose systems are known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from archive import waves
from archive.errors import UsageError
from archive.waves.direction import from_displacements
from archive.waves.watershed import watershed
from archive.waves.welch import Welch, auto_spectrum

FREQUENCY = 0.035 * 1.07 ** np.arange(45)
BANDWIDTH = FREQUENCY * np.log(1.07)
DIRECTION = waves.sector_centres(36)
GRID = FREQUENCY, BANDWIDTH, DIRECTION


def system(hm0, tp, direction, s=20):
    return waves.jonswap(FREQUENCY, hm0, tp, 3.3)[:, None] * waves.cos_2s(DIRECTION, direction, s)


def test_three_systems_come_back_in_order_and_one_straddles_north():
    sea = system(1.0, 9, 120) + system(1.5, 5, 250) + system(2.0, 14, 355)
    found = waves.partition_spectra(*GRID, sea, wind_speed=11, wind_dir=250)
    assert found.partition.tolist() == [0, 1, 2]
    assert found.hm0 == pytest.approx([1.5, 2.0, 1.0], rel=0.01)
    assert found.tp == pytest.approx([5, 14, 9], rel=0.035)
    assert found.mean_dir == pytest.approx([250, 355, 120], abs=1)
    assert found.spread[1:] == pytest.approx(np.degrees(np.sqrt(2 / 21)), abs=0.2)


@pytest.mark.parametrize(
    ("wind", "depth", "partition"),
    [
        ((15, 90), np.inf, 0),
        ((15, 270), np.inf, 1),  # against it
        ((6, 90), np.inf, 1),  # 10 m/s of reach, and the waves run at 16 m/s
        ((6, 90), 4.0, 0),  # now at 6 m/s
        ((0, np.nan), np.inf, 1),
    ],
)
def test_the_wind_drives_what_runs_with_it_and_slowly_enough(wind, depth, partition):
    found = waves.partition_spectra(*GRID, system(1, 10, 90), *wind, depth)
    assert found.partition.tolist() == [partition]
    assert np.isfinite(found.wind_fraction).all()


def test_without_a_wind_the_steep_system_is_the_wind_sea():
    found = waves.partition_spectra(*GRID, system(1.5, 5, 250) + system(2, 14, 0))
    assert found.partition.tolist() == [0, 1]
    assert found.hm0 == pytest.approx([1.5, 2], rel=0.01)
    assert np.isnan(found.wind_fraction).all()


def test_two_driven_peaks_are_one_wind_sea():
    found = waves.partition_spectra(*GRID, system(1, 5, 50, 40) + system(1, 5, 130, 40), 15, 90)
    assert found.partition.tolist() == [0]
    assert (found.hm0[0], found.mean_dir[0]) == pytest.approx((2**0.5, 90), rel=0.01)


@given(st.integers(0, 999), st.integers(1, 12), st.integers(4, 12), st.booleans(), st.booleans())
def test_any_spectrum_keeps_its_energy_in_every_band(seed, bands, sectors, measured, stepped):
    rng = np.random.default_rng(seed)
    density = rng.exponential(size=(6, bands, sectors)) ** 3
    density = density.round() if stepped else density
    density[1], density[2], density[3, 0] = 0, 1, np.nan
    grid = FREQUENCY[::3][:bands], BANDWIDTH[::3][:bands], waves.sector_centres(sectors)
    found = waves.partition_spectra(*grid, density, rng.uniform(0, 25, 6), 40, measured=measured)
    together = np.zeros((6, bands))
    np.add.at(together, found.spectrum, found.density)
    assert together == pytest.approx(np.nansum(density, axis=2) * 360 / sectors)
    assert 1 not in found.spectrum
    for spectrum in range(6):
        swells = (found.spectrum == spectrum) & (found.partition > 0)
        assert found.partition[swells].tolist() == list(range(1, swells.sum() + 1))
        assert (np.diff(found.hm0[swells]) <= 0).all()


@given(st.integers(0, 999), st.integers(0, 11))
def test_basins_depend_neither_on_the_first_sector_nor_on_other_spectra(seed, turn):
    density = np.random.default_rng(seed).exponential(size=(3, 10, 12)) ** 4
    alone = watershed(density[1:2]).ravel()
    among_others = np.roll(watershed(np.roll(density, turn, 2)), -turn, 2)[1].ravel()
    assert (np.equal.outer(alone, alone) == np.equal.outer(among_others, among_others)).all()


def test_many_spectra_keep_their_places_and_directions_may_come_in_any_order():
    heights = np.linspace(1, 3, 500)
    density = heights[:, None, None] ** 2 * system(1, 8, 40)[:, ::-1]
    found = waves.partition_spectra(FREQUENCY, BANDWIDTH, DIRECTION[::-1] - 360, density, 20, 40)
    assert found.spectrum.tolist() == list(range(500))
    assert found.hm0 == pytest.approx(heights, rel=0.01)
    assert found.mean_dir == pytest.approx(40)
    assert found.tm02 == pytest.approx(0.7774 * 8, rel=0.02)  # of the uncut JONSWAP


@pytest.mark.parametrize(
    ("grid", "word"),
    [
        ((FREQUENCY[1:], BANDWIDTH[1:], DIRECTION), "44 bands"),
        ((FREQUENCY[::-1], BANDWIDTH, DIRECTION), "rise"),
        ((FREQUENCY, BANDWIDTH, DIRECTION / 2), "round the circle"),
    ],
)
def test_a_wrong_grid_is_refused(grid, word):
    with pytest.raises(UsageError, match=word):
        waves.partition_spectra(*grid, system(1, 8, 0))


def buoy_spectra(systems, count=20):
    """Of simulated records of 20 minutes, each a part of a longer one."""
    welch, channels = Welch.for_record(1536, 1.28), ("elevation", "east", "north")
    sea = waves.simulate_sea(systems, 1200 * count, 1.28, channels=channels, seed=1)
    transforms = [welch.transform(sea[name].reshape(count, -1))[..., 5:] for name in channels]
    shares = waves.maximum_entropy_distribution(*from_displacements(*transforms), 24)
    frequency = welch.frequency[5:]
    grid = frequency, np.full(len(frequency), welch.resolution), waves.sector_centres(24)
    return *grid, auto_spectrum(transforms[0])[..., None] * shares


@pytest.mark.parametrize(
    ("systems", "wind"),
    [
        ([(5, 9, 270, 30)], (18, 270)),
        ([(2, 14, 200, 15)], (2, 0)),
        ([(1.2, 4.5, 300, 30), (2, 14, 200, 15)], (10, 300)),
        ([(0.5, 3.2, 20, 30), (3, 15, 200, 12)], (6, 20)),
    ],
)
def test_a_buoys_noise_makes_no_systems(systems, wind):
    spectra = buoy_spectra([waves.WaveSystem(*each) for each in systems])
    found = waves.partition_spectra(*spectra, *wind, measured=True)
    assert (np.bincount(found.spectrum) == len(systems)).mean() >= 0.8
    heights = [np.median(found.hm0[found.partition == n]) for n in np.unique(found.partition)]
    assert heights[: len(systems)] == pytest.approx([each[0] for each in systems], rel=0.05)
    assert len(waves.partition_spectra(*spectra, wind_speed=0).hm0) > 3 * len(found.hm0)
