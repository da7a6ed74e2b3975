"""Progress of long work: drawn when standard error is a terminal."""

import logging
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

_SECONDS_BETWEEN_LINES = 10

_log = logging.getLogger(__name__)


def track_aloud(items: Sequence[T], label: str) -> Iterator[T]:
    """As `track`, and in a log too: for work that keeps everyone else waiting."""
    said = time.monotonic()
    if items and not sys.stderr.isatty():
        _log.info("%s: %s to do.", label, len(items))
    for done, item in enumerate(track(items, label)):
        if not sys.stderr.isatty() and time.monotonic() - said > _SECONDS_BETWEEN_LINES:
            _log.info("%s: %s of %s done.", label, done, len(items))
            said = time.monotonic()
        yield item


def track(
    items: Iterable[T], label: str, total: int | Callable[[], int] | None = None
) -> Iterator[T]:
    """A `total` that takes work to find is given as a function, and asked only for a terminal."""
    if not sys.stderr.isatty():
        yield from items
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    from archive.text import printable

    # Results that go to a file or a pipe must not be drawn above the bar instead.
    with Progress(
        console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty()
    ) as progress:
        count = total() if callable(total) else total
        yield from progress.track(items, count, description=escape(printable(label)))
