"""A relation's rows in a fixed order, from any row on, so that pages lose and repeat none."""

from collections.abc import Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from psycopg import sql

from archive.store.queries.session import Queries
from archive.store.stations import Source

Batch = list[tuple[Any, ...]]

_SAME_NUMBER = 1e-12  # relative: 0.3 finds the class that starts at 0.30000000000000004

_MONTHS = """
    SELECT DISTINCT month FROM _series JOIN _series_months USING (series_id)
    WHERE source_id = %s AND variable = ANY(%s)
      AND month >= coalesce(date_trunc('month', %s::timestamptz), '-infinity')
      AND month < coalesce(%s::timestamptz, 'infinity')
    ORDER BY month"""
_OBSERVATIONS_OF_A_MONTH = """(
    SELECT {station}::text AS station, {source}::text AS source, variable, level, time, value,
           coalesce(quality, 1::smallint) AS quality, reason, nullif(file_id, 0) AS file_id, unit
    FROM _series JOIN _series_months USING (series_id)
    CROSS JOIN unnest(times, numbers, qualities, reasons, file_ids)
        AS v (time, value, quality, reason, file_id)
    WHERE source_id = {id} AND variable = ANY({variables}::text[]) AND month = {month})"""


class Position(NamedTuple):
    """Where a page ended."""

    key: tuple[Any, ...]  # of its last row
    # If further rows have that key: how many have been given, and a digest of them all.
    given: int = 0
    digest: str = ""


@dataclass(frozen=True)
class OrderedRows:
    """In the order of `key`, and then of all other columns. NULL comes first."""

    queries: Queries
    parts: Sequence[sql.Composable]  # relations whose rows follow one another in that order
    columns: Mapping[str, str]  # with the type that each is read as
    key: Sequence[str]
    conditions: Sequence[sql.Composable]

    def batches(self, after: Position | None, limit: int | None) -> Generator[Batch]:
        order = sql.SQL(", ").join(
            sql.SQL("r.{} NULLS FIRST").format(sql.Identifier(name))
            for name in dict.fromkeys([*self.key, *self.columns])
        )
        selected = sql.SQL(", ").join(
            sql.SQL("{}::{}").format(sql.Identifier(name), sql.SQL(kind))
            for name, kind in self.columns.items()
        )
        onward = [] if after is None else [self._beyond(after.key, or_at=after.given > 0)]
        skipped = after.given if after else 0
        for part in self.parts:
            query = sql.SQL("SELECT {} FROM {} ORDER BY {} LIMIT {} OFFSET {}").format(
                selected, self._where(part, onward), order, limit, skipped
            )
            with closing(self.queries.batches(query)) as batches:
                for batch in batches:
                    limit = None if limit is None else limit - len(batch)
                    yield batch
            if limit == 0:
                return
            skipped = 0

    def keys(self, batch: Batch) -> list[tuple[Any, ...]]:
        places = [list(self.columns).index(name) for name in self.key]
        return [tuple([row[place] for place in places]) for row in batch]

    def digest(self, key: Sequence[Any]) -> str:
        """Changes when any row with this key does."""
        query = sql.SQL("SELECT sum(hashtextextended(r::text, 0)) FROM {}")
        same = [_equal(name, value) for name, value in zip(self.key, key, strict=True)]
        sums = (self.queries.value(query.format(self._where(part, same))) for part in self.parts)
        return f"{sum(int(each or 0) for each in sums) % 2**64:x}"

    def _where(self, part: sql.Composable, further: Sequence[sql.Composable]) -> sql.Composed:
        conditions = sql.SQL(" AND ").join([sql.SQL("true"), *self.conditions, *further])
        return sql.SQL("{} AS r WHERE {}").format(part, conditions)

    def _beyond(self, key: Sequence[Any], or_at: bool) -> sql.Composable:
        rest: sql.Composable = sql.Literal(or_at)
        for name, value in reversed(list(zip(self.key, key, strict=True))):
            later = sql.SQL("{0} IS NOT NULL" if value is None else "{0} > {1}")
            rest = sql.SQL("({} OR {} AND {})").format(
                later.format(sql.Identifier(name), value), _equal(name, value), rest
            )
        return rest


def any_of(column: str, values: Sequence[Any]) -> sql.Composable:
    """None stands for NULL."""
    tests = (_near(column, v) if isinstance(v, float) else _equal(column, v) for v in values)
    return sql.SQL("({})").format(sql.SQL(" OR ").join(tests))


def within(column: str, start: datetime | None, end: datetime | None) -> list[sql.Composable]:
    """The period [start, end)."""
    bounds = ((sql.SQL("{} >= {}"), start), (sql.SQL("{} < {}"), end))
    return [test.format(sql.Identifier(column), time) for test, time in bounds if time]


def observations_by_month(
    queries: Queries,
    source: Source,
    variables: list[str],
    start: datetime | None,
    end: datetime | None,
) -> list[sql.Composable]:
    """The view `observations` in parts. The view itself would unfold all months for each page."""
    values = {"station": source.station, "source": source.name, "id": source.id}
    return [
        sql.SQL(_OBSERVATIONS_OF_A_MONTH).format(**values, variables=variables, month=month)
        for (month,) in queries.rows(_MONTHS, [source.id, variables, start, end]).rows
    ]


def _equal(column: str, value: Any) -> sql.Composable:
    test = sql.SQL("{0} IS NULL" if value is None else "{0} = {1}")
    return test.format(sql.Identifier(column), value)


def _near(column: str, value: float) -> sql.Composable:
    margin = _SAME_NUMBER * abs(value)
    return sql.SQL("{} BETWEEN {} AND {}").format(
        sql.Identifier(column), value - margin, value + margin
    )
