"""The relations of wave heights, and those of every variable that take them in."""

from archive.products.extremes.relations import design_waves, history  # noqa: F401 (they add to it)
from archive.products.extremes.relations.waves import AREA

__all__ = ["AREA"]
