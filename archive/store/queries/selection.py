"""Reading one source's relations in bulk, on their way out to a file or a frame."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any

from psycopg import sql

from archive.model.quantities import COEFFICIENTS, SEA_STATE_VARIABLES
from archive.model.variables import SeriesKey
from archive.store.queries.results import Results
from archive.store.rows import Rows

if TYPE_CHECKING:
    from archive.store.bulk import Columns

SEA_STATE_COLUMNS = ("time", *SEA_STATE_VARIABLES, "quality", "reason")
EXPORTED_PARTS = ("density", *COEFFICIENTS)
SPECTRUM_COLUMNS = ("time", "frequency", "bandwidth", *EXPORTED_PARTS, "quality")
OBSERVATION_COLUMNS = ("time", "variable", "level", "value", "unit", "quality", "reason")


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
    """A source, and the period [start, end) of its time series."""

    results: Results
    start: datetime | None = None
    end: datetime | None = None

    def extent(self, relation: str, observed: Sequence[SeriesKey] = ()) -> Extent | None:
        """Of `sea_states`, `spectra` or those series of `observations`; None if it is empty."""
        if relation == "observations":
            if not observed:
                return None
            rows = sql.SQL("({}) AS side_by_side").format(self._side_by_side(observed))
        else:
            rows = self._within(relation)
        size = "sum(cardinality(frequency))" if relation == "spectra" else "count(*)"
        measures = "count(*), {}, min(time), max(time), bool_and(time = date_trunc('second', time))"
        query = sql.SQL(f"SELECT {measures} FROM {{}}").format(sql.SQL(size), rows)
        [found] = self.results.queries.rows(query).rows
        return Extent(*found) if found[0] else None

    def filled(self, relation: str, columns: tuple[str, ...]) -> list[str]:
        """Those of `columns` that have any value."""
        counts = sql.SQL(", ").join(sql.SQL("count({})").format(sql.Identifier(c)) for c in columns)
        query = sql.SQL("SELECT {} FROM {}").format(counts, self._within(relation))
        [found] = self.results.queries.rows(query).rows
        return [column for column, count in zip(columns, found, strict=True) if count]

    def batches(self, relation: str, columns: Sequence[str]) -> Iterator[list[tuple[Any, ...]]]:
        """The rows in time order, a bounded number at once."""
        names = sql.SQL(", ").join(map(sql.Identifier, columns))
        order = sql.SQL("time, variable, level" if relation == "observations" else "time")
        query = sql.SQL("SELECT {} FROM {} ORDER BY {}")
        return self.results.queries.batches(query.format(names, self._within(relation), order))

    def side_by_side(self, observed: Sequence[SeriesKey]) -> Iterator[list[tuple[Any, ...]]]:
        """Batches of a time, and then each series' value and quality."""
        query = self._side_by_side(observed) + sql.SQL(" ORDER BY time")
        return self.results.queries.batches(query)

    def arrays(self, relation: str, variable: str | None = None) -> "Columns":
        """In time order; of `observations`, one variable's."""
        rest = sql.SQL("AND variable = {} ORDER BY time, level" if variable else "ORDER BY time")
        query = sql.SQL("SELECT * FROM {} {}").format(self._within(relation), rest.format(variable))
        return self.results.queries.arrays(query)

    def qualities(self, relation: str) -> "Columns":
        """The rising `time` of a series, and its `quality`."""
        query = sql.SQL("SELECT time, quality FROM {} ORDER BY time")
        return self.results.queries.arrays(query.format(self._within(relation)))

    def whole(self, relation: str, order: str) -> Rows:
        """All of the source's rows in a relation of results."""
        return self.results.table(f"SELECT * FROM {relation} WHERE {{here}} ORDER BY {order}")

    def has_any(self, relation: str, condition: str) -> bool:
        query = f"SELECT 1 AS one FROM {relation} WHERE {{here}} AND {condition} LIMIT 1"
        return bool(self.results.ask(query))

    def meanings(self, relation: str) -> dict[str, str]:
        """Each column's comment."""
        query = (
            "SELECT attname, col_description(attrelid, attnum) FROM pg_attribute"
            " WHERE attrelid = %s::regclass AND attnum > 0 AND NOT attisdropped ORDER BY attnum"
        )
        return dict(self.results.queries.rows(query, [relation]).rows)

    def _within(self, relation: str) -> sql.Composed:
        source = self.results.source
        return sql.SQL("{} WHERE station = {} AND source = {} AND time >= {} AND time < {}").format(
            sql.Identifier(relation),
            source.station,
            source.name,
            self.start or "-infinity",
            self.end or "infinity",
        )

    def _side_by_side(self, observed: Sequence[SeriesKey]) -> sql.Composed:
        cell = sql.SQL("max({}) FILTER (WHERE variable = {} AND level IS NOT DISTINCT FROM {})")
        cells = (
            cell.format(sql.Identifier(column), *key)
            for key in observed
            for column in ("value", "quality")
        )
        return sql.SQL(
            "SELECT time, {} FROM {} AND variable = ANY({}::text[]) GROUP BY time"
        ).format(
            sql.SQL(", ").join(cells), self._within("observations"), [k.variable for k in observed]
        )
