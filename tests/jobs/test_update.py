"""`update`, and the one rule for what is stale."""

import subprocess
import sys

import pytest

from archive import __version__
from archive.products.climate import Climate
from archive.store.database import connect

EVERY_RUN = ["climate", "screening", "extremes", "extremes:wind_speed", "joint"]
HUNDRED_YEARS = """SELECT value, run_id FROM {} WHERE variable = 'hm0' AND is_default
                   AND period_years = 100 AND month IS NULL AND sector IS NULL ORDER BY run_id"""


@pytest.fixture(scope="module")
def template(new_archive, yearly_files):
    metocean = new_archive(name="seven_years")
    metocean("update", "s", *sorted(yearly_files.iterdir())[:7])
    return "seven_years"


@pytest.fixture
def metocean(new_archive, template):
    return new_archive(template)


def runs(metocean):
    return [kind for (kind,) in metocean.rows("SELECT kind FROM runs ORDER BY run_id")]


def test_nothing_stale_is_said_with_the_values_and_loads_no_numpy(metocean, yearly_files):
    script = "import sys; from archive.cli.main import run; run(sys.argv[1:]); print(*sys.modules)"
    line = ["update", "s", yearly_files / "1995.csv", "--db", metocean.db]
    out = subprocess.check_output([sys.executable, "-c", script, *line], text=True)
    [(value, _)] = metocean.rows(HUNDRED_YEARS.format("return_values"))
    assert "nothing is stale" in out
    assert f"{value:.2f}" in out
    assert not {"numpy", "sqlalchemy", "httpx"} & set(out.split())
    assert runs(metocean) == EVERY_RUN


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (("station", "edit", "s", "--depth", "40"), "depth changed"),
        (("file", "remove", "1", "--yes"), "data or flags changed"),
        (
            (
                "flag",
                "s",
                "--from",
                "1996-01-01",
                "--to",
                "1996-02-01",
                "--as",
                "fail",
                "--reason",
                "ice",
            ),
            "data or flags changed",
        ),
    ],
)
def test_a_change_makes_results_stale_until_update(metocean, change, reason):
    assert "current" in metocean("status").out
    metocean(*change)
    assert reason in " ".join(metocean("status").out.split())
    assert "would run climate, extremes" in metocean("update", "--dry-run").out
    metocean("update")
    assert runs(metocean) == EVERY_RUN * 2
    assert "stale" not in metocean("status").out


def test_a_new_name_or_another_station_makes_nothing_stale(metocean, yearly_files):
    metocean("station", "edit", "s", "--name", "Renamed")
    metocean("ingest", "other", yearly_files / "1995.csv")
    metocean("ingest", "s", yearly_files / "1995.csv", "--source", "model")
    assert "nothing is stale" in metocean("update", "s", "--source", "reported").out


def test_a_new_version_of_one_method_reruns_only_that(metocean, monkeypatch):
    monkeypatch.setattr(Climate, "version", 0)
    assert "method changed" in metocean("update").out
    assert runs(metocean) == [*EVERY_RUN, "climate"]


def test_a_new_method_is_named_even_if_the_data_changed_too(metocean, monkeypatch):
    monkeypatch.setattr(Climate, "version", 0)
    metocean("file", "remove", "1", "--yes")
    assert "(data or flags changed; method changed)" in metocean("status").out


def test_choices_are_remembered_one_by_one_until_reset(metocean, yearly_files):
    def choices():
        query = "SELECT parameters FROM runs WHERE kind = 'extremes' ORDER BY run_id DESC LIMIT 1"
        return [metocean.value(query)[name] for name in ("threshold", "separation")]

    metocean("extremes", "s", "--threshold", "5")
    metocean("extremes", "s", "--separation", "72")
    metocean("extremes", "s", "--threshold", "5.5", "--dry-run")
    assert "threshold 5" in metocean("update", "s", yearly_files).out
    assert choices() == [5, 72]
    metocean("extremes", "s", "--threshold", "auto")
    assert choices() == [None, 72]
    metocean("extremes", "s", "--threshold", "high", status=2)
    metocean("extremes", "s", "--reset")
    assert choices() == [None, 48]


def test_old_estimates_stay_and_trace_names_the_files_of_each(metocean, yearly_files):
    metocean("file", "remove", "1995.csv", "--yes")
    metocean("update", "s", yearly_files)
    old, new = metocean.rows(HUNDRED_YEARS.format("return_value_history"))
    assert metocean.rows(HUNDRED_YEARS.format("return_values")) == [new]
    assert old[0] != new[0]
    then, now = (metocean("trace", run).out for _, run in (old, new))
    assert "1995.csv  since removed" in then
    assert "2002.csv" not in then
    assert "1995.csv" not in now
    assert metocean.value("SELECT sha256 FROM files WHERE name = '2002.csv'") in now
    assert __version__ in now
    assert "separation 48" in now


def test_the_reason_for_no_values_is_repeated_and_names_what_failed(new_archive, tmp_path):
    metocean = new_archive()
    (tmp_path / "a.csv").write_text("time,hm0\n2020-01-01 00:00,41\n")
    metocean("update", "s", tmp_path / "a.csv")
    assert "1 failed height, most as out of range" in metocean("update").out


def test_a_comparison_is_kept_fresh_when_either_source_changes(metocean, yearly_files):
    metocean("ingest", "s", yearly_files / "1995.csv", "--source", "model")
    metocean("compare", "s", "model", "reported")
    metocean("update")
    metocean("ingest", "s", yearly_files / "2002.csv")
    metocean("update")
    assert runs(metocean).count("compare") == 2
    latest = "SELECT count(*) FROM run_files WHERE run_id = (SELECT max(run_id) FROM runs)"
    assert metocean.value(latest) == 9


def test_removing_a_station_leaves_no_row_behind(metocean, raw_file):
    metocean("update", "s", raw_file)
    metocean("station", "remove", "s", "--yes")
    with connect(metocean.db) as conn:
        tables = "SELECT tablename FROM pg_tables WHERE schemaname = 'metocean'"
        filled = [
            t
            for (t,) in conn.execute(tables).fetchall()
            if conn.execute(f"SELECT FROM {t}").rowcount
        ]
    assert filled == ["alembic_version"]
