"""Tide gauges: their layouts, their datums, and what is no observed level."""

import json

import numpy as np
import pytest

from tests.readers.reading import column, netcdf, read_bytes, read_path, refusal, stretches, times

HOURS = {"time": ("time", [0, 1, 2], {"units": "hours since 2020-01-01 00:00Z"})}


def hourly(header, *rows, above=""):
    lines = (f"2020-01-01T{hour:02}:00Z,{row}\n" for hour, row in enumerate(rows))
    return f"{above}time,{header}\n" + "".join(lines)


def levels(data, name="gauge.csv", **options):
    return column(read_bytes(data, name, **options), "water_level")


@pytest.mark.parametrize(
    ("name", "count", "highest", "when", "datum"),
    [
        ("h755a_VirginiaKeyFL.csv.gz", 217_340, 4.875, "2017-09-10T17:00", "station zero"),
        ("hoek_van_holland.csv.gz", 166_560, 2.94, "1976-01-03T16:00", None),
        ("490-01-JAN-2003_slev.csv", 6_667, 2.84, "2003-09-29T04:00", "CD"),
        ("CO-OPS_8557380_wl.csv", 720, 3.15 * 0.3048, "2021-12-20T13:54", None),
    ],
)
def test_real_gauges(data, name, count, highest, when, datum):
    content = read_path(data / "water_level" / name)
    ((variable, values),) = content.sea_states.values.items()
    assert (variable, np.isfinite(values).sum(), content.datum) == ("water_level", count, datum)
    assert np.nanmax(values) == pytest.approx(highest)
    assert content.sea_states.time[np.nanargmax(values)] == np.datetime64(when)


def test_dfo_counts_longitude_westwards(data):
    content = read_path(data / "water_level/490-01-JAN-2003_slev.csv")
    assert content.position == pytest.approx((44.6667, -63.5833), abs=1e-4)


@pytest.mark.parametrize(
    ("heading", "cell", "datum"),
    [
        ("water_level", "1.5", None),
        ("Sea level (mm)", "1500", None),
        ("Observed water level [m CD]", "1.5", "CD"),
        ("Water level (cm above NAP)", "150", "NAP"),
        ("Water Level (m NAVD88)", "1.5", "NAVD88"),
        ("water level (m) above Lowest Astronomical Tide", "1.5", "LAT"),
        ("wl_cm", "150", None),
        ("Waterstand (cm)", "150", None),
        ("sea_surface_height_above_mean_sea_level (m)", "1.5", "MSL"),
        ("surface elevation (m)", "1.5", None),
        ("elevation (m)", "1.5", None),
    ],
)
def test_headings(heading, cell, datum):
    content = read_bytes(hourly(heading, cell, cell))
    assert (column(content, "water_level"), content.datum) == ([1.5, 1.5], datum)


@pytest.mark.parametrize(
    ("line", "datum"),
    [
        ("Datum: Chart Datum", "CD"),
        ("Vertical datum,Harbour zero 1962", "Harbour zero 1962"),
        ("Water levels in metres above NAP", "NAP"),
        ("Datum: WGS84", None),
        ("Datum: 01.02.2020", None),  # in German, the date
        ("The sensor is 4 m above MSL", None),
    ],
)
def test_a_datum_above_the_header(line, datum):
    assert read_bytes(hourly("water level (m)", 1.5, 1.6, above=f"# {line}\n")).datum == datum


def test_a_column_of_datums_is_never_mixed():
    text = hourly("water_level,datum", "1.5,MLLW", "0.5,MSL")
    assert "several datums" in refusal(text).cause
    assert read_bytes(text, select={"datum": "MSL"}).datum == "MSL"


def test_the_option_names_a_datum_and_converts_nothing():
    assert read_bytes(hourly("water_level", 1.5), datum="chart datum").datum == "CD"
    assert "converts nothing" in refusal(hourly("water level (m NAP)", 1.5), datum="MSL").cause
    assert "no effect" in refusal(hourly("hm0", 1.5), datum="MSL").cause


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (hourly("Predicted water level (m)", 1.5, 1.6), "a.csv"),
        (hourly("Water level (predicted)", 1.5, 1.6), "a.csv"),
        (hourly("Prediction", 1.5, 1.6), "a.csv"),
        (hourly("Tide height (m)", 1.5, 1.6), "a.csv"),
        (hourly("water level (m)", 1.5, 1.6, above="# Tide predictions for Dover\n"), "a.csv"),
        (hourly("SLEV(metres)", 1.5, 1.6, above="SLEV=Predicted Water Level\n"), "a.csv"),
        (hourly("water level (m)", 1.5, 1.6), "dover_predicted_2020.csv"),
    ],
)
def test_what_may_be_predicted_is_asked_about(text, name):
    assert "tide=" in refusal(text, name).cure
    content = read_bytes(text, name, columns={"tide": "2"})
    assert list(content.sea_states.values) == ["tide"]


def test_the_observed_level_is_taken_from_beside_the_predicted():
    header = "Predicted water level (m),Observed water level (m),Residual (m)"
    content = read_bytes(hourly(header, "1.0,1.5,0.5", "1.1,1.6,0.5"))
    assert list(content.sea_states.values) == ["water_level"]
    assert column(content, "water_level") == [1.5, 1.6]


def test_fast_samples_are_the_surface_of_waves():
    rows = "".join(f"2020-01-01T00:00:{n / 2:04.1f}Z,{n % 5 / 10}\n" for n in range(100))
    for heading in ("water level (m)", "water_level", "sea surface height (m)"):
        (record,) = stretches(f"time,{heading}\n{rows}")
        assert (record.rate, list(record.channels)) == (2, ["elevation"])


def test_codes_for_missing_are_told_from_levels():
    assert levels(hourly("wl (cm)", -99, -120, 99, 9999, 60)) == [-0.99, -1.2, 0.99, None, 0.6]
    assert levels(hourly("wl (m)", 176.2, -999, 99.99, 176.3)) == [176.2, None, None, 176.3]


def test_centimetres_are_not_taken_for_metres():
    assert "--unit water_level" in refusal(hourly("water level", 5, 92, 134)).cause


def test_ndbcs_tide_is_an_observed_level_in_feet():
    text = "YYYY MM DD hh WD WSPD WVHT DPD TIDE\n"
    text += "2003 01 01 00 90 5.0 99.00 99.00 10.00\n2003 01 01 01 90 5.0 99.00 99.00 99.00\n"
    content = read_bytes(text, "8518750h2003.txt")
    assert (column(content, "water_level"), content.datum) == ([3.048, None], "MLLW")


def test_so_it_is_at_a_station_without_waves():
    content = read_bytes("#YY MM DD hh mm WSPD GST TIDE\n2020 01 01 00 00 5.0 6.0 10.00\n")
    assert (column(content, "water_level"), content.datum) == ([3.048], "MLLW")


def test_a_title_gives_unit_and_datum():
    content = read_bytes(hourly("Water level", 150.5, 3, above="# Water levels in cm above NAP\n"))
    assert (column(content, "water_level"), content.datum) == ([1.505, 0.03], "NAP")


def test_preliminary_levels_serve_until_they_are_verified():
    text = "Date,Time (GMT),Predicted (m),Preliminary (m),Verified (m)\n"
    text += "2021/12/20,00:00,0.1,-,0.76\n2021/12/20,00:06,0.2,0.81,-\n"
    assert levels(text) == [0.76, 0.81]


def test_the_api_of_co_ops_leaves_its_unit_open():
    rows = [{"t": f"2020-01-01 00:0{n}", "v": "2.0", "s": "0.01", "f": "0,0,0,0"} for n in (0, 6)]
    as_json = json.dumps(
        {"metadata": {"id": "8723214", "lat": "25.7", "lon": "-80.2"}, "data": rows}
    )
    as_csv = "Date Time, Water Level, Sigma, O or I (for verified), F, R, L, Quality \n"
    as_csv += "".join(f"{row['t']},2.0,0.01,0,0,0,0,v\n" for row in rows)
    for text, name in ((as_json, "a.json"), (as_csv, "a.csv")):
        assert "--unit water_level=ft" in refusal(text, name).cure
        content = read_bytes(text, name, units={"water_level": "ft"})
        assert column(content, "water_level") == [0.6096, 0.6096]
        assert times(content) == ["2020-01-01T00:00:00", "2020-01-01T00:06:00"]
    predictions = json.dumps({"predictions": [{"t": row["t"], "v": "2.0"} for row in rows]})
    refusal(predictions, "a.json")


def test_uhslc_as_csv_needs_its_name_or_its_code():
    text = "1994,1,28,16,3591\n1994,1,28,17,3423\n"
    assert levels(text, "h755.csv") == levels(text, format="uhslc") == [3.591, 3.423]
    assert read_bytes(text, "h755b.csv").datum == "station zero b"
    assert "No header" in refusal(text).cause


def test_uhslc_as_netcdf():
    about = {"units": "millimeters", "long_name": "relative sea level", "_FillValue": -32767}
    variables = HOURS | {
        "sea_level": ("record_id time", np.array([[3591, -32767, 3264]], np.int16), about),
        "uhslc_id": ("record_id", [755], {}),
        "lat": ("record_id", [25.73], {"units": "degrees_north"}),
        "lon": ("record_id", [279.84], {"units": "degrees_east"}),
    }
    content = read_bytes(netcdf(variables), "h755.nc")
    assert (column(content, "water_level"), content.datum) == ([3.591, None, 3.264], "station zero")


@pytest.mark.parametrize(
    ("name", "about", "datum"),
    [
        ("SLEV", {"sea_level_datum": "chart datum"}, "CD"),
        ("zeta", {"standard_name": "sea_surface_height_above_geoid"}, "geoid"),
        ("v1", {"standard_name": "water_surface_height_above_reference_datum"}, None),
        ("eta", {}, None),
    ],
)
def test_netcdf_names(name, about, datum):
    predicted = {"units": "m", "standard_name": "tidal_sea_surface_height_above_mean_sea_level"}
    variables = {"ssh": ("time", [0.0, 0.1, 0.2], predicted)}
    variables[name] = "time", [1.1, 1.2, 1.3], {"units": "m"} | about
    content = read_bytes(netcdf(HOURS | variables), "a.nc")
    assert (column(content, "water_level"), content.datum) == ([1.1, 1.2, 1.3], datum)


def test_netcdf_samples_are_no_water_level_even_beside_sea_states():
    fast = {"t": ("t", np.arange(100) / 2, {"units": "seconds since 2020-01-01 00:00Z"})}
    fast["water_level"] = "t", np.sin(np.arange(100)), {"units": "m"}
    assert stretches(netcdf(fast), "a.nc")[0].rate == 2
    both = netcdf(HOURS | fast | {"hm0": ("time", [1.0, 1.1, 1.2], {"units": "m"})})
    assert list(read_bytes(both, "a.nc").sea_states.values) == ["hm0"]


@pytest.mark.parametrize("word", ["prediction", "Forecast", "pre", "astronomical tide"])
def test_rows_that_a_column_calls_predicted_are_not_observed(word):
    mixed = hourly("water level (m),type", "1.5,obs", "1.6,obs", f"1.7,{word}")
    assert "--select type=obs" in refusal(mixed).cure
    assert levels(mixed, select={"type": "obs"}) == [1.5, 1.6]
    foretold = hourly("water level (m),type", f"1.5,{word}", f"1.6,{word}")
    assert "tide=" in refusal(foretold).cure
    assert levels(foretold, columns={"water_level": "2"}) == [1.5, 1.6]
    with_waves = hourly("hm0,water level (m),type", f"2,1.5,{word}", f"3,1.6,{word}")
    assert list(read_bytes(with_waves).sea_states.values) == ["hm0"]


def test_beside_a_prediction_the_question_is_about_the_other_column():
    text = hourly("Predictions (m),Observations (m)", "1.0,1.5", "1.1,1.6")
    assert "water_level=Observations (m)" in refusal(text).cure


@pytest.mark.parametrize(("datum", "kept"), [("CD", {"tide"}), ("MSL", set())])
def test_a_tide_on_another_datum_is_left_out(datum, kept):
    content = read_bytes(hourly(f"Water level (m CD),Tide (m {datum})", "2.5,1.0", "2.6,1.1"))
    assert (content.datum, set(content.sea_states.values)) == ("CD", {"water_level", *kept})
