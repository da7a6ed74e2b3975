"""The extremes of every variable.

A relation about wave heights gains no rows for other variables. So each has a private twin for
those, and a view shows the two as one.
"""

import re

from archive.products.extremes.relations.waves import AREA
from archive.store.schema.area import LEVEL_COMMENT, METADATA, TEXT, column, level_column

_KEYS = ("station", "source", "run_id")
_IN_METRES = re.compile(r"\b([Ii]n) m\b")
_COMMENTS = {
    "variable": "As in `observations`; or hmax or crest, which come with hm0.",
    "unit": "The variable's unit.",
    "duration_hours": "The sampling interval that it refers to, in hours.",
    "threshold": "For pot, the value that events exceed, in the variable's unit.",
    "hm0": "The highest value, in the variable's unit.",
}


def _with_other_variables(
    waves: str, others: str, view: str, comment: str, without: tuple[str, ...] = ()
) -> dict[str, str]:
    """Declare the twin and the view, and return the comments of the view's columns."""
    old = {c.name: c for c in METADATA.tables[waves].c if c.name not in without}
    comments = {
        name: _COMMENTS.get(name) or _IN_METRES.sub(r"\1 the variable's unit", str(each.comment))
        for name, each in old.items()
    }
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
    )
    shown = {name: (name, comments[name]) for name in _KEYS[:2]}
    shown["variable"] = "variable" if "variable" in old else "'hm0'::text", _COMMENTS["variable"]
    shown |= {names[name]: (f'"{name}"', comments[name]) for name in old if name not in shown}
    shown["level"] = "NULL::double precision", LEVEL_COMMENT
    shown["unit"] = "'m'::text", _COMMENTS["unit"]
    listed = ", ".join(f'"{name}"' for name in shown)
    AREA.view(view, comment, shown, f"FROM {waves}\nUNION ALL SELECT {listed}\nFROM {others}")
    return {name: text for name, (_, text) in shown.items()}


_with_other_variables(
    "return_values",
    "_other_return_levels",
    "return_levels",
    "A current estimate of the level that any variable exceeds once in a period. `return_values`"
    " is its rows for wave heights.",
)
_with_other_variables(
    "storms",
    "_other_events",
    "events",
    "A peak of any variable over the threshold of its default return levels.",
    without=("tp", "tm02", "mean_dir", "peak_dir"),
)
_with_other_variables(
    "extreme_fits",
    "_other_fits",
    "return_level_fits",
    "A distribution fitted to extremes of any variable. One that could not be made has only its"
    " count.",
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
    "_return_value_history", "_other_history", "_history", "The return levels of every run."
)
