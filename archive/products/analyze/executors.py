"""Where units of work run: here, on every core, or on a Dask cluster. Each yields once a unit."""

import importlib
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError, as_completed
from contextlib import ExitStack
from functools import cache
from queue import SimpleQueue
from typing import Any

from archive.errors import ArchiveError, UsageError
from archive.products.analyze.units import Unit
from archive.store.database import Connection, connect
from archive.threads import each_on_threads
from archive.workers import Workers

_PATIENCE = 20  # s, for a scheduler and its first worker
_NOTHING_CHANGED = "The earlier results stand. Repeat the command."

_kept_connection = cache(connect)


def on_threads(units: Sequence[Unit], count: int) -> Iterator[None]:
    """They start at once, which suits ingested spectra: little of their time goes to Python."""
    idle: SimpleQueue[Connection] = SimpleQueue()

    def do(unit: Unit) -> None:
        conn = idle.get()
        try:
            _do_unit_on(conn, unit)
        finally:
            idle.put(conn)

    with ExitStack() as closing:
        for unit in units[:count]:
            idle.put(closing.enter_context(connect(unit.conninfo)))
        yield from each_on_threads(do, units, count)


def on_connection(units: Sequence[Unit], conn: Connection) -> Iterator[None]:
    for unit in units:
        _do_unit_on(conn, unit)
        yield


def on_processes(units: Sequence[Unit], count: int) -> Iterator[None]:
    with Workers(count) as workers:
        for done in as_completed([workers.submit(_do_in_worker, unit) for unit in units]):
            yield done.result()


def on_dask(units: Sequence[Unit], scheduler: str) -> Iterator[None]:
    """The scheduler gives a lost worker's units to another, which is safe: they can be repeated."""
    try:
        distributed: Any = importlib.import_module("distributed")  # an extra, and without types
    except ImportError:
        raise ArchiveError(
            '--scheduler needs Dask: pip install "metocean-archive[dask]".'
        ) from None
    try:
        client = distributed.Client(scheduler, timeout=_PATIENCE, set_as_default=False)
    except ValueError:
        raise UsageError("--scheduler takes an address such as tcp://HOST:8786.") from None
    except OSError:
        raise ArchiveError(
            f"No Dask scheduler answers at {scheduler}. Check that it runs."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise ArchiveError(
                f"The scheduler at {scheduler} has no workers. Start some."
            ) from None
        futures = client.map(_do_unit, units, pure=False)
        try:
            for done in distributed.as_completed(futures, loop=client.loop):
                yield done.result()
        except (distributed.KilledWorker, CancelledError) as error:
            raise ArchiveError(f"The Dask cluster gave up ({error}). {_NOTHING_CHANGED}") from None


def _do_unit(unit: Unit) -> None:
    with connect(unit.conninfo) as conn:
        _do_unit_on(conn, unit)


def _do_in_worker(unit: Unit) -> None:
    """A worker ends with the command, so it keeps its connection, whose caches are warm."""
    _do_unit_on(_kept_connection(unit.conninfo), unit)


def _do_unit_on(conn: Connection, unit: Unit) -> None:
    """Only the process that does the work loads what it needs."""
    from archive.products.analyze.work import do_unit

    do_unit(conn, unit)
