"""Thinning out the record of past predictions."""

from archive.store.database import Connection
from archive.store.stations import Source

_SUPERSEDED = """
    DELETE FROM _runs r
    WHERE source_id = %s AND kind = 'tide' AND finished_at::date < current_date
      AND NOT EXISTS (SELECT FROM tidal_levels WHERE run_id = r.run_id)
      AND EXISTS (SELECT FROM _runs later WHERE (source_id, kind) = (r.source_id, r.kind)
                  AND run_id > r.run_id AND finished_at::date = r.finished_at::date)"""


def prune(conn: Connection, source: Source) -> int:
    """Keep each past day's last run, and the analysis from which the later runs predict."""
    return conn.execute(_SUPERSEDED, [source.id]).rowcount
