"""The frontend of `update --json` and `--quiet`: it keeps an account, and tells only faults."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from archive.layout.blocks import Block
from archive.model.warnings import severity

from .answers import Answer
from .outcomes import show_faults
from .output import note
from .terminal import Listing, Terminal

if TYPE_CHECKING:
    from archive.api import Outcome, Result

_OF_A_FILE = (
    *("name", "status", "file_id", "sources", "first_time", "last_time"),
    *("rows_read", "rows_stored", "notices", "error"),
)


class Unattended(Terminal):
    def __init__(self, answer: Answer, dry_run: bool) -> None:
        super().__init__()
        self._answer = answer
        answer.document = self._account = dict[str, Any](
            ok=True,
            errors=[],
            dry_run=dry_run,
            files=[],
            files_unchanged=0,
            runs=[],
            return_values=[],
            new_doubts=[],
            would_run=[],
        )

    def files(self, station: str, outcomes: Iterable["Outcome"], dry_run: bool) -> None:
        faulty = []
        for outcome in outcomes:
            if outcome.status == "unchanged":
                self._account["files_unchanged"] += 1
                continue
            facts = {name: getattr(outcome, name) for name in _OF_A_FILE}
            skipped = {"rows_skipped": len(outcome.skipped)}
            self._account["files"].append({"station": station} | facts | skipped)
            if outcome.status == "failed":
                self._answer.errors.append(str(outcome.error))
            if outcome.status == "failed" or outcome.skipped:
                faulty.append(outcome)
        self._answer.needs_attention |= bool(faulty)
        show_faults(station, faulty)

    def result(self, result: "Result", reason: str | None = None) -> None:
        source = result.task.source
        self._account["runs"].append(
            {
                "station": source.station,
                "source": source.name,
                "kind": result.task.kind,
                "run_id": result.run_id,
                "reason": reason,
                "warnings": [
                    {"code": code, "severity": severity(code), "message": message}
                    for code, message in result.warnings
                ],
            }
        )

    def table(
        self, columns: list[str], rows: Iterable[Sequence[Any]], attrs: dict[str, Any]
    ) -> Listing:
        """`update` lays out its table before it raises what failed."""
        table = super().table(columns, rows, attrs)
        self._account.update(attrs, return_values=table.records())
        for doubt in attrs["new_doubts"]:
            self._answer.needs_attention = True
            note(f"{doubt['station']} ({doubt['source']}): new doubt: {doubt['message']}")
        return table

    def failure(self, message: str) -> None:
        self._answer.errors.append(message)
        super().failure(message)

    def warn(self, source: object, warnings: Iterable[tuple[str, str]]) -> None:
        """A doubt that stands was told when it was new."""

    def show(self, blocks: Iterable[Block]) -> None:
        """The account has the results."""
