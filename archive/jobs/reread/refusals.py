"""The warnings about files that today's readers refuse."""

from archive.jobs.reread.account import refusal_warning
from archive.store.database import Connection
from archive.store.files import refusals
from archive.store.runs import latest_run, replace_warnings
from archive.store.stations import Source

KIND = "reread"


def restate_refusals(conn: Connection, source: Source, run_id: int) -> None:
    """Make `warnings` name just the files that are held and refused."""
    warnings = [("file_refused", refusal_warning(*file)) for file in refusals(conn, source.id)]
    replace_warnings(conn, source, KIND, run_id, warnings)


def forget_removed(conn: Connection, source: Source) -> None:
    """A refused file's warning goes with it."""
    if past := latest_run(conn, source.id, KIND):
        restate_refusals(conn, source, past.id)
