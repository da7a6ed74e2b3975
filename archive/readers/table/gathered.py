"""What is read of a table, in the order of its rows."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from archive.arrays import Flags, Floats, Ints, Mask, Times
from archive.spill import GrowingColumn, spilled


@dataclass
class Gathered:
    time: Times
    line: Ints
    values: dict[str, Floats] = field(default_factory=dict)
    stand_ins: dict[str, Floats] = field(default_factory=dict)  # for empty cells of `values`
    parts: dict[str, Floats] = field(default_factory=dict)  # of wide spectra
    flags: dict[str, Flags] = field(default_factory=dict)
    # Of the wind's further levels, by the place of the values' column.
    level_values: dict[int, Floats] = field(default_factory=dict)
    level_flags: dict[int, Flags] = field(default_factory=dict)

    def take(self, rows: Mask) -> "Gathered":
        if rows.all():
            return self
        time, line, *groups = vars(self).values()
        taken = (
            {name: spilled(column[rows]) for name, column in group.items()} for group in groups
        )
        return Gathered(spilled(time[rows]), spilled(line[rows]), *taken)


class Gathering:
    """Pieces end to end. Those of a long table do not stay in memory."""

    def __init__(self) -> None:
        self._time, self._line = GrowingColumn(), GrowingColumn()
        self._groups: dict[str, dict[Any, GrowingColumn]] = defaultdict(dict)

    def append(self, piece: Gathered) -> None:
        self._time.append(piece.time)
        self._line.append(piece.line)
        for group, columns in vars(piece).items():
            for name, values in columns.items() if isinstance(columns, dict) else ():
                self._groups[group].setdefault(name, GrowingColumn()).append(values)

    def whole(self) -> Gathered:
        groups: dict[str, Any] = {
            group: {name: column.whole() for name, column in columns.items()}
            for group, columns in self._groups.items()
        }
        return Gathered(self._time.whole(), self._line.whole(), **groups)
