"""Giving a station another code, wherever the archive holds it."""

import re
import shlex
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager

from psycopg import sql

from archive.errors import ArchiveError
from archive.store.database import Connection
from archive.store.ownership import tables_with
from archive.store.stations import Source, locked, source_by_id, sources_of
from archive.text import printable


def change_code(conn: Connection, old: str, new: str) -> None:
    """The caller holds the locks of both codes, and a transaction."""
    _reword_warnings(conn, old, new)
    # One statement, since the foreign keys are checked at its end.
    step = sql.SQL("{} AS (UPDATE {} SET station = %(new)s WHERE station = %(old)s)")
    steps = (
        step.format(sql.Identifier(f"in_{table}"), sql.Identifier(table))
        for table in tables_with(conn, "station")
    )
    statement = sql.SQL("WITH {} SELECT").format(sql.SQL(", ").join(steps))
    conn.execute(statement, {"old": old, "new": new})


@contextmanager
def all_locked(conn: Connection, stations: Iterable[str]) -> Iterator[None]:
    """Several stations at once. Taken in one order by everyone, their locks cannot deadlock."""
    with ExitStack() as locks:
        for station in sorted(stations):
            locks.enter_context(locked(conn, station))
        yield


def as_it_is_now(conn: Connection, source: Source) -> Source:
    """Ask once its station is locked. The lock goes by the code, and a rename has left it."""
    now = source_by_id(conn, source.id)
    if now.station != source.station:
        raise ArchiveError(
            f'Another command has just renamed station "{printable(source.station)}" to '
            f'"{printable(now.station)}". Repeat this with the new code.'
        )
    return now


def _reword_warnings(conn: Connection, old: str, new: str) -> None:
    """They name the station in the commands that they suggest, and in front of a source."""
    in_command = rf"(?P<command>`metocean (?:station )?\w+ ){re.escape(shlex.quote(old))}(?=[ `])"
    sources = (re.escape(printable(source.name)) for source in sources_of(conn, old))
    with_source = rf"(?<!\S){re.escape(printable(old))}(?= \((?:{'|'.join(sources)})\))"

    def reworded(found: re.Match[str]) -> str:
        return found["command"] + shlex.quote(new) if found["command"] else printable(new)

    query = "SELECT DISTINCT message FROM warnings WHERE station = %s"
    messages = [message for (message,) in conn.execute(query, [old])]
    conn.execute(
        """UPDATE warnings SET message = (%(new)s::text[])[array_position(%(old)s::text[], message)]
           WHERE station = %(station)s""",
        {
            "station": old,
            "old": messages,
            "new": [re.sub(f"{in_command}|{with_source}", reworded, text) for text in messages],
        },
    )
