"""A table's columns of wind and current from other levels than that of its sea states."""

from archive.model.records import SeaStates
from archive.readers.columns import kinds, mapping
from archive.readers.columns.mapping import Chosen
from archive.readers.options import ReadOptions
from archive.readers.table import metadata, said_twice
from archive.readers.table.gathered import Gathered
from archive.readers.table.rows import Rows, Table
from archive.readers.values import currents, flags, numbers, plausibility, sea_states


class FurtherLevels:
    """A damaged cell of theirs is a missing value, and costs no row."""

    def __init__(
        self, table: Table, main: Chosen, levels: list[Chosen], options: ReadOptions
    ) -> None:
        self._table, self._levels, self._options = table, levels, options
        self._matches = [match for level in levels for match in level.values()]
        self._flagged: dict[int, int] = {}  # each column's column of flags
        self._damaged: dict[int, int] = {}
        for level in levels:
            labels, provider = table.layout.labels, table.layout.provider
            found = flags.find_columns(labels, main | level, provider, options)
            self._flagged |= {m.index: found[name] for name, m in level.items() if name in found}
        self.columns = {match.index for match in self._matches} | set(self._flagged.values())
        table.numeric |= {match.index for match in self._matches}
        table.textual |= set(self._flagged.values())

    def gather(self, rows: Rows, piece: Gathered) -> None:
        for match in self._matches:
            index = match.index
            piece.level_values[index], damaged = rows.parse(index, kinds.is_direction(match.name))
            self._damaged[index] = self._damaged.get(index, 0) + int(damaged[rows.sound()].sum())
            if index in self._flagged:
                scheme = self._table.layout.provider.flag_scheme(match.name)
                piece.level_flags[index] = flags.from_cells(
                    rows.cells(self._flagged[index]), scheme
                )

    def add(self, rows: Gathered, water_depth: float | None) -> None:
        """Put them beside the content's sea states."""
        content, layout = self._table.content, self._table.layout
        declared = metadata.missing_codes(layout.above)
        for level in self._levels:
            own = SeaStates(rows.time, {})
            for name, match in level.items():
                own.values[name] = numbers.convert(rows.level_values[match.index], match, declared)
                if match.index in rows.level_flags:
                    own.flags[name] = rows.level_flags[match.index]
                if count := self._damaged[match.index]:
                    content.notices.append(
                        f'{count:,} cells under "{match.label.name}" are not numbers.'
                        " They were read as missing."
                    )
            plausibility.leave_out_implausible(own.values, level, layout.provider, content)
            said_twice.check(own.values, level, self._options, content)
            currents.settle_sense(own.values, level, content)
            currents.place(own.time, own.values, level, self._options, content, water_depth)
            if not any(map(kinds.is_current, level)):  # a profile's bins are all read alike
                mapping.describe(level, content)
            sea_states.add_level(own, level, content)
