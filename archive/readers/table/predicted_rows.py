"""Rows that a column of their own calls predicted, as "type" does with "prediction"."""

import re

from archive.readers.columns import kinds, water_names
from archive.readers.columns.labels import Label, split_words
from archive.readers.columns.mapping import Chosen
from archive.readers.errors import Unreadable, quoted
from archive.readers.options import typed
from archive.readers.table.gathered import Gathered
from archive.readers.table.one_series import cells_of
from archive.readers.table.rows import Table
from archive.readers.values import currents

_TELLS_THE_KIND = re.compile(
    r"\b(?:type|kind|flag|status|series|product|parameter|variable|source|origin|description)\b"
)
_FORETOLD = re.compile(r"\b(?:forecast\w*|fcst)\b|^pre$")
_MEASURES = ("water_level", "current_speed", "current_u")


def check(rows: Gathered, table: Table, chosen: Chosen) -> None:
    """Refuse them. Beside waves they cost only the water level and the current."""
    doubted = [chosen[n] for n in _MEASURES if n in chosen and not chosen[n].is_users]
    if not doubted:
        return
    labels, read = table.layout.labels, {match.index for match in chosen.values()}
    telling = [
        index
        for index, label in enumerate(labels)
        if index not in read and _TELLS_THE_KIND.search(" ".join(split_words(label.name)))
    ]
    for index, cells in cells_of(rows, table, telling):
        predicted = sorted(filter(_says_predicted, set(cells)))
        if not predicted:
            continue
        column, name, title = labels[index].name, doubted[0].name, doubted[0].label.name
        cause = f"It has {quoted(predicted[0])} under {quoted(column)}, which is no observation."
        cure = f"If {quoted(title)} is observed all the same, give {typed('columns', title, name)}."
        if others := sorted(set(cells) - {*predicted, ""}):
            cure = f"Pick the observed rows, as in {typed('select', others[0], column)}."
        elif name == "water_level":
            cure += f" If it is the predicted tide, give {typed('columns', title, 'tide')}."
        if currents.is_asked_about(chosen, table.content):
            raise Unreadable(cause, cure)
        table.content.notices.append(f"{cause} Its water level or current was not read. {cure}")
        for name, match in list(chosen.items()):
            if not match.is_users and (name == "water_level" or kinds.is_current(name)):
                del chosen[name]
                rows.values.pop(name, None)
        return


def _says_predicted(cell: str) -> bool:
    return water_names.is_predicted(Label(cell)) or bool(
        _FORETOLD.search(" ".join(split_words(cell)))
    )
