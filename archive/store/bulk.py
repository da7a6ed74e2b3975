"""NumPy arrays in and out of PostgreSQL, in its binary formats and without a Python loop."""

import struct
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray
from psycopg import postgres, sql

from archive.arrays import TIME, Ints
from archive.store.database import Connection

Columns = dict[str, NDArray[Any]]
_Bytes = NDArray[np.uint8]

_WIRE_TYPES = {
    "float8": ">f8",
    "float4": ">f4",
    "int8": ">i8",
    "int4": ">i4",
    "int2": ">i2",
    "bool": "?",
    "timestamptz": ">i8",
}
_EPOCH = np.datetime64("2000-01-01", "us")  # PostgreSQL counts microseconds from here
_NO_TIME = np.iinfo(np.int64).min  # its '-infinity', and NumPy's NaT
_COPY_START = b"PGCOPY\n\xff\r\n\0" + bytes(8)
_NULL = struct.pack(">i", -1)
_ROWS_AT_ONCE = 8192


def as_datetime(time: np.datetime64) -> datetime:
    """A time as a query's parameter."""
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(
        microseconds=int(time.astype(TIME).astype(int))
    )


def as_datetime64(time: datetime) -> np.datetime64:
    return np.datetime64(time.astimezone(UTC).replace(tzinfo=None), "us")


def copy_in(conn: Connection, table: str, columns: Mapping[str, Any]) -> int:
    """Append rows, and return their number.

    A column is an array or list with an entry per row, or one value for all rows. An array column
    takes a 2-D array or a list of arrays. None, NaN and NaT become NULL, inside arrays too, and an
    integer column may be given as floats for that purpose.
    """
    lengths = {len(value) for value in columns.values() if _is_per_row(value)}
    if len(lengths) > 1:
        raise ValueError(f"columns of different lengths for {table}: {sorted(lengths)}")
    rows = lengths.pop() if lengths else 1
    if not rows:
        return 0
    types = _types(conn, sql.SQL("SELECT * FROM {}").format(sql.Identifier(table)))
    plain = [name for name in columns if types[name] in (*_WIRE_TYPES, "text")]
    names = plain + [name for name in columns if name not in plain]
    statement = sql.SQL("COPY {} ({}) FROM STDIN (FORMAT binary)").format(
        sql.Identifier(table), sql.SQL(", ").join(map(sql.Identifier, names))
    )
    with conn.cursor() as cursor, cursor.copy(statement) as copy:
        copy.write(_COPY_START)
        for start in range(0, rows, _ROWS_AT_ONCE):
            count = min(_ROWS_AT_ONCE, rows - start)
            batch = [(_slice(columns[name], start, count), types[name]) for name in names]
            copy.write(_encode_rows(batch[: len(plain)], batch[len(plain) :], count))
        copy.write(b"\xff\xff")
    return rows


def fetch_columns(conn: Connection, query: str | sql.Composable, params: Any = None) -> Columns:
    """A query's columns as arrays, in its row order.

    NULL becomes NaN among floats, NaT among times, 0 among integers and None among objects. An
    array column becomes an object array of arrays.
    """
    select = sql.SQL(query) if isinstance(query, str) else query
    types = _types(conn, select, params)
    packed = [_aggregate(sql.Identifier(name), kind) for name, kind in types.items()]
    whole = sql.SQL("SELECT {} FROM ({}) AS q").format(sql.SQL(", ").join(packed), select)
    row = conn.execute(whole, params, binary=True, prepare=False).fetchone() or ()
    return {name: _unpack(value, types[name]) for name, value in zip(types, row, strict=True)}


def _types(conn: Connection, select: sql.Composable, params: Any = None) -> dict[str, str]:
    """Each column's type name, with [] after an array's."""
    cursor = conn.execute(sql.SQL("SELECT * FROM ({}) AS q LIMIT 0").format(select), params)
    names = {}
    for column in cursor.description or ():
        info = postgres.types[column.type_code]
        names[column.name] = info.name + ("[]" if column.type_code == info.array_oid else "")
    return names


def _is_per_row(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _slice(value: Any, start: int, count: int) -> Any:
    return value[start : start + count] if _is_per_row(value) else [value]


def _encode_rows(
    plain: list[tuple[Any, str]], ragged: list[tuple[Any, str]], count: int
) -> bytes | memoryview:
    prefix = struct.pack(">h", len(plain) + len(ragged))
    data, row_lengths = _pack([_encode(*column) for column in plain], count, prefix)
    if not ragged:
        return data.data
    heads = np.split(data, np.cumsum(row_lengths)[:-1])
    tails = [list(_encode_ragged(*column)) for column in ragged]
    tails = [fields * count if len(fields) < count else fields for fields in tails]
    return b"".join(part for row in zip(heads, *tails, strict=True) for part in row)


def _encode(values: Any, kind: str) -> tuple[_Bytes, Ints]:
    """A matrix with each value's bytes in a row, and each value's length (-1 for NULL)."""
    if kind == "text":
        return _encode_text(values)
    if kind == "timestamptz":
        if not isinstance(values, np.ndarray):
            values = [as_datetime64(t) if isinstance(t, datetime) else t for t in values]
        times = np.asarray(values, TIME)
        numbers, missing = (times - _EPOCH).view(np.int64), np.isnat(times)
    else:
        numbers = np.asarray(values)
        if numbers.dtype == object:
            numbers = numbers.astype(np.float64)
        missing = np.isnan(numbers)
        if not kind.startswith("float"):
            numbers = np.where(missing, 0, numbers)
    wire = numbers.astype(_WIRE_TYPES[kind], order="C")
    matrix = wire.view(np.uint8).reshape(len(wire), wire.itemsize)
    return matrix, np.where(missing, -1, wire.itemsize)


def _encode_text(values: Any) -> tuple[_Bytes, Ints]:
    texts = values.tolist() if isinstance(values, np.ndarray) else values
    distinct = {text: number for number, text in enumerate(dict.fromkeys(texts))}
    encoded = [b"" if text is None else text.encode() for text in distinct]
    lengths = np.array(
        [-1 if t is None else len(e) for t, e in zip(distinct, encoded, strict=True)]
    )
    table = np.array(encoded).view(np.uint8).reshape(len(encoded), -1)
    if len(distinct) == 1:
        return table, lengths
    index = np.fromiter(map(distinct.__getitem__, texts), np.int64, len(texts))
    return table[index], lengths[index]


def _pack(fields: list[tuple[_Bytes, Ints]], count: int, prefix: bytes) -> tuple[_Bytes, Ints]:
    """Rows of length-prefixed fields, end to end, and each row's length."""
    widths = [max(int(lengths.max()), 0) for _, lengths in fields]
    rows = np.empty((count, len(prefix) + sum(widths) + 4 * len(fields)), np.uint8)
    rows[:, : len(prefix)] = np.frombuffer(prefix, np.uint8)
    row_lengths = np.full(count, rows.shape[1])
    keep = None
    at = len(prefix)
    for (matrix, lengths), width in zip(fields, widths, strict=True):
        rows[:, at : at + 4] = lengths.astype(">i4").view(np.uint8).reshape(-1, 4)
        at += 4
        if width:
            rows[:, at : at + width] = matrix[:, :width]
            if (short := np.flatnonzero(lengths < width)).size:
                keep = np.ones(rows.shape, bool) if keep is None else keep
                keep[short, at : at + width] = np.arange(width) < lengths[short, None]
                row_lengths[short] -= width - np.maximum(lengths[short], 0)
        at += width
    return rows.reshape(-1) if keep is None else rows[keep], row_lengths


def _encode_ragged(values: Any, kind: str) -> Iterator[bytes]:
    """Each row's field of a bytea or array column."""
    if kind == "bytea":
        yield from (_NULL if v is None else struct.pack(">i", len(v)) + v for v in values)
        return
    element = kind.removesuffix("[]")
    oid = postgres.types[element].oid
    sizes = [-1 if value is None else len(value) for value in values]
    filled = [value for value, size in zip(values, sizes, strict=True) if size > 0]
    if filled:
        flat = values.ravel() if getattr(values, "ndim", 1) == 2 else np.concatenate(filled)
        matrix, lengths = _encode(flat, element)  # equal texts come as one row
        matrix = np.broadcast_to(matrix, (len(flat), matrix.shape[1]))
        data, lengths = _pack_elements(matrix, np.broadcast_to(lengths, len(flat)))
        ends = np.cumsum(lengths)[np.cumsum([size for size in sizes if size > 0]) - 1].tolist()
        bodies = map(data.__getitem__, map(slice, [0, *ends], ends))
    for size in sizes:
        if size > 0:
            body = next(bodies)
            yield struct.pack(">6i", 20 + len(body), 1, 1, oid, size, 1) + body
        else:
            yield _NULL if size else struct.pack(">4i", 12, 0, 0, oid)


def _pack_elements(matrix: _Bytes, lengths: Ints) -> tuple[bytes, Ints]:
    """`_pack` for the elements of arrays. Without NULLs it moves words, not bytes."""
    width = matrix.shape[1]
    if width % 4 or (lengths != width).any():
        data, lengths = _pack([(matrix, lengths)], len(matrix), b"")
        return data.tobytes(), lengths
    words = np.empty((len(matrix), 1 + width // 4), ">i4")
    words[:, 0], words[:, 1:] = width, matrix.view(">i4")
    return words.tobytes(), lengths + 4


def _aggregate(column: sql.Identifier, kind: str) -> sql.Composable:
    element = kind.removesuffix("[]")
    if element not in _WIRE_TYPES:
        return sql.SQL("array_agg({})").format(column)
    filler = {"float8": "NaN", "float4": "NaN", "timestamptz": "-infinity"}.get(element, "0")
    if kind != element:
        return sql.SQL("array_agg(array_send(array_replace({}, NULL, {})))").format(column, filler)
    send = sql.Identifier("timestamptz_send" if kind == "timestamptz" else f"{kind}send")
    return sql.SQL("string_agg({}(coalesce({}, {})), '')").format(send, column, filler)


def _unpack(value: Any, kind: str) -> NDArray[Any]:
    if kind in _WIRE_TYPES:
        return _native(np.frombuffer(value or b"", _WIRE_TYPES[kind]), kind)
    items = value or []
    if (element := kind.removesuffix("[]")) in _WIRE_TYPES:
        layout = np.dtype([("length", ">i4"), ("value", _WIRE_TYPES[element])])
        items = [
            item and _native(np.frombuffer(memoryview(item)[20:], layout)["value"], element)
            for item in items
        ]
    return np.fromiter(items, object, len(items))


def _native(wire: NDArray[Any], kind: str) -> NDArray[Any]:
    values = wire.astype(wire.dtype.newbyteorder("="))
    if kind != "timestamptz":
        return values
    return np.where(values == _NO_TIME, np.datetime64("NaT"), _EPOCH + values.view("m8[us]"))
