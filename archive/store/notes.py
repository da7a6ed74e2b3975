"""Dated notes of deployments and instruments."""

from datetime import datetime, time
from typing import NamedTuple

from archive.model.variables import VARIABLES
from archive.store.database import Connection, scalar
from archive.store.stations import Source
from archive.text import show_time

_LATEST_RUN = "(SELECT coalesce(max(run_id), 0) FROM _runs)"
_SELECTED = "SELECT note_id, station, variable, start_time, end_time, text FROM notes"


class DatedNote(NamedTuple):
    id: int
    station: str
    variable: str | None  # None for all
    start: datetime
    end: datetime | None  # None for a single moment
    text: str

    @property
    def times(self) -> list[datetime]:
        return [self.start, self.end] if self.end else [self.start]

    @property
    def when(self) -> str:
        return " to ".join(
            str(each.date()) if each.time() == time() else show_time(each) for each in self.times
        )

    def is_about(self, variable: str) -> bool:
        """A note on one variable of an instrument is on its others too, as a flag on Hm0 is."""
        return self.variable is None or _instrument(self.variable) == _instrument(variable)

    def __str__(self) -> str:
        return f"{self.when}{f' ({self.variable})' if self.variable else ''}: {self.text}"


def _instrument(variable: str) -> str:
    known = VARIABLES.get(variable)
    return (known and (known.fails_with or known.level_from)) or variable


def insert_note(
    conn: Connection,
    station: str,
    source_id: int | None,
    variable: str | None,
    span: tuple[datetime, datetime | None],
    text: str,
) -> int:
    statement = f"""
        INSERT INTO _notes (station, source_id, variable, start_time, end_time, text, after_run)
        VALUES (%s, %s, %s, %s, %s, %s, {_LATEST_RUN}) RETURNING note_id"""
    return int(scalar(conn, statement, [station, source_id, variable, *span, text]))


def delete_note(conn: Connection, note_id: int) -> None:
    statement = f"UPDATE _notes SET text = NULL, after_run = {_LATEST_RUN} WHERE note_id = %s"
    conn.execute(statement, [note_id])


def find_note(conn: Connection, note_id: int) -> DatedNote | None:
    row = conn.execute(f"{_SELECTED} WHERE note_id = %s", [note_id]).fetchone()
    return DatedNote(*row) if row else None


def notes_of(conn: Connection, source: Source, variable: str | None = None) -> list[DatedNote]:
    """The source's and its station's, by date; with `variable`, those that bear on it."""
    query = f"""{_SELECTED} WHERE station = %s AND (source IS NULL OR source = %s)
                ORDER BY start_time, note_id"""
    notes = (DatedNote(*row) for row in conn.execute(query, [source.station, source.name]))
    return [note for note in notes if variable is None or note.is_about(variable)]


def changed_since_warned(conn: Connection, source: Source, codes: tuple[str, ...]) -> bool:
    """Whether a note came or went after a warning with one of these codes was written."""
    query = """
        SELECT EXISTS (
            SELECT FROM _notes n JOIN warnings w USING (station)
            WHERE station = %s AND w.source = %s AND (n.source_id IS NULL OR n.source_id = %s)
              AND w.code = ANY(%s) AND n.after_run >= w.run_id)"""
    return bool(scalar(conn, query, [source.station, source.name, source.id, list(codes)]))
