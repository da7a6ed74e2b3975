"""Reading one source's relations in bulk, on their way out to a file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from psycopg import sql

from archive.model.quantities import COEFFICIENTS, SEA_STATE_VARIABLES
from archive.store.database import Connection
from archive.store.rows import Rows, fetch_rows
from archive.store.stations import Source

SEA_STATE_COLUMNS = ("time", *SEA_STATE_VARIABLES, "quality", "reason")
EXPORTED_PARTS = ("density", *COEFFICIENTS)
SPECTRUM_COLUMNS = ("time", "frequency", "bandwidth", *EXPORTED_PARTS)

_OF_SOURCE = "station = %(station)s AND source = %(source)s"
_IN_PERIOD = (
    "time >= coalesce(%(start)s::timestamptz, '-infinity')"
    " AND time < coalesce(%(end)s::timestamptz, 'infinity')"
)
_RESULT_ORDER = {
    "occurrence": "x, y NULLS FIRST, month NULLS FIRST, x_low, y_low",
    "return_values": "variable <> 'hm0', variable DESC, month IS NOT NULL, sector IS NOT NULL,"
    " month, sector, NOT is_default, method, distribution, estimator, duration_hours, period_years",
    "warnings": "kind, code, message",
}
_ROWS_AT_ONCE = 1000


@dataclass(frozen=True)
class Extent:
    """How much a series holds in the period."""

    times: int
    rows: int  # with a row for each band of a spectrum
    first: datetime
    last: datetime
    whole_seconds: bool


@dataclass(frozen=True)
class Selection:
    """A source, and the period [start, end) of its sea states and spectra. Use it in a snapshot."""

    conn: Connection
    source: Source
    start: datetime | None = None
    end: datetime | None = None

    def extent(self, series: str) -> Extent | None:
        """Of `sea_states` or `spectra`; None if there is nothing."""
        rows = "sum(cardinality(frequency))" if series == "spectra" else "count(*)"
        measures = (
            f"count(*), {rows}, min(time), max(time), bool_and(time = date_trunc('second', time))"
        )
        found = self.conn.execute(self._select(series, sql.SQL(measures)), self._values).fetchone()
        return Extent(*found) if found and found[0] else None

    def filled(self, series: str, columns: tuple[str, ...]) -> list[str]:
        """Those of `columns` that have any value."""
        counts = sql.SQL(", ").join(sql.SQL("count({})").format(sql.Identifier(c)) for c in columns)
        found = self.conn.execute(self._select(series, counts), self._values).fetchone() or ()
        return [column for column, count in zip(columns, found, strict=True) if count]

    def batches(self, series: str, columns: Sequence[str]) -> Iterator[list[tuple[Any, ...]]]:
        """The rows in time order, a bounded number at once."""
        query = self._select(series, sql.SQL(", ").join(map(sql.Identifier, columns)))
        with self.conn.cursor("export", binary=True) as cursor:
            cursor.execute(query + sql.SQL(" ORDER BY time"), self._values)
            while batch := cursor.fetchmany(_ROWS_AT_ONCE):
                yield batch

    def results(self, relation: str) -> Rows:
        """All of the source's `occurrence`, `return_values` or `warnings`."""
        query = f"SELECT * FROM {relation} WHERE {_OF_SOURCE} ORDER BY {_RESULT_ORDER[relation]}"
        return fetch_rows(self.conn, query, self._values)

    def meanings(self, relation: str) -> dict[str, str]:
        """Each column's comment."""
        query = (
            "SELECT attname, col_description(attrelid, attnum) FROM pg_attribute"
            " WHERE attrelid = %s::regclass AND attnum > 0 AND NOT attisdropped ORDER BY attnum"
        )
        return dict(self.conn.execute(query, [relation]).fetchall())

    def _select(self, series: str, what: sql.Composable) -> sql.Composed:
        query = sql.SQL(f"SELECT {{}} FROM {{}} WHERE {_OF_SOURCE} AND {_IN_PERIOD}")
        return query.format(what, sql.Identifier(series))

    @property
    def _values(self) -> dict[str, Any]:
        source = self.source
        return {
            "station": source.station,
            "source": source.name,
            "start": self.start,
            "end": self.end,
        }
