"""What a table's names, units, times and faults come to."""

import pytest

from archive.errors import UsageError
from archive.readers.files import NotWaveData
from archive.readers.options import ReadOptions
from tests.readers.reading import column, read_bytes, refusal, row, times, workbook

HOURS = "time,hm0,tp\n" + "".join(f"2020-01-01 {hour:02}:00,1.25,8.5\n" for hour in range(24))


def one_row(header, cells, above="", **options):
    content = read_bytes(f"{above}time;{header}\n2020-01-01;{cells}\n", **options)
    return row(content, "2020-01-01")


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Hs (cm);Hmax", "70;99", {"hm0": 0.7, "hmax": 0.99}),
        ("hs_ft;wind_speed_kt", "10;36", {"hm0": 3.048, "wind_speed": 18.52}),
        ("Hs;Mean direction [rad]", "1;3.14159265", {"hm0": 1, "mean_dir": 180}),
        ("Hs;Peak direction (deg, going to)", "1;270", {"hm0": 1, "peak_dir": 90}),
        ("Hs;sea_surface_wave_to_direction", "1;180", {"hm0": 1, "mean_dir": 0}),
        ("Hs;Dp;Wind direction", "1;360;NNE", {"hm0": 1, "peak_dir": 0, "wind_dir": 22.5}),
        (
            "Swell height;Hs wind sea;Hs (swell);Hs total",
            "1;2;3;4",
            {"hm0": 4, "hm0_swell": 1, "hm0_wind_sea": 2},
        ),
        ("Hs;Wind wave direction;Current direction", "1;2;3", {"hm0": 1}),
        ("H1/3 (m)", "2", {"hm0": 2, "h13": 2}),
        ("Hs;Hm0", "2;3", {"hm0": 3}),
        ("hm0;tp", "30;-2", {"hm0": 30, "tp": -2}),  # for quality control to judge
        ("Hs;WS100;WS10", "1;9;7", {"hm0": 1, "wind_speed": 7, "wind_height": 10}),
        ("Hs;U10", "1;7", {"hm0": 1, "wind_speed": 7, "wind_height": 10}),
        # coastDat, ERA5, Copernicus, AODN, the US hindcasts and ERDDAP
        (
            "1-hour mean wind speed at 90m (m/s);Significant wave height (m)",
            "12;2",
            {"hm0": 2, "wind_speed": 12, "wind_height": 90},
        ),
        (
            "swh;mwp;mwd;tp;u10;v10",
            "2;7;300;0.001;-3;-4",
            {"hm0": 2, "te": 7, "mean_dir": 300, "wind_speed": 5, "wind_height": 10}
            | {"wind_dir": 36.869898},
        ),
        (
            "VHM0_SW1;VHM0;VTM10;VTM02;VMDR;VPED",
            "1;2;7;6;300;310",
            {"hm0": 2, "te": 7, "tm02": 6, "mean_dir": 300, "peak_dir": 310, "hm0_swell": 1},
        ),
        (
            "WSSH;WHTH;WMXH;WPPE;WPFM;WPDI;SSWMD",
            "2;1.9;3;11;7;200;210",
            {"hm0": 2, "h13": 1.9, "hmax": 3, "tp": 11, "tm01": 7, "peak_dir": 200}
            | {"mean_dir": 210},
        ),
        (
            "significant_wave_height_0;energy_period_0;mean_zero-crossing_period_0",
            "2;9;7",
            {"hm0": 2, "te": 9, "tm02": 7},
        ),
        (
            "waveHsSwell;waveHs;waveTpPeak;waveTm;waveTm1;waveMeanDirection",
            "1;2;11;9;8;80",
            {"hm0": 2, "tp": 11, "te": 9, "tm01": 8, "mean_dir": 80},
        ),
        ("shgt;Thgt;Tper;Tdir", "1;2;11;80", {"hm0": 2, "tp": 11, "peak_dir": 80}),
        (
            "wd (degrees_true);wspd (m s-1);wvht (m);dpd (s);mwd (degrees_true)",
            "10;5;2;11;80",
            {"hm0": 2, "tp": 11, "peak_dir": 80, "wind_dir": 10, "wind_speed": 5},
        ),
    ],
)
def test_names_and_units(header, cells, expected):
    assert one_row(header, cells) == pytest.approx(expected)


def test_what_lines_above_the_header_say():
    assert one_row("Hs", "10", "All heights in feet\n") == {"hm0": 3.048}
    assert one_row("Hs;Dp", "1;10", "# Wave directions are towards\n")["peak_dir"] == 190
    described = "#hs;sea_surface_wave_significant_height;Hs;cm\n#dm;sea_surface_wave_to_direction\n"
    assert one_row("hs;dm", "150;10", described) == {"hm0": 1.5, "mean_dir": 190}
    groups = ";Swell;Total;Wind;\n"
    assert one_row("Hs;Hs;Speed;Direction", "1;2;7;90", groups) == {
        "hm0_swell": 1,
        "hm0": 2,
        "wind_speed": 7,
        "wind_dir": 90,
    }
    content = read_bytes(
        "Latitude: 33.9 S\nLongitude: 151.3 E\nWater depth: 85 m\nTime zone: AEST\n" + HOURS
    )
    assert (content.position, content.depth) == ((-33.9, 151.3), 85)
    assert times(content)[0] == "2019-12-31T14:00:00"


def test_options_say_what_the_file_does_not():
    told = {
        "columns": {"hm0": "Bølge", "mean_dir": "3"},
        "units": {"hm0": "ft", "mean_dir": "towards"},
    }
    assert one_row("Bølge;Retning;Hs", "10;10;5", **told) == {"hm0": 3.048, "mean_dir": 190}
    assert one_row("Hs;Dp", "1;355", declination=10)["peak_dir"] == 5
    headerless = read_bytes("2020-01-01 06:00 1.5 9\n", columns={"time": "1", "hm0": "2"})
    assert row(headerless, "2020-01-01T06") == {"hm0": 1.5}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,hs\n03/04/2019 00:00,1\n", ["line 2", "3 April or 4 March", "--date-order dmy"]),
        ("time,hs\n13/04/2019,1\n04/14/2019,1\n", ["opposite orders"]),
        ("time,hs\n21/03/14,1\n21/03/15,1\n21/03/16,1\n", ["--date-order ymd"]),
        ("time,hs\n" + "".join(f"170101{hour:02}00,1\n" for hour in range(9)), ["YYMMDD"]),
        ("date,kl,hs\n" + "".join(f"2020-01-01,{n},{n}\n" for n in range(4)), ["--column hour="]),
        ("time,hs\n1,1\n2,1\n", ["--unit time="]),
        ("Time (local),hs\n2020-01-01 00:00,1\n", ["--timezone"]),
        ("time,Hs (fathoms)\n2020-01-01,1\n", ["fathoms", "--unit hm0="]),
        (HOURS.replace("1.25", "125"), ["--unit hm0=cm"]),
        ("time,Hs,Hs\n2020-01-01,1,2\n", ["number 2", "number 3", "--column hm0="]),
        ("time,Bølge,Tp\n2020-01-01,1,2\n", ["Bølge", "--column hm0="]),
        (HOURS.replace(".", ","), ["line 2", "5 fields"]),
        (HOURS + "time,tp,hm0\n2020-02-01,8,1\n", ["line 26", "second table"]),
        (
            "time,id,hs\n"
            + "".join(f"2020-01-0{d},{n},{d}.{n}\n" for d in (1, 2, 3) for n in (7, 8)),
            ["--select", "id=7"],
        ),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cure(text, words):
    error = refusal(text)
    assert all(word in str(error) for word in words), error
    assert not isinstance(error, NotWaveData)


def test_the_order_of_dates():
    ambiguous = "time,hs\n03/04/2019 00:00,1\n"
    assert times(read_bytes(ambiguous, date_order="dmy")) == ["2019-04-03T00:00:00"]
    assert times(read_bytes(ambiguous, date_order="mdy")) == ["2019-03-04T00:00:00"]
    assert times(read_bytes(ambiguous.replace("time", "Date (mm/dd/yyyy)")))[0][:7] == "2019-03"
    assert "--date-order" in str(refusal(ambiguous + "13/04/2019 00:00,1\n", date_order="mdy"))
    # The rows that settle it may come far down the file.
    late = "time,hs\n" + "03/04/2019 00:00,1\n" * 40_000 + "13/04/2019 00:00,1\n" * 2
    assert times(read_bytes(late))[0] == "2019-04-03T00:00:00"


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("local", "utc"),
    [
        ("01:00 02:00 02:00 03:00", "23:00 00:00 01:00 02:00"),
        ("01:30 02:00 02:30 02:00 02:30 03:00", "23:30 00:00 00:30 01:00 01:30 02:00"),
        ("01:30 02:30 02:00 03:00", "23:30 00:30 01:00 02:00"),
    ],
)
def test_the_repeated_autumn_hour_goes_by_row_order(local, utc, order):
    lines = [f"2021-10-31 {time},{place}\n" for place, time in enumerate(local.split())]
    content = read_bytes("time,hm0\n" + "".join(lines[::order]), timezone="Europe/Oslo")
    assert [time[11:16] for time in times(content)] == utc.split()
    assert column(content) == list(range(len(lines)))


def test_time_zones():
    assert "read as UTC" in read_bytes(HOURS).notices[0]
    assert times(read_bytes(HOURS, timezone="-03:30"))[0] == "2020-01-01T03:30:00"
    spring = "time,hm0\n2021-03-28 01:00,1\n2021-03-28 02:00,2\n2021-03-28 03:00,3\n"
    content = read_bytes(spring, timezone="Europe/Oslo")
    assert (column(content), content.skipped[0][0]) == ([1, 3], 3)


@pytest.mark.parametrize(
    "text",
    [
        "Time (local),Time (UTC),Hs\n2020-01-01 13:00,2020-01-01 03:00,1\n",
        "Date,Klokke,Hs\n2020-01-01,03:00,1\n",
        "Time,Time zone,Hs\n2020-01-01 04:00,CET,1\n",
        "offset,timezone\n3600,Europe/Berlin\n\ntime,Hs\n2020-01-01T04:00,1\n",
    ],
)
def test_other_ways_to_give_the_time(text):
    assert times(read_bytes(text)) == ["2020-01-01T03:00:00"]


def test_a_few_damaged_lines_are_skipped_and_named():
    lines = HOURS.splitlines()
    lines[3], lines[5], lines[7] = (
        lines[3][:-6],
        lines[5] + lines[6],
        lines[7].replace("1.25", "1.2x"),
    )
    lines[9] = "2020-02-30 08:00,1.25,8.5"
    content = read_bytes("\n".join(lines))
    assert [line for line, _ in content.skipped] == [4, 6, 8, 10]
    assert (content.rows_read, set(column(content))) == (20, {1.25})


def test_a_last_line_that_lacks_fields_waits():
    content = read_bytes(HOURS + "2020-01-02 00:00,1.")
    assert (content.rows_read, "waits" in content.skipped[0][1]) == (24, True)
    assert read_bytes(HOURS + "2020-01-02 00:00,1.5,9").rows_read == 25


def test_the_later_row_with_a_value_counts_with_its_flag():
    text = "time,hm0,tp,quality\n2020-01-01,1,8,4\n2020-01-01,2,,3\n2020-01-01,,,1\n"
    content = read_bytes(text)
    assert row(content, "2020-01-01") == {"hm0": 2, "tp": 8}
    assert {name: flags.tolist() for name, flags in content.sea_states.flags.items()} == {
        "hm0": [3]
    }


def test_a_grid_as_a_table():
    points = ((60, 2, 1.5), (60, 3, 2.5), (61, 3, ""))
    rows = (f"2020-01-0{day},{lat},{lon},{hs}\n" for day in (1, 2, 3) for lat, lon, hs in points)
    text = "valid_time,latitude,longitude,swh\n" + "".join(rows)
    assert "--lat" in str(refusal(text))
    content = read_bytes(text, near=(60.9, 3))
    assert (column(content), content.position) == ([2.5] * 3, (60, 3))


def test_sheets_of_the_same_times_are_never_blended():
    book = workbook(
        North=[["time", "hs"], ["2020-01-01", 1], ["2020-01-02", 1]],
        South=[["time", "hs"], ["2020-01-01", 2], ["2020-01-02", 2]],
    )
    assert "--select sheet=" in str(refusal(book, "two.xlsx"))
    assert column(read_bytes(book, "two.xlsx", select={"sheet": "South"})) == [2, 2]


def test_spectra_in_rows_and_in_columns():
    long = "time,frequency,bandwidth,density,a1,b1\n"
    long += "2020-01-01,0.1,0.005,2,1,0\n2020-01-01,0.2,0.02,99,0,1\n"
    long += "2020-01-02,0.15,0.1,1,,\n2020-01-02,0.25,0.1,3,,\n"
    first, second = read_bytes(long).spectra
    assert (first.bandwidth.tolist(), first.parts["density"].tolist()) == ([0.005, 0.02], [[2, 99]])
    assert (first.parts["b1"].tolist(), second.frequency.tolist()) == ([[0, 1]], [0.15, 0.25])
    (wide,) = read_bytes("time,0.05,0.1,0.15\n2020-01-01,1,2,3\n").spectra
    assert (wide.bandwidth.tolist(), wide.parts["density"].tolist()) == ([0.05] * 3, [[1, 2, 3]])


def test_wis_oneline():
    total = (
        "20120101010000 63218 36.25 -75.583 7.5 230. 0.3 1.2 0.1 1.52 9.09 9.31 7.9 6.8 6.1 85. 30."
    )
    content = read_bytes(total + " 0.5" * 16 + "\n", "ST63218_2012.onlns")
    assert row(content, "2012-01-01T01") == {
        **{"hm0": 1.52, "tp": 9.31, "te": 7.9, "tm01": 6.8, "tm02": 6.1, "mean_dir": 85},
        **{"wind_speed": 7.5, "wind_dir": 230, "wind_height": 10, "mean_spread": 30},
    }


@pytest.mark.parametrize(
    "options",
    [
        {"format": "grib"},
        {"columns": {"height": "Hs"}},
        {"units": {"hm0": "s"}},
        {"units": {"mean_dir": "twards"}},
        {"timezone": "Mars/Olympus"},
        {"timezone": "../etc"},
        {"date_order": "dym"},
        {"rate": 0},
        {"rate": float("nan")},
        {"start": "yesterday"},
        {"channels": ["elevation", "elevation"]},
        {"channels": ["heave"]},
        {"sensor_height": -1},
        {"declination": 400},
    ],
)
def test_options_that_no_file_could_satisfy(options):
    with pytest.raises(UsageError, match="--" + next(iter(options)).replace("_", "-")[:4]):
        ReadOptions(**options).check()
