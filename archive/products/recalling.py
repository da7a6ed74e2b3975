"""A command's stored results, shown to a role that may not compute them."""

from collections.abc import Iterator
from contextlib import contextmanager

from archive.errors import ArchiveError
from archive.products import all_products
from archive.products.product import Request, Result, Task
from archive.products.runs import given_parameters, in_force
from archive.products.staleness import why_stale
from archive.store.database import Database
from archive.store.queries.results import Results
from archive.store.queries.session import reading
from archive.store.rows import Rows
from archive.store.runs import latest_run

_WARNINGS = """
    SELECT code, message FROM warnings WHERE {here} AND kind = ANY({kinds}::text[])
    ORDER BY run_id, ctid"""


def recall(db: Database, task: Task, request: Request) -> Result:
    if (own := task.product.part("run", "recall")) is None:
        raise not_stored(task)
    result: Result = own(db, task, request)
    return result


def not_stored(task: Task) -> ArchiveError:
    return ArchiveError(
        f"That is not stored for {task.source}, and this role may not store it. "
        "Add --dry-run to compute it without storing."
    )


@contextmanager
def recalling(db: Database, task: Task, request: Request) -> Iterator[tuple[Results, Result]]:
    """The source's results, and its latest run with its warnings but no tables yet.

    Refuses a request that would change the parameters.
    """
    with reading(db) as queries:
        conn, results = queries.conn, Results(queries, task.source, task.series)
        asked, kept = (
            in_force(conn, task, given_parameters(conn, task, each))
            for each in (request, Request())
        )
        if asked != kept or not (past := latest_run(conn, task.source.id, task.kind)):
            raise not_stored(task)
        along = (p for p in all_products() if p.runs_with == task.product.name)
        kinds = [task.kind, *(Task(product, task.source, task.series).kind for product in along)]
        warnings = [(code, text) for code, text in results.table(_WARNINGS, kinds=kinds).rows]
        if reason := why_stale(conn, task):
            stale = f"These are the results of run {past.id}, and out of date ({reason})."
            warnings.append(("stale", f"{stale} --dry-run computes them without storing."))
        in_order = {name: past.parameters[name] for name in kept if name in past.parameters}
        yield results, Result(task, past.id, in_order, warnings, Rows([], []), [])
