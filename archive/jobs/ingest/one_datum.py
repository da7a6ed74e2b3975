"""The guard against mixing water levels of two datums in one source."""

from archive.errors import ReadError
from archive.readers.columns.datums import are_same
from archive.readers.options import typed
from archive.store.database import Connection
from archive.store.datums import UNKNOWN, files_by_datum, was_without_datum
from archive.store.files import StoredFile

_APART = "--source NAME to keep it apart"


def refuse_other_datum(conn: Connection, file: StoredFile, datum: str | None) -> None:
    """An unknown datum is not taken for a known one, but a held file may be told its datum."""
    if datum is None:
        return
    for held, other in files_by_datum(conn, file.source_id, but=file.file_id).items():
        if are_same(held, datum) or (held == UNKNOWN and was_without_datum(conn, file)):
            continue
        if datum == UNKNOWN:
            cause = f"It names no datum, and the water levels of {other} count from {held}."
            cure = f"Give {typed('datum', held)} if its own do too, or else {_APART}."
        elif held == UNKNOWN:
            cause = f"Its water levels count from {datum}, and {other} names no datum."
            cure = (
                f"If the source's files are on {datum} too, first ingest them again with"
                f" {typed('datum', datum)}. Or else give {_APART}."
            )
        else:
            cause = f"Its water levels count from {datum}, and those of {other} from {held}."
            cure = f"Datums are never mixed: give {_APART}, or convert the file to {held}."
        raise ReadError(file.name, cause, cure)
