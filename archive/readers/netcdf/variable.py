"""A NetCDF variable: its attributes, and its values as numbers or text."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import netCDF4
import numpy as np
from numpy.typing import NDArray

from archive.arrays import Floats, Ints
from archive.readers.errors import Unreadable, quoted
from archive.readers.netcdf.allowance import Allowance

Point = dict[str, int | slice]  # by dimension


@contextmanager
def library_errors() -> Iterator[None]:
    """Around calls of the library, whose errors all mean that the file is damaged."""
    try:
        yield
    except (OSError, RuntimeError, AttributeError, UnicodeError) as error:
        reason = quoted(getattr(error, "strerror", None) or str(error))
        cause = f"The NetCDF file is damaged or cut short ({reason})."
        raise Damaged(cause, "Download it again.") from error


class Damaged(Unreadable):
    """It ends the reading, whichever variable it is found in."""


class Attributes(dict[str, Any]):
    """Of a variable or a group, by their names in lower case."""

    @classmethod
    def of(cls, owner: Any) -> "Attributes":
        return cls({name.lower(): owner.getncattr(name) for name in owner.ncattrs()})

    def text(self, *names: str) -> str:
        """The first of these that says anything."""
        return next(filter(None, (str(self.get(name, "")).strip() for name in names)), "")

    def numbers(self, name: str) -> Floats:
        """Some providers write them as text: "0, 1, 2" or "0b 1b"."""
        value = self.get(name, [])
        if isinstance(value, str):
            value = [word.removesuffix("b") for word in re.split(r"[\s,]+", value) if word]
        try:
            return np.asarray(value, np.float64).ravel()
        except (ValueError, TypeError):
            return np.array([])

    def number(self, *names: str) -> float | None:
        found = (values[0] for values in map(self.numbers, names) if len(values) == 1)
        return next((float(value) for value in found if np.isfinite(value)), None)


@dataclass(frozen=True, eq=False)
class Variable:
    name: str  # with its group before it, as in "buoy/hs"
    sizes: Mapping[str, int]  # by dimension, without the one for the letters of a text
    attributes: Attributes
    stored: Any  # the library's
    allowance: Allowance

    @property
    def title(self) -> str:
        """Its name within its group."""
        return self.name.rpartition("/")[2]

    @property
    def group(self) -> str:
        return self.name.rpartition("/")[0]

    @property
    def dimensions(self) -> tuple[str, ...]:
        return tuple(self.sizes)

    @property
    def size(self) -> int:
        return math.prod(self.sizes.values())

    @property
    def unit(self) -> str:
        return self.attributes.text("units", "unit")

    @property
    def standard_name(self) -> str:
        return self.attributes.text("standard_name")

    @property
    def is_numeric(self) -> bool:
        kind = self.stored.datatype
        if isinstance(kind, netCDF4.EnumType):
            kind = kind.dtype
        has_plain_axes = len(self.sizes) == self.stored.ndim
        return isinstance(kind, np.dtype) and kind.kind in "fiu" and has_plain_axes

    @property
    def is_text(self) -> bool:
        return self.stored.dtype in (str, "S1")

    @property
    def is_single_precision(self) -> bool:
        return self.is_numeric and self.stored.dtype.str[1:] == "f4"

    def left(self, point: Point) -> list[str]:
        """The dimensions that remain once `point` is picked."""
        return [name for name in self.sizes if not isinstance(point.get(name), int)]

    def numbers(self, point: Point | None = None, tidy: bool = True) -> Floats:
        """The values at `point`, unpacked, with NaN for fill values.

        `tidy` gives 0.86 for the single-precision 0.86000001, so that classes and limits find it.
        """
        packed = self._read(point or {})
        scale, offset = map(self.attributes.number, ("scale_factor", "add_offset"))
        with np.errstate(all="ignore"):
            values = np.array(packed, np.float64)
            values[np.isin(packed, self._fills(packed.dtype))] = np.nan
            if self.attributes.text("_unsigned").lower() == "true":
                values %= 256**packed.itemsize
            values = values * (1 if scale is None else scale) + (offset or 0)
        values = np.where(np.isfinite(values), values, np.nan)
        if tidy and (scale is not None or self.is_single_precision):
            return _to_digits(values, 7)
        return values

    def texts(self, point: Point | None = None) -> list[str]:
        """Its names or numbers, flat and as text."""
        distinct, places = self.distinct(point)
        return [distinct[place] for place in places]

    def distinct(self, point: Point | None = None) -> tuple[list[str], Ints]:
        """Each of its values once, as text, and the place among them of every value."""
        if self.is_numeric:
            values, places = np.unique(self.numbers(point), return_inverse=True)
            return [f"{value:.12g}" for value in values], places.ravel()
        stored = self._read(point or {})
        if stored.dtype.kind == "S" and self.stored.ndim > len(self.sizes):
            rows = np.ascontiguousarray(stored).reshape(math.prod(stored.shape[:-1]), -1)
            stored = rows.view(f"S{rows.shape[1]}") if rows.size else np.zeros(len(rows), "S1")
        names, places = np.unique(
            stored if stored.dtype.kind == "S" else stored.astype(str), return_inverse=True
        )
        texts = (n.decode(errors="replace") if isinstance(n, bytes) else str(n) for n in names)
        return [text.strip("\0 ") for text in texts], places.ravel()

    def will_stream(self, point: Point) -> None:
        """Ask before all the values at `point` are read, a piece at a time."""
        count = math.prod(self.sizes[name] for name in self.left(point))
        self.allowance.unpack(self.name, count, count * self._item_size)

    @property
    def _item_size(self) -> int:
        return int(getattr(self.stored.dtype, "itemsize", 16))  # a string is a pointer and a length

    def _read(self, point: Point) -> NDArray[Any]:
        index = [point.get(name, slice(None)) for name in self.sizes]
        index += [slice(None)] * (self.stored.ndim - len(index))
        parts = zip(self.stored.shape, index, strict=True)
        count = math.prod(len(range(size)[part]) for size, part in parts if isinstance(part, slice))
        self.allowance.hold(self.name, count)
        with library_errors():
            chunk = self.stored.chunking()
            if isinstance(chunk, list) and any((self.stored.filters() or {}).values()):
                count = math.prod(chunk)  # one value cannot be unpacked without its whole chunk
                self.allowance.unpack(self.name, count, count * self._item_size)
            return np.asarray(self.stored[tuple(index)] if index else self.stored[...])

    def _fills(self, kind: np.dtype[Any]) -> NDArray[Any]:
        fills = [self.attributes.numbers(name) for name in ("_fillvalue", "missing_value")]
        if "_fillvalue" not in self.attributes and kind.itemsize > 1:
            fills.append(np.array([netCDF4.default_fillvals[kind.str[1:]]], np.float64))
        return np.concatenate(fills).astype(kind if kind.kind == "f" else np.float64)


def _to_digits(values: Floats, digits: int) -> Floats:
    size = np.abs(np.nan_to_num(values))
    power = np.floor(np.log10(np.clip(size, 1e-15, 10 ** (digits - 1))))
    scale = 10.0 ** (digits - 1 - power)
    return np.asarray(np.round(values * scale) / scale)
