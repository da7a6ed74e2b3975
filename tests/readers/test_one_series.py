"""Several series in a table are never blended, and what it says twice is held against itself."""

import pytest

from tests.readers.reading import column, read_bytes, refusal, row, workbook

HOURS = range(12)


def table(header, line, stacked=False, series=(1, 2)):
    pairs = [(hour, n) for hour in HOURS for n in series]
    pairs = sorted(pairs, key=lambda pair: pair[1]) if stacked else pairs
    return header + "\n" + "".join(line(f"2020-01-01 {h:02}", n) + "\n" for h, n in pairs)


@pytest.mark.parametrize("stacked", [False, True])
@pytest.mark.parametrize(
    ("header", "line", "select"),
    [
        ("time,hm0", lambda t, n: f"{t}:00,{n}", {"series": "2"}),
        ("time,number,hm0", lambda t, n: f"{t}:00,{n},{n}", {"number": "2"}),
        ("time,Xp,hm0", lambda t, n: f"{t}:00,{n}00.5,{n}", {"Xp": "200.5"}),
        ("time,Buoy ID,hm0", lambda t, n: f"{t}:{n}0,b{n},{n}", {"Buoy ID": "b2"}),
        (
            "time,site,hm0",
            lambda t, n: f"{t}:00,The buoy off pier {n},{n}",
            {"site": "The buoy off pier 2"},
        ),
        ("time,Sensor,hm0", lambda t, n: f"{t}:{n}0,s{n},{n}", {"Sensor": "s2"}),
        ("time,Point name,hm0", lambda t, n: f"{t}:{n}0,p{n},{n}", {"Point name": "p2"}),
    ],
)
def test_one_of_several_series_must_be_picked(header, line, select, stacked):
    text = table(header, line, stacked)
    assert f"{next(iter(select))}=" in refusal(text).cure
    content = read_bytes(text, select=select)
    assert (column(content), content.rows_read) == ([2] * 12, 12)


def test_stacked_series_of_unequal_length():
    text = table("time,hm0", lambda t, n: f"{t}:00,{n}", stacked=True).rsplit("\n", 4)[0] + "\n"
    assert "series=1" in refusal(text).cure
    assert column(read_bytes(text, select={"series": "2"})) == [2] * 9


def test_spectra_of_two_places():
    text = table("time,0.05,0.1", lambda t, n: f"{t}:00,{n},{n}")
    assert "several spectra" in refusal(text).cause
    (second,) = read_bytes(text, select={"series": "2"}).spectra
    assert (second.parts["density"] == 2).all()


def test_two_buoys_that_report_in_turn():
    fixed = table("time,lat,lon,hm0", lambda t, n: f"{t}:{n}0,60.{n}1,3.25,{n}")
    assert column(read_bytes(fixed, near=(60.2, 3.2))) == [2] * 12
    swinging = table("time,lat,lon,hm0", lambda t, n: f"{t}:{n}0,60.{n}1{t[-2:]},3.25,{n}")
    assert "to and fro" in refusal(swinging).cause


@pytest.mark.parametrize(
    "extra",
    [
        lambda hour: f"{hour},60,3",  # a row's number
        lambda hour: f"{hour // 4},60,3",  # one instrument after another
        lambda hour: f"1,60.{hour + 11},3.25",  # a drifter
        lambda hour: f"1,60.{hour % 2},3.2",  # a position that flickers in its last digit
    ],
)
def test_one_series_is_not_taken_for_several(extra):
    lines = (f"2020-01-01 {hour:02}:00,{extra(hour)},1.{hour}\n" for hour in HOURS)
    assert read_bytes("time,id,lat,lon,hm0\n" + "".join(lines)).rows_read == 12


def test_one_name_typed_in_several_ways():
    names = enumerate(("Bouée", "BOUÉE", "Boue\u0301e."), 1)
    text = "time,site,hm0\n" + "".join(f"2020-01-0{day},{name},1\n" for day, name in names)
    assert read_bytes(text).rows_read == read_bytes(text, select={"site": "bouée"}).rows_read == 3


def test_places_side_by_side():
    text = ",North,,South,\ntime,Hs,Tp,Hs,Tp\n2020-01-01,1,7,2,9\n"
    assert row(read_bytes(text, columns={"hm0": "4"}), "2020-01-01") == {"hm0": 2, "tp": 9}
    lone = "time,wave_height_0,wave_height_1,peak_period_0\n2020-01-01,1,2,7\n"
    assert row(read_bytes(lone, columns={"hm0": "wave_height_1"}), "2020-01-01") == {"hm0": 2}


def test_sheets_that_take_turns_or_name_other_stations():
    def sheet(minute, day=1, station="A"):
        rows = ([f"2020-01-0{day} {hour:02}:{minute}0", station, 1] for hour in HOURS)
        return [["time", "station", "hs"], *rows]

    for second in (sheet(3), sheet(0, day=2, station="B")):
        assert "sheet=" in refusal(workbook(One=sheet(0), Two=second), "a.xlsx").cure
    assert read_bytes(workbook(One=sheet(0), Two=sheet(0, day=2)), "a.xlsx").rows_read == 24


def test_wind_and_depth_beside_spectra():
    wide = "time,wind_speed,sst,depth,0.05,0.1\n2020-01-01,7,11,40,1,2\n"
    long = "time,wind_speed,sst,depth,dir,freq,density\n"
    long += "2020-01-01,7,11,40,10,0.05,1\n2020-01-01,7,11,40,50,0.1,2\n"
    for text in (wide, long):
        content = read_bytes(text)
        assert row(content, "2020-01-01") == {"wind_speed": 7, "sea_temperature": 11}
        assert (content.depth, content.spectra[0].parts["density"].tolist()) == (40, [[1, 2]])
    assert list(content.left_out) == ["dir"]  # a band's direction is not the sea state's


@pytest.mark.parametrize(
    ("heading", "given", "expected", "is_told"),
    [
        ("wind_dir", 270, 270, False),
        ("wind_dir", 90, 270, True),
        ("wind_from_direction", 90, 90, True),
    ],
)
def test_a_wind_s_direction_and_its_components(heading, given, expected, is_told):
    content = read_bytes(f"time,hm0,{heading},uwnd,vwnd\n2020-01-01,1,{given},8,0\n")
    assert column(content, "wind_dir") == [expected]
    assert any("disagree" in notice for notice in content.notices) == is_told


@pytest.mark.parametrize(
    ("above", "header", "agreeing", "disagreeing"),
    [
        ("", "wind_speed,uwnd,vwnd", "5,3,4", "9.7,3,4"),
        ("", "tp,fp", "10,0.1", "10,0.63"),
        ("Station: 46035\n", "station", "46035", "46022"),
        ("Latitude: 60\nLongitude: 3\n", "lat,lon", "60.01,3", "60,-3"),
    ],
)
def test_what_is_said_twice(above, header, agreeing, disagreeing):
    text = f"{above}time,hm0,{header}\n2020-01-01T00:00Z,1,"
    assert read_bytes(f"{text}{agreeing}\n").notices == []
    assert len(read_bytes(f"{text}{disagreeing}\n").notices) == 1


def test_the_station_that_a_file_names():
    rows = "time,hm0\n2020-01-01,1\n"
    assert read_bytes("# Station ID: 62103\n" + rows).station_id == "62103"
    assert read_bytes("time,site,hm0\n2020-01-01,Pier,1\n").station_id == "Pier"
    ndbc = "YY MM DD hh WVHT DPD\n98 01 01 00 1.5 9\n"
    assert read_bytes(ndbc, "46035h1998.txt").station_id == "46035"
    assert read_bytes(ndbc, "waves1998.txt").station_id is None
