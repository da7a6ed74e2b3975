"""What attributes may change, and that no variable or option is passed over in silence."""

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

TABLE_2 = (
    "no_qc_performed good_data probably_good_data bad_data_that_are_potentially_correctable"
    " bad_data value_changed not_used nominal_value interpolated_value missing_value"
)
QARTOD = "PASS NOT_EVALUATED SUSPECT FAIL MISSING"


@pytest.mark.parametrize(
    ("name", "about", "expected"),
    [
        ("hs_QC", {"flag_values": np.arange(10), "flag_meanings": TABLE_2}, [1, 1, 4, 4]),
        ("hs_QC", {"flag_values": "0,1,2,3,4,5,6,7,8,9", "flag_meanings": TABLE_2}, [1, 1, 4, 4]),
        ("hs_QC", {"flag_values": np.arange(8), "flag_meanings": TABLE_2}, [1, 1, 4, 4]),
        ("hs_QC", {"conventions": "OceanSITES reference table 2"}, [1, 1, 4, 4]),
        (
            "hs_quality_control",
            {"quality_control_conventions": "IMOS standard flags"},
            [1, 1, 4, 4],
        ),
        ("hs_qc_agg", {"flag_values": [1, 2, 3, 4, 9], "flag_meanings": QARTOD}, [1, 2, 3, 4]),
        (
            "wave_quality_flag",
            {"flag_values": [1, 2, 3, 4, 9], "flag_meanings": QARTOD},
            [1, 2, 3, 4],
        ),
        (
            "qc_hs",
            {"flag_masks": [1, 2, 4], "flag_assessments": ["Bad", "Indeterminate", "x"]},
            [4, 3, 4, 1],
        ),
        ("qc_hs", {"bit_1_assessment": "Indeterminate", "bit_3_assessment": "Bad"}, [3, 1, 3, 4]),
    ],
)
def test_flags_follow_their_provider(name, about, expected):
    content = read(
        {
            "time": ("time", np.arange(4.0), HOURS),
            "hs": ("time", [1.0] * 4, METRES),
            name: ("time", np.int8([1, 2, 3, 4]), about),
        }
    )
    assert (content.sea_states.flags["hm0"].tolist(), content.left_out) == (expected, {})


def test_flags_that_are_not_understood_are_reported():
    odd = {"flag_values": [0, 1, 2], "flag_meanings": "good bad"}
    content = read(TIME | HS | {"hs_qc": ("time", np.int8([0, 1]), odd)})
    assert not content.sea_states.flags and "not evaluated" in said(content)
    bare = TIME | HS | {"hs_qc": ("time", np.int8([1, 4]), {})}
    (notice,) = [text for text in read(bare).notices if "QARTOD" in text]
    assert not read(bare, **advised(notice)).sea_states.flags


def direction(name="mean_dir", **about):
    return TIME | HS | {name: ("time", [10.0, 10], DEGREES | about)}


@pytest.mark.parametrize(
    ("variables", "is_magnetic"),
    [
        (direction(reference_datum="magnetic north"), True),
        (direction("VDIR_MAG"), True),
        (direction(comment="Clockwise from magnetic north."), True),
        (direction(magnetic_correction_to_be_applied=-17.2), True),
        (direction(reference_datum="true north", comment="magnetic compass"), False),
        (direction(comment="Corrected from magnetic north"), False),
        (direction(compass_correction_applied=12.0, comment="magnetic north"), False),
        (
            direction()
            | {"tp": ("time", [8.0, 8], SECONDS | {"reference_datum": "magnetic north"})},
            False,
        ),
    ],
)
def test_north(variables, is_magnetic):
    content = read(variables)
    assert (content.magnetic_north, column(content, "mean_dir")) == (is_magnetic, [10, 10])


def test_a_declination_turns_only_what_is_magnetic():
    wind = {"wind_dir": ("time", [50.0, 50], DEGREES | {"reference_datum": "true north"})}
    content = read(direction("VDIR_MAG") | wind, declination=-15)
    assert row(content, "2020-01-01") == {"hm0": 1, "mean_dir": 355, "wind_dir": 50}
    both = read(direction("VDIR_MAG") | {"VDIR": ("time", [22.0, 22], DEGREES)})
    assert (column(both, "mean_dir"), both.magnetic_north) == ([22, 22], False)


@pytest.mark.parametrize(
    ("comment", "expected"),
    [
        ("Oceanographic convention", 190),
        ("direction to which the waves travel", 190),
        ("not the oceanographic convention", 10),
        ("Processed by the National Oceanographic Centre", 10),
        ("Measured by a buoy going through trials; heights in cm were converted", 10),
        ("Mooring dragged towards the coast in March", 10),
        ("Use for wave propagation studies", 10),
    ],
)
def test_a_comment_turns_a_direction_only_if_it_is_plain(comment, expected):
    content = read(direction(comment=comment))
    assert column(content, "mean_dir") == [expected] * 2
    assert ("was turned" in said(content)) == (expected != 10)


def test_swan_declares_cartesian_directions():
    content = read(
        direction("theta0", standard_name="sea_surface_wave_from_direction"),
        {"Directional_convention": "cartesian"},
    )
    assert column(content, "mean_dir") == [260, 260] and "Cartesian" in said(content)


@pytest.mark.parametrize(
    ("about", "expected"),
    [
        ({"long_name": "period computed as sqrt(m0/m2)"}, {"tm02": 8}),
        ({"long_name": "period computed as sqrt(m2/m4)"}, {}),
        ({"comment": "Tm01"}, {"tm01": 8}),
        ({"comment": "About 1.3 times Tm02, which is sqrt(m0/m2)"}, {"tp": 8}),
    ],
)
def test_a_period_is_what_its_attributes_plainly_define(about, expected):
    content = read(TIME | HS | {"tp": ("time", [8.0, 8], SECONDS | about)})
    assert row(content, "2020-01-01") == {"hm0": 1} | expected


def test_a_swell_alone_is_not_the_whole_sea():
    swell = {"standard_name": "sea_surface_swell_wave_significant_height"}
    for about in (swell, swell | {"long_name": "Significant height of swell"}):
        variables = TIME | {
            "hs": ("time", [1.0, 2], METRES | about),
            "wspd": ("time", [3.0, 4], SPEED),
        }
        assert "hm0" not in read(variables).sea_states.values


@pytest.mark.parametrize(
    ("about", "is_plain"),
    [
        ({"time_zone": "Australia/Brisbane"}, True),
        ({"units": "hours since 2020-01-01 00:00:00 AEST"}, True),
        ({"time_zone": "local"}, False),
        ({"long_name": "Local time"}, False),
    ],
)
def test_a_zone_that_is_not_written_as_cf_has_it(about, is_plain):
    variables = {"time": ("time", [10.0, 11], HOURS | about), "hm0": HS["hs"]}
    content = read(variables)
    (notice,) = content.notices
    if not is_plain:
        assert times(content)[0] == "2020-01-01T10:00:00"
        content = read(variables, **advised(notice, ZONE="+10:00"))
    assert times(content)[0] == "2020-01-01T00:00:00"


def test_one_flag_for_a_whole_variable_or_for_all_variables():
    bad = {"hs": ("time", [1.0, 2], METRES | {"QC_indicator": "bad data"})}
    assert read(TIME | bad).sea_states.flags["hm0"].tolist() == [4, 4]
    common = TIME | HS | {"qc_flag": ("time", [1, 4], {})}
    content = read(common, **advised(read(common).left_out["qc_flag"]))
    assert content.sea_states.flags["hm0"].tolist() == [1, 4]


def test_every_variable_is_read_or_named_with_an_option_that_reads_it():
    variables = (
        TIME
        | HS
        | {
            "Tpeak_smoothed": ("time", [8.0, 9], SECONDS | {"long_name": "smoothed peak period"}),
            "wdir": ("time member", [[10.0, 20]] * 2, DEGREES),
            "te": ("time partition", [[6.0, 7]] * 2, SECONDS),
            "salinity": ("time", [35.0, 35], {"ancillary_variables": "salinity_qc"}),
            "salinity_qc": ("time", [1, 1], {}),
            "serial": ("", 7, {}),
        }
    )
    left_out = read(variables).left_out
    assert left_out.keys() == {"Tpeak_smoothed", "wdir", "te", "salinity", "serial"}
    for name, ours, first in (
        ("Tpeak_smoothed", "tp", 8),
        ("te", "te", 6),
        ("wdir", "wind_dir", 10),
    ):
        assert column(read(variables, **advised(left_out[name])), ours)[0] == first


@pytest.mark.parametrize(
    "options",
    [
        {"units": {"tp": "s"}},
        {"units": {"density": "m2/Hz"}},
        {"units": {"alpha1": "towards"}},
        {"units": {"depth": "ft"}},
        {"columns": {"tp": "serial"}},
        {"columns": {"year": "serial"}},
        {"columns": {"quality": "serial"}},
        {"select": {"sensor": "1"}},
        {"timezone": "Europe/Oslo"},
        {"date_order": "dmy"},
        {"declination": 5.0},
        {"start": "2020-01-01"},
        {"rate": 2.0},
        {"sensor_height": 1.0},
    ],
    ids=str,
)
def test_an_option_without_effect_is_refused(options):
    variables = HS | {
        "time": ("time", [0.0, 1], {"units": "hours since 2020-01-01 00:00:00 UTC"}),
        "serial": ("sensor", [7, 8], {}),
    }
    error = refusal(made(variables), **options)
    assert "has no effect" in error.cause and error.cure.startswith("Leave out --")


@pytest.mark.parametrize(
    ("variables", "blanks"),
    [
        (
            {"t": ("n", [1577836800.0, 1577840400], {}), "hs": ("n", [1.0, 2], METRES)},
            {"NAME": "t"},
        ),
        ({"time": ("time", [0.0, 3600], SECONDS)} | HS, {"TIME": "2020-01-01"}),
        ({"time": ("time", [0.0, 1], {"units": "steps"})} | HS, {}),
        (TIME | {"hs": ("time", [100.0, 200], {"units": "hands"})}, {"UNIT": "cm"}),
        (TIME | {"Hgt": HS["hs"], "tp": ("time", [8.0, 9], SECONDS)}, {"NAME": "Hgt"}),
        (TIME | {"hs": HS["hs"], "HS": ("time", [3.0, 4], METRES)}, {"NAME": "hs"}),
        (
            {
                "time": ("obs", [0.0, 0, 1, 1], HOURS),
                "hs": ("obs", [1.0, 5, 2, 6], METRES),
                "run": ("obs", [1, 2, 1, 2], {}),
            },
            {"VARIABLE": "run", "VALUE": "1"},
        ),
    ],
)
def test_the_advice_of_a_refusal_works(variables, blanks):
    data = made(variables)
    content = read_bytes(data, **advised(refusal(data).cure, **blanks))
    assert column(content) == [1, 2]


def test_advice_on_selecting_in_a_curved_grid():
    data = made(
        TIME
        | {
            "lat": ("y x", [[54.0, 54.2], [55, 55.2]], {}),
            "lon": ("y x", [[6.0, 7], [5.8, 6.8]], {}),
            "hs": ("time y x", [[[1.0, 2], [3, 4]]] * 2, METRES),
        }
    )
    assert "--select y=0 --select x=0" in refusal(data, select={"lat": "55"}).cure
    assert column(read_bytes(data, select={"y": "0", "x": "0"})) == [1, 1]
    assert column(read_bytes(data, select={"y": "1"}, near=(54, 7))) == [4, 4]
