"""Any delimited or fixed-width table: of raw samples, or of sea states and spectra."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from archive.readers.declaration import SERIES_OPTIONS, Precedence, Reader
from archive.readers.errors import NoData, Unreadable
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source


def _read_samples(source: Source) -> Content:
    from archive.readers.table import reader

    with _passing_over_prose(source):
        return reader.read_samples(source.header, source.header.open("raw"))


def _read_series(source: Source) -> Content:
    from archive.readers.table import reader

    with _passing_over_prose(source):
        return reader.read_any(source.header, source.near)


@contextmanager
def _passing_over_prose(source: Source) -> Iterator[None]:
    """Notes that speak of Hs and Tp are no damaged table."""
    from archive.readers.table.layout import is_prose, no_table

    head = source.text.head
    try:
        yield
    except Unreadable as refusal:
        if is_prose(head) and not isinstance(refusal, NoData):
            raise no_table() from refusal
        raise


READERS = (
    Reader(
        formats=("raw",),
        version=1,
        uses=(
            SharedCode.TABLES,
            SharedCode.RAW_RECORDS,
        ),
        precedence=Precedence.ANY_TABLE,
        detect=lambda source: source.header.has_samples,
        read=_read_samples,
        general=True,
    ),
    Reader(
        formats=("table",),
        version=1,
        uses=(
            SharedCode.TABLES,
            SharedCode.SEA_STATES,
            SharedCode.SPECTRA,
            SharedCode.CATALOGUE,
        ),
        suffixes=(".csv", ".tsv", ".txt", ".dat", ".cdf"),
        precedence=Precedence.FALLBACK,
        detect=lambda _: True,
        read=_read_series,
        honours=SERIES_OPTIONS,
        general=True,
    ),
)
