"""The wave data of Nortek's AWAC and Signature as text: NMEA sentences, and .wap exports."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from archive.readers.declaration import SERIES_OPTIONS, Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source


def _is_nmea(source: Source) -> bool:
    return any(
        re.search(r'\$PNOR[A-Z]{1,2}\d?"?[,;\t][ "]*\w+"?[,;\t=]', line)
        for line in source.text.head[:100]
    )


def _read_nmea(source: Source) -> Content:
    from archive.readers.formats.nortek import nmea

    return nmea.read(source)


def _is_export(source: Source) -> bool:
    has_named_columns = "hm0" in source.options.columns and "year" in source.options.columns
    return source.is_named(".wap") and not has_named_columns and not source.layout.has_header


def _read_export(source: Source) -> Content:
    from archive.readers.formats.nortek import wap

    return wap.read(source)


READERS = (
    Reader(
        formats=("nortek-nmea",),
        version=1,
        uses=(SharedCode.TABLES, SharedCode.SEA_STATES, SharedCode.SPECTRA, SharedCode.CATALOGUE),
        suffixes=(".nmea",),
        precedence=Precedence.FIRST_LINES,
        detect=_is_nmea,
        read=_read_nmea,
        honours=SERIES_OPTIONS,
    ),
    Reader(
        formats=("nortek-wap",),
        version=1,
        uses=(SharedCode.TABLES, SharedCode.SEA_STATES, SharedCode.CATALOGUE),
        suffixes=(".wap",),
        precedence=Precedence.FILE_NAME,
        detect=_is_export,
        read=_read_export,
        honours=("columns", "units", "select", "timezone", "declination"),
    ),
)
