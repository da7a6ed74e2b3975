"""An answer's columns as the variables of a NetCDF file with one dimension."""

import csv
import io
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from archive.readers.errors import NoData, Unreadable, quoted
from archive.readers.formats.erddap.metadata import TIME, Metadata
from archive.readers.io.text import Unpacked
from archive.readers.netcdf.allowance import Allowance
from archive.readers.netcdf.dataset import Dataset
from archive.readers.netcdf.variable import Attributes, Variable
from archive.readers.values import numbers

ENCODING = "iso-8859-1"

_ROW = "row"
_TIME_UNIT = "UTC"
_AGAIN = "Download it again, as ERDDAP's .csv."


@dataclass(frozen=True)
class _Column:
    """An array, with as much of the NetCDF library's variable as `Variable` asks for."""

    values: NDArray[Any]
    ndim = 1

    @property
    def shape(self) -> tuple[int, ...]:
        return self.values.shape

    @property
    def dtype(self) -> Any:
        return str if self.values.dtype == object else self.values.dtype

    datatype = dtype

    def chunking(self) -> str:
        return "contiguous"

    def __getitem__(self, index: Any) -> Any:
        return self.values[index]


def as_dataset(source: Unpacked, metadata: Metadata) -> Dataset:
    with source.open() as stream:
        lines = csv.reader(io.TextIOWrapper(stream, ENCODING, newline=""))
        try:
            table = list(lines)
        except csv.Error as error:
            raise Unreadable(f"It is no CSV ({error}).", _AGAIN, lines.line_num) from error
    if len(table) < 2 or (TIME, _TIME_UNIT) not in zip(*table[:2], strict=False):
        raise Unreadable("It does not begin with names and units, and a time in UTC.", _AGAIN)
    for line, row in enumerate(table, start=1):
        if len(row) != len(table[0]):
            raise Unreadable(f"It has {len(row)} fields, and not {len(table[0])}.", _AGAIN, line)
    if len(table) == 2:
        raise NoData("It has no rows.", _AGAIN)
    dataset = Dataset(Allowance(source.size), sizes={_ROW: len(table) - 2})
    dataset.groups[""] = Attributes(metadata.attributes)
    for name, unit, *cells in zip(*table, strict=True):
        # The answer's own unit is that of its numbers, should the metadata have changed meanwhile.
        about = metadata.variables.get(name, {}) | {"units": "" if unit == _TIME_UNIT else unit}
        if name in metadata.texts or unit == _TIME_UNIT:
            put(dataset, name, np.array(cells, object), about)
            continue
        values, worded = numbers.parse(cells)
        if worded.any() and name in metadata.variables:
            first = int(worded.argmax())
            cause = f"{quoted(cells[first])} under {quoted(name)} is no number."
            raise Unreadable(cause, _AGAIN, first + 3)
        put(dataset, name, np.array(cells, object) if worded.any() else values, about)
    return dataset


def put(dataset: Dataset, name: str, values: NDArray[Any], about: Mapping[str, Any]) -> None:
    dataset.variables[name] = Variable(
        name, dataset.sizes, Attributes(about), _Column(values), dataset.allowance
    )
