"""Providers' own NetCDF files, and made ones that each show a fault, against known values."""

import netCDF4
import numpy as np
import pytest

from archive.waves.direction import directional_parameters, from_polar
from tests.readers.netcdf_files import said
from tests.readers.reading import directions, heights, read_path, refusal


@pytest.fixture
def fault(data):
    return lambda pattern: min((data.parent / "faults/files").glob(pattern))


def mean_direction(degrees):
    return np.degrees(np.angle(np.nanmean(np.exp(1j * np.radians(degrees))))) % 360


def count_and_highest(content):
    hm0 = content.sea_states.values["hm0"]
    return np.count_nonzero(~np.isnan(hm0)), round(float(np.nanmax(hm0)), 3)


def test_components_prevail_over_a_direction_without_attributes(fault):
    content = read_path(fault("NORAC_*.nc"))
    assert mean_direction(content.sea_states.values["wind_dir"]) == pytest.approx(198.3, abs=0.05)
    assert '"wind_direction" and the wind\'s components disagree' in said(content)
    asked = read_path(fault("NORAC_*.nc"), columns={"wind_dir": "wind_direction"})
    assert mean_direction(asked.sea_states.values["wind_dir"]) == pytest.approx(18.3, abs=0.05)
    assert "disagree" in said(asked)


def test_two_drifters_whose_row_sizes_name_the_wrong_dimension(fault):
    path = fault("xr_spotter*")
    assert '"SPOT-010102", "SPOT-010103"' in refusal(path.read_bytes()).cause
    first = read_path(path, select={"trajectory": "SPOT-010102"})
    assert (count_and_highest(first), first.station_id) == ((20, 2.182), "SPOT-010102")
    values = first.sea_states.values
    assert (values["spread"][0], values["mean_spread"][0]) == (30.372, 40.336)
    assert count_and_highest(read_path(path, select={"trajectory": "SPOT-010103"}))[0] == 45


def test_a_sound_density_is_read_beside_a_broken_directional_one(fault):
    content = read_path(fault("pnnl.spotter*"))
    (spectra,) = content.spectra
    with netCDF4.Dataset(fault("pnnl.spotter*")) as file:
        assert heights(spectra) == pytest.approx(file["wave_hs"][:].data, rel=1e-4)
        at_peak = directions(spectra)[np.arange(11), spectra.parts["density"].argmax(axis=1)]
        assert at_peak == pytest.approx(file["wave_dp"][:].data % 360, abs=0.01)
        pressure = content.sea_states.values["air_pressure"]
        assert pressure[~np.isnan(pressure)] == pytest.approx(file["air_pressure"][:].compressed())
    assert '"wave_dir_energy_density" disagrees' in said(content)
    assert content.position == pytest.approx((48.1, -123.03), abs=0.03)


def test_bad_but_correctable_data_fail(fault):
    rows = read_path(fault("copernicus_flag3.nc")).sea_states
    hm0, failed = rows.values["hm0"], rows.flags["hm0"] == 4
    assert (hm0[failed].max(), hm0[~failed].max()) == (9.5, 3.62)


def test_magnetic_north_is_recorded_or_turned(fault):
    content = read_path(fault("aodn_mag.nc"))
    assert content.magnetic_north and "--declination" in said(content)
    turned = read_path(fault("aodn_mag.nc"), declination=12.5)
    assert not turned.magnetic_north
    assert turned.sea_states.values["peak_dir"].tolist() == [212.5] * 3


def test_a_mean_spread_is_not_the_peaks(fault):
    values = read_path(fault("aodn_wmds.nc")).sea_states.values
    assert "spread" not in values and values["mean_spread"].tolist() == [44] * 3


def test_a_mislabelled_density(fault):
    content = read_path(fault("density_mislabelled.nc"))
    assert "180/π" in said(content) and set(content.spectra[0].flags) == {4}
    mended = read_path(fault("density_mislabelled.nc"), units={"density": "m2/Hz/deg"})
    assert heights(mended.spectra[0]) == pytest.approx(3, abs=0.01)
    assert mended.spectra[0].flags is None and "factor" not in said(mended)


def test_wavewatch_periods_as_frequencies_and_a_broken_direction_by_band(fault):
    content = read_path(fault("RSCD_*_freq.nc"))
    values = content.sea_states.values
    assert (count_and_highest(content)[0], content.station_id) == (744, "W001933N55743")
    assert mean_direction(values["peak_dir"]) == pytest.approx(44.7, abs=0.05)
    assert [values[name].mean() for name in ("tm02", "te")] == pytest.approx([4.84, 5.9], abs=0.005)
    (spectra,) = content.spectra
    assert np.median(heights(spectra) / values["hm0"]) == pytest.approx(1, abs=0.02)
    # The file's th1m is stuck at 180° wherever the waves come from the northern half.
    assert list(spectra.parts) == ["density"] and '"th1m" disagrees' in said(content)
    (asked,) = read_path(fault("RSCD_*_freq.nc"), units={"alpha1": "from"}).spectra
    a1, b1 = from_polar(asked.parts["r1"], asked.parts["alpha1"], 1)
    ours = directional_parameters(asked.bandwidth, asked.parts["density"], a1, b1)
    assert np.median(np.abs(ours["spread"] - values["spread"])) < 1


@pytest.mark.parametrize("options", [{}, {"columns": {"wind_speed": "wnd"}}])
def test_wind_and_depth_beside_spectra(data, options):
    content = read_path(data / "model_spectra/ww3file.nc", select={"station": "1"}, **options)
    values = content.sea_states.values
    assert values["wind_speed"].mean() == pytest.approx(4.8, abs=0.05)
    assert (set(values["wind_height"]), round(content.depth, 1)) == ({10}, 106.6)
    assert (len(content.spectra[0].time), content.left_out) == (9, {})


def test_era5_spectra_against_wavespectra(data):
    (spectra,) = read_path(data / "model_spectra/era5file.nc", near=(-36, 0)).spectra
    parts = spectra.parts
    ours = directional_parameters(spectra.bandwidth, parts["density"], parts["a1"], parts["b1"])
    assert (heights(spectra)[0], ours["mean_dir"][0]) == pytest.approx((2.4998, 290.55), rel=1e-3)


def test_times_with_a_cf_role_are_no_stations(fault):
    content = read_path(fault("pws.spotter*"))
    assert (count_and_highest(content), content.station_id) == ((47, 3.75), "SPOT-30903C")
    assert content.sea_states.values["tm01"][0] == 8.12
    assert list(content.left_out) == ["humidity"]


def test_a_drifter_on_ice_whose_tp_is_no_peak_period(fault):
    content = read_path(fault("data_drift_waves_Laptev*"))
    assert count_and_highest(content) == (359, 2.005)
    values = content.sea_states.values
    assert "tp" not in values and np.nanmax(values["tm02"]) == pytest.approx(12.098656)
    (spectra,) = content.spectra
    assert (len(spectra.time), heights(spectra).max()) == (359, pytest.approx(2.005, rel=0.01))


def test_cdip_has_its_sea_temperature_on_other_times(data):
    content = read_path(data / "netcdf/028p0_d24_rt.nc")
    rows = content.sea_states
    (place,) = np.flatnonzero(rows.time == np.datetime64(1734629300, "s"))
    assert (rows.values["sea_temperature"][place], rows.flags["sea_temperature"][place]) == (
        14.75,
        4,
    )
    assert np.isnan(rows.values["hm0"][place]) and content.station_id == "46221"
