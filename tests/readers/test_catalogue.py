"""Any entry of the catalogue is read, with or without waves, and at one level at a time."""

import numpy as np
import pytest

from archive.model.variables import VARIABLES, Variable
from archive.readers.files import NotWaveData
from tests.readers.reading import column, netcdf, read_bytes, refusal, row, workbook

TIME = {"time": ("time", [0.0, 1.0], {"units": "hours since 2020-01-01"})}
HS = {"hs": ("time", [1.0, 2.0], {"units": "m"})}
NDBC = "YYYY MM DD hh WD WSPD GST WVHT DPD APD MWD BAR ATMP WTMP\n"


def table(header, *rows):
    lines = (f"2020-01-01T{hour:02}:00Z,{cells}\n" for hour, cells in enumerate(rows))
    return f"time,{header}\n" + "".join(lines)


def first(data, **options):
    return row(read_bytes(data, **options), "2020-01-01")


def said(content):
    return " ".join(content.notices)


@pytest.fixture
def more_variables(monkeypatch):
    for variable in (
        Variable(
            "salinity",
            "Salinity",
            "psu",
            0,
            45,
            "sea_water_practical_salinity",
            aliases="psal",
            label="Salinity",
        ),
        Variable("hm0_swell", "Swell", "m", 0, 25, label="Swell", fails_with="hm0"),
        Variable("drift_towards", "Drift", "degree", 0, 360, label="Drift", circular=True),
    ):
        monkeypatch.setitem(VARIABLES, variable.name, variable)


@pytest.mark.parametrize(
    ("header", "options"),
    [
        *(
            (name, {})
            for name in ("salinity", "PSAL (psu)", "psal_psu", "sea_water_practical_salinity")
        ),
        ("S3", {"columns": {"salinity": "S3"}}),
        ("salinity (ppt)", {"units": {"salinity": "psu"}}),
    ],
)
def test_a_new_entry_in_a_table(more_variables, header, options):
    assert first(table(header, "35.1"), **options) == {"salinity": 35.1}


def test_a_new_entry_with_flags_in_every_container(more_variables):
    about = {"standard_name": "sea_water_practical_salinity", "units": "PSU"}
    rows = [["time", "psal", "psal_qc"], ["2020-01-01 00:00", 35, 1], ["2020-01-01 01:00", 2, 4]]
    for data in (
        table("psal,psal_qc", "35,1", "2,4"),
        workbook(Sheet=rows),
        netcdf(TIME | {"S": ("time", [35.0, 2], about), "S_QC": ("time", [1, 4], {})}),
    ):
        content = read_bytes(data)
        assert column(content, "salinity") == [35, 2]
        assert content.sea_states.flags["salinity"].tolist() == [1, 4]


def test_a_new_entry_in_another_unit_is_left_out(more_variables):
    content = read_bytes(table("hm0,salinity (mg/l)", "1,35"))
    assert list(content.sea_states.values) == ["hm0"]
    assert "--unit salinity=" in said(content)


def test_a_new_entry_keeps_its_own_sense_and_sensor(more_variables):
    content = read_bytes(table("hm0,hm0_swell,drift_towards,qc", "2,1,90,4"))
    assert row(content, "2020-01-01") == {"hm0": 2, "hm0_swell": 1, "drift_towards": 90}
    assert set(content.sea_states.flags) == {"hm0", "hm0_swell"}


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("Air temperature (K)", "283.15", {"air_temperature": 10}),
        ("air_temp_f", "50", {"air_temperature": 10}),
        ("Air temp (F)", "-40", {"air_temperature": -40}),
        ("Sea surface temperature (°F)", "41", {"sea_temperature": 5}),
        ("Air temp", "-9.9", {"air_temperature": -9.9}),
        ("SST", "-99.9", {}),
        ("Temperature (°C)", "12", {}),
        ("Water temperature (50 m)", "6", {}),
        ("MSLP (Pa)", "99999", {"air_pressure": 999.99}),
        ("Barometric pressure (kPa)", "99.9", {"air_pressure": 999}),
        ("Barometer (inHg)", "29.921", {"air_pressure": 1013.24}),
        ("Pressure (hPa)", "1001", {"air_pressure": 1001}),
        ("Pressure (dbar)", "1001", {}),
        ("Water pressure (hPa)", "1001", {}),
        ("Gust (kn)", "36", {"wind_gust": 18.52}),
        ("Gust", "99.9", {}),
    ],
)
def test_weather_beside_waves(header, cell, expected):
    found = first(table(f"hm0,{header}", f"1,{cell}"))
    assert found == pytest.approx({"hm0": 1} | expected, abs=0.005)


def test_a_lone_unit_under_the_header():
    assert first("time,hm0,air temp\n,,F\n2020-01-01,1,50\n")["air_temperature"] == 10


@pytest.mark.parametrize(
    ("header", "cells", "name", "unit", "expected"),
    [
        ("sst", (283.15, 284, 285), "sea_temperature", "K", 10),
        ("air temp", (50, 41, 40, 39, 58, 60), "air_temperature", "degF", 10),
        ("mslp", (101300, 101200, 101100), "air_pressure", "Pa", 1013),
    ],
)
def test_values_that_deny_our_unit_are_left_out(header, cells, name, unit, expected):
    text = table(f"hm0,{header}", *(f"1,{cell}" for cell in cells))
    content = read_bytes(text)
    assert list(content.sea_states.values) == ["hm0"]
    assert f"--unit {name}=" in said(content)
    assert first(text, units={name: unit})[name] == expected


def test_ndbc_codes_go_by_column():
    content = read_bytes(
        NDBC
        + "1999 01 01 00 99 9.0 99.0 99.00 99.00 99.00 999 999.0 999.0 999.0\n"
        + "1999 01 01 01 999 99.0 9.9 99.00 99.00 99.00 999 9999.0 9.9 -1.0\n"
    )
    assert row(content, "1999-01-01T00") == {"wind_dir": 99, "wind_speed": 9, "air_pressure": 999}
    assert row(content, "1999-01-01T01") == {
        "wind_gust": 9.9,
        "air_temperature": 9.9,
        "sea_temperature": -1,
    }


def test_ndbc_winds_alone_withdraw_no_waves():
    content = read_bytes(
        "#YY MM DD hh mm WDIR WSPD GDR GST GTIME\n2020 01 01 00 00 10 5.0 999 99.0 9999\n"
    )
    assert row(content, "2020-01-01") == {"wind_dir": 10, "wind_speed": 5}
    assert content.standing == "plain"


def test_damage_in_the_weather_costs_no_row():
    content = read_bytes(table("hm0,sst", "1,8", *["2,fault"] * 20))
    assert column(content) == [1] + [2] * 20
    assert column(content, "sea_temperature") == [8] + [None] * 20
    assert "line 3" in said(content)


def test_temperatures_at_depth_cost_no_file():
    def read(depths):
        return read_bytes(
            netcdf(
                TIME
                | HS
                | {
                    "depth": ("depth", depths, {"units": "m"}),
                    "wtmp": ("time depth", [[5.0, 9], [5, 8]], {"units": "degC"}),
                    "atmp": ("time member", [[1.0, 2], [1, 2]], {"units": "degC"}),
                }
            )
        )

    assert row(read([80.0, 1]), "2020-01-01") == {"hm0": 1, "sea_temperature": 9}
    deep = read([80.0, 40])
    assert row(deep, "2020-01-01") == {"hm0": 1}
    assert "40 m below" in said(deep)
    assert "--select member=" in said(deep)


def test_a_weather_station_in_every_container():
    names = ["wind_speed", "pressure", "Hgt"]
    rows = [["time", *names], ["2020-01-01 00:00", 12, 990, 3], ["2020-01-01 01:00", 13, 991, 3]]
    variables = {name: ("time", [rows[1][i], rows[2][i]], {}) for i, name in enumerate(names, 1)}
    for data in (
        table(",".join(names), "12,990,3", "13,991,3"),
        workbook(Sheet=rows),
        netcdf(TIME | variables),
    ):
        content = read_bytes(data)
        assert row(content, "2020-01-01") == {"wind_speed": 12, "air_pressure": 990}
        assert '"Hgt"' in said(content)
        assert "--column hm0=NAME" in said(content)
        assert first(data, columns={"hm0": "Hgt"})["hm0"] == 3


@pytest.mark.parametrize("name", ["tp", "peak_dir", "mean_dir"])
def test_waves_with_an_unknown_height_are_not_taken_for_weather(name):
    variables = {one: ("time", [5.0, 6], {}) for one in ("wind_speed", name, "Hgt")}
    for data in (table(",".join(variables), "5,5,5"), netcdf(TIME | variables)):
        error = refusal(data)
        assert "--column hm0=NAME" in error.cure
        assert not isinstance(error, NotWaveData)


def test_fast_pressure_stays_a_raw_channel():
    lines = (f"2020-01-01T00:00:{n / 2:04.1f}Z,1010,8\n" for n in range(40))
    content = read_bytes("time,pres (hPa),water temp\n" + "".join(lines), sensor_height=0.1)
    assert content.sea_states is None
    assert next(content.raw).channels["pressure"][0] == 101_000


def test_a_grid_of_pressure():
    grid = {
        "latitude": ("latitude", [50.0, 51], {}),
        "longitude": ("longitude", [1.0], {}),
        "msl": ("time latitude longitude", [[[99000.0], [100000]]] * 2, {"units": "Pa"}),
    }
    assert first(netcdf(TIME | grid), near=(51, 1)) == {"air_pressure": 1000}


def test_a_sheet_of_weather_displaces_no_waves():
    content = read_bytes(
        workbook(
            Weather=[["time", "air temp"], ["2020-01-01 00:00", 4]],
            First=[["time", "hm0"], ["2020-01-01 00:00", 1]],
            Second=[["time", "hm0", "sst"], ["2021-01-01 00:00", 2, 7]],
        )
    )
    assert (column(content), column(content, "sea_temperature")) == ([1, 2], [None, 7])
    assert "sheet=Weather" in said(content)


MAST = [
    ["time", "wind_height", "wind_speed", "wind_dir", "wind_speed_qc", "air_temperature"],
    ["2020-01-01 00:00", 12, 8, 200, 1, 4],
    ["2020-01-01 00:00", 100, 11, 210, 3, 4],
    ["2020-01-01 01:00", 100, 13, 220, 1, 5],
    ["2020-01-01 01:00", 12, 9, "", 1, 5],
    ["2020-01-01 02:00", 100, 14, 230, 4, 6],
]


def as_text(rows):
    return "".join(",".join(map(str, cells)) + "\n" for cells in rows)


@pytest.mark.parametrize(
    "data", [as_text(MAST), workbook(A=MAST[:3], B=MAST[:1] + MAST[3:])], ids=["text", "sheets"]
)
def test_levels_in_rows_are_kept_apart(data):
    content = read_bytes(data)
    assert column(content, "wind_speed") == [8, 9, None]
    assert column(content, "wind_dir") == [200, None, None]
    assert column(content, "wind_height") == [12, 12, None]
    assert column(content, "air_temperature") == [4, 5, 6]
    assert content.sea_states.flags["wind_speed"].tolist() == [1, 1, 0]
    ((height, upper),) = content.sea_states.further_levels.items()
    assert (height, upper.values["wind_speed"].tolist()) == (100, [11, 13, 14])
    assert upper.flags["wind_speed"].tolist() == [3, 1, 4]


def test_a_moved_anemometer_keeps_its_rows():
    content = read_bytes(table("wind_speed,wind_height", "8,5", "9,4"))
    assert (column(content, "wind_height"), content.sea_states.further_levels) == ([5, 4], {})


def test_levels_under_an_unknown_name_are_refused():
    rows = [(f"2020-01-01 0{hour}:00", z, z / 10 + hour) for hour in range(4) for z in (10.5, 80.5)]
    text = as_text([("time", "lvl", "wind_speed"), *rows])
    assert "--column wind_height=NAME" in refusal(text).cure
    assert list(read_bytes(text, columns={"wind_height": "lvl"}).sea_states.further_levels) == [
        80.5
    ]


@pytest.mark.parametrize(
    ("header", "options", "expected"),
    [
        ("W10,W100,D100,gust100", {}, {"wind_speed": 1, "wind_height": 10}),
        ("W50,W100,D10,D50", {}, {"wind_speed": 1, "wind_dir": 4, "wind_height": 50}),
        ("wind_speed,W100,D100,gust", {}, {"wind_speed": 1, "wind_gust": 4}),
        (
            "W10,W100,D10,D100",
            {"columns": {"wind_speed": "W100"}},
            {"wind_speed": 2, "wind_dir": 4, "wind_height": 100},
        ),
    ],
)
def test_direction_and_gust_are_from_the_level_of_the_speed(header, options, expected):
    assert first(table(header, "1,2,3,4"), **options) == expected


def test_one_level_of_the_wind_in_netcdf():
    content = read_bytes(
        netcdf(
            TIME
            | {
                "height": ("height", [10.0, 50, 100], {"units": "m"}),
                "wind_speed": ("time height", [[np.nan, 7, 9]] * 2, {}),
                "wind_direction": ("time height", [[10.0, 50, 100]] * 2, {}),
                "gust": ("time height", [[8, np.nan, np.nan]] * 2, {}),
            }
        )
    )
    assert row(content, "2020-01-01") == {"wind_speed": 7, "wind_dir": 50, "wind_height": 50}
    assert '"gust" was not read' in said(content)
