"""Reading files and texts in tests, without a database."""

import io
import tempfile
from pathlib import Path

import netCDF4
import numpy as np
import pytest

from archive.errors import ReadError
from archive.readers.files import InputFile
from archive.readers.options import ReadOptions
from archive.readers.registry import read


def read_bytes(data, name="buoy.csv", near=None, **options):
    options = ReadOptions(**options)
    options.check()
    data = data.encode() if isinstance(data, str) else data
    return read(InputFile.from_bytes(name, data), options, near)


def read_path(path, **options):
    return read_bytes(path.read_bytes(), path.name, **options)


def stretches(data, name="samples.csv", **options):
    return list(read_bytes(data, name, **options).raw)


def refusal(data, name="buoy.csv", **options):
    with pytest.raises(ReadError) as caught:
        list(read_bytes(data, name, **options).raw or [])
    assert "unforeseen" not in caught.value.cause
    return caught.value


def times(content):
    return content.sea_states.time.astype("M8[s]").astype(str).tolist()


def column(content, name="hm0"):
    return [None if np.isnan(value) else value for value in content.sea_states.values[name]]


def row(content, time):
    """The values at one time, without the missing ones."""
    (place,) = np.flatnonzero(content.sea_states.time == np.datetime64(time))
    values = {name: values[place] for name, values in content.sea_states.values.items()}
    return {name: value for name, value in values.items() if not np.isnan(value)}


def heights(spectra):
    return 4 * np.sqrt(spectra.parts["density"] @ spectra.bandwidth)


def directions(spectra):
    return np.degrees(np.arctan2(spectra.parts["b1"], spectra.parts["a1"])) % 360


def netcdf(variables, model="NETCDF4", **attributes):
    """A file's bytes, from {name: (dimensions, values, attributes)}."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "made.nc"
        with netCDF4.Dataset(path, "w", format=model) as file:
            file.setncatts(attributes)
            for name, (dimensions, values, about) in variables.items():
                values, about = np.asarray(values), dict(about)
                for dimension, size in zip(dimensions.split(), values.shape, strict=True):
                    if dimension not in file.dimensions:
                        file.createDimension(dimension, size)
                kind = str if values.dtype.kind == "U" else values.dtype
                fill = about.pop("_FillValue", None)
                variable = file.createVariable(name, kind, dimensions.split(), fill_value=fill)
                variable.set_auto_maskandscale(False)
                variable.setncatts(about)
                variable[...] = values.astype(object) if kind is str else values
        return path.read_bytes()


def workbook(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for cells in rows:
            sheet.append(cells)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
