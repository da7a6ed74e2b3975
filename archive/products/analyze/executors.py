"""Where units of work run: here, on every core, or on a Dask cluster. Each yields once a unit."""

import importlib
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

from archive.errors import ArchiveError, UsageError
from archive.products.analyze.units import Unit

_PATIENCE = 20  # s, for a scheduler and its first worker
_NOTHING_CHANGED = "The earlier results stand. Repeat the command."


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_this_process(units: Sequence[Unit]) -> Iterator[None]:
    for unit in units:
        from archive.products.analyze.work import do_unit

        do_unit(unit)
        yield


def on_processes(units: Sequence[Unit], count: int) -> Iterator[None]:
    """Not `multiprocessing`: its workers run the user's script again, and outlive a kill."""
    workers: list[subprocess.Popen[bytes]] = []
    idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()

    def delegate(unit: Unit) -> None:
        worker = idle.get()
        try:
            _ask(worker, unit)
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(count)
    try:
        for _ in range(count):
            workers.append(_start_worker())
            idle.put(workers[-1])
        for done in as_completed([threads.submit(delegate, unit) for unit in units]):
            yield done.result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.kill()
        threads.shutdown()
        for worker in workers:
            with suppress(BrokenPipeError), worker:
                pass


def on_dask(units: Sequence[Unit], scheduler: str) -> Iterator[None]:
    """The scheduler gives a lost worker's units to another, which is safe: they can be repeated."""
    try:
        distributed: Any = importlib.import_module("distributed")  # an extra, and without types
    except ImportError:
        raise ArchiveError(
            '--scheduler needs Dask: pip install "metocean-archive[dask]".'
        ) from None
    from archive.products.analyze.work import do_unit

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
        futures = client.map(do_unit, units, pure=False)
        try:
            for done in distributed.as_completed(futures, loop=client.loop):
                yield done.result()
        except (distributed.KilledWorker, CancelledError) as error:
            raise ArchiveError(f"The Dask cluster gave up ({error}). {_NOTHING_CHANGED}") from None


def _start_worker() -> "subprocess.Popen[bytes]":
    settings = {
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
        # glibc would hand each batch's memory back, and fault it in again for the next.
        "MALLOC_TOP_PAD_": str(64 << 20),
    }
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "archive.products.analyze.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | settings,
        start_new_session=True,  # Ctrl-C is for the command, which then ends its workers
    )


def _ask(worker: "subprocess.Popen[bytes]", unit: Unit) -> None:
    assert worker.stdin and worker.stdout
    try:
        pickle.dump(unit, worker.stdin)
        worker.stdin.flush()
        error = pickle.load(worker.stdout)
    except (BrokenPipeError, EOFError):
        raise ArchiveError(f"A worker process was ended. {_NOTHING_CHANGED}") from None
    if error is not None:
        raise error
