"""DHI's MIKE time series, dfs0. Reading them needs the extra `mike`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from archive.readers.declaration import Precedence, Reader
from archive.readers.versions import SharedCode

if TYPE_CHECKING:
    from archive.model.records import Content
    from archive.readers.source import Source

_OF_AREAS = (".dfs1", ".dfs2", ".dfs3", ".dfsu")  # which share the signature


def _read(source: Source) -> Content:
    from archive.readers.formats.mike import dfs0

    return dfs0.read(source)


READERS = (
    Reader(
        formats=("dfs0",),
        version=1,
        uses=(SharedCode.TABLES, SharedCode.SEA_STATES, SharedCode.CATALOGUE),
        suffixes=(".dfs0",),
        precedence=Precedence.SIGNATURE,
        detect=lambda source: source.start[:8] == b"DHI_DFS_" and source.suffix not in _OF_AREAS,
        read=_read,
        honours=("columns", "units", "select", "timezone", "start", "declination"),
    ),
)
