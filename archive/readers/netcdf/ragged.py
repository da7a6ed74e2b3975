"""CF's ragged arrays, which put the rows of several stations or trajectories on one dimension."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from archive.arrays import Ints
from archive.readers.columns.labels import key
from archive.readers.errors import Unreadable, quoted
from archive.readers.netcdf.dataset import Dataset, lineage, path
from archive.readers.netcdf.variable import Variable

_COUNTS = ("rowsize", "rowsizes")


@dataclass(frozen=True)
class Ragged:
    instances: str  # the dimension of the stations
    samples: str  # that of their rows
    owner: Ints  # each row's station; -1 for a row of none


def is_link(variable: Variable) -> bool:
    is_declared = variable.attributes.text("sample_dimension", "instance_dimension")
    is_named = key(variable.title) in _COUNTS
    return bool(is_declared or is_named) and variable.is_numeric and len(variable.sizes) == 1


def links(dataset: Dataset) -> Iterator[Ragged]:
    for variable in filter(is_link, dataset):
        (own,) = variable.dimensions
        values = np.nan_to_num(variable.numbers(tidy=False), nan=-1).clip(-1, 2**40)
        if instances := _dimension(dataset, variable, "instance_dimension"):
            if (values >= dataset.sizes[instances]).any():
                raise _inconsistent(variable, instances)
            yield Ragged(instances, own, values.astype(np.int64))
            continue
        ends = np.cumsum(values.clip(0))
        total = ends.max(initial=0)
        samples = _dimension(dataset, variable, "sample_dimension")
        if samples and total > dataset.sizes[samples]:
            raise _inconsistent(variable, samples)
        # Where the attribute is missing or wrong, the counts still add up to their dimension.
        adding_up = [name for name, size in dataset.sizes.items() if size == total and name != own]
        for name in [samples] if samples else adding_up:
            dataset.allowance.hold(name, dataset.sizes[name])
            owner = np.searchsorted(ends, np.arange(dataset.sizes[name]), side="right")
            yield Ragged(own, name, np.where(owner < len(ends), owner, -1))


def _dimension(dataset: Dataset, variable: Variable, attribute: str) -> str | None:
    names = (path(group, variable.attributes.text(attribute)) for group in lineage(variable.group))
    return next((n for n in names if n in dataset.sizes and n not in variable.sizes), None)


def _inconsistent(variable: Variable, dimension: str) -> Unreadable:
    return Unreadable(
        f"{quoted(variable.name)} reaches beyond {quoted(dimension)}, so it is unknown which rows"
        " belong to which series.",
        "Download it again, without cutting rows out.",
    )
