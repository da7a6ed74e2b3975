"""Free text changes a value only when it plainly says so of that quantity."""

import pytest

from tests.readers.reading import column, read_bytes, refusal, row, times, workbook

HEADER = "time,Hs,Hmax,Tp,mean_dir,wind_speed,wind_dir\n"
ROW = "2020-01-01 12:00,10,20,9,90,10,45\n"
AS_WRITTEN = {"hm0": 10, "hmax": 20, "tp": 9, "mean_dir": 90, "wind_speed": 10, "wind_dir": 45}
FEET = {"hm0": 3.048, "hmax": 6.096}
IRRELEVANT = [
    "Units: time as yyyy-mm-dd hh:mm UTC, Hs in metres",
    "Wave height in m, water level in cm",
    "Hs in m",
    "heights in metres",
    "Water level, cm",
    "Wave data, wind, swell",
    "Hs is in m (rain in mm)",
    "Hs: significant wave height; level: cm",
    "Hs: sensor resolution (cm)",
    "Heights are accurate to 5 cm",
    "Heights rounded to the nearest cm",
    "Anemometer height in feet: 33",
    "Wave heights were converted from feet to metres",
    "Heights in feet, converted to metres",
    "Original units: ft",
    "Heights are not in feet",
    "In the tide tables, heights are in feet",
    "Tide gauge: heights in cm",
    "Buoy height in cm",
    "Highest Hs in ft: 32",
    "Main direction of propagation: north-east",
    "Swell heights in feet are in another file",
    "Columns: time, Hs, depth in ft",
    "Current speed in knots",
    "Multiply wind speed by 1.94 for knots",
    "Directions are nautical (from), not oceanographic",
    "Directions are coming from rather than going to",
    "Directions are clockwise from north towards east",
    "Current directions are towards",
    "Wave directions from, current directions towards",
    "Directions were converted from the oceanographic convention",
    "Directions supplied by the Oceanographic Institute",
    "Grid coordinates are Cartesian",
    "Local time is UTC+10",
    "Times are UTC (local time is UTC+10)",
    "Times were converted from AEST to UTC",
    "Times are UTC, not CET",
    "Download time: 12:00 CET",
    "Date: 2020-03-01 12:00 CET",
    "Contact: the office in Europe/Oslo",
    "Tz: zero-crossing period (s)",
    "Temps de mesure et hauteur, côte est",
    "Quality flags: 1 good, 4 bad, missing 9",
    "Missing data: 9 rows",
]


def read_with(remark, header=HEADER, cells=ROW, **options):
    return read_bytes(f"# {remark}\n{header}{cells}", **options)


@pytest.mark.parametrize("remark", IRRELEVANT)
def test_what_is_true_of_something_else_changes_nothing(remark):
    blanks = (
        "time Hs Tp\n",
        "2020-01-01T12:00 10 9\n",
        {"hm0": 10, "tp": 9},
    )
    short = "time,Hs\n", "2020-01-01T12:00,10\n", {"hm0": 10}
    for header, cells, expected in ((HEADER, ROW, AS_WRITTEN), blanks, short):
        for text in (
            f"# {remark}\n{header}",
            f"{remark}\n{header}",
            f"{header}# {remark}\n",
            f"{header}{remark}\n",
        ):
            assert row(read_bytes(text + cells), "2020-01-01T12") == expected, text


@pytest.mark.parametrize(
    ("remark", "changed"),
    [
        ("All heights in feet", FEET),
        ("Wave heights (ft) at Buoy 5", FEET),
        ("Hs and Hmax are given in feet", FEET),
        ("Units: Hs, Hmax in ft; wind speed in km/h", FEET | {"wind_speed": 10 / 3.6}),
        ("Wave heights in feet, water level in cm", FEET),
        ("Units: feet", FEET),
        ("Hs: significant wave height (cm)", {"hm0": 0.1}),
        ("Hmax;sea_surface_wave_maximum_height;Highest;cm", {"hmax": 0.2}),
        ("Significant wave height in cm", {"hm0": 0.1}),
        ("Wind speed: knots", {"wind_speed": 18.52 / 3.6}),
        ("Wave directions are towards", {"mean_dir": 270}),
        ("Directions follow the oceanographic convention", {"mean_dir": 270}),
        ("Directions in degrees, clockwise from north, going to", {"mean_dir": 270}),
        ("Wave directions are towards, wind directions from", {"mean_dir": 270}),
        ("Wind direction: where it blows to", {"wind_dir": 225}),
        ("Wind and wave directions are towards", {"mean_dir": 270, "wind_dir": 225}),
        ("All directions are towards, not from", {"mean_dir": 270, "wind_dir": 225}),
        ("Wave directions are Cartesian, towards", {"mean_dir": 180}),
        ("mean_dir;sea_surface_wave_to_direction", {"mean_dir": 270}),
    ],
)
def test_a_plain_statement_is_acted_on_and_told(remark, changed):
    content = read_with(remark)
    assert row(content, "2020-01-01T12") == pytest.approx(AS_WRITTEN | changed)
    told = [one for one in content.notices if "be converted" in one or " turned" in one]
    assert len(told) == len(changed)


@pytest.mark.parametrize(
    ("remark", "option"),
    [
        ("The heights in this table have been written down in feet", "--unit hm0=feet"),
        ("Wellenhöhe in cm", "--unit hm0=cm"),
        ("Hs;Bølgehøyde;cm", "--unit hm0=cm"),
        ("Hs in cm. Hs in feet.", "--unit hm0=feet"),
        ("The oceanographic convention is used for wave directions", "--unit mean_dir=towards"),
        ("Directions are Cartesian", "--unit mean_dir=cartesian-towards"),
        ("Times are local", "--timezone"),
        ("Time zone: Pacific Standard Time", "--timezone"),
        ("Time zone: UTC+1 in winter, UTC+2 in summer", "--timezone"),
        ("Times follow the harbour's clock on AEST", "--timezone"),
    ],
)
def test_a_likely_hint_is_asked_about(remark, option):
    assert option in refusal(f"# {remark}\n{HEADER}{ROW}").cure


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (f"# Heights in feet until 2019\n{HEADER}{ROW}", "--unit hm0=feet"),
        (f"# Imperial units\n{HEADER}{ROW}", "--unit hm0=ft"),
        (f"# Directions: 0 = towards north\n{HEADER}{ROW}", "--unit mean_dir=towards"),
        (f"{HEADER}{ROW}# All heights in feet\n", "--unit hm0=feet"),
        (f"{HEADER}{ROW}Wave directions are towards\n", "--unit mean_dir=towards"),
        (f"# Directions are from\n# Local time is UTC+10\n{HEADER}{ROW}", "UTC+10"),
        (f"# Heights in feet\n{HEADER.replace('Hs,Hmax', 'Hs (m),Hmax (m)')}{ROW}", "disagrees"),
    ],
)
def test_any_other_hint_is_reported(text, option):
    content = read_bytes(text)
    assert row(content, "2020-01-01T12") == AS_WRITTEN
    assert any(option in notice for notice in content.notices), content.notices


def test_a_sheet_of_notes_is_reported():
    book = workbook(Notes=[["Heights in feet"]], Data=[["time", "hm0"], ["2020-01-01T00:00Z", 3]])
    content = read_bytes(book, "a.xlsx")
    assert column(content) == [3]
    assert "--unit hm0=feet" in content.notices[0]


def test_a_row_of_units_in_a_comment():
    assert column(read_with("Units: -, ft, s", "time,Hs,Tp\n", "2020-01-01,10,9\n")) == [3.048]


def test_places_in_several_zones_above_one_table():
    places = "location_id,utc_offset_seconds,timezone\n0,7200,Europe/Berlin\n1,0,GMT\n\n"
    rows = "location_id,time,wave_height\n0,2025-09-18T00:00,1\n1,2025-09-18T00:00,2\n"
    assert "--timezone" in refusal(places + rows, select={"location_id": "1"}).cure


def test_directions_in_general_leave_the_wind_in_doubt():
    assert any("wind_dir=towards" in one for one in read_with("Directions are towards").notices)


def test_the_user_outranks_free_text():
    content = read_with("Hs in cm", units={"hm0": "m"})
    assert column(content) == [10]
    assert not any("be converted" in notice for notice in content.notices)


def test_a_remark_reaches_a_column_that_the_user_names():
    told = {"columns": {"hm0": "Bølge"}}
    assert column(read_with("Bølge in cm", "time,Bølge\n", "2020-01-01,150\n", **told)) == [1.5]


@pytest.mark.parametrize(
    ("remark", "hour"),
    [
        ("Time zone: AEST", 2),
        ("Time_zone,-03:00", 15),
        ("tz=Europe/Oslo", 11),
        ("Timezone: Europe/Berlin (GMT+2)", 11),
        ("All times are in Australian Eastern Standard Time (AEST)", 2),
        ("Times are local (UTC+10)", 2),
        ("Hs in m, times in UTC+1", 11),
    ],
)
def test_a_zone_from_free_text_is_told(remark, hour):
    content = read_with(remark)
    assert times(content) == [f"2020-01-01T{hour:02}:00:00"]
    assert any("times be converted" in notice for notice in content.notices)


@pytest.mark.parametrize(
    ("remark", "is_magnetic"),
    [
        ("Directions are relative to magnetic north", True),
        ("Directions are true, not magnetic", False),
        ("Directions were corrected for the magnetic declination", False),
    ],
)
def test_which_north(remark, is_magnetic):
    assert read_with(remark).magnetic_north is is_magnetic


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ('"Dp (deg, not oceanographic)"', 90),
        ("Dp (clockwise towards east)", 90),
        ("Dp (deg, going to)", 270),  # a comma in brackets ends no name
        ("Dp (Cartesian towards)", 180),
    ],
)
def test_the_sense_in_a_heading(heading, expected):
    content = read_bytes(f"time,{heading},hm0\n2020-01-01,90,2\n")
    assert row(content, "2020-01-01") == {"hm0": 2, "peak_dir": expected}


@pytest.mark.parametrize(
    ("word", "quality"),
    [
        *(("Good data", 1), ("PASSED", 1), ("not evaluated", 2), ("probably bad", 3), ("Bad", 4)),
        *(("not good", 0), ("no good", 0), ("isn't valid", 0), ("not failed", 0), ("bypass", 0)),
        *(("compass", 0), ("good or bad", 0), ("good except Hs", 0), ("7", 0)),
    ],
)
def test_a_word_is_a_flag_only_if_it_is_plainly_one(word, quality):
    content = read_bytes(f"time,hm0,quality\n2020-01-01T00:00Z,1,{word}\n")
    assert content.sea_states.flags["hm0"].tolist() == [quality]
    assert any(word in notice for notice in content.notices) == (quality == 0)
