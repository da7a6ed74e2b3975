"""The account of an ingest: each of the first files as it is done, and a summary of the rest."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING

from archive.text import counted, printable, show_time

from .output import note, say

if TYPE_CHECKING:
    from archive.api import Outcome

_FILES_NAMED = 40  # of those stored, and of those that fail for one cause
_ALIKE_NAMED = 3  # of the later notices that differ only in their numbers
_LINES_NAMED = 8
_TIME = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+")


def show_outcomes(station: str, outcomes: Iterable["Outcome"], dry_run: bool) -> None:
    account = _Account(station, dry_run)
    for outcome in outcomes:
        account.add(outcome)
    account.close()


def show_faults(station: str, outcomes: Iterable["Outcome"]) -> None:
    """Only the files that failed and the lines that were skipped."""
    account = _Account(station, dry_run=False)
    for outcome in outcomes:
        if outcome.status == "failed":
            account.add(outcome)
        else:
            account.show_skipped(outcome)
    account.show_unsaid()


class _Account:
    def __init__(self, station: str, dry_run: bool) -> None:
        self._station, self._dry_run = station, dry_run
        self._tally: Counter[str] = Counter()
        self._said: set[str] = set()  # what a hundred files have in common is said once
        self._kinds: Counter[str] = Counter()  # texts, with their numbers taken out
        self._unsaid: Counter[str] = Counter()  # by the last of their kind that was said
        self._examples: dict[str, str] = {}
        self._stored: list[Outcome] = []

    def add(self, outcome: "Outcome") -> None:
        self._tally[outcome.status] += 1
        if outcome.status == "failed":
            error, name = str(outcome.error), printable(outcome.name)
            self._note(
                error.replace(outcome.name, name), error.replace(outcome.name, ""), _FILES_NAMED
            )
        elif outcome.status == "stray":
            text = f"passed over: {outcome.error}"
            self._note(f"{printable(outcome.name)}: {text}", text, _FILES_NAMED)
        elif outcome.status == "unchanged":
            self._show_notices(outcome)
        elif outcome.format is not None:
            self._show_stored(outcome)

    def close(self) -> None:
        if rest := self._stored[_FILES_NAMED:]:
            say(f"And {counted(len(rest), 'more file')}: {self._rows(rest)}")
        self.show_unsaid()
        if count := self._tally["unchanged"]:
            say(f"{counted(count, 'file')} already stored: unchanged.")
        if count := self._tally["removed earlier"]:
            say(f"{counted(count, 'file')} skipped, as removed earlier; `ingest` brings them back.")
        if (count := self._tally["failed"]) and self._tally.total() > 1:
            note(f"{count} of {self._tally.total()} files failed.")
        if self._dry_run:
            say("Dry run: nothing was stored.")

    def show_unsaid(self) -> None:
        for kind, count in self._unsaid.items():
            note(f"{counted(count, 'more file')} like this one: {self._examples[kind]}")

    def show_skipped(self, outcome: "Outcome") -> None:
        if outcome.skipped:
            message = _skipped(printable(outcome.name), outcome.skipped)
            self._note(message, "lines skipped", _FILES_NAMED)

    def _show_stored(self, outcome: "Outcome") -> None:
        if outcome.new_station and self._is_new("station"):
            verb = "Would create" if self._dry_run else "Created"
            say(f"{verb} station {printable(self._station)}.")
        self._stored.append(outcome)
        name, is_named = printable(outcome.name), len(self._stored) <= _FILES_NAMED
        understood = "; ".join([f"  format: {outcome.format}", *outcome.understood])
        is_other_layout = self._is_new(_kind_of(understood))
        if is_named:
            say(f"{name}: {self._rows([outcome])}{self._news(outcome)}")
        if (is_named and self._is_new(_TIME.sub("", understood))) or is_other_layout:
            say(printable(understood if is_named else f"{name}:{understood}"))
        self._show_notices(outcome)
        self.show_skipped(outcome)

    def _rows(self, outcomes: list["Outcome"]) -> str:
        stored, read = (sum(getattr(o, n) for o in outcomes) for n in ("rows_stored", "rows_read"))
        sources = " and ".join(dict.fromkeys(name for each in outcomes for name in each.sources))
        times = [time for each in outcomes for time in (each.first_time, each.last_time) if time]
        period = f", {show_time(min(times))} to {show_time(max(times))} UTC" if times else ""
        verb = "for" if self._dry_run else "stored in"
        return f"{stored:,} of {counted(read, 'row')} {verb} {printable(sources)}{period}"

    def _news(self, outcome: "Outcome") -> str:
        return {
            "grown": " (the file has grown)",
            "put back": " (the file was put back, and counts again)",
            "replaced": f" ({'would replace' if self._dry_run else 'replaced'} the earlier ingest, "
            "as the reading options differ)",
        }.get(outcome.status, "")

    def _show_notices(self, outcome: "Outcome") -> None:
        for notice in filter(self._is_new, outcome.notices):
            most = _FILES_NAMED if len(self._stored) <= _FILES_NAMED else _ALIKE_NAMED
            self._note(f"{printable(outcome.name)}: {printable(notice)}", notice, most)

    def _note(self, message: str, text: str, most: int) -> None:
        """Say `message`, or only count it once `most` with a like `text` have been said."""
        kind = _kind_of(text)
        self._kinds[kind] += 1
        if self._kinds[kind] <= most:
            note(message)
            self._examples[kind] = message.splitlines()[0]
        else:
            self._unsaid[kind] += 1

    def _is_new(self, text: str) -> bool:
        is_new = text not in self._said
        self._said.add(text)
        return is_new


def _kind_of(text: str) -> str:
    return re.sub(r"\d[\d,.]*", "#", text)


def _skipped(name: str, skipped: list[tuple[int, str]]) -> str:
    lines: dict[str, list[int]] = defaultdict(list)
    for line, cause in skipped:
        lines[cause].append(line)
    said = [f"{name}: {counted(len(skipped), 'line')} skipped"]
    for cause, numbers in list(lines.items())[:_LINES_NAMED]:
        listed = ", ".join(map(str, numbers[:_LINES_NAMED]))
        more = f" and {len(numbers) - _LINES_NAMED} more" if len(numbers) > _LINES_NAMED else ""
        said.append(f"  line {listed}{more}: {printable(cause)}")
    return "\n".join(said)
