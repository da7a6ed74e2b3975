"""Downloading what the archive lacks from NDBC and from ERDDAP servers."""

from collections.abc import Iterator

from archive.jobs.ingest.outcome import Outcome
from archive.store.database import Database
from archive.store.feeds import NDBC, Feed
from archive.store.subscriptions import find_subscription


def keep_current(db: Database, feed: Feed) -> Iterator[Outcome]:
    """Fetch and ingest what is new. Only now is httpx needed.

    A download that fails is an outcome and never an error, so that the analysis goes on.
    """
    if feed.kind != NDBC:
        from archive.jobs.fetch.erddap.job import follow as follow_erddap

        yield from follow_erddap(db, feed)
    elif subscription := find_subscription(db.conn, feed.station):
        from archive.jobs.fetch.job import follow

        yield from follow(db, subscription)
