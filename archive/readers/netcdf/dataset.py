"""A NetCDF file, opened, and its variables as labels, numbers and text."""

import math
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from numpy.typing import NDArray

from archive.arrays import Floats
from archive.readers.columns.labels import Label
from archive.readers.errors import Unreadable, quoted
from archive.readers.io import limits
from archive.readers.io.text import Unpacked
from archive.readers.netcdf import classic

Variable = Any  # of netCDF4, whose attributes are whatever the file has
Point = dict[str, int | slice]  # by dimension

_CONVENTIONS = ("convention", "direction_convention", "direction_reference", "comment")


@contextmanager
def opened(source: Unpacked) -> Iterator[netCDF4.Dataset]:
    """The library reads only from a path, so the bytes go to a temporary file of our naming."""
    with tempfile.TemporaryDirectory(prefix="metocean-") as folder:
        path = Path(folder) / "input.nc"
        with source.open() as stream, path.open("wb") as copy:
            shutil.copyfileobj(stream, copy)
        if source.start.startswith(b"CDF"):
            with path.open("rb") as stream:
                classic.check(stream, source.size)
        try:
            with netCDF4.Dataset(path) as dataset:
                # By default, values beyond valid_max would be hidden: the storms that matter most.
                dataset.set_auto_maskandscale(False)
                dataset.set_auto_chartostring(False)
                yield dataset
        except (OSError, RuntimeError, AttributeError, UnicodeError, MemoryError) as error:
            reason = quoted(getattr(error, "strerror", None) or str(error))
            cause = f"The NetCDF file is damaged or cut short ({reason})."
            raise Unreadable(cause, "Download it again.") from error


def attribute(owner: Any, name: str) -> str:
    return str(owner.getncattr(name)).strip() if name in owner.ncattrs() else ""


def label(variable: Variable) -> Label:
    unit, standard_name, description = (
        attribute(variable, name) for name in ("units", "standard_name", "long_name")
    )
    convention = " ".join(attribute(variable, name) for name in _CONVENTIONS).strip()
    return Label(variable.name, unit, standard_name, description, convention)


def is_numeric(variable: Variable) -> bool:
    return isinstance(variable.datatype, np.dtype) and variable.datatype.kind in "fiu"


def dimensions(variable: Variable, point: Point) -> list[str]:
    """Those that are left once `point` is picked."""
    return [name for name in variable.dimensions if not isinstance(point.get(name), int)]


def numbers(variable: Variable, point: Point | None = None, tidy: bool = True) -> Floats:
    """The values at `point`, unpacked, with NaN for fill values.

    `tidy` gives 0.86 for the single-precision 0.86000001, so that classes and limits find it.
    """
    packed = _stored(variable, point or {})
    with np.errstate(invalid="ignore"):
        values = np.array(packed, np.float64)
    fills = [attribute_numbers(variable, name) for name in ("_FillValue", "missing_value")]
    fills.append(np.array(netCDF4.default_fillvals[packed.dtype.str[1:]]))
    for fill in fills[: 2 if "_FillValue" in variable.ncattrs() or packed.itemsize == 1 else 3]:
        with np.errstate(all="ignore"):
            values[
                np.isin(packed, fill.astype(packed.dtype) if packed.dtype.kind == "f" else fill)
            ] = np.nan
    if attribute(variable, "_Unsigned").lower() == "true":
        values %= 256**packed.itemsize
    scale, offset = (attribute_numbers(variable, name) for name in ("scale_factor", "add_offset"))
    with np.errstate(all="ignore"):
        values = values * (scale.flat[0] if scale.size else 1) + (
            offset.flat[0] if offset.size else 0
        )
    values = np.where(np.isfinite(values), values, np.nan)
    if tidy and (scale.size or packed.dtype.str[1:] == "f4"):
        return _to_digits(values, 7)
    return values


def texts(variable: Variable, point: Point | None = None) -> list[str]:
    """The values of a variable of names or numbers, flat and as text."""
    if is_numeric(variable):
        return [f"{value:.12g}" for value in numbers(variable, point).ravel()]
    stored = _stored(variable, point or {})
    if stored.dtype.kind == "S" and stored.ndim:
        rows = stored.reshape(math.prod(stored.shape[:-1]), stored.shape[-1])
        return [row.tobytes().decode(errors="replace").strip("\0 ") for row in rows]
    return [str(value) for value in stored.ravel()]


def text_dimensions(variable: Variable) -> tuple[str, ...]:
    """The dimensions along which `texts` runs, without the one for the letters of a name."""
    return tuple(variable.dimensions[:-1] if variable.dtype == "S1" else variable.dimensions)


def _stored(variable: Variable, point: Point) -> NDArray[Any]:
    index = tuple(point.get(name, slice(None)) for name in variable.dimensions)
    sizes = (
        len(range(size)[part])
        for size, part in zip(variable.shape, index, strict=True)
        if isinstance(part, slice)
    )
    check_count(math.prod(sizes), variable.name)
    return np.asarray(variable[index] if index else variable[...])


def check_count(count: int, name: str) -> None:
    if count > limits.NETCDF_VALUES:
        cause = f"{quoted(name)} has more values than the limit of {limits.NETCDF_VALUES:,}."
        raise Unreadable(cause, "Split the file by time, or cut out a smaller area.")


def attribute_numbers(variable: Variable, name: str) -> Floats:
    try:
        return np.asarray(
            variable.getncattr(name) if name in variable.ncattrs() else [], np.float64
        )
    except ValueError:
        return np.array([])


def _to_digits(values: Floats, digits: int) -> Floats:
    size = np.abs(np.nan_to_num(values))
    power = np.floor(np.log10(np.clip(size, 1e-15, 10 ** (digits - 1))))
    scale = 10.0 ** (digits - 1 - power)
    return np.asarray(np.round(values * scale) / scale)
