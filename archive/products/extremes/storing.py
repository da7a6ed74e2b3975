"""Where a run's tables go: those of Hm0 to the wave relations, all others to their twins."""

from datetime import datetime

from archive.climate.extremes.columns import Table
from archive.climate.wave_design.columns import NAMES as WAVE_RELATIONS
from archive.model.variables import HM0, described
from archive.products.extremes import WIND
from archive.products.runs import Run

_OTHERS = {
    "events": "_other_events",
    "block_maxima": "_other_block_maxima",
    "fits": "_other_fits",
    "return_levels": "_other_return_levels",
    "curves": "_other_curves",
    "threshold_trials": "_other_threshold_trials",
}
_WINDS = "wind_return_levels"
_HISTORY = """station, source, variable, method, distribution, estimator, duration_hours, month,
    sector, period_years, value, lower, upper, design_value, is_default, n, run_id"""


def clear(run: Run) -> None:
    if run.task.series == HM0:
        run.clear(*WAVE_RELATIONS)
    else:
        run.clear(*_OTHERS.values(), **run.task.series._asdict())
    if run.task.series.variable == WIND:
        run.clear(_WINDS, level=run.task.series.level)


def write(run: Run, tables: dict[str, Table]) -> None:
    """Store the tables, and add the estimates to the history, but for those of single kinds."""
    series = run.task.series
    if series == HM0:
        history, current, columns = "_return_value_history", "return_values", _HISTORY
        for relation, table in tables.items():
            run.write(relation, table)
    else:
        history, current = "_other_history", _OTHERS["return_levels"]
        columns = f"{_HISTORY}, level, unit, datum, msl_year"
        keys = series._asdict() | {"unit": described(series.variable).unit}
        for name, table in tables.items():
            run.write(_OTHERS[name], keys | table | ({"is_new": False} if name == "events" else {}))
    statement = f"INSERT INTO {history} ({columns}) SELECT {columns} FROM {current}"
    run.conn.execute(f"{statement} WHERE run_id = %s AND storm_kind IS NULL", [run.id])


def write_winds(run: Run, table: Table) -> None:
    if table:
        run.write(_WINDS, {"level": run.task.series.level} | table)


def mark_new(run: Run, peak_times: list[datetime]) -> None:
    if not peak_times:
        return
    events = "storms" if run.task.series == HM0 else _OTHERS["events"]
    statement = f"UPDATE {events} SET is_new = true WHERE run_id = %s AND peak_time = ANY(%s)"
    run.conn.execute(statement, [run.id, peak_times])
