"""The main job's second half: recompute whatever is stale."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from archive.errors import ArchiveError
from archive.jobs.second_core import SecondCore
from archive.products import all_products
from archive.products.product import Product, Result, Task
from archive.products.staleness import run_if_stale, stale_products, why_stale
from archive.store.database import Database, explained_errors
from archive.store.runs import standing_doubts
from archive.store.stations import Source, source_by_id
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
    db: Database, sources: list[Source], second_core: SecondCore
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
                for event in () if source in failed else _turn(db, source, in_turn, second_core):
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
        [product for product in products if product.stands_alone],
        [product for product in rest if product.reads_other_sources],
    ]


def _run_in_turn(
    db: Database, source: Source, products: list[Product]
) -> Iterator[Computed | Failed]:
    """A failure ends the turn."""
    for product in products:
        try:
            with explained_errors():
                for task in product.tasks(db.conn, source):
                    if computed := run_if_stale(db, task):
                        yield Computed(*computed)
        except Exception as error:
            yield _failure(source, product, error)
            return


def _run_side_by_side(
    db: Database, source: Source, products: list[Product], second_core: SecondCore
) -> Iterator[Computed | Failed]:
    """The same, told in the same order, with some of the runs on the second core."""
    with explained_errors():
        tasks = [task for product in products for task in product.tasks(db.conn, source)]
        aside = [task for task in tasks if task.runs_aside and why_stale(db.conn, task)]
    work = {task: second_core.submit(task).result for task in aside}
    own = {task: partial(run_if_stale, db, task) for task in tasks if task not in work}
    events: dict[Task, Computed | Failed | None] = {}
    for task, finish in (own | work).items():
        try:
            with explained_errors():
                computed = finish()
            events[task] = computed and Computed(*computed)
        except Exception as error:
            events[task] = _failure(source, task.product, error)
    return filter(None, map(events.get, tasks))


def _failure(source: Source, product: Product, error: Exception) -> Failed:
    if isinstance(error, ArchiveError):
        return Failed(f"{source}: {product.name} failed. {error}")
    return Failed(
        f"{source}: {product.name} failed with {error!r}, which is a fault of the program. "
        f"The earlier results stand. `metocean {product.command}` shows where it happens."
    )


def _turn(
    db: Database, source: Source, products: list[Product], second_core: SecondCore
) -> Iterator[Computed | Failed]:
    if any(product.runs_aside for product in products):
        source = source_by_id(db.conn, source.id)  # an earlier round may have filled it
        if second_core.serves(source):
            return _run_side_by_side(db, source, products, second_core)
    return _run_in_turn(db, source, products)
