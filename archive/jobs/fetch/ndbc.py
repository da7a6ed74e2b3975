"""Where NDBC keeps a station's files, and when each can be expected."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from archive.text import MONTHS

DEFAULT_BASE_URL = "https://www.ndbc.noaa.gov/data/"
FIRST_YEAR = 1970
SOON = timedelta(hours=20)  # a daily cron line asks every day, wherever its minute falls

_SELDOM = timedelta(days=30)


@dataclass(frozen=True)
class Product:
    folder: str
    letter: str  # in the names of yearly files
    extension: str  # of the realtime file


PARAMETERS = Product("stdmet", "h", "txt")
SPECTRA = (
    Product("swden", "w", "data_spec"),
    Product("swdir", "d", "swdir"),
    Product("swdir2", "i", "swdir2"),
    Product("swr1", "j", "swr1"),
    Product("swr2", "k", "swr2"),
)


@dataclass(frozen=True)
class RemoteFile:
    name: str  # in the archive, without .gz
    paths: tuple[str, ...]  # below the base address, to be tried in turn
    patience: timedelta | None  # before asking again if absent; None for the ever-changing realtime
    month: date | None = None

    def has_its_month(self, text: bytes) -> bool:
        """A month's plain file has no year in its address, and may be left over from another."""
        if self.month is None:
            return True
        start = rb"(?m)^%d +0?%d " % (self.month.year, self.month.month)
        return re.search(start, text) is not None


def yearly(
    ndbc_id: str, product: Product, year: int, today: date, second: bool = False
) -> RemoteFile:
    """A year in which the layout or the bands changed goes on in a `second` file."""
    name = f"{ndbc_id.lower()}{product.letter}{'b' * second}{year}.txt"
    patience = SOON if year >= today.year - 1 else _SELDOM
    return RemoteFile(name, (f"historical/{product.folder}/{name}.gz",), patience)


def monthly(ndbc_id: str, product: Product, year: int, today: date) -> Iterator[RemoteFile]:
    """The months of `year` that have ended."""
    station = ndbc_id.lower()
    for month in range(1, today.month if year == today.year else 13):
        folder = f"{product.folder}/{MONTHS[month - 1]}"
        # NDBC gives all products of a month one name, by which they could not be told apart.
        name = f"{station}{product.letter}{year}{month:02}.txt"
        paths = (f"{folder}/{station}{month:x}{year}.txt.gz", f"{folder}/{station}.txt")
        yield RemoteFile(name, paths, SOON, date(year, month, 1))


def realtime(ndbc_id: str, product: Product) -> RemoteFile:
    name = f"{ndbc_id.upper()}.{product.extension}"
    return RemoteFile(name, (f"realtime2/{name}",), None)
