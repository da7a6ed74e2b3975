"""The datum from which a source's water levels count."""

from archive.store.database import Connection
from archive.store.files import StoredFile
from archive.store.stations import Source

UNKNOWN = ""  # in `_files.datum`, of a file that has water levels and names no datum


def datum_of(conn: Connection, source: Source) -> str | None:
    """None if it has no water levels, or if any of its files leaves their datum unknown."""
    held = files_by_datum(conn, source.id)
    return (next(iter(held)) or None) if len(held) == 1 else None


def files_by_datum(conn: Connection, source_id: int, but: int = 0) -> dict[str, str]:
    """Each datum in a source, with the name of one file on it. `but` is a file to pass over."""
    query = """
        SELECT datum, min(name) FROM _files WHERE source_id = %s AND file_id <> %s
           AND datum IS NOT NULL AND removed_revision IS NULL GROUP BY datum ORDER BY datum DESC"""
    return dict(conn.execute(query, [source_id, but]).fetchall())


def was_without_datum(conn: Connection, file: StoredFile) -> bool:
    """Whether its source held these very bytes with an unknown datum, until they were replaced."""
    query = """
        SELECT FROM _files WHERE source_id = %s AND sha256 = %s AND datum = %s AND NOT skip"""
    return conn.execute(query, [file.source_id, file.sha256, UNKNOWN]).fetchone() is not None
