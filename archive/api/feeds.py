"""`Archive.add_feed`, `feeds` and `remove_feed`."""

import os
import shlex
from typing import TYPE_CHECKING, Any

from archive.api.calls import StrPath, job, read_options
from archive.api.frontend import say
from archive.jobs import feeds as jobs
from archive.jobs import overview
from archive.jobs.ingest.request import Ingest
from archive.store.queries.session import reading

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def add_feed(
    self: "Archive[Table]",
    station: str,
    path: StrPath,
    *,
    source: str | None = None,
    max_age: float | None = None,
    **options: Any,
) -> int:
    """Have every `update` read a file, folder or pattern. Returns the feed's number.

    Takes the reading options of `ingest`; the same path and source again replaces them.
    The feed is silent after `max_age` hours without data, or never if that is 0.
    """
    request = Ingest(station, source, read_options(options))
    feed, is_new_station = jobs.add_feed(self._db.conn, request, os.fsdecode(path), max_age)
    if is_new_station:
        say(self._frontend, f"Created station {station}.")
    typed = f" with {' '.join(request.typed)}" * bool(request.typed)
    say(self._frontend, f"{station}: every update now reads {feed}{typed}.")
    say(self._frontend, f"Run `metocean update {shlex.quote(station)}` to see how it is read.")
    return feed.feed_id


@job
def feeds(self: "Archive[Table]", station: str | None = None) -> "Table":
    """The paths and fetches that `update` reads, each with its `health`."""
    with reading(self._db) as queries:
        return self._table(overview.list_feeds(queries, station))


@job
def remove_feed(self: "Archive[Table]", feed: int | str, path: StrPath | None = None) -> None:
    """Stop reading a feed: by its number, or by its station and path. What it brought stays."""
    found = jobs.find_feed(self._db.conn, feed, None if path is None else os.fsdecode(path))
    jobs.remove_feed(self._db.conn, found)
    say(self._frontend, f"{found.station}: removed {found}. What it brought stays.")
