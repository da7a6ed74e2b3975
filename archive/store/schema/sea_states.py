"""Every value as each file gave it, manual quality flags, and the sea states."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY

from archive.model.quantities import SEA_STATE_VARIABLES
from archive.store.schema.area import (
    INTEGER,
    QUALITY_SCALE,
    REAL,
    REALS,
    SMALL,
    TEXT,
    TIME,
    Area,
    belongs_to,
    check,
    column,
)
from archive.store.schema.stations import KEYED_BY_SOURCE

AREA = Area(11, "sea_states")

_DIRECTIONS = [name for name in SEA_STATE_VARIABLES if name.endswith("_dir")]


def _meaning(name: str) -> str:
    variable = SEA_STATE_VARIABLES[name]
    unit = "degrees clockwise from true north" if name in _DIRECTIONS else variable.unit
    return f"{variable.meaning}, in {'degrees' if unit == 'degree' else unit}."


AREA.table(
    "_readings",
    "A run of one file's values of one variable.",
    column("file_id", INTEGER, "The file.", belongs_to("_files.file_id")),
    column("variable", TEXT, "The variable, or the column that gives the level of others."),
    column("first_time", TIME, "The earliest of the times."),
    column("last_time", TIME, "The latest of the times."),
    column("source_id", INTEGER, "The source.", belongs_to("_sources.source_id")),
    column("times", ARRAY(TIME), "The times, rising."),
    column("numbers", REALS, "The values, in the variable's unit."),
    column("flags", ARRAY(SMALL), "The provider's flags as QARTOD; 0 is none.", null=True),
    column("level", REAL, "In m, unless the file gives it time by time or not at all.", null=True),
    sa.UniqueConstraint(
        "file_id", "variable", "level", "first_time", postgresql_nulls_not_distinct=True
    ),
    check("cardinality(times) = cardinality(numbers)"),
    sa.Index("_readings_time_idx", "source_id", "last_time"),
)
# Compressing these would take longer than all the rest of an ingest.
AREA.statement(
    "ALTER TABLE _readings ALTER times SET STORAGE EXTERNAL, ALTER numbers SET STORAGE EXTERNAL"
)

_flags = AREA.table(
    "_flags",
    "A manual quality flag.",
    column(
        "flag_id",
        INTEGER,
        "Its number; a later flag outranks an earlier one.",
        sa.Identity(),
        primary_key=True,
    ),
    column("source_id", INTEGER, "The source.", belongs_to("_sources.source_id"), index=True),
    column("start_time", TIME, "The first time that it covers."),
    column("end_time", TIME, "The first time that it no longer covers."),
    column(
        "verdict",
        TEXT,
        "good, suspect or fail; ice is time without waves; auto hands back to quality control.",
    ),
    column("reason", TEXT, "Why, in the person's words."),
    column("flagged_at", TIME, "When it was given.", server_default=sa.func.now()),
    column("variable", TEXT, "The variable that it judges.", server_default="hm0"),
    column("level", REAL, "The level that it judges, in m; NULL for all.", null=True),
    check("start_time < end_time"),
    check("verdict IN ('good', 'suspect', 'fail', 'auto', 'ice')"),
)

_OF_A_FLAG = KEYED_BY_SOURCE | {
    c.name: (f"g.{c.name}", str(c.comment)) for c in _flags.c if c.name != "source_id"
}

AREA.view(
    "flags",
    "A manual quality flag on a source's wave heights over a span of time.",
    {name: each for name, each in _OF_A_FLAG.items() if name not in ("variable", "level")},
    "FROM _flags g JOIN _sources s USING (source_id) WHERE g.variable = 'hm0'",
)

AREA.view(
    "observation_flags",
    "A manual quality flag on any variable; `flags` is its rows for Hm0.",
    _OF_A_FLAG,
    "FROM _flags g JOIN _sources s USING (source_id)",
)

# No foreign keys: checked row by row they would double the time of an ingest. The table is
# derived, is written only with its station locked, and `db verify` derives it again.
_sea_states = AREA.table(
    "_sea_states",
    "A source's one sea state at a time, after merging and quality control.",
    column("source_id", INTEGER, "The source.", primary_key=True),
    column(
        "time",
        TIME,
        "The time as reported; for a raw record, the segment's start.",
        primary_key=True,
    ),
    *(column(name, REAL, _meaning(name), null=True) for name in SEA_STATE_VARIABLES),
    column(
        "file_id",
        INTEGER,
        "The file that gave the height; NULL for a 0 that declared ice gave.",
        null=True,
    ),
    column("quality", SMALL, f"Of the height: {QUALITY_SCALE}. Statistics leave out 4.", null=True),
    column("reason", TEXT, "Why the height has that quality, if it is not simply good.", null=True),
    check("quality BETWEEN 1 AND 4"),
    check("(hm0 IS NULL) = (quality IS NULL)"),
    check("hm0 < 'Infinity'"),  # NaN sorts above it
    *(check(f"{name} >= 0 AND {name} < 360") for name in _DIRECTIONS),
)

AREA.view(
    "sea_states",
    "A sea state. The height shows even when it fails; any other value that fails is NULL.",
    KEYED_BY_SOURCE
    | {c.name: (f"x.{c.name}", str(c.comment)) for c in _sea_states.c if c.name != "source_id"},
    "FROM _sea_states x JOIN _sources s USING (source_id)",
)

_RANGES = ", ".join(f"('{v.name}', {v.low}, {v.high})" for v in SEA_STATE_VARIABLES.values())
_OUT_OF_RANGE = "v.value NOT BETWEEN valid.low AND valid.high"
_SHOWN = " ".join(f"WHEN '{name}' THEN x.{name}" for name in SEA_STATE_VARIABLES)
_IS_THE_HEIGHT = "r.variable = 'hm0' AND x.file_id = r.file_id"

AREA.view(
    "readings",
    "A value of a column of `sea_states` as one file gave it: in use, outranked or failed.",
    KEYED_BY_SOURCE
    | {
        "time": ("v.time", "The time as reported."),
        "variable": ("r.variable", "The column of `sea_states` that it is a value of."),
        "value": ("v.value", "The value, in that column's unit."),
        "quality": (
            f"(CASE WHEN {_IS_THE_HEIGHT} THEN x.quality WHEN {_OUT_OF_RANGE} THEN 4"
            " ELSE greatest(v.flag, 1) END)::smallint",
            f"{QUALITY_SCALE}.",
        ),
        "reason": (
            f"CASE WHEN {_IS_THE_HEIGHT} THEN x.reason WHEN {_OUT_OF_RANGE} THEN 'out of range'"
            " WHEN v.flag > 2 THEN 'flagged by the provider' END",
            "Why it is suspect or fails.",
        ),
        "in_use": (
            f"coalesce(v.value = CASE r.variable {_SHOWN} END"
            " AND (r.variable <> 'hm0' OR x.file_id = r.file_id), false)",
            "Whether `sea_states` shows this value.",
        ),
        "file_id": ("r.file_id", "The file that gave it."),
    },
    f"""
    FROM _readings r
    JOIN _sources s USING (source_id)
    JOIN (VALUES {_RANGES}) AS valid (variable, low, high) USING (variable)
    CROSS JOIN unnest(r.times, r.numbers, r.flags) AS v (time, value, flag)
    LEFT JOIN _sea_states x ON x.source_id = r.source_id AND x.time = v.time
    """,
)
