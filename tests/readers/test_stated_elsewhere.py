"""Units, senses, stations and levels that a file states away from a column's own heading."""

import json

import numpy as np
import pytest

from archive.errors import ReadError
from archive.readers.files import InputFile, NotWaveData
from archive.readers.options import ReadOptions
from archive.readers.registry import read
from tests.readers.reading import column, heights, netcdf, read_bytes, refusal, times

FOOT, KNOT = 0.3048, 1852 / 3600


def table(header, cells, above=""):
    rows = (f"2020-01-15T0{hour}:00,{cells}\n" for hour in range(4))
    return f"{above}time,{header}\n{''.join(rows)}"


def dataset(attributes=None, count=4, **variables):
    hours = ("time", np.arange(float(count)), {"units": "hours since 2020-01-15"})
    made = {name: ("time", np.resize(v, count) * 1.0, a) for name, (v, a) in variables.items()}
    return netcdf({"time": hours} | made, **(attributes or {}))


def told(content):
    return " ".join(content.notices)


def levels(content, name="wind_speed"):
    further = content.sea_states.further_levels.items()
    return {height: level.values[name][0] for height, level in further if name in level.values}


@pytest.mark.parametrize(
    ("about", "metres"),
    [
        ({"units": "0.01 m"}, 0.2),
        ({"units": "1e-1 m"}, 2),
        ({"long_name": "Significant wave height (cm)"}, 0.2),
        ({"comment": "in feet"}, 20 * FOOT),
        ({"comment": "The sensor is 30 feet above the sea"}, 20),
        ({"units": "m", "long_name": "Significant wave height in feet"}, 20),
    ],
)
def test_a_variable_has_the_unit_of_its_attributes(about, metres):
    content = read_bytes(dataset(hs=(20, about)), "a.nc")
    assert column(content)[0] == pytest.approx(metres)
    has_prose_unit = "in feet" in str(about) or "(cm)" in str(about)
    assert ("--unit hm0=" in told(content)) == has_prose_unit


@pytest.mark.parametrize(
    ("attributes", "direction", "said"),
    [
        ({"comment": "Wave directions are going to"}, 270, 'attribute "comment"'),
        ({"direction_convention": "oceanographic"}, 270, "be turned"),
        ({"summary": "Directions are relative to magnetic north"}, 90, "magnetic north"),
        ({"summary": "Current directions are towards"}, 90, "serves as"),
        ({"time_zone": "AEST"}, 90, "--timezone"),
    ],
)
def test_the_attributes_of_a_whole_file_count(attributes, direction, said):
    data = dataset(attributes, hs=(3, {"units": "m"}), mwd=(90, {"units": "degree"}))
    content = read_bytes(data, "a.nc")
    assert column(content, "mean_dir")[0] == direction
    assert times(content)[0] == "2020-01-15T00:00:00"
    assert said in told(content)


@pytest.mark.parametrize(("unit", "scale"), [("J/m2/Hz", 1025 * 9.81), ("mm2/Hz", 1e6)])
def test_a_density_in_joules_or_millimetres(unit, scale):
    def spectrum(unit):
        return netcdf(
            {
                "time": ("time", [0.0], {"units": "hours since 2020-01-15"}),
                "freq": ("freq", [0.1, 0.2, 0.3], {"units": "Hz"}),
                "ef": ("time freq", [[0, 2.5 * scale, 0]], {"units": unit}),
            }
        )

    assert heights(read_bytes(spectrum(unit), "a.nc").spectra[0]) == pytest.approx(2, rel=1e-3)
    assert "is not known" in refusal(spectrum("m2/s4/Hz"), "a.nc").cause


@pytest.mark.parametrize(
    ("text", "options", "metres"),
    [
        (table("Hs (0.1 m)", 32), {}, 3.2),
        (table("Hs", 32, "# Hs in decimetres\n"), {}, 3.2),
        (table("Hs,Hs_unit", "10,ft"), {}, 10 * FOOT),
        (table("Hs,Tp,unit", "10,9,ft"), {}, 10 * FOOT),
        (table("Hs", 3.2, "# Wave height, Ft. Myers\n# Hs checked by CM\n"), {}, 3.2),
        (
            '"TOA5","Pier","CR1000"\n"TIMESTAMP","RECORD","Hs"\n"TS","RN","cm"\n"","","Smp"\n'
            '"2020-01-15 00:00:00",1,12\n',
            {},
            0.12,
        ),
        (
            "PLACE;QUANTITY;UNIT;DAY;CLOCK;VALUE\n"
            + "".join(f"EPL;Hm0;cm;15-01-2020;0{hour}:00:00;12\n" for hour in range(4)),
            {"columns": {"hm0": "VALUE", "date": "DAY", "time": "CLOCK"}},
            0.12,
        ),
    ],
)
def test_a_table_has_its_unit_wherever_it_stands(text, options, metres):
    assert column(read_bytes(text, **options))[0] == pytest.approx(metres)


def test_rows_that_hold_a_one_and_a_unit_are_no_row_of_units():
    assert column(read_bytes(table("Hs,unit", "1,m"))) == [1] * 4


def test_rows_in_two_units_are_taken_one_at_a_time():
    text = table("Hs,unit", "3,m") + "2020-01-16T00:00,10,ft\n"
    assert "--select unit=ft" in refusal(text).cure
    assert column(read_bytes(text, select={"unit": "ft"})) == pytest.approx([10 * FOOT])


@pytest.mark.parametrize("line", ["Hs x 100", "Hs in tenths of metres", "Wind in Beaufort"])
def test_a_scale_that_is_no_unit_is_reported(line):
    content = read_bytes(table("Hs,wind_speed", "3,5", f"# {line}\n"))
    assert (column(content)[0], column(content, "wind_speed")[0]) == (3, 5)
    assert line in told(content)


@pytest.mark.parametrize(
    ("first", "second", "line"),
    [
        ("time,Hs (m)\n", "time,Hs (ft)\n", 3),
        ("time,Hs\n,m\n", "time,Hs\n,ft\n", 5),
        ("# Station: A\ntime,Hs\n", "# Station: B\ntime,Hs\n", 4),
    ],
)
def test_joined_files_must_agree(first, second, line):
    rows = "2020-01-01T00:00,1\n", "2020-01-02T00:00,8\n"
    assert refusal(first + rows[0] + second + rows[1]).line == line
    assert column(read_bytes(first + rows[0] + first + rows[1])) == [1, 8]


@pytest.mark.parametrize(
    ("header", "picked"),
    [
        ("Hs,Tp,Hs.1,Tp.1", "Hs.1"),
        ("Hs,Tp,Hs_model,Tp_model", "Hs_model"),
        ("A Hs,A Tp,B Hs,B Tp", "B Hs"),
    ],
)
def test_the_period_is_of_the_series_of_the_height(header, picked):
    content = read_bytes(table(header, "1,11,2,12"), columns={"hm0": picked})
    assert (column(content)[0], column(content, "tp")[0]) == (2, 12)


def test_so_it_is_by_standard_names():
    height = {"standard_name": "sea_surface_wave_significant_height"}
    period = {"standard_name": "sea_surface_wave_period_at_variance_spectral_density_maximum"}
    data = dataset(
        a_north=(1, height), a_south=(2, height), b_north=(11, period), b_south=(12, period)
    )
    assert column(read_bytes(data, "a.nc", columns={"hm0": "a_south"}), "tp")[0] == 12


def test_positions_that_go_to_and_fro_are_two_sites():
    data = dataset(count=12, hs=([1, 2], {}), lat=([50.13, 55.27], {}), lon=([1, 2], {}))
    assert "--select lat=50.13" in refusal(data, "a.nc").cure
    assert column(read_bytes(data, "a.nc", select={"lat": "50.13"})) == [1] * 6


def test_each_column_of_wind_is_a_level():
    content = read_bytes(
        table("Hs,W10,W50,W100,W100_qc,D10,D100", "3,10,12,13,4,200,205"),
        units={"wind_speed": "kn"},
    )
    assert column(content, "wind_speed")[0] == pytest.approx(10 * KNOT)
    assert levels(content) == pytest.approx({50: 12 * KNOT, 100: 13 * KNOT})
    assert levels(content, "wind_dir") == {100: 205}
    assert content.sea_states.further_levels[100].flags["wind_speed"].tolist() == [4] * 4
    assert not content.left_out


def test_each_variable_of_wind_is_a_level():
    speed = {"units": "m s**-1"}
    data = dataset(u10=(3, speed), v10=(4, speed), u100=(-12, speed), v100=(0, speed))
    content = read_bytes(data, "a.nc")
    assert (column(content, "wind_speed")[0], column(content, "wind_height")[0]) == (5, 10)
    assert (levels(content), levels(content, "wind_dir")) == ({100: 12}, {100: 90})


def test_numbered_anemometers_are_no_levels():
    content = read_bytes(table("wspd1,wspd2", "10,11"))
    assert column(content, "wind_speed")[0] == 10
    assert "wind_height" not in content.sea_states.values
    assert not levels(content)


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (table("tz_cd,Hs", "PST,3"), "2020-01-15T08:00:00"),
        (
            table("timezone,Hs", "UTC+10,3").replace("time,", "time (UTC),", 1),
            "2020-01-15T00:00:00",
        ),
        ("date,Hs,T\n2020-01-15,3,9\n2020-01-16,4,9\n", "2020-01-15T00:00:00"),
    ],
)
def test_only_its_own_columns_move_a_time(text, first):
    assert times(read_bytes(text))[0] == first


def test_a_heading_gives_the_hemisphere_and_the_north():
    content = read_bytes(table("Hs,Dir (°M),Latitude (S),Longitude (W)", "3,90,33.5,71.2"))
    assert content.position == (-33.5, -71.2)
    assert content.magnetic_north


@pytest.mark.parametrize(
    ("around", "value"),
    [
        ({"associated": {"units": {"hs": "FT"}}}, 10),
        ({"description": "Wave heights in feet"}, 10),
        ({}, {"unitCode": "wmoUnit:ft", "value": 10}),
    ],
)
def test_json_has_its_unit_wherever_it_stands(around, value):
    document = around | {"data": [{"time": "2020-01-15T00:00Z", "hs": value}]}
    assert column(read_bytes(json.dumps(document), "a.json")) == pytest.approx([10 * FOOT])


@pytest.mark.parametrize(("direction", "is_cartesian"), [(10, True), (260, False)])
def test_the_wind_shows_a_swan_table_to_be_cartesian(direction, is_cartesian):
    text = (
        "%\n% Run:01  Table:P1  SWAN version:41.31\n%\n% Time Hsig Dir X-Windv Y-Windv\n"
        f"% [ ] [m] [degr] [m/s] [m/s]\n%\n 20200115.000000 3.0 {direction} 15.0 2.0\n"
    )
    assert ("look Cartesian" in told(read_bytes(text, "a.tab"))) == is_cartesian


def test_notes_with_numbers_are_passed_over_but_a_damaged_table_is_not():
    notes = "Hs Tp and direction from the buoy\n2019-05-01 serviced\n2019-06-01 12:00 recovered\n"
    damaged = "time,Hs\n" + "2020-01-15T00:00,1.2.3\n" * 30
    for text, is_passed_over in ((notes, True), (damaged, False)):
        file = InputFile.from_bytes("site_notes.txt", text.encode(), named=False)
        with pytest.raises(ReadError) as caught:
            read(file, ReadOptions())
        assert isinstance(caught.value, NotWaveData) == is_passed_over
