"""One file through its versions, grown, rotated or put back, and the options that they share."""

from dataclasses import replace
from typing import Any

from archive.errors import ReadError
from archive.jobs.ingest.copies import stored_copy
from archive.jobs.ingest.growth import earlier_version
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.removal import retire
from archive.jobs.ingest.request import Ingest
from archive.jobs.ingest.storing import store_file
from archive.readers.files import InputFile
from archive.readers.options import ReadOptions
from archive.store import files
from archive.store.database import Connection
from archive.store.files import StoredFile
from archive.store.originals import drop_unused_bytes


def store_new(conn: Connection, request: Ingest, file: InputFile, sha256: str) -> Outcome:
    """A grown file, or any at a known path, keeps its options until they are given anew."""
    if request.options.metadata:  # a server's answer comes with all its options, and of its day
        return store_file(conn, request, file, sha256, request.given)
    recent = files.latest_like(conn, request.station, request.source, file.name)
    otherwise = [known for known in recent if known.options != request.given]
    earlier, _ = earlier_version(conn, file, recent) if otherwise else (None, [])
    if earlier is None:
        return _store_successor(conn, request, file, sha256)
    options = request.given_over(earlier.options)
    notices = []
    if options != earlier.options:
        notices = ["Its earlier rows were read again, with these options."]
        notices += replace_ingest(conn, request, earlier, file.named).notices
    if options != request.given:
        notices.append(f"It is read as before it grew, with {_as_typed(earlier.options, request)}.")
    outcome = store_file(conn, request, file, sha256, options)
    outcome.notices = list(dict.fromkeys(outcome.notices + notices))
    return outcome


def put_back(conn: Connection, request: Ingest, file: InputFile, held: StoredFile) -> Outcome:
    """Make held bytes the latest ingest again, since their path has returned to them."""
    retire(conn, held, skip=False)
    outcome = store_file(conn, request, file, held.sha256, held.options)
    drop_unused_bytes(conn, held.stream_id)
    outcome.status = "put back"
    return outcome


def _store_successor(conn: Connection, request: Ingest, file: InputFile, sha256: str) -> Outcome:
    """A rotated or rewritten file is laid out as the last at its path, but has its own start."""
    before = file.path and files.latest_at(
        conn, request.station, request.source, file.name, file.path
    )
    kept = {name: v for name, v in before.options.items() if name != "start"} if before else {}
    options = request.given_over(kept)
    if not before or options == request.given:
        return store_file(conn, request, file, sha256, options)
    notice = f"It is read as the last file at its path was, with {_as_typed(kept, request)}."
    try:
        outcome = store_file(conn, request, file, sha256, options)
    except ReadError as error:
        cure = f"{error.cure} {notice} To be rid of those options, ingest it from another path."
        raise type(error)(error.file, error.cause, cure, error.line) from error
    outcome.notices.insert(0, notice)
    return outcome


def replace_ingest(conn: Connection, request: Ingest, held: StoredFile, named: bool) -> Outcome:
    """Read a held file and its other versions again, with the options now given."""
    options = request.given_over(held.options)
    versions = _versions_of(conn, held)
    later = [name for name in files.later_overlapping(conn, held) if name != held.name]
    for version in reversed(versions):
        retire(conn, version, skip=False)
    outcomes = {}
    for version, following in zip(versions, [*versions[1:], None], strict=True):
        if version == held or not _is_the_head_of(version, following):
            with stored_copy(conn, version) as copy:
                outcomes[version.file_id] = store_file(
                    conn, request, replace(copy, named=named), version.sha256, options
                )
    drop_unused_bytes(conn, held.stream_id)
    outcome = outcomes[held.file_id]
    outcome.status = "replaced"
    if later:
        outcome.notices.append(
            f"It is now the latest ingest, and so outranks {later[0]} where they overlap. "
            "To keep a correction, remove that file and ingest it again."
        )
    return outcome


def _versions_of(conn: Connection, file: StoredFile) -> list[StoredFile]:
    """The oldest first."""
    while file.base_file_id is not None:
        file = files.get_file(conn, file.base_file_id)
    versions = [file]
    for version in versions:
        versions += files.grown_from(conn, version.file_id)
    return sorted(versions, key=lambda version: version.file_id)


def _is_the_head_of(version: StoredFile, following: StoredFile | None) -> bool:
    """Then the following version has all its rows, and it need not come back."""
    return (
        following is not None
        and len(version.ranges) == len(following.ranges) == 2
        and version.ranges[0] == following.ranges[0]
    )


def _as_typed(stored: dict[str, Any], request: Ingest) -> str:
    """The stored options that the request leaves in force."""
    in_force = ReadOptions(**request.given_over(stored)).given()
    return " ".join(option for _, _, option in in_force if option not in request.typed)
