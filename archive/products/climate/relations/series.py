"""The views of every variable and level: the released rows, and the others'.

Those others are kept as arrays, which an hourly run rewrites many times faster than rows.
"""

from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY

from archive.products.climate.relations.waves import (
    AREA,
    SHARE,
    added_statistics_columns,
    statistics_columns,
)
from archive.store.schema.area import (
    BOOLEAN,
    INTEGER,
    LEVEL_COMMENT,
    REAL,
    RUN_COMMENT,
    SMALL,
    SOURCE_COMMENT,
    STATION_COMMENT,
    TEXT,
    column,
    level_column,
    month_column,
    unique_in_source,
)

__all__ = ["AREA"]

_VARIABLE = "As in `observations`, which has its unit."
_KEYS = {
    "station": STATION_COMMENT,
    "source": SOURCE_COMMENT,
    "variable": _VARIABLE,
    "level": LEVEL_COMMENT,
}


def _union(name: str, comment: str, meanings: dict[str, str], *selects: str) -> None:
    shown = _KEYS | meanings | {"run_id": RUN_COMMENT}
    body = "\n    UNION ALL\n    ".join(selects)
    AREA.view(
        name,
        comment,
        {title: (title, meaning) for title, meaning in shown.items()},
        f"FROM (\n    {body}\n) AS rows ({', '.join(shown)})",
    )


def _unfolded(
    name: str,
    comment: str,
    keys: dict[str, sa.Column[Any]],
    arrays: dict[str, tuple[Any, str]],
    released: str,
) -> None:
    """`series_NAME` over `_other_NAME`. `released` is a SELECT from `variable` on."""
    table = f"_other_{name}"
    AREA.results(
        table,
        f"The rows of `series_{name}` that `{name}` lacks, as arrays.",
        column("variable", TEXT, _VARIABLE),
        level_column(),
        *keys.values(),
        *(column(title, ARRAY(kind), meaning) for title, (kind, meaning) in arrays.items()),
        unique_in_source("variable", "level", *keys),
    )
    own = [*keys, *(f"a.{title}" for title in arrays)]
    _union(
        f"series_{name}",
        comment,
        {title: key.comment or "" for title, key in keys.items()}
        | {title: meaning for title, (_, meaning) in arrays.items()},
        f"SELECT station, source, {released}, run_id FROM {name}",
        f"SELECT station, source, variable, level, {', '.join(own)}, run_id FROM {table} t\n"
        f"    CROSS JOIN unnest(t.{', t.'.join(arrays)}) AS a ({', '.join(arrays)})",
    )


_unfolded(
    "coverage",
    "As `coverage`, for every variable and level.",
    {},
    {
        "year": (SMALL, "The year in UTC."),
        "month": (SMALL, "The month, 1 to 12."),
        "records": (INTEGER, "The values that did not fail."),
        "hours": (REAL, "The hours that they stand for; steps of up to 12 h count as observed."),
        "fraction": (REAL, "Those hours over the month's length, from 0 to 1."),
    },
    "'hm0'::text, NULL::float8, year, month, records, hours, fraction",
)

_unfolded(
    "exceedance",
    "A step of the empirical distribution of any variable but a direction, at any level.",
    {"month": month_column()},
    {
        "value": (REAL, "In the variable's unit."),
        "records": (INTEGER, "A plain count of the values at or above it."),
        "fraction": (REAL, f"The share of time at or above it, {SHARE}."),
    },
    "'hm0'::text, NULL::float8, month, hm0, records, fraction",
)

_unfolded(
    "occurrence",
    "One class of an occurrence table of any variable and level; with a direction for `y`, of its"
    " rose. Classes without a record have no row.",
    {
        "y": column(
            "y",
            TEXT,
            "The variable across the table; NULL in a one-way table. `current_towards` is where"
            " the water goes to, and other directions are where things come from.",
            null=True,
        ),
        "y_level": column("y_level", REAL, "The level of y in m, if it has one.", null=True),
        "month": month_column(),
    },
    {
        "x_low": (REAL, "The lower limit of the class [x_low, x_high), in the variable's unit."),
        "x_high": (REAL, "The upper limit, which the class does not include."),
        "y_low": (REAL, "The lower limit of [y_low, y_high), in the unit of y."),
        "y_high": (REAL, "The upper limit. The north sector runs through 360°, as from 345 to 15."),
        "records": (INTEGER, "A plain count of values."),
        "fraction": (REAL, f"The share of time, {SHARE}. Each table and month sums to 1."),
    },
    "x, NULL::float8, y, wind_height, month, x_low, x_high, y_low, y_high, records, fraction",
)

_IS_COMMONEST = "Whether no other level of the variable has more values."
AREA.results(
    "_other_statistics",
    "The rows of `series_statistics` that `climate_statistics` lacks.",
    column("variable", TEXT, _VARIABLE),
    *statistics_columns(),
    *added_statistics_columns(),
    column("is_commonest", BOOLEAN, _IS_COMMONEST),
    unique_in_source("variable", "level", "year", "month"),
)

_STATISTICS = {
    each.name: each.comment or ""
    for each in (*statistics_columns(), *added_statistics_columns())
    if each.name not in _KEYS
}
_union(
    "series_statistics",
    "As `climate_statistics`, for every level of every variable but a direction.",
    _STATISTICS | {"is_commonest": _IS_COMMONEST},
    *(
        f"SELECT {', '.join(_KEYS | _STATISTICS)}, {is_commonest}, run_id FROM {table}"
        for table, is_commonest in (
            ("climate_statistics", "true"),
            ("_other_statistics", "is_commonest"),
        )
    ),
)
