"""`reread`: a source's files one by one, and then its observations.

Each file is one transaction, which also marks the source as due to be derived again. So a kill
leaves every file whole, in its old reading or its new one, and the next `update` does the rest.
NumPy and the readers load only when something is due.
"""

from contextlib import nullcontext

from archive.errors import ArchiveError, ReadError
from archive.jobs.reread.account import Account, FileChanges
from archive.jobs.reread.refusals import restate_refusals
from archive.model.variables import CHECKS_VERSION
from archive.products.staleness import rereading_due
from archive.progress import track
from archive.readers.registry import reader_version
from archive.store import files
from archive.store.database import Connection
from archive.store.files import StoredFile
from archive.store.renaming import as_it_is_now
from archive.store.stations import Source, locked, source_by_id
from archive.text import storable


def reread(conn: Connection, source: Source, every_file: bool, dry_run: bool = False) -> Account:
    """Read again the files that have a newer reader, or every file."""
    account = Account(source)
    if not every_file and not rereading_due(conn, source):
        return account
    undone = conn.transaction(force_rollback=True) if dry_run else nullcontext()
    with locked(conn, source.station), undone:
        as_it_is_now(conn, source)
        held = [
            file for file in files.files_of(conn, source.station) if file.source_id == source.id
        ]
        wanted = {file.file_id for file in held if every_file or is_due(file)}
        # In the order of their ingest, so a grown file comes after the one that it grew from.
        for file in track(held, f"Reading {source} again"):
            if file.file_id in wanted or file.base_file_id in wanted:
                wanted.add(file.file_id)
                _reread_file(conn, file, account)
        _recheck(conn, source_by_id(conn, source.id), every_file, account)
    return account


def is_due(file: StoredFile) -> bool:
    return max(file.reader_version, file.refused_version or 0) < reader_version(file.format)


def _reread_file(conn: Connection, file: StoredFile, account: Account) -> None:
    from archive.jobs.reread.replacing import replace_reading, run_of

    run_before = account.run_id
    try:
        with conn.transaction():
            account.files.append(replace_reading(conn, file, account))
            if file.refused_version is not None:
                restate_refusals(conn, account.source, run_of(conn, account))
    except ReadError as error:
        account.run_id = run_before
        line = "" if error.line is None else f"Line {error.line}: "
        cause = storable(f"{line}{error.cause} {error.cure}")
        with conn.transaction():
            version = reader_version(file.format)
            files.update_file(conn, file.file_id, refused_version=version, refusal=cause)
            restate_refusals(conn, account.source, run_of(conn, account))
        account.files.append(FileChanges(file.file_id, file.name, refusal=cause))
    except ArchiveError as error:  # its original is damaged
        account.run_id = run_before
        account.failures.append(f"{account.source}: {error}")


def _recheck(conn: Connection, source: Source, always: bool, account: Account) -> None:
    if always or source.checks_version < CHECKS_VERSION:
        from archive.observations.recheck import recheck

        with conn.transaction():
            moved = recheck(conn, source.id)
        account.rechecked = source.revision is not None
        account.now_failing.update({str(key): n for key, n in moved.now_failing.items()})
        account.now_passing.update({str(key): n for key, n in moved.now_passing.items()})
