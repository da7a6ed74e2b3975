"""The one reader for tables of sea states and spectra, whoever wrote them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from archive.arrays import Flags, Floats, Ints, Mask, Times
from archive.model.records import Position, SeaStates
from archive.model.variables import VARIABLES
from archive.readers import places
from archive.readers.columns import kinds, mapping, units
from archive.readers.columns.kinds import HEIGHTS
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import Match
from archive.readers.columns.providers import SPOTTER
from archive.readers.errors import NoData, Unreadable, listed, quoted
from archive.readers.options import ReadOptions
from archive.readers.table import metadata, spectra
from archive.readers.table.rows import Rows, Table
from archive.readers.table.spectra import Wide
from archive.readers.table.time_parser import TimeParser
from archive.readers.track import track
from archive.readers.values import bands, flags, numbers, plausibility, sea_states
from archive.readers.values.declination import apply_declination


@dataclass
class _Columns:
    """What is read of a table, in the order of its rows."""

    time: Times
    line: Ints
    values: dict[str, Floats]
    parts: dict[str, Floats]  # of wide spectra
    flags: dict[str, Flags]

    def take(self, rows: Mask) -> "_Columns":
        if rows.all():
            return self
        values, parts = (
            {n: v[rows] for n, v in group.items()} for group in (self.values, self.parts)
        )
        kept_flags = {name: column[rows] for name, column in self.flags.items()}
        return _Columns(self.time[rows], self.line[rows], values, parts, kept_flags)


def read(
    table: Table, chosen: Chosen, wide: Wide, options: ReadOptions, near: Position | None
) -> None:
    """Fill the table's content from the chosen columns."""
    table.text.check_size()
    content, layout = table.content, table.layout
    clock = TimeParser(table, options)
    if not clock.columns:
        names = listed([label.name for label in layout.labels])
        raise NoData(f"It has no column of times among {names}.", "Give --column time=NAME.")
    chosen = {
        name: match for name, match in chosen.items() if match.index not in clock.columns.values()
    }
    flagged = flags.find_columns(layout.labels, chosen, layout.provider, options)
    columns = _gather(table, clock, chosen, flagged, wide, options)
    columns = _in_our_units(columns, table, chosen, options)
    plausibility.leave_out_implausible(columns.values, chosen, layout.provider, content)
    mapping.describe(chosen, content)
    _describe_flags(table, flagged)
    clock.describe()
    is_long = "density" in chosen
    if not is_long:
        columns = _one_series(columns, table, near)
    _locate(columns, table)

    reported = {
        name: columns.values[name] for name in kinds.series_columns() if name in columns.values
    }
    if reported:
        rows = SeaStates(columns.time, reported, columns.flags)
        content.sea_states = sea_states.assemble(rows, chosen, content)
    if is_long:
        content.spectra = spectra.from_long(columns.time, columns.values, content)
    elif wide.columns:
        height_flags = columns.flags.get("hm0")
        content.spectra = spectra.from_wide(columns.time, columns.parts, wide, height_flags)
    for one in content.spectra:
        if "density" in one.parts:
            one.parts = bands.oriented(one.parts, layout.provider is SPOTTER, content)
    bands.describe(content)
    apply_declination(content, layout.provider, chosen, options)


def selected(table: Table, options: ReadOptions) -> Iterator[tuple[Rows, Mask]]:
    """Each block, and which of its rows --select keeps. Rows of several stations are refused."""
    labels = table.layout.labels
    wanted = {
        mapping.require_label(labels, column, "--select"): value
        for column, value in options.select.items()
    }
    naming = [index for index, label in enumerate(labels) if label.key in places.STATION_NAMES]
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
    for index, value in wanted.items():
        if not any_kept:
            raise places.no_such_value(labels[index].name, value, seen[index])
        table.content.understood.append(
            f"rows: those with {quoted(value)} under {quoted(labels[index].name)}"
        )


def _gather(
    table: Table,
    clock: TimeParser,
    chosen: Chosen,
    flagged: dict[str, int],
    wide: Wide,
    options: ReadOptions,
) -> _Columns:
    labels, provider = table.layout.labels, table.layout.provider
    table.numeric |= {match.index for match in chosen.values()}.union(*wide.columns.values())
    table.textual |= set(flagged.values())
    pieces, zoned = [], []
    damaged_cells: dict[str, list[int]] = defaultdict(list)  # their lines, by variable
    for rows, keep in selected(table, options):
        time, in_utc = clock.read(rows)
        piece = _Columns(time, rows.places + rows.block.first, {}, {}, {})
        damaged: dict[str, Mask] = {}
        for name, match in chosen.items():
            if name in places.PLACE:  # never a reason to skip a row
                piece.values[name] = rows.parse(match.index)[0]
            elif kinds.is_auxiliary(name):
                piece.values[name], damaged[name] = rows.parse(
                    match.index, kinds.is_direction(name)
                )
            else:
                piece.values[name] = rows.values(match)
        for name, indices in wide.columns.items():
            piece.parts[name] = np.column_stack([rows.numbers(i, labels[i].name) for i in indices])
        for name, index in flagged.items():
            piece.flags[name] = flags.from_cells(rows.cells(index), provider.flag_scheme(name))
        table.account(rows)
        keep = keep & rows.sound()
        pieces.append(piece.take(keep))
        zoned.append(in_utc[keep])
        for name, cells in damaged.items():
            damaged_cells[name] += piece.line[cells & keep].tolist()
    table.content.notices += [
        f"{len(lines):,} cells under {quoted(chosen[name].label.name)} are not numbers,"
        f" the first on line {lines[0]}. They were read as missing."
        for name, lines in damaged_cells.items()
        if lines
    ]
    columns = _joined(pieces)
    columns.time = clock.to_utc(columns.time, np.concatenate(zoned))
    skipped = np.isnat(columns.time)
    cause = "The clocks of its time zone skipped this time."
    table.content.skipped = sorted(
        [*table.content.skipped, *((int(line), cause) for line in columns.line[skipped])]
    )
    table.content.rows_read = int(np.count_nonzero(~skipped))
    table.close()
    return columns.take(~skipped)


def _joined(pieces: list[_Columns]) -> _Columns:
    first = pieces[0]
    return _Columns(
        np.concatenate([piece.time for piece in pieces]),
        np.concatenate([piece.line for piece in pieces]),
        {name: np.concatenate([piece.values[name] for piece in pieces]) for name in first.values},
        {name: np.concatenate([piece.parts[name] for piece in pieces]) for name in first.parts},
        {name: np.concatenate([piece.flags[name] for piece in pieces]) for name in first.flags},
    )


def _describe_flags(table: Table, flagged: dict[str, int]) -> None:
    names = list(dict.fromkeys(table.layout.labels[index].name for index in flagged.values()))
    if names:
        table.content.understood.append(f"quality: {listed(names)}")
    if names and names != ["quality"] and not table.layout.provider.has_flags:
        table.content.notices.append(
            f"The flags under {listed(names)} were read as 1 good, 3 suspect and 4 fail."
            " If they mean something else, leave them out with --column quality=."
        )


def _in_our_units(
    columns: _Columns, table: Table, chosen: Chosen, options: ReadOptions
) -> _Columns:
    declared = metadata.missing_codes(table.layout.above)
    values = {
        name: numbers.convert(column, chosen[name], declared)
        for name, column in columns.values.items()
    }
    if "density" in values:  # per rad/s, if the frequencies are
        values["density"] = values["density"] / (chosen["frequency"].factor or 1)
    if table.layout.provider.west_positive and "longitude" in values:
        values["longitude"] = -values["longitude"]
    parts = {}
    for name, part in columns.parts.items():
        scale = units.factor(options.units.get(name, ""), "m²/Hz") or 1.0
        parts[name] = numbers.convert(
            part, Match(name, table.layout.labels[0], factor=scale), declared
        )
    return replace(columns, values=values, parts=parts)


def _one_series(columns: _Columns, table: Table, near: Position | None) -> _Columns:
    """Many different values at the same times are a grid, or stations under an unknown name."""
    name = sea_states.leading_name(columns.values)
    if name is None:
        return columns
    values, is_height = columns.values[name], name in HEIGHTS
    level_from = VARIABLES[name].level_from if name in VARIABLES else "wind_height"
    count = sea_states.conflicts(columns.time, values, columns.values.get(level_from or ""))
    what = "height" if is_height else "value"
    if count >= max(2, len(values) / 4):
        if {"latitude", "longitude"} <= columns.values.keys():
            where = np.nan_to_num(
                columns.values["latitude"] + 1j * columns.values["longitude"], nan=999
            )
            points, point_of = np.unique(where, return_inverse=True)
            if len(points) > 1:
                sea = np.bincount(point_of, values > 0 if is_height else ~np.isnan(values)) > 0
                point = places.nearest(points.real, points.imag, sea, near, table.content)
                table.content.rows_read = int(np.count_nonzero(point_of == point))
                return _one_series(columns.take(point_of == point), table, near)
        _refuse_hidden_series(columns, table)
        if count >= len(values) / 2 and (columns.time == columns.time.astype("M8[D]")).all():
            cause = f"It has several {what}s for each date, and no time of day was found."
            raise Unreadable(cause, "Name its column with --column hour=NAME.")
        if not is_height and count >= len(values) / 2:
            raise Unreadable(
                f"It has several values of {name} for most of its times. They are never blended.",
                "If they are from several levels, give --column wind_height=NAME."
                " Or pick one series with --select COLUMN=VALUE.",
            )
    if count:
        table.content.notices.append(
            f"{count:,} rows give another {what} for a time that came before. The later rows count."
        )
    return columns


def _refuse_hidden_series(columns: _Columns, table: Table) -> None:
    """Refuse if some column of few values tells the rows of each time apart."""
    rows = next(
        rows
        for rows in table.blocks()
        if rows.block.first + len(rows.block.lines) > columns.line[0]
    )
    _, kept, inside = np.intersect1d(
        columns.line, rows.places + rows.block.first, return_indices=True
    )
    times = columns.time[kept].tolist()
    for index, label in enumerate(table.layout.labels):
        cells = np.array(rows.cells(index), object)[inside]
        is_measured = any("." in cell for cell in cells[:20])
        is_apart = len(set(zip(times, cells, strict=True))) == len(times) > len(set(times))
        if is_apart and not is_measured and len(set(cells)) <= len(cells) / 2:
            places.refuse_blend({label.name: set(cells)})


def _locate(columns: _Columns, table: Table) -> None:
    above = table.layout.above
    stated = dict(
        zip(
            places.PLACE,
            (*(metadata.position(above) or (None, None)), metadata.depth(above)),
            strict=True,
        )
    )
    table.content.track = track(columns.time, columns.values)
    known = {name: np.array([value]) for name, value in stated.items() if value is not None}
    places.locate(
        known | {name: columns.values[name] for name in places.PLACE if name in columns.values},
        table.content,
    )
