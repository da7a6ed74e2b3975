"""Worker processes, for work that should use every core.

Not `multiprocessing`: its workers run the user's script again, and outlive a kill.
"""

import gc
import os
import pickle
import subprocess
import sys
import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, Self, TypeVar

from archive.errors import ArchiveError

T = TypeVar("T")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """Up to `count` processes, started as they are needed and ended on leaving."""

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count)
        self._started: list[subprocess.Popen[bytes]] = []
        self._idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()

    def submit(self, function: Callable[..., T], *arguments: Any) -> "Future[T]":
        """The function must be importable, and its arguments and result picklable."""
        return self._threads.submit(self._delegate, function, arguments)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._started:
            worker.kill()
        self._threads.shutdown()
        for worker in self._started:
            worker.kill()  # one may have started meanwhile
            with suppress(BrokenPipeError), worker:
                pass

    def _delegate(self, function: Callable[..., T], arguments: tuple[Any, ...]) -> T:
        try:
            worker = self._idle.get_nowait()
        except Empty:
            self._started.append(worker := _start())
        assert worker.stdin and worker.stdout
        try:
            pickle.dump((function, arguments), worker.stdin)
            worker.stdin.flush()
            result: T
            result, error = pickle.load(worker.stdout)
        except (BrokenPipeError, EOFError, pickle.UnpicklingError):
            raise ArchiveError(
                "A worker process was ended. What was finished stands. Repeat the command."
            ) from None
        finally:
            self._idle.put(worker)
        if error is not None:
            raise error
        return result


def _start() -> "subprocess.Popen[bytes]":
    settings = {
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
        # glibc would hand each batch's memory back, and fault it in again for the next.
        "MALLOC_TOP_PAD_": str(64 << 20),
        # In huge pages, going through a batch misses fewer addresses in the processor's cache.
        "GLIBC_TUNABLES": os.environ.get("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1"),
    }
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "archive.workers"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | settings,
        start_new_session=True,  # Ctrl-C is for the command, which then ends its workers
    )


def _serve() -> None:
    """Answer each call with its result and its error, until the pipe closes."""
    gc.set_threshold(100_000)  # imports and rows make many objects and little garbage
    while True:
        function, arguments = pickle.load(sys.stdin.buffer)
        answer: tuple[Any, Exception | None]
        try:
            answer = function(*arguments), None
        except Exception as error:
            error.add_note(traceback.format_exc())
            answer = None, error
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        _serve()
    os._exit(0)  # a plain exit would flush the closed pipe again, and complain
