"""One run of `extremes`: the return levels of one series, with their evidence and warnings."""

from dataclasses import replace
from typing import Any

import numpy as np

from archive.arrays import TIME, Times
from archive.climate.extremes import columns
from archive.climate.extremes.analysis import RecordTooShort, analyse_extremes
from archive.climate.extremes.warnings import extreme_warnings
from archive.climate.wave_design import columns as wave_columns
from archive.climate.wave_design.design_values import COLUMNS, design_values
from archive.climate.wave_design.warnings import design_warnings
from archive.constants import FAIL, SUSPECT
from archive.layout.wording import series_name
from archive.model.variables import HM0, VARIABLES, SeriesKey
from archive.products.extremes import stored, storing, tables
from archive.products.extremes.changes import State
from archive.products.extremes.parameters import checked, kinds_in
from archive.products.product import Request, Result, Task
from archive.products.runs import Run, running
from archive.store.database import Database
from archive.store.queries.results import Results
from archive.store.queries.series import usable, usable_sea_states
from archive.store.rows import Rows
from archive.text import counted

_Computed = tuple[dict[str, columns.Table], list[tuple[str, str]]]  # tables and warnings


def run(db: Database, task: Task, request: Request) -> Result:
    with running(db, task, checked(request, VARIABLES[task.series.variable])) as this:
        with this.reading() as results:
            before = State.read(results)
            made, warnings = _computed(this, results)
        storing.clear(this)
        storing.write(this, made)
        # Beside those of Hm0, a warning must say what it is about.
        subject = "" if task.series == HM0 else f"{series_name(task.series)}: "
        this.warnings += [(code, subject + message) for code, message in warnings]
        with this.reading() as results:
            now = State.read(results)
            reason = None if now.headline.has("value") or not warnings else this.warnings[0][1]
            blocks = tables.of_a_run(results, before, now, reason, request.view is not None)
            result = this.result(_every_estimate(results), blocks)
        storing.mark_new(this, [event["peak_time"] for event in before.lacks(now.events)])
        return replace(result, said_in_blocks=int(reason is not None))


def _computed(run: Run, results: Results) -> _Computed:
    series, parameters = run.task.series, run.parameters
    held = results.held()
    if series not in held and (series != HM0 or any(map(_is_routine, held))):
        return {}, []  # its files were removed, and it leaves no trace
    options: dict[str, Any] = {
        "periods": parameters["periods"],
        "threshold": parameters["threshold"],
        "separation_hours": parameters["separation"],
        "first_month": parameters["year_start"],
        "kinds": kinds_in(parameters),
        "suspect": _suspect_times(results),
    }
    try:
        return (_of_waves if series == HM0 else _of_any_variable)(results, options)
    except RecordTooShort as reason:
        return {}, [("short_record", f"{reason}{_left_out(results)}")]


def _suspect_times(results: Results) -> Times:
    """From the months that have any, which is far quicker than through `observations`."""
    query = """
        SELECT time FROM _series JOIN _series_months USING (series_id),
            unnest(times, qualities) AS reading (time, quality)
        WHERE source_id = %s AND variable = %s AND level IS NOT DISTINCT FROM %s
          AND %s = ANY(qualities) AND quality = %s"""
    values = [results.source.id, *results.series, SUSPECT, SUSPECT]
    return np.asarray(results.queries.arrays(query, values)["time"], TIME)


def _is_routine(series: SeriesKey) -> bool:
    return VARIABLES[series.variable].extremes_on_update


def _of_waves(results: Results, options: dict[str, Any]) -> _Computed:
    sea_states = usable_sea_states(results, COLUMNS)
    design = design_values(sea_states, depth=results.source.depth, **options)
    return wave_columns.tables(design), design_warnings(design)


def _of_any_variable(results: Results, options: dict[str, Any]) -> _Computed:
    series, variable = results.series, VARIABLES[results.series.variable]
    time, values = usable(results, series)
    directions = (usable(results, SeriesKey(n, series.level)).at(time) for n in variable.directions)
    direction = min(directions, key=lambda each: np.isnan(each).sum(), default=None)
    analysis = analyse_extremes(variable, time, values, direction=direction, **options)
    return columns.tables(analysis), extreme_warnings(analysis)


def _left_out(results: Results) -> str:
    query = """
        SELECT count(*), mode() WITHIN GROUP (ORDER BY reason) FROM observations
        WHERE {series} AND quality = {fail}"""
    [(failed, reason)] = results.table(query, fail=FAIL).rows
    noun = "failed height" if results.series == HM0 else "failed value"
    return f" Left out: {counted(failed, noun)}, most as {reason}." if failed else ""


def _every_estimate(results: Results) -> Rows:
    """By variable, the default first."""
    names = "variable method distribution estimator duration_hours month sector period_years"
    names += " value lower upper design_value is_default n reason storm_kind warning"
    listed = names.split() + ["level"] * (results.series != HM0)
    found = stored.of_the_run(
        results,
        f"""
        SELECT {", ".join(listed)} FROM return_levels WHERE {{estimated}}
        ORDER BY array_position({{names}}::text[], variable), sector NULLS FIRST, month NULLS FIRST,
                 is_default DESC, {stored.METHOD_ORDER}, period_years""",
    )
    return Rows(listed, [tuple(row.values()) for row in found])
