"""One run of analysis: plan the days, have them analysed, and publish them at once."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

import numpy as np
import psycopg

from archive.constants import FAIL
from archive.errors import UsageError
from archive.observations.refresh import refresh
from archive.products.analyze import check_parameters, executors, tables
from archive.products.analyze.planning import plan_units
from archive.products.analyze.units import DAY, Unit
from archive.products.product import Request, Result, Task
from archive.products.recalling import recalling
from archive.products.runs import Run, begin_run
from archive.progress import track
from archive.store import analysis as store
from archive.store.bulk import copy_in
from archive.store.database import Database
from archive.store.rows import Rows
from archive.store.runs import finish_run
from archive.store.scratch import may_write
from archive.store.stations import locked
from archive.threads import each_on_threads
from archive.waves.comparison import WAVE_CLASSES, WaveClass
from archive.workers import available_cores

_LONGEST_REFRESH = 730 * DAY  # keeps memory flat
_MOST_THREADS = 4  # more would wait for the interpreter
_WIDEST_GAP = 30 * DAY  # between days that are refreshed together


def run(db: Database, task: Task, request: Request) -> Result:
    """Its settings are `jobs`, the processes (by default, every core), or a Dask `scheduler`."""
    check_parameters(request.parameters)
    source, jobs, scheduler = task.source, *map(request.settings.get, ("jobs", "scheduler"))
    if jobs is not None and jobs < 1:
        raise UsageError(f"--jobs takes 1 or more, not {jobs}.")
    conn = db.conn
    with locked(conn, source.station):
        this = begin_run(db, task, request)
        try:
            units = plan_units(this, db.conninfo)
            if may_write(conn):
                done = _execute(units, jobs, scheduler)
            else:  # a reader's dry run is on copies, which no other connection sees
                done = executors.on_connection(units, conn)
            for _ in track(done, f"Analysing {source}", len(units)):
                pass
            with conn.transaction(force_rollback=request.dry_run):
                return _publish(this, in_full=request.view is not None)
        finally:
            with suppress(psycopg.Error):  # then the next run sweeps it away
                store.discard_run(conn, this.id)


def recall(db: Database, task: Task, request: Request) -> Result:
    with recalling(db, task, request) as (results, stored):
        query = "SELECT day FROM _analysed_days WHERE run_id = %s ORDER BY day"
        days = [day for (day,) in results.queries.rows(query, [stored.run_id]).rows]
        summary = store.run_summary(db.conn, task.source.id, stored.run_id, len(days))
        blocks = tables.analysed(task.source, days, summary, request.view is not None)
        return replace(stored, table=summary, blocks=[*blocks])


def _execute(units: Sequence[Unit], jobs: int | None, scheduler: str | None) -> Iterator[None]:
    if scheduler is not None and units:
        return executors.on_dask(units, scheduler)
    # Starting a process takes as long as a unit does.
    count = min(jobs, len(units)) if jobs else min(available_cores(), len(units) // 2)
    if count <= 1:
        return executors.on_threads(units, 1)
    if any(unit.has_raw for unit in units):
        return executors.on_processes(units, count)
    return executors.on_threads(units, jobs or min(count, _MOST_THREADS))


def _publish(this: Run, in_full: bool) -> Result:
    conn, source_id = this.conn, this.source.id
    days = store.replace_days(conn, source_id, this.id)
    finish_run(conn, this.id)  # which shows its days to what follows

    def refreshed(span: tuple[datetime, datetime]) -> None:
        refresh(conn, source_id, span[0], span[1] + DAY)

    # One thread computes while the other waits for the server.
    deque(each_on_threads(refreshed, _spans(days), 2), maxlen=0)
    _pool_waves(this)
    summary = store.run_summary(conn, source_id, this.id, len(days))
    _warn(this, summary)
    this.finish()
    return this.result(summary, tables.analysed(this.source, days, summary, in_full))


def _spans(days: list[datetime]) -> list[tuple[datetime, datetime]]:
    spans: list[tuple[datetime, datetime]] = []
    for day in days:
        if spans and day - spans[-1][1] <= _WIDEST_GAP and day - spans[-1][0] <= _LONGEST_REFRESH:
            spans[-1] = spans[-1][0], day
        else:
            spans.append((day, day))
    return spans


def _pool_waves(this: Run) -> None:
    observed, expected = store.pooled_tally(this.conn, this.source.id, len(WAVE_CLASSES))
    store.delete_wave_classes(this.conn, this.source.id)
    if waves := observed[0]:  # the first class is of all heights above zero
        columns = {
            **dict(zip(WaveClass._fields, zip(*WAVE_CLASSES, strict=True), strict=True)),
            "source_id": this.source.id,
            "run_id": this.id,
            "place": np.arange(len(WAVE_CLASSES)) + 1,
            "waves": observed,
            "observed": observed / waves,
            "expected": expected / waves,
        }
        copy_in(this.conn, "_wave_classes", columns)


def _warn(this: Run, summary: Rows) -> None:
    rows = summary.records()
    total = sum(row["count"] for row in rows)
    failed = sum(row["count"] for row in rows if row["quality"] == FAIL)
    short = sum(row["count"] for row in rows if "90% good samples" in (row["reason"] or ""))
    if 5 * short > total:
        this.warn(
            "part_segments",
            f"{short} of the {total} segments last analysed lack over a tenth of their samples, "
            "and fail. Segments are cut on the clock: if records begin or end inside them, "
            "give `analyze` a shorter --segment, or one that holds a whole burst.",
        )
    if 2 * failed > total:
        this.warn(
            "mostly_failed",
            f"{failed} of the {total} segments and spectra last analysed fail quality control, "
            "and are kept out of statistics. The column `reason` of `segments` says why.",
        )
