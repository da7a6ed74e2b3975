"""The "oneline" files of the US Wave Information Studies, which have no header."""

from __future__ import annotations

from typing import TYPE_CHECKING

from archive.readers.declaration import SERIES_OPTIONS, Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source

_COLUMNS = "time station lat lon wndspd wnddir ustar cd wavstrs hmo tpd tp tm tm1 tm2 wavd sprd"


def _read(source: Source) -> Content:
    from archive.readers.columns.labels import Label
    from archive.readers.columns.providers import WIS
    from archive.readers.table import reader
    from archive.readers.values import sea_states

    header = reader.fixed_header(source, "wis-oneline", WIS, list(map(Label, _COLUMNS.split())))
    content = reader.read_series(header, header.open("wis-oneline"), source.near)
    sea_states.round_to_seconds(content)
    return content


READERS = (
    Reader(
        formats=("wis-oneline",),
        version=1,
        uses=(
            SharedCode.TABLES,
            SharedCode.SEA_STATES,
        ),
        suffixes=(".onlns",),
        precedence=Precedence.FILE_NAME,
        detect=lambda source: source.is_named(".onlns") and not source.layout.has_header,
        read=_read,
        honours=SERIES_OPTIONS,
    ),
)
