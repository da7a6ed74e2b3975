"""What reading a source's files again came to."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from archive.model.quantities import FILE_VARIABLES
from archive.store.stations import Source
from archive.text import counted


@dataclass
class FileChanges:
    """Counts are of values, by variable."""

    file_id: int
    name: str
    changed: Counter[str] = field(default_factory=Counter)
    withdrawn: Counter[str] = field(default_factory=Counter)
    gained: Counter[str] = field(default_factory=Counter)
    reflagged: Counter[str] = field(default_factory=Counter)  # by the provider's own flags
    examples: dict[str, tuple[float, float]] = field(default_factory=dict)  # old and new
    other_parts: list[str] = field(default_factory=list)  # spectra or samples that differ
    notices: list[str] = field(default_factory=list)
    refusal: str | None = None

    @property
    def replaces(self) -> bool:
        """Whether anything that it gave before is no longer so."""
        return bool(self.changed or self.withdrawn or self.reflagged or self.other_parts)

    @property
    def status(self) -> str:
        if self.refusal:
            return "refused"
        return "changed" if self.replaces or self.gained else "unchanged"

    def in_words(self) -> str:
        parts = [
            f"{counted(count, 'value')} of {name} changed, such as from {old:g} to {new:g} "
            f"{FILE_VARIABLES[name].unit}"
            for name, count in self.changed.items()
            for old, new in [self.examples[name]]
        ]
        parts += [
            f"{counted(n, 'value')} of {name} withdrawn" for name, n in self.withdrawn.items()
        ]
        parts += [f"{counted(n, 'flag')} on {name} changed" for name, n in self.reflagged.items()]
        return "; ".join([*parts, *(f"its {part} changed" for part in self.other_parts)])


@dataclass
class Account:
    source: Source
    files: list[FileChanges] = field(default_factory=list)
    run_id: int | None = None  # there is a run only if something changed or was refused
    rechecked: bool = False
    now_failing: Counter[str] = field(default_factory=Counter)
    now_passing: Counter[str] = field(default_factory=Counter)
    failures: list[str] = field(default_factory=list)

    def lines(self) -> Iterator[str]:
        """What a user would want to hear, the refusals aside."""
        if self.files:
            statuses = Counter(file.status for file in self.files)
            tally = ", ".join(f"{count:,} {status}" for status, count in statuses.items())
            yield f"{self.source}: read {counted(len(self.files), 'file')} again: {tally}."
        replacing = [file for file in self.files if file.replaces]
        for file in replacing[:_MOST_FILES_NAMED]:
            yield f"  {file.name}: {file.in_words()}."
        if len(replacing) > _MOST_FILES_NAMED:
            yield f"  And so in {counted(len(replacing) - _MOST_FILES_NAMED, 'more file')}."
        if replacing:
            yield f"  The old values stay in `replaced_readings`, under run {self.run_id}."
        if gained := sum((file.gained for file in self.files), Counter[str]()):
            yield f"  Values gained: {_by_variable(gained)}."
        if self.rechecked:
            moved = {"Now failing": +self.now_failing, "No longer failing": +self.now_passing}
            said = " ".join(f"{what}: {_by_variable(n)}." for what, n in moved.items() if n)
            yield f"{self.source}: checked the quality again. {said or 'No value changed sides.'}"


_MOST_FILES_NAMED = 20


def refusal_warning(file_id: int, name: str, cause: str) -> str:
    return (
        f"{name} (file {file_id}) is refused by today's reader, so it keeps the rows that an "
        f"earlier one gave. {cause} Ingest it again with the right options, or run "
        f"`metocean file remove {file_id}`."
    )


def _by_variable(counts: Counter[str]) -> str:
    return ", ".join(f"{name} {count:,}" for name, count in counts.items())
