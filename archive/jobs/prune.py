"""`db prune`: thin out the history of past days."""

from collections.abc import Iterator

from archive.jobs.lookup import chosen_sources
from archive.products import all_products
from archive.store.database import Database
from archive.store.renaming import as_it_is_now
from archive.store.runs import drop_superseded_runs
from archive.store.stations import locked
from archive.store.vacuum import reclaim
from archive.text import counted


def prune(db: Database, station: str | None) -> Iterator[str]:
    """Says what was done."""
    conn, count = db.conn, 0
    for source in chosen_sources(conn, station, None):
        with locked(conn, source.station), conn.transaction():
            as_it_is_now(conn, source)
            for product in all_products():
                if product.replaces_all:
                    count += drop_superseded_runs(conn, source.id, product.name)
                if own := product.part("history", "prune"):
                    count += own(conn, source)
    reclaim(db)
    yield f"Pruned {counted(count, 'run')}. Every estimate that was reported can still be traced."
