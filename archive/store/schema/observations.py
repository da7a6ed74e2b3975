"""The merged and judged values of every variable, and those that a later reader replaced.

Variables are rows here, so a new one needs no migration.
"""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY

from archive.store.schema import runs  # noqa: F401 (a foreign key needs its table)
from archive.store.schema.area import (
    BIG,
    INTEGER,
    LEVEL_COMMENT,
    QUALITY_SCALE,
    REALS,
    SMALL,
    TEXT,
    TIME,
    Area,
    belongs_to,
    check,
    column,
    level_column,
)
from archive.store.schema.stations import KEYED_BY_SOURCE

AREA = Area(13, "observations")

_VARIABLE = "The variable, such as hm0 or wind_speed."

AREA.table(
    "_series",
    "One variable of a source at one level. It exists while it has a value.",
    column("series_id", INTEGER, "Its number.", sa.Identity(), primary_key=True),
    column("source_id", INTEGER, "The source.", belongs_to("_sources.source_id")),
    column("variable", TEXT, _VARIABLE),
    level_column(),
    column("unit", TEXT, "The unit of its values."),
    column("revision", BIG, "The last change of its values or their quality.", null=True),
    sa.UniqueConstraint("source_id", "variable", "level", postgresql_nulls_not_distinct=True),
)

# A row for each value would take five times the space, and far longer to write.
AREA.table(
    "_series_months",
    "A calendar month of a series, after merging and quality control.",
    column("series_id", INTEGER, "The series.", belongs_to("_series.series_id"), primary_key=True),
    column("month", TIME, "The month's first moment, in UTC.", primary_key=True),
    column("times", ARRAY(TIME), "The times, rising."),
    column("numbers", REALS, "The values, in the series' unit."),
    column("file_ids", ARRAY(INTEGER), "The file that gave each; 0 for none."),
    column("qualities", ARRAY(SMALL), "The quality of each; NULL if all are good.", null=True),
    column("reasons", ARRAY(TEXT), "Why each has that quality; NULL if none needs one.", null=True),
    check("cardinality(times) = cardinality(numbers)"),
)
AREA.statement(
    "ALTER TABLE _series_months ALTER times SET STORAGE EXTERNAL,"
    " ALTER numbers SET STORAGE EXTERNAL"
)

AREA.table(
    "_derived_months",
    "A calendar month of a series that a product derived, before merging and quality control.",
    column("source_id", INTEGER, "The source.", belongs_to("_sources.source_id")),
    column("product", TEXT, "The kind of run that derived it."),
    column("variable", TEXT, _VARIABLE),
    level_column(),
    column("month", TIME, "The month's first moment, in UTC."),
    column("times", ARRAY(TIME), "The times, rising."),
    column("numbers", REALS, "The values, in the variable's unit."),
    column("file_ids", ARRAY(INTEGER), "The file behind each; 0 for none."),
    sa.Index("_derived_months_idx", "source_id", "month"),
)
AREA.statement(
    "ALTER TABLE _derived_months ALTER times SET STORAGE EXTERNAL,"
    " ALTER numbers SET STORAGE EXTERNAL"
)

AREA.view(
    "observations",
    "A value of any variable, after merging and quality control. One that fails shows too.",
    KEYED_BY_SOURCE
    | {
        "variable": ("e.variable", _VARIABLE),
        "level": ("e.level", LEVEL_COMMENT),
        "time": ("v.time", "The time as reported; for a raw record, the segment's start."),
        "value": ("v.value", "The value, in `unit`."),
        "quality": (
            "coalesce(v.quality, 1::smallint)",
            f"{QUALITY_SCALE}. Statistics leave out 4.",
        ),
        "reason": ("v.reason", "Why it has that quality, if it is not simply good."),
        "file_id": (
            "nullif(v.file_id, 0)",
            "The file that gave it, or that it is derived from; NULL if none did, as under ice.",
        ),
        "unit": ("e.unit", "The variable's unit."),
    },
    """
    FROM _series e
    JOIN _sources s USING (source_id)
    JOIN _series_months m USING (series_id)
    CROSS JOIN unnest(m.times, m.numbers, m.qualities, m.reasons, m.file_ids)
        AS v (time, value, quality, reason, file_id)
    """,
)

AREA.table(
    "_replaced_readings",
    "Values of one variable that a file gave until it was read again.",
    column("run_id", INTEGER, "The reread.", belongs_to("_runs.run_id"), index=True),
    column("file_id", INTEGER, "The file.", belongs_to("_files.file_id"), index=True),
    column("reader_version", INTEGER, "The version of the reader that gave them."),
    column("variable", TEXT, _VARIABLE),
    level_column(),
    column("times", ARRAY(TIME), "The times, rising."),
    column("numbers", REALS, "The values as they were."),
    column("new_numbers", REALS, "The values that took their place."),
)

AREA.view(
    "replaced_readings",
    "A value that a file gave until `reread` changed or withdrew it. Runs before that one used it.",
    KEYED_BY_SOURCE
    | {
        "variable": ("p.variable", _VARIABLE),
        "level": ("p.level", LEVEL_COMMENT),
        "time": ("v.time", "The time as it was read."),
        "value": ("v.value", "The value as it was read or analysed, in the variable's unit."),
        "new_value": (
            "v.new_value",
            "What the file gave then for that time, in that unit; NULL if nothing, or if it comes "
            "from a new analysis.",
        ),
        "file_id": ("p.file_id", "The file."),
        "reader_version": ("p.reader_version", "The version of the reader that gave `value`."),
        "run_id": ("p.run_id", "The reread that replaced it; see `runs`."),
    },
    """
    FROM _replaced_readings p
    JOIN _files f USING (file_id)
    JOIN _sources s USING (source_id)
    CROSS JOIN unnest(p.times, p.numbers, p.new_numbers) AS v (time, value, new_value)
    """,
)
