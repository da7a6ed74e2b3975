"""What goes with the return values of wave heights: periods and contours."""

from typing import Any

import sqlalchemy as sa

from archive.products.extremes.relations.waves import AREA, _period_years
from archive.store.schema.area import INTEGER, REAL, REALS, TEXT, column


def _period_name() -> sa.Column[Any]:
    return column("variable", TEXT, "Which wave period: tp or tm02.")


AREA.results(
    "associated_periods",
    "The wave period that goes with a default return value of Hm0.",
    _period_name(),
    _period_years(),
    column("hm0", REAL, "The return value, in m."),
    column("value", REAL, "The median wave period at that height, in s."),
    column("lower", REAL, "5% of such sea states have a shorter period than this, in s."),
    column("upper", REAL, "5% of such sea states have a longer period than this, in s."),
)

AREA.results(
    "contours",
    "An environmental contour of Hm0 and a wave period, by IFORM. Its top is the return value.",
    _period_name(),
    _period_years(),
    column("duration_hours", REAL, "The length of sea state that it refers to, in hours."),
    column("hm0", REALS, "Significant wave heights around the contour, from its top, in m."),
    column("period", REALS, "The wave periods at the same points, in s."),
    column("n", INTEGER, "The observed sea states that have both."),
    column("outside", INTEGER, "How many of them lie outside the contour."),
    column("expected_outside", REAL, "How many would, were the joint distribution exact."),
)
