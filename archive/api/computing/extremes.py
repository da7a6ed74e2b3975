"""`Archive.extremes`."""

from typing import TYPE_CHECKING, Any

from archive.api.calls import job
from archive.products.extremes import PRODUCT
from archive.products.extremes.planning import asked_for, usual_variable
from archive.products.product import Request, Task
from archive.products.staleness import why_stale
from archive.products.tide import PRODUCT as TIDE
from archive.store.stations import get_source

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def extremes(
    self: "Archive[Table]",
    station: str,
    *,
    variable: str | None = None,
    level: float | None = None,
    source: str | None = None,
    dry_run: bool = False,
    reset: bool = False,
    **choices: Any,
) -> "Table":
    """Compute and return the return levels of Hm0 or of `variable`, by every method.

    A source without waves gives those of its wind, water level or current, the first that it has.

    Kinds of storm are fitted apart by `season={"tropical": "6-11"}`, or by `storms`, which has
    for each name a file, or pairs of start and end times. "none" forgets either.

    Without `level`, every level is fitted. Low extremes come with the high ones, and by themselves
    as NAME_low. Wind is converted once `wind_height` (unless its files give it) and
    `averaging_minutes` are known, also to `hub_height`. `msl_year` is a water level's, or "none".
    """
    chosen = get_source(self._db.conn, station, source)
    variable = variable or usual_variable(self._db.conn, chosen)
    if variable.startswith(("water_level", "surge")) and not dry_run:
        due = [task for task in TIDE.tasks(self._db.conn, chosen) if why_stale(self._db.conn, task)]
        self._workflow().compute(due, Request())
    wanted = asked_for(self._db.conn, chosen, variable, level)
    settings = {
        "variable": wanted[0].variable,
        "unknown_level": any(series.level is None for series in wanted),
    }
    tasks = [Task(PRODUCT, chosen, series) for series in wanted]
    return self._compute(tasks, Request(choices, reset, dry_run, settings))
