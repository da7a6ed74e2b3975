"""NumPy arrays in and out of PostgreSQL, in its binary formats and without a Python loop."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray
from psycopg import postgres, sql

from archive.arrays import TIME, Floats, Ints
from archive.store import copy_format
from archive.store.copy_format import ARRAY_HEAD, EPOCH, WIRE_TYPES, Ragged
from archive.store.copy_format import as_datetime64 as as_datetime64
from archive.store.database import Connection

Columns = dict[str, NDArray[Any]]

_NO_TIME = np.iinfo(np.int64).min  # PostgreSQL's '-infinity', and NumPy's NaT
_ROWS_AT_ONCE = 4096
_TEXTS_AT_ONCE = 50_000  # in arrays, where each is encoded as wide as the longest
_TABLE_TYPES: WeakKeyDictionary[Connection, dict[str, dict[str, str]]] = WeakKeyDictionary()


def as_datetime(time: np.datetime64) -> datetime:
    """A time as a query's parameter."""
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(
        microseconds=int(time.astype(TIME).astype(int))
    )


def copy_in(conn: Connection, table: str, columns: Mapping[str, Any]) -> int:
    """Append rows, and return their number.

    A column is an array or list with an entry per row, or one value for all rows. An array column
    takes a 2-D array, a list of arrays or a `Ragged`. None, NaN and NaT become NULL, inside arrays
    too, and an integer column may be given as floats for that purpose.
    """
    lengths = {len(value) for value in columns.values() if _is_per_row(value)}
    if len(lengths) > 1:
        raise ValueError(f"columns of different lengths for {table}: {sorted(lengths)}")
    rows = lengths.pop() if lengths else 1
    if not rows:
        return 0
    types = _table_types(conn, table)
    plain = [name for name in columns if copy_format.is_tabular(columns[name], types[name])]
    names = plain + [name for name in columns if name not in plain]
    statement = sql.SQL("COPY {} ({}) FROM STDIN (FORMAT binary)").format(
        sql.Identifier(table), sql.SQL(", ").join(map(sql.Identifier, names))
    )
    at_once = _rows_at_once([columns[name] for name in names if types[name] == "text[]"])
    with conn.cursor() as cursor, cursor.copy(statement) as copy:
        copy.write(copy_format.START)
        for start in range(0, rows, at_once):
            count = min(at_once, rows - start)
            batch = [(_slice(columns[name], start, count), types[name]) for name in names]
            copy.write(copy_format.encode_rows(batch[: len(plain)], batch[len(plain) :], count))
        copy.write(copy_format.END)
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


def literal(values: NDArray[Any]) -> str:
    """Numbers as an array parameter in text, which is far quicker than adapting a list."""
    return "{" + ",".join(map(repr, values.tolist())) + "}"


def sent(array: str) -> str:
    """SQL for an array of floats as `as_array`, `joined` and `as_table` take it."""
    return f"array_send(array_replace({array}, NULL, 'NaN'))"


def as_array(array: bytes, element: str = "float8") -> NDArray[Any]:
    """An array without NULLs, from `array_send`."""
    return _native(np.frombuffer(array, _cell(element), offset=ARRAY_HEAD)["value"], element)


def joined(arrays: Sequence[bytes | None], element: str = "float8") -> tuple[NDArray[Any], Ints]:
    """The values of arrays that were `sent`, end to end, and the size of each. NULL has none."""
    layout = _cell(element)
    bodies = [memoryview(array or b"")[ARRAY_HEAD:] for array in arrays]
    values = _native(np.frombuffer(b"".join(bodies), layout)["value"], element)
    return values, np.fromiter(map(len, bodies), np.int64, len(bodies)) // layout.itemsize


def as_table(arrays: Sequence[bytes | None], size: int) -> Floats:
    """A row for each array that was `sent`, all of this size. NULL becomes NaN."""
    layout = [("head", f"V{ARRAY_HEAD}"), ("cells", _cell("float8"), (size,))]
    table = np.full((len(arrays), size), np.nan)
    held = np.frombuffer(b"".join(filter(None, arrays)), layout)
    table[[array is not None for array in arrays]] = held["cells"]["value"]
    return table


def _rows_at_once(text_arrays: list[Any]) -> int:
    cells = (cell for column in text_arrays if isinstance(column, list) for cell in column)
    longest = max((len(cell) for cell in cells if cell is not None), default=0)
    return max(1, min(_ROWS_AT_ONCE, _TEXTS_AT_ONCE // (longest or 1)))


def _table_types(conn: Connection, table: str) -> dict[str, str]:
    known = _TABLE_TYPES.setdefault(conn, {})
    if table not in known:
        known[table] = _types(conn, sql.SQL("SELECT * FROM {}").format(sql.Identifier(table)))
    return known[table]


def _types(conn: Connection, select: sql.Composable, params: Any = None) -> dict[str, str]:
    """Each column's type name, with [] after an array's."""
    cursor = conn.execute(sql.SQL("SELECT * FROM ({}) AS q LIMIT 0").format(select), params)
    names = {}
    for column in cursor.description or ():
        info = postgres.types[column.type_code]
        names[column.name] = info.name + ("[]" if column.type_code == info.array_oid else "")
    return names


def _is_per_row(value: Any) -> bool:
    return isinstance(value, list | tuple | Ragged) or (
        isinstance(value, np.ndarray) and value.ndim > 0
    )


def _slice(value: Any, start: int, count: int) -> Any:
    return value[start : start + count] if _is_per_row(value) else [value]


def _aggregate(column: sql.Identifier, kind: str) -> sql.Composable:
    element = kind.removesuffix("[]")
    if element not in WIRE_TYPES:
        return sql.SQL("array_agg({})").format(column)
    filler = {"float8": "NaN", "float4": "NaN", "timestamptz": "-infinity"}.get(element, "0")
    if kind != element:
        return sql.SQL("array_agg(array_send(array_replace({}, NULL, {})))").format(column, filler)
    send = sql.Identifier("timestamptz_send" if kind == "timestamptz" else f"{kind}send")
    return sql.SQL("string_agg({}(coalesce({}, {})), '')").format(send, column, filler)


def _unpack(value: Any, kind: str) -> NDArray[Any]:
    if kind in WIRE_TYPES:
        return _native(np.frombuffer(value or b"", WIRE_TYPES[kind]), kind)
    items = value or []
    if (element := kind.removesuffix("[]")) in WIRE_TYPES:
        items = _arrays(items, element)
    return np.fromiter(items, object, len(items))


def _arrays(items: list[bytes | None], element: str) -> list[NDArray[Any] | None]:
    """Arrays without NULLs, as `array_send` gives them. They are converted in one go."""
    values, sizes = joined(items, element)
    ends = sizes.cumsum().tolist()
    return [
        values[start:end] if item else None
        for item, start, end in zip(items, [0, *ends], ends, strict=False)
    ]


def _cell(element: str) -> np.dtype[np.void]:
    return np.dtype([("length", ">i4"), ("value", WIRE_TYPES[element])])


def _native(wire: NDArray[Any], kind: str) -> NDArray[Any]:
    values = wire.astype(wire.dtype.newbyteorder("="))
    if kind != "timestamptz":
        return values
    return np.where(values == _NO_TIME, np.datetime64("NaT"), EPOCH + values.view("m8[us]"))
