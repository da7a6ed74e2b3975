"""Adding, listing and removing dated notes."""

from datetime import datetime

from archive.errors import ArchiveError, UsageError
from archive.model.variables import variable_named
from archive.store import notes as store
from archive.store.database import Connection
from archive.store.queries.session import Queries
from archive.store.rows import Rows
from archive.store.stations import get_source, get_station, locked
from archive.text import parse_time, storable

_LONGEST_TEXT = 1000  # a warning quotes it whole


def add_note(
    conn: Connection,
    station: str,
    text: str,
    start: str | datetime,
    end: str | datetime | None,
    source: str | None,
    variable: str | None,
) -> int:
    first, last = parse_time(start), None if end is None else parse_time(end)
    if last and first >= last:
        raise UsageError("--to must be later than --from. Leave it out for a single moment.")
    if not 0 < len(text := text.strip()) <= _LONGEST_TEXT:
        raise UsageError(f"A note must be text of 1 to {_LONGEST_TEXT:,} characters.")
    name = variable_named(variable).name if variable else None
    with locked(conn, station), conn.transaction():
        get_station(conn, station)
        source_id = get_source(conn, station, source).id if source else None
        return store.insert_note(conn, station, source_id, name, (first, last), storable(text))


def list_notes(queries: Queries, station: str | None, source: str | None) -> Rows:
    if station is not None:
        get_source(queries.conn, station, source) if source else get_station(queries.conn, station)
    query = """
        SELECT * FROM notes
        WHERE station = coalesce(%s, station) AND coalesce(source = %s, true)
        ORDER BY station, start_time, note_id"""
    return queries.rows(query, [station, source])


def get_note(conn: Connection, note_id: int) -> store.DatedNote:
    if note := store.find_note(conn, note_id):
        return note
    raise ArchiveError(f"There is no note {note_id}. `metocean note list` shows those there are.")


def remove_note(conn: Connection, note: store.DatedNote) -> None:
    with locked(conn, note.station):
        store.delete_note(conn, note.id)
