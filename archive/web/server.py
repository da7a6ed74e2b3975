"""Listening on an address, until a signal ends it."""

import asyncio
import errno
import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import uvicorn
from fastapi import FastAPI

from archive.errors import ArchiveError, UsageError

_MOST_CLIENTS = 500  # at once; any more get 503
_SHUTDOWN_PATIENCE = 2  # s for answers under way


def listen(host: str, port: int) -> socket.socket:
    """Port 0 takes a free one."""
    if not isinstance(port, int) or not 0 <= port <= 65_535:
        raise UsageError(f"--port takes a number from 0 to 65535, not {port!r}.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=_MOST_CLIENTS)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise ArchiveError(
                f"Port {port} is in use on {host}. Stop what listens there, or give another --port."
            ) from None
        raise ArchiveError(
            f"Cannot listen on {host}, port {port}: {error.strerror}. Check --host and --port."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket) -> str:
    host, port, *_ = listener.getsockname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


class Server(uvicorn.Server):
    def __init__(self, app: FastAPI) -> None:
        config = uvicorn.Config(
            app,
            ws="none",
            lifespan="off",
            log_config=None,
            access_log=False,
            server_header=False,
            limit_concurrency=_MOST_CLIENTS,
        )
        super().__init__(config)
        self._pool = app.state.pool

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """Neither a long query nor a client that has stopped reading holds up the end."""
        orderly = asyncio.create_task(super().shutdown(sockets))
        await asyncio.wait([orderly], timeout=_SHUTDOWN_PATIENCE)
        for connection in list(self.server_state.connections):
            connection.transport.abort()
        await asyncio.to_thread(self._pool.close)
        await orderly


@contextmanager
def stopped_by_signals(server: uvicorn.Server) -> Iterator[None]:
    """Ctrl-C and SIGTERM end the service as a return does, so that the archive is closed.

    Uvicorn raises the signal again once it has stopped, which would otherwise end the process.
    """
    in_main = threading.current_thread() is threading.main_thread()
    signals = (signal.SIGINT, signal.SIGTERM) if in_main else ()
    before = {each: signal.signal(each, server.handle_exit) for each in signals}
    try:
        yield
    finally:
        for each, handler in before.items():
            signal.signal(each, handler)
