"""The text files of the US National Data Buoy Center."""

from __future__ import annotations

from typing import TYPE_CHECKING

from archive.readers.declaration import SERIES_OPTIONS, Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source


def _is_spectra(source: Source) -> bool:
    from archive.readers.formats.ndbc import spectra

    return spectra.detect(source)


def _read_spectra(source: Source) -> Content:
    from archive.readers.formats.ndbc import spectra

    return spectra.read(source)


def _is_parameters(source: Source) -> bool:
    from archive.readers.formats.ndbc import parameters

    return parameters.detect(source)


def _read_parameters(source: Source) -> Content:
    from archive.readers.formats.ndbc import parameters

    return parameters.read(source)


READERS = (
    Reader(
        formats=("ndbc-swden", "ndbc-swdir", "ndbc-swdir2", "ndbc-swr1", "ndbc-swr2"),
        version=1,
        uses=(
            SharedCode.TABLES,
            SharedCode.SPECTRA,
        ),
        suffixes=(".data_spec", ".swdir", ".swdir2", ".swr1", ".swr2"),
        precedence=Precedence.TABLE_HEADER,
        detect=_is_spectra,
        read=_read_spectra,
        honours=SERIES_OPTIONS,
    ),
    Reader(
        formats=("ndbc-stdmet", "ndbc-spec"),
        version=1,
        uses=(
            SharedCode.TABLES,
            SharedCode.SEA_STATES,
            SharedCode.CATALOGUE,
        ),
        suffixes=(".spec",),
        precedence=Precedence.TABLE_HEADER,
        detect=_is_parameters,
        read=_read_parameters,
        honours=SERIES_OPTIONS,
    ),
)
