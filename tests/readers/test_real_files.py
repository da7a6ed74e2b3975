"""Providers' own files, against their manifest and against rows read off them by eye."""

import csv
import re

import numpy as np
import pytest

from tests.readers.reading import column, directions, heights, read_path, refusal, row

# For these the manifest counts otherwise: all points, all buoys, or rows whose time repeats.
NOT_AS_COUNTED = ("ERA5", "IWave", "46035h1996", "46035h1998", "46035h2008")


def test_every_file_has_the_count_and_the_maximum_of_the_manifest(data):
    with (data / "MANIFEST.tsv").open() as manifest:
        facts = {name: text for name, *_, text in csv.reader(manifest, delimiter="\t")}
    checked = 0
    for name, text in facts.items():
        found = re.match(r"valid Hs rows=(\d+); max Hs=([\d.]+) m at (\S{16})", text)
        if not found or any(part in name for part in NOT_AS_COUNTED):
            continue
        content = read_path(data / name)
        if content.sea_states:
            time, hm0 = content.sea_states.time, content.sea_states.values["hm0"]
        else:
            time = np.concatenate([one.time for one in content.spectra])
            hm0 = np.concatenate([heights(one) for one in content.spectra])
        local = np.timedelta64(10 if "brisbane" in name else 0, "h")
        tolerance = 1e-4 if content.sea_states else 0.01
        assert np.isfinite(hm0).sum() == int(found[1]), name
        assert np.nanmax(hm0) == pytest.approx(float(found[2]), rel=tolerance), name
        assert str(time[np.nanargmax(hm0)] + local).startswith(found[3]), name
        assert content.skipped == [], name
        checked += 1
    assert checked >= 50


def weather(gust=None, pressure=None, air=None, sea=None):
    names = ("wind_gust", "air_pressure", "air_temperature", "sea_temperature")
    pairs = zip(names, (gust, pressure, air, sea), strict=True)
    return {name: value for name, value in pairs if value is not None}


@pytest.mark.parametrize(
    ("name", "time", "expected"),
    [
        (
            "ndbc/46035/46035h1985.txt",
            "1985-09-13T20:00",
            {"hm0": 3.4, "tp": 11.1, "tm02": 7.8, "wind_speed": 9.9, "wind_dir": 169}
            | weather(12.1, 983.2, 9.3),
        ),
        (
            "ndbc/46035/46035h2000.txt",
            "2000-01-01T01:00",
            {"hm0": 2.27, "tp": 10, "tm02": 6.09, "wind_speed": 10.4, "wind_dir": 84}
            | weather(12.8, 1036.4, -4.7, 1.7),
        ),
        (
            "ndbc/46035/46035h2017.txt",
            "2016-12-31T23:50",
            {"hm0": 7.39, "tp": 13.79, "tm02": 9.74, "peak_dir": 125}
            | {"wind_speed": 14.5, "wind_dir": 230}
            | weather(18.1, 985.7, 2.7, 3.9),
        ),
        (
            "ndbc/realtime/44013.txt",
            "2022-06-05T13:00",
            {"wind_speed": 3, "wind_dir": 280} | weather(4, 1015.2, sea=13.9),
        ),
        (
            "ndbc/realtime/44013.spec",
            "2022-06-05T12:40",
            {"hm0": 0.5, "tm02": 3.5, "peak_dir": 100}
            | {"hm0_swell": 0.3, "tp_swell": 6.7, "dir_swell": 90}
            | {"hm0_wind_sea": 0.4, "tp_wind_sea": 3.0, "dir_wind_sea": 292.5},
        ),
        ("benchmark/A.txt", "1996-01-01T01:00", {"hm0": 0.2774, "tm02": 4.621}),
        (
            "tables/17255_27460_3077038_WAVE_20230615114433_20240622114433.csv",
            "2023-06-15T00:00",
            {"hm0": 0.58, "tm02": 4.85, "tp": 5.65, "mean_dir": 350}
            | {"hm0_wind_sea": 0, "dir_wind_sea": 180, "hm0_swell": 0.45, "dir_swell": 16},
        ),
        (
            "tables/C44131.CSV",
            "1991-12-17T11:14",
            {"hm0": 3.69, "tp": 12.19, "hmax": 5.7, "wind_dir": 40, "wind_speed": 11.7}
            | weather(13.8, 1008.6, 1.1, 4.9),
        ),
        (
            "tables/CANDHIS_03302_01-01-2014_31-03-2014.csv",
            "2014-01-01T00:30",
            {"hm0": 3.39, "h13": 3.32, "hmax": 4.88, "tp": 13.5, "tm02": 8.2, "te": 11.4}
            | {"peak_dir": 283.9, "mean_dir": 279.2, "spread": 16.9},
        ),
        (
            "tables/CCO_Rst_waves2016.txt",
            "2016-01-01T00:30",
            {"hm0": 1.73, "hmax": 2.32, "tp": 13.3, "tm02": 5.5, "peak_dir": 211, "spread": 21}
            | weather(sea=11.1),
        ),
        (
            "tables/CDIP_158_201702.txt",
            "2017-02-01T01:22",
            {"hm0": 0.61, "tp": 11.76, "peak_dir": 352, "tm01": 10.22} | weather(sea=12.6),
        ),
        (
            "tables/NORA10.txt.gz",
            "1979-12-31T21:00",
            {"hm0": 4.5, "tp": 10.2, "tm02": 7.6, "peak_dir": 2, "mean_dir": 357}
            | {"hm0_wind_sea": 4.2, "tp_wind_sea": 10.2, "dir_wind_sea": 2}
            | {"hm0_swell": 1.8, "tp_swell": 12.3, "dir_swell": 332}
            | {"wind_speed": 13.8, "wind_dir": 9, "wind_height": 10}
            | weather(pressure=1001.4, air=3.7),
        ),
        (
            "tables/Wavenet_poole-bay-site_2016-17.txt",
            "2016-01-01T00:00",
            {"tm02": 7.5, "peak_dir": 211, "tp": 14.3, "hm0": 2.72, "spread": 20}
            | weather(sea=11.65),
        ),
        (
            "tables/brisbane-mk4_2024-01-01t00_00-2024-03-31t23_30_waveverifieddata.csv",
            "2023-12-31T14:00",
            {"hm0": 1.524, "hmax": 2.565, "tm02": 4.835, "tp": 7.407, "peak_dir": 174.95}
            | weather(sea=26.41),
        ),
        (
            "tables/townsville_2017-01-01t00_00-2017-12-31t23_30.csv",
            "2017-01-01T00:30",
            {"hm0": 0.514, "hmax": 1.17, "tm02": 3.39, "tp": 3.757},
        ),
        (
            "tables/spotter_20210929b.csv",
            "2021-09-06T04:12:01",
            {"hm0": 0.878, "tp": 9.309, "tm01": 4.951, "peak_dir": 288.026, "spread": 29.711}
            | {"mean_dir": 287.326, "mean_spread": 35.666, "wind_speed": 4, "wind_dir": 280}
            | weather(sea=16.94),
        ),
        (
            "raw/datawell_results/buoy}2005-07.his",
            "2005-07-01T00:18",
            {"tp": 13.33, "peak_dir": 289.7, "spread": 19.5, "tm02": 7.407, "hm0": 3.47}
            | {"tm01": 8.48}
            | weather(sea=9.9),
        ),
        (
            "netcdf/028p0_d24_rt.nc",
            "2024-12-19T17:30",
            {"hm0": 0.86, "tp": 12.5, "tm01": 7.073228, "tm02": 5.797101, "peak_dir": 275.375},
        ),
    ],
)
def test_a_row_as_the_file_has_it(data, name, time, expected):
    assert row(read_path(data / name), time) == pytest.approx(expected, abs=2e-6)


def test_provider_flags(data):
    meds = read_path(data / "tables/C44131.CSV")
    flags = meds.sea_states.flags["hm0"]
    assert flags[np.argmax(column(meds))] == 4
    assert np.bincount(flags).tolist() == [0, 10567, 0, 451 + 366, 2705]
    assert meds.position == (45.85, -60.81)
    assert "several sites" in meds.notices[0]

    cco = read_path(data / "tables/CCO_Rst_waves2016.txt").sea_states
    assert cco.flags["hm0"][np.nanargmax(cco.values["hm0"])] == 4
    assert (cco.flags["hm0"] == 4).sum() == 23

    bench_test = read_path(data / "netcdf/028p0_d24_rt.nc")
    assert set(bench_test.sea_states.flags["hm0"]) - {0} == set(bench_test.spectra[0].flags) == {4}
    assert (bench_test.position, bench_test.depth) == ((33.85993, -118.6411), 387)


def test_three_buoys_are_named_and_picked(data):
    path = data / "tables/IWaveBNetwork_spectral.csv"
    message = str(refusal(path.read_bytes()))
    assert all(word in message for word in ("Berth A", "Berth B", "Galway Bay", "--select"))
    galway = read_path(path, select={"station_id": "Galway Bay Wave Buoy"})
    assert (len(column(galway)), galway.position) == (139, (53.2308, -9.260933))
    assert row(galway, "2017-07-26T12:30") == pytest.approx(
        {"peak_dir": 230.417582, "spread": 16.43956, "hm0": 1.46, "te": 5.07, "tm01": 4.25}
        | {"tm02": 3.85, "tp": 5.41}
    )
    assert len(column(read_path(path, select={"buoy_id": "1"}))) == 134
    assert "Galway" in str(refusal(path.read_bytes(), select={"station_id": "Cork"}))


def test_a_grid_gives_the_nearest_sea_point(data):
    import xarray

    path = data / "netcdf/ERA5_DutchCoast.nc"
    assert "--lat" in str(refusal(path.read_bytes()))
    content = read_path(path, near=(52.5, 4.6))  # on land
    assert content.position == (52.5, 4.0)
    with xarray.open_dataset(path) as grid:
        assert grid.swh.sel(latitude=52.5, longitude=4.5).isnull().all()
        point = grid.sel(latitude=52.5, longitude=4.0)
        names = {"hm0": "swh", "tp": "pp1d", "tm02": "mp2", "te": "mwp", "mean_dir": "mwd"}
        for ours, theirs in names.items():
            assert column(content, ours) == pytest.approx(point[theirs].values, rel=1e-6)
        assert (content.sea_states.time == point.time.values).all()


def test_towards_becomes_from(data):
    import xarray

    content = read_path(data / "netcdf/NORA3_SULA.nc")
    with xarray.open_dataset(data / "netcdf/NORA3_SULA.nc") as file:
        for ours, theirs in {"mean_dir": "thq", "peak_dir": "Pdir", "wind_dir": "dd"}.items():
            turn = np.radians(content.sea_states.values[ours] - file[theirs].values)
            assert np.cos(turn) == pytest.approx(-1)
        for ours, theirs in {"tp": "tp", "tm01": "tm1", "tm02": "tm2", "te": "tmp"}.items():
            assert column(content, ours) == pytest.approx(file[theirs].values, rel=1e-6)


def test_copernicus_levels_and_h13(data):
    content = read_path(data / "netcdf/AR_TS_MO_Draugen_202307.nc")
    found = row(content, "2023-07-01T00:50")
    assert [found[name] for name in ("hm0", "h13", "wind_speed", "wind_height")] == [
        0.97,
        0.97,
        4,
        10,
    ]
    assert any("H1/3 serves" in notice for notice in content.notices)
    air = content.sea_states.values["air_temperature"]  # DRYT, and not its flags
    assert (air.min(), air.max()) == (10.1, 19)
    assert content.depth is None  # its depths are those of sensors


def test_spectra_agree_with_the_makers_own_parameters(data):
    spotter = read_path(data / "tables/spotter_20210929b.csv")
    (spectra,) = spotter.spectra
    assert heights(spectra) == pytest.approx(column(spotter), abs=0.001)
    at_peak = directions(spectra)[np.arange(21), spectra.parts["density"].argmax(axis=1)]
    assert at_peak == pytest.approx(column(spotter, "peak_dir"), abs=0.01)

    cdip = read_path(data / "netcdf/028p0_d24_rt.nc").spectra[0]
    assert directions(cdip)[0, 10] == pytest.approx(269.75, abs=0.01)
    assert cdip.bandwidth[14:17].tolist() == [0.005, 0.0075, 0.01]

    (waverider,) = read_path(data / "raw/datawell_results/buoy}2024-09-09T01h15Z.spt").spectra
    assert waverider.time[0] == np.datetime64("2024-09-09T01:15")
    assert heights(waverider)[0] == pytest.approx(0.85, abs=0.005)
    assert directions(waverider)[0, 0] == pytest.approx(300.9)


def test_ndbc_bands_have_their_true_widths(data):
    widths = [0.01] + [0.005] * 13 + [0.01] * 26 + [0.02] * 7
    (yearly,) = read_path(data / "ndbc/spectra/41010w2019part.txt.gz").spectra
    (realtime,) = read_path(data / "ndbc/realtime/44013.data_spec").spectra
    assert (yearly.bandwidth.tolist(), realtime.bandwidth.tolist()) == (widths, widths[1:])
    assert realtime.frequency.tolist() == yearly.frequency[1:].tolist()
    assert realtime.frequency[0] == 0.0325


@pytest.mark.parametrize(
    ("name", "part", "standing", "low", "high"),
    [
        ("spectra/41010d2019part.txt.gz", "alpha1", "checked", 0, 359),
        ("spectra/41010i2019part.txt.gz", "alpha2", "checked", 0, 359),
        ("spectra/41010j2019part.txt.gz", "r1", "checked", 0.01, 0.96),
        ("spectra/41010k2019part.txt.gz", "r2", "checked", 0.01, 1),
        ("realtime/44013.swdir", "alpha1", "realtime", 0, 356),
        ("realtime/44013.swr2", "r2", "realtime", 0, 0.95),
    ],
)
def test_ndbc_directional_files(data, name, part, standing, low, high):
    content = read_path(data / "ndbc" / name)
    values = content.spectra[0].parts[part]
    assert (content.standing, np.nanmin(values), np.nanmax(values)) == (standing, low, high)
    assert np.isnan(values).sum() == (8814 if standing == "realtime" else 0)


def test_raw_records(data):
    (waverider,) = read_path(data / "raw/datawell/buoy}2005-07-01T00h00Z.raw").raw
    assert (waverider.start, waverider.rate) == (np.datetime64("2005-07-01"), 1.28)
    first = {name: values[0] for name, values in waverider.channels.items()}
    assert first == {"elevation": -0.67, "north": -0.37, "east": 1.08}
    assert 4 * waverider.channels["elevation"].std() == pytest.approx(3.251, abs=0.001)

    spotter = list(read_path(data / "raw/spotter/0026_FLT.CSV").raw)
    assert {piece.rate for piece in spotter} == {2.5}
    assert sum(len(piece.bad) for piece in spotter) == 218_556
    assert sum(piece.bad.sum() for piece in spotter) == 247
    second = {name: values[1] for name, values in spotter[0].channels.items()}
    assert second == {"east": 0.12154, "north": -0.24755, "elevation": 0.03307}

    told = {"start": "2020-01-01T00:00", "channels": ["time", "elevation"]}
    (sea,) = read_path(data / "raw/elevation/sea.dat", **told).raw
    assert (sea.start, sea.rate) == (np.datetime64("2020-01-01T00:00:00.05"), 4)
    assert 4 * sea.channels["elevation"].std() == pytest.approx(1.892, abs=0.001)


def test_a_spotter_file_cut_in_mid_line(data):
    content = read_path(data / "raw/spotter_broken/0007_FLT.csv")
    assert sum(len(piece.bad) for piece in content.raw) == 384
    assert [(line, "waits" in cause) for line, cause in content.skipped] == [(386, True)]
