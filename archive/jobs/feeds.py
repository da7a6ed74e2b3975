"""Adding, reading and removing feeds."""

import glob
import logging
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from archive.errors import ArchiveError, UsageError
from archive.jobs.fetch import keep_current
from archive.jobs.health import checked_hours
from archive.jobs.ingest.job import ingest_paths
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.request import Ingest
from archive.readers.files import is_pattern, matching_paths
from archive.readers.options import ReadOptions
from archive.store import feeds as store
from archive.store.database import Connection, Database, explained_errors
from archive.store.feeds import NDBC, PATH, Feed
from archive.store.files import StoredFile
from archive.store.stations import get_station, insert_station, locked
from archive.store.subscriptions import delete_subscription
from archive.text import counted, storable

_log = logging.getLogger(__name__)

_LONGEST_PATH = 2000  # bytes that an index entry has room for
_LARGEST_ID = 2**31 - 1


def add_feed(
    conn: Connection, request: Ingest, path: str, max_age: float | None
) -> tuple[Feed, bool]:
    """The feed, and whether its station is new."""
    location = _absolute(path)
    hours = None if max_age is None else checked_hours(max_age, allow_zero=True)
    with locked(conn, request.station), conn.transaction():
        is_new_station = insert_station(conn, request.station)
        key = (request.station, PATH, location, request.source)
        feed_id = store.save_feed(conn, *key, request.given)
        if hours is not None:
            store.set_max_age(conn, feed_id, hours)
        feed = _by_number(conn, feed_id)
    if not matching_paths(location):
        _log.warning("Nothing is at %s yet. The feed fails until something is.", location)
    return feed, is_new_station


def _absolute(path: str) -> str:
    """With its links unresolved, so that a feed follows a link that is moved on."""
    if "://" in path:
        raise UsageError(f"{path} is an address, and no path. `metocean fetch` downloads.")
    if not path.strip() or storable(path) != path or len(path.encode()) > _LONGEST_PATH:
        raise UsageError(f"A feed's path must be UTF-8 text of 1 to {_LONGEST_PATH:,} bytes.")
    path = os.path.expanduser(path)  # noqa: PTH111 (a quoted pattern still has its ~)
    if is_pattern(path):
        path = os.path.join(glob.escape(os.getcwd()), path)  # noqa: PTH109, PTH118
    return os.path.abspath(path)  # noqa: PTH100


def find_feed(conn: Connection, feed: int | str, place: str | None) -> Feed:
    """By its number, or by its station and its path, address or NDBC id."""
    if place is None and (isinstance(feed, int) or (feed.isdecimal() and len(feed) < 20)):
        return _by_number(conn, int(feed), _of_station_named(conn, str(feed)))
    found = store.feeds_of(conn, get_station(conn, str(feed)).code)
    if place is not None:
        names = {place} if "://" in place else {place, _absolute(place)}
        found = [each for each in found if each.location in names]
    if len(found) == 1:
        return found[0]
    count = counted(len(found), "feed") if found else "no feed"
    raise ArchiveError(
        f'Station "{feed}" has {count}{f" at {place}" * bool(place)}. '
        "Give a feed_id from `metocean feed list`."
    )


def _of_station_named(conn: Connection, number: str) -> str:
    """Many a station's code is a number. It is never taken for one: a repeat would remove more."""
    feeds = ", ".join(map(str, store.feeds_of(conn, number)))
    return feeds and f'Station "{number}" has {feeds}: give the number of the feed.'


def _by_number(conn: Connection, feed_id: int, cure: str = "") -> Feed:
    if 0 < feed_id <= _LARGEST_ID and (feed := store.find_feed(conn, feed_id)):
        return feed
    cure = cure or "`metocean feed list` shows those there are."
    raise ArchiveError(f"There is no feed {feed_id}. {cure}")


def remove_feed(conn: Connection, feed: Feed) -> None:
    with locked(conn, feed.station), conn.transaction():
        if feed.kind == NDBC:
            delete_subscription(conn, feed.station)
        store.delete_feed(conn, feed.feed_id)


def warn_of_return(conn: Connection, removed: Sequence[StoredFile]) -> None:
    """`update` skips the bytes that were removed, but a logger's file soon has others."""
    for feed in store.feeds_of(conn):
        paths = [Path(file.path) for file in removed if file.path and file.station == feed.station]
        read = {*map(Path, matching_paths(feed.location))} if paths and feed.kind == PATH else set()
        if any(path.exists() and read & {path, *path.parents} for path in paths):
            _log.warning(
                "What was removed still lies where %s reads. If such a file grows or changes, "
                "`update` stores all its rows again: mend it, or move it away.",
                feed,
            )


def read_feed(
    db: Database, feed: Feed, dry_run: bool, before_reading: Callable[[int], None]
) -> Iterator[Outcome]:
    """Store what is new. Whatever goes wrong is an outcome, so that the other feeds go on."""
    try:
        with explained_errors():
            if feed.kind == PATH:
                yield from _read_path(db, feed, dry_run, before_reading)
            else:
                yield from keep_current(db, feed)
    except ArchiveError as error:
        yield Outcome(feed.location, "failed", str(error))
    except Exception as error:
        cause = f"reading it failed with {error!r}, which is a fault of the program."
        yield Outcome(feed.location, "failed", f"{feed.location}: {cause} Please report it.")


def _read_path(
    db: Database, feed: Feed, dry_run: bool, before_reading: Callable[[int], None]
) -> Iterator[Outcome]:
    options = ReadOptions(**feed.options)
    request = Ingest(
        feed.station, feed.source, options, dry_run, skip_removed=True, known_strays=feed.strays
    )
    if not (paths := matching_paths(feed.location)):
        cause = (
            "nothing matches" if is_pattern(feed.location) else "there is no such file or folder"
        )
        raise ArchiveError(
            f"{feed.location}: {cause}. Check that its disk is mounted and readable, "
            f"or run `metocean feed remove {feed.feed_id}`."
        )
    all_of_them = ", ".join(paths)
    for outcome in ingest_paths(db, request, paths, before_reading):
        if len(paths) > 1 and outcome.name == all_of_them:
            error = str(outcome.error).replace(all_of_them, feed.location)
            yield replace(outcome, name=feed.location, error=error)
        else:
            yield outcome


def note_attempt(conn: Connection, feed_id: int, outcomes: Sequence[Outcome]) -> None:
    """Remember how reading a feed went: it is failing until an attempt has no failure."""
    file_ids = [each.file_id for each in outcomes if each.file_id is not None]
    strays = {each.stray_key: storable(str(each.error)) for each in outcomes if each.stray_key}
    store.note_attempt(conn, feed_id, file_ids, strays, _first_error(outcomes))


def _first_error(outcomes: Iterable[Outcome]) -> str | None:
    errors = [" ".join(str(o.error).splitlines()) for o in outcomes if o.status == "failed"]
    if len(errors) > 1:
        return f"{errors[0]} ({counted(len(errors) - 1, 'more file')} failed too.)"
    return errors[0] if errors else None
