"""The datum of a table's water levels: in their heading, in a column, or above the header."""

from archive.readers.columns import datums, kinds
from archive.readers.columns.labels import Label
from archive.readers.columns.mapping import Chosen
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.options import typed
from archive.readers.table.gathered import Gathered
from archive.readers.table.one_series import cells_of
from archive.readers.table.rows import Table

_COLUMNS = ("datum", "verticaldatum", "tidaldatum", "datumname", "hoedanigheidcode")


def find(rows: Gathered, table: Table, chosen: Chosen) -> set[int]:
    """Give the content its datum. Returns the columns that it was read from."""
    own = [_in_heading(chosen[name].label) for name in kinds.ON_A_DATUM if name in chosen]
    if not own:
        return set()
    layout, used = table.layout, set()
    datum = own[0]
    columns = [index for index, label in enumerate(layout.labels) if label.key in _COLUMNS]
    for index, cells in cells_of(rows, table, columns):
        named = {name: cell for cell in sorted(set(cells)) if (name := datums.in_value(cell))}
        if len(named) > 1:
            option = typed("select", min(named.values()), layout.labels[index].name)
            raise Unreadable(
                f"Its water levels count from several datums: {listed(named)}.",
                f"They are never mixed. Pick one, as in {option}.",
            )
        if named:
            datum, used = min(named), {index}
    remarks = (remark.text for remark in layout.remarks)
    table.content.datum = datum or datums.in_remarks(remarks) or layout.provider.datum
    if own[1:] and own[-1] and not datums.are_same(own[-1], table.content.datum or ""):
        table.content.notices.append(
            f"{quoted(chosen['tide'].label.name)} was not read: it counts from {own[-1]}, and the"
            f" water level from {table.content.datum or 'an unnamed datum'}."
        )
        del chosen["tide"], rows.values["tide"]
    return used


def _in_heading(label: Label) -> str | None:
    return datums.in_heading(
        label.name, label.unit, label.standard_name, label.description, label.convention
    )
