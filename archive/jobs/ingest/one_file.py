"""One file in one transaction: new, grown, put back, given other options, or held already."""

import psycopg

from archive.errors import ArchiveError, ReadError, UsageError
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.request import Ingest
from archive.jobs.ingest.unchanged import NEWER_READER, sha256_of, stamp_of, stray_key
from archive.jobs.reread.job import is_due
from archive.products.calibrate import is_calibrated
from archive.readers.file_names import what_it_says
from archive.readers.files import InputFile, NotWaveData
from archive.store.database import Connection, Database
from archive.store.files import StoredFile, latest_at, same_bytes, update_file
from archive.store.stations import find_source_id, locked
from archive.text import storable


def ingest_file(db: Database, request: Ingest, file: InputFile) -> Outcome:
    """One file, in one transaction. A file that cannot be stored is an outcome, not an error."""
    conn, stamp = db.conn, stamp_of(file)
    try:
        sha256 = sha256_of(file)
        if settled := _settled(conn, file, request, _same_file(conn, request, file, sha256)):
            return settled
        return _store(conn, request, file, stamp)
    except NotWaveData as error:
        if file.named:
            return Outcome(file.name, "failed", str(error))
        return Outcome(file.name, "stray", error.cause, stray_key=stray_key(file, stamp))
    except UsageError:
        raise
    except ArchiveError as error:
        return Outcome(file.name, "failed", str(error))
    except MemoryError:
        cause, cure = "The memory ran out while it was read.", "Split it, or free some memory."
    except OSError as error:
        cause, cure = f"{error.strerror or error}.", "Check the file and the free disk space."
    except (psycopg.DataError, psycopg.IntegrityError) as error:
        cause, cure = f"the database refused a value ({error}).", "Check its times and values."
    return Outcome(file.name, "failed", str(ReadError(file.name, cause, cure)))


def _store(conn: Connection, request: Ingest, file: InputFile, stamp: str | None) -> Outcome:
    from archive.jobs.ingest.copies import frozen_copy
    from archive.jobs.ingest.versions import put_back, replace_ingest, store_new

    with (
        frozen_copy(file) as (copy, sha256),
        locked(conn, request.station),
        conn.transaction(force_rollback=request.dry_run),
    ):
        _refuse_calibrated_source(conn, request, file)
        # Asked again, now that neither the bytes nor the archive can change.
        held = _same_file(conn, request, file, sha256)
        if settled := _settled(conn, file, request, held):
            return settled
        if held is None or held.removed_revision is not None:
            outcome = store_new(conn, request, copy, sha256)
            if outcome.file_id and stamp:
                update_file(conn, outcome.file_id, stamp=stamp)
            return outcome
        if not request.changes(held.options):
            return put_back(conn, request, copy, held)
        return replace_ingest(conn, request, held, file.named)


def _refuse_calibrated_source(conn: Connection, request: Ingest, file: InputFile) -> None:
    source_id = request.source and find_source_id(conn, request.station, request.source)
    if source_id and is_calibrated(conn, source_id):
        cause = f'the source "{request.source}" is a calibrated model, and takes no files.'
        raise ReadError(file.name, cause, "Give --source the model's name, or the reference's.")


def _same_file(
    conn: Connection, request: Ingest, file: InputFile, sha256: str
) -> StoredFile | None:
    """Equal bytes are one file, unless the names say that they hold other times or quantities."""
    said = what_it_says(file.name)
    for known in same_bytes(conn, request.station, request.source, sha256):
        if said is None or what_it_says(known.name) in (None, said):
            return known
    return None


def _settled(
    conn: Connection, file: InputFile, request: Ingest, held: StoredFile | None
) -> Outcome | None:
    """The outcome for bytes that need not be read."""
    if held is None:
        return None
    name = storable(file.name)
    if held.removed_revision is not None:
        return Outcome(name, "removed earlier") if request.skip_removed else None
    if not request.changes(held.options) and not _was_put_back(conn, request, file, held):
        if held.path is None and file.path and held.name == name and not request.dry_run:
            update_file(conn, held.file_id, path=storable(file.path))
        notices = [NEWER_READER] * is_due(held)
        return Outcome(
            name, "unchanged", file_id=held.file_id, sources=[held.source], notices=notices
        )
    return None


def _was_put_back(conn: Connection, request: Ingest, file: InputFile, held: StoredFile) -> bool:
    """Whether its path has meanwhile held another file, which outranks it at some of its times."""
    if file.path is None:
        return False
    path = storable(file.path)
    last = latest_at(conn, request.station, request.source, storable(file.name), path)
    if last is None or last.path != path or last.file_id <= held.file_id:
        return False
    if not (held.first_time and held.last_time and last.first_time and last.last_time):
        return False
    if last.first_time > held.last_time or held.first_time > last.last_time:
        return False
    from archive.jobs.ingest.growth import one_is_the_head

    return not one_is_the_head(conn, file, last)
