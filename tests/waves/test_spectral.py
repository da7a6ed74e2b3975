import numpy as np
import pytest

from archive.waves.models import jonswap, pierson_moskowitz
from archive.waves.sea_shape import fit_gamma, split_sea_and_swell
from archive.waves.spectral import energy_cutoff, moment, spectral_parameters
from archive.waves.summary import missing_share, summarise_spectra


def bands(top, width):
    frequency = np.arange(width / 2, top, width)
    return frequency, np.full(len(frequency), width)


UNCUT = bands(40, 2e-4)
BUOY = bands(0.6, 0.005)


def test_pierson_moskowitz_has_its_known_periods_and_width():
    sea = spectral_parameters(*UNCUT, pierson_moskowitz(UNCUT[0], 4, 10))
    assert sea["hm0"] == pytest.approx(4, abs=1e-6)
    assert sea["tp"] == pytest.approx(10, abs=0.02)
    assert sea["nu"] == pytest.approx(0.42466, abs=5e-5)
    assert [sea[n] for n in ("tm02", "tm01", "te")] == pytest.approx(
        [7.1037, 7.7177, 8.5722], abs=2e-4
    )


def test_pierson_moskowitz_cut_at_nine_tenths_of_its_energy():
    cut = energy_cutoff(*UNCUT, pierson_moskowitz(UNCUT[0], 4, 10), 0.9)
    assert cut["frequency"] == pytest.approx(0.18559, abs=2e-5)
    assert cut["epsilon"] == pytest.approx(0.4233, abs=2e-4)


def test_the_second_moment_doubles_with_the_cutoff():
    near, far = (bands(top, 2e-4) for top in (0.15, 1.0))
    m2 = [moment(*grid, pierson_moskowitz(grid[0], 4, 10), 2) for grid in (near, far)]
    assert m2[0] / m2[1] == pytest.approx(0.488, abs=1e-3)


@pytest.mark.parametrize(("gamma", "qp"), [(1, 2.0), (3.3, 3.143), (7, 4.685)])
def test_peakedness(gamma, qp):
    assert spectral_parameters(*UNCUT, jonswap(UNCUT[0], 4, 10, gamma))["qp"] == pytest.approx(
        qp, abs=2e-3
    )


def test_one_band_is_a_regular_wave():
    # 2 m high and of 10 s: E = ρgH²/8, carried at g·T/4π in deep water and √(gd) in shallow.
    spectrum = np.array([0.1]), np.array([0.01]), np.array([[50.0]])
    deep, shallow = (spectral_parameters(*spectrum, depth) for depth in (np.inf, 0.05))
    assert deep["energy"] == pytest.approx(5027.6, abs=0.1)
    assert deep["power"] == pytest.approx(5027.6 * 7.8065, rel=1e-4)
    assert shallow["power"] == pytest.approx(5027.6 * 0.70036, rel=2e-3)
    assert deep["tc"] == pytest.approx(10)
    assert deep["epsilon"] == pytest.approx(0, abs=1e-7)


def test_a_calm_has_a_height_and_no_period():
    sea = spectral_parameters(*BUOY, np.zeros((1, len(BUOY[0]))))
    assert sea["hm0"] == 0
    assert np.isnan([sea[name] for name in ("tp", "tm02", "epsilon", "qp")]).all()
    assert np.isnan(fit_gamma(*BUOY, np.zeros(len(BUOY[0]))))


@pytest.mark.parametrize("tp", [5.3, 8.0, 10.0, 12.7])
def test_gamma_comes_back_wherever_the_peak_falls(tp):
    gammas = np.array([1, 2, 3.3, 7])
    assert fit_gamma(*BUOY, jonswap(BUOY[0], 3, tp, gammas[:, None])) == pytest.approx(
        gammas, rel=0.05
    )


def test_wind_sea_and_swell_come_apart():
    swell, wind_sea = jonswap(BUOY[0], 2, 14, 7), jonswap(BUOY[0], 1.5, 5, 3.3)
    split = split_sea_and_swell(*BUOY, np.array([swell + wind_sea, swell, wind_sea]))
    assert split["hm0_swell"] == pytest.approx([2, 2, 0], abs=0.05)
    assert split["hm0_wind_sea"] == pytest.approx([1.5, 0, 1.5], abs=0.06)
    assert 1 / 14 < split["separation_frequency"][0] < 1 / 5


def test_missing_bands_are_judged_by_their_neighbours():
    density = np.array([[1, 2, 3, 4], [1, np.nan, 3, 4], [np.nan] * 4])
    assert missing_share(*bands(0.4, 0.1), density) == pytest.approx([0, 0.2, 1])


def test_no_bit_of_a_spectrums_parameters_depends_on_the_others_beside_it():
    """Units of work hold other spectra from run to run."""
    frequency, bandwidth = np.arange(3, 50) / 100, np.full(47, 0.01)
    random = np.random.default_rng(0)
    density = pierson_moskowitz(frequency, 3, 9) * random.gamma(8, 1 / 8, (300, 47))
    parts = density, *random.uniform(-0.7, 0.7, (2, 300, 47))
    together = summarise_spectra(frequency, bandwidth, *parts, 30)
    for rows in (slice(0, 1), slice(7, 10), slice(101, 300)):
        apart = summarise_spectra(frequency, bandwidth, *(part[rows].copy() for part in parts), 30)
        for name, values in apart.items():
            np.testing.assert_array_equal(values, together[name][rows], name)
