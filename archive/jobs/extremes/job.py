"""`extremes`: return values of one source, with their evidence and warnings."""

from dataclasses import dataclass

from archive.climate.wave_design.columns import NAMES, tables
from archive.climate.wave_design.design_values import COLUMNS, RecordTooShort, design_values
from archive.climate.wave_design.warnings import cautions
from archive.jobs.extremes.changes import State, headline_beside
from archive.jobs.extremes.choices import checked
from archive.jobs.extremes.method import METHOD
from archive.jobs.runs import Request, Run, running
from archive.store import extremes as store
from archive.store.database import Database
from archive.store.extremes import Storm
from archive.store.rows import Rows
from archive.store.runs import Choices
from archive.store.sea_states import count_failed, load_usable
from archive.store.stations import Source
from archive.text import counted


@dataclass(frozen=True)
class ExtremesResult:
    run_id: int
    source: Source
    choices: Choices
    warnings: list[tuple[str, str]]
    table: Rows  # every current estimate
    headline: Rows  # the default ones, each beside the previous
    threshold: float | None
    previous_threshold: float | None
    storms: int
    new_storms: list[Storm]
    gone_storms: list[Storm]
    associated_periods: Rows
    years_left_out: list[int]


def run(db: Database, source: Source, request: Request) -> ExtremesResult:
    conn = db.conn
    with running(conn, source, METHOD, checked(request)) as current:
        before = State.read(conn, source)
        current.clear(*NAMES)
        try:
            _compute(current)
        except RecordTooShort as reason:
            current.warn("short_record", f"{reason}{_left_out(current)}")
        now = State.read(conn, source)
        new_storms = before.lacks(now.storms)
        store.mark_new(conn, current.id, new_storms)
        return ExtremesResult(
            run_id=current.id,
            source=current.source,
            choices=current.choices,
            warnings=current.warnings,
            table=now.estimates,
            headline=headline_beside(now, before),
            threshold=now.threshold,
            previous_threshold=before.threshold,
            storms=len(now.storms),
            new_storms=new_storms,
            gone_storms=now.lacks(before.storms),
            associated_periods=store.associated_periods(conn, source),
            years_left_out=store.years_left_out(conn, source),
        )


def _left_out(current: Run) -> str:
    failed, reason = count_failed(current.conn, current.source.id)
    return f" Left out: {counted(failed, 'failed height')}, most as {reason}." if failed else ""


def _compute(current: Run) -> None:
    choices = current.choices
    result = design_values(
        load_usable(current.conn, current.source.id, ["hm0", *COLUMNS]),
        periods=choices["periods"],
        threshold=choices["threshold"],
        separation_hours=choices["separation"],
        first_month=choices["year_start"],
        depth=current.source.depth,
    )
    for name, columns in tables(result).items():
        current.write(name, columns)
    store.add_to_history(current.conn, current.id)
    for caution in cautions(result):
        current.warn(*caution)
