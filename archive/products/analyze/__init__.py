"""Raw records and spectra to sea states, spectra and single waves."""

from typing import ClassVar

from archive.errors import UsageError
from archive.products.product import Product
from archive.store.database import Connection
from archive.store.runs import Parameters
from archive.store.stations import Source

_SHORTEST, _LONGEST = 5, 360  # minutes


class Analysis(Product):
    name = "analyze"
    title = "analysis"
    version = 1
    defaults: ClassVar[Parameters] = {"segment": 30.0, "band": None, "crossing": "up"}
    order, chapter = 10, 60
    makes_observations = True

    def revision_read(self, conn: Connection, source: Source, given: Parameters) -> int | None:
        return source.input_revision


PRODUCT = Analysis()


def check_parameters(given: Parameters) -> None:
    """Raise `UsageError` for one that makes no sense. None is one that was not given."""
    segment, band, crossing = (given.get(name) for name in ("segment", "band", "crossing"))
    if segment is not None and not _SHORTEST <= segment <= _LONGEST:
        raise UsageError(f"--segment takes {_SHORTEST} to {_LONGEST} minutes, not {segment:g}.")
    if band is not None and not (len(band) == 2 and 0 <= band[0] < band[1]):
        raise UsageError("--band takes two frequencies in Hz, the lower first, as in 0.04,0.5.")
    if crossing not in (None, "up", "down"):
        raise UsageError(f'--crossing takes up or down, not "{crossing}".')
