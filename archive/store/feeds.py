"""Feeds: the paths and fetches that `update` reads, and how each last went."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any

from psycopg.pq import TransactionStatus
from psycopg.types.json import Jsonb

from archive.store.database import Connection, scalar
from archive.text import printable, storable

PATH, NDBC = "path", "ndbc"

_FEED_LOCKS = 0x6D657466  # a class of advisory locks


@dataclass(frozen=True)
class Feed:
    feed_id: int
    station: str
    source: str | None
    kind: str
    location: str
    options: dict[str, Any]
    max_age: float | None  # h
    last_attempt: datetime | None
    error: str | None
    data_through: datetime | None
    sources_fed: list[str]
    strays: dict[str, str]

    def __str__(self) -> str:
        place = self.location if self.kind == PATH else f"{self.kind} {self.location}"
        return printable(f"feed {self.feed_id} ({place})")


def feeds_of(conn: Connection, station: str | None = None) -> list[Feed]:
    """Those of one station or of all, in the order in which they were added."""
    return _feeds(conn, "station = coalesce(%s, station)", station)


def find_feed(conn: Connection, feed_id: int) -> Feed | None:
    return next(iter(_feeds(conn, "feed_id = %s", feed_id)), None)


def save_feed(
    conn: Connection,
    station: str,
    kind: str,
    location: str,
    source: str | None,
    options: dict[str, Any],
) -> int:
    """The feed's id. One that differs only in its options is given the new ones."""
    key = [station, kind, location, source]
    # Not ON CONFLICT, which would use up a number each time. The caller holds the station's lock.
    change = """
        UPDATE _feeds SET options = %s, strays = DEFAULT
        WHERE (station, kind, location) = (%s, %s, %s) AND source IS NOT DISTINCT FROM %s
        RETURNING feed_id"""
    insert = """
        INSERT INTO _feeds (options, station, kind, location, source)
        VALUES (%s, %s, %s, %s, %s) RETURNING feed_id"""
    values = [Jsonb(options), *key]
    return int(scalar(conn, change, values) or scalar(conn, insert, values))


def set_max_age(conn: Connection, feed_id: int, hours: float) -> None:
    conn.execute("UPDATE _feeds SET max_age = %s WHERE feed_id = %s", [hours, feed_id])


def delete_feed(conn: Connection, feed_id: int) -> None:
    conn.execute("DELETE FROM _feeds WHERE feed_id = %s", [feed_id])


def note_attempt(
    conn: Connection,
    feed_id: int,
    file_ids: Sequence[int],
    strays: dict[str, str],
    error: str | None,
) -> None:
    """`file_ids` are all the files that it gave, whether new or held already.

    A row without values is no sign of life, and nor is a time later than the file's arrival.
    """
    statement = """
        WITH by_source AS (
            SELECT source_id, kind, max(least(last_time, ingested_at)) AS through FROM _files
            WHERE file_id = ANY(%(files)s::integer[]) AND last_time IS NOT NULL
            GROUP BY source_id, kind
        ), brought AS (
            SELECT source, least(through, (
                SELECT max((SELECT times[cardinality(times)] FROM _series_months m
                            WHERE m.series_id = e.series_id ORDER BY month DESC LIMIT 1))
                FROM _series e WHERE e.source_id = s.source_id AND kind = 'reported')) AS through
            FROM by_source JOIN _sources s USING (source_id)
        )
        UPDATE _feeds SET last_attempt = now(), error = %(error)s, strays = %(strays)s,
            last_success = CASE WHEN %(error)s::text IS NULL THEN now() ELSE last_success END,
            data_through = greatest(data_through, (SELECT max(through) FROM brought)),
            sources_fed = ARRAY(SELECT unnest(sources_fed) UNION SELECT source FROM brought)
        WHERE feed_id = %(feed)s"""
    files = "{" + ",".join(map(str, file_ids)) + "}"  # thousands, in an idle update
    values = {"files": files, "strays": Jsonb(strays), "error": error and storable(error)}
    conn.execute(statement, {"feed": feed_id} | values)


@contextmanager
def turn_to_read(conn: Connection, feed_id: int) -> Iterator[bool]:
    """False if another command is reading the feed. It never waits, and so cannot deadlock."""
    key = [_FEED_LOCKS, feed_id]
    is_ours = scalar(conn, "SELECT pg_try_advisory_lock(%s, %s)", key)
    try:
        yield is_ours
    finally:
        if is_ours and conn.info.transaction_status == TransactionStatus.IDLE:
            conn.execute("SELECT pg_advisory_unlock(%s, %s)", key)


def _feeds(conn: Connection, condition: str, value: object) -> list[Feed]:
    columns = ", ".join(field.name for field in fields(Feed))
    query = f"SELECT {columns} FROM _feeds WHERE {condition} ORDER BY station, feed_id"
    return [Feed(*row) for row in conn.execute(query, [value])]
