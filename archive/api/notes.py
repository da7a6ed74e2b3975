"""`Archive`'s methods for dated notes."""

from datetime import datetime
from typing import TYPE_CHECKING

from archive.api.calls import job
from archive.jobs import notes as jobs
from archive.store.queries.session import reading

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def add_note(
    self: "Archive[Table]",
    station: str,
    text: str,
    start: str | datetime,
    end: str | datetime | None = None,
    *,
    source: str | None = None,
    variable: str | None = None,
) -> int:
    """Note a deployment or a change of instrument, at `start` or until `end`. Returns its number.

    It is about the whole station, unless `source` or `variable` narrows it.
    """
    return jobs.add_note(self._db.conn, station, text, start, end, source, variable)


@job
def notes(
    self: "Archive[Table]", station: str | None = None, *, source: str | None = None
) -> "Table":
    """The notes by date. Those of a `source` include its station's."""
    with reading(self._db) as queries:
        return self._table(jobs.list_notes(queries, station, source))


@job
def remove_note(self: "Archive[Table]", note: int) -> None:
    """Remove a note, by its `note_id`."""
    found = jobs.get_note(self._db.conn, note)
    self._frontend.confirm(f"Remove note {found.id} of station {found.station} ({found})?")
    jobs.remove_note(self._db.conn, found)
