"""What is read of a table, in the order of its rows."""

from dataclasses import dataclass, field

import numpy as np

from archive.arrays import Flags, Floats, Ints, Mask, Times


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
        taken = ({name: column[rows] for name, column in group.items()} for group in groups)
        return Gathered(time[rows], line[rows], *taken)


def joined(pieces: list[Gathered]) -> Gathered:
    times, lines, *groups = zip(*(vars(piece).values() for piece in pieces), strict=True)
    whole = (
        {name: np.concatenate([piece[name] for piece in group]) for name in group[0]}
        for group in groups
    )
    return Gathered(np.concatenate(times), np.concatenate(lines), *whole)
