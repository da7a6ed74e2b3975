"""Keeping the embedded server up for other programs, and stopping it."""

import logging
import os
import secrets
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from archive.errors import ArchiveError
from archive.store import roles
from archive.store.database import Database, embedded_server
from archive.store.server.location import locate, without_password

if TYPE_CHECKING:
    from archive.store.server.embedded import EmbeddedServer

READER = "metocean_reader"
_NOT_EMBEDDED = "This archive is on a server of your own: start and stop that yourself."

_log = logging.getLogger(__name__)


def stop_server(db: str | os.PathLike[str] | None) -> bool:
    """False if commands are at work. Neither starts a server nor makes an archive."""
    place = locate(db)
    if not isinstance(place, Path):
        raise ArchiveError(_NOT_EMBEDDED)
    return embedded_server(place).stop()


def address(db: Database) -> str:
    if db.server is not None and not db.server.is_kept_running():
        _log.info("The embedded server is stopped between commands. Run `metocean db start` first.")
    return without_password(db.conninfo)


def start_server(db: Database, port: int | None) -> Iterator[str]:
    """Keep the embedded server up, saying how to reach it."""
    server = _embedded(db)
    if port is None:
        server.keep_running(None)
    else:
        url, password_file = _serve_readers(db, port)
        yield from (f"Readers connect to {url}", f"Their password is in {password_file}")
    yield from ("The server runs until `metocean db stop`. Your own address is", server.url())


def _serve_readers(db: Database, port: int) -> tuple[str, Path]:
    """Keep the embedded server up on loopback. Returns the reader's URL and its password file."""
    server = _embedded(db)
    password_file = server.folder / "reader-password"
    password_file.touch(0o600)
    if not password_file.read_text().strip():
        password_file.write_text(secrets.token_urlsafe(24) + "\n")
    roles.set_login(db.conn, READER, password_file.read_text().strip())
    roles.grant(db.conn, READER, "reader")
    url = f"postgresql://{READER}@127.0.0.1:{port}/{db.conn.info.dbname}"
    db.conn.close()
    server.keep_running(port)
    return url, password_file


def _embedded(db: Database) -> "EmbeddedServer":
    if db.server is None:
        raise ArchiveError(_NOT_EMBEDDED)
    return db.server
