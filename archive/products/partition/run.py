"""One run: partition the days that changed, and derive the series of wind sea and swell."""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

import numpy as np

from archive.arrays import TIME, Floats, Ints, Times
from archive.constants import FAIL
from archive.layout.blocks import Block, Note
from archive.model.variables import HM0
from archive.products.partition import planning, splitting, tables
from archive.products.partition.series import sea_and_swell
from archive.products.partition.wind import NO_SERIES, Wind, wind_at
from archive.products.partition.wind_series import WindSeries, wind_series
from archive.products.product import Request, Result, Task
from archive.products.recalling import recalling
from archive.products.runs import Run, running
from archive.progress import track
from archive.store.bulk import Columns, as_datetime, as_datetime64, copy_in
from archive.store.database import Database
from archive.store.queries.results import Results
from archive.store.queries.series import Usable, usable
from archive.store.queries.spectra import SpectraBatch, spectra_of_days
from archive.store.rows import Rows
from archive.store.runs import latest_run
from archive.waves.summary import Band

_DAYS_AT_ONCE = 60
_PARAMETERS = ("partition", "hm0", "tp", "tm02", "mean_dir", "spread", "wind_fraction")
_COUNTS = ("spectra", "windless", "undirected")


def run(db: Database, task: Task, request: Request) -> Result:
    """The request may be that of `analyze`. Its setting `partition` turns this on or off."""
    chosen = {"partition": request.settings.get("partition")}
    with running(db, task, replace(request, parameters=chosen)) as this:
        in_full = request.view is not None
        blocks = _update(this, in_full) if this.parameters["partition"] else _remove(this)
        if request.dry_run and this.parameters["partition"]:
            blocks.append(Note("A dry run partitions only what an earlier run has analysed."))
        return replace(this.result(Rows([], []), blocks), parameters={})


def recall(db: Database, task: Task, request: Request) -> Result:
    chosen = {"partition": request.settings.get("partition")}
    with recalling(db, task, replace(request, parameters=chosen)) as (results, stored):
        return replace(stored, parameters={}, blocks=[*tables.overview(results)])


def _remove(run: Run) -> list[Block]:
    run.clear("partitions")
    run.conn.execute("DELETE FROM _partitioned_days WHERE source_id = %s", [run.source.id])
    run.derive({})
    return [Note(f"Partitioning is off for {run.source}, and its partitions are removed.")]


def _update(run: Run, in_full: bool) -> list[Block]:
    offered = wind_series(run.conn, run.source)
    with run.reading() as results:
        time = usable(results, HM0).time
        wind = wind_at(results, offered, time)
        digests = planning.day_digests(time, wind, offered)
        days = planning.days_due(run, results, digests)
    analysis = latest_run(run.conn, run.source.id, "analyze")
    work = _Work(run, analysis.parameters["band"] if analysis else None, time, wind, offered)
    groups = [days[at : at + _DAYS_AT_ONCE] for at in range(0, len(days), _DAYS_AT_ONCE)]
    for group in track(groups, f"Partitioning {run.source}", len(groups)):
        work.replace_days(group, digests)
    if days:
        with run.reading() as results:
            series = sea_and_swell(results, days[0])
        run.derive(series, as_datetime64(days[0]))
    with run.reading() as results:
        run.warnings += tables.warnings(results)
        done = tables.done(run.source, days, work.counts["spectra"].total())
        return [done, *(tables.overview(results) if in_full else ())]


def _span(days: list[datetime]) -> tuple[datetime, datetime]:
    return days[0], days[-1] + timedelta(days=1)


@dataclass
class _Work:
    run: Run
    band: Band | None  # of the analysis
    time: Times  # of the sea states that did not fail
    wind: Wind  # at those times
    offered: list[WindSeries]
    counts: dict[str, Counter[datetime]] = field(  # by day
        default_factory=lambda: {name: Counter() for name in _COUNTS}
    )

    def replace_days(self, days: list[datetime], digests: dict[datetime, int]) -> None:
        run, source = self.run, self.run.source
        with run.reading() as results:
            found = self._partitioned(results, days)
        run.conn.execute(
            "DELETE FROM partitions USING unnest(%s::timestamptz[]) AS day WHERE station = %s"
            " AND source = %s AND time >= day AND time < day + interval '24 hours'"
            " AND time >= %s AND time < %s",
            [days, source.station, source.name, *_span(days)],
        )
        statement = "DELETE FROM _partitioned_days WHERE source_id = %s AND day = ANY(%s)"
        run.conn.execute(statement, [source.id, days])
        for columns in found:
            run.write("partitions", columns)
        keys = {"source_id": source.id, "run_id": run.id, "day": days}
        counts = {name: [self.counts[name][day] for day in days] for name in _COUNTS}
        digest = [digests.get(day, planning.NO_TIMES) for day in days]
        copy_in(run.conn, "_partitioned_days", keys | counts | {"digest": digest})

    def _partitioned(self, results: Results, days: list[datetime]) -> list[Columns]:
        query = f"""
            SELECT DISTINCT ON (time) time, file_id, coalesce(depth, 'Infinity') AS depth
            FROM _judged_analyses WHERE quality < {FAIL} AND hm0 > 0 AND day_id = ANY(ARRAY(
                SELECT day_id FROM _analysed_days WHERE source_id = %s AND day = ANY(%s)))
            ORDER BY time, kind"""
        good = results.queries.arrays(query, [results.source.id, days])
        first, end = np.searchsorted(self.time, [as_datetime64(t) for t in _span(days)])
        kept = np.isin(good["time"], self.time[first:end])
        time, file_id, depth = (column[kept] for column in good.values())
        found = []
        for batch in spectra_of_days(results, days):
            # A raw record and an ingested spectrum may share a time, and then only one counts.
            rows = np.flatnonzero(Usable(time, file_id).at(batch.time) == batch.file_id)
            has_directions = splitting.directed(batch)[rows]
            self._count("undirected", batch.time[rows[~has_directions]])
            rows = rows[has_directions]
            found += self._systems(batch, rows, Usable(time, depth).at(batch.time[rows]))
        return found

    def _systems(self, batch: SpectraBatch, rows: Ints, depth: Floats) -> list[Columns]:
        time = batch.time[rows]
        wind = self.wind.take(np.searchsorted(self.time, time))
        speed = wind.at_10_m(self.offered)
        self._count("spectra", time)
        self._count("windless", time[wind.series == NO_SERIES])
        sources = np.array([*(series.source for series in self.offered), None], object)
        of_spectra = {"time": time, "file_id": batch.file_id[rows], "wind_speed": speed}
        of_spectra |= {"wind_dir": wind.direction, "wind_source": sources[wind.series]}
        conditions = np.array([speed, wind.direction, depth])
        return [
            {name: values[systems.spectrum] for name, values in of_spectra.items()}
            | {name: getattr(systems, name) for name in _PARAMETERS}
            for systems in splitting.split(batch, rows, self.band, conditions)
        ]

    def _count(self, name: str, time: Times) -> None:
        days, counts = np.unique(time.astype("M8[D]").astype(TIME), return_counts=True)
        self.counts[name].update(dict(zip(map(as_datetime, days), counts.tolist(), strict=True)))
