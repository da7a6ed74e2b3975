"""A worker that does some of a long record's runs, while the command does the others."""

from concurrent.futures import Future
from functools import cache
from typing import Self

from archive.products import all_products
from archive.products.product import Result, Task
from archive.products.staleness import run_if_stale
from archive.store.database import Database, explained_errors
from archive.store.stations import Source
from archive.workers import Workers, available_cores

_FEWEST_SEA_STATES = 100_000  # with fewer, the runs take less time than the worker's start
_FEWEST_BYTES = 3_000_000  # of new files that may hold as many


class SecondCore:
    def __init__(self, db: Database) -> None:
        self._db, self._workers, self._started = db, Workers(1), False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self._workers.__exit__(*failure)

    def serves(self, source: Source) -> bool:
        return source.sea_states >= _FEWEST_SEA_STATES and available_cores() > 1

    def expect(self, sources: list[Source], bytes_to_read: int) -> None:
        """Have it load its libraries now, while the command is still reading files."""
        is_much = bytes_to_read >= _FEWEST_BYTES and available_cores() > 1
        if not self._started and (is_much or any(map(self.serves, sources))):
            self._started = True
            self._workers.submit(_load, self._db.conninfo, self._db.timeout)

    def submit(self, task: Task) -> "Future[tuple[str, Result] | None]":
        self._started = True
        return self._workers.submit(_run, self._db.conninfo, self._db.timeout, task)


@cache
def _database(conninfo: str, timeout: float) -> Database:
    return Database(conninfo, any_version=True, timeout=timeout)


def _load(conninfo: str, timeout: float) -> None:
    for product in all_products():
        if product.runs_aside:
            product.part("run", "run")
    _database(conninfo, timeout)


def _run(conninfo: str, timeout: float, task: Task) -> tuple[str, Result] | None:
    with explained_errors():
        return run_if_stale(_database(conninfo, timeout), task)
