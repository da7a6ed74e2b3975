"""The answers that a feed has had from an ERDDAP server, and when it last looked back."""

from datetime import datetime
from typing import NamedTuple

from archive.arrays import Times
from archive.store.bulk import fetch_columns
from archive.store.database import Connection, scalar


class Answers(NamedTuple):
    """The files that came from one address into one source."""

    station: str
    source: str
    path: str


class Rechecks(NamedTuple):
    reviewed_at: datetime | None = None
    gaps_asked_at: datetime | None = None


_OF_A_FEED = "_files f JOIN _sources USING (source_id) WHERE (station, source, path) = (%s, %s, %s)"
_HELD = f"{_OF_A_FEED} AND removed_revision IS NULL"
_READINGS = f"_readings WHERE file_id IN (SELECT file_id FROM {_HELD})"


def last_time(conn: Connection, answers: Answers) -> datetime | None:
    time: datetime | None = scalar(conn, f"SELECT max(last_time) FROM {_HELD}", answers)
    return time


def last_file_id(conn: Connection, answers: Answers) -> int | None:
    file_id: int | None = scalar(conn, f"SELECT max(file_id) FROM {_HELD}", answers)
    return file_id


def file_ids(conn: Connection, answers: Answers, first: datetime, last: datetime) -> dict[int, int]:
    """Those that reach into a span, each with the id of its source."""
    query = f"SELECT file_id, source_id FROM {_HELD} AND last_time >= %s AND first_time <= %s"
    return dict(conn.execute(query, [*answers, first, last]).fetchall())


def first_versions(conn: Connection, answers: Answers) -> list[int]:
    """The ids of those that grew from no other, the oldest first."""
    query = f"SELECT file_id FROM {_HELD} AND base_file_id IS NULL ORDER BY file_id"
    return [file_id for (file_id,) in conn.execute(query, answers)]


def removed_spans(conn: Connection, answers: Answers) -> list[tuple[datetime, datetime]]:
    """The first and last times of those that a person removed."""
    query = f"SELECT first_time, last_time FROM {_OF_A_FEED} AND skip AND first_time IS NOT NULL"
    return conn.execute(query, answers).fetchall()


def variables(conn: Connection, answers: Answers) -> list[str]:
    return [name for (name,) in conn.execute(f"SELECT DISTINCT variable FROM {_READINGS}", answers)]


def times_of(conn: Connection, answers: Answers, variable: str) -> list[Times]:
    """In blocks, which may overlap."""
    query = f"SELECT times FROM {_READINGS} AND variable = %s"
    return list(fetch_columns(conn, query, [*answers, variable])["times"])


def rechecks(conn: Connection, feed_id: int) -> Rechecks:
    query = "SELECT reviewed_at, gaps_asked_at FROM _erddap_rechecks WHERE feed_id = %s"
    return Rechecks(*conn.execute(query, [feed_id]).fetchone() or ())


def note_rechecks(conn: Connection, feed_id: int, done: Rechecks) -> None:
    statement = """
        INSERT INTO _erddap_rechecks SELECT feed_id, %s, %s FROM _feeds WHERE feed_id = %s
        ON CONFLICT (feed_id) DO UPDATE
        SET reviewed_at = excluded.reviewed_at, gaps_asked_at = excluded.gaps_asked_at"""
    conn.execute(statement, [*done, feed_id])
