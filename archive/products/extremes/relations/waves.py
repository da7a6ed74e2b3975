"""Return values of wave heights with their history, and the evidence behind them."""

from typing import Any

import sqlalchemy as sa

from archive.model.quantities import SEA_STATE_VARIABLES
from archive.store.schema.area import (
    BOOLEAN,
    INTEGER,
    REAL,
    SMALL,
    TEXT,
    TIME,
    Area,
    check,
    column,
)

AREA = Area(40, "extremes")

Columns = list[sa.Column[Any]]


def _variable() -> sa.Column[Any]:
    return column(
        "variable",
        TEXT,
        "hm0; hmax, the highest single wave; or crest, the highest crest at a point above still "
        "water, without tide or surge.",
        check("variable IN ('hm0', 'hmax', 'crest')"),
    )


def _method() -> Columns:
    return [
        column(
            "method",
            TEXT,
            "pot (storm peaks over a threshold), annual_max, or all_sea_states, which counts "
            "exceeding sea states or waves and not storms.",
            check("method IN ('pot', 'annual_max', 'all_sea_states')"),
        ),
        column(
            "distribution",
            TEXT,
            "gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single "
            "waves, forristall or rayleigh.",
        ),
        column(
            "estimator",
            TEXT,
            "likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior "
            "(that, with unusual shapes held back); rare_storms (the highest few of a kind, with a "
            "firm prior on the shape); combined (the sum over kinds of storm); predictive (the "
            "default, with its uncertainty averaged in); penalized (shape drawn towards that of "
            "its season); regression; moments; or product (over the Hm0 × Tm02 table).",
        ),
        column("duration_hours", REAL, "The length of sea state that it refers to, in hours."),
    ]


def subset_columns() -> Columns:
    month = check("month BETWEEN 1 AND 12")
    return [
        column("month", SMALL, "The calendar month, 1 to 12; NULL for all.", month, null=True),
        column("sector", SMALL, "The centre of a 30° sector in degrees; NULL for all.", null=True),
    ]


def _period_years() -> sa.Column[Any]:
    return column(
        "period_years",
        REAL,
        "The mean time between storms that exceed the value, in years; for all_sea_states, "
        "between sea states or waves that do.",
        check("period_years > 0"),
    )


def _interval(of: str, prefix: str = "") -> Columns:
    return [
        column(f"{prefix}{end}", REAL, f"The {end} end of the 95% interval of {of}.", null=True)
        for end in ("lower", "upper")
    ]


def _value() -> Columns:
    value = column("value", REAL, "The return value in m; NULL if there is none.", null=True)
    return [_period_years(), value, *_interval("the value, in m")]


def _is_default() -> sa.Column[Any]:
    comment = "Marks the one method recommended for each variable, period, month and sector."
    return column("is_default", BOOLEAN, comment)


def _count() -> sa.Column[Any]:
    return column("n", INTEGER, "How many storms, years, sea states or table classes it rests on.")


def _estimate() -> Columns:
    return [
        _variable(),
        *_method(),
        *subset_columns(),
        *_value(),
        column(
            "design_value",
            REAL,
            "For a sector, the value in m raised until all sectors that have one are together "
            "exceeded once in the period. Otherwise the value itself.",
            null=True,
        ),
        _is_default(),
        _count(),
    ]


def _storm_kind(
    comment: str = "The one kind of storm that it is for; NULL for all.",
) -> sa.Column[Any]:
    return column("storm_kind", TEXT, comment, null=True)


def _warning() -> sa.Column[Any]:
    return column("warning", TEXT, "Why this fit should not be used; otherwise NULL.", null=True)


def _reason(what: str) -> sa.Column[Any]:
    return column("reason", TEXT, f"Why {what}; otherwise NULL.", null=True)


AREA.results(
    "storms",
    "A storm over the threshold of the default return values.",
    column("start_time", TIME, "Its first reading over the threshold."),
    column("peak_time", TIME, "Its highest reading."),
    column("end_time", TIME, "Its last reading over the threshold."),
    column("hm0", REAL, "Significant wave height at the peak, in m."),
    *(
        column(name, REAL, f"{v.meaning}, at the storm's peak; unit: {v.unit}.", null=True)
        for name, v in SEA_STATE_VARIABLES.items()
        if name in ("tp", "tm02", "mean_dir", "peak_dir")
    ),
    column("period_years", REAL, "Plotting position: the return period by rank.", null=True),
    column("is_new", BOOLEAN, "Whether new or changed data brought it since the run before."),
    sa.UniqueConstraint("station", "source", "peak_time"),
    check("start_time <= peak_time AND peak_time <= end_time"),
    added=[_storm_kind("The kind that it was fitted with; NULL if no kinds were fitted apart.")],
)

AREA.results(
    "annual_maxima",
    "A year's highest Hm0. Years left out of the fits are here too, with the reason.",
    column("year", INTEGER, "The calendar year in which this year starts."),
    column("time", TIME, "When the highest reading was made.", null=True),
    column("hm0", REAL, "The highest significant wave height observed, in m.", null=True),
    column("season_observed", REAL, "The share of the year's storm season that was observed."),
    column("is_used", BOOLEAN, "Whether it counts as an annual maximum."),
    column("period_years", REAL, "Plotting position: the return period by rank.", null=True),
    _reason("it is left out"),
    sa.UniqueConstraint("station", "source", "year"),
)

AREA.results(
    "extreme_fits",
    "A distribution fitted to extremes of Hm0. One that could not be made has only its count.",
    *_method(),
    *subset_columns(),
    _is_default(),
    column("threshold", REAL, "For pot, the height that storms exceed, in m.", null=True),
    _count(),
    column("rate_per_year", REAL, "Storms, maxima or sea states a year.", null=True),
    column("location", REAL, "In m: the threshold for pot, H0 for all_sea_states.", null=True),
    column("scale", REAL, "In m: Hc − H0 for all_sea_states.", null=True),
    column("shape", REAL, "Positive is a heavy tail for gpd and gev; γ for weibull.", null=True),
    column("ks_distance", REAL, "The largest error of the fitted probability, 0 to 1.", null=True),
    column("rms_error", REAL, "The rms error of the fitted quantiles, in m.", null=True),
    _reason("there is no fit"),
    added=[_storm_kind(), _warning()],
)

AREA.results(
    "return_values",
    "A current estimate of the height that is exceeded once in a period.",
    *_estimate(),
    _reason("there is no value"),
    check("lower <= value AND value <= upper"),
    sa.Index(
        "return_values_default_idx",
        *("station", "source", "variable", "period_years", "month", "sector"),
        unique=True,
        postgresql_where=sa.text("is_default"),
        postgresql_nulls_not_distinct=True,
    ),
    added=[_storm_kind(), _warning()],
)

HISTORY = AREA.results("_return_value_history", "The return values of every run.", *_estimate())

AREA.results(
    "return_curves",
    "A point of a method's curve of return values, for all months and directions, to draw it.",
    _variable(),
    *_method(),
    *_value(),
    _is_default(),
    added=[_storm_kind()],
)

AREA.results(
    "threshold_sensitivity",
    "What the default method gives for Hm0 with one threshold and period, all storms as one kind.",
    column("threshold", REAL, "The height that storms exceed, in m."),
    column("is_default", BOOLEAN, "Whether this is the threshold in use."),
    column("n", INTEGER, "The number of storms."),
    column("mean_excess", REAL, "The mean height of their peaks over the threshold, in m."),
    *_interval("the mean excess, in m", "mean_excess_"),
    column("scale", REAL, "The generalised Pareto scale, in m."),
    column("shape", REAL, "The generalised Pareto shape."),
    *_interval("the shape", "shape_"),
    *_value(),
)
