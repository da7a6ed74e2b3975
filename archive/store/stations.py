"""Stations and their sources: finding, making, changing and locking them."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any

from psycopg import sql
from psycopg.pq import TransactionStatus

from archive.errors import ArchiveError
from archive.model.variables import VARIABLES, SeriesKey
from archive.store.database import Connection, scalar
from archive.text import printable

_STATION_LOCKS, _RESULT_LOCKS = 0x6D657473, 0x6D657472  # the classes of our advisory locks


@dataclass(frozen=True)
class Station:
    code: str
    name: str | None
    latitude: float | None
    longitude: float | None
    depth: float | None
    default_source: str | None

    @property
    def position(self) -> tuple[float, float] | None:
        if self.latitude is None or self.longitude is None:
            return None
        return self.latitude, self.longitude


@dataclass(frozen=True)
class Source:
    id: int
    station: str
    name: str
    depth: float | None  # the station's
    revision: int | None  # the last change of its observations; None if it never had any
    input_revision: int | None  # the same of its raw records and spectra
    sea_states: int
    checks_version: int

    def __str__(self) -> str:
        return printable(f"{self.station} ({self.name})")


def locked(conn: Connection, station: str) -> AbstractContextManager[None]:
    """Be the station's only writer. Begin transactions inside this, never around it.

    A command holds one station at a time, or several by `all_locked`, so no two can deadlock.
    """
    return _advisory_lock(conn, _STATION_LOCKS, station)


@contextmanager
def locked_for_results(conn: Connection, source: Source, kind: str) -> Iterator[None]:
    """Keep the station's data as it is, and be the only writer of one kind of result."""
    with (
        _advisory_lock(conn, _STATION_LOCKS, source.station, shared=True),
        _advisory_lock(conn, _RESULT_LOCKS, f"{source.id} {kind}"),
    ):
        yield


@contextmanager
def _advisory_lock(conn: Connection, kind: int, name: str, shared: bool = False) -> Iterator[None]:
    call = f"{'_shared' * shared}(%s, hashtext(%s))"
    conn.execute(f"SELECT pg_advisory_lock{call}", (kind, name))
    try:
        yield
    finally:
        if conn.info.transaction_status in (TransactionStatus.IDLE, TransactionStatus.INTRANS):
            conn.execute(f"SELECT pg_advisory_unlock{call}", (kind, name))


def station_codes(conn: Connection) -> list[str]:
    return [code for (code,) in conn.execute("SELECT station FROM stations ORDER BY station")]


def find_station(conn: Connection, code: str) -> Station | None:
    row = conn.execute(
        "SELECT station, name, latitude, longitude, depth, default_source FROM stations"
        " WHERE station = %s",
        [code],
    ).fetchone()
    return None if row is None else Station(*row)


def get_station(conn: Connection, code: str) -> Station:
    if station := find_station(conn, code):
        return station
    cure = suggestion(code, station_codes(conn)) or "`metocean station list` shows those there are."
    raise ArchiveError(f'There is no station "{printable(code)}". {cure}')


def suggestion(typed: str, known: list[str]) -> str:
    folded = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(typed.casefold(), folded, n=1)
    return f'Did you mean "{printable(folded[near[0]])}"?' if near else ""


def insert_station(conn: Connection, code: str) -> bool:
    """False if it was there already."""
    added = conn.execute("INSERT INTO stations VALUES (%s) ON CONFLICT DO NOTHING", [code])
    return added.rowcount == 1


def update_station(conn: Connection, code: str, **values: Any) -> None:
    for name, value in values.items():
        statement = sql.SQL("UPDATE stations SET {} = %s WHERE station = %s")
        conn.execute(statement.format(sql.Identifier(name)), [value, code])


def delete_station(conn: Connection, code: str) -> None:
    for source in _sources(conn, "station = %s", code):
        conn.execute("DELETE FROM _sea_states WHERE source_id = %s", [source.id])
    conn.execute("DELETE FROM stations WHERE station = %s", [code])


def sources_of(conn: Connection, station: str) -> list[Source]:
    """A station's sources, the oldest first."""
    get_station(conn, station)
    return _sources(conn, "station = %s", station)


def all_sources(conn: Connection) -> list[Source]:
    return _sources(conn, "true")


def source_by_id(conn: Connection, source_id: int) -> Source:
    if found := _sources(conn, "source_id = %s", source_id):
        return found[0]
    raise ArchiveError("The station was removed by another command.")


def get_source(conn: Connection, station: str, name: str | None = None) -> Source:
    """The named source, or the station's default one."""
    name = name or get_station(conn, station).default_source
    sources = {source.name: source for source in sources_of(conn, station)}
    if name in sources:
        return sources[name]
    if not sources or name is None:
        raise ArchiveError(f'Station "{station}" has no data yet. Give it some with `ingest`.')
    raise ArchiveError(f'Station "{station}" has no source "{name}". It has: {", ".join(sources)}.')


def find_source_id(conn: Connection, station: str, name: str) -> int | None:
    query = "SELECT source_id FROM _sources WHERE station = %s AND source = %s"
    found: int | None = scalar(conn, query, [station, name])
    return found


def ensure_source(conn: Connection, station: str, name: str) -> int:
    """The source's id. The first source of a station becomes its default."""
    key = [station, name]
    found = find_source_id(conn, station, name)
    conn.execute(
        "UPDATE stations SET default_source = %s WHERE station = %s AND default_source IS NULL",
        [name, station],
    )
    insert = "INSERT INTO _sources (station, source) VALUES (%s, %s) RETURNING source_id"
    return int(found or scalar(conn, insert, key))


def pass_on_default_source(conn: Connection, station: str) -> None:
    """If the default source has lost its last file, the first one that has any takes over."""
    conn.execute(
        """
        UPDATE stations t SET default_source = (
            SELECT source FROM _sources s WHERE s.station = t.station AND (EXISTS (
                SELECT FROM _files f WHERE s.source_id IN (f.source_id, f.spectra_source_id)
                   AND removed_revision IS NULL)
                OR source = t.default_source AND EXISTS (
                    SELECT FROM _choices c WHERE c.source_id = s.source_id AND kind = 'calibrate'))
            ORDER BY source <> t.default_source, source_id LIMIT 1)
        WHERE station = %s""",
        [station],
    )


def note_new_observations(conn: Connection, source_id: int, checks_version: int) -> None:
    """Make the source's results stale. Its first observations are judged by today's checks."""
    conn.execute(
        """
        UPDATE _sources SET revision = nextval('_revision'),
            checks_version = CASE WHEN revision IS NULL THEN %s ELSE checks_version END
        WHERE source_id = %s""",
        [checks_version, source_id],
    )


def series_revision(conn: Connection, source: Source, variables: Iterable[str]) -> int | None:
    """The last change of just these variables; None if the source has none of them."""
    query = "SELECT max(revision) FROM _series WHERE source_id = %s AND variable = ANY(%s)"
    found: int | None = scalar(conn, query, [source.id, list(variables)])
    return found


def set_checks_version(conn: Connection, source_id: int, version: int) -> None:
    """0 says that the observations must be derived again."""
    statement = "UPDATE _sources SET checks_version = %s WHERE source_id = %s"
    conn.execute(statement, [version, source_id])


def held_series(conn: Connection, source_id: int) -> list[SeriesKey]:
    """In the order of the catalogue, and from the lowest level up."""
    query = """
        SELECT variable, level FROM _series WHERE source_id = %s AND variable = ANY(%s)
        ORDER BY array_position(%s, variable), level NULLS FIRST"""
    names = list(VARIABLES)
    return [SeriesKey(*row) for row in conn.execute(query, [source_id, names, names])]


def note_new_inputs(conn: Connection, source_id: int) -> None:
    """Make the source's analysis stale."""
    conn.execute(
        "UPDATE _sources SET input_revision = nextval('_revision') WHERE source_id = %s",
        [source_id],
    )


def _sources(conn: Connection, condition: str, *values: object) -> list[Source]:
    query = (
        "SELECT source_id, station, source, depth, revision, input_revision, sea_states,"
        " checks_version"
        f" FROM _sources JOIN stations USING (station) WHERE {condition}"
        " ORDER BY station, source_id"
    )
    return [Source(*row) for row in conn.execute(query, values)]


def matching_series(
    conn: Connection, source: Source, variable: str, level: float | None
) -> list[SeriesKey]:
    """The variable at that level, or at each that it is held at. Refuses if there is none."""
    held = held_series(conn, source.id)
    own = [key for key in held if key.variable == variable]
    if found := [key for key in own if level is None or key.level == round(level, 2)]:
        return found
    if own:
        levels = ", ".join("an unknown one" if k.level is None else f"{k.level:g} m" for k in own)
        raise ArchiveError(f"{source} has no {variable} at {level:g} m. Its levels: {levels}.")
    names = ", ".join(dict.fromkeys(key.variable for key in held)) or "nothing yet"
    raise ArchiveError(f"{source} has no {variable}. It has: {names}.")
