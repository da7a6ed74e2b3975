"""Raw records in NetCDF, from simulated samples."""

import tempfile

import numpy as np
import pytest

from archive.errors import ReadError
from archive.readers.netcdf import raw
from tests.readers.netcdf_files import HS, METRES, SECONDS, SPEED, TIME, advised, made, read, said
from tests.readers.reading import read_bytes, refusal

START = np.datetime64("2020-01-01", "us")
SINCE = {"units": "seconds since 2020-01-01"}
WAVE = np.round(np.sin(np.arange(64) / 2), 3)
TIMED = {"time": ("time", np.arange(64) / 2, SINCE)}
ELEVATION = {"eta": ("time", WAVE, METRES)}


def outline(content):
    """Each stretch's start in seconds, rate and length."""
    return [
        (
            (one.start - START) / np.timedelta64(1, "s"),
            one.rate,
            len(*list(one.channels.values())[:1]),
        )
        for one in content.raw
    ]


def test_times_in_days_give_the_true_rate_and_a_gap_ends_a_stretch():
    seconds = np.arange(64) * 0.4 + 600 * (np.arange(64) >= 40)
    days = {"TIME": ("time", 25567 + seconds / 86400, {"units": "days since 1950-01-01"})}
    assert outline(read(days | ELEVATION)) == [(0, 2.5, 40), (616, 2.5, 24)]


def test_pieces_join_up(monkeypatch):
    monkeypatch.setattr(raw, "_SAMPLES_AT_ONCE", 25)
    content = read(TIMED | {"z": ("time", -100 * WAVE, {"units": "cm", "positive": "down"})})
    pieces = list(content.raw)
    assert [(one.start - START) / np.timedelta64(1, "s") for one in pieces] == [0, 12.5, 25]
    assert np.concatenate([one.channels["elevation"] for one in pieces]) == pytest.approx(WAVE)
    assert content.rows_read == 64


CDIP = {
    "xyzStartTime": ("", np.int32(1577836900), {"units": "seconds since 1970-01-01 00:00:00 UTC"}),
    "xyzSampleRate": ("", np.float32(1.28), {"units": "hertz"}),
    "xyzFilterDelay": ("", np.float32(133.3), {"units": "second"}),
    "xyzFlagPrimary": (
        "xyzCount",
        np.int8([2] * 62 + [3, 4]),
        {
            "flag_values": [1, 2, 3, 4, 9],
            "flag_meanings": "good not_evaluated questionable bad missing",
        },
    ),
    "metaDeclination": ("", np.float32(11.46), {"units": "degree"}),
} | {
    f"xyz{axis}Displacement": (
        "xyzCount",
        np.float32(size * WAVE),
        {"units": "meter", "ancillary_variables": "xyzFlagPrimary"},
    )
    for axis, size in zip("XYZ", (2, 3, 1), strict=True)
}


def test_cdip_has_x_north_and_y_west():
    content = read(CDIP)
    (stretch,) = content.raw
    assert (stretch.start, stretch.rate) == (START - np.timedelta64(33_300, "ms"), 1.28)
    for name, size in (("elevation", 1), ("north", 2), ("east", -3)):
        assert stretch.channels[name] == pytest.approx(size * WAVE)
    assert np.flatnonzero(stretch.bad).tolist() == [62, 63]
    assert content.magnetic_north and "11.46" in said(content)
    assert not read(CDIP, declination=11.46).magnetic_north


def test_samples_beside_sea_states_are_read_on_request():
    content = read(TIME | HS | CDIP)
    assert content.raw is None and "--column elevation=" in said(content)
    samples = read(TIME | HS | CDIP, **advised(content.left_out["xyzZDisplacement"]))
    assert len(next(samples.raw).channels) == 3
    assert samples.sea_states is None and "hs" in samples.left_out


def bursts(about, **more):
    return {
        "time": ("time", [0.0, 3600], SINCE),
        "pressure": ("time sample", np.tile(WAVE + 15, (2, 1)), {"units": "dbar"} | about),
        "u": ("time sample", np.tile(WAVE, (2, 1)), SPEED),
        "v": ("sample time", np.tile(-WAVE, (2, 1)).T, SPEED),
    } | more


@pytest.mark.parametrize(
    ("variables", "attributes"),
    [
        (bursts({}), {"sample_interval": "0.25 s"}),
        (bursts({"sampling_frequency": 4}), {}),
        (bursts({}, sample=("sample", np.arange(64) / 4, SECONDS)), {}),
        (bursts({}, time=("time sample", np.add.outer([0, 3600], np.arange(64) / 4), SINCE)), {}),
    ],
)
def test_bursts(variables, attributes):
    assert outline(read(variables, attributes, sensor_height=0.2)) == [(0, 4, 64), (3600, 4, 64)]
    _, second = read(variables, attributes, sensor_height=0.2).raw
    assert second.channels["pressure"] == pytest.approx((WAVE + 15) * 1e4)
    assert second.channels["v"] == pytest.approx(-second.channels["u"])


def test_cf_pressure_includes_the_atmosphere_unless_the_user_denies_it():
    variables = bursts({"standard_name": "sea_water_pressure", "fs": 4})
    content = read(variables, sensor_height=0.2)
    assert next(content.raw).channels["pressure"][0] == 150_000 - 101_325
    (notice,) = [text for text in content.notices if "By its attributes" in text]
    gauge = read(variables, sensor_height=0.2, **advised(notice))
    assert next(gauge.raw).channels["pressure"][0] == 150_000


@pytest.mark.parametrize(
    "variables",
    [
        bursts({}),
        {"eta": ("n", WAVE, METRES)},
        {"time": ("time", np.arange(64) / 4, SECONDS)} | ELEVATION,
        {
            "time": ("time", np.arange(64) / 4, SINCE),
            "eta": ("time gauge", np.outer(WAVE, [1, 2]), METRES),
        },
    ],
    ids=["bursts", "untimed", "plain seconds", "two gauges"],
)
def test_advice_is_followed_until_the_samples_are_read(variables):
    data, options = made(variables), {}
    for _ in range(3):
        try:
            assert outline(read_bytes(data, **options))[0] == (0, 4, 64)
            break
        except ReadError as error:
            options |= advised(error.cure, TIME="2020-01-01", HZ="4", M="0.2")
    else:
        pytest.fail(f"still refused with {options}")
    assert options


def test_channels_name_variables_by_their_order():
    (stretch,) = read(TIMED | {"ch1": ("time", WAVE, METRES)}, channels=["time", "elevation"]).raw
    assert stretch.channels["elevation"] == pytest.approx(WAVE)


@pytest.mark.parametrize(
    "options",
    [{"rate": 4.0}, {"start": "2021-01-01"}, {"declination": 3.0}, {"sensor_height": 1.0}],
    ids=str,
)
def test_options_that_the_samples_deny(options):
    assert "Leave out" in refusal(made(TIMED | ELEVATION), **options).cure


def test_a_tide_gauge_is_no_raw_record():
    hourly = {"time": ("time", np.arange(64) * 3600.0, SINCE), "wspd": ("time", WAVE + 5, SPEED)}
    assert read(hourly | ELEVATION).raw is None


def test_the_copy_of_the_file_goes_with_the_last_sample(monkeypatch, tmp_path):
    data = made(TIMED | ELEVATION)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    content = read_bytes(data)
    assert list(tmp_path.iterdir())
    list(content.raw)
    assert not list(tmp_path.iterdir())
