"""Which of a source's results are out of date, and why."""

from dataclasses import replace

from archive.model.variables import CHECKS_VERSION
from archive.products import all_products
from archive.products.product import Product, Request, Result, Task
from archive.products.results_read import runs_read
from archive.products.runs import given_parameters, in_force, locked_for
from archive.readers.registry import reader_version
from archive.store.database import Connection, Database
from archive.store.files import reader_versions
from archive.store.renaming import as_it_is_now
from archive.store.runs import latest_run
from archive.store.stations import Source
from archive.text import counted


def why_stale(conn: Connection, task: Task) -> str | None:
    """Why a run is needed; None if its results are current or it has nothing to read."""
    source, product = task.source, task.product
    given = given_parameters(conn, task, Request())
    revision = product.revision_read(conn, source, given)
    if revision is None:
        return None
    past = latest_run(conn, source.id, task.kind)
    if past is None:
        return "never computed"
    # A new release changes data and method at once, and either may be what moves a value.
    changes = {
        "data or flags changed": past.revision != revision,
        "depth changed": past.depth != source.depth,
        "method changed": past.method_version != product.version,
    }
    if any(changes.values()):
        return "; ".join(change for change, happened in changes.items() if happened)
    if past.parameters != in_force(conn, task, given):
        return "parameters changed"
    if any(run[0] > past.id for run in runs_read(conn, product, source.id, given, None)):
        return "results that it builds on changed"
    return product.outdated_by(conn, source)


def run_if_stale(db: Database, task: Task) -> tuple[str, Result] | None:
    """Asked under the lock, so that of two updates at once only one does the work."""
    with locked_for(db.conn, task):
        task = replace(task, source=as_it_is_now(db.conn, task.source))
        reason = why_stale(db.conn, task)
        return (reason, task.product.run(db, task, Request())) if reason else None


def stale_products(conn: Connection, source: Source) -> dict[Product, str]:
    """Those that are due, each with the reason of its first stale task."""
    stale: dict[Product, str] = {}
    waiting = None
    for product in all_products():
        tasks = product.tasks(conn, source)
        reason = next(filter(None, (why_stale(conn, task) for task in tasks)), None)
        if reason := reason or (waiting if tasks and product.stands_alone else None):
            stale[product] = reason
            waiting = f"waits for the {product.title}" if product.makes_observations else waiting
    return stale


def due_before(conn: Connection, task: Task) -> list[Task]:
    """The stale tasks of the products that have no command of their own, and run with this one."""
    others = (other for other in all_products() if other.runs_with == task.product.name)
    return [t for other in others for t in other.tasks(conn, task.source) if why_stale(conn, t)]


def rereading_due(conn: Connection, source: Source) -> str | None:
    """Why the source's files must be read again, or its values checked again."""
    held = reader_versions(conn, source.id)
    if count := sum(n for name, version, n in held if version < reader_version(name)):
        return f"{counted(count, 'file')} due for a newer reader"
    if source.checks_version < CHECKS_VERSION and (source.revision or not source.checks_version):
        return "quality control is due"
    return None


def all_that_is_due(conn: Connection, source: Source) -> dict[str, str]:
    """By the name of the command that does it, why."""
    stale: dict[str, str] = {}
    for product, reason in stale_products(conn, source).items():
        stale.setdefault(product.command, reason)
    rereading = rereading_due(conn, source)
    return ({"reread": rereading} if rereading else {}) | stale
