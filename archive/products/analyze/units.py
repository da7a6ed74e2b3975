"""A unit of work: some days of one source, read from the database and written back to it."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from archive.store.runs import Parameters
from archive.version import __version__

DAY = timedelta(days=1)


@dataclass(frozen=True)
class Unit:
    conninfo: str = field(repr=False)  # may hold a password, which must stay out of workers' logs
    source_id: int
    run_id: int
    parameters: Parameters
    depth: float | None
    days: list[datetime]  # midnights, rising
    unless_same: set[datetime]  # those that changes only come near, and may have left as they were
    has_raw: bool = True  # whether any of its days has raw records
    software_version: str = __version__

    @property
    def band(self) -> tuple[float, float] | None:
        band = self.parameters["band"]
        return None if band is None else (band[0], band[1])

    @property
    def segment(self) -> timedelta:
        return timedelta(seconds=round(60 * self.parameters["segment"]))
