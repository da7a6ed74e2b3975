"""Which stations an `update` is at work on just now."""

from collections.abc import Iterator
from contextlib import contextmanager

from psycopg.pq import TransactionStatus

from archive.store.database import Connection

_UPDATE_LOCKS = 0x6D657475  # a class of advisory locks
_EVERY_STATION = ""


@contextmanager
def updating(conn: Connection, station: str | None) -> Iterator[None]:
    """The lock is only a sign: it is shared, so nobody waits, and it goes if the command dies."""
    key = [_UPDATE_LOCKS, station or _EVERY_STATION]
    conn.execute("SELECT pg_advisory_lock_shared(%s, hashtext(%s))", key)
    try:
        yield
    finally:
        if conn.info.transaction_status == TransactionStatus.IDLE:
            conn.execute("SELECT pg_advisory_unlock_shared(%s, hashtext(%s))", key)


def being_updated(conn: Connection) -> set[str]:
    query = """
        SELECT station FROM stations, pg_locks
        WHERE locktype = 'advisory' AND classid = %s
          AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
          AND objid IN (hashtext(station)::oid, hashtext(%s)::oid)"""
    return {code for (code,) in conn.execute(query, [_UPDATE_LOCKS, _EVERY_STATION])}
