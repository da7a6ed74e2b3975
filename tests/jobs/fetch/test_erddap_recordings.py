"""`fetch erddap` against a local server that is built from the recorded answers of real ones."""

import csv
import json
from datetime import UTC, datetime, timedelta

import pytest

from tests.jobs.fetch.tabledap import Table, iso

START = datetime(2020, 10, 1, tzinfo=UTC)


def lines(path):
    with path.open(encoding="iso-8859-1", newline="") as stream:
        return list(csv.reader(stream))


def info(path):
    return (
        lines(path)[1:] if path.suffix == ".csv" else json.loads(path.read_text())["table"]["rows"]
    )


def recorded(data, name):
    """An answer with the status and the body of a recording."""
    [entry] = [e for e in json.loads((data / "erddap/index.json").read_text()) if e["file"] == name]
    return lambda handler: handler.send((data / "erddap" / name).read_bytes(), entry["status"])


def hourly(*rows):
    return [{"time": iso(START + timedelta(hours=n))} | row for n, row in enumerate(rows)]


@pytest.fixture
def fetch(metocean, erddap):
    def run(table, *options, status=0):
        erddap.tables["set"] = table
        return metocean("fetch", "erddap", "b", erddap.url("set"), *options, status=status)

    return run


def test_one_of_three_irish_buoys(metocean, data, fetch):
    names, units, *cells = lines(data / "tables/IWaveBNetwork_spectral.csv")
    variables = {name: {"units": unit} for name, unit in zip(names, units, strict=True)}
    del variables["time"]
    variables["station_id"]["type"] = "String"
    table = Table.described(variables, first=datetime(2017, 1, 1, tzinfo=UTC))
    table.rows = [dict(zip(names, row, strict=True)) for row in cells]
    stations = sorted({row["station_id"] for row in table.rows})
    said = fetch(table, status=1).err
    assert len(stations) == 3
    assert all(station in said for station in stations)

    fetch(table, "--where", f"station_id={stations[1]}")
    theirs = "SignificantWaveHeight PeakPeriod MeanWavePeriod_Tm02 EnergyPeriod PeakDirection"
    own = {row["time"]: row for row in table.rows if row["station_id"] == stations[1]}
    expected = [tuple(float(own[time][name]) for name in theirs.split()) for time in sorted(own)]
    assert (
        metocean.rows("SELECT hm0, tp, tm02, te, peak_dir FROM sea_states ORDER BY time")
        == expected
    )


def test_ndbc_at_coastwatch_with_simulated_rows(metocean, erddap, data, fetch):
    table = Table(info(data / "erddap/info_cwwcNDBCMet.json"))
    values = {"wd": 250, "wspd": 8.5, "gst": 11, "wvht": 2.5, "dpd": 12.5, "apd": 7.25, "mwd": 280}
    values |= {"bar": 1003.5, "atmp": 4.5, "wtmp": 6.5, "dewp": 1.5, "tide": 0.75}
    values |= {"wspu": 7.99, "wspv": 2.91, "latitude": 57.016, "longitude": -177.703}
    table.rows = hourly(*[values | {"station": code} for code in ("46035", "46035", "41004")])
    erddap.no_rows = recorded(data, "404_no_matching_results.txt")
    said = fetch(table, "--where", "station=46035").err
    assert dict(metocean.rows("SELECT DISTINCT variable, value FROM observations")) == {
        **{"hm0": 2.5, "tp": 12.5, "tm02": 7.25, "peak_dir": 280, "water_level": 0.75},
        **{"wind_dir": 250, "wind_speed": 8.5, "wind_gust": 11},
        **{"air_pressure": 1003.5, "air_temperature": 4.5, "sea_temperature": 6.5},
    }
    assert '"mwd" was read as NDBC defines it' in said
    assert metocean.rows("SELECT datum, rows_stored FROM files") == [("MLLW", 2)]
    assert len(erddap.periods()) < 20  # for fifty years, most of them empty


def test_neracoos_on_version_1_82_with_simulated_rows(metocean, erddap, data, fetch):
    table = Table(info(data / "erddap/info_M01_accelerometer_all.csv"))
    same = {"station": "M01", "mooring_site_desc": "Jordan Basin, Côte", "depth": 0}
    same |= {"latitude": 43.4907, "longitude": -67.8798, "dominant_wave_period": 8}
    table.rows = hourly(
        *(
            same | {"significant_wave_height": height, "significant_wave_height_qc": code}
            for height, code in [(1.5, 0), (1.6, 1), (1.7, 60), (1.8, 99), (-999.0, 2)]
        )
    )
    erddap.no_rows = recorded(data, "500_old_no_rows.html")
    fetch(table)
    query = "SELECT hm0, tp, quality FROM sea_states WHERE hm0 IS NOT NULL ORDER BY time"
    assert metocean.rows(query) == [(1.5, 8, 1), (1.6, 8, 4), (1.7, 8, 4), (1.8, 8, 3)]
    assert metocean.value("SELECT depth FROM stations") == 285


def test_a_temperature_from_100_m_is_not_the_sea_surfaces(metocean, data, fetch):
    _, *cells = lines(data / "erddap/M01_sbe37_all.csvp")
    temperature = {"units": "celsius", "standard_name": "sea_water_temperature"}
    table = Table.described({"depth": {"units": "m"}, "temperature": temperature}, first=START)
    table.rows = [{"time": time, "temperature": value, "depth": 100} for time, value, _ in cells]
    assert "100 m below the surface" in fetch(table, status=1).err
    fetch(table, "--column", "sea_temperature=temperature")
    stored = metocean.rows("SELECT value FROM observations ORDER BY time")
    assert stored == [(float(value),) for _, value, _ in cells]


def test_a_survey_of_kelp_forests_is_refused(metocean, data, fetch):
    names, _, *cells = lines(data / "erddap/erdCinpKfmBT_2007.csv")
    table = Table(info(data / "erddap/info_erdCinpKfmBT.json"))
    table.rows = [dict(zip(names, row, strict=True)) for row in cells]
    said = fetch(table, status=1).err
    assert all(f'"{row[0]}"' in said for row in cells)
    said = fetch(table, "--where", f"station={cells[0][0]}", status=1).err
    assert "known as a wave height" in said
    assert metocean.rows("SELECT station FROM stations") == []


def test_recorded_refusals_and_a_redirect(metocean, server, erddap, data, fetch):
    table = Table.described({"hm0": {"units": "m"}}, first=START)
    table.rows = hourly({"hm0": 1.5})
    for name, told in {
        "404_unknown_dataset.txt": "does not know this data set",
        "404_old_unknown_dataset.html": "does not know this data set",
        "400_unrecognized_variable.txt": 'Unrecognized variable="sea_surface_wave_significant',
    }.items():
        erddap.faults = [recorded(data, name)]
        assert told in fetch(table, status=1).err

    def moved(handler):
        if not handler.path.startswith("/old/"):
            return erddap(handler)
        there = erddap.base + handler.path.removeprefix("/old")
        return handler.send(b"", 302, {"Location": there, "Content-Length": 0})

    server.otherwise = moved
    metocean("fetch", "erddap", "b", erddap.url("set").replace("/erddap/", "/old/"))
    assert metocean.rows("SELECT hm0 FROM sea_states") == [(1.5,)]
