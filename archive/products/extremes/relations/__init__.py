"""The relations of wave heights, and those of every variable that take them in."""

from archive.products.extremes.relations import variables  # noqa: F401 (it adds to the area)
from archive.products.extremes.relations.waves import AREA

__all__ = ["AREA"]
