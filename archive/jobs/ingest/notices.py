"""What a user would want to hear about a file that was read without fault."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

import numpy as np

from archive.model.records import Content
from archive.spill import in_turn
from archive.store.bulk import as_datetime
from archive.store.database import Connection
from archive.store.files import StoredFile
from archive.store.sea_states import load_reported_heights
from archive.text import counted, show_time


def doubts(content: Content, last_time: datetime | None) -> Iterator[str]:
    if last_time and last_time > datetime.now(UTC) + timedelta(days=1):
        yield f"It runs into the future, to {show_time(last_time)}. Check its dates."
    heights = content.sea_states.values.get("hm0") if content.sea_states else None
    if heights is not None and not content.spectra and np.isnan(heights).all():
        yield "It holds no wave height."


def replaced_heights(conn: Connection, file: StoredFile, new: Content) -> Iterator[str]:
    """Ask before the sea states are derived anew. Realtime rows come and go as a routine."""
    rows = new.sea_states
    if rows is None or "hm0" not in rows.values or not len(rows.time) or new.standing == "realtime":
        return
    count, largest = 0, 0.0
    for piece in in_turn(rows.in_pieces()):
        span = as_datetime(piece.time[0]), as_datetime(piece.time[-1])
        old = load_reported_heights(conn, file.source_id, *span)
        _, ours, theirs = np.intersect1d(
            piece.time, old["time"], assume_unique=True, return_indices=True
        )
        change = np.abs(piece.values["hm0"][ours] - old["hm0"][theirs])
        count, largest = count + int((change > 0).sum()), np.nanmax(change, initial=largest)
    if count:
        yield (
            f"It replaces {counted(count, 'stored height')}, by up to {largest:.2f} m. "
            "If it is another series, remove it with `file remove`, and give it its own --source."
        )
