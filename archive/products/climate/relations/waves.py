"""The tables that were released: those of wave heights, and the statistics of a commonest level."""

from typing import Any

import sqlalchemy as sa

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
    level_column,
    month_column,
    unique_in_source,
)

AREA = Area(30, "climate")

SHARE = "from 0 to 1, with each calendar month weighted by its length"


def _wind_height() -> sa.Column[Any]:
    comment = "For wind, its height above the sea in m, if known. Heights are never pooled."
    return column("wind_height", REAL, comment, null=True)


AREA.results(
    "coverage",
    "How well one month of one year was observed, for every month from the first to the last.",
    column("year", SMALL, "The year in UTC."),
    column("month", SMALL, "The month, 1 to 12.", check("month BETWEEN 1 AND 12")),
    column("records", INTEGER, "Sea states whose height did not fail."),
    column("hours", REAL, "The hours that they stand for; steps of up to 12 h count as observed."),
    column("fraction", REAL, "Those hours over the month's length, from 0 to 1."),
    check("fraction BETWEEN 0 AND 1"),
    unique_in_source("year", "month"),
)

AREA.results(
    "occurrence",
    "One class of an occurrence table. Classes without a record have no row.",
    column("x", TEXT, "The column of `sea_states` down the table: hm0 or tm02."),
    column("y", TEXT, "The column across the table; NULL in a one-way table.", null=True),
    month_column(),
    column("x_low", REAL, "The lower limit of the class [x_low, x_high), in the unit of x."),
    column("x_high", REAL, "The upper limit, which the class does not include."),
    column("y_low", REAL, "The lower limit of [y_low, y_high), in the unit of y.", null=True),
    column(
        "y_high",
        REAL,
        "The upper limit. The north sector runs through 360°, as from 345 to 15.",
        null=True,
    ),
    column("records", INTEGER, "A plain count of sea states."),
    column("fraction", REAL, f"The share of time, {SHARE}. Each table and month sums to 1."),
    _wind_height(),
    check("x_low < x_high AND records > 0"),
    unique_in_source("x", "y", "month", "x_low", "y_low"),
)

AREA.results(
    "exceedance",
    "A level of the empirical distribution of Hm0, in steps of 0.1 m.",
    month_column(),
    column("hm0", REAL, "The level, in m."),
    column("records", INTEGER, "A plain count of the sea states at or above it."),
    column("fraction", REAL, f"The share of time at or above it, {SHARE}."),
    check("fraction BETWEEN 0 AND 1"),
    unique_in_source("month", "hm0"),
)

AREA.results(
    "weibull_fits",
    "P(Hm0 ≤ h) = 1 − exp(−((h − h0) / (hc − h0))^gamma), fitted to all sea states by time."
    " The parameters are NULL where the sea states are too few or too alike.",
    column("estimator", TEXT, "regression (on Weibull paper), moments or likelihood."),
    month_column(),
    column("sector", SMALL, "The centre of a 30° sector, in degrees; NULL for all.", null=True),
    column("h0", REAL, "The location H0, in m.", null=True),
    column("hc", REAL, "The characteristic height Hc, in m. The scale is hc − h0.", null=True),
    column("gamma", REAL, "The shape γ, without unit.", null=True),
    column("n", INTEGER, "The number of sea states."),
    check("estimator IN ('regression', 'moments', 'likelihood')"),
    check("h0 < hc AND gamma > 0"),
    unique_in_source("estimator", "month", "sector"),
)


def statistics_columns() -> list[sa.Column[Any]]:
    return [
        column("year", SMALL, "The year in UTC; NULL for all.", null=True),
        month_column(),
        column("records", INTEGER, "A plain count of the values that did not fail."),
        column("hours", REAL, "The hours that they stand for."),
        column(
            "is_balanced",
            BOOLEAN,
            "Whether each calendar month that the row covers was seen for a quarter of its length.",
        ),
        column("mean", REAL, "The mean, in the variable's unit."),
        *(
            column(f"p{percent}", REAL, f"Not exceeded {percent}% of the time, in that unit.")
            for percent in (10, 50, 90, 95, 99)
        ),
        column("maximum", REAL, "The highest value, in that unit."),
        column("maximum_time", TIME, "When it first occurred."),
    ]


def added_statistics_columns() -> list[sa.Column[Any]]:
    """NULL in the rows of an earlier release, until the next run."""
    return [
        level_column(),
        column("p1", REAL, "Not exceeded 1% of the time, in the variable's unit.", null=True),
        column("minimum", REAL, "The lowest value, in that unit.", null=True),
        column("minimum_time", TIME, "When it first occurred.", null=True),
        column(
            "vector_mean",
            REAL,
            "The length of the mean vector of a wind or current, in m/s; NULL for the others.",
            null=True,
        ),
        column(
            "vector_direction",
            REAL,
            "Its direction in degrees: where the wind comes from, and where the current goes to.",
            null=True,
        ),
    ]


AREA.results(
    "climate_statistics",
    "Statistics of one variable at its commonest level, weighted by time: over all, in a calendar"
    " month, or in a year.",
    column(
        "variable", TEXT, "As in `observations`, which has its unit; or power, in W/m of crest."
    ),
    *statistics_columns(),
    _wind_height(),
    unique_in_source("variable", "year", "month"),
    added=added_statistics_columns(),
)

AREA.results(
    "trends",
    "The Theil-Sen line through a yearly statistic, over the balanced years.",
    column("variable", TEXT, "As in `climate_statistics`."),
    column("statistic", TEXT, "The column of `climate_statistics`: mean, p90 or p99."),
    column("years", SMALL, "The number of balanced years."),
    column("first_year", SMALL, "The first of them."),
    column("last_year", SMALL, "The last of them."),
    column("first_value", REAL, "The line's value in the first year, in the variable's unit."),
    column("slope", REAL, "The change, in that unit a year."),
    column("lower", REAL, "The lower end of the slope's 95% interval."),
    column("upper", REAL, "The upper end of the slope's 95% interval."),
    unique_in_source("variable", "statistic"),
)

AREA.results(
    "weather_windows",
    "How often Hm0 stays under a limit for a given time. A gap is neither calm nor rough.",
    month_column(
        "The calendar month of the start, 1 to 12; NULL for all, each weighted by its length."
    ),
    column("hm0_limit", REAL, "The height that Hm0 must stay under, in m."),
    column("duration_hours", REAL, "For how long, in hours."),
    column("observed_hours", REAL, "The hours of starts whose whole window was observed."),
    column(
        "probability",
        REAL,
        "The chance, from 0 to 1, that a window starts at a moment picked at random;"
        " NULL if too little was observed.",
        null=True,
    ),
    column(
        "mean_wait_hours",
        REAL,
        "The expected hours from such a moment until a window starts, counting 0 if one starts"
        " at once; NULL if too many waits were not seen to end.",
        null=True,
    ),
    unique_in_source("month", "hm0_limit", "duration_hours"),
)
