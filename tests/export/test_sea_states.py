import csv

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xarray as xr

from archive.export import contents, workbook
from archive.model.quantities import SEA_STATE_VARIABLES

FORMATS = pytest.mark.parametrize("extension", ["csv", "xlsx", "nc"])


def sea_states(metocean, station):
    columns = ", ".join(["time", *SEA_STATE_VARIABLES, "quality"])
    return metocean.sql(f"SELECT {columns} FROM sea_states WHERE station = '{station}' ORDER BY 1")


def there_and_back(metocean, station, file):
    metocean("export", station, "--output", file)
    metocean("ingest", "copy", file)
    return sea_states(metocean, "copy")


@pytest.mark.parametrize(
    ("extension", "start"),
    [
        ("csv", "2020-01-01T00:00:01.25"),
        ("nc", "1871-01-01T00:00:01.25"),
        ("xlsx", "2019-12-31T20:00:07"),
        ("xlsx", "1871-01-01T00:00"),
        ("xlsx", "2020-01-01T00:00:01.25"),
    ],
)
def test_awkward_sea_states_ingest_back_unchanged(metocean, tmp_path, extension, start):
    rng = np.random.default_rng(1)
    table = pd.DataFrame({"time": pd.date_range(start, periods=60, freq="h", tz="UTC")})
    for name in SEA_STATE_VARIABLES:
        table[name] = rng.uniform(7, 9, 60) / (4 if name.startswith("h") else 1)
    table["wind_height"] = 99.0
    table.loc[3, ["mean_dir", "peak_dir", "wind_dir"]] = [99.0, 0.0, 99.9]
    table.loc[4, ["tp", "wind_speed"]] = [9.99, 0.0]
    table.loc[10, ["hm0", "h13"]] = np.nan
    table.loc[11, "tp"] = np.nan
    table.loc[20, "hm0"] = 31.0
    table.to_csv(tmp_path / "in.csv", index=False)
    metocean("ingest", "s", tmp_path / "in.csv")
    for row, verdict in ((30, "fail"), (40, "suspect")):
        span = ["--from", table.time[row].isoformat(), "--to", table.time[row + 1].isoformat()]
        metocean("flag", "s", *span, "--as", verdict, "--reason", "seen, by eye")

    original = sea_states(metocean, "s")
    assert [original[row]["quality"] for row in (0, 10, 20, 30, 40)] == [1, None, 4, 4, 3]
    assert there_and_back(metocean, "s", tmp_path / f"out.{extension}") == original


@FORMATS
def test_a_real_month_ingests_back_unchanged(metocean, tmp_path, data, extension):
    [year] = (data / "ndbc/46035").glob("*1991*")
    header, *lines = year.read_text().splitlines()
    october = [line for line in lines if line.startswith("91 10")]
    (tmp_path / "october.txt").write_text("\n".join([header, *october, ""]))
    metocean("ingest", "46035", tmp_path / "october.txt")
    original = sea_states(metocean, "46035")
    assert any(row["quality"] == 4 for row in original)
    assert there_and_back(metocean, "46035", tmp_path / f"out.{extension}") == original


def test_netcdf_has_cf_names_units_and_the_position(studied, tmp_path):
    studied("export", "sim", "--output", tmp_path / "sim.nc")
    with xr.open_dataset(tmp_path / "sim.nc") as file:
        assert file.hm0.standard_name == "sea_surface_wave_significant_height"
        assert (file.hm0.units, file.tp.units, file.wind_speed.units) == ("m", "s", "m s-1")
        assert file.mean_dir.standard_name == "sea_surface_wave_from_direction"
        assert (file.hm0.latitude, file.hm0.longitude, file.water_depth) == (60.5, -2.25, 120)
        assert file.time[1] == np.datetime64("1995-01-01T06:00")
        assert file.hm0.max() == studied.value("SELECT max(hm0) FROM sea_states")


def test_a_period_includes_its_start_and_not_its_end(studied, tmp_path):
    period = ["--from", "2000-01-01", "--to", "2000-01-01T12:00"]
    studied("export", "sim", "--output", tmp_path / "OUT.CSV", *period)
    times = pd.read_csv(tmp_path / "OUT.CSV").time.tolist()
    assert times == ["2000-01-01T00:00:00Z", "2000-01-01T06:00:00Z"]


@pytest.mark.parametrize("text", ["=1+1", "+x\x07\n=y", "#N/A <b>&"])
def test_users_text_never_becomes_a_formula(small, tmp_path, text):
    small("export", "s", "--output", tmp_path / "s.csv")
    small("ingest", "=A1", tmp_path / "s.csv", "--source", text)
    span = ["--from", "2020-01-01", "--to", "2020-01-02"]
    small("flag", "=A1", *span, "--as", "suspect", "--reason", text)
    small("export", "=A1", "--output", tmp_path / "out.csv")
    small("export", "=A1", "--output", tmp_path / "out.xlsx")

    with (tmp_path / "out.csv").open(encoding="utf-8") as file:
        rows = list(csv.reader(file))
    assert rows[1][0] == "'=A1"
    assert not any(field.startswith(tuple("=+-@")) for row in rows for field in row)
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert any(text[:2] in str(cell.value) for cell in cells)
    assert {cell.data_type for cell in cells} == {"s", "n", "d"}


@FORMATS
def test_a_failed_export_leaves_the_old_file_and_no_other(small, tmp_path, monkeypatch, extension):
    def full_disk(batches, _):
        yield from batches
        raise OSError(28, "No space left on device")

    file = tmp_path / f"out.{extension}"
    file.write_text("the earlier export")
    monkeypatch.setattr(contents, "track", full_disk)
    assert "No space left" in small("export", "s", "--output", file, status=1).err
    assert list(tmp_path.iterdir()) == [file]
    assert file.read_text() == "the earlier export"


def test_more_rows_than_a_worksheet_holds_are_refused(small, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 1)
    assert "--from" in small("export", "s", "--output", tmp_path / "s.xlsx", status=1).err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("output", "options", "status", "cure"),
    [
        ("s.txt", [], 2, ".csv, .xlsx or .nc"),
        ("s.csv", ["--what", "waves"], 2, "sea-states, spectra"),
        ("s.csv", ["--what", "spectra,occurrence"], 2, "one table"),
        ("s.csv", ["--from", "2021-01-01", "--to", "2020-01-01"], 2, "before"),
        ("s.nc", ["--from", "2021-01-01"], 1, "Widen"),
        ("s.nc", ["--what", "return-values"], 1, "metocean extremes"),
        ("s.csv", ["--what", "spectra"], 1, "no spectra"),
        ("s.csv", ["--source", "model"], 1, "It has: reported"),
        ("nowhere/s.nc", [], 1, "no folder"),
    ],
)
def test_a_refusal_names_the_cure(small, tmp_path, output, options, status, cure):
    assert cure in small("export", "s", "--output", tmp_path / output, *options, status=status).err
    assert not list(tmp_path.iterdir())
