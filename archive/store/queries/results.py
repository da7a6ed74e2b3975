"""Questions to the public relations, in SQL that a reader can run as it stands."""

import shlex
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from textwrap import dedent
from typing import TYPE_CHECKING, Any

from psycopg import sql

from archive.model.variables import HM0, SeriesKey
from archive.store.queries.session import Queries
from archive.store.rows import Rows
from archive.store.stations import Source, held_series

if TYPE_CHECKING:
    from archive.arrays import Floats
    from archive.store.bulk import Columns

Row = dict[str, Any]


@dataclass(frozen=True)
class Answer:
    sql: str
    rows: list[Row]

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, column: str) -> "Floats":
        """A column of numbers, with NaN for NULL."""
        import numpy as np

        return np.array([row[column] for row in self.rows], float)

    def has(self, column: str) -> bool:
        """Whether any row has a value there."""
        return any(row[column] is not None for row in self)

    def keeping(self, test: Callable[[Row], bool]) -> "Answer":
        return Answer(self.sql, list(filter(test, self.rows)))

    def where(self, **values: Any) -> "Answer":
        return self.keeping(lambda row: all(row[name] == values[name] for name in values))

    def by(self, *columns: str) -> dict[Any, "Answer"]:
        """The rows in groups, in order of appearance. Several columns make a tuple of a key."""
        groups: dict[Any, Answer] = {}
        for row in self:
            key = tuple(row[name] for name in columns) if columns[1:] else row[columns[0]]
            groups.setdefault(key, Answer(self.sql, [])).rows.append(row)
        return groups

    @property
    def first(self) -> Row:
        """Empty if there is none."""
        return self.rows[0] if self.rows else {}


@dataclass(frozen=True)
class Results:
    """One source's.

    In a query, `{here}` picks the source's rows, `{series}` those of one variable and level as
    well, and any other `{name}` is a value.
    """

    queries: Queries
    source: Source
    series: SeriesKey = HM0

    def of(self, series: SeriesKey) -> "Results":
        return replace(self, series=series)

    def held(self) -> list[SeriesKey]:
        return held_series(self.queries.conn, self.source.id)

    def ask(self, query: str, **values: Any) -> Answer:
        text = self._written_out(query, values)
        return Answer(text, self.queries.rows(text).records())

    def table(self, query: str, **values: Any) -> Rows:
        return self.queries.rows(self._written_out(query, values))

    def arrays(self, query: str, **values: Any) -> "Columns":
        """For long answers."""
        return self.queries.arrays(self._written_out(query, values))

    def latest_runs(self, kind: str, count: int = 1) -> Answer:
        query = "SELECT * FROM runs WHERE {here} AND kind = {kind} ORDER BY run_id DESC LIMIT {n}"
        return self.ask(query, kind=kind, n=count)

    def command(self, name: str, *arguments: str) -> str:
        return shlex.join(["metocean", name, self.source.station, *arguments])

    def _written_out(self, query: str, values: dict[str, Any]) -> str:
        station, source, (variable, level) = self.source.station, self.source.name, self.series
        here = sql.SQL("station = {} AND source = {}").format(station, source)
        at = sql.SQL("IS NULL") if level is None else sql.SQL("= {}").format(level)
        series = sql.SQL("{} AND variable = {} AND level {}").format(here, variable, at)
        filled = sql.SQL(dedent(query).strip()).format(
            here=here, series=series, station=station, **values
        )
        return filled.as_string(self.queries.conn)
