"""A station's tables copied for one session, where a role that may only read can try things.

Temporary relations come first on the search path, so every query then finds the copies.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum
from graphlib import TopologicalSorter

from psycopg import sql

from archive.errors import ArchiveError
from archive.store.database import Connection, scalar
from archive.store.ownership import own_names, tables_with


class Written(Enum):
    """What a piece of work changes. Each includes those before it."""

    RESULTS, OBSERVATIONS, FILES = range(3)


_OF_RUNS = ("stations", "_sources", "_runs", "_choices")
_OF_FILES = ("_streams", "_stream_pieces", "_raw", "_file_spectra", "_spectra", "_readings")

_OURS = "relnamespace = 'metocean'::regnamespace AND c.relname = ANY(%s)"
_KEYS = f"""
    SELECT c.relname, confrelid::regclass::text, pg_get_constraintdef(k.oid),
           (SELECT attname FROM pg_attribute WHERE attrelid = conrelid AND attnum = conkey[1])
    FROM pg_constraint k JOIN pg_class c ON c.oid = conrelid WHERE contype = 'f' AND {_OURS}"""
_TRIGGERS = f"""
    SELECT replace(pg_get_triggerdef(t.oid), ' ON metocean.', ' ON pg_temp.')
    FROM pg_trigger t JOIN pg_class c ON c.oid = tgrelid WHERE NOT tgisinternal AND {_OURS}"""
_VIEWS = f"""
    SELECT relname, pg_get_viewdef(c.oid), ARRAY(
        SELECT refobjid::regclass::text FROM pg_rewrite r JOIN pg_depend ON objid = r.oid
        WHERE ev_class = c.oid AND classid = r.tableoid AND refclassid = c.tableoid
          AND refobjid <> c.oid)
    FROM pg_class c WHERE relkind = 'v' AND {_OURS}"""
_NUMBER_ON = """
    SELECT setval(format('pg_temp.%I', sequencename), last_value) FROM pg_sequences
    WHERE schemaname = 'metocean' AND to_regclass(format('pg_temp.%I', sequencename)) IS NOT NULL"""


def may_write(conn: Connection) -> bool:
    return bool(scalar(conn, "SELECT has_table_privilege('metocean._runs', 'INSERT')"))


@contextmanager
def scratch_copy(conn: Connection, station: str, written: Written) -> Iterator[None]:
    """Inside it, this connection reads and writes copies of the station's rows."""
    if not scalar(conn, "SELECT has_database_privilege(current_database(), 'TEMPORARY')"):
        raise ArchiveError(
            "A dry run of a role that only reads needs temporary tables, and this role may not "
            "make any. The database's owner can GRANT TEMPORARY on it."
        )
    try:
        with conn.transaction():
            conn.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            _copy(conn, station, _tables(conn, written))
        conn.execute("DISCARD PLANS")  # prepared statements would go on with the real tables
        yield
    finally:
        if not conn.closed:
            conn.execute("DISCARD TEMP")


def _tables(conn: Connection, written: Written) -> list[str]:
    if written == Written.RESULTS:
        return [*_OF_RUNS, *tables_with(conn, "station", "run_id")]
    left = ("alembic_version", *(() if written == Written.FILES else _OF_FILES))
    return [table for table in tables_with(conn) if table not in left]


def _copy(conn: Connection, station: str, tables: list[str]) -> None:
    # Read before any copy exists, the definitions name their relations without a schema.
    keys = [key for key in conn.execute(_KEYS, [tables]) if key[1] in tables]
    triggers = conn.execute(_TRIGGERS, [tables]).fetchall()
    views = {name: rest for name, *rest in conn.execute(_VIEWS, [own_names(conn)])}
    by_station, by_source = tables_with(conn, "station"), tables_with(conn, "source_id")

    def owners(table: str) -> dict[str, str]:
        """The tables that say which rows are the station's, each with the shared column."""
        if table in by_station:
            return {}
        if table in by_source:
            return {"_sources": "source_id"}
        return {owner: column for name, owner, _, column in keys if name == table != owner}

    steps = ["CREATE TEMP SEQUENCE _revision"]
    for table in TopologicalSorter({name: owners(name) for name in tables}).static_order():
        rows = [f"station = {sql.quote(station, conn)}"] * (table in by_station)
        rows += [f"{key} IN (SELECT {key} FROM {owner})" for owner, key in owners(table).items()]
        steps += [
            f"CREATE TEMP TABLE {table} (LIKE metocean.{table} INCLUDING ALL)",
            f"INSERT INTO {table} OVERRIDING SYSTEM VALUE SELECT * FROM metocean.{table}"
            f" WHERE {' AND '.join(rows) or 'true'}",
            f"ANALYZE {table}",
        ]
    steps += [f"ALTER TABLE {table} ADD {definition}" for table, _, definition, _ in keys]
    steps += [trigger for (trigger,) in triggers]
    in_order = TopologicalSorter({name: used for name, (_, used) in views.items()}).static_order()
    steps += [f"CREATE TEMP VIEW {name} AS {views[name][0]}" for name in in_order if name in views]
    conn.execute(";\n".join([*steps, _NUMBER_ON]))
