"""Layouts of providers whose files are not at hand, made after their documentation."""

import gzip

import numpy as np
import pytest

from archive.readers.files import NotWaveData
from tests.readers.netcdf_files import FREQUENCY, HS, METRES, TIME, read
from tests.readers.reading import (
    column,
    directions,
    heights,
    netcdf,
    read_bytes,
    refusal,
    row,
    times,
)


@pytest.mark.parametrize(
    ("values", "about", "second"),
    [
        (
            np.float32([25567, 25567 + 1 / 24]),
            {"units": "days since 1950-01-01"},
            "2020-01-01T01:00",
        ),
        ([0, 60], {"units": "minutes since 2020-01-01 08:00:00 +8"}, "2020-01-01T01:00"),
        ([17698224, 17698225], {"units": "hours since 1-1-1 00:00:0.0"}, "2020-01-01T01:00"),
        ([0, 59], {"units": "days since 2020-01-01", "calendar": "noleap"}, "2020-03-01T00:00"),
        (["2020-01-01T00:00Z", "2020-01-01T01:00Z"], {}, "2020-01-01T01:00"),
        ([2020010100, 2020010101], {}, "2020-01-01T01:00"),
        ([202001010000, 202001010130], {"units": "YYYYMMDDhhmm"}, "2020-01-01T01:30"),
        ([1577836800, 1577840400], {}, "2020-01-01T01:00"),
    ],
)
def test_times(values, about, second):
    assert times(read({"time": ("time", values, about)} | HS))[1] == second + ":00"


def test_a_date_in_parts():
    parts = {"year": 2020, "month": 2, "dd": [28, 29], "hour": 6.5}
    variables = {name: ("time", np.broadcast_to(value, 2), {}) for name, value in parts.items()}
    content = read(variables | HS, columns={"day": "dd"})
    assert (times(content)[1], list(content.sea_states.values)) == ("2020-02-29T06:30:00", ["hm0"])


def test_wavewatch_periods_are_of_the_whole_sea_and_its_partitions_are_not():
    def described(value, units, standard_name, long_name):
        about = {"units": units, "standard_name": standard_name, "long_name": long_name}
        return "time", [value, value], about

    period = (
        "sea_surface_wind_wave_mean_period_from_variance_spectral_density_second_frequency_moment"
    )
    variables = {
        "t02": described(6.0, "s", period, "mean period T02"),
        "phs0": described(0.5, "m", "", "wave significant height partition 0"),
        "spread": described(30.0, "degrees", "", "directional spreading"),
    }
    assert row(read(TIME | HS | variables), "2020-01-01") == {
        "hm0": 1,
        "tm02": 6,
        "hm0_wind_sea": 0.5,
    }
    of_swan = read(TIME | HS | variables, {"Directional_convention": "nautical"})
    assert column(of_swan, "mean_spread") == [30, 30]


def test_by_standard_names_alone():
    def named(standard_name, value, units):
        return "time", [value, value], {"standard_name": standard_name, "units": units}

    content = read(
        TIME
        | {"hs": named("sea_surface_swell_wave_significant_height", 1.0, "m")}
        | {"var1": named("sea_surface_wave_significant_height", 250.0, "cm")}
        | {"var2": named("sea_surface_wave_to_direction", np.pi / 2, "radian")}
        | {"dir": named("direction_of_sea_water_velocity", 5.0, "degree")}
        | {"fp": named("sea_surface_wave_peak_frequency", 0.125, "s-1")}
    )
    assert row(content, "2020-01-01") == pytest.approx(
        {"hm0": 2.5, "mean_dir": 270, "tp": 8, "hm0_swell": 1, "current_towards": 5}
    )


def test_a_storm_beyond_valid_max_is_not_hidden():
    about = METRES | {"valid_max": np.float32(20), "_FillValue": np.float32(-999.99)}
    assert column(read(TIME | {"waveHs": ("time", np.float32([20.7, -999.99]), about)})) == [
        20.7,
        None,
    ]


def test_era5_in_its_newer_layout():
    grid = "valid_time latitude longitude"
    swh = np.float32([[[1, np.nan], [3, 4]]] * 2)
    variables = {
        "number": ("", 0, {}),
        "valid_time": (
            "valid_time",
            [1577836800, 1577840400],
            {"units": "seconds since 1970-01-01"},
        ),
        "latitude": ("latitude", [51.0, 50.0], {"units": "degrees_north"}),
        "longitude": ("longitude", [358.0, 359.0], {"units": "degrees_east"}),
        "expver": ("valid_time", ["0001", "0005"], {}),
        "swh": (grid, swh, METRES | {"standard_name": "unknown"}),
        "tp": (grid, swh, METRES | {"long_name": "Total precipitation"}),
        "u10": (grid, swh, {"units": "m s**-1"}),
        "v10": (grid, 0 * swh, {"units": "m s**-1"}),
    }
    content = read(variables, near=(50.9, -1.1))
    assert row(content, "2020-01-01") == {
        "hm0": 1,
        "wind_speed": 1,
        "wind_dir": 270,
        "wind_height": 10,
    }
    assert content.position == (51, -2)
    assert column(read(variables, select={"latitude": "50", "longitude": "359"})) == [4, 4]


def test_levels_are_joined_only_where_they_do_not_overlap():
    apart = {"swh": ("time expver", [[1, np.nan], [np.nan, 2]], METRES)}
    assert column(read(TIME | apart)) == [1, 2]
    members = TIME | {"swh": ("time number", [[1.0, 5], [2, 6]], METRES)}
    assert "--select number=" in str(refusal(netcdf(members)))
    assert column(read(members, select={"number": "1"})) == [5, 6]


def test_a_rotated_grid():
    variables = {
        "rlat": ("rlat", [0.0, 1.0], {"standard_name": "grid_latitude"}),
        "lat": ("rlat rlon", [[54.0, 54.2], [55, 55.2]], {"standard_name": "latitude"}),
        "lon": ("rlat rlon", [[6.0, 7], [5.8, 6.8]], {"standard_name": "longitude"}),
        "hs": ("time rlon rlat", [[[1.0, 2], [3, 4]]] * 2, METRES),
        "depth": ("rlat rlon", [[30.0, 20], [45, 40]], METRES),
    }
    content = read(TIME | variables, near=(55, 5.7))
    assert (column(content), content.position, content.depth) == ([2, 2], (55, 5.8), 45)


NAMES = {"station_name": ("station", ["north", "south"], {"cf_role": "timeseries_id"})}
ROWS = {
    "time": ("obs", [0.0, 1, 0, 1], TIME["time"][2]),
    "hs": ("obs", [1.0, 2, 5, 6], METRES),
}
LETTERS = np.array(["north"] * 2 + ["south"] * 2, "S5").view("S1").reshape(4, 5)


@pytest.mark.parametrize(
    "variables",
    [
        TIME | NAMES | {"hs": ("station time", [[1.0, 2], [5, 6]], METRES)},
        ROWS | {"station_name": ("obs letters", LETTERS, {})},
        ROWS | NAMES | {"row_size": ("station", [2, 2], {"sample_dimension": "obs"})},
        ROWS | NAMES | {"owner": ("obs", [0, 0, 1, 1], {"instance_dimension": "station"})},
    ],
    ids=["a dimension", "ERDDAP rows", "contiguous", "indexed"],
)
def test_stations_are_named_and_picked(variables):
    message = str(refusal(netcdf(variables), near=(60, 5)))
    assert '"north", "south"' in message and "--select" in message
    assert column(read(variables, select={"station_name": "south"})) == [5, 6]


def test_aodn_flags_and_an_empty_hm0():
    meanings = {
        "flag_values": [1, 2, 3, 4, 9],
        "flag_meanings": "good not_evaluated questionable bad missing",
    }
    variables = {
        "WSSH": ("time", [-9999.0] * 2, METRES | {"_FillValue": -9999.0}),
        "WHTH": ("time", [1.0, 2], METRES | {"ancillary_variables": "WAVE_quality_control"}),
        "WAVE_quality_control": ("time", np.int8([3, 4]), meanings),
    }
    content = read(TIME | variables)
    assert (column(content), content.sea_states.flags["hm0"].tolist()) == ([1, 2], [3, 4])


def directional(density, about, direction_about=None, **others):
    """All the energy is in the second band, and in the bin at 90°."""
    values = np.zeros((2, 1, 4, 12))
    values[:, :, 1, 3] = density
    return (
        TIME
        | others
        | {
            "frequency": ("frequency", FREQUENCY, {"units": "s-1"}),
            "direction": ("direction", np.arange(0.0, 360, 30), direction_about or {}),
            "efth": ("time station frequency direction", values, about),
        }
    )


@pytest.mark.parametrize(
    ("variables", "direction"),
    [
        (
            directional(
                5 / (np.pi / 6),
                {"units": "m2 s rad-1"},
                {"standard_name": "sea_surface_wave_to_direction"},
            ),
            270,
        ),
        (
            directional(
                5 / 30,
                {"units": "m^2/Hz/deg"},
                {"standard_name": "sea_surface_wave_from_direction"},
            ),
            90,
        ),
        (
            directional(5 / (np.pi / 6), {"units": "m2 s rad-1", "direction_convention": "toward"}),
            270,
        ),
        (directional(5 / 30, {"units": "m**2 s"}, hs=("time station", [[2.0], [2.0]], METRES)), 90),
    ],
    ids=["WAVEWATCH", "per degree", "WIS", "settled by the height"],
)
def test_spectra_by_direction(variables, direction):
    (spectra,) = read(variables).spectra
    assert heights(spectra) == pytest.approx([2, 2])  # 5 m²/Hz over 0.05 Hz
    assert directions(spectra)[0, 1] == pytest.approx(direction)
    assert spectra.parts["a2"][0, 1] == pytest.approx(-1)


def test_a_declination_turns_the_second_harmonic_twice_as_far():
    variables = directional(5 / 30, {"units": "m^2/Hz/deg"})
    (spectra,) = read(variables, declination=30).spectra
    turned = [spectra.parts[name][0, 1] for name in ("a1", "b1", "a2", "b2")]
    assert turned == pytest.approx([-0.5, 3**0.5 / 2, -0.5, -(3**0.5) / 2])  # from 120°


def test_per_degree_or_per_radian_is_never_guessed():
    variables = directional(5 / 30, {"units": "m2 s"})
    assert "--unit density=" in str(refusal(netcdf(variables)))
    assert heights(read(variables, units={"density": "m2/Hz/deg"}).spectra[0])[0] == pytest.approx(
        2
    )


def test_era5_spectra():
    logarithm = np.full((2, 30, 24), np.nan)
    logarithm[:, 10, 0] = 1
    variables = {
        "frequency": ("frequency", np.arange(1, 31), {}),
        "direction": ("direction", np.arange(1, 25), {}),
        "d2fd": ("time frequency direction", logarithm, {"units": "m**2 s radian**-1"}),
    }
    (spectra,) = read(TIME | variables).spectra
    assert spectra.frequency[10] == pytest.approx(0.0896, abs=1e-4)
    assert spectra.parts["density"][0, 9:11] == pytest.approx([0, 10 * np.radians(15)])
    assert directions(spectra)[0, 10] == pytest.approx(187.5)


def test_moments_are_read_only_in_a_known_sense():
    def banded(value):
        return "time frequency", np.full((2, 4), value), {}

    variables = TIME | {"FREQUENCY": ("frequency", FREQUENCY, {}), "ENERGY": banded(1.0)}
    variables |= {"A1": banded(0.8), "B1": banded(0.0)}
    assert list(read(variables).spectra[0].parts) == ["density"]
    (spectra,) = read(variables | {"DIRECTION": banded(270.0)}).spectra
    assert directions(spectra) == pytest.approx(270)


@pytest.mark.parametrize("model", ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF4"])
def test_a_cut_file_is_refused(model):
    hours = np.arange(500.0)
    variables = {"time": ("time", hours, TIME["time"][2]), "hs": ("time", hours / 99 + 1, METRES)}
    whole = netcdf(variables, model, title="x" * 999)
    assert len(column(read_bytes(gzip.compress(whole), "whole.nc.gz"))) == 500
    assert "cut short" in refusal(whole[:-80], "cut.nc").cause


def test_a_classic_header_that_would_crash_the_library():
    whole = netcdf(TIME | HS, "NETCDF3_CLASSIC")
    assert "damaged" in refusal(whole[:12] + b"\x7f" + whole[13:], "damaged.nc").cause


def test_a_file_without_waves():
    assert isinstance(refusal(netcdf(TIME | {"sst": ("time", [280.0, 281], {})})), NotWaveData)
