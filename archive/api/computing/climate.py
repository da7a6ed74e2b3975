"""`Archive.climate`."""

from typing import TYPE_CHECKING, Any

from archive.api.calls import job
from archive.errors import UsageError
from archive.model.variables import variable_named
from archive.products.climate import PRODUCT, WIDTHS
from archive.products.product import Request, Task
from archive.products.runs import given_parameters
from archive.store.stations import get_source, matching_series

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def climate(
    self: "Archive[Table]",
    station: str,
    *,
    source: str | None = None,
    variable: str | None = None,
    level: float | None = None,
    class_width: float | None = None,
    dry_run: bool = False,
    reset: bool = False,
    **choices: Any,
) -> "Table":
    """Compute the climate, and return the occurrence tables of the waves, or of `variable`.

    Without a `level` they are those of every level. `class_width` sets the classes of `variable`.
    """
    conn = self._db.conn
    task = Task(PRODUCT, get_source(conn, station, source))
    series = []
    if variable is not None:
        series = matching_series(conn, task.source, variable_named(variable).name, level)
        if class_width is not None and variable in WIDTHS:
            choices[WIDTHS[variable]] = class_width
        elif class_width is not None:
            earlier = given_parameters(conn, task, Request(reset=reset)).get("class_width", {})
            choices["class_width"] = earlier | {variable: class_width}
    elif level is not None or class_width is not None:
        option = "--class-width" if level is None else "--level"
        raise UsageError(f"{option} is that of one variable. Name it with --variable.")
    return self._compute([task], Request(choices, reset, dry_run, {"series": series}))
