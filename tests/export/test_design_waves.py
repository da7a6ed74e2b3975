import openpyxl
import pandas as pd
import pytest
import xarray as xr

RELATIONS = {
    "design_points": ("design_point", "hm0", "period"),
    "design_waves": ("design_wave", "design_hmax", "design_period"),
    "associated_periods": ("associated", "hm0", "value"),
}


@pytest.mark.parametrize("relation", RELATIONS)
def test_every_format_holds_the_rows_of_the_relation(studied, tmp_path, relation):
    prefix, height, period = RELATIONS[relation]
    stored = sorted(map(tuple, studied.rows(f"SELECT {height}, {period} FROM {relation}")))
    for extension in ("csv", "xlsx", "nc"):
        studied("export", "sim", "-o", tmp_path / f"out.{extension}", "--what", relation)
    rows = list(
        openpyxl.load_workbook(tmp_path / "out.xlsx")[f"All {relation}".replace("_", " ")].values
    )
    start = next(at for at, row in enumerate(rows) if row[0] == "station")
    tables = [
        pd.read_csv(tmp_path / "out.csv"),
        pd.DataFrame(rows[start + 1 :], columns=rows[start]),
    ]
    with xr.open_dataset(tmp_path / "out.nc", decode_timedelta=False) as file:
        assert [file[f"{prefix}_{name}"].units for name in (height, period)] == ["m", "s"]
        tables.append(pd.DataFrame({n: file[f"{prefix}_{n}"].values for n in (height, period)}))
    assert len(stored) >= 8
    for table in tables:
        found = table[[height, period]].sort_values([height, period]).to_numpy(float)
        assert found.ravel() == pytest.approx([value for row in stored for value in row])


def test_the_terminal_gives_the_wave_that_return_values_holds(studied):
    [(hmax, crest, period)] = studied.rows(
        "SELECT r.value, crest, period FROM design_waves w"
        " JOIN return_values r USING (station, source, sector, period_years)"
        " WHERE variable = 'hmax' AND sector = 270 AND period_years = 100"
    )
    lines = [line.split() for line in studied("extremes", "sim", "--dry-run").out.splitlines()]
    expected = [f"{hmax:.2f}", f"{crest:.2f}", f"{period:.1f}"]
    assert any(line[:2] == ["from", "270°"] and line[3:6] == expected for line in lines)
