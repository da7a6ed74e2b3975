"""Several series in one NetCDF file, and variables on other times or levels than the waves."""

import numpy as np
import pytest

from tests.readers.netcdf_files import (
    DEGREES,
    HOURS,
    HS,
    METRES,
    SECONDS,
    SPEED,
    TIME,
    advised,
    made,
    read,
    said,
)
from tests.readers.reading import column, read_bytes, refusal, row, times

NAN = np.nan
BUOYS = {"name": ("trajectory", ["north", "south"], {"cf_role": "trajectory_id"})}
# The two follow each other in time, so nothing but the layout tells them apart.
ROWS = {"time": ("obs", [0.0, 1, 2, 3, 4], HOURS), "hs": ("obs", [1.0, 2, 5, 6, 7], METRES)}
PADDED = {
    "time": ("trajectory obs", [[0, 1, NAN], [2, 3, 4]], HOURS),
    "hs": ("trajectory obs", [[1, 2, NAN], [5, 6, 7]], METRES),
}
APART = [[1, 2, NAN, NAN, NAN], [NAN, NAN, 5, 6, 7]]
AXIS = {"time": ("time", ROWS["time"][1], HOURS)}


def in_groups(*names):
    spans = (slice(0, 2), slice(2, 5))
    return {
        f"{group}/{name}": ("obs", values[span], about)
        for group, span in zip(names, spans, strict=True)
        for name, (_, values, about) in ROWS.items()
    }


LAYOUTS = {
    "contiguous": ROWS | BUOYS | {"n": ("trajectory", [2, 3], {"sample_dimension": "obs"})},
    "contiguous, undeclared": ROWS | BUOYS | {"rowSize": ("trajectory", [2, 3], {})},
    "contiguous, unnamed": ROWS | {"n": ("feature", [2, 3], {"sample_dimension": "obs"})},
    "indexed": ROWS | BUOYS | {"i": ("obs", [0, 0, 1, 1, 1], {"instance_dimension": "trajectory"})},
    "incomplete": PADDED | BUOYS,
    "incomplete, unnamed": {k: ("unit obs", v, a) for k, (_, v, a) in PADDED.items()},
    "incomplete, transposed": BUOYS
    | {k: ("obs trajectory", np.transpose(v), a) for k, (_, v, a) in PADDED.items()},
    "a name in each row": ROWS | {"trajectory": ("obs", ["a", "a", "b", "b", "b"], {})},
    "a member in each row": ROWS
    | {"m": ("obs", [3, 3, 4, 4, 4], {"standard_name": "realization"})},
    "an unknown dimension": AXIS | {"hs": ("deployment time", APART, METRES)},
    "names that repeat": AXIS
    | {"hs": ("station time", APART, METRES), "station": ("station", ["x1", "x1"], {})},
    "groups": in_groups("north", "south"),
    "nested groups": in_groups("2020/north buoy", "2020/south buoy"),
}


def heights_of(content):
    return [height for height in column(content) if height]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_series_are_never_blended_and_the_advice_picks_the_first(layout):
    data = made(LAYOUTS[layout])
    error = refusal(data, near=(60, 5))
    assert "never blended" in error.cure
    content = read_bytes(data, **advised(error.cure))
    assert heights_of(content) == [1, 2] and times(content)[0] == "2020-01-01T00:00:00"
    assert "no valid time" not in said(content)


@pytest.mark.parametrize(
    "layout", ["contiguous", "indexed", "incomplete", "incomplete, transposed"]
)
def test_a_series_has_its_own_name_times_and_position(layout):
    place = {"lat": ("trajectory", [70.0, 50], {}), "lon": ("trajectory", [1.0, 2], {})}
    content = read(LAYOUTS[layout] | place, {"station": "array"}, select={"name": "south"})
    assert (column(content), times(content)[0]) == ([5, 6, 7], "2020-01-01T02:00:00")
    assert (content.station_id, content.position, content.rows_read) == ("south", (50, 2), 3)


def test_named_series_without_a_way_to_tell_their_rows():
    for options in ({}, {"select": {"name": "south"}}):
        assert "which values" in refusal(made(ROWS | BUOYS), **options).cause


def test_row_sizes_that_reach_beyond_the_rows():
    cut = ROWS | BUOYS | {"n": ("trajectory", [4, 3], {"sample_dimension": "obs"})}
    assert "reaches beyond" in refusal(made(cut), select={"name": "north"}).cause


def test_a_forecast_step_has_its_valid_times():
    variables = {
        "time": ("time", [0.0, 12], HOURS | {"standard_name": "forecast_reference_time"}),
        "step": ("step", [3.0, 6], {"units": "hours"}),
        "valid_time": ("time step", [[3.0, 6], [15, 18]], HOURS),
        "swh": ("time step", [[1.0, 2], [3, 4]], METRES),
    }
    assert "never blended" in refusal(made(variables)).cure
    content = read(variables, select={"step": "6"})
    assert (column(content), [time[11:13] for time in times(content)]) == ([2, 4], ["06", "18"])


def test_one_step_of_a_model():
    variables = {
        "time": ("", 6.0, HOURS),
        "lat": ("lat", [60.0, 61], {}),
        "lon": ("lon", [3.0, 4], {}),
        "hs": ("lat lon", [[1.0, 2], [3, 4]], METRES),
    }
    assert row(read(variables, near=(61, 3)), "2020-01-01T06") == {"hm0": 3}


WEATHER = {
    "met_time": ("met_time", [0.5, 1.0], HOURS),
    "wind_speed": ("met_time", [7.0, 8], SPEED | {"sensor_height": 4.0}),
    "air_temperature": ("met_time", [280.0, 281], {"units": "K"}),
}


def test_weather_keeps_its_own_times():
    content = read(TIME | HS | WEATHER)
    assert [time[11:16] for time in times(content)] == ["00:00", "00:30", "01:00"]
    assert (column(content), content.rows_read) == ([1, None, 2], 3)
    assert column(content, "wind_speed") == [None, 7, 8]
    assert column(content, "wind_height") == [None, 4, 4]
    assert column(content, "air_temperature") == [None, 6.85, 7.85]


def test_weather_is_of_the_selected_series_or_left_out():
    unassigned = read(LAYOUTS["contiguous"] | WEATHER, select={"name": "south"})
    assert list(unassigned.sea_states.values) == ["hm0"]
    assert {"wind_speed", "air_temperature"} <= unassigned.left_out.keys()
    sizes = {"n_met": ("trajectory", [1, 1], {"sample_dimension": "met_time"})}
    content = read(LAYOUTS["contiguous"] | WEATHER | sizes, select={"name": "south"})
    assert column(content, "wind_speed") == [8, None, None, None]


def test_weather_on_a_grid_of_its_own():
    def axes(suffix, step):
        return {
            name + suffix: (name + suffix, [50.0, 50 + step], {"standard_name": name})
            for name in ("latitude", "longitude")
        }

    values = [[[1.0, 2], [3, 4]]] * 2
    variables = TIME | axes("", 1) | axes("_air", 0.25)
    variables["swh"] = "time latitude longitude", values, METRES
    variables["wspd"] = "time latitude_air longitude_air", values, SPEED
    assert row(read(variables, near=(50.3, 50.3)), "2020-01-01") == {"hm0": 1, "wind_speed": 4}


def test_the_sensors_of_one_station_in_groups():
    content = read(
        TIME
        | {
            "payload_1/wave_sensor_1/significant_wave_height": HS["hs"],
            "payload_1/wave_sensor_1/dominant_period": ("time", [8.0, 9], SECONDS),
            "payload_1/anemometer_1/wind_speed": ("time", [5.0, 6], SPEED),
            "payload_1/anemometer_2/wind_speed": ("time", [5.5, 6.5], SPEED),
        }
    )
    assert row(content, "2020-01-01") == {"hm0": 1, "tp": 8, "wind_speed": 5}
    assert list(content.left_out) == ["payload_1/anemometer_2/wind_speed"]


def test_a_group_with_a_position_of_its_own_is_another_station():
    variables = TIME | {"buoy/hs": HS["hs"], "mast/wind_speed": ("time", [5.0, 6], SPEED)}
    variables |= {
        f"{g}/{n}": ("", x, {}) for g, x in (("buoy", 5.0), ("mast", 9.0)) for n in ("lat", "lon")
    }
    assert '"buoy", "mast"' in refusal(made(variables)).cause
    content = read(variables, select={"group": "buoy"})
    assert (row(content, "2020-01-01"), content.position) == ({"hm0": 1}, (5, 5))
    assert "mast/wind_speed" in content.left_out


MAST = TIME | {
    "height": ("height", [10.0, 100], METRES),
    "u": ("time height", [[3.0, 6]] * 2, SPEED | {"standard_name": "eastward_wind"}),
    "v": ("time height", [[4.0, 8]] * 2, SPEED | {"standard_name": "northward_wind"}),
}


def test_every_level_of_the_wind_is_read():
    content = read(MAST | HS)
    assert row(content, "2020-01-01") == pytest.approx(
        {"hm0": 1, "wind_speed": 5, "wind_dir": 216.8699, "wind_height": 10}
    )
    assert content.sea_states.further_levels[100].values["wind_speed"].tolist() == [10, 10]
    upper = read(MAST | HS, select={"height": "100"})
    assert (column(upper, "wind_speed"), column(upper, "wind_height")) == ([10, 10], [100, 100])


def wind(direction, about, speed=5.0):
    return TIME | {
        "uwnd": ("time", [5.0, 5], SPEED),
        "vwnd": ("time", [0.0, 0], SPEED),
        "wind_speed": ("time", [speed] * 2, SPEED),
        "wind_direction": ("time", [direction] * 2, DEGREES | about),
    }


@pytest.mark.parametrize(
    ("variables", "direction", "is_reported"),
    [
        (wind(271.0, {}), 271, False),
        (wind(90.0, {}), 270, True),
        (wind(90.0, {"standard_name": "wind_to_direction"}), 270, False),
        (wind(90.0, {"standard_name": "wind_from_direction"}), 90, True),
        (wind(270.0, {}, speed=9.7), 270, True),
    ],
)
def test_a_wind_against_its_components(variables, direction, is_reported):
    content = read(variables)
    assert column(content, "wind_dir") == [direction] * 2
    assert ("disagree" in said(content)) == is_reported


def test_components_along_a_projected_grid_give_no_direction():
    along = SPEED | {"grid_mapping": "crs"}
    content = read(
        TIME
        | {
            "crs": ("", 0, {"grid_mapping_name": "lambert_conformal_conic"}),
            "x_wind_10m": ("time", [3.0, 3], along | {"standard_name": "x_wind"}),
            "y_wind_10m": ("time", [4.0, 4], along | {"standard_name": "y_wind"}),
        }
    )
    assert row(content, "2020-01-01") == {"wind_speed": 5, "wind_height": 10}
    assert "projected grid" in said(content)
