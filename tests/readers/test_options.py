"""Every option takes effect or is refused, and what is left out is named."""

import shlex

import pytest

from archive.errors import UsageError
from archive.model.records import Content
from archive.readers import accounting
from archive.readers.files import InputFile
from archive.readers.options import ReadOptions
from archive.readers.registry import read
from tests.readers.reading import column, read_bytes, refusal, workbook

TABLE = "time,hm0,mean_dir\n2020-01-01T00:00Z,1.5,0\n2020-01-01T01:00Z,1.6,100\n"


@pytest.mark.parametrize(
    ("options", "typed"),
    [
        ({"rate": 2.0}, "--rate 2"),
        ({"start": "2020-01-01"}, "--start 2020-01-01"),
        ({"sensor_height": 0.5}, "--sensor-height 0.5"),
        ({"units": {"wind_speed": "kn"}}, "--unit wind_speed=kn"),
        ({"units": {"elevation": "cm"}}, "--unit elevation=cm"),
    ],
)
def test_an_option_without_effect_is_refused_unless_it_may_be_for_other_files(options, typed):
    assert refusal(TABLE, **options).cure == f"Leave out {typed}."
    for named, stored in ((False, False), (True, True)):
        file = InputFile.from_bytes("buoy.csv", TABLE.encode(), named)
        content = read(file, ReadOptions(**options), stored=stored)
        assert list(content.ignored_options) == [typed]
        assert any(notice.startswith(f"{typed} was not used.") for notice in content.notices)


@pytest.mark.parametrize(
    ("unit", "expected"),
    [
        ("from", [0, 100]),
        ("towards", [180, 280]),
        ("cartesian-towards", [270, 170]),  # waves that go east come from the west
        ("cartesian-from", [90, 350]),
    ],
)
def test_the_convention_of_a_direction_can_be_given(unit, expected):
    assert column(read_bytes(TABLE, units={"mean_dir": unit}), "mean_dir") == expected


@pytest.mark.parametrize("unit", ["cartesian", "from towards", "cm", ""])
def test_a_convention_that_leaves_the_sense_open_is_wrong_usage(unit):
    with pytest.raises(UsageError, match="cartesian-towards"):
        read_bytes(TABLE, units={"mean_dir": unit})


def test_what_is_left_out_is_one_line():
    plain = {"battery": None} | {f"c_{number}": None for number in range(40)}
    content = Content("table", "table", left_out=plain)
    accounting.report_left_out(content)
    assert (content.understood, content.notices) == (['left out: "battery", "c_0" to "c_39"'], [])
    content = Content("table", "table", left_out={"battery": None, "T": "--column tp=T"})
    accounting.report_left_out(content)
    assert content.notices[0].endswith('"T" (--column tp=T), "battery".')


LOCAL = "time,hm0\n2020-01-13 12:00,1\n"
NDBC = "#YY MM DD hh mm WVHT DPD MWD\n2020 01 01 00 00 1.5 9 100\n"
PAIRS = "#YY MM DD hh mm < spec_1 (freq_1) ... >\n2020 01 01 00 40 0.5 (0.1) 0.7 (0.4)\n"
HIS = "2020-01-01T00:00:00,9,100,20,6,150,1,7\n"
STAFF = "time,elevation\n" + "".join(f"2020-01-01T00:00:{n:02}Z,0.{n}\n" for n in range(20))
BUOY = "0,1,2,3\n" * 20


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("a.csv", TABLE, {"timezone": "Asia/Tokyo"}),
        ("a.csv", LOCAL.replace("time", "Time (GMT)"), {"timezone": "Asia/Tokyo"}),
        ("a.csv", "Time zone: UTC+9\n" + LOCAL, {"timezone": "Europe/Oslo"}),
        ("a.csv", "time,hm0\n1600000000,1\n", {"timezone": "Europe/Oslo"}),
        ("a.csv", TABLE, {"date_order": "dmy"}),
        ("a.csv", TABLE, {"units": {"time": "epoch"}}),
        ("a.csv", TABLE, {"channels": ["time", "elevation"]}),
        ("a.csv", "time,n,hm0\n2020-01-01 03:00,4,1\n", {"columns": {"hour": "n"}}),
        ("a.csv", LOCAL, {"declination": 3.0}),
        ("a.csv", "time,0.05,0.1\n2020-01-01,1,2\n", {"units": {"frequency": "rad/s"}}),
        ("a.txt", NDBC, {"declination": 3.0}),
        ("a.txt", NDBC, {"timezone": "America/Anchorage"}),
        ("a.data_spec", PAIRS, {"units": {"density": "cm2/Hz"}}),
        ("a.data_spec", PAIRS, {"select": {"station": "1"}}),
        ("a.his", HIS, {"units": {"hm0": "m"}}),
        ("a.his", HIS, {"columns": {"tp": "5"}}),
        ("a.csv", STAFF, {"start": "2021-01-01"}),
        ("a.csv", STAFF, {"sensor_height": 1.0}),
        ("a.csv", STAFF, {"declination": 3.0}),
        ("a.csv", STAFF, {"units": {"pressure": "dbar"}}),
        ("b}2020-01-01T00h00Z.raw", BUOY, {"start": "2021-01-01"}),
        ("b}2020-01-01T00h00Z.raw", BUOY, {"timezone": "Europe/Oslo"}),
    ],
)
def test_an_option_that_the_file_overrules_is_refused(name, text, options):
    (typed,) = (option for _, _, option in ReadOptions(**options).given())
    assert refusal(text, name, **options).cure == f"Leave out {typed}."


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("a.csv", TABLE, {"timezone": "UTC"}),
        ("a.csv", TABLE, {"timezone": "Europe/London"}),  # in January
        ("a.csv", "time,hm0\n2020-07-01T12:00+02:00,1\n", {"timezone": "Europe/Oslo"}),
        ("a.csv", "Time zone: UTC+9\n" + LOCAL, {"timezone": "Asia/Tokyo"}),
        ("a.csv", TABLE, {"date_order": "ymd"}),
        ("a.csv", "time,hm0\n13-Jan-2020 12:00,1\n", {"date_order": "dmy"}),
        ("a.csv", TABLE, {"units": {"hm0": "m"}, "columns": {"tp": ""}}),
        ("a.txt", NDBC, {"timezone": "UTC", "declination": 0.0}),
        ("a.data_spec", PAIRS, {"timezone": "UTC"}),
        ("a.his", HIS, {"units": {"hm0": "cm"}, "columns": {"hm0": "6"}}),
        ("a.csv", STAFF, {"start": "2020-01-01", "rate": 1.0}),
    ],
)
def test_an_option_that_agrees_with_the_file_has_taken_effect(name, text, options):
    assert read_bytes(text, name, **options).ignored_options == {}


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Period by the buoy (s)", "tm02"),
        ("Hs buoy (m)", "hm0"),
        ("Tp smoothed 2", "tp"),
        ("Wind dir. mast A", "wind_dir"),
        ("Temperature", "sea_temperature"),
        ("Battery (V)", None),
        ("Second swell height (m)", None),
        ("Hs std", None),
        ("Current shear direction", None),
        ("Tide level (m)", "water_level"),
    ],
)
def test_the_option_that_is_offered_for_a_column_reads_it(heading, name):
    text = f"time,hm0,{heading}\n2020-01-01,1,7\n"
    ((title, option),) = read_bytes(text).left_out.items()
    assert title == heading
    if name is None:
        assert option is None
    else:
        assert shlex.split(option) == ["--column", f"{name}={heading}"]
        assert column(read_bytes(text, columns={name: heading}), name) == [7]


def test_every_text_format_names_what_it_leaves_out():
    wis = "20120101010000 63218 36.25 -75.583" + " 1.5" * 29 + "\n"
    assert {"ustar", "column 33"} <= read_bytes(wis, "a.onlns").left_out.keys()
    assert list(read_bytes(HIS, "a.his").left_out) == ["TI"]
    assert list(read_bytes(NDBC.replace("MWD", "VIS"), "a.txt").left_out) == ["VIS"]
    samples = STAFF.replace("\n", ",4\n").replace("elevation,4", "elevation,volts")
    assert list(read_bytes(samples).left_out) == ["volts"]
    book = workbook(Notes=[["From the pier"]], Data=[["time", "hs", "x"], ["2020-01-01", 1, 2]])
    assert list(read_bytes(book, "a.xlsx").left_out) == ["x", "sheet Notes"]
