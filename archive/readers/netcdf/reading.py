"""What the parts of the NetCDF reader share while they read one file."""

from dataclasses import dataclass, field

import numpy as np

from archive.arrays import Mask
from archive.model.records import Content, Position
from archive.readers.columns.names import Match
from archive.readers.columns.providers import Provider
from archive.readers.netcdf.dataset import Dataset
from archive.readers.netcdf.variable import Point, Variable
from archive.readers.options import ReadOptions
from archive.readers.places import PLACE


@dataclass
class Reading:
    dataset: Dataset
    options: ReadOptions
    near: Position | None
    provider: Provider
    content: Content
    matches: list[Match] = field(default_factory=list)  # a label's name is its variable's
    clocks: list[Variable] = field(default_factory=list)  # the variables of times
    kept: dict[str, Mask] = field(default_factory=dict)  # by dimension, the places that are ours
    used: set[str] = field(default_factory=set)  # the variables that were read
    measured: set[str] = field(default_factory=set)  # those of them that gave values
    given: set[str] = field(default_factory=set)  # the quantities, and the options that served
    # For variables that were left out for a known reason: the options that would read them.
    cures: dict[str, str | None] = field(default_factory=dict)
    remarks: dict[str, str] = field(default_factory=dict)  # by variable: a notice, if it is read
    band_sources: dict[str, dict[str, Variable]] = field(default_factory=dict)  # by density

    def variable(self, match: Match) -> Variable:
        return self.dataset.variables[match.label.name]

    def use(self, variable: Variable, name: str | None = None) -> None:
        self.used.add(variable.name)
        if variable.name in self.remarks:
            self.notice(self.remarks[variable.name])
        if name:
            self.given.add(name)
        if name and name not in ("time", "quality", "frequency", *PLACE):
            self.measured.add(variable.name)

    def notice(self, text: str) -> None:
        if text not in self.content.notices:
            self.content.notices.append(text)

    def keep(self, dimension: str, places: Mask) -> None:
        self.kept[dimension] = self.kept.get(dimension, True) & places

    def places(self, dimension: str) -> Mask:
        if dimension not in self.kept:
            self.dataset.allowance.hold(dimension, self.dataset.sizes[dimension])
        return self.kept.get(dimension, np.ones(self.dataset.sizes[dimension], bool))

    def point(self, *axes: str) -> Point:
        """The place along every dimension that has one left, but for `axes`."""
        only: Point = {name: 0 for name, size in self.dataset.sizes.items() if size == 1}
        only |= {name: int(kept.argmax()) for name, kept in self.kept.items() if kept.sum() == 1}
        return {name: place for name, place in only.items() if name not in axes}
