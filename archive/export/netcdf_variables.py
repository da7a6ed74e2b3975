"""Defining the variables and axes of a NetCDF file."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

import netCDF4
import numpy as np

from archive.arrays import Times

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TIMES_A_CHUNK = {1: 4096, 2: 64, 3: 16}  # by the number of dimensions


def add_time_axis(file: netCDF4.Dataset, name: str, whole_seconds: bool) -> Any:
    file.createDimension(name, None)
    units = f"{'seconds' if whole_seconds else 'microseconds'} since 1970-01-01 00:00:00 +00:00"
    about = {"standard_name": "time", "units": units, "calendar": "proleptic_gregorian"}
    return add_variable(
        file, name, [name], "i8", axis="T", units_metadata="leap_seconds: none", **about
    )


def append_times(axis: Any, times: Sequence[datetime]) -> slice:
    """Lengthen a time axis, and return the place of the new part."""
    step = timedelta(**{axis.units.split()[0]: 1})
    new = slice(len(axis), len(axis) + len(times))
    axis[new] = [(time - _EPOCH) // step for time in times]
    return new


def times_of(axis: Any) -> Times:
    step = np.timedelta64(1, "s" if axis.units.startswith("seconds") else "us")
    return np.asarray(np.datetime64(0, "us") + np.asarray(axis[:]) * step)


def add_coordinate(file: netCDF4.Dataset, name: str, values: Any, **attributes: Any) -> None:
    values = np.asarray(values)
    file.createDimension(name, len(values))
    variable = file.createVariable(name, values.dtype, (name,))
    variable.setncatts(attributes)
    variable[:] = values


def add_measured(file: netCDF4.Dataset, *definition: Any, **attributes: Any) -> Any:
    """A variable that belongs to the station's position."""
    position = " ".join(name for name in ("latitude", "longitude") if name in file.variables)
    return add_variable(file, *definition, coordinates=position or None, **attributes)


def add_variable(
    file: netCDF4.Dataset, name: str, axes: list[str], kind: Any = "f8", **attributes: Any
) -> Any:
    dimensions = [file.dimensions[axis] for axis in axes]
    variable = file.createVariable(
        name,
        kind,
        axes,
        compression="zlib",
        complevel=1,
        chunksizes=[_TIMES_A_CHUNK[len(axes)] if d.isunlimited() else len(d) for d in dimensions],
        fill_value={"f8": np.nan, "f4": np.nan, "i1": 0}.get(kind),
    )
    variable.setncatts({key: value for key, value in attributes.items() if value is not None})
    return variable
