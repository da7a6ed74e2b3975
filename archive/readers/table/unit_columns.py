"""Units that stand in a column of their own, such as "Hs_unit" or "unit"."""

from dataclasses import replace

from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import Match
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.options import ReadOptions, typed
from archive.readers.table import one_series, statements
from archive.readers.table.gathered import Gathered
from archive.readers.table.rows import Table

_WORDS = ("unit", "units", "uom", "unidad", "unite", "einheit", "eenheid", "eenheidcode")


def apply(rows: Gathered, table: Table, chosen: Chosen, options: ReadOptions) -> set[int]:
    """Give the columns without a unit theirs. Returns the places of the columns that served."""
    labels, served = table.layout.labels, set()
    bare = [m for m in chosen.values() if not m.unit and m.name not in options.units]
    about = {
        index: own
        for index, label in enumerate(labels)
        if label.key.endswith(_WORDS)
        and (own := [m for m in bare if label.key.removeprefix(m.label.key) in _WORDS])
    }
    for index, cells in one_series.cells_of(rows, table, list(about)):
        title, written = labels[index].name, sorted(set(cells))
        fitting = {m: [u for u in written if statements.is_unit_of(m, u)] for m in about[index]}
        fitting = {match: found for match, found in fitting.items() if found}
        is_plain = all(statements.alike(match, other) for match in fitting for other in fitting)
        for match, found in fitting.items():
            stated = match.in_unit(found[0])
            if any(_scale(match.in_unit(unit)) != _scale(stated) for unit in found):
                cause = f"{quoted(match.label.name)} is in {listed(found)}, says {quoted(title)}."
                option = typed("select", found[0], title)
                raise Unreadable(cause, f"Ingest one unit at a time, as in {option}.")
            if is_plain:
                chosen[match.name] = stated
                served.add(index)
            elif _scale(stated) != _scale(match):
                note = f"{quoted(title)} does not say of which column it is, and changed nothing."
                note += f" If of {quoted(match.label.name)}, give"
                note += f" {typed('units', found[0], match.name)}."
                chosen[match.name] = replace(match, notes=(*match.notes, note))
    return served


def _scale(match: Match) -> tuple[float | None, float]:
    return match.factor, match.offset
