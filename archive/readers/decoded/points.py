"""One series among the several that a file holds. They are never blended."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from archive.model.records import Content, Position
from archive.readers import places
from archive.readers.columns.labels import key
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.options import ReadOptions, typed

# Programs and people have many words for it, and --select takes any.
_WORDS = frozenset({"point", "location", "station", "site", "place", "series"})
_MOST_LISTED = 12


@dataclass(frozen=True)
class Point:
    name: str = ""  # without one, it goes by its number in the file
    marks: dict[str, str] = field(default_factory=dict)  # what else --select can tell it by
    position: Position | None = None


def choose(
    points: Sequence[Point],
    word: str,
    options: ReadOptions,
    near: Position | None,
    content: Content,
) -> tuple[int, ReadOptions]:
    """The place of the one point that --select leaves, and the options without those for it."""
    names = [point.name or str(number) for number, point in enumerate(points, 1)]
    if len(set(map(str.casefold, names))) < len(names):
        names = [str(number) for number in range(1, len(points) + 1)]
    left, other = np.ones(len(points), bool), {}
    for column, wanted in options.select.items():
        if key(column) in (key(word), *_WORDS) and not _marks(points, column):
            values = names
            if not places.is_value(names, wanted).any() and wanted.isdecimal():
                values = [str(number) for number in range(1, len(points) + 1)]
        elif not (values := _marks(points, column)):
            other[column] = wanted
            continue
        left &= places.is_value(values, wanted)
        if not left.any():
            cause = f"Nothing has {quoted(wanted)} under {quoted(column)}."
            raise Unreadable(f"{cause} {_overview(points, names, word)}", _cure(word, names[0]))
    if np.count_nonzero(left) > 1:
        cause = _overview(points, names, word)
        example = names[int(left.argmax())]
        if near and all(point.position for point in points):
            away = places.distance(near, *np.array([point.position for point in points]).T)
            example = names[int(away.argmin())]
            cause += f" The nearest to the station is {quoted(example)}, at {away.min():.1f} km."
        raise Unreadable(cause, f"They are never blended. {_cure(word, example)}")
    place = int(left.argmax())
    if len(points) > 1:
        content.understood.append(f"{word}: {_shown(points[place], names[place])} of {len(points)}")
    return place, replace(options, select=other)


def ignore_selection(options: ReadOptions, word: str, content: Content) -> None:
    """For what `choose` has left over, in a format without columns to select by."""
    for column in options.select:
        reason = f"Its series are told apart by {quoted(word)}."
        content.ignored_options[options.as_typed("select", column)] = reason


def _marks(points: Sequence[Point], column: str) -> list[str]:
    """Each point's mark of that name, if any has one."""
    found = [
        next((value for name, value in point.marks.items() if key(name) == key(column)), "")
        for point in points
    ]
    return found if any(found) else []


def _overview(points: Sequence[Point], names: Sequence[str], word: str) -> str:
    shown = ", ".join(map(_shown, points[:_MOST_LISTED], names))
    more = f" and {len(points) - _MOST_LISTED:,} more" * (len(points) > _MOST_LISTED)
    return f"It holds {len(points):,} series, under {quoted(word)}: {shown}{more}."


def _shown(point: Point, name: str) -> str:
    marks = [
        f"{mark} {quoted(value)[1:-1]}"
        for mark, value in point.marks.items()
        if value != point.name
    ]
    marks += [listed([point.name])] if point.name not in ("", name) else []
    return quoted(name) + (f" ({', '.join(marks)})" if marks else "")


def _cure(word: str, name: str) -> str:
    return f"Pick one, as in {typed('select', name, word)}."
