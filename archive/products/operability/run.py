"""Change a source's operations as the user asks, and compute them all."""

from dataclasses import replace
from typing import Any

import numpy as np

from archive.climate.descriptive.windows import sampling_hours, shortest_window
from archive.climate.joint.operability import operability
from archive.errors import ArchiveError, UsageError
from archive.layout.blocks import Block, Note
from archive.layout.wording import listed, month_name
from archive.model.variables import SeriesKey
from archive.products.operability import tables
from archive.products.operability.operations import UNNAMED, Limit, changed, checked_name, limits_of
from archive.products.product import Request, Result, Task
from archive.products.recalling import recalling
from archive.products.runs import Run, given_parameters, running
from archive.store.database import Connection, Database
from archive.store.queries.series import Usable, usable
from archive.store.runs import Parameters
from archive.store.stations import locked
from archive.text import printable

_Loaded = dict[tuple[int, SeriesKey], Usable]  # by the source's id


def run(db: Database, task: Task, request: Request) -> Result:
    """The settings are an operation's `name` and its `options`, or the name to `remove`."""
    with locked(db.conn, task.source.station):
        operations, asked = _operations(db.conn, task, request)
        references = sorted({name for each in operations.values() for name in each["with"]})
        parameters = {"operations": operations, "references": references}
        with running(db, task, replace(request, parameters=parameters)) as this:
            this.clear("operability")
            loaded: _Loaded = {}
            for name, operation in operations.items():
                try:
                    _compute(this, name, operation, loaded)
                except ArchiveError as error:
                    if name == asked:
                        raise
                    this.warn("no_operability", f'Operation "{name}" has no results. {error}')
            with this.reading() as results:
                stored = tables.stored(results, asked)
                shown = tables.current(results) if request.view is None else tables.in_full(stored)
                blocks: list[Block] = [*shown]
                if not operations:
                    blocks.append(Note(f"{this.source} has no operations any more."))
                result = this.result(results.queries.rows(stored.sql), blocks)
    return replace(result, parameters={})  # each table names its own


def recall(db: Database, task: Task, request: Request) -> Result:
    operations, asked = _operations(db.conn, task, request)
    with recalling(db, task, Request({"operations": operations})) as (results, past):
        stored = tables.stored(results, asked)
        table = results.queries.rows(stored.sql)
        return replace(past, parameters={}, table=table, blocks=[*tables.in_full(stored)])


def _operations(conn: Connection, task: Task, request: Request) -> tuple[Parameters, str | None]:
    """All that are to be kept, and the name of the one that was asked for."""
    name, remove = request.settings.get("name"), request.settings.get("remove")
    options: dict[str, Any] = request.settings.get("options", {})
    operations = given_parameters(conn, task, Request()).get("operations", {})
    if remove is not None:
        if options or name is not None:
            raise UsageError("--remove takes no other options of an operation.")
        return _without(operations, remove, task), None
    if not options and request.reset:
        return ({} if name is None else _without(operations, name, task)), None
    if not options and name is None and operations:
        return operations, None
    name = checked_name(UNNAMED if name is None else name)
    earlier = {} if request.reset else operations.get(name, {})
    if operations and not (options or earlier):
        raise _unknown(operations, name, task)
    return operations | {name: changed(conn, task.source, earlier, options)}, name


def _without(operations: Parameters, name: str, task: Task) -> Parameters:
    if name not in operations:
        raise _unknown(operations, name, task)
    return {other: each for other, each in operations.items() if other != name}


def _unknown(operations: Parameters, name: str, task: Task) -> ArchiveError:
    known = ", ".join(operations) or "none"
    return ArchiveError(printable(f'{task.source} has no operation "{name}". It has: {known}.'))


def _compute(run: Run, name: str, operation: Parameters, loaded: _Loaded) -> None:
    limits, hours = limits_of(run.conn, run.source, operation), operation["hours"]
    series = [_load(run, limit, loaded) for limit in limits]
    conditions = [
        (time, value >= limit.value if limit.is_lower else value < limit.value)
        for limit, (time, value) in zip(limits, series, strict=True)
    ]
    waits = operability(conditions, hours)
    if np.isnan(waits.probability[0]):
        raise ArchiveError(_why_nothing(limits, series, hours))
    run.write(
        "operability",
        {
            "name": name,
            "month": [None, *range(1, 13)],
            "probability": waits.probability,
            **{f"wait_p{percent}": waits.percentile(percent) for percent in (10, 50, 90)},
            "mean_wait_hours": waits.mean_hours,
            "duration_hours": hours,
            "limits": listed(limit.in_words(run.source) for limit in limits),
            "observed_hours": waits.observed_hours,
        },
    )
    if unseen := [month_name(m) for m in range(1, 13) if np.isnan(waits.probability[m])]:
        run.warn(
            "missing_months",
            f'Operation "{name}": too little was observed in {listed(unseen)}, so the figures for '
            "all months cover only the others.",
        )


def _load(run: Run, limit: Limit, loaded: _Loaded) -> Usable:
    key = limit.source.id, limit.series
    if key not in loaded:
        with run.reading() as results:
            loaded[key] = usable(replace(results, source=limit.source), limit.series)
    if not len(loaded[key].time):
        raise ArchiveError(f"Every value of {limit.series} in {limit.source} has failed.")
    return loaded[key]


def _why_nothing(limits: list[Limit], series: list[Usable], hours: float) -> str:
    for limit, (time, _) in zip(limits, series, strict=True):
        sampling = np.median(sampling_hours(time), keepdims=True)
        if (shortest := shortest_window(sampling)[0]) > hours:
            return (
                f"Readings of {limit.series} every {sampling[0]:.3g} h cannot speak for a window "
                f"of {hours:g} h. Give --hours {shortest:g} or more."
            )
    return (
        f"No month has a day's worth of starts after which {listed(str(x.series) for x in limits)} "
        f"stayed observed for {hours:g} h. Check that the records overlap, or give fewer --hours."
    )
