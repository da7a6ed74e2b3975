"""Threads, for work whose time goes to NumPy and to the server rather than to Python."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import TypeVar

T = TypeVar("T")


def each_on_threads(do: Callable[[T], None], items: Sequence[T], count: int) -> Iterator[None]:
    """Yield as each item is done. After an error, those that have begun are waited for."""
    if min(count, len(items)) <= 1:
        yield from map(do, items)
        return
    threads = ThreadPoolExecutor(count)
    try:
        for done in as_completed([threads.submit(do, item) for item in items]):
            yield done.result()
    finally:
        threads.shutdown(cancel_futures=True)
