"""The extremes of every variable.

A relation about wave heights gains no rows for other variables. So each has a private twin for
those, and a view shows the two as one.
"""

import re
from typing import Any

from archive.products.extremes.relations.waves import AREA
from archive.store.schema.area import (
    INTEGER,
    LEVEL_COMMENT,
    METADATA,
    REAL,
    TEXT,
    column,
    level_column,
)

_KEYS = ("station", "source", "run_id")
_IN_METRES = re.compile(r"\b([Ii]n) m\b")
_COMMENTS = {
    "variable": "As in `observations`; with _low for its low extremes, which are real values too;"
    " or hmax or crest, which come with hm0.",
    "unit": "The variable's unit.",
    "duration_hours": "The sampling interval that it refers to, in hours.",
    "threshold": "For pot, the value that events pass, in the variable's unit.",
    "sector": "The centre of a 30° sector in degrees, from which it comes, or for a current "
    "towards which it flows; NULL for all.",
    "hm0": "The highest value, or for NAME_low the lowest, in the variable's unit.",
}
# Each column's type, its value for wave heights, and its comment.
_Added = dict[str, tuple[Any, str, str]]
_REFERENCE: _Added = {
    "datum": (TEXT, "NULL::text", "What a water level counts from; NULL if unknown or none."),
    "msl_year": (
        INTEGER,
        "NULL::integer",
        "The year to whose mean sea level a water level was moved along its trend for the fit; "
        "NULL if it was fitted as measured.",
    ),
}


def _with_other_variables(
    waves: str,
    others: str,
    view: str,
    comment: str,
    without: tuple[str, ...] = (),
    added: _Added | None = None,
) -> dict[str, str]:
    """Declare the twin and the view, and return the comments of the view's columns."""
    old = {c.name: c for c in METADATA.tables[waves].c if c.name not in without}
    comments = {
        name: _COMMENTS.get(name) or _IN_METRES.sub(r"\1 the variable's unit", str(each.comment))
        for name, each in old.items()
    }
    added = added or {}
    names = {name: "value" if name == "hm0" else name for name in old}
    AREA.results(
        others,
        f"The rows of `{view}` that are not in `{waves}`.",
        column("variable", TEXT, _COMMENTS["variable"]),
        level_column(),
        column("unit", TEXT, _COMMENTS["unit"]),
        *(
            column(names[name], each.type, comments[name], null=bool(each.nullable))
            for name, each in old.items()
            if name not in (*_KEYS, "variable")
        ),
        *(column(name, kind, text, null=True) for name, (kind, _, text) in added.items()),
    )
    shown = {name: (name, comments[name]) for name in _KEYS[:2]}
    shown["variable"] = "variable" if "variable" in old else "'hm0'::text", _COMMENTS["variable"]
    shown |= {names[name]: (f'"{name}"', comments[name]) for name in old if name not in shown}
    shown["level"] = "NULL::double precision", LEVEL_COMMENT
    shown["unit"] = "'m'::text", _COMMENTS["unit"]
    shown |= {name: (sql, text) for name, (_, sql, text) in added.items()}
    listed = ", ".join(f'"{name}"' for name in shown)
    AREA.view(view, comment, shown, f"FROM {waves}\nUNION ALL SELECT {listed}\nFROM {others}")
    return {name: text for name, (_, text) in shown.items()}


_with_other_variables(
    "return_values",
    "_other_return_levels",
    "return_levels",
    "A current estimate of the level that any variable exceeds once in a period. `return_values`"
    " is its rows for wave heights.",
    added=_REFERENCE,
)
_with_other_variables(
    "storms",
    "_other_events",
    "events",
    "A peak of any variable over the threshold of its default return levels.",
    without=("tp", "tm02", "mean_dir", "peak_dir"),
    added=_REFERENCE
    | {
        "fitted_value": (
            REAL,
            "hm0",
            "`value`, which is as measured, at the mean sea level of `msl_year` if there is one; "
            "in the variable's unit.",
        )
    },
)
_with_other_variables(
    "extreme_fits",
    "_other_fits",
    "return_level_fits",
    "A distribution fitted to extremes of any variable. One that could not be made has only its"
    " count. For NAME_low, levels lie as far under `location` as they would lie over it.",
    added=_REFERENCE,
)
_with_other_variables(
    "annual_maxima", "_other_block_maxima", "_block_maxima", "A year's highest value."
)
_with_other_variables("return_curves", "_other_curves", "_curves", "A point of a method's curve.")
_with_other_variables(
    "threshold_sensitivity",
    "_other_threshold_trials",
    "_threshold_trials",
    "What the default method gives with one threshold and period.",
)
HISTORY_COMMENTS = _with_other_variables(
    "_return_value_history",
    "_other_history",
    "_history",
    "The return levels of every run.",
    added=_REFERENCE,
)
