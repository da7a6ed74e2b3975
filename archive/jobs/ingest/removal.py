"""Undoing an ingest, so that the readings are as if the file had never come."""

from archive.errors import ArchiveError
from archive.jobs.ingest.contents import Extent, delete_rows, propagate, store_rows
from archive.jobs.ingest.copies import read_again
from archive.jobs.ingest.growth import new_part
from archive.jobs.ingest.site import give_back_site
from archive.jobs.reread.refusals import forget_removed
from archive.store import files
from archive.store.database import Connection
from archive.store.files import StoredFile
from archive.store.originals import drop_unused_bytes
from archive.store.renaming import all_locked
from archive.store.stations import pass_on_default_source, source_by_id


def remove_files(conn: Connection, chosen: list[StoredFile]) -> None:
    """All or none. The latest go first, so that no grown version is read again only to go too."""
    stations = {file.station for file in chosen}
    with all_locked(conn, stations), conn.transaction():
        for file in sorted(chosen, key=lambda file: -file.file_id):
            if (now := files.get_file(conn, file.file_id)).station != file.station:
                raise ArchiveError("Another command has just renamed the station. Repeat this.")
            retire(conn, now, skip=True)
        for stream_id in {file.stream_id for file in chosen}:
            drop_unused_bytes(conn, stream_id)
        for file in chosen:
            give_back_site(conn, file)
        for station in stations:
            pass_on_default_source(conn, station)


def retire(conn: Connection, file: StoredFile, skip: bool) -> None:
    """Take a file's rows out. The caller holds the station's lock and the transaction."""
    changed = Extent(file.first_time, file.last_time)
    base = None if file.base_file_id is None else files.get_file(conn, file.base_file_id)
    # A version that grew from this file held only its new rows. Now it must hold these too.
    for grown in files.grown_from(conn, file.file_id):
        delete_rows(conn, grown)
        with read_again(conn, grown) as content:
            stored = store_rows(conn, grown, new_part(conn, content, base))
        files.update_file(conn, grown.file_id, base_file_id=file.base_file_id, rows_stored=stored)
        changed.include(grown.first_time, grown.last_time)
    delete_rows(conn, file)
    files.retire_file(conn, file.file_id, skip)
    propagate(conn, file, changed, removal=True)
    if file.refused_version is not None:
        forget_removed(conn, source_by_id(conn, file.source_id))
