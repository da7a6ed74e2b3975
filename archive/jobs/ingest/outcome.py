"""What became of one file."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

Status = Literal[
    "stored", "grown", "replaced", "put back", "unchanged", "removed earlier", "stray", "failed"
]


@dataclass
class Outcome:
    name: str
    status: Status
    error: str | None = None  # why it failed, or why it is taken for a stray
    file_id: int | None = None
    new_station: bool = False
    sources: list[str] = field(default_factory=list)
    format: str | None = None
    first_time: datetime | None = None
    last_time: datetime | None = None
    rows_read: int = 0
    rows_stored: int = 0
    understood: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    skipped: list[tuple[int, str]] = field(default_factory=list)  # line and cause
    stray_key: str | None = None  # by which `Ingest.known_strays` knows it while it stays as it is
    ignored_options: list[str] = field(default_factory=list)
