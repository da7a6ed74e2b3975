"""The main job's second half: recompute whatever is stale."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from archive.errors import ArchiveError
from archive.products import all_products
from archive.products.product import Product, Request, Result, Task
from archive.products.staleness import stale_products, why_stale
from archive.store.database import Database, explained_errors
from archive.store.runs import standing_doubts
from archive.store.stations import Source, locked, source_by_id
from archive.store.vacuum import tidy


@dataclass(frozen=True)
class Computed:
    reason: str
    result: Result


@dataclass(frozen=True)
class Current:
    """A source that needed nothing."""

    source: Source


@dataclass(frozen=True)
class Doubted:
    """The codes and messages of the doubts that earlier runs raised, and that still stand."""

    source: Source
    doubts: list[tuple[str, str]]


@dataclass(frozen=True)
class Failed:
    message: str


def recompute(
    db: Database, sources: list[Source]
) -> Iterator[Computed | Current | Doubted | Failed]:
    """Run what is stale. One source's failure does not stop the others."""
    for _, group in groupby(sources, key=lambda source: source.station):
        at_station = list(group)
        touched: set[Source] = set()
        failed: set[Source] = set()
        earlier = {source: standing_doubts(db.conn, source) for source in at_station}
        due = any(stale_products(db.conn, source) for source in at_station)
        for in_turn in _rounds() if due else ():
            for source in at_station:
                for event in () if source in failed else _run_in_turn(db, source, in_turn):
                    touched.add(source)
                    if isinstance(event, Failed):
                        failed.add(source)
                    yield event
        for source in at_station:
            if source not in touched:
                yield Current(source)
            standing = standing_doubts(db.conn, source) if due else earlier[source]
            if doubts := [doubt[1:] for doubt in standing if doubt in earlier[source]]:
                yield Doubted(source, doubts)
    tidy(db)


def _rounds() -> list[list[Product]]:
    """Each round goes through all of a station's sources before the next begins."""
    products = all_products()
    rest = [product for product in products if not product.makes_observations]
    return [
        *([product] for product in products if product.makes_observations),
        [product for product in rest if not product.reads_other_sources],
        [product for product in rest if product.reads_other_sources],
    ]


def _run_in_turn(
    db: Database, source: Source, products: list[Product]
) -> Iterator[Computed | Failed]:
    """Each product may read what those before it wrote, so a failure ends the turn."""
    for product in products:
        try:
            with explained_errors():
                for task in product.tasks(db.conn, source):
                    if computed := _run_if_stale(db, task):
                        yield computed
        except ArchiveError as error:
            yield Failed(f"{source}: {product.name} failed. {error}")
            return
        except Exception as error:
            yield Failed(
                f"{source}: {product.name} failed with {error!r}, which is a fault of the program. "
                f"The earlier results stand. `metocean {product.command}` shows where it happens."
            )
            return


def _run_if_stale(db: Database, task: Task) -> Computed | None:
    # Asked under the lock, so that of two updates at once only one does the work.
    with locked(db.conn, task.source.station):
        task = replace(task, source=source_by_id(db.conn, task.source.id))
        reason = why_stale(db.conn, task)
        return Computed(reason, task.product.run(db, task, Request())) if reason else None
