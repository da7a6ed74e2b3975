"""An open archive: its connection, and the embedded server behind it if there is one."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import psycopg

from archive.errors import ArchiveError, UsageError
from archive.store import versions
from archive.store.server.location import locate, without_password

if TYPE_CHECKING:
    from archive.store.server.embedded import EmbeddedServer

Connection = psycopg.Connection[tuple[Any, ...]]

OLDEST_SERVER = 15
DEFAULT_TIMEOUT = 120  # s

_LONGEST_TIMEOUT = 1_000_000

_log = logging.getLogger(__name__)


def connect(conninfo: str) -> Connection:
    """A connection in autocommit, in UTC, with the archive's schema on its search path."""
    try:
        conn = psycopg.connect(
            conninfo, autocommit=True, client_encoding="UTF8", fallback_application_name="metocean"
        )
    except psycopg.Error as error:
        raise ArchiveError(
            f"Cannot connect to {without_password(conninfo)}: {str(error).strip()}\n"
            "Check that the server runs, and the address given by --db or METOCEAN_DB."
        ) from None
    conn.execute(
        "SET search_path = metocean, public; SET timezone = 'UTC'; SET datestyle = 'ISO';"
        "SET jit = off; SET extra_float_digits = 1"
    )
    return conn


def embedded_server(folder: Path) -> "EmbeddedServer":
    if os.name != "posix":
        raise ArchiveError(
            "The embedded PostgreSQL needs Linux or macOS. Use WSL, or give --db URL of a server."
        )
    from archive.store.server.embedded import EmbeddedServer

    return EmbeddedServer(folder)


class Database:
    """Opens on creation. An empty database is set up, unless `any_version` leaves it as it is."""

    def __init__(
        self,
        db: str | os.PathLike[str] | None = None,
        any_version: bool = False,
        timeout: float | str | None = None,
    ) -> None:
        self.timeout = _time_limit(timeout)  # s for one query of `store.queries`; 0 is no limit
        place = locate(db)
        self.server = embedded_server(place) if isinstance(place, Path) else None
        self.conninfo = str(place)  # for worker processes; may hold a password
        self._conn: Connection | None = None
        try:
            self._check_server()
            if not any_version:
                self.require_current()
        except BaseException:
            self.close()
            raise

    @property
    def conn(self) -> Connection:
        """The connection, made anew if the last one was lost."""
        if self._conn is None or self._conn.closed:
            if self.server is not None:
                self.server.acquire()
                self.conninfo = self.server.url()
            self._conn = connect(self.conninfo)
        return self._conn

    def require_current(self) -> None:
        """Set up an empty database, and refuse an archive of another release."""
        if versions.require_current(self.conn, self.conninfo):
            self.say_created()

    def say_created(self) -> None:
        """So that a mistyped --db is noticed."""
        place = self.server.folder if self.server else without_password(self.conninfo)
        _log.warning("Created a new archive in %s.", place, extra={"is_no_fault": True})

    def close(self) -> None:
        if self._conn is not None:
            self._conn.close()
        if self.server is not None:
            self.server.release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        # A server that cannot write its log just dies, and so cannot tell why.
        if failure and self.server is not None and self.server.disk_is_full():
            _log.warning("No space left on the disk of %s.", self.server.folder)
        self.close()

    def _check_server(self) -> None:
        major = self.conn.info.server_version // 10_000
        if major < OLDEST_SERVER:
            raise ArchiveError(
                f"This server is PostgreSQL {major}. Use version {OLDEST_SERVER} or later."
            )
        if (encoding := self.conn.info.parameter_status("server_encoding")) != "UTF8":
            raise ArchiveError(
                f"This database is encoded in {encoding}. Make one with "
                "`createdb --encoding UTF8 --template template0 NAME`."
            )


def _time_limit(given: float | str | None) -> float:
    text = given if given is not None else os.environ.get("METOCEAN_TIMEOUT") or DEFAULT_TIMEOUT
    with suppress(TypeError, ValueError):
        if 0 <= float(text) <= _LONGEST_TIMEOUT:
            return float(text)
    raise UsageError(
        f"The time limit takes up to {_LONGEST_TIMEOUT:,} seconds, or 0 for none, not {text!r}."
    )


@contextmanager
def snapshot(conn: Connection) -> Iterator[None]:
    """Read several relations as they stood at one moment, unable to write.

    Inside a transaction it shows what that has written, and leaves it free to write again.
    """
    outermost = conn.info.transaction_status == psycopg.pq.TransactionStatus.IDLE
    isolation = "ISOLATION LEVEL REPEATABLE READ, " * outermost
    with conn.transaction(force_rollback=True):
        conn.execute(f"SET TRANSACTION {isolation}READ ONLY")
        yield


def scalar(conn: Connection, query: Any, params: Any = None) -> Any:
    """The first value of the first row, or None."""
    row = conn.execute(query, params).fetchone()
    return None if row is None else row[0]


@contextmanager
def explained_errors() -> Iterator[None]:
    """Turn the failures of the database, the disk and the memory into messages for the user."""
    try:
        yield
    except psycopg.Error as error:
        raise ArchiveError(_explain(error)) from error
    except MemoryError as error:
        raise ArchiveError(
            "The memory ran out. What was finished is kept. Free some memory, and repeat this."
        ) from error
    except BrokenPipeError:
        raise
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        raise ArchiveError(f"{place}{error.strerror or error}.") from error


def _explain(error: psycopg.Error) -> str:
    said = error.diag.message_primary or str(error).strip().splitlines()[0]
    kept = "What was finished is kept, and nothing is half stored."
    if isinstance(error, psycopg.errors.DiskFull):
        return f"The database's disk is full ({said}). {kept} Free some space and repeat this."
    if isinstance(error, psycopg.errors.InsufficientPrivilege):
        return f"This role may not do that ({said}). The archive's owner can run `db grant`."
    if isinstance(error, psycopg.OperationalError):
        return f"The database was lost or gave up ({said}). {kept} Repeat the command."
    return f"The database refused: {said}. {kept}"
