"""Manual quality flags on spans of a source."""

from datetime import datetime
from typing import NamedTuple

from archive.model.variables import SeriesKey
from archive.store.database import Connection

ICE = "ice"

_COLUMNS = "start_time, end_time, verdict, reason, variable, level, flagged_at"


class ManualFlag(NamedTuple):
    start: datetime
    end: datetime
    verdict: str
    reason: str
    variable: str
    level: float | None  # None for every level
    given_at: datetime

    def covers(self, series: SeriesKey) -> bool:
        return self.variable == series.variable and self.level in (None, series.level)


def insert_flag(conn: Connection, source_id: int, flag: ManualFlag) -> None:
    statement = f"INSERT INTO _flags (source_id, {_COLUMNS}) VALUES (%s{', %s' * len(flag)})"
    conn.execute(statement, [source_id, *flag])


def flags_of(conn: Connection, source_id: int) -> list[ManualFlag]:
    """The oldest first."""
    query = f"SELECT {_COLUMNS} FROM _flags WHERE source_id = %s ORDER BY flag_id"
    return [ManualFlag(*row) for row in conn.execute(query, [source_id])]
