"""What the jobs did, as the tables that `Archive` returns."""

from collections.abc import Iterable

from archive.jobs.ingest.outcome import Outcome
from archive.jobs.reread.account import Account
from archive.products.product import Result
from archive.store.rows import Rows

_OF_A_FILE = (
    *("name", "status", "file_id", "format"),
    *("first_time", "last_time", "rows_read", "rows_stored"),
)
_COUNTED = ("changed", "withdrawn", "gained")


def file_rows(outcomes: Iterable[Outcome]) -> Rows:
    rows = [(*(getattr(each, n) for n in _OF_A_FILE), len(each.skipped)) for each in outcomes]
    return Rows([*_OF_A_FILE, "rows_skipped"], rows)


def reread_rows(accounts: Iterable[Account]) -> Rows:
    rows = [
        (
            *(account.source.station, account.source.name, file.file_id, file.name, file.status),
            *(getattr(file, name).total() for name in _COUNTED),
            file.refusal,
        )
        for account in accounts
        for file in account.files
    ]
    return Rows(["station", "source", "file_id", "name", "status", *_COUNTED, "refusal"], rows)


def stacked(results: list[Result], name_sources: bool) -> Rows:
    """The tables of several runs, one under another."""
    keys = ["station", "source"] if name_sources else []
    rows = [
        (*row, *(result.task.source.station, result.task.source.name)[: len(keys)])
        for result in results
        for row in result.table.rows
    ]
    return Rows([*results[0].table.columns, *keys] if results else [], rows)
