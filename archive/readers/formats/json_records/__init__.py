"""JSON: the answers of Sofar's API, and records or columns in any other document."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from archive.readers.declaration import SERIES_OPTIONS, Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source

COMMENT = re.compile(r"^[ \t]*(#|//|```).*", re.MULTILINE)  # which people add, though JSON has none
_OPENING = re.compile(r'\s*(\{\s*("[^"]*"\s*:|\})|\[\s*([\[\]{]|"[^"]*"\s*,))')


def _detect(source: Source) -> bool:
    from archive.readers.io.text import encoding

    # By its bytes, since the whole of it may be one line beyond the limit for tables.
    opening = source.start.decode(encoding(source.start), "ignore")
    return bool(_OPENING.match(COMMENT.sub("", opening)))


def _read(source: Source) -> Content:
    from archive.readers.formats.json_records import reader

    return reader.read(source)


READERS = (
    Reader(
        formats=("json",),
        version=1,
        uses=(SharedCode.TABLES, SharedCode.SEA_STATES, SharedCode.SPECTRA, SharedCode.CATALOGUE),
        suffixes=(".json", ".jsonl", ".ndjson", ".geojson"),
        precedence=Precedence.FILE_NAME,  # before the readers that look into lines for words
        detect=_detect,
        read=_read,
        honours=SERIES_OPTIONS,
    ),
)
