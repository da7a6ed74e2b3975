"""The sense of a direction, as a user states it with --unit."""

import re
from typing import NamedTuple

from archive.readers.columns import units

EXAMPLES = "from, towards, cartesian-from, cartesian-towards"


class Convention(NamedTuple):
    towards: bool | None = None  # None if only the unit is stated
    cartesian: bool = False  # anticlockwise from east, in place of clockwise from north
    unit: str = ""


def stated(text: str) -> Convention | None:
    """What "towards", "rad" or "cartesian-towards rad" says; None if it is no such text."""
    words = set(re.split(r"[-\s,_]+", text.strip().lower()))
    senses = {word != "from" for word in words & {"from", "to", "towards"}}
    rest = words - {"from", "to", "towards", "cartesian"}
    is_angle = all(units.is_unit(word) and units.factor(word, "degree") for word in rest)
    cartesian = "cartesian" in words
    if not is_angle or len(rest) > 1 or len(senses) > 1 or (cartesian and not senses):
        return None
    return Convention(next(iter(senses), None), cartesian, next(iter(rest), ""))
