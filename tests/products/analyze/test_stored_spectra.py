"""However spectra are stored and shared out among threads, SQL and analysis see the same."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest

from archive.products.analyze import run
from archive.store.merged_spectra import load_merged
from tests.releases.freeze import HERE

FREQUENCY = np.arange(5, 25) / 100
ALL_TIME = datetime(1900, 1, 1, tzinfo=UTC), datetime(2100, 1, 1, tzinfo=UTC)
PARTS = ("density", "a1", "b1", "a2", "b2")
SERIES = (
    "SELECT variable, time, value, quality FROM observations WHERE station = '{}' ORDER BY 1, 2"
)


def write(path, time, density):
    table = {
        "time": np.repeat(time.strftime("%Y-%m-%dT%H:%MZ"), len(FREQUENCY)),
        "frequency": np.tile(FREQUENCY, len(time)),
        "density": density.ravel(),
    }
    pd.DataFrame(table).to_csv(path, index=False)
    return path


def sea(count, decimals):
    noise = np.random.default_rng(1).uniform(0.8, 1.2, (count, len(FREQUENCY)))
    return np.round(noise * 8 * np.exp(-(((FREQUENCY - 0.11) / 0.04) ** 2)), decimals)


def assert_sql_and_arrays_agree(metocean):
    with metocean.open() as db:
        query = f"SELECT source_id, {', '.join(PARTS)} FROM _merged_spectra ORDER BY time"
        rows = db.conn.execute(query).fetchall()
        [merged] = load_merged(db.conn, rows[0][0], *ALL_TIME, PARTS)
    bands = len(merged.spectra.frequency)
    for index, name in enumerate(PARTS, 1):
        in_sql = np.array([row[index] or [None] * bands for row in rows], float)
        np.testing.assert_array_equal(merged.spectra.parts[name], in_sql)


@pytest.mark.parametrize("decimals", [2, 4, 9])
def test_every_digit_and_gap_comes_back_across_rows_and_files(metocean, tmp_path, decimals):
    time, density = pd.date_range("2020-01-01", periods=200, freq="h"), sea(200, decimals)
    density[[0, 150], 3] = np.nan
    later = sea(20, 2)[::-1].copy()
    later[5, 7] = np.nan
    metocean("ingest", "b", write(tmp_path / "a.csv", time, density))
    metocean("ingest", "b", write(tmp_path / "b.csv", time[90:110], later))
    density[90:110] = np.where(np.isnan(later), density[90:110], later)
    stored = [row for (row,) in metocean.rows("SELECT density FROM spectra ORDER BY time")]
    np.testing.assert_array_equal(np.array(stored, float), density)
    assert_sql_and_arrays_agree(metocean)
    metocean("db", "verify")
    metocean("analyze", "b")
    metocean("station", "remove", "b", "--yes")
    for table in ("_spectra", "_analyses"):
        assert metocean.value(f"SELECT count(*) FROM {table}") == 0


def test_threads_give_what_one_job_does_and_a_failure_changes_nothing(
    metocean, tmp_path, monkeypatch
):
    time = pd.date_range("2020-01-01", periods=800, freq="12h")
    for station in ("one", "many"):
        metocean("ingest", station, write(tmp_path / "a.csv", time, sea(800, 2)))
    metocean("analyze", "one", "--jobs", 1)
    monkeypatch.setattr(run, "_LONGEST_REFRESH", 20 * run.DAY)  # neighbours share their months
    refresh = run.refresh

    def interrupted(conn, source_id, first, last):
        if first.month == 7:
            raise KeyboardInterrupt
        refresh(conn, source_id, first, last)

    with monkeypatch.context() as patch:
        patch.setattr(run, "refresh", interrupted)
        assert metocean("analyze", "many", "--jobs", 3, status=None).status
    assert metocean.rows(SERIES.format("many")) == []
    metocean("analyze", "many", "--jobs", 3)
    assert metocean.rows(SERIES.format("many")) == metocean.rows(SERIES.format("one")) != []
    metocean("db", "verify")


def test_spectra_of_the_first_schema_are_analysed_and_merged_with_new_ones(metocean, tmp_path):
    metocean("db", "restore", HERE / "0001.zip")
    ingested = "SELECT * FROM spectra WHERE dof IS NULL ORDER BY time"
    before = metocean.sql(ingested)
    assert_sql_and_arrays_agree(metocean)
    first = before[0]
    rows = [
        f"{first['time']},{f},{d + 1}\n"
        for f, d in zip(first["frequency"], first["density"], strict=True)
    ]
    (tmp_path / "a.csv").write_text("time,frequency,density\n" + "".join(rows))
    metocean("ingest", first["station"], tmp_path / "a.csv", "--source", first["source"])
    changed, *others = metocean.sql(ingested)
    assert changed["density"] == pytest.approx(np.add(first["density"], 1))
    assert others == before[1:]
    assert_sql_and_arrays_agree(metocean)
    metocean("file", "remove", changed["file_id"], "--yes")
    assert [row["density"] for row in metocean.sql(ingested)] == [row["density"] for row in before]
