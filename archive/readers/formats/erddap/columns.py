"""An answer's columns as the variables of a NetCDF file with one dimension."""

import csv
import io
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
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
from archive.text import counted

ENCODING = "iso-8859-1"

_ROW = "row"
_ROWS_AT_ONCE = 10_000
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
            names, units = next(lines, []), next(lines, [])
            if len(names) != len(units) or (TIME, _TIME_UNIT) not in zip(names, units, strict=True):
                raise Unreadable("It does not begin with names and units, and a time.", _AGAIN)
            texts = {n for n, unit in zip(names, units, strict=True) if unit == _TIME_UNIT}
            texts |= {*metadata.texts}
            blocks, line = [], 3
            while rows := list(islice(lines, _ROWS_AT_ONCE)):
                blocks.append(list(_parsed(rows, line, names, texts, metadata)))
                line += len(rows)
        except csv.Error as error:
            raise Unreadable(f"It is no CSV ({error}).", _AGAIN, lines.line_num) from error
    if not blocks:
        raise NoData("It has no rows.", _AGAIN)
    if line == 4:  # an axis of one place would be a scalar's; a row without a time is padding
        blocks.append(list(_parsed([[""] * len(names)], line, names, texts, metadata)))
    dataset = Dataset(Allowance(source.size), sizes={_ROW: sum(len(each[0]) for each in blocks)})
    dataset.groups[""] = Attributes(metadata.attributes)
    for name, unit, *parts in zip(names, units, *blocks, strict=True):
        # The answer's own unit is that of its numbers, should the metadata have changed meanwhile.
        about = metadata.variables.get(name, {}) | {"units": "" if unit == _TIME_UNIT else unit}
        put(dataset, name, np.concatenate(parts), about)
    return dataset


def _parsed(
    rows: list[list[str]], first_line: int, names: list[str], texts: set[str], metadata: Metadata
) -> Iterator[NDArray[Any]]:
    for line, row in enumerate(rows, first_line):
        if len(row) != len(names):
            raise Unreadable(
                f"It has {counted(len(row), 'field')}, not {len(names)}.", _AGAIN, line
            )
    for name, cells in zip(names, zip(*rows, strict=True), strict=True):
        if name not in texts:
            values, worded = numbers.parse(cells)
            if not worded.any():
                yield values
                continue
            if name in metadata.variables:
                first = int(worded.argmax())
                cause = f"{quoted(cells[first])} under {quoted(name)} is no number."
                raise Unreadable(cause, _AGAIN, first_line + first)
        once: dict[str, str] = {}  # a station's name is in every row
        yield np.array([once.setdefault(cell, cell) for cell in cells], object)


def put(dataset: Dataset, name: str, values: NDArray[Any], about: Mapping[str, Any]) -> None:
    dataset.variables[name] = Variable(
        name, dataset.sizes, Attributes(about), _Column(values), dataset.allowance
    )
