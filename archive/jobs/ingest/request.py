"""What one command asks for all its files."""

from dataclasses import asdict, dataclass, field
from typing import Any

from archive.jobs.ingest.read_ahead import ReadAhead
from archive.jobs.stations import checked_code
from archive.readers.options import ReadOptions


@dataclass(frozen=True)
class Ingest:
    station: str
    source: str | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    dry_run: bool = False
    skip_removed: bool = False  # pass over bytes that a person removed, as `update` does
    several_paths: bool = False  # then, as in a folder, an option need not serve every file
    ahead: ReadAhead | None = None
    known_strays: dict[str, str] = field(default_factory=dict)  # by `stray_key`, why each is one

    def __post_init__(self) -> None:
        checked_code(self.station, "station")
        if self.source is not None:
            checked_code(self.source, "source")
        self.options.check()

    @property
    def given(self) -> dict[str, Any]:
        """The reading options that were given, as they are stored."""
        return {name: v for name, v in asdict(self.options).items() if v not in (None, {}, [])}

    @property
    def typed(self) -> list[str]:
        """The same, as they stand on a command line."""
        return [option for _, _, option in self.options.given()]

    def changes(self, stored: dict[str, Any]) -> bool:
        """Whether a file with these stored options would now be read otherwise."""
        return self.given_over(stored) != stored

    def given_over(self, stored: dict[str, Any]) -> dict[str, Any]:
        """A stored option stays in force until that very option is given anew."""
        return stored | {
            name: stored.get(name, {}) | value if isinstance(value, dict) else value
            for name, value in self.given.items()
        }
