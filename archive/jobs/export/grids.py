"""The rows of `occurrence` as whole tables, with their empty classes put back."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from archive.arrays import Floats, Ints
from archive.climate.descriptive.classes import class_limit
from archive.model.quantities import SEA_STATE_VARIABLES
from archive.store.rows import Rows


@dataclass(frozen=True)
class Classes:
    """Classes [low, high) of one quantity. The north sector's `low` lies below zero."""

    variable: str
    low: Floats
    high: Floats

    @property
    def unit(self) -> str:
        return SEA_STATE_VARIABLES[self.variable].unit


@dataclass(frozen=True)
class Grid:
    """The arrays' axes are month, x and, if there is one, y. Month 0 is the whole year."""

    axes: list[Classes]
    records: Ints
    fraction: Floats  # NaN in a month that was never observed
    wind_height: float | None


def grids(occurrence: Rows) -> list[Grid]:
    tables = defaultdict(list)
    for row in occurrence.records():
        tables[row["x"], row["y"]].append(row)
    return [_grid(rows) for rows in tables.values()]


def _grid(rows: list[dict[str, Any]]) -> Grid:
    axes, places = zip(*(_classes(rows, axis) for axis in "xy" if rows[0][axis]), strict=True)
    cells = (np.array([row["month"] or 0 for row in rows]), *places)
    records = np.zeros((13, *(classes.low.size for classes in axes)), np.int64)
    fraction = np.zeros(records.shape)
    records[cells] = [row["records"] for row in rows]
    fraction[cells] = [row["fraction"] for row in rows]
    fraction[~records.reshape(13, -1).any(axis=1)] = np.nan
    return Grid(list(axes), records, fraction, rows[0]["wind_height"])


def _classes(rows: list[dict[str, Any]], axis: str) -> tuple[Classes, Ints]:
    """The classes from the lowest that is used to the highest, and each row's place among them."""
    variable = rows[0][axis]
    low, high = (np.array([row[f"{axis}_{end}"] for row in rows]) for end in ("low", "high"))
    if SEA_STATE_VARIABLES[variable].unit == "degree":
        count = round(360 / ((high[0] - low[0]) % 360 or 360))
        width = 360 / count
        numbers, first = np.arange(count) - 0.5, -width / 2
        places = np.rint((low - first) / width) % count
    else:
        width = high[0] - low[0]
        places = np.rint((low - low.min()) / width)
        numbers = np.rint(low.min() / width) + np.arange(places.max() + 1)
    classes = Classes(variable, class_limit(numbers, width), class_limit(numbers + 1, width))
    return classes, places.astype(np.int64)
