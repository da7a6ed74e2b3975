"""A NetCDF file, opened, with the variables of all its groups side by side."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import netCDF4

from archive.readers.errors import Unreadable
from archive.readers.io import limits
from archive.readers.io.text import Unpacked
from archive.readers.netcdf import classic
from archive.readers.netcdf.allowance import Allowance
from archive.readers.netcdf.variable import Attributes, Variable, library_errors


@dataclass
class Dataset:
    allowance: Allowance
    variables: dict[str, Variable] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)  # by dimension
    groups: dict[str, Attributes] = field(default_factory=dict)  # the root is ""

    def __iter__(self) -> Iterator[Variable]:
        return iter(self.variables.values())

    @property
    def attributes(self) -> Attributes:
        """The global ones, overruled by those of the groups."""
        return Attributes({k: v for group in self.groups.values() for k, v in group.items()})

    def beside(self, variable: Variable, title: str) -> Variable | None:
        """The variable that an attribute names: in the same group, or the nearest one above."""
        names = (path(group, title.lstrip("/")) for group in lineage(variable.group))
        return next(filter(None, map(self.variables.get, names)), None)

    def coordinate(self, dimension: str) -> Variable | None:
        variable = self.variables.get(dimension)
        return variable if variable and variable.dimensions == (dimension,) else None


def path(group: str, title: str) -> str:
    return f"{group}/{title}".lstrip("/")


def lineage(group: str) -> list[str]:
    """A group, and those above it up to the root."""
    parts = group.split("/") if group else []
    return ["/".join(parts[:depth]) for depth in range(len(parts), -1, -1)]


@contextmanager
def opened(source: Unpacked) -> Iterator[Dataset]:
    """The library reads only from a path, so the bytes go to a temporary file of our naming."""
    with tempfile.TemporaryDirectory(prefix="metocean-") as folder:
        copy = Path(folder) / "input.nc"
        with source.open() as stream, copy.open("wb") as written:
            shutil.copyfileobj(stream, written)
        if source.start.startswith(b"CDF"):
            with copy.open("rb") as stream:
                classic.check(stream, source.size)
        with library_errors():
            root = netCDF4.Dataset(copy)
        with root:
            dataset = Dataset(Allowance(source.size))
            with library_errors():
                # By default, values beyond valid_max would be hidden: the storms that matter most.
                root.set_auto_maskandscale(False)
                root.set_auto_chartostring(False)
                _add(root, dataset)
            yield dataset


def _add(group: Any, dataset: Dataset) -> None:
    here = group.path.strip("/")
    dataset.groups[here] = Attributes.of(group)
    dataset.sizes |= {path(here, name): len(axis) for name, axis in group.dimensions.items()}
    if len(dataset.variables) + len(group.variables) > limits.COLUMNS:
        cause = f"It has more variables than the limit of {limits.COLUMNS:,}."
        raise Unreadable(cause, "Save the ones that are needed as a file of their own.")
    for title, stored in group.variables.items():
        axes = [path(axis.group().path.strip("/"), axis.name) for axis in stored.get_dims()]
        attributes = Attributes.of(stored)
        has_letters = stored.dtype == "S1"
        sizes = {axis: dataset.sizes[axis] for axis in axes[: -1 if has_letters else None]}
        name = path(here, title)
        dataset.variables[name] = Variable(name, sizes, attributes, stored, dataset.allowance)
    for child in group.groups.values():
        _add(child, dataset)
