"""What `climate` computes."""

from archive.products.climate.relations.series import AREA

__all__ = ["AREA"]
