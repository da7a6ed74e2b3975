"""The rows of an occurrence table as a grid, with its empty classes put back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from archive.arrays import Floats, Ints, Mask
from archive.climate.descriptive.classes import class_limit
from archive.model.variables import VARIABLES, Variable

_LONGEST_EMPTY_STRETCH = 12  # classes; a longer one is not printed


@dataclass(frozen=True)
class Classes:
    """Classes [low, high) of one variable. The north sector's `low` lies below zero."""

    variable: Variable
    low: Floats
    high: Floats

    def shown(self, used: Mask) -> list[int]:
        """The places to print: the whole circle, or all but the long empty stretches."""
        if self.variable.circular:
            return list(range(len(used)))
        places: list[int] = []
        for place in np.flatnonzero(used).tolist():
            is_near = places and place - places[-1] <= _LONGEST_EMPTY_STRETCH + 1
            places += range(places[-1] + 1 if is_near else place, place + 1)
        return places

    def names(self, places: Sequence[int]) -> list[str]:
        low = self.low % 360 if self.variable.circular else self.low
        to = " to " if low.min() < 0 else "–"  # a dash beside a minus sign is misread
        names = (f"{low[place] + 0:g}{to}{self.high[place] + 0:g}" for place in places)
        return [name.replace("-", "−") for name in names]


@dataclass(frozen=True)
class Grid:
    """The arrays' axes are month, x and, if there is one, y."""

    axes: list[Classes]
    records: Ints
    fraction: Floats  # NaN in a month that was never observed
    wind_height: float | None


def pivot(rows: Sequence[dict[str, Any]], months: Sequence[int | None]) -> Grid:
    """From rows of one x and y, all in these months. None is the whole year."""
    axes, places = zip(*(_classes(rows, axis) for axis in "xy" if rows[0][axis]), strict=True)
    cells = (np.array([months.index(row["month"]) for row in rows]), *places)
    records = np.zeros((len(months), *(classes.low.size for classes in axes)), np.int64)
    fraction = np.zeros(records.shape)
    records[cells] = [row["records"] for row in rows]
    fraction[cells] = [row["fraction"] for row in rows]
    fraction[~records.reshape(len(months), -1).any(axis=1)] = np.nan
    return Grid(list(axes), records, fraction, rows[0].get("wind_height"))


def _classes(rows: Sequence[dict[str, Any]], axis: str) -> tuple[Classes, Ints]:
    """The classes from the lowest that is used to the highest, and each row's place among them."""
    variable = VARIABLES[rows[0][axis]]
    low, high = (np.array([row[f"{axis}_{end}"] for row in rows]) for end in ("low", "high"))
    if variable.circular:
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
