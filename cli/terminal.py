"""The frontend that `Archive` reports to: what it does is printed as it goes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import typer

from archive.errors import ArchiveError
from archive.layout.blocks import Block
from archive.model.warnings import DOUBT, doubts_first, severity
from archive.text import printable

from .blocks import show_blocks
from .ingesting import show_outcomes
from .output import note, say, show_parameters

if TYPE_CHECKING:
    from archive.api import Archive, Outcome, Result


@dataclass(frozen=True)
class Listing:
    """A table as `Archive` returns it to a command."""

    columns: list[str]
    rows: list[Sequence[Any]]
    attrs: dict[str, Any]

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]


class Terminal:
    def __init__(self, view: dict[str, Any] | None = None, yes: bool = False) -> None:
        self.view: dict[str, Any] | None = view or {}
        self._yes = yes

    def open(self, db: str | None, timeout: float | None = None) -> "Archive[Listing]":
        """Imported late, so that `--help` does not wait for the database driver."""
        from archive.api import open_for

        return open_for(self, db, timeout)

    def table(
        self, columns: list[str], rows: Iterable[Sequence[Any]], attrs: dict[str, Any]
    ) -> Listing:
        return Listing(columns, list(rows), attrs)

    def files(self, station: str, outcomes: Iterable["Outcome"], dry_run: bool) -> None:
        show_outcomes(station, outcomes, dry_run)

    def result(self, result: "Result", reason: str | None = None) -> None:
        task = result.task
        if reason:
            say(f"\n{task.source}: {task.kind}, run {result.run_id} ({reason})")
        show_parameters(result.parameters)
        show_blocks(result.blocks)
        self.warn(result.task.source, result.warnings[result.said_in_blocks :])

    def warn(self, source: object, warnings: Iterable[tuple[str, str]]) -> None:
        for code, message in doubts_first(warnings):
            note(f"{'Doubt' if severity(code) == DOUBT else 'Warning'}: {message}")

    def show(self, blocks: Iterable[Block]) -> None:
        show_blocks(blocks)

    def failure(self, message: str) -> None:
        note(message)

    def confirm(self, question: str) -> None:
        """Go on only with a yes, typed or given as --yes."""
        try:
            agreed = self._yes or typer.confirm(printable(question), err=True)
        except typer.Abort:
            agreed = False
        if not agreed:
            raise ArchiveError("Nothing was removed. Answer y, or give --yes.")


def open_archive(db: str | None) -> "Archive[Listing]":
    return Terminal().open(db)
