"""What `calibrate` computes. `source` is the calibrated one throughout."""

from typing import Any

import sqlalchemy as sa

from archive.store.schema.area import (
    INTEGER,
    REAL,
    SMALL,
    TEXT,
    TIME,
    Area,
    check,
    column,
    level_column,
    unique_in_source,
)

AREA = Area(36, "calibrations")


def _series() -> tuple[sa.Column[Any], ...]:
    return column("variable", TEXT, "The variable that was corrected."), level_column()


def _interval(of: str) -> tuple[sa.Column[Any], ...]:
    return (
        column("lower", REAL, f"The lower end of the 95% interval of {of}."),
        column("upper", REAL, "Its upper end."),
    )


AREA.results(
    "calibrations",
    "How one variable of a calibrated source was made from a model and a reference.",
    *_series(),
    column("model", TEXT, "The source that was corrected."),
    column(
        "model_level",
        REAL,
        "The height of the model's wind in m; NULL if unknown. `level` is the reference's.",
        null=True,
    ),
    column("reference", TEXT, "The source that it was corrected by."),
    column("n", INTEGER, "The number of pairs."),
    column("hours", REAL, "The time that they stand for, in hours."),
    column("first_time", TIME, "The time of the first pair."),
    column("last_time", TIME, "The time of the last pair."),
    column("average_hours", REAL, "The reference was averaged over this many hours; 0 if not."),
    column("highest_pair", REAL, "The model's highest value in a pair, in the variable's unit."),
    column("highest_model", REAL, "Its highest value at any time, in that unit."),
    column("tail_from", REAL, "From this value of the model up the tail holds, in that unit."),
    column("slope", REAL, "There a storm's peak is slope × the model's + intercept. No unit."),
    column("intercept", REAL, "In the variable's unit."),
    column(
        "storm_factor",
        REAL,
        "A further factor on a period in the highest 5% of seas; NULL if there is none.",
        null=True,
    ),
    unique_in_source("variable", "level"),
)

AREA.results(
    "calibration_curves",
    "A point of the curve from a model's value, times its sector's factor, to the corrected one.",
    *_series(),
    column("model_value", REAL, "The model's value, in the variable's unit."),
    column("value", REAL, "The corrected value at the peak of a storm, in that unit."),
    *_interval("the correction, in that unit"),
    column("off_peak", REAL, "The corrected value at other times. For a period it is `value`."),
    unique_in_source("variable", "level", "model_value"),
)

AREA.results(
    "calibration_sectors",
    "The factor on a model's value by its direction. No rows where sectors did not help.",
    *_series(),
    column("sector", SMALL, "The centre of a sector of 30°, in degrees."),
    column("hours", REAL, "The time that its pairs stand for, in hours."),
    column("factor", REAL, "Without a unit; 1 where the pairs are too few."),
    *_interval("the factor"),
    unique_in_source("variable", "level", "sector"),
)

AREA.results(
    "calibration_skill",
    "The model against the reference, before and after a correction fitted on other months.",
    *_series(),
    column("stage", TEXT, "before or after.", check("stage IN ('before', 'after')")),
    column("n", INTEGER, "The number of pairs. Each was left out of one of five fits."),
    column("bias", REAL, "The mean of model − reference, in the variable's unit."),
    column("rms_error", REAL, "The root mean square of that difference, in that unit."),
    column(
        "scatter_index",
        REAL,
        "The standard deviation of the difference over the reference's mean.",
        null=True,
    ),
    column("correlation", REAL, "Pearson's.", null=True),
    column("p99_ratio", REAL, "The model's 99th percentile over the reference's.", null=True),
    column(
        "peak_ratio",
        REAL,
        "The same of the storm peaks: the mean of the highest quarter of the weekly maxima.",
        null=True,
    ),
    unique_in_source("variable", "level", "stage"),
)

AREA.results(
    "calibration_years",
    "How a correction fits each year of the overlap. No rows unless months recur in it.",
    *_series(),
    column("year", SMALL, "The calendar year in UTC."),
    column("months", SMALL, "How many of its months have a week of pairs or more."),
    column("ratio", REAL, "The corrected model over the reference, with the seasons taken out."),
    unique_in_source("variable", "level", "year"),
)
