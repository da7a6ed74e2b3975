"""Every variable leaves in each format with its level or datum, and comes back the same."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from tests.readers.reading import refusal

TIMES = pd.date_range("2020-01-01", periods=8, freq="h").strftime("%Y-%m-%dT%H:%MZ")
STEP = np.array([0, 3, 5, 6, 4, 1, -2, -1]) / 10
WAVES = {
    "hm0": 2.5 + STEP,
    "tp": 9 + STEP,
    "hm0_wind_sea": 1.5 + STEP,
    "tp_wind_sea": 5 + STEP,
    "dir_wind_sea": 200 + 10 * STEP,
    "hm0_swell": 2 + STEP / 3,
    "tp_swell": 12 + STEP,
    "dir_swell": 290 + 10 * STEP,
    "air_pressure": 1010 + STEP,
    "air_temperature": STEP - 3,
    "sea_temperature": 7 + STEP,
}
HELD = """
    SELECT variable, level, time, value, greatest(quality, 2) FROM observations
    WHERE station = '{}' ORDER BY 1, 2, 3"""


@pytest.fixture(scope="module")
def site(new_archive, tmp_path_factory):
    """Station `all` has every variable; `gauge` has water levels, and a current at one depth."""
    metocean, folder = new_archive(), tmp_path_factory.mktemp("site")

    def ingest(stations, name, columns, *options, times=TIMES):
        pd.DataFrame({"time": times, **columns}).to_csv(folder / name, index=False)
        for station in stations:
            metocean("ingest", station, folder / name, *options)

    ingest(["all"], "waves.csv", WAVES)
    for height in (10, 80):
        wind = {"wind_speed": 8 + height / 20 + STEP, "wind_dir": 210 + STEP}
        gust = {"wind_gust": 12 + STEP} if height == 10 else {}
        ingest(["all"], f"wind{height}.csv", wind | gust | {"wind_height": height})
    for depth, stations in ((2.5, ["all", "gauge"]), (20, ["all"])):
        current = {"current_speed": (1 + STEP) / depth, "current_towards": 40 + depth + STEP}
        ingest(stations, f"current{depth}.csv", current, "--level", -depth)
    levels = {"water_level": STEP - 0.25, "tide": STEP - 0.3, "surge": 0.05 + STEP / 50}
    half_past = TIMES.str.replace(":00Z", ":30Z")
    ingest(["all", "gauge"], "gauge.csv", levels, "--datum", "NAP", times=half_past)
    for station in ("all", "gauge"):
        span = "--from", "2020-01-01T02:00Z", "--to", "2020-01-01T03:00Z"
        for variable in ("water_level", "current_speed"):
            metocean(
                "flag", station, *span, "--as", "fail", "--variable", variable, "--reason", "Fouled"
            )
    return metocean


@pytest.mark.parametrize(
    ("station", "name", "what"),
    [
        *(("gauge", f"a.{extension}", ()) for extension in ("csv", "xlsx", "nc")),
        *(("all", f"a.{extension}", ()) for extension in ("xlsx", "nc")),
        *(("all", f"a.{each}", ("--what", "observations")) for each in ("csv", "xlsx", "nc")),
    ],
)
def test_observations_ingest_back(site, tmp_path, station, name, what):
    site("export", station, "--output", tmp_path / name, *what)
    said = site("ingest", "copy", tmp_path / name).err
    copy = site.rows(HELD.format("copy"))
    datum = site.value("SELECT datum FROM files WHERE station = 'copy'")
    site("station", "remove", "copy", "--yes")
    assert copy == site.rows(HELD.format(station))
    assert datum == "NAP"
    assert "not read" not in said


def test_each_format_names_the_datum_and_the_depth(site, tmp_path):
    for extension in ("csv", "xlsx", "nc"):
        site("export", "gauge", "--output", tmp_path / f"a.{extension}")
    table = pd.read_csv(tmp_path / "a.csv").groupby("variable").first()
    assert (table.datum.water_level, table.datum.tide, pd.isna(table.datum.surge)) == (
        "NAP",
        "NAP",
        True,
    )
    assert (table.level.current_speed, table.value.current_towards) == (-2.5, 42.5)
    sheets = pd.read_excel(tmp_path / "a.xlsx", sheet_name=None)
    assert list(sheets) == ["Observations", "About"]
    assert sheets["Observations"].current_speed_minus_2_5m[0] == 0.4
    assert "Water level above NAP, in m." in sheets["About"].to_numpy()
    with xr.open_dataset(tmp_path / "a.nc") as file:
        assert (file.water_level.datum, file.current_speed.level) == ("NAP", -2.5)
        assert file.current_towards.standard_name == "sea_water_velocity_to_direction"
        assert file.water_level_quality.sel(time="2020-01-01T02:30") == 4


def test_a_csv_of_sea_states_says_what_it_leaves_out(site, tmp_path):
    said = site("export", "all", "--output", tmp_path / "a.csv").err
    assert "--what observations" in said and "water_level" in said


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("a,b,2020-01-01T01:00Z,water_level,,120,cm,1,,NAP", "water_level in cm"),
        ("a,b,2020-01-01T01:00Z,water_level,,1.2,m,1,,LAT", "several datums"),
        ("c,b,2020-01-01T01:00Z,water_level,,1.2,m,1,,NAP", "several sources"),
        ("a,b,01/02/2020 01:00,water_level,,1.2,m,1,,NAP", "not as it was exported"),
    ],
)
def test_an_edited_export_is_refused(row, cause):
    header = "station,source,time,variable,level,value,unit,quality,reason,datum"
    first = "a,b,2020-01-01T00:00Z,water_level,,1.1,m,1,,NAP"
    assert cause in str(refusal(f"{header}\n{first}\n{row}\n"))
