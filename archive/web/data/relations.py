"""The relations that are served, as the schema declares and describes them."""

import re
from dataclasses import dataclass, replace
from itertools import groupby

from psycopg import sql

from archive.products.schema import all_areas
from archive.store.queries.session import Queries

OBSERVATIONS = "observations"
NOTES = "notes"  # the only one whose source may be NULL: for the whole station

# What files gave before any check comes with `file get`. A feed's address may hold a key.
_WITHHELD = ("raw_records", "readings", "feeds", "stations")

# In order of preference. A series is long and grows, so its pages are cut by time.
_SERIES_TIMES = ("time", "segment_time")
_TIMES = (*_SERIES_TIMES, "peak_time")

# PostgreSQL's types, and those that they are read as. Any other is read as text.
_TYPES = {
    **dict.fromkeys(("int2", "int4", "int8"), "int8"),
    **dict.fromkeys(("float4", "float8", "numeric"), "float8"),
    **{name: name for name in ("bool", "timestamptz", "jsonb")},
}

_COLUMNS = """
    SELECT relname, obj_description(c.oid, 'pg_class'), attname, typname,
           col_description(c.oid, attnum), NOT attnotnull
    FROM pg_class c JOIN pg_attribute ON attrelid = c.oid JOIN pg_type t ON t.oid = atttypid
    WHERE relnamespace = 'metocean'::regnamespace AND relname = ANY(%s)
      AND attnum > 0 AND NOT attisdropped
    ORDER BY relname, attnum"""

STATIONS_WITH_HOLDINGS = sql.SQL("""(
    SELECT *, ARRAY(SELECT source FROM _sources s WHERE s.station = t.station
                    ORDER BY source_id) AS sources,
              ARRAY(SELECT DISTINCT variable FROM _sources s JOIN _series USING (source_id)
                    WHERE s.station = t.station ORDER BY variable) AS variables
    FROM stations t)""")


@dataclass(frozen=True)
class Column:
    type: str  # as it is read, with [] for an array
    meaning: str
    nullable: bool

    @property
    def filters(self) -> bool:
        return self.type != "jsonb" and not self.type.endswith("[]")


@dataclass(frozen=True)
class Relation:
    name: str
    meaning: str
    columns: dict[str, Column]

    @property
    def time(self) -> str | None:
        """The column that `from` and `to` apply to."""
        return next((name for name in _TIMES if name in self.columns), None)

    @property
    def key(self) -> tuple[str, ...]:
        """The columns that rows are ordered by first, and that say where a page ended."""
        if self.name == OBSERVATIONS:
            return "time", "variable", "level"
        if self.name == NOTES:
            return ("note_id",)
        leading = "source" if "source" in self.columns else "station"
        return (leading, self.time) if self.time in _SERIES_TIMES else (leading,)


@dataclass(frozen=True)
class Relations:
    stations: Relation
    of_a_station: dict[str, Relation]


def served_relations(queries: Queries) -> Relations:
    """Only those that the program declares: a user's own table in the schema stays private."""
    statements = (statement for area in all_areas() for statement in area.statements)
    created = (re.match(r"CREATE (?:TABLE|VIEW) ([a-z]\w*)", each) for each in statements)
    rows = queries.rows(_COLUMNS, [[each[1] for each in created if each]]).rows
    found = {
        name: Relation(name, meaning or "", {row[2]: _column(*row[2:]) for row in columns})
        for (name, meaning), columns in groupby(rows, lambda row: row[:2])
    }
    found["stations"].columns.update(
        sources=Column("text[]", "Its sources, the oldest first.", False),
        variables=Column("text[]", "The variables that any of them holds.", False),
    )
    found[NOTES].columns["source"] = replace(found[NOTES].columns["source"], nullable=True)
    keyed = {n: r for n, r in found.items() if "station" in r.columns and n not in _WITHHELD}
    return Relations(found["stations"], keyed)


def _column(name: str, kind: str, meaning: str | None, nullable: bool) -> Column:
    read_as = _TYPES.get(kind.removeprefix("_"), "text") + "[]" * kind.startswith("_")
    return Column(read_as, meaning or "", nullable and name not in ("station", "source"))
