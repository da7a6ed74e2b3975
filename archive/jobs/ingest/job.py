"""`ingest`: find the files, pass over what is held already, and store the rest one by one.

NumPy and the readers load only when a file is new, which keeps an idle `update` quick.
"""

import hashlib
import os
from collections.abc import Iterable, Iterator

import psycopg

from archive.errors import ArchiveError, ReadError, UsageError
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.request import Ingest
from archive.jobs.reread.job import is_due
from archive.progress import track
from archive.readers.file_names import what_it_says
from archive.readers.files import InputFile, NotWaveData, find_files
from archive.store.database import Connection, Database
from archive.store.files import StoredFile, same_bytes
from archive.store.stations import locked
from archive.text import storable


def ingest_paths(
    db: Database, request: Ingest, paths: Iterable[str | os.PathLike[str]]
) -> Iterator[Outcome]:
    paths = list(paths)
    any_data = False
    for found in track(find_files(paths), "Reading files"):
        if isinstance(found, ReadError):
            outcome = Outcome(found.file, "failed", str(found))
        else:
            outcome = ingest_file(db, request, found)
        any_data |= outcome.status != "stray"
        yield outcome
    if paths and not any_data:
        places = ", ".join(map(str, paths))
        yield Outcome(places, "failed", f"{places}: no wave data was found here. Check the path.")


def ingest_file(db: Database, request: Ingest, file: InputFile) -> Outcome:
    """One file, in one transaction. A file that cannot be stored is an outcome, not an error."""
    conn = db.conn
    try:
        with file.open() as content:
            sha256 = hashlib.file_digest(content, "sha256").hexdigest()  # type: ignore[call-overload]
        if settled := _settled(file, request, _same_file(conn, request, file, sha256)):
            return settled
        return _store(conn, request, file)
    except NotWaveData as error:
        if file.named:
            return Outcome(file.name, "failed", str(error))
        return Outcome(file.name, "stray", error.cause)
    except UsageError:
        raise
    except ArchiveError as error:
        return Outcome(file.name, "failed", str(error))
    except OSError as error:
        cause, cure = f"{error.strerror or error}.", "Check the file and the free disk space."
    except (psycopg.DataError, psycopg.IntegrityError) as error:
        cause, cure = f"the database refused a value ({error}).", "Check its times and values."
    return Outcome(file.name, "failed", str(ReadError(file.name, cause, cure)))


def _store(conn: Connection, request: Ingest, file: InputFile) -> Outcome:
    from archive.jobs.ingest.copies import frozen_copy
    from archive.jobs.ingest.versions import replace_ingest, store_new

    with (
        frozen_copy(file) as (copy, sha256),
        locked(conn, request.station),
        conn.transaction(force_rollback=request.dry_run),
    ):
        # Asked again, now that neither the bytes nor the archive can change.
        held = _same_file(conn, request, file, sha256)
        if settled := _settled(file, request, held):
            return settled
        if held is None or held.removed_revision is not None:
            return store_new(conn, request, copy, sha256)
        return replace_ingest(conn, request, held)


def _same_file(
    conn: Connection, request: Ingest, file: InputFile, sha256: str
) -> StoredFile | None:
    """Equal bytes are one file, unless the names say that they hold other times or quantities."""
    said = what_it_says(file.name)
    for known in same_bytes(conn, request.station, request.source, sha256):
        if said is None or what_it_says(known.name) in (None, said):
            return known
    return None


def _settled(file: InputFile, request: Ingest, held: StoredFile | None) -> Outcome | None:
    """The outcome for bytes that need not be read."""
    if held is None:
        return None
    name = storable(file.name)
    if held.removed_revision is not None:
        return Outcome(name, "removed earlier") if request.skip_removed else None
    if request.given_over(held.options) == held.options:
        notices = ["A newer reader may find more in it: run `metocean reread`."] * is_due(held)
        return Outcome(
            name, "unchanged", file_id=held.file_id, sources=[held.source], notices=notices
        )
    return None
