"""One run of `extremes`: the return levels of one series, with their evidence and warnings."""

import re
import shlex
from dataclasses import replace
from typing import Any

import numpy as np

from archive.arrays import TIME, Times
from archive.climate.extremes.analysis import RecordTooShort
from archive.climate.extremes.phrases import MEASURED, SERIES
from archive.climate.wave_design import columns as wave_columns
from archive.climate.wave_design.design_values import COLUMNS, design_values
from archive.climate.wave_design.warnings import design_warnings
from archive.constants import FAIL, SUSPECT
from archive.layout.wording import name_of, series_name
from archive.model.extremes import measured
from archive.model.variables import HM0, VARIABLES, SeriesKey
from archive.products.anemometer import Anemometer
from archive.products.arguments import series_options
from archive.products.extremes import WIND, stored, storing, tables
from archive.products.extremes.calibrated import with_calibration
from archive.products.extremes.changes import State
from archive.products.extremes.other_variables import (
    Computed,
    converted_winds,
    of_any_variable,
    refuse_absurd_values,
)
from archive.products.extremes.parameters import checked, kinds_in
from archive.products.extremes.planning import expects_waves, short_series, spoken_for
from archive.products.extremes.water_levels import WATER_LEVEL, is_water_level
from archive.products.product import Request, Result, Task
from archive.products.recalling import recalling
from archive.products.runs import Run, running
from archive.store.database import Database
from archive.store.queries.results import Answer, Results
from archive.store.queries.series import usable_sea_states
from archive.store.rows import Rows
from archive.text import counted

# An update gives these for a source's first series only, since they fit most of its others too.
_ROUTINE_NOTES = ("long_period", "peak_at_gap", "sampling_change", "sparse_sampling")


def run(db: Database, task: Task, request: Request) -> Result:
    series, in_full = task.series, request.view is not None
    with running(db, task, checked(request, series)) as this:
        with this.reading() as results:
            before, held = State.read(results), results.held()
            made, warnings = with_calibration(results, *_computed(this, results, held))
            warnings = _worded(results, warnings)
            is_silent = not made and series in spoken_for(
                db.conn, task.source, _alike(series, held)
            )
        storing.clear(this)
        storing.write(this, made)
        if series.variable == WIND and made:
            anemometer = Anemometer.of(series, this.parameters)
            storing.write_winds(this, converted_winds(made["return_levels"], anemometer))
        this.warnings += [] if is_silent else warnings
        with this.reading() as results:
            now = State.read(results)
            reason = None if now.headline.has("value") or not warnings else warnings[0][1]
            blocks = tables.of_a_run(results, this.parameters, before, now, reason, in_full)
            result = this.result(_every_estimate(results), blocks)
        storing.mark_new(this, [event["peak_time"] for event in before.lacks(now.events)])
        if not in_full and series != next(filter(_is_routine, held), series):
            said = [warning for warning in result.warnings if warning[0] not in _ROUTINE_NOTES]
            result = replace(result, warnings=said)
        return replace(result, said_in_blocks=int(reason is not None))


def recall(db: Database, task: Task, request: Request) -> Result:
    with recalling(db, task, checked(request, task.series)) as (results, past):
        now, in_full = State.read(results), request.view is not None
        reason = None if now.headline.has("value") else stored.why_no_values(results)
        nothing = State(Answer("", []), None, [], now.sign)  # to compare with
        blocks = tables.of_a_run(results, past.parameters, nothing, now, reason, in_full)
        warnings = [(code, text) for code, text in past.warnings if text != reason]
        return replace(past, warnings=warnings, table=_every_estimate(results), blocks=[*blocks])


def _alike(series: SeriesKey, held: list[SeriesKey]) -> list[SeriesKey]:
    """The series, and every other level of what it was measured as."""
    return [*{series, *(key for key in held if key.variable == measured(series).variable)}]


def _worded(results: Results, warnings: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """With whole commands. Beside those of Hm0, a warning must say what it is about."""
    series, station = results.series, results.source.station
    subject = "" if series == HM0 else f"{series_name(series)}: "
    if series.level is not None and any(code == "short_record" for code, _ in warnings):
        short = short_series(results.queries.conn, results.source)
        levels = [key for key in short if key.variable == series.variable]
        if levels[1:] and series == levels[-1]:
            subject = f"{name_of(series.variable)} at {len(levels)} levels: "
    read = measured(series)
    if series.variable.startswith("surge") and WATER_LEVEL in results.held():
        read = WATER_LEVEL  # a false surge is a false level
    names = {SERIES: results, MEASURED: results.of(read)}

    def filled(message: str) -> str:
        return re.sub(
            "|".join(names), lambda m: shlex.join([station, *series_options(names[m[0]])]), message
        )

    # What is said of the record's length reads alike for all its series, and so is shown once.
    return [(code, subject * (code != "long_period") + filled(text)) for code, text in warnings]


def _computed(run: Run, results: Results, held: list[SeriesKey]) -> Computed:
    series, parameters = run.task.series, run.parameters
    if measured(series) not in held and (series != HM0 or not expects_waves(held)):
        return {}, []  # its files were removed, and it leaves no trace
    options: dict[str, Any] = {
        "periods": parameters["periods"],
        "threshold": parameters["threshold"],
        "separation_hours": parameters["separation"],
        "first_month": parameters["year_start"],
        "kinds": kinds_in(parameters),
        "suspect": _suspect_times(results.of(measured(series))),
    }
    try:
        if series == HM0:
            return _of_waves(results, options)
        return of_any_variable(results, parameters, options)
    except RecordTooShort as reason:
        return {}, [("short_record", f"{reason}{_left_out(results.of(measured(series)))}")]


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


def _of_waves(results: Results, options: dict[str, Any]) -> Computed:
    sea_states = usable_sea_states(results, COLUMNS)
    refuse_absurd_values(HM0, sea_states["time"], sea_states["hm0"])
    design = design_values(sea_states, depth=results.source.depth, **options)
    return wave_columns.tables(design), design_warnings(design)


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
    listed += ["datum", "msl_year"] * is_water_level(results.series)
    found = stored.of_the_run(
        results,
        f"""
        SELECT {", ".join(listed)} FROM return_levels WHERE {{estimated}}
        ORDER BY array_position({{names}}::text[], variable), sector NULLS FIRST, month NULLS FIRST,
                 is_default DESC, {stored.METHOD_ORDER}, period_years""",
    )
    return Rows(listed, [tuple(row.values()) for row in found])
