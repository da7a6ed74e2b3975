"""Made NetCDF files, and following the advice that reading them gives."""

import re
import shlex
import tempfile
from pathlib import Path

import netCDF4
import numpy as np

from tests.readers.reading import read_bytes

HOURS = {"units": "hours since 2020-01-01 00:00:00"}
METRES, SECONDS, DEGREES, SPEED = ({"units": unit} for unit in ("m", "s", "degree", "m s-1"))
TIME = {"time": ("time", [0.0, 1.0], HOURS)}
HS = {"hs": ("time", [1.0, 2.0], METRES)}
FREQUENCY = np.array([0.05, 0.1, 0.15, 0.2])

_FIELDS = {"column": "columns", "unit": "units", "select": "select"}


def made(variables, model="NETCDF4", **attributes):
    """A file's bytes, from {name: (dimensions, values, attributes)}. A name may have a group."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "made.nc"
        with netCDF4.Dataset(path, "w", format=model) as file:
            file.setncatts(attributes)
            for name, (dimensions, values, about) in variables.items():
                place, _, title = name.rpartition("/")
                group = file.createGroup(place) if place else file
                _add(group, title, dimensions.split(), np.asarray(values), dict(about))
        return path.read_bytes()


def _add(group, title, dimensions, values, about):
    if values.dtype.kind == "U" and group.data_model != "NETCDF4":
        values = values.astype("S12")[..., None].view("S1")
        dimensions = [*dimensions, "letters"]
    for dimension, size in zip(dimensions, values.shape, strict=True):
        if not any(dimension in above.dimensions for above in _lineage(group)):
            group.createDimension(dimension, size)
    kind = str if values.dtype.kind == "U" else values.dtype
    variable = group.createVariable(
        title, kind, dimensions, fill_value=about.pop("_FillValue", None)
    )
    variable.set_auto_maskandscale(False)
    variable.setncatts(about)
    variable[...] = values.astype(object) if kind is str else values


def _lineage(group):
    return [group, *_lineage(group.parent)] if group else []


def read(variables, attributes=None, **options):
    return read_bytes(made(variables, **attributes or {}), "made.nc", **options)


def said(content):
    return " ".join(content.notices)


def advised(text, **blanks):
    """The first option that a message names, as arguments. `blanks` fill in its capitals."""
    found = re.search(
        r"""--([a-z-]+)(?: ("[^"]*"|'[^']*'|\w*="[^"]*"|\w*=[^\s,)]*|[A-Z]+\b))?""", text
    )
    flag, value = found[1], shlex.split(found[2] or "VALUE")[0].removesuffix(".")
    value = re.sub(r"\b[A-Z]+\b", lambda word: blanks.get(word[0], word[0]), value)
    if flag in _FIELDS:
        return {_FIELDS[flag]: dict([value.split("=", 1)])}
    is_number = flag in ("rate", "sensor-height", "declination")
    return {flag.replace("-", "_"): float(value) if is_number else value}
