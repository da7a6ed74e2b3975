"""Rows of NumPy arrays in the binary format of PostgreSQL's COPY."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray
from psycopg import postgres

from archive.arrays import TIME, Ints, Mask

WIRE_TYPES = {
    "float8": ">f8",
    "float4": ">f4",
    "int8": ">i8",
    "int4": ">i4",
    "int2": ">i2",
    "bool": "?",
    "timestamptz": ">i8",
}
EPOCH = np.datetime64("2000-01-01", "us")  # PostgreSQL counts microseconds from here
START, END = b"PGCOPY\n\xff\r\n\0" + bytes(8), b"\xff\xff"

_NULL = struct.pack(">i", -1)
ARRAY_HEAD = 20  # bytes: dimensions, a flag for NULLs, the type, the size and the first index

_Bytes = NDArray[np.uint8]
# A row of each value's bytes, with their length in front, and how many of them count if not all.
_Field = tuple[_Bytes, Ints | None]


@dataclass(frozen=True)
class Ragged:
    """An array for each row, laid end to end."""

    values: NDArray[Any]
    sizes: Ints  # -1 for NULL

    @classmethod
    def of_rows(cls, table: NDArray[Any], sizes: Ints) -> "Ragged":
        """The first `sizes` values of each row of a table."""
        if (sizes == table.shape[1]).all():
            return cls(table.ravel(), sizes)
        return cls(table[np.arange(table.shape[1]) < sizes[:, None]], sizes)

    @classmethod
    def of_arrays(cls, arrays: Sequence[Any]) -> "Ragged":
        filled = [array for array in arrays if array is not None and len(array)]
        sizes = np.array([-1 if array is None else len(array) for array in arrays])
        return cls(np.concatenate(filled) if filled else np.empty(0), sizes)

    def __len__(self) -> int:
        return len(self.sizes)

    def __getitem__(self, rows: slice) -> "Ragged":
        first, last = (self.sizes[:end].clip(0).sum() for end in (rows.start, rows.stop))
        return Ragged(self.values[first:last], self.sizes[rows])


def as_datetime64(time: datetime) -> np.datetime64:
    return np.datetime64(time.astimezone(UTC).replace(tzinfo=None), "us")


def is_tabular(values: Any, kind: str) -> bool:
    """Whether a column's values are so alike in length that they are best encoded side by side."""
    if kind.removesuffix("[]") in WIRE_TYPES and kind.endswith("[]"):
        return isinstance(values, np.ndarray) and values.ndim == 2 and values.size > 0
    return kind in WIRE_TYPES or kind == "text"


def encode_rows(
    tabular: list[tuple[Any, str]], ragged: list[tuple[Any, str]], count: int
) -> bytes | memoryview:
    """Each column is its values and its type. A single value stands for all `count` rows."""
    width = np.frombuffer(struct.pack(">h", len(tabular) + len(ragged)), np.uint8)
    fields = [(width[None], None), *(_field(*column) for column in tabular)]
    data, lengths = _side_by_side(fields, count)
    if not ragged:
        return data.data
    pieces = [_cut(data, lengths)]
    for values, kind in ragged:
        pieces += [each * (count // len(values)) for each in _pieces(values, kind)]
    return b"".join(chain.from_iterable(zip(*pieces, strict=True)))


def _field(values: Any, kind: str) -> _Field:
    if kind.endswith("[]"):
        return _array_field(values, kind.removesuffix("[]"))
    return _text_field(values) if kind == "text" else _number_field(values, kind)


def _number_field(values: Any, kind: str) -> _Field:
    numbers, missing = _numbers(values, kind)
    if missing is not None and missing.all():
        return np.frombuffer(_NULL, np.uint8)[None], None
    cells = np.empty(len(numbers), [("length", ">i4"), ("value", WIRE_TYPES[kind])])
    cells["length"], cells["value"] = cells.itemsize - 4, numbers
    matrix = cells.view(np.uint8).reshape(-1, cells.itemsize)
    if missing is None:
        return matrix, None
    cells["length"][missing] = -1
    return matrix, np.where(missing, 4, cells.itemsize)


def _numbers(values: Any, kind: str) -> tuple[NDArray[Any], Mask | None]:
    """The values as numbers, and which are missing if any is."""
    if kind == "timestamptz":
        if not isinstance(values, np.ndarray):
            values = [as_datetime64(t) if isinstance(t, datetime) else t for t in values]
        times = np.asarray(values, TIME)
        numbers, missing = (times - EPOCH).view(np.int64), np.isnat(times)
    else:
        numbers = np.asarray(values)
        if numbers.dtype.kind in "iub":
            return numbers, None
        if numbers.dtype == object:
            numbers = numbers.astype(np.float64)
        missing = np.isnan(numbers)
    if not missing.any():
        return numbers, None
    return numbers if kind.startswith("float") else np.where(missing, 0, numbers), missing


def _text_field(values: Any) -> _Field:
    texts = values.tolist() if isinstance(values, np.ndarray) else values
    distinct = {text: number for number, text in enumerate(dict.fromkeys(texts))}
    encoded = [_with_length(None if text is None else text.encode()) for text in distinct]
    table = np.array(encoded).view(np.uint8).reshape(len(encoded), -1)
    if len(distinct) == 1:
        return table, None
    index = np.fromiter(map(distinct.__getitem__, texts), np.int64, len(texts))
    return table[index], np.array([len(each) for each in encoded])[index]


def _array_field(table: NDArray[Any], element: str) -> _Field:
    """Arrays of one size. Those that a broadcast repeats are encoded once."""
    table = table[:1] if table.strides[0] == 0 else table
    sizes = np.full(len(table), table.shape[1])
    data, lengths = _elements(Ragged(table.ravel(), sizes), element)
    heads, longest = _heads(sizes, lengths, element), lengths.max()
    if (lengths == longest).all():
        return np.hstack([heads, data.reshape(len(table), -1)]), None
    bodies = np.empty((len(table), longest), np.uint8)
    bodies[np.arange(longest) < lengths[:, None]] = data
    return np.hstack([heads, bodies]), heads.shape[1] + lengths


def _pieces(values: Any, kind: str) -> list[list[Any]]:
    """Lists with some bytes of each row, which together are a bytea or array column."""
    if kind == "bytea":
        return [list(map(_with_length, values))]
    arrays = values if isinstance(values, Ragged) else Ragged.of_arrays(values)
    element, sizes = kind.removesuffix("[]"), arrays.sizes
    data, lengths = _elements(arrays, element)
    heads = _heads(sizes, lengths, element).view(f"V{4 + ARRAY_HEAD}").ravel().tolist()
    empty = struct.pack(">4i", 12, 0, 0, postgres.types[element].oid)
    for row in np.flatnonzero(sizes <= 0).tolist():
        heads[row] = _NULL if sizes[row] else empty
    return [heads, _cut(data, lengths)]


def _elements(arrays: Ragged, element: str) -> tuple[_Bytes, Ints]:
    """The bytes of all the elements, and how many belong to each array."""
    sizes, count = arrays.sizes.clip(0), len(arrays.values)
    if not count:
        return np.empty(0, np.uint8), sizes
    matrix, used = _field(arrays.values, element)
    if used is None:
        return np.broadcast_to(matrix, (count, matrix.shape[1])).ravel(), sizes * matrix.shape[1]
    data, used = _side_by_side([(matrix, used)], count)
    return data, np.diff(np.append(0, used.cumsum())[sizes.cumsum()], prepend=0)


def _heads(sizes: Ints, lengths: Ints, element: str) -> _Bytes:
    heads = np.empty((len(sizes), 6), ">i4")
    heads[:] = 0, 1, 1, postgres.types[element].oid, 0, 1
    heads[:, 0], heads[:, 4] = ARRAY_HEAD + lengths, sizes
    return heads.view(np.uint8)


def _side_by_side(fields: Sequence[_Field], count: int) -> tuple[_Bytes, Ints]:
    """The rows that the fields make, end to end, and the length of each."""
    rows = np.empty((count, sum(matrix.shape[1] for matrix, _ in fields)), np.uint8)
    lengths, keep, at = np.full(count, rows.shape[1]), None, 0
    for matrix, used in fields:
        width = matrix.shape[1]
        # As one item a value is moved at once, and not byte by byte.
        rows[:, at : at + width].view(f"V{width}")[:] = matrix.view(f"V{width}")
        if used is not None:
            short = np.flatnonzero(used < width)
            keep = np.ones(rows.shape, bool) if keep is None else keep
            keep[short, at : at + width] = np.arange(width) < used[short, None]
            lengths -= width - used
        at += width
    return rows.ravel() if keep is None else rows[keep], lengths


def _cut(data: _Bytes, lengths: Ints) -> list[memoryview]:
    whole, ends = data.data, lengths.cumsum().tolist()
    return [whole[start:end] for start, end in zip([0, *ends], ends, strict=False)]


def _with_length(value: bytes | None) -> bytes:
    return _NULL if value is None else struct.pack(">i", len(value)) + value
