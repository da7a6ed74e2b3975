"""The whole study of extremes in one call, for users' own arrays."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from archive.arrays import TIME
from archive.climate.extremes.analysis import PERIODS
from archive.climate.extremes.columns import Table
from archive.climate.extremes.declustering import DECLUSTERING_HOURS
from archive.climate.extremes.storm_kinds import storm_kinds
from archive.climate.wave_design.columns import tables
from archive.climate.wave_design.design_values import design_values
from archive.climate.wave_design.warnings import design_warnings
from archive.constants import SUSPECT


def extreme_tables(
    sea_states: Mapping[str, ArrayLike],
    *,
    periods: Sequence[float] = PERIODS,
    threshold: float | None = None,
    separation: float = DECLUSTERING_HOURS,
    year_start: int = 1,
    season: Mapping[str, str | Sequence[int]] | None = None,
    storms: Mapping[str, Iterable[tuple[Any, Any]]] | None = None,
    depth: float | None = None,
) -> dict[str, dict[str, NDArray[Any]]]:
    """What `metocean extremes` stores, as the columns of each relation, `warnings` included.

    `sea_states` has arrays named as that relation's columns: `time`, ascending and in UTC, and
    `hm0`, with periods, directions and `quality` if they are known. Leave out the heights that
    failed.
    `periods` are in years, `threshold` and `depth` in m, and `separation`, the declustering
    interval, in hours. `season` has months by name, such as {"tropical": "6-11"}, and `storms`
    the start and end of each storm by name.
    """
    time = np.asarray(sea_states["time"], TIME)
    suspect = time[np.asarray(sea_states["quality"]) == SUSPECT] if "quality" in sea_states else ()
    result = design_values(
        sea_states,
        periods=periods,
        threshold=threshold,
        separation_hours=separation,
        first_month=year_start,
        depth=depth,
        kinds=storm_kinds(season, storms),
        suspect=suspect,
    )
    found = design_warnings(result)
    warnings = {"code": [code for code, _ in found], "message": [text for _, text in found]}
    return {name: _as_arrays(t) for name, t in (tables(result) | {"warnings": warnings}).items()}


def _as_arrays(table: Table) -> dict[str, NDArray[Any]]:
    """An entry a row in each column. Where the relation holds arrays, so does the entry."""
    rows = len(next(iter(table.values())))
    arrays = {name: np.asarray(values) for name, values in table.items()}
    return {
        name: np.fromiter(array, object) if array.ndim > 1 else np.resize(array, rows)
        for name, array in arrays.items()
    }
