"""The vocabulary of the schema modules. Nothing can be declared without its comment."""

import importlib
from collections.abc import Sequence
from textwrap import dedent
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql
from sqlalchemy.schema import CreateIndex, CreateTable, SchemaItem

METADATA = sa.MetaData(naming_convention={"ix": "%(table_name)s_%(column_0_N_name)s_idx"})

TEXT = sa.Text()
REAL = sa.Double[float]()
SMALL = sa.SmallInteger()
INTEGER = sa.Integer()
BIG = sa.BigInteger()
BOOLEAN = sa.Boolean()
TIME = sa.DateTime(timezone=True)
BYTES = sa.LargeBinary()
JSON = postgresql.JSONB()
REALS = postgresql.ARRAY(REAL)

STATION_COMMENT = "The station's code."
SOURCE_COMMENT = "The series at that station."
LEVEL_COMMENT = "The height above the sea surface in m; NULL if unknown or meaningless."
QUALITY_SCALE = "1 good, 2 not evaluated, 3 suspect, 4 fail (IOOS QARTOD)"
RUN_COMMENT = "The run that computed this; see `runs`."

_DIALECT = postgresql.dialect()  # type: ignore[no-untyped-call]


def column(
    name: str, kind: Any, comment: str, *items: SchemaItem, null: bool = False, **options: Any
) -> sa.Column[Any]:
    return sa.Column(name, kind, *items, comment=comment, nullable=null, **options)


def belongs_to(target: str) -> sa.ForeignKey:
    """A foreign key whose rows go when their owner goes."""
    return sa.ForeignKey(target, ondelete="CASCADE")


def level_column() -> sa.Column[Any]:
    return column("level", REAL, LEVEL_COMMENT, null=True)


def month_column(
    comment: str = "The calendar month in UTC, 1 to 12; NULL for all.",
) -> sa.Column[Any]:
    return column("month", SMALL, comment, check("month BETWEEN 1 AND 12"), null=True)


def unique_in_source(*names: str) -> sa.UniqueConstraint:
    return sa.UniqueConstraint("station", "source", *names, postgresql_nulls_not_distinct=True)


def check(condition: str) -> sa.CheckConstraint:
    return sa.CheckConstraint(condition)


class Area:
    """A group of tables, views and functions, created in the order in which they are declared."""

    def __init__(self, order: int, name: str) -> None:
        self.order, self.name = order, name
        self.statements: list[str] = []

    def table(self, name: str, comment: str, *items: SchemaItem) -> sa.Table:
        if name.startswith("_"):
            comment = f"Private. {comment}"
        table = sa.Table(name, METADATA, *items, comment=comment)
        indexes = sorted(table.indexes, key=lambda index: str(index.name))
        statements: list[sa.ClauseElement] = [CreateTable(table), *map(CreateIndex, indexes)]
        for statement in statements:
            self.statement(str(statement.compile(dialect=_DIALECT)).replace("%%", "%"))
        self._comments("TABLE", name, comment, {c.name: c.comment or "" for c in table.columns})
        return table

    def results(
        self, name: str, comment: str, *items: SchemaItem, added: Sequence[SchemaItem] = ()
    ) -> sa.Table:
        """A table of what runs computed. It gains `station`, `source` and `run_id`.

        Columns that were `added` after its first release come last.
        """
        importlib.import_module(f"{__package__}.runs")  # for the foreign key
        return self.table(
            name,
            comment,
            column("station", TEXT, STATION_COMMENT),
            column("source", TEXT, SOURCE_COMMENT),
            *items,
            column("run_id", INTEGER, RUN_COMMENT, belongs_to("_runs.run_id"), index=True),
            *added,
            sa.Index(f"{name}_source_idx", "station", "source"),
        )

    def view(self, name: str, comment: str, columns: dict[str, tuple[str, str]], body: str) -> None:
        """`columns` gives each column's expression and comment; `body` starts at FROM."""
        if name.startswith("_"):
            comment = f"Private. {comment}"
        selected = ",\n".join(f'    {sql} AS "{title}"' for title, (sql, _) in columns.items())
        self.statement(f"CREATE VIEW {name} AS SELECT\n{selected}\n{dedent(body).strip()}")
        self._comments("VIEW", name, comment, {c: text for c, (_, text) in columns.items()})

    def function(self, name: str, comment: str, definition: str) -> None:
        """`definition` starts at the list of arguments.

        Write its body as `RETURN …` or `BEGIN ATOMIC … END`, which binds names now and so works
        on any search path.
        """
        self.statement(f"CREATE FUNCTION {name}{dedent(definition).strip()}")
        self.statement(f"COMMENT ON FUNCTION {name} IS {_quoted(comment)}")

    def statement(self, sql: str) -> None:
        """Anything else, such as a column's storage."""
        lines = dedent(sql).strip().expandtabs(4).splitlines()
        self.statements.append("\n".join(line.rstrip() for line in lines))

    def _comments(self, kind: str, name: str, comment: str, columns: dict[str, str]) -> None:
        self.statement(f"COMMENT ON {kind} {name} IS {_quoted(comment)}")
        for title, text in columns.items():
            self.statement(f'COMMENT ON COLUMN {name}."{title}" IS {_quoted(text)}')


def _quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
