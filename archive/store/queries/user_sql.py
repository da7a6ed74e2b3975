"""A user's own SQL, run so that it cannot write."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psycopg

from archive.errors import ArchiveError, UsageError
from archive.store.database import Database
from archive.store.queries.session import reading

_COMMENTS = r"(?:\s|--[^\n]*\n|/\*.*?\*/|\()*"
_FIRST_WORD = re.compile(_COMMENTS + r"(\w*)", re.DOTALL)
_ONLY_READS = (
    "`sql` only reads: give it one SELECT, WITH, VALUES, TABLE, EXPLAIN or SHOW statement."
)


@contextmanager
def user_query(
    db: Database, query: str, params: Any = None
) -> Iterator[tuple[list[str], Iterator[tuple[Any, ...]]]]:
    """The answer's column names and its rows, which are fetched as they are needed.

    Three things keep it from writing: the server takes a single statement, the transaction is
    read-only, and it is rolled back whatever happens.
    """
    found = _FIRST_WORD.match(query)
    verb = found[1].lower() if found else ""
    if verb not in ("select", "with", "values", "table", "explain", "show"):
        raise ArchiveError(_ONLY_READS)
    conn = db.conn
    try:
        with reading(db):
            if conn.info.parameter_status("is_superuser") == "on":
                conn.execute("SET LOCAL ROLE pg_read_all_data")  # no functions that write files
            if verb in ("explain", "show"):
                # A binary result needs the extended protocol, which refuses a second statement.
                plan = conn.execute(query.encode(), params, binary=True)
                yield [column.name for column in plan.description or ()], iter(plan)
                return
            with conn.cursor("answer") as cursor:
                cursor.itersize = 2000
                cursor.execute(query.encode(), params)
                yield [column.name for column in cursor.description or ()], iter(cursor)
    except TypeError as error:
        if "placeholders" not in str(error):
            raise
        raise UsageError(f"`params` do not suit the query: {error}.") from None
    except psycopg.Error as error:
        if conn.closed:
            raise
        raise ArchiveError(_explain(error)) from None


def _explain(error: psycopg.Error) -> str:
    said = error.diag.message_primary or str(error)
    if isinstance(error, psycopg.errors.ReadOnlySqlTransaction) or re.search(
        "multiple commands|DECLARE CURSOR|INTO is not allowed", said
    ):
        return _ONLY_READS
    return " ".join(filter(None, [f"The query failed: {said}.", error.diag.message_hint]))
