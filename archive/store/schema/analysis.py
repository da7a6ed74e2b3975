"""What analysis makes of raw records and spectra, as it is stored.

Workers write whole days under a run that is not finished, where no view shows them. The transaction
that finishes the run deletes the days that it replaces.
"""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY

from archive.model.quantities import COEFFICIENTS, SEA_STATE_VARIABLES
from archive.store.schema import analysis_columns as columns
from archive.store.schema import runs  # noqa: F401 (the foreign keys need its tables)
from archive.store.schema.area import (
    BIG,
    BYTES,
    INTEGER,
    METADATA,
    REAL,
    REALS,
    RUN_COMMENT,
    SMALL,
    TEXT,
    TIME,
    Area,
    belongs_to,
    check,
    column,
)
from archive.store.schema.measurements import SPECTRUM, deleted_with, keep_uncompressed

AREA = Area(20, "analysis")

_INTEGERS = ARRAY(INTEGER)
_SINGLES: ARRAY[float] = ARRAY(sa.REAL())
_TIME = "The segment's start, or the spectrum's time."


_days = AREA.table(
    "_analysed_days",
    "A source's day, as one run analysed it.",
    column("day_id", BIG, "Its number.", sa.Identity(), primary_key=True),
    column("source_id", INTEGER, "The source."),
    column("day", TIME, "Its midnight, in UTC."),
    column("run_id", INTEGER, RUN_COMMENT, belongs_to("_runs.run_id"), index=True),
    column("cut", BYTES, "A digest of which samples made its segments.", null=True),
    column(
        "tally", REALS, "Observed, then expected waves in each class, unless failed.", null=True
    ),
    sa.UniqueConstraint("source_id", "day", "run_id"),
)
keep_uncompressed(AREA, _days)

_analyses = AREA.table(
    "_analyses",
    "The parameters of a segment or of an ingested spectrum.",
    column("day_id", BIG, "The day.", primary_key=True),
    column("time", TIME, _TIME, primary_key=True),
    column("kind", TEXT, "What was analysed: raw or spectra.", primary_key=True),
    column("source_id", INTEGER, "The source."),
    column("run_id", INTEGER, RUN_COMMENT),
    column("file_id", INTEGER, "The file that gave most of it."),
    column("quality", SMALL, "What analysis found, as in `sea_states`."),
    column("reason", TEXT, "Why it has that quality, if it is not simply good.", null=True),
    *(
        column(name, INTEGER if name in columns.COUNTS else REAL, meaning, null=True)
        for name, meaning in (columns.SPECTRAL | columns.CONFIDENCE | columns.SEGMENT).items()
    ),
    *(
        column(f"{quantity}_{law}", REAL, f"The {law} prediction of `{quantity}`.", null=True)
        for quantity, law in columns.PREDICTED
    ),
    *(
        column(f"cutoff_{name}", REALS, f"At each energy cut-off: {meaning}", null=True)
        for name, meaning in columns.AT_CUTOFFS.items()
    ),
    check("kind IN ('raw', 'spectra')"),
    check("quality BETWEEN 1 AND 4"),
    sa.Index("_analyses_time_idx", "source_id", "time"),
)
deleted_with(AREA, _analyses, "_analysed_days", "day_id")

_series = AREA.table(
    "_segment_series",
    "A segment's spectrum, its waves, and their counts by class.",
    column("day_id", BIG, "The day.", belongs_to("_analysed_days.day_id"), primary_key=True),
    column("time", TIME, "The segment's start.", primary_key=True),
    column("first_band", INTEGER, "The lowest frequency, over `resolution`."),
    column("resolution", REAL, "The width of each band, in Hz."),
    *(column(name, _SINGLES, SPECTRUM[name], null=True) for name in ("density", *COEFFICIENTS)),
    column("starts", _INTEGERS, "When each wave starts, in ms after `time`."),
    column("periods", _INTEGERS, "Each wave's period, in µs."),
    column("heights", _INTEGERS, "Each wave's height, in µm."),
    column("crests", _INTEGERS, "Each wave's crest, in µm."),
    column("observed", _INTEGERS, "The waves in each class of `_wave_classes`.", null=True),
    column("expected", _SINGLES, "The share that theory puts in each class.", null=True),
)
keep_uncompressed(AREA, _series, in_row=True)

AREA.table(
    "_wave_classes",
    "A class of waves under one law, pooled over a source.",
    column("source_id", INTEGER, "The source.", primary_key=True),
    column("place", INTEGER, "Its index in the arrays of `_segment_series`.", primary_key=True),
    column("run_id", INTEGER, RUN_COMMENT, belongs_to("_runs.run_id"), index=True),
    column("variable", TEXT, "height, crest, steepness or height_period."),
    column("law", TEXT, "rayleigh, scaled_rayleigh, forristall, lognormal or cavanie."),
    column("x_low", REAL, "Lower limit of height or crest over Hm0, or of steepness over its rms."),
    column(
        "x_high", REAL, "Upper limit; NULL for height and crest, which are exceedances.", null=True
    ),
    column(
        "y_low", REAL, "For height_period, lower limit of period over the mean period.", null=True
    ),
    column("y_high", REAL, "Its upper limit.", null=True),
    column("waves", BIG, "The number of waves in the class."),
    column("observed", REAL, "Their share of all the waves."),
    column("expected", REAL, "The share that the law puts in the class."),
)

_runs = METADATA.tables["_runs"]
sa.Index("_runs_unfinished_idx", _runs.c.run_id, postgresql_where=_runs.c.finished_at.is_(None))
AREA.statement("CREATE INDEX _runs_unfinished_idx ON _runs (run_id) WHERE finished_at IS NULL")
# No join, which would look the run up row by row as long as a new table has no statistics.
_PUBLISHED = "a.run_id <> ALL(ARRAY(SELECT run_id FROM _runs WHERE finished_at IS NULL))"
_OF_SEA_STATES = [name for name in SEA_STATE_VARIABLES if name in _analyses.c]


def _own(*names: str) -> dict[str, tuple[str, str]]:
    return {name: (f"a.{name}", str(_analyses.c[name].comment)) for name in names}


AREA.view(
    "_analysed_sea_states",
    "The published results of analysis, as they enter `sea_states`.",
    _own("source_id", "kind", "time", "duration", *_OF_SEA_STATES, "quality", "reason", "file_id"),
    f"FROM _analyses a WHERE {_PUBLISHED} AND a.hm0 IS NOT NULL",
)

AREA.view(
    "_judged_analyses",
    "The published results of analysis, with the quality that they have in `sea_states`.",
    _own(*_analyses.c.keys())
    | {
        "own_quality": _own("quality")["quality"],
        "quality": ("coalesce(x.quality, a.quality)", "As in `sea_states`."),
        "reason": ("CASE WHEN x.quality IS NULL THEN a.reason ELSE x.reason END", "Its reason."),
    },
    f"""
    FROM _analyses a
    LEFT JOIN _sea_states x ON x.source_id = a.source_id AND x.time = a.time AND x.hm0 = a.hm0
    WHERE {_PUBLISHED}
    """,
)
