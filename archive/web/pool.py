"""The service's connections: few, unable to write, and made anew when the database restarts."""

import logging
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from math import ceil

import anyio
import psycopg
from fastapi.concurrency import contextmanager_in_threadpool
from psycopg.conninfo import make_conninfo

from archive.errors import ArchiveError
from archive.store.database import Connection, Database, connect, snapshot
from archive.store.queries.series import forget_loaded
from archive.store.queries.session import Queries
from archive.web.errors import DATABASE_DOWN, Refusal

CONNECTIONS = 8
_LONGEST_WAIT = 60  # s, for a turn
_CONNECT_TIMEOUT = 5  # s

_READ_ONLY = """
    SELECT set_config('default_transaction_read_only', 'on', false),
           set_config('statement_timeout', %s, false)"""
_TERMINATE = "SELECT pg_terminate_backend(pid) FROM unnest(%s::int[]) AS pid"

_log = logging.getLogger(__name__)


@asynccontextmanager
async def turn(turns: anyio.Semaphore) -> AsyncIterator[None]:
    try:
        with anyio.fail_after(_LONGEST_WAIT):
            await turns.acquire()
    except TimeoutError:
        raise Refusal(503, "The service is busy. Try again in a moment.") from None
    try:
        yield
    finally:
        turns.release()


class Pool:
    def __init__(self, db: Database) -> None:
        self.timeout = db.timeout  # s for one query; 0 is no limit
        self._server, self._conninfo = db.server, db.conninfo
        self._idle: list[Connection] = []
        self._busy: set[int] = set()  # the server's process ids
        self._turns = anyio.Semaphore(CONNECTIONS)
        self._is_down = self._is_closed = False

    @asynccontextmanager
    async def reading(self) -> AsyncIterator[Queries]:
        """One snapshot. Requests wait for it without a thread, which those at work may need."""
        async with turn(self._turns), contextmanager_in_threadpool(self._snapshot()) as queries:
            yield queries

    def close(self) -> None:
        """Also ends the queries under way, whose threads would keep the process alive."""
        self._is_closed = True
        if self._busy:
            with suppress(Refusal, psycopg.Error), self._new() as conn:
                conn.execute(_TERMINATE, [list(self._busy)])
        while self._idle:
            self._idle.pop().close()

    @contextmanager
    def _snapshot(self) -> Iterator[Queries]:
        if self._is_closed:
            raise Refusal(503, "The service is stopping.")
        conn = self._living() or self._new()
        self._busy.add(pid := conn.info.backend_pid)
        try:
            with snapshot(conn):
                conn.execute("SELECT")  # after a query, a transaction stays read-only for good
                yield Queries(conn)
        finally:
            forget_loaded(conn)
            self._busy.discard(pid)
            self._idle.append(conn)

    def _living(self) -> Connection | None:
        with suppress(IndexError):
            while True:
                conn = self._idle.pop()
                with suppress(psycopg.Error):
                    conn.execute("")
                    return conn
                conn.close()
        return None

    def _new(self) -> Connection:
        try:
            if self._server is not None:
                self._server.acquire()  # starts it again if it died
                self._conninfo = self._server.url()
            conn = connect(make_conninfo(self._conninfo, connect_timeout=_CONNECT_TIMEOUT))
        except ArchiveError as error:
            if not self._is_down:
                _log.warning("%s", error)  # the address is for the operator, not for clients
            self._is_down = True
            raise Refusal(503, DATABASE_DOWN) from None
        if self._is_down:
            _log.info("The database answers again.")
        self._is_down = False
        conn.prepare_threshold = None  # a plan for any station is worse than one for this station
        conn.execute(_READ_ONLY, [str(ceil(1000 * self.timeout))])
        return conn
