"""What `compare` computes."""

from typing import Any

import sqlalchemy as sa

from archive.store.schema.area import INTEGER, REAL, TEXT, TIME, Area, column, unique_in_source

AREA = Area(35, "comparisons")


def _compared() -> tuple[sa.Column[Any], ...]:
    return (
        column("reference", TEXT, "The source that `source` is held against."),
        column("variable", TEXT, "The column of `sea_states`."),
    )


AREA.results(
    "comparisons",
    "How one quantity of a source differs from that of a reference, at matched times.",
    *_compared(),
    column("n", INTEGER, "The number of matched pairs. Each counts the same."),
    column("first_time", TIME, "The time of the first pair."),
    column("last_time", TIME, "The time of the last pair."),
    column("mean", REAL, "The source's mean, in the variable's unit.", null=True),
    column("reference_mean", REAL, "The reference's mean, in that unit.", null=True),
    column(
        "bias",
        REAL,
        "The mean of source − reference, in that unit; for directions, of the turn clockwise.",
        null=True,
    ),
    column("rms_error", REAL, "The root mean square of that difference, in that unit."),
    column(
        "scatter_index",
        REAL,
        "The standard deviation of the difference over the reference's mean; NULL for directions.",
        null=True,
    ),
    column("correlation", REAL, "Pearson's; for directions, Fisher and Lee's.", null=True),
    unique_in_source("reference", "variable"),
)

AREA.results(
    "comparison_quantiles",
    "A point of the quantile-quantile plot of a comparison. Directions have none.",
    *_compared(),
    column("probability", REAL, "The share of the matched pairs at or below, from 0 to 1."),
    column("value", REAL, "The source's quantile, in the variable's unit."),
    column("reference_value", REAL, "The reference's quantile, in that unit."),
    unique_in_source("reference", "variable", "probability"),
)
