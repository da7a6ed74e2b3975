"""Where along a record its file, the layout of its files, or its position changes."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from archive.arrays import HOUR
from archive.layout.wording import listed
from archive.products.screening.moves import Stay
from archive.products.screening.record import Record

_SHORTEST_FILE = np.timedelta64(7, "D")
# The odds that a shift begins at some change of this kind, against at none.
_ODDS: dict[str, float] = {"file": 2.0, "layout": 5.0, "position": 20.0}

_FILES = """
    SELECT file_id, name, format, options,
           ARRAY(SELECT DISTINCT variable FROM _readings WHERE file_id = f.file_id) AS variables
    FROM _files f WHERE file_id = ANY(%s)"""


class Change(NamedTuple):
    weight: float  # in hours, as `likeliest_edge` takes it
    in_words: str


def changes(record: Record, stays: list[Stay]) -> dict[int, Change]:
    """By the first row after each."""
    found: dict[str, dict[int, str]] = {kind: {} for kind in _ODDS}
    for kind, row, words in _between_files(record):
        found[kind][row] = words
    for stay in stays:
        for row in {stay.first, stay.last + 1} - {0, len(record.time)}:
            found["position"][row] = f"the position changes by {stay.distance:.0f} km"
    span = float((record.time[-1] - record.time[0]) / HOUR)
    return {
        row: Change(_ODDS[kind] * span / len(rows), words)
        for kind, rows in found.items()
        for row, words in rows.items()
    }


def whole_file(record: Record, first: int, last: int) -> tuple[int, str] | None:
    """The number and name of the file that gave these rows and hardly any others, if one did."""
    inside = record.file_id[first : last + 1]
    file_id = int(inside[len(inside) // 2])
    if not file_id:  # what a product derived has no file
        return None
    if (inside == file_id).sum() < 0.98 * max(len(inside), int((record.file_id == file_id).sum())):
        return None
    query = "SELECT name FROM _files WHERE file_id = %s"
    return file_id, record.results.queries.value(query, [file_id])


def _between_files(record: Record) -> Iterator[tuple[str, int, str]]:
    """Of the files that give a week or more in a row, and so not of a logger's every hour."""
    firsts = np.flatnonzero(np.diff(record.file_id, prepend=-1))
    lasts = np.append(firsts[1:], len(record.time)) - 1
    long = record.time[lasts] - record.time[firsts] >= _SHORTEST_FILE
    long[[0, -1]] = True
    long &= record.file_id[firsts] > 0
    rows, ids = firsts[long].tolist(), record.file_id[firsts[long]].tolist()
    files = {f["file_id"]: f for f in record.results.queries.rows(_FILES, [ids]).records()}
    for row, (old, new) in zip(rows[1:], pairwise(files[n] for n in ids), strict=True):
        if old["name"] == new["name"] and old["options"] == new["options"]:
            continue  # a file that grew
        words = f"{new['name']} (file {new['file_id']}) follows {old['name']}"
        if differences := _differences(old, new):
            yield "layout", row, f"{words}, with {listed(differences)}"
        else:
            yield "file", row, words


def _differences(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    found = {
        "another format": old["format"] != new["format"],
        "other columns": set(old["variables"]) != set(new["variables"]),
        "other reading options": old["options"] != new["options"],
    }
    return [words for words, differs in found.items() if differs]
