"""The users' notes that may explain what a warning found."""

import numpy as np

from archive.products.screening.record import Record
from archive.store.bulk import as_datetime64
from archive.store.notes import DatedNote
from archive.text import printable

_NEAR = 31  # days: a log often gives only the month
_MOST_QUOTED = 3

Span = tuple[int, int]  # the earliest and the latest row that may be the first after a change


def edges_of(record: Record, first: int, last: int) -> list[Span]:
    """Those of a period that are not the record's own."""
    return [(row, row) for row in (first, last + 1) if 0 < row < len(record.time)]


def quoted(record: Record, spans: list[Span], days: int = _NEAR) -> str:
    """Sentences with the notes that begin or end nearest to these changes; empty if none is near.

    A change lies anywhere in the gap before its row, as when a buoy was ashore for months.
    """
    times = [(record.time[max(first - 1, 0)], record.time[last]) for first, last in spans]

    def distance(note: DatedNote) -> float:
        """In days."""
        dated = map(as_datetime64, note.times)
        gaps = (max(start - time, time - end) for time in dated for start, end in times)
        return float(min(gaps) / np.timedelta64(1, "D"))

    near = [note for note in record.notes if times and distance(note) <= days]
    return "".join(
        f"Note {note.id}, of {note.when}, says “{_as_text(note)}”. "
        for note in sorted(near, key=distance)[:_MOST_QUOTED]
    )


def _as_text(note: DatedNote) -> str:
    """In a warning, what stands between backticks is a command of ours."""
    return printable(note.text).replace("`", "'")
