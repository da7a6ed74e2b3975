import csv
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xarray as xr

HUNDRED_YEARS = (
    "SELECT value, lower, upper FROM return_values WHERE variable = 'hm0' AND is_default"
    " AND month IS NULL AND sector IS NULL AND period_years = 100"
)


def count(studied, condition):
    return studied.value(f"SELECT count(*) FROM sea_states WHERE quality < 4 AND {condition}")


@pytest.fixture(scope="module")
def sheets(studied, tmp_path_factory):
    file = tmp_path_factory.mktemp("book") / "sim.xlsx"
    studied("export", "sim", "--output", file, "--to", "1995-02-01")
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(file)}


def block(rows, title):
    """The table under the title that has these words, by its row and column labels."""
    start = next(n for n, row in enumerate(rows) if title in (row[0] or ""))
    header = next(n for n in range(start, len(rows)) if rows[n][1] is not None)
    end = next((n for n in range(header, len(rows)) if rows[n][0] is None), len(rows))
    table = pd.DataFrame(rows[header + 1 : end], columns=rows[header])
    return table.set_index(table.columns[0]).loc[:, lambda table: table.columns.notna()]


@pytest.mark.parametrize("relation", ["occurrence", "return_values"])
def test_csv_holds_the_rows_of_the_relation(studied, tmp_path, relation):
    studied("export", "sim", "-o", tmp_path / "out.csv", "--what", relation.replace("_", "-"))
    with (tmp_path / "out.csv").open(encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    stored = studied.sql(f"SELECT * FROM {relation}")

    def as_text(value):
        return "" if value is None else value if isinstance(value, str) else json.dumps(value)

    assert header == list(stored[0])
    assert sorted(rows) == sorted([*map(as_text, row.values())] for row in stored)


def test_the_workbook_starts_with_the_sea_states_and_says_what_it_holds(sheets):
    assert list(sheets)[:2] == ["Sea states", "Return values"]
    assert sheets["Sea states"][0][:2] == ("time", "hm0")
    assert len(sheets["Sea states"]) == 1 + 31 * 4
    about = "\n".join(f"{label} {text}" for label, text in sheets["About"])
    assert "sim Simulated" in about
    assert "hm0 Significant wave height, in m" in about
    assert "the whole record" in about


def test_a_scatter_table_has_totals_on_both_sides(studied, sheets):
    table = block(sheets["Hm0 × Tp"], "Jan").astype(float).fillna(0)
    body = table.iloc[:-2, :-2]
    in_january = "extract(month FROM time) = 1"
    records = count(studied, in_january)
    in_class = count(studied, f"{in_january} AND hm0 >= 2 AND hm0 < 2.5 AND tp >= 7 AND tp < 8")
    assert body.loc["2–2.5", "7–8"] == pytest.approx(100 * in_class / records, rel=0.02)
    assert table.Total[:-2].tolist() == pytest.approx(body.sum(axis=1).tolist())
    assert table.loc["Total"][:-2].tolist() == pytest.approx(body.sum().tolist())
    assert table.loc["Total", "Total"] == pytest.approx(100)
    assert table.loc["Records", "Records"] == records


def test_directions_start_at_north_and_months_stand_side_by_side(studied, sheets):
    rose = block(sheets["Hm0 × Mean direction"], "whole year")
    assert list(rose)[:2] == ["345–15", "15–45"]
    assert rose.loc["Records", "345–15"] == count(studied, "(mean_dir >= 345 OR mean_dir < 15)")
    months = block(sheets["Hm0 by month"], "by month")
    assert months.loc["Records", "Jul"] == count(studied, "extract(month FROM time) = 7")
    assert months.loc["Total"].tolist() == pytest.approx([100] * 13)


def test_the_design_values_are_the_default_ones(studied, sheets):
    rows = sheets["Return values"]
    overall = block(rows, "Hm0, all year")["100 years"]
    assert tuple(overall) == pytest.approx(studied.rows(HUNDRED_YEARS)[0])
    raised = studied.value(
        "SELECT design_value FROM return_values"
        " WHERE variable = 'hm0' AND is_default AND sector = 270 AND period_years = 10"
    )
    assert raised is not None
    assert block(rows, "raised for design").loc["from 270°", "10 years"] == pytest.approx(raised)


def test_netcdf_has_the_tables_as_grids_and_the_estimates_as_a_list(studied, tmp_path):
    studied("export", "sim", "-o", tmp_path / "sim.nc", "--what", "occurrence,return-values")
    with xr.open_dataset(tmp_path / "sim.nc") as file:
        assert "hm0" not in file
        cell = file.records_hm0_tp.sel(month=0, hm0_class=2.25, tp_class=7.5)
        assert cell == count(studied, "hm0 >= 2 AND hm0 < 2.5 AND tp >= 7 AND tp < 8")
        assert np.allclose(file.fraction_hm0_mean_dir.sum(["hm0_class", "mean_dir_class"]), 1)
        assert file.mean_dir_class_limits[0].values.tolist() == [-15, 15]
        assert file.return_value.units == "m"
        estimates = file[[name for name in file if name.startswith("return_")]].to_dataframe()
    estimates.columns = estimates.columns.str.removeprefix("return_")
    chosen = estimates[estimates.month.isna() & estimates.sector.isna()].query(
        "variable == 'hm0' and is_default == 1 and period_years == 100"
    )
    assert list(chosen[["value", "lower", "upper"]].itertuples(False)) == studied.rows(
        HUNDRED_YEARS
    )


def test_stale_results_say_so_in_the_file_and_unobserved_months_are_missing(small, tmp_path):
    small("update")
    assert "out of date" not in small("export", "s", "-o", tmp_path / "s.nc").err
    small("station", "edit", "s", "--depth", 30)
    assert "out of date (depth changed)" in small("export", "s", "-o", tmp_path / "s.nc").err
    with xr.open_dataset(tmp_path / "s.nc") as file:
        assert "out of date" in file.comment
        assert file.fraction_hm0.notnull().all("hm0_class").values.tolist() == [1, 1] + [0] * 11
