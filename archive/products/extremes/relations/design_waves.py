"""What goes with the return values of wave heights: periods, contours and the design wave."""

from typing import Any

import sqlalchemy as sa

from archive.products.extremes.relations.waves import AREA, _period_years
from archive.store.schema.area import INTEGER, REAL, REALS, SMALL, TEXT, check, column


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

AREA.results(
    "design_points",
    "A sea state on one of the `contours`, to check a structure against.",
    _period_name(),
    _period_years(),
    column("duration_hours", REAL, "The length of sea state that it refers to, in hours."),
    column(
        "point",
        TEXT,
        "highest, the top of the contour; steepest, of its upper half; longest, by period; or "
        "step, the highest sea at a round period.",
        check("point IN ('highest', 'steepest', 'longest', 'step')"),
    ),
    column("period", REAL, "The wave period, in s."),
    column("hm0", REAL, "Significant wave height, in m."),
)

AREA.results(
    "design_waves",
    "The default highest wave and crest of a return period, with the period of that wave.",
    column("sector", SMALL, "The centre of a 30° sector in degrees; NULL for all.", null=True),
    _period_years(),
    *(
        column(name, REAL, comment, null=True)
        for name, comment in {
            "hm0": "Significant wave height of the same return period, in m.",
            "hmax": "The highest single wave, in m.",
            "crest": "The highest crest above still water, without tide or surge, in m.",
            "period": "The period of the highest wave, in s.",
            "period_lower": "That period in a storm at the 5% point of `associated_periods`, in s.",
            "period_upper": "That period in a storm at the 95% point, in s.",
        }.items()
    ),
    column(
        "limited_by",
        TEXT,
        "breaking, where the highest wave is at Miche's limit; depth, where shallow water lowers "
        "it short of that; otherwise NULL.",
        check("limited_by IN ('depth', 'breaking')"),
        null=True,
    ),
    column("design_hmax", REAL, "`hmax` raised for a sector as `design_value` is, in m."),
    column("design_crest", REAL, "`crest` raised likewise, in m."),
    column("design_period", REAL, "The period of the wave `design_hmax`, in s."),
)
