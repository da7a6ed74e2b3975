"""The relations of wave heights, and those of every variable that take them in."""

from archive.products.extremes.relations import (  # noqa: F401 (they add to it)
    design_waves,
    history,
    winds,
)
from archive.products.extremes.relations.waves import AREA

__all__ = ["AREA"]
