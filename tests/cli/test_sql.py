import csv
import io

import pytest

from tests.cli.terminal import on_terminal


@pytest.fixture(scope="module")
def archive(new_archive):
    metocean = new_archive()
    metocean("station", "add", "s", "--name", "=HYPERLINK(1)", "--lon", "-5.5")
    return metocean


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM stations",
        "SELECT 1; DELETE FROM stations",
        "SELECT 1; COMMIT; DELETE FROM stations",
        "EXPLAIN SELECT 1; COMMIT; DELETE FROM stations",
        "SHOW timezone; COMMIT; DELETE FROM stations",
        "WITH gone AS (DELETE FROM stations RETURNING 1) SELECT * FROM gone",
        "EXPLAIN ANALYZE DELETE FROM stations",
        "SELECT * INTO copied FROM stations",
        "SELECT set_config('transaction_read_only', 'off', true), nextval('_revision')",
        "SELECT nextval('_revision')",
        "SELECT lo_create(0)",
        "DO $$BEGIN COMMIT; DELETE FROM stations; END$$",
        "/* SELECT */ TRUNCATE stations CASCADE",
        "COPY stations TO PROGRAM 'true'",
        "",
    ],
)
def test_nothing_can_be_written(archive, query):
    archive("sql", query, status=1)
    state = (
        "SELECT count(*), to_regclass('copied'), (SELECT is_called FROM _revision) FROM stations"
    )
    assert archive.rows(state) == [(1, None, False)]


def test_what_a_read_only_transaction_lets_through_is_rolled_back(archive):
    archive("sql", "EXPLAIN ANALYZE CREATE TABLE copied AS SELECT 1", status=None)
    assert archive.value("SELECT to_regclass('metocean.copied')") is None


def test_json_has_numbers_as_numbers_and_times_in_utc(archive):
    query = """SELECT 1.5::numeric AS n, 2 AS n, timestamptz '2020-01-01 01:00+01' AS t,
               ARRAY[1.5, NULL] AS a, 'NaN'::float8 AS x, '100%' LIKE '1%' AS b -- a remark"""
    assert archive.sql(query) == [
        {"n": 1.5, "n_2": 2, "t": "2020-01-01T00:00:00Z", "a": [1.5, None], "x": None, "b": True}
    ]
    assert archive.sql("SELECT 1 WHERE false;") == []


def test_csv_keeps_text_from_becoming_a_formula_and_numbers_as_they_are(archive):
    out = archive(
        "sql", 'SELECT name AS "@n", longitude, depth FROM stations', "--format", "csv"
    ).out
    assert list(csv.reader(io.StringIO(out))) == [
        ["'@n", "longitude", "depth"],
        ["'=HYPERLINK(1)", "-5.5", ""],
    ]


@pytest.mark.parametrize("columns", [1, 3, 30])
def test_a_table_fits_a_terminal_and_is_never_wrapped_in_a_pipe(archive, columns):
    cells = ", ".join(f"repeat('ж ', 70) AS column_{n}" for n in range(columns))
    lines = on_terminal(archive, "sql", f"SELECT {cells}")
    assert max(map(len, lines)) <= 80
    assert "".join(lines).count("ж") == 70 * columns
    _, _, row = archive("sql", f"SELECT {cells}").out.splitlines()
    assert row.count("ж") == 70 * columns


def test_a_wrong_query_gets_the_servers_hint(archive):
    assert "hm0" in archive("sql", "SELECT hmO FROM sea_states", status=1).err


def test_a_query_has_a_time_limit_that_the_user_can_raise(metocean, monkeypatch):
    monkeypatch.setenv("METOCEAN_TIMEOUT", "0.2")
    assert "--timeout" in metocean("sql", "SELECT pg_sleep(600)", status=1).err
    metocean("sql", "SELECT pg_sleep(0.4)", "--timeout", 600)
