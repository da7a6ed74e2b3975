"""The reports of a TRIAXYS buoy: spectra, and displacements."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from archive.readers.declaration import Precedence, Reader
from archive.readers.decoded import TITLE_LINES
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source

TITLE = re.compile(r"\W*TRIAXYS BUOY (?:DATA )?REPORT\W*(\w*).*", re.IGNORECASE)


def _is_report(source: Source) -> bool:
    return any(map(TITLE.match, source.text.head[:TITLE_LINES]))


def _has_samples(source: Source) -> bool:
    lines = source.text.head[: 2 * TITLE_LINES]
    return _is_report(source) and any(re.match(r"\W*TYPE\W+HNE", line) for line in lines)


def _read_samples(source: Source) -> Content:
    from archive.readers.formats.triaxys import samples

    return samples.read(source)


def _read_spectra(source: Source) -> Content:
    from archive.readers.formats.triaxys import spectra

    return spectra.read(source)


READERS = (
    Reader(
        formats=("triaxys-hne",),
        version=1,
        uses=(SharedCode.TABLES, SharedCode.RAW_RECORDS),
        suffixes=(".hne",),
        precedence=Precedence.FIRST_LINES,
        detect=_has_samples,
        read=_read_samples,
        honours=("timezone", "declination", "rate"),
    ),
    Reader(
        formats=("triaxys",),
        version=2,
        uses=(SharedCode.TABLES, SharedCode.SPECTRA),
        suffixes=(".dirspec", ".nondirspec"),
        precedence=Precedence.FIRST_LINES,
        detect=_is_report,
        read=_read_spectra,
        honours=("select", "timezone", "declination"),
    ),
)
