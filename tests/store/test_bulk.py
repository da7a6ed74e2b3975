from datetime import UTC, datetime

import numpy as np
import pytest

from archive.store import bulk
from archive.store.bulk import copy_in, fetch_columns
from archive.store.copy_format import Ragged


@pytest.fixture
def conn(metocean):
    with metocean.open() as db:
        db.conn.execute(
            "CREATE TABLE t (f float8, i int2, b bool, s text, t timestamptz, a float8[],"
            " y bytea, k text)"
        )
        yield db.conn


def test_every_kind_of_column_arrives_as_the_driver_reads_it(conn):
    columns = {
        "a": [np.array([1.5, np.nan]), None, np.empty(0)],
        "f": np.array([0.7, np.nan, -2.0]),
        "i": [1, None, -3],
        "b": np.array([True, False, True]),
        "s": ["Ålesund'; --", None, ""],
        "t": np.array(["1969-12-31T23:59:59.5", "NaT", "2020-01-01"], "M8[us]"),
        "y": [b"\0\1", None, b""],
        "k": "for all",
    }
    assert copy_in(conn, "t", columns) == 3
    assert conn.execute("SELECT * FROM t").fetchall() == [
        (
            0.7,
            1,
            True,
            "Ålesund'; --",
            datetime(1969, 12, 31, 23, 59, 59, 500_000, UTC),
            [1.5, None],
            b"\0\1",
            "for all",
        ),
        (None, None, False, None, None, None, None, "for all"),
        (-2.0, -3, True, "", datetime(2020, 1, 1, tzinfo=UTC), [], b"", "for all"),
    ]
    back = fetch_columns(conn, "SELECT * FROM t")
    for name in ("f", "t", "b", "s"):
        np.testing.assert_array_equal(back[name], columns[name])
    np.testing.assert_array_equal(back["a"][0], [1.5, np.nan])


def test_more_rows_than_a_batch_keep_their_order(conn):
    values = np.where(np.arange(20_000) % 7, np.arange(20_000), np.nan)
    copy_in(conn, "t", {"f": values, "a": np.stack([values, values], axis=1)})
    np.testing.assert_array_equal(fetch_columns(conn, "SELECT f, a[2] FROM t")["a"], values)


def test_columns_of_different_lengths_are_refused(conn):
    with pytest.raises(ValueError, match="different lengths"):
        copy_in(conn, "t", {"f": [1.0], "i": [1, 2]})


def test_arrays_arrive_alike_however_they_are_given(conn, monkeypatch):
    monkeypatch.setattr(bulk, "_ROWS_AT_ONCE", 7)
    conn.execute("CREATE TABLE u (n int, a float4[], b int2[], c float8[], d float8[], e text[])")
    random = np.random.default_rng(0)
    table = random.integers(-99, 99, (40, 3)).astype(float)
    table[10:][random.random((30, 3)) < 0.3] = np.nan
    table[21:28] = np.nan
    sizes = random.integers(-1, 4, 40)
    sizes[:7], sizes[28:35] = 3, -1
    columns = {
        "n": np.arange(40),
        "a": Ragged.of_rows(table, sizes),
        "b": [None if size < 0 else row[:size] for row, size in zip(table, sizes, strict=True)],
        "c": np.asfortranarray(table),
        "d": np.broadcast_to([0.5, np.nan], (40, 2)),
        "e": [np.array(["ø" * (n // 9), None][: n // 14], object) for n in range(40)],
    }
    copy_in(conn, "u", columns)
    whole = [[None if np.isnan(value) else value for value in row] for row in table]
    cut = [None if size < 0 else row[:size] for row, size in zip(whole, sizes, strict=True)]
    assert conn.execute("SELECT * FROM u ORDER BY n").fetchall() == [
        (n, cut[n], cut[n], whole[n], [0.5, None], columns["e"][n].tolist()) for n in range(40)
    ]
    back = fetch_columns(conn, "SELECT a FROM u ORDER BY n")["a"]
    for array, given in zip(back, columns["b"], strict=True):
        np.testing.assert_array_equal(array, given)
