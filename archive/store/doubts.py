"""Which doubts are new: those that a run raised and the run of its kind before it had not."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import datetime

from archive.model.warnings import DOUBT, severity
from archive.store.database import Connection
from archive.store.rows import Rows, fetch_rows
from archive.store.stations import Source

_PEAK_TIME = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d")

Warnings = Iterable[tuple[str, str]]  # codes and messages


def note_raised(
    conn: Connection, source: Source, kind: str, before: Warnings, after: Warnings
) -> None:
    """On a source's first day, the first run of each kind has nothing to differ from."""
    statement = """
        INSERT INTO _doubts_raised SELECT %(source)s, %(kind)s, %(code)s, clock_timestamp()
        WHERE %(kind)s = 'reread' OR EXISTS (
            SELECT FROM _runs WHERE source_id = %(source)s AND finished_at IS NOT NULL
               AND (kind = %(kind)s OR finished_at < now() - interval '1 day'))
        ON CONFLICT (source_id, kind, code) DO UPDATE SET raised_at = excluded.raised_at"""
    for code in {code for code, _ in _doubted(after) - _doubted(before)}:
        conn.execute(statement, {"source": source.id, "kind": kind, "code": code})


def _doubted(warnings: Warnings) -> Counter[tuple[str, str]]:
    """By code, since a message's numbers move with every run; but each suspect peak counts."""
    return Counter(
        (code, peak)
        for code, message in warnings
        if severity(code) == DOUBT
        for peak in (code == "suspect_peak" and _PEAK_TIME.findall(message)) or [""]
    )


def raised_since(conn: Connection, time: datetime, station: str | None) -> Rows:
    """Those that still stand."""
    query = """
        SELECT station, source, code, message, raised_at
        FROM _doubts_raised JOIN _sources USING (source_id)
        JOIN warnings USING (station, source, kind, code)
        WHERE raised_at >= %s AND station = coalesce(%s, station)
        ORDER BY station, source_id, run_id, code, message"""
    return fetch_rows(conn, query, [time, station])
