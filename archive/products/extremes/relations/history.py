"""The estimates of past runs: as rows, or packed into arrays by `db prune`."""

from sqlalchemy.dialects.postgresql import ARRAY

from archive.products.extremes import WAVE_HEIGHTS
from archive.products.extremes.relations.variables import HISTORY_COMMENTS
from archive.products.extremes.relations.waves import AREA, HISTORY
from archive.store.schema.area import METADATA, column

_KEYS = ("station", "source", "run_id")
_PACKED = [name for name in HISTORY_COMMENTS if name not in _KEYS]
_COMPUTED_AT = {"computed_at": ("r.finished_at", "When it was computed.")}

AREA.results(
    "_packed_history",
    "The rows of `_history` of one run, as an array for each column.",
    *(
        column(name, ARRAY(METADATA.tables["_other_history"].c[name].type), HISTORY_COMMENTS[name])
        for name in _PACKED
    ),
)


def _with_the_packed(rows: str, names: list[str], condition: str = "") -> str:
    listed = ", ".join(f'"{name}"' for name in names)
    unpacked = ", ".join(
        name if name in _KEYS else f'unnest("{name}") AS "{name}"' for name in names
    )
    return f"""
        FROM (
            SELECT {listed} FROM {rows}
            UNION ALL SELECT * FROM (SELECT {unpacked} FROM _packed_history) AS packed {condition}
        ) AS h JOIN _runs r USING (run_id)"""


AREA.view(
    "return_value_history",
    "An estimate of any run, the current one included.",
    {c.name: (f'h."{c.name}"', str(c.comment)) for c in HISTORY.c}
    | _COMPUTED_AT
    | {"data_through": ("r.data_through", "The time of the latest height that the source had.")},
    _with_the_packed(HISTORY.name, HISTORY.c.keys(), f"WHERE variable IN {WAVE_HEIGHTS}"),
)

AREA.view(
    "return_level_history",
    "An estimate of any variable by any run, the current one included.",
    {name: (f'h."{name}"', comment) for name, comment in HISTORY_COMMENTS.items()}
    | _COMPUTED_AT
    | {"data_through": ("r.data_through", "The time of the latest value that the series had.")},
    _with_the_packed("_history", list(HISTORY_COMMENTS)),
)
