"""The level at which a variable with an axis of height or depth is read."""

import numpy as np

from archive.readers.netcdf import dataset as nc
from archive.readers.netcdf.dataset import Point, Variable
from archive.readers.netcdf.series import Series


def nearest(series: Series, measured: Variable, wanted: float) -> tuple[Point, float | None]:
    """Of the levels with values, the nearest to `wanted`, and its height in m above the sea."""
    left = nc.dimensions(measured, series.point)
    for variable in series.dataset.variables.values():
        label = nc.label(variable)
        kind = label.standard_name or label.key
        axes = [name for name in variable.dimensions if name in left and name != series.axis]
        is_vertical = kind in ("height", "altitude", "depth", "deph")
        if not (is_vertical and len(axes) == 1 and nc.is_numeric(variable)):
            continue
        upwards = -1 if kind.startswith("dep") else 1
        heights = {}
        for place in range(series.size(axes[0])):
            known = ~np.isnan(series.column(measured, {axes[0]: place}))
            level = series.column(variable, {axes[0]: place})[known]
            if (~np.isnan(level)).any():
                heights[place] = upwards * float(np.nanmedian(level))
        if heights:
            best = min(heights, key=lambda place: abs(heights[place] - wanted))
            return {axes[0]: best}, heights[best]
    return {}, None
