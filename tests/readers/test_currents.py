"""Currents: their levels, their sense, and the layouts that they come in."""

import json

import numpy as np
import pytest

from tests.readers.reading import netcdf, read_bytes, read_path, refusal

HOURS = {"time": ("time", [0, 1], {"units": "hours since 2020-01-01 00:00Z"})}
EAST = {"units": "m s-1", "standard_name": "eastward_sea_water_velocity"}
NORTH = {"units": "m s-1", "standard_name": "northward_sea_water_velocity"}


def table(header, *rows, above=""):
    """The same rows at each of two times."""
    lines = (f"2020-01-01T0{hour}:00Z,{row}\n" for hour in (0, 1) for row in rows)
    return f"{above}time,{header}\n" + "".join(lines)


def profile(content):
    """Speed and direction at the first time, by level."""
    return {
        level: tuple(
            round(float(held.values[name][0]), 3)
            for name in ("current_speed", "current_towards")
            if name in held.values
        )
        for level, held in content.sea_states.by_level()
        if "current_speed" in held.values
    }


def test_ndbcs_bins_go_by_their_depths(data):
    content = read_path(data / "current/44029.adcp")
    levels = content.sea_states.further_levels
    assert (len(levels), content.skipped) == (14, [])
    for level, expected in ((-2, (1092, 0.219, 0.72)), (-58, (1067, 0.096, 0.29))):
        speed = levels[level].values["current_speed"]
        assert (np.isfinite(speed).sum(), round(np.nanmean(speed), 3), np.nanmax(speed)) == expected
    top = levels[-2].values
    mean = np.mean(top["current_speed"] * np.exp(1j * np.radians(top["current_towards"])))
    assert (round(abs(mean), 3), round(np.angle(mean, deg=True) % 360)) == (0.091, 186)


def test_a_real_tidal_current(data):
    speed = read_path(data / "current/s08010.csv.gz").sea_states.values["current_speed"]
    assert (np.isfinite(speed).sum(), round(speed.mean(), 3), speed.max()) == (18_890, 0.478, 1.325)


def test_ndbcs_yearly_file_has_codes_and_no_units():
    text = "YYYY MM DD hh DEP01 DIR01 SPD01 DEP02 DIR02 SPD02\n"
    text += "2004 01 01 00 2 90 9 10 180 12\n2004 01 01 01 2 999 999.0 9999 999 999.0\n"
    content = read_bytes(text, "44029a2004.txt")
    assert profile(content) == {-2: (0.09, 90), -10: (0.12, 180)}
    assert np.isnan(content.sea_states.further_levels[-2].values["current_speed"][1])


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("current_speed,current_towards", ["0.5,90"], {None: (0.5, 90)}),
        ("Current speed (kn),Current direction (from)", ["1,90"], {None: (0.514, 270)}),
        ("Current (cm/s),Current set (deg)", ["50,90"], {None: (0.5, 90)}),
        ("u_current (cm/s),v_current (cm/s)", ["30,-40"], {None: (0.5, 143.13)}),
        ("level,current_speed", ["-2,0.5", "-8,0.3"], {-2: (0.5,), -8: (0.3,)}),
        ("depth (m),u (cm/s),v (cm/s)", ["2,0,50", "8,-30,0"], {-2: (0.5, 0), -8: (0.3, 270)}),
        ("depth,current_speed,current_towards", ["5,0.5,90"], {-5: (0.5, 90)}),
        ("hm0,depth,current_speed", ["1,2,0.5", "1,8,0.3"], {-2: (0.5,), -8: (0.3,)}),
        ("hm0,depth,current_speed", ["1,30,0.5"], {None: (0.5,)}),
        ("current_speed,current_from", ["0.5,90"], {None: (0.5, 270)}),
        ("depth_m,speed_cm_s,direction_towards_deg", ["2,30,40"], {-2: (0.3, 40)}),
        ("surface current speed (m/s)", ["0.5"], {0: (0.5,)}),
        (
            "current_speed_5m,current_towards_5m,current_speed_20m,current_towards_20m",
            ["0.5,90,0.3,100"],
            {-5: (0.5, 90), -20: (0.3, 100)},
        ),
        (
            "Current speed at 2.5 m (cm/s),Current speed (-10 m) (cm/s)",
            ["50,30"],
            {-2.5: (0.5,), -10: (0.3,)},
        ),
        (
            "water depth,height above bed (m),current_speed",
            ["20,1,0.2", "20,15,0.5"],
            {-19: (0.2,), -5: (0.5,)},
        ),
    ],
)
def test_layouts(header, rows, expected):
    assert profile(read_bytes(table(header, *rows))) == expected


def test_a_direction_of_unknown_sense_is_asked_about():
    text = table("current speed (m/s),current direction (deg)", "0.5,90")
    assert "--unit current_towards=towards" in refusal(text).cure
    assert profile(read_bytes(text, units={"current_towards": "towards"})) == {None: (0.5, 90)}
    assert profile(read_bytes(text, units={"current_towards": "from"})) == {None: (0.5, 270)}
    for line, towards in (("Current directions are towards", 90), ("Directions are from", 270)):
        assert profile(read_bytes(f"# {line}\n{text}")) == {None: (0.5, towards)}


def test_beside_waves_a_doubt_costs_only_the_direction():
    content = read_bytes(table("hm0,current speed (m/s),current direction", "1,0.5,90"))
    assert profile(content) == {None: (0.5,)}
    assert any("--unit current_towards=towards" in notice for notice in content.notices)


def test_heights_above_the_bed_are_not_depths():
    text = table("current speed 1 m above bed (m/s),current speed 5 m above bed (m/s)", "0.2,0.4")
    assert "--water-depth" in refusal(text).cure
    assert profile(read_bytes(text, water_depth=20)) == {-15: (0.4,), -19: (0.2,)}
    assert "current_height" in refusal(table("level,current_speed", "1,0.2", "5,0.4")).cure


def test_bins_without_depths_are_not_pooled():
    text = table("current_speed_bin1,current_speed_bin2", "0.2,0.4")
    assert "never pooled" in refusal(text).cause
    assert profile(read_bytes(text, columns={"current_speed": "3"}, level=-7)) == {-7: (0.4,)}


def test_depths_that_ride_on_the_tide_make_few_levels():
    rows = [
        f"2020-01-01T{hour:02}:00Z,{depth + hour / 50:.2f},0.{depth}\n"
        for hour in range(24)
        for depth in (2, 4, 6)
    ]
    content = read_bytes("time,depth,current_speed\n" + "".join(rows))
    assert profile(content) == {-2: (0.2,), -4: (0.4,), -6: (0.6,)}


def test_levels_that_take_turns_in_time_stay_apart():
    rows = (f"2020-01-01T{hour:02}:00Z,{2 * (1 + hour % 6)},0.3\n" for hour in range(24))
    content = read_bytes("time,depth,current_speed\n" + "".join(rows))
    assert sorted(content.sea_states.further_levels) == [-12, -10, -8, -6, -4, -2]


def test_a_moored_sensor_has_one_level():
    rows = (f"2020-01-01T{hour:02}:00Z,{20 + hour / 30:.2f},0.3\n" for hour in range(24))
    assert profile(read_bytes("time,depth,current_speed\n" + "".join(rows))) == {-20: (0.3,)}


def test_a_deep_temperature_is_not_the_seas():
    content = read_bytes(table("depth,current_speed,sea_temperature", "2,0.5,15", "40,0.1,6"))
    assert content.sea_states.values["sea_temperature"].tolist() == [15, 15]


def test_a_declination_turns_every_level():
    text = table("depth,current_speed,current_towards (deg magnetic)", "2,0.5,355", "8,0.3,90")
    assert read_bytes(text).magnetic_north
    assert profile(read_bytes(text, declination=10)) == {-2: (0.5, 5), -8: (0.3, 100)}


def test_the_api_of_co_ops():
    rows = [{"t": f"2020-01-01 00:0{n}", "s": "67.3", "d": "358", "b": "4"} for n in (0, 6)]
    as_csv = "Date Time, Speed, Direction, Bin \n" + "".join(f"{r['t']},67.3,358,4\n" for r in rows)
    for text, name in ((json.dumps({"data": rows}), "a.json"), (as_csv, "a.csv")):
        assert "--unit current_speed=cm/s" in refusal(text, name).cure
        content = read_bytes(text, name, units={"current_speed": "cm/s"})
        assert profile(content) == {None: (0.673, 358)}


def components(vertical, about, **attributes):
    variables = HOURS | {
        vertical: (vertical, [2.0, 10.0], {"units": "m"} | about),
        "u": (f"time {vertical}", [[0.0, -0.3]] * 2, EAST),
        "v": (f"time {vertical}", [[0.5, 0.0]] * 2, NORTH),
    }
    return netcdf(variables, **attributes)


def test_netcdf_along_depth():
    content = read_bytes(components("depth", {"positive": "down"}), "a.nc")
    assert (profile(content), content.depth) == ({-2: (0.5, 0), -10: (0.3, 270)}, None)


def test_netcdf_along_heights_above_the_bed():
    about = {"standard_name": "height_above_sea_floor", "positive": "up"}
    assert "--water-depth" in refusal(components("z", about), "a.nc").cure
    content = read_bytes(components("z", about, water_depth=30), "a.nc")
    assert profile(content) == {-28: (0.5, 0), -20: (0.3, 270)}


def test_netcdf_along_the_beam_is_asked_about():
    data = components("range", {"positive": "up"})
    assert "--select range=2" in refusal(data, "a.nc").cure
    assert profile(read_bytes(data, "a.nc", select={"range": "2"}, level=-9)) == {-9: (0.5, 0)}


def test_netcdf_with_a_row_for_each_depth():
    variables = {
        "time": ("row", [0, 0, 1, 1], HOURS["time"][2]),
        "depth": ("row", [2.0, 10.0] * 2, {"units": "m", "standard_name": "depth"}),
        "current_speed": ("row", [50.0, 30.0] * 2, {"units": "cm/s"}),
        "cd": ("row", [90.0, 0.0] * 2, {"standard_name": "sea_water_velocity_from_direction"}),
    }
    assert profile(read_bytes(netcdf(variables), "a.nc")) == {-2: (0.5, 270), -10: (0.3, 180)}


def test_copernicus_in_situ(data):
    import netCDF4

    path = data / "netcdf/AR_TS_MO_Draugen_202307.nc"
    with netCDF4.Dataset(path) as file:
        speed, depth = file["HCSP"][:], file["DEPH"][:]
    ((level, held),) = read_path(path).sea_states.further_levels.items()
    assert level == -depth[~speed.mask][0]
    assert np.nansum(held.values["current_speed"]) == pytest.approx(speed.sum(), rel=1e-6)


def test_norteks_cells_count_up_from_the_pressure():
    text = (
        "$PNORI,3,WAV1,3,3,0.40,2.00,0\n"
        "$PNORS,050120,000000,00,30,14.6,1513.0,291.1,2.0,0.3,6.5,17.07,0,0\n"
        "$PNORC,050120,000000,1,0.30,0.40,0.00,0.50,36.9,C,146,144,146,,,\n"
        "$PNORC,050120,000000,2,0.60,0.00,0.00,0.60,90.0,C,133,132,134,,,\n"
        "$PNORC,050120,000000,3,2.00,0.00,0.00,2.00,90.0,C,133,132,134,,,\n"  # the surface's echo
    )
    assert profile(read_bytes(text, "awac.nmea")) == {-2: (0.6, 90), -4: (0.5, 36.9)}


def test_a_velocity_with_a_negative_ebb_is_no_speed():
    def signed(header, before):
        speeds = enumerate([0.5, 0.2, -0.1, -0.4, -0.6])
        return header + "".join(f"\n2020-01-01T0{h}:00Z,{before}{v}" for h, v in speeds)

    assert "negative in 3 of 5" in refusal(signed("time,current speed (m/s)", "")).cause
    beside_waves = read_bytes(signed("time,hm0,current speed (m/s)", "2,"))
    assert list(beside_waves.sea_states.values) == ["hm0"]


@pytest.mark.parametrize(
    ("header", "doubt"),
    [
        ("current x (m/s),current y (m/s)", "rotated grid"),
        ("bottom current speed (m/s),bottom current direction (to)", "gives no depth"),
        ("current east (m/s),current north (m/s)", ""),
    ],
)
def test_unknown_axes_and_layers_get_a_notice(header, doubt):
    notices = read_bytes(table(header, "0.3,4")).notices
    assert [doubt in notice for notice in notices] == [True] * bool(doubt)


def test_bare_components_are_asked_about():
    text = table("u (cm/s),v (cm/s)", "30,40")
    assert "current_u=u (cm/s)" in refusal(text).cure
    named = {"current_u": "u (cm/s)", "current_v": "v (cm/s)"}
    assert profile(read_bytes(text, columns=named)) == {None: (0.5, 36.87)}
