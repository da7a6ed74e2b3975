"""Which stations an `update` is at work on just now."""

from collections.abc import Iterator
from contextlib import contextmanager

from psycopg.pq import TransactionStatus

from archive.errors import ArchiveError
from archive.store.database import Connection, scalar

_UPDATE_LOCKS = 0x6D657475  # a class of advisory locks
_EVERY_STATION = ""


@contextmanager
def updating(conn: Connection, station: str | None) -> Iterator[None]:
    """The lock is a sign, shared among updates. It goes if the command dies."""
    key = [_UPDATE_LOCKS, station or _EVERY_STATION]
    conn.execute("SELECT pg_advisory_lock_shared(%s, hashtext(%s))", key)
    try:
        yield
    finally:
        if conn.info.transaction_status == TransactionStatus.IDLE:
            conn.execute("SELECT pg_advisory_unlock_shared(%s, hashtext(%s))", key)


def keep_updates_out(conn: Connection, station: str) -> None:
    """Until the transaction ends. One at work has read its feeds, and would go on with them."""
    for name in (station, _EVERY_STATION):
        query = "SELECT pg_try_advisory_xact_lock(%s, hashtext(%s))"
        if not scalar(conn, query, [_UPDATE_LOCKS, name]):
            raise ArchiveError(
                f'An update of "{station}" is at work. Repeat this when it has ended.'
            )


def being_updated(conn: Connection) -> set[str]:
    query = """
        SELECT station FROM stations, pg_locks
        WHERE locktype = 'advisory' AND classid = %s
          AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
          AND objid IN (hashtext(station)::oid, hashtext(%s)::oid)"""
    return {code for (code,) in conn.execute(query, [_UPDATE_LOCKS, _EVERY_STATION])}
