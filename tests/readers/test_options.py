"""Every option takes effect or is refused, and what is left out is named."""

import pytest

from archive.errors import UsageError
from archive.model.records import Content
from archive.readers import accounting
from archive.readers.files import InputFile
from archive.readers.options import ReadOptions
from archive.readers.registry import read
from tests.readers.reading import column, read_bytes, refusal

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
