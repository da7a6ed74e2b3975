"""A relation of results in a NetCDF file: as a list of its rows, or as grids."""

from datetime import datetime
from itertools import groupby

import netCDF4
import numpy as np

from archive.export.contents import Exported, iso_time
from archive.export.netcdf_variables import add_coordinate, add_variable
from archive.layout.grids import Classes, pivot
from archive.model.cf_names import udunits


def write_result(file: netCDF4.Dataset, result: Exported, meanings: dict[str, str]) -> None:
    """`meanings` has each column's comment."""
    if result.export.dimension is None:
        _write_grids(file, result, meanings)
    else:
        _write_list(file, result, result.export.dimension, meanings)


def _write_list(
    file: netCDF4.Dataset, result: Exported, dimension: str, meanings: dict[str, str]
) -> None:
    """The relation as it stands. A column whose unit goes by the row's variable has no `units`."""
    export, table = result.export, result.rows
    file.createDimension(dimension, len(table.rows))
    for column, values in zip(table.columns, zip(*table.rows, strict=True), strict=True):
        if column in ("station", "source"):
            continue
        name, about = f"{export.prefix}_{column}", {"long_name": meanings[column]}
        if any(isinstance(value, str | datetime) for value in values):
            text = file.createVariable(name, str, (dimension,))
            text.setncatts(about)
            texts = [iso_time(v) if isinstance(v, datetime) else v or "" for v in values]
            text[:] = np.array(texts, object)
        else:
            is_measure = any(isinstance(value, float) for value in values)
            units = export.units.get(column, None if is_measure else "1")
            add_variable(file, name, [dimension], units=units, **about)[:] = np.array(values, float)


def _write_grids(file: netCDF4.Dataset, result: Exported, meanings: dict[str, str]) -> None:
    months = np.arange(13, dtype=np.int8)
    add_coordinate(
        file, "month", months, long_name="Calendar month; 0 is the whole year", units="1"
    )
    file.createDimension("limit", 2)
    for _, rows in groupby(result.rows.records(), key=lambda row: (row["x"], row["y"])):
        grid = pivot(list(rows), [None, *range(1, 13)])
        name = "_".join(classes.variable.name for classes in grid.axes)
        axes = ["month", *(_class_axis(file, classes) for classes in grid.axes)]
        about = {"units": "1", "wind_height": grid.wind_height}
        for part, kind in (("fraction", "f8"), ("records", "i4")):
            variable = add_variable(
                file, f"{part}_{name}", axes, kind, long_name=meanings[part], **about
            )
            variable[:] = getattr(grid, part)


def _class_axis(file: netCDF4.Dataset, classes: Classes) -> str:
    """The dimension of these classes, which tables share where they can."""
    name, limits = f"{classes.variable.name}_class", np.stack([classes.low, classes.high], axis=1)
    number = 1
    while name in file.dimensions:
        if np.array_equal(file[f"{name}_limits"][:], limits):
            return name
        number += 1
        name = f"{classes.variable.name}_class_{number}"
    about = {"units": udunits(classes.variable.unit), "bounds": f"{name}_limits"}
    add_coordinate(
        file, name, limits.mean(axis=1), long_name="Centre of a class [low, high)", **about
    )
    file.createVariable(f"{name}_limits", "f8", (name, "limit"))[:] = limits
    return name
