"""What every computation shares: remembered parameters, and a run's life."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from archive.errors import UsageError
from archive.layout.blocks import Block
from archive.products.product import Request, Result, Task
from archive.store import runs as store
from archive.store.database import Connection, Database
from archive.store.queries.results import Results
from archive.store.queries.session import reading
from archive.store.renaming import as_it_is_now
from archive.store.rows import Rows
from archive.store.runs import Parameters
from archive.store.stations import Source, locked, locked_for_results

if TYPE_CHECKING:
    import numpy as np

    from archive.observations.derived import DerivedSeries

AUTO = "auto"  # as a parameter: forget the remembered one


@dataclass
class Run:
    db: Database
    id: int
    task: Task
    parameters: Parameters  # all that are in force
    given: Parameters  # those that came from the user
    warnings: list[tuple[str, str]] = field(default_factory=list)

    @property
    def conn(self) -> Connection:
        return self.db.conn

    @property
    def source(self) -> Source:
        return self.task.source

    @contextmanager
    def reading(self) -> Iterator[Results]:
        """The source as the run has left it so far."""
        with reading(self.db) as queries:
            yield Results(queries, self.source, self.task.series)

    def clear(self, *tables: str, **keys: Any) -> None:
        """Drop the source's earlier rows from tables of results: all, or those with these keys."""
        for table in tables:
            store.clear_results(self.conn, table, self.source, **keys)

    def write(self, table: str, columns: Mapping[str, Any]) -> None:
        """Append to a table of results; `copy_in` says what a column may be."""
        from archive.store.bulk import copy_in

        keys = {"station": self.source.station, "source": self.source.name, "run_id": self.id}
        copy_in(self.conn, table, {**keys, **columns})

    def derive(self, series: "DerivedSeries", since: "np.datetime64 | None" = None) -> None:
        """Replace the series that this product gave the source, all of them or from `since` on."""
        from archive.observations.derived import derive_series

        derive_series(self.conn, self.source.id, self.task.product.name, series, since)

    def warn(self, code: str, message: str) -> None:
        self.warnings.append((code, message))

    def result(self, table: Rows, blocks: Iterable[Block]) -> Result:
        return Result(self.task, self.id, self.parameters, self.warnings, table, list(blocks))

    def finish(self) -> None:
        """Make the run visible and its parameters stick. Call it in its results' transaction."""
        kind = self.task.kind
        store.remember_parameters(self.conn, self.source.id, kind, self.given)
        store.replace_warnings(self.conn, self.source, kind, self.id, self.warnings)
        store.finish_run(self.conn, self.id, self.task.series)


@contextmanager
def running(db: Database, task: Task, request: Request) -> Iterator[Run]:
    """One run in one transaction, which a dry run rolls back: make its `result` inside it."""
    with locked_for(db.conn, task), db.conn.transaction(force_rollback=request.dry_run):
        run = begin_run(db, task, request)
        yield run
        run.finish()


def locked_for(conn: Connection, task: Task) -> AbstractContextManager[None]:
    if task.product.stands_alone:
        return locked_for_results(conn, task.source, task.kind)
    return locked(conn, task.source.station)


def begin_run(db: Database, task: Task, request: Request) -> Run:
    """For a run that spans transactions. Hold the station's lock until it has finished."""
    conn, product = db.conn, task.product
    source = as_it_is_now(conn, task.source)  # it may have changed while we waited for the lock
    given = given_parameters(conn, task, request)
    parameters = in_force(conn, task, given)
    revision = product.revision_read(conn, source, given)
    run_id = store.insert_run(conn, source, task.kind, product.version, parameters, revision)
    return Run(db, run_id, replace(task, source=source), parameters, given)


def given_parameters(conn: Connection, task: Task, request: Request) -> Parameters:
    """Those of the request, over those that are remembered."""
    given = _plain({name: v for name, v in request.parameters.items() if v is not None})
    known = task.product.defaults_for(conn, task, {})
    if unknown := given.keys() - known.keys():
        raise UsageError(
            f"{task.product.name} has no parameter {min(unknown)}. It has: {', '.join(known)}."
        )
    earlier = {} if request.reset else store.remembered_parameters(conn, task.source.id, task.kind)
    return {name: value for name, value in (earlier | given).items() if value != AUTO}


def in_force(conn: Connection, task: Task, given: Parameters) -> Parameters:
    return _plain(task.product.defaults_for(conn, task, given)) | given


def _plain(parameters: Parameters) -> Parameters:
    """As they come back from the database: tuples as lists, and no NaN."""
    try:
        plain: Parameters = json.loads(json.dumps(parameters, allow_nan=False, default=_from_numpy))
    except (AttributeError, TypeError, ValueError):
        raise UsageError(
            f"Parameters must be finite numbers, text or lists: {parameters}."
        ) from None
    return plain


def _from_numpy(value: Any) -> Any:
    return value.tolist()
