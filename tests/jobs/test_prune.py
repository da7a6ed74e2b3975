"""`db prune`, on runs that are moved back in time."""

import numpy as np

from archive.climate.simulation import simulate_station
from tests.support import write_series

HISTORY = "SELECT * FROM {} ORDER BY run_id, variable, method, distribution, estimator, " + (
    "duration_hours, month, sector, period_years, is_default"
)
REPORTED = """
    SELECT DISTINCT variable, period_years, round(value::numeric, 2) AS value,
           round(lower::numeric, 2) AS lower, round(upper::numeric, 2) AS upper
    FROM return_level_history WHERE is_default AND month IS NULL AND sector IS NULL
    ORDER BY 1, 2, 3, 4, 5"""


def test_each_days_last_estimates_and_every_reported_one_stay(metocean, tmp_path):
    series = {name: values[::6] for name, values in simulate_station(5, seed=1).items()}
    metocean("ingest", "s", write_series(tmp_path / "s.csv", series))
    peak = str(series["time"][np.nanargmax(series["hm0"])].astype("M8[D]"))
    for number in range(8):
        if number == 2:
            span = "--from", peak, "--to", f"{peak}T23:59"
            metocean("flag", "s", *span, "--as", "fail", "--reason", "Simulated")
        metocean("extremes", "s")
    metocean("extremes", "s", "--variable", "wind_speed")
    for _ in range(3):
        metocean("climate", "s")
    metocean("joint", "s")
    runs = [
        run
        for (run,) in metocean.rows("SELECT run_id FROM runs WHERE kind = 'extremes' ORDER BY 1")
    ]
    with metocean.open() as db:
        moved = "UPDATE _runs SET finished_at = %s::timestamptz WHERE run_id >= %s"
        db.conn.execute(moved, ["2020-01-01T12:00Z", 0])
        db.conn.execute(moved, ["2020-01-02T12:00Z", runs[5]])
    views = ("return_value_history", "return_level_history")
    before, reported = [metocean.sql(HISTORY.format(v)) for v in views], metocean.rows(REPORTED)

    assert "Pruned 6 runs" in metocean("db", "prune").out  # also 2 of climate and 1 of screening
    gone = {runs[1], runs[3], runs[5]}  # neither new, nor the last of a day, nor of the last two
    for view, rows in zip(views, before, strict=True):
        assert metocean.sql(HISTORY.format(view)) == [r for r in rows if r["run_id"] not in gone]
    assert metocean.rows(REPORTED) == reported
    assert metocean.value("SELECT count(*) FROM _packed_history") == 3
    assert "s.csv" in metocean("trace", runs[1]).out
    assert "Pruned 0 runs" in metocean("db", "prune").out
    assert "stale" not in (status := metocean("status").out)
    assert "MB of disk" in status
