"""Datawell Waverider files: .raw samples, .spt spectra and .his sea states."""

from __future__ import annotations

from typing import TYPE_CHECKING

from archive.readers.declaration import SERIES_OPTIONS, Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source


def _is_raw(source: Source) -> bool:
    if not source.is_named(".raw"):
        return False
    from archive.readers.formats.datawell import regular

    return regular.begins_as_one(source) or not source.layout.has_header


def _read_raw(source: Source) -> Content:
    from archive.readers.formats.datawell import regular, tables

    return regular.read_regular(source) or tables.read_raw(source)


def _read_spectrum(source: Source) -> Content:
    from archive.readers.formats.datawell import spt

    return spt.read(source.text, source.options)


def _is_history(source: Source) -> bool:
    is_of_single_waves = source.suffix == ".hiw" and not source.options.columns
    return is_of_single_waves or (source.is_named(".his") and not source.layout.has_header)


def _read_history(source: Source) -> Content:
    from archive.readers.formats.datawell import tables

    return tables.read_history(source)


READERS = (
    Reader(
        formats=("datawell-raw",),
        version=1,
        uses=(
            SharedCode.TABLES,
            SharedCode.RAW_RECORDS,
        ),
        suffixes=(".raw",),
        precedence=Precedence.FILE_NAME,
        detect=_is_raw,
        read=_read_raw,
    ),
    Reader(
        formats=("datawell-spt",),
        version=1,
        uses=(SharedCode.SPECTRA,),
        suffixes=(".spt",),
        precedence=Precedence.FILE_NAME,
        detect=lambda source: source.is_named(".spt"),
        read=_read_spectrum,
        honours=("start", "declination"),
    ),
    Reader(
        formats=("datawell-his",),
        version=2,
        uses=(
            SharedCode.TABLES,
            SharedCode.SEA_STATES,
        ),
        suffixes=(".his",),
        precedence=Precedence.FILE_NAME,
        detect=_is_history,
        read=_read_history,
        honours=SERIES_OPTIONS,
    ),
)
