"""Whom `Archive` works for: a Python caller, or the terminal."""

import logging
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from archive.jobs.ingest.outcome import Outcome
from archive.layout.blocks import Block, Note
from archive.model.warnings import doubts_first
from archive.products.product import Result

if TYPE_CHECKING:
    import pandas as pd

Table_co = TypeVar("Table_co", covariant=True)

_log = logging.getLogger(__name__)


class Frontend(Protocol[Table_co]):
    """It hears of the work as it is done, and gives tables the form that its caller wants."""

    view: dict[str, Any] | None  # which of a run's tables to lay out; None for the short form

    def table(
        self, columns: list[str], rows: Iterable[Sequence[Any]], attrs: dict[str, Any]
    ) -> Table_co:
        """`rows` may be fetched as they are needed, but only during this call."""

    def files(self, station: str, outcomes: Iterable[Outcome], dry_run: bool) -> None:
        """Run through `outcomes`: each file is stored as its turn comes."""

    def result(self, result: Result, reason: str | None = None) -> None:
        """`reason` says why `update` ran it."""

    def warn(self, source: object, warnings: Iterable[tuple[str, str]]) -> None:
        """Codes and messages, about this source."""

    def show(self, blocks: Iterable[Block]) -> None: ...

    def failure(self, message: str) -> None:
        """One that does not stop the rest. It is raised as well, when that is done."""

    def confirm(self, question: str) -> None:
        """Raise, unless the removal may go on."""


def say(frontend: Frontend[Any], text: str) -> None:
    frontend.show([Note(text)])


class Python:
    """Frames for tables, and the logger `archive` for what the caller should know."""

    view: dict[str, Any] | None = None

    def table(
        self, columns: list[str], rows: Iterable[Sequence[Any]], attrs: dict[str, Any]
    ) -> "pd.DataFrame":
        from archive.api.frames import from_rows

        return from_rows(columns, rows, attrs)

    def files(self, station: str, outcomes: Iterable[Outcome], dry_run: bool) -> None:
        for outcome in outcomes:
            for notice in outcome.notices:
                _log.warning("%s: %s", outcome.name, notice)
            for line, cause in outcome.skipped[:1]:
                count = len(outcome.skipped)
                _log.warning(
                    "%s: skipped %d, such as line %d: %s", outcome.name, count, line, cause
                )

    def result(self, result: Result, reason: str | None = None) -> None:
        self.warn(result.task.source, result.warnings)

    def warn(self, source: object, warnings: Iterable[tuple[str, str]]) -> None:
        for _, message in doubts_first(warnings):
            _log.warning("%s: %s", source, message)

    def show(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            if isinstance(block, Note):
                _log.info("%s", block.text)

    def failure(self, message: str) -> None:
        """The caller learns of it from the error."""

    def confirm(self, question: str) -> None:
        """A call that removes is taken at its word."""
