"""Spectra in NetCDF: their bands, their units and the sense of their directions."""

import numpy as np
import pytest

from tests.readers.netcdf_files import DEGREES, FREQUENCY, METRES, TIME, advised, made, read, said
from tests.readers.reading import directions, heights, read_bytes, refusal

BANDS = TIME | {"frequency": ("frequency", FREQUENCY, {"units": "Hz"})}
DENSITY = [[0.0, 5, 0, 0]] * 2  # 2 m, since 5 m²/Hz over 0.05 Hz is 0.25 m²
FROM_30 = {"peak_dir": ("time", [30.0, 30], DEGREES), "hm0": ("time", [2.0, 2], METRES)}
# A wave from 30° in the four senses, as (angle, words for --unit).
SENSES = [(30, "from"), (210, "towards"), (60, "cartesian-from"), (240, "cartesian-towards")]


def with_moments(angle):
    turn = np.radians(angle)
    moments = {
        "a1": np.cos(turn),
        "b1": np.sin(turn),
        "a2": np.cos(2 * turn),
        "b2": np.sin(2 * turn),
    }
    parts = {name: ("time frequency", np.full((2, 4), 0.8 * x), {}) for name, x in moments.items()}
    return BANDS | parts | {"energy": ("time frequency", DENSITY, {"units": "m2 s"})}


def by_direction(angle, axis=None, unit="m2/Hz/deg"):
    axis = np.arange(0.0, 360, 30) if axis is None else axis
    values = np.multiply.outer(DENSITY, axis % 360 == angle) / 30
    return BANDS | {
        "direction": ("direction", axis, DEGREES),
        "efth": ("time frequency direction", values, {"units": unit}),
    }


def assert_from_30(content):
    (spectra,) = content.spectra
    assert heights(spectra) == pytest.approx([2, 2])
    assert directions(spectra)[:, 1] == pytest.approx([30, 30])
    a2, b2 = (spectra.parts[name][0, 1] for name in ("a2", "b2"))
    assert np.degrees(np.arctan2(b2, a2)) == pytest.approx(60)


@pytest.mark.parametrize("layout", [with_moments, by_direction])
@pytest.mark.parametrize(("angle", "words"), SENSES)
def test_the_sense_is_the_users_or_follows_from_the_files_own_direction(layout, angle, words):
    assert_from_30(read(layout(angle) | FROM_30))
    assert_from_30(read(layout(angle), units={"alpha1": words}))


def test_advice_on_an_unstated_sense():
    for variables in (with_moments(30), by_direction(210)):
        assert_from_30(read(variables, **advised(said(read(variables)))))


def test_a_stated_sense_that_the_files_own_direction_denies():
    variables = by_direction(210) | FROM_30
    variables["direction"] = (
        *variables["direction"][:2],
        {"standard_name": "sea_surface_wave_from_direction"},
    )
    assert "disagree at 2 of 2 times, usually by 180°" in said(read(variables))


def test_met_norway_and_imos():
    variables = by_direction(210)
    variables["SPEC"] = variables.pop("efth")
    assert_from_30(read(variables, {"institution": "Norwegian Meteorological Institute"}))
    variables = by_direction(0)
    variables["SSWV_MAG"] = variables.pop("efth")
    assert read(variables).magnetic_north
    assert_from_30(read(variables, declination=30))


def test_a_direction_that_closes_the_circle_counts_once():
    content = read(by_direction(0, np.arange(0.0, 361, 30)))
    assert heights(content.spectra[0]) == pytest.approx([2, 2])


def test_advice_on_a_part_of_the_circle_and_on_units():
    data = made(by_direction(30, np.arange(0.0, 180, 30)) | FROM_30)
    assert read_bytes(data, **advised(refusal(data).cure)).sea_states.values["hm0"][0] == 2
    for unit in ("m2 s", "joules"):
        data = made(by_direction(30, unit=unit))
        assert "--unit density=" in refusal(data).cure
        assert_from_30(read_bytes(data, units={"density": "m2/Hz/deg"}))


@pytest.mark.parametrize(
    ("axis_unit", "unit", "values"),
    [
        ("rad/s", "m2 s rad-1", np.divide(DENSITY, 2 * np.pi)),
        ("rad/s", "m2/Hz", DENSITY),
        ("Hz", "m2 s rad-1", np.divide(DENSITY, 2 * np.pi)),
        ("Hz", "cm2/Hz", np.multiply(DENSITY, 1e4)),
        ("Hz", "log10(m2 s+1E-12)", np.log10(np.add(DENSITY, 1e-12))),
    ],
)
def test_units_of_a_density(axis_unit, unit, values):
    axis = FREQUENCY * (2 * np.pi if axis_unit == "rad/s" else 1)
    variables = TIME | {
        "f": ("f", axis, {"units": axis_unit}),
        "ef": ("time f", values, {"units": unit}),
    }
    (spectra,) = read(variables).spectra
    assert (spectra.frequency, heights(spectra)) == (
        pytest.approx(FREQUENCY),
        pytest.approx([2, 2]),
    )


def test_copernicus_gives_the_bands_for_every_time():
    centres = np.array([FREQUENCY, [0.1, 0.2, 0.3, np.nan]])
    halves = np.array([[0.025], [0.05]])

    def banded(value, about):
        return "time nfreq", np.where(np.isnan(centres), np.nan, value), about

    content = read(
        TIME
        | {
            "FREQUENCY": ("time nfreq", centres, {"units": "s-1", "bounds": "FREQUENCY_BOUNDS"}),
            "FREQUENCY_BOUNDS": (
                "time nfreq nv",
                np.stack([centres - halves, centres + halves], -1),
                {},
            ),
            "VSPEC1D": banded(DENSITY, {"units": "m2 s"}),
            "THETA1": banded(200.0, DEGREES),
            "STHETA1": banded(np.degrees(0.5), DEGREES),
        }
    )
    first, second = sorted(content.spectra, key=lambda spectra: spectra.time[0])
    assert (heights(first), heights(second)) == (pytest.approx([2]), pytest.approx([8**0.5]))
    assert second.frequency.tolist() == [0.1, 0.2, 0.3]
    assert (second.parts["alpha1"][0, 1], second.parts["r1"][0, 1]) == pytest.approx((200, 0.875))
    assert content.left_out == {}


def test_directions_come_from_a_directional_density_that_agrees():
    variables = by_direction(30) | {"ef": ("time frequency", DENSITY, {"units": "m2 s"})}
    assert_from_30(read(variables))


def test_a_second_density_for_the_same_times_is_named():
    variables = BANDS | {
        "VDEN": ("time frequency", DENSITY, {"units": "m2 s"}),
        "wave_spectrum": ("time frequency", np.multiply(DENSITY, 4), {"units": "m2 s"}),
        "accel_energy_spectrum": ("time frequency", DENSITY, {}),
    }
    content = read(variables)
    assert heights(content.spectra[0]) == pytest.approx([2, 2])
    assert content.left_out["accel_energy_spectrum"] is None
    other = read(variables, **advised(content.left_out["wave_spectrum"]))
    assert heights(other.spectra[0]) == pytest.approx([4, 4])


def test_empty_spectra_are_not_called_stored():
    empty = BANDS | {"ef": ("time frequency", np.full((2, 4), np.nan), {})}
    assert "empty" in refusal(made(empty)).cause
    content = read(empty | FROM_30)
    assert content.spectra == [] and "spectra are empty" in said(content)


def test_spectra_of_several_members():
    variables = BANDS | {"ef": ("run time frequency", [DENSITY, np.multiply(DENSITY, 4)], {})}
    data = made(variables)
    assert heights(read_bytes(data, **advised(refusal(data).cure)).spectra[0])[0] == pytest.approx(
        2
    )
