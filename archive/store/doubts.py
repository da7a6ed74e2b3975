"""Which doubts are new: those that a run raised and the run of its kind before it had not."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime

from archive.model.warnings import DOUBT, severity
from archive.store.database import Connection
from archive.store.rows import Rows, fetch_rows
from archive.store.stations import Source


def note_raised(
    conn: Connection, source: Source, kind: str, before: Iterable[str], after: Iterable[str]
) -> None:
    """From the codes of two runs' warnings, since a message's numbers move with every run.

    A source's first results have nothing to differ from.
    """
    statement = """
        INSERT INTO _doubts_raised SELECT %(source)s, %(kind)s, %(code)s, clock_timestamp()
        WHERE %(kind)s = 'reread' OR EXISTS (
            SELECT FROM _runs
            WHERE source_id = %(source)s AND kind = %(kind)s AND finished_at IS NOT NULL)
        ON CONFLICT (source_id, kind, code) DO UPDATE SET raised_at = excluded.raised_at"""
    for code in Counter(after) - Counter(before):
        if severity(code) == DOUBT:
            conn.execute(statement, {"source": source.id, "kind": kind, "code": code})


def raised_since(conn: Connection, time: datetime, station: str | None) -> Rows:
    """Those that still stand."""
    query = """
        SELECT station, source, code, message, raised_at
        FROM _doubts_raised JOIN _sources USING (source_id)
        JOIN warnings USING (station, source, kind, code)
        WHERE raised_at >= %s AND station = coalesce(%s, station)
        ORDER BY station, source_id, run_id, code, message"""
    return fetch_rows(conn, query, [time, station])
