"""The rows of a table that --select keeps, and the station that they name."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from archive.arrays import Mask
from archive.readers import places
from archive.readers.columns import mapping
from archive.readers.errors import quoted
from archive.readers.options import ReadOptions
from archive.readers.table import metadata
from archive.readers.table.rows import Rows, Table
from archive.readers.values import numbers

SERIES = "series"  # what --select calls the series of a table that has no column to name them


def selecting_columns(table: Table, options: ReadOptions) -> dict[int, str]:
    """The value that --select wants in each column."""
    labels = table.layout.labels
    return {
        mapping.require_label(labels, column, "--select"): value
        for column, value in options.select.items()
        if not is_by_order(table, column)
    }


def is_by_order(table: Table, column: str) -> bool:
    return column == SERIES and mapping.find_label(table.layout.labels, SERIES) is None


def naming_columns(table: Table) -> list[int]:
    return [i for i, label in enumerate(table.layout.labels) if label.key in places.STATION_NAMES]


def selected(table: Table, options: ReadOptions) -> Iterator[tuple[Rows, Mask]]:
    """Each block, and which of its rows --select keeps. Rows of several stations are refused."""
    labels, wanted, naming = (
        table.layout.labels,
        selecting_columns(table, options),
        naming_columns(table),
    )
    seen: dict[int, set[str]] = defaultdict(set)
    stations: dict[str, set[str]] = defaultdict(set)
    table.textual |= {*wanted, *naming}
    any_kept = False
    for rows in table.blocks():
        keep = np.ones(len(rows), bool)
        for index, value in wanted.items():
            keep &= places.is_value(rows.cells(index), value)
            seen[index] |= (
                set(map(str.strip, rows.cells(index))) if len(seen[index]) < 100 else set()
            )
        yield rows, keep
        keep &= rows.sound()  # by now the reader has found the rows at fault
        any_kept |= bool(keep.any())
        for index in naming:
            stations[labels[index].name].update(np.array(rows.cells(index), object)[keep])
        places.refuse_blend(stations)
    table.close()
    for index, value in sorted(
        wanted.items(), key=lambda item: places.is_value(list(seen[item[0]]), item[1]).any()
    ):
        if not any_kept:
            raise places.no_such_value(labels[index].name, value, seen[index])
        table.content.understood.append(
            f"rows: those with {quoted(value)} under {quoted(labels[index].name)}"
        )
    _name_station(table, {labels[index].key: stations[labels[index].name] for index in naming})


def _name_station(table: Table, named: dict[str, set[str]]) -> None:
    """By a column, or else by a line above the header."""
    ids = {
        column: name
        for column, cells in named.items()
        for name in (cell.strip(" \"'") for cell in sorted(cells))
        if column != "source" and not numbers.is_missing(name)
    }
    above = metadata.station(table.layout.above)
    own = min(ids, key=lambda column: (not column.startswith("st"), "name" in column), default="")
    table.content.station_id = ids.get(own) or above or table.content.station_id
    agrees = above and any(
        above.casefold() in name.casefold() or name.casefold() in above.casefold()
        for name in ids.values()
    )
    if above and own and not agrees and above[-1].isdigit() == ids[own][-1].isdigit():
        table.content.notices.append(
            f"Its rows are of the station {quoted(ids[own])}, but its title says {quoted(above)}."
        )
