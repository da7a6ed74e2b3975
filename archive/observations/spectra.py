"""Deriving a source's one spectrum at a time from the spectra of its files."""

from datetime import datetime, timedelta

from archive.observations.merge_spectra import merge_spectra
from archive.store import spectra
from archive.store.analysis import mark_unanalysed
from archive.store.bulk import as_datetime64
from archive.store.database import Connection
from archive.store.merged_spectra import replace_merged

_MERGED_AT_ONCE = timedelta(days=92)


def inputs_changed(conn: Connection, source_id: int, first: datetime, last: datetime) -> None:
    """A file came or went: merge the spectra of [first, last] anew, and mark it for analysis."""
    mark_unanalysed(conn, source_id, first, last)
    if not spectra.has_spectra(conn, source_id):
        return
    while first <= last:
        end = min(first + _MERGED_AT_ONCE, last)
        files = spectra.spectra_around(conn, source_id, first, end)
        checked = []
        if any(file.realtime for file in files):
            checked = [
                ((as_datetime64(start), as_datetime64(stop)), parts)
                for start, stop, parts in spectra.checked_parts(conn, source_id, first, end)
            ]
        merges = merge_spectra(files, (as_datetime64(first), as_datetime64(end)), checked)
        replace_merged(conn, source_id, first, end, merges)
        first = end + timedelta(microseconds=1)
