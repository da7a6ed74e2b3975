"""A spell of reading: one snapshot that cannot write, with a time limit on each query."""

from collections.abc import Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import ceil
from typing import TYPE_CHECKING, Any

import psycopg
from psycopg import sql

from archive.errors import ArchiveError
from archive.store.database import Connection, Database, scalar, snapshot
from archive.store.rows import Rows, fetch_rows

if TYPE_CHECKING:
    from archive.store.bulk import Columns

Query = str | sql.Composed

_ROWS_AT_ONCE = 1000


@dataclass(frozen=True)
class Queries:
    conn: Connection

    def rows(self, query: Query, params: Any = None) -> Rows:
        return fetch_rows(self.conn, query, params)

    def value(self, query: Query, params: Any = None) -> Any:
        return scalar(self.conn, query, params)

    def arrays(self, query: Query, params: Any = None) -> "Columns":
        """For long answers; `fetch_columns` says what becomes of NULL."""
        from archive.store.bulk import fetch_columns

        return fetch_columns(self.conn, query, params)

    def batches(self, query: Query, params: Any = None) -> Generator[list[tuple[Any, ...]]]:
        """For answers of any length: a bounded number of rows at once."""
        with self.conn.cursor("batches", binary=True) as cursor:
            cursor.execute(query, params)
            while batch := cursor.fetchmany(_ROWS_AT_ONCE):
                yield batch


@contextmanager
def reading(db: Database) -> Iterator[Queries]:
    conn = db.conn
    try:
        with snapshot(conn):
            # Being a query, this also fixes the transaction as read-only for good.
            milliseconds = str(ceil(1000 * db.timeout))
            conn.execute("SELECT set_config('statement_timeout', %s, true)", [milliseconds])
            yield Queries(conn)
    except psycopg.errors.QueryCanceled as error:
        if not db.timeout:
            raise
        raise ArchiveError(
            f"A query was stopped ({error.diag.message_primary}). The time limit is "
            f"{db.timeout:g} s: raise it with METOCEAN_TIMEOUT=SECONDS or `sql --timeout SECONDS`, "
            "or lift it with 0."
        ) from None
