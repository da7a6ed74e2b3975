"""What SWAN's command TABLE writes with HEADER: a row for each time and point."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from datetime import timedelta
from itertools import groupby

import numpy as np

from archive.model.records import Content
from archive.readers.columns import conventions, names
from archive.readers.columns.labels import Label
from archive.readers.columns.providers import Provider
from archive.readers.decoded import columns, points
from archive.readers.decoded.columns import Columns
from archive.readers.decoded.cursor import Cursor, ends_in_a_number_cut, fields, number
from archive.readers.errors import NoData, Unreadable
from archive.readers.formats.swan import times
from archive.readers.options import ReadOptions
from archive.readers.source import Source
from archive.readers.table.rows import INCOMPLETE
from archive.readers.values import numbers

# SWAN's short names, and some that users give with its command QUANTITY.
_NAMES = {
    **dict.fromkeys(("hsig", "hs"), "hm0"),
    **dict.fromkeys(("rtpeak", "tpeak", "tpsmoo"), "tp"),
    **{"tm10": "te", "dir": "mean_dir", "pkdir": "peak_dir", "dpm": "peak_dir", "dep": "depth"},
    **{"watlev": "water_level", "hswell": "hm0_swell", "xvel": "current_u", "yvel": "current_v"},
    "dspr": "mean_spread",  # over all frequencies, not at the peak
}
_WIND = {"xwindv": "u10", "xwsp": "u10", "ywindv": "v10", "ywsp": "v10"}
_FORCING = {"wind": _WIND.keys(), "current": {"xvel", "yvel"}}
_DIRECTIONS = ("mean_dir", "peak_dir")
_CONVENTION = (
    "A SWAN table does not say how its directions are counted. They were read as nautical, which"
    " needs SET NAUTICAL in the run. If it had none, give --unit {}=cartesian-towards."
)
_LOOKS_CARTESIAN = (
    "Its directions were read as nautical, but look Cartesian: only so do its waves run with its"
    " strong winds. Unless the run had SET NAUTICAL, give --unit {}=cartesian-towards."
)
_STRONG_WIND = 8.0  # m/s


@dataclass
class _Rows:
    labels: list[Label] = field(default_factory=list)
    cells: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def place_of(self, key: str) -> int | None:
        return next((i for i, label in enumerate(self.labels) if label.key == key), None)


def read(source: Source) -> Content:
    content = Content("swan-table", "swan")
    source.text.check_size()
    rows = _read_rows(Cursor(source.text), content)
    _give_times(rows, source.options, content)
    found, point_of = _points(rows)
    place, options = points.choose(found, "point", source.options, source.near, content)
    kept = [row for row, point in enumerate(point_of) if point == place]
    rows = _Rows(rows.labels, [rows.cells[row] for row in kept], [rows.lines[row] for row in kept])
    provider = Provider("swan", names=columns.catalogued(_names(rows, content)))
    if rows.labels[-1].name == "--start":
        options = replace(options, columns=options.columns | {"time": "--start"}, timezone=None)
    matches = (names.identify(label, provider) for label in rows.labels)
    present = {match.name for match in matches if match} | options.columns.keys()
    directions = [
        name for name in _DIRECTIONS if name in present and options.columns.get(name) != ""
    ]
    stated = [options.units[name] for name in directions if _states_sense(options.units.get(name))]
    if stated:  # one setting of SWAN rules all its directions
        options = replace(options, units=dict.fromkeys(directions, stated[0]) | options.units)
    columns.read(Columns(rows.labels, rows.cells, rows.lines), provider, source, options, content)
    if directions and not stated:
        said = _LOOKS_CARTESIAN if _runs_with_the_wind(content, directions[0]) else _CONVENTION
        content.notices.append(said.format(directions[0]))
    return content


def _runs_with_the_wind(content: Content, name: str) -> bool:
    """Whether the waves follow a strong wind only if their directions are Cartesian."""
    values = content.sea_states.values if content.sea_states else {}
    if not {name, "wind_speed", "wind_dir"} <= values.keys():
        return False
    blows = (values["wind_speed"] > _STRONG_WIND) & ~np.isnan(values[name])
    as_read, as_cartesian = (
        np.cos(np.radians(waves - values["wind_dir"]))[blows].sum() / max(blows.sum(), 1)
        for waves in (values[name], numbers.nautical(values[name], towards=True, cartesian=True))
    )
    return bool(as_cartesian > 0.8 and as_read < 0.5)


def _read_rows(cursor: Cursor, content: Content) -> _Rows:
    rows, above, previous, damaged = _Rows(), "", "", []
    while cursor.peek():
        line = cursor.line()
        if line.lstrip(' "').startswith("%"):
            line = line.lstrip(' "%')
            if re.match(r"[\s,;\"]*\[", line) and not cursor.is_open:
                _take_header(rows, above, line, cursor.at)
            above = line
            continue
        if not rows.labels:
            continue
        cells, width = fields(line), len(rows.labels)
        time = None if rows.cells else rows.place_of("time")
        if time is not None and len(cells) == width - 1 and not any(map(times.as_iso, cells)):
            del rows.labels[time]  # a stationary run leaves it blank
            width -= 1
        if cursor.is_open and (len(cells) < width or ends_in_a_number_cut(line, previous)):
            content.skipped.append((cursor.at, INCOMPLETE))
        elif len(cells) != width:
            damaged.append((cursor.at, f"It has {len(cells)} fields, where the table has {width}."))
        else:
            rows.cells.append(cells)
            rows.lines.append(cursor.at)
        previous = line
    if not rows.labels:
        cause = "It lacks the lines of names and units that SWAN writes."
        raise Unreadable(cause, "Write it again with TABLE ... HEADER, or leave out --format.")
    if len(damaged) > len(rows.cells) / 4:
        cause = f"{damaged[0][1]} In all, {len(damaged):,} lines cannot be read."
        raise Unreadable(cause, "Mend the file, or write it again.", damaged[0][0])
    if not rows.cells:
        raise NoData("It has a header but no rows.", "Try again when it holds data.")
    content.skipped += damaged
    return rows


def _take_header(rows: _Rows, headings: str, units: str, line: int) -> None:
    found = fields(headings), [unit.strip(" ,;") for unit in re.findall(r"\[([^\]]*)\]", units)]
    if len(found[0]) != len(found[1]):
        cause = f"It has {len(found[0])} names above {len(found[1])} units."
        raise Unreadable(cause, "Give each column a name without blanks.", line)
    labels = [Label(name, unit.replace("degr", "deg")) for name, unit in zip(*found, strict=True)]
    labels = [replace(label, description=_WIND.get(label.key, "")) for label in labels]
    if rows.cells and labels != rows.labels:
        cause = "A second table begins here, with other columns."
        raise Unreadable(cause, "Save each table as a file of its own.", line)
    rows.labels = labels


def _give_times(rows: _Rows, options: ReadOptions, content: Content) -> None:
    """Write the times in full. A table without any gains a last column of them."""
    if (time := rows.place_of("time")) is not None:
        times.ignore_start(options, content)
        for cells in rows.cells:
            # A spreadsheet takes 19821014.210000 for a number, and drops its last zeros.
            whole, _, clock = cells[time].replace(",", ".").partition(".")
            cells[time] = times.as_iso(f"{whole}.{clock:0<6}") or cells[time]
        return
    seconds = rows.place_of("tsec")
    if seconds is not None and options.start is None:
        cause = "Its times are seconds from a start that it does not give."
        raise Unreadable(cause, "Give --start TIME, the time at which they are 0.")
    start = times.of_stationary_run(options)
    rows.labels.append(Label("--start"))
    for cells in rows.cells:
        elapsed = 0 if seconds is None else number(cells[seconds])
        cells.append("" if elapsed is None else f"{start + timedelta(seconds=elapsed)}Z")


def _points(rows: _Rows) -> tuple[list[points.Point], list[int]]:
    """The points, and each row's. Those without coordinates of their own go by their order."""
    time = rows.place_of("time")
    time = len(rows.labels) - 1 if time is None else time
    axes = [place for place in map(rows.place_of, ("xp", "yp", "dist")) if place is not None]
    runs: dict[tuple[str, ...], list[list[int]]] = defaultdict(list)  # of rows, a time each
    for _, at_one_time in groupby(range(len(rows.cells)), lambda row: rows.cells[row][time]):
        here = defaultdict(list)
        for row in at_one_time:
            here[tuple(rows.cells[row][axis] for axis in axes)].append(row)
        for where, run in here.items():
            runs[where].append(run)
    first_row_of = [0] * len(rows.cells)
    for own in runs.values():
        # A time comes twice where one computation ends and the next begins.
        lengths = Counter(map(len, own[:-1] or own))
        count = max(lengths, key=lambda length: (lengths[length], length))
        for run in own:
            if len(run) % count and run is not own[-1]:
                cause = f"This time has {len(run)} rows for {count} points, which nothing names."
                cure = "Mend the file, or write it again with XP and YP."
                raise Unreadable(cause, cure, rows.lines[run[0]])
            for order, row in enumerate(run):
                first_row_of[row] = own[0][order % count]
    firsts = {row: place for place, row in enumerate(sorted(set(first_row_of)))}
    found = [_point(rows, rows.cells[row], axes) for row in firsts]
    return found, [firsts[row] for row in first_row_of]


def _point(rows: _Rows, cells: list[str], axes: list[int]) -> points.Point:
    marks = {rows.labels[axis].name: cells[axis].rstrip(".") for axis in axes}
    east, north = (
        None if place is None or rows.labels[place].unit != "deg" else number(cells[place])
        for place in map(rows.place_of, ("xp", "yp"))
    )
    return points.Point("", marks, None if east is None or north is None else (north, east))


def _names(rows: _Rows, content: Content) -> dict[str, str]:
    ours, by_key = dict(_NAMES), {label.key: label for label in rows.labels}
    if all(key in by_key and by_key[key].unit == "deg" for key in ("xp", "yp")):
        ours |= {"xp": "longitude", "yp": "latitude"}
    if by_key.keys().isdisjoint(("depth", "dep")):
        ours["botlev"] = "depth"  # positive downwards
    for what, keys in _FORCING.items():
        pair = [i for i, label in enumerate(rows.labels) if label.key in keys]
        if pair and not any(number(cells[index]) for cells in rows.cells for index in pair):
            ours |= {rows.labels[index].key: "" for index in pair}
            content.notices.append(
                f"Its {what} is 0 throughout, as in a run without any: not read."
            )
    return ours


def _states_sense(unit: str | None) -> bool:
    convention = conventions.stated(unit or "")
    return convention is not None and convention.towards is not None
