"""Low extremes, found as the high ones of the negated values."""

from dataclasses import replace
from typing import Any

import numpy as np

from archive.model.variables import Variable

_LEVELS = ("value", "design_value", "threshold", "location", "lower", "upper")
_SWAPPED = {"lower": "upper", "upper": "lower"}


def mirrored(variable: Variable) -> Variable:
    """With the range of its negated values."""
    return replace(variable, low=-variable.high, high=-variable.low)


def as_real_values(table: dict[str, Any]) -> dict[str, Any]:
    """The columns of an analysis of negated values. Scales and excesses stay positive."""
    levels = (name for name in _LEVELS if name in table)
    return table | {name: 0 - np.array(table[_SWAPPED.get(name, name)], float) for name in levels}
