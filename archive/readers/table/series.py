"""The one reader for tables of sea states and spectra, whoever wrote them."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from archive.arrays import Mask
from archive.model.records import Position, SeaStates
from archive.readers import places
from archive.readers.columns import kinds, left_out, mapping, units
from archive.readers.columns.labels import split_words
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import Match
from archive.readers.columns.providers import SPOTTER
from archive.readers.errors import NoData, listed, quoted
from archive.readers.options import ReadOptions
from archive.readers.table import (
    metadata,
    one_series,
    predicted_rows,
    remarks,
    said_twice,
    selection,
    spectra,
    unit_columns,
    vertical_datum,
)
from archive.readers.table.further_levels import FurtherLevels
from archive.readers.table.gathered import Gathered, Gathering
from archive.readers.table.header import Header
from archive.readers.table.rows import Table
from archive.readers.table.spectra import Wide
from archive.readers.table.time_parser import TimeParser
from archive.readers.track import track
from archive.readers.values import bands, currents, flags, numbers, plausibility, sea_states
from archive.readers.values.declination import apply_declination
from archive.spill import in_turn, spilled

_SAME_PLACE = 10.0  # km
_MOST_FIXES = 500_000  # of a longer table, evenly spaced rows tell the place
_OTHER_HEMISPHERE = {  # as in "Longitude (deg W)"
    name: re.compile(rf"^\w+ (?:deg\w* )?(?:{words})$")
    for name, words in (("latitude", "s|south"), ("longitude", "w|west"))
}


def read(table: Table, header: Header, chosen: Chosen, near: Position | None) -> None:
    """Fill the table's content from the chosen columns, and stand-ins where those are empty."""
    table.text.check_size()
    stand_ins, wide, options = header.stand_ins(chosen), header.wide, header.options
    content, layout = table.content, table.layout
    clock = TimeParser(table, options)
    if not clock.columns:
        names = listed([label.name for label in layout.labels])
        raise NoData(f"It has no column of times among {names}.", "Give --column time=NAME.")
    chosen = {name: match for name, match in chosen.items() if match.index not in clock.used}
    is_long = {"frequency", "density"} <= chosen.keys()
    has_spectra = is_long or bool(wide.columns)
    flagged = flags.find_columns(layout.labels, chosen, layout.provider, options, has_spectra)
    levels = FurtherLevels(table, chosen, [] if is_long else header.further_levels(chosen), options)
    rows = _gather(table, clock, chosen, stand_ins, flagged, levels, wide, options)
    of_units = unit_columns.apply(rows, table, chosen, options)
    rows = _in_our_units(rows, table, chosen, stand_ins, options)
    framing = clock.used.union(selection.selecting_columns(table, options), *wide.columns.values())
    framing.update(selection.naming_columns(table), (match.index for match in stand_ins.values()))
    if is_long:
        spectra.keep_bulk_only(rows, chosen)
    used = framing | {match.index for match in chosen.values()} | set(flagged.values())
    used |= of_units | levels.columns
    water_depth = _water_depth(rows, table)
    currents.settle_sense(rows.values, chosen, content)
    currents.place(rows.time, rows.values, chosen, options, content, water_depth)
    used |= vertical_datum.find(rows, table, chosen)
    if not is_long:
        unread = [index for index in range(len(layout.labels)) if index not in used]
        rows = one_series.pick(rows, table, unread, options, near)
        predicted_rows.check(rows, table, chosen)
    _account_for_options(table, chosen, wide, options)
    plausibility.leave_out_implausible(rows.values, chosen, layout.provider, content)
    said_twice.check(rows.values, chosen, options, content)
    mapping.describe(chosen, content)
    content.notices += remarks.doubts(list(chosen.values()), table.remarks_below, options)
    _describe_flags(table, flagged, any(marks.any() for marks in rows.flags.values()))
    clock.describe()
    _locate(rows, table)
    left_out.record_columns(layout.labels, used, layout.provider, content)

    reported = {name: rows.values[name] for name in kinds.series_columns() if name in rows.values}
    if reported:
        content.sea_states = sea_states.assemble(
            SeaStates(rows.time, reported, rows.flags), chosen, content
        )
        levels.add(rows, water_depth)
    if is_long:
        content.spectra = spectra.from_long(rows, content)
    elif wide.columns:
        content.spectra = spectra.from_wide(rows.time, rows.parts, wide, rows.flags.get("density"))
    for one in content.spectra:
        if "density" in one.parts:
            one.parts = bands.oriented(one.parts, layout.provider is SPOTTER, content)
    bands.describe(content)
    apply_declination(content, layout.provider, chosen, options)


def _gather(
    table: Table,
    clock: TimeParser,
    chosen: Chosen,
    stand_ins: Chosen,
    flagged: dict[str, int],
    levels: FurtherLevels,
    wide: Wide,
    options: ReadOptions,
) -> Gathered:
    labels, provider = table.layout.labels, table.layout.provider
    table.numeric |= {match.index for match in (*chosen.values(), *stand_ins.values())}
    table.numeric.update(*wide.columns.values())
    table.textual |= set(flagged.values())
    pieces, zoned = Gathering(), []
    damaged_cells: dict[str, list[int]] = defaultdict(list)  # their lines, by variable
    unknown_flags: dict[int, Counter[str]] = defaultdict(Counter)
    for rows, keep in selection.selected(table, options):
        time, in_utc = clock.read(rows)
        piece = Gathered(time, rows.places + rows.block.first)
        damaged: dict[str, Mask] = {}
        for name, match in chosen.items():
            if name in places.PLACE or kinds.is_auxiliary(name):  # never a reason to skip a row
                piece.values[name], damaged[name] = rows.parse(
                    match.index, kinds.is_direction(name)
                )
            else:
                piece.values[name] = rows.values(match)
        piece.stand_ins = {name: rows.parse(match.index)[0] for name, match in stand_ins.items()}
        for name, indices in wide.columns.items():
            piece.parts[name] = np.column_stack([rows.numbers(i, labels[i].name) for i in indices])
        for name, index in flagged.items():
            piece.flags[name] = flags.from_cells(rows.cells(index), provider.flag_scheme(name))
        levels.gather(rows, piece)
        table.account(rows)
        keep = keep & rows.sound()
        for index, name in {index: name for name, index in flagged.items()}.items():
            unknown_flags[index] += flags.not_understood(
                rows.cells(index), (piece.flags[name] == 0) & keep
            )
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
    table.content.notices += [
        f"{counts.total():,} flags under {quoted(labels[index].name)} are not plainly good, suspect"
        f" or failed, and were not used: {listed(counts)}."
        for index, counts in unknown_flags.items()
        if counts
    ]
    whole = pieces.whole()
    clock.check_order(whole.time, whole.line)
    whole.time = spilled(clock.to_utc(whole.time, np.concatenate(zoned)))
    skipped = np.isnat(whole.time)
    cause = "The clocks of its time zone skipped this time."
    table.content.skipped = sorted(
        [*table.content.skipped, *((int(line), cause) for line in whole.line[skipped])]
    )
    table.content.rows_read = int(np.count_nonzero(~skipped))
    table.close()
    return whole.take(~skipped)


def _describe_flags(table: Table, flagged: dict[str, int], any_counts: bool) -> None:
    names = list(dict.fromkeys(table.layout.labels[index].name for index in flagged.values()))
    if names:
        table.content.understood.append(f"quality: {listed(names)}")
    if any_counts and names != ["quality"] and not table.layout.provider.has_flags:
        table.content.notices.append(
            f"The flags under {listed(names)} were read as 1 good, 3 suspect and 4 fail."
            " If they mean something else, leave them out with --column quality=."
        )


def _account_for_options(table: Table, chosen: Chosen, wide: Wide, options: ReadOptions) -> None:
    has_spectra = table.content.spectra  # of a format that has decoded them itself
    for field, name, option in options.given():
        is_read = name in (*chosen, "time") or (name == "hm0" and "h13" in chosen)
        is_read |= name == "current_speed" and "current_u" in chosen
        is_read |= name == "density" and name in wide.columns
        if field == "units" and not is_read and not has_spectra:
            table.content.ignored_options[option] = f"No {name} was read from the file."
        elif field == "select" and "density" in chosen and selection.is_by_order(table, name):
            table.content.ignored_options[option] = "Its rows are bands of spectra."


def _in_our_units(
    rows: Gathered, table: Table, chosen: Chosen, stand_ins: Chosen, options: ReadOptions
) -> Gathered:
    declared, content = metadata.missing_codes(table.layout.above), table.content
    values = {
        name: spilled(numbers.convert(column, chosen[name], declared))
        for name, column in rows.values.items()
    }
    for name, column in in_turn(rows.values.items()) if declared else ():
        lost = np.isnan(values[name]) & ~np.isnan(numbers.convert(column, chosen[name]))
        if lost.any():
            content.notices.append(
                f"{lost.sum():,} values of {column[lost][0]:g} under"
                f" {quoted(chosen[name].label.name)} were read as missing,"
                " as a line above the header says."
            )
    for name, column in rows.stand_ins.items():
        spare = numbers.convert(column, chosen[name], declared)
        needed = np.isnan(values[name]) & ~np.isnan(spare)
        values[name] = np.where(needed, spare, values[name])
        title, usual = (quoted(found[name].label.name) for found in (stand_ins, chosen))
        content.understood.append(f"{name}: {title} where {usual} is empty")
        if needed.any():
            content.notices.append(f"{title} serves in {needed.sum():,} rows that have no {usual}.")
    if "density" in values and "frequency" in chosen:  # per rad/s, if the frequencies are
        values["density"] = values["density"] / (chosen["frequency"].factor or 1)
    if table.layout.provider.west_positive and "longitude" in values:
        values["longitude"] = -values["longitude"]
    for name, pattern in _OTHER_HEMISPHERE.items():
        label = chosen[name].label if name in values else None
        if label and pattern.search(" ".join(split_words(f"{label.name} {label.unit}"))):
            values[name] = -np.abs(values[name])
    parts = {}
    for name, part in rows.parts.items():
        scale = units.factor(options.units.get(name, ""), "m²/Hz") or 1.0
        parts[name] = numbers.convert(
            part, Match(name, table.layout.labels[0], factor=scale), declared
        )
    return replace(rows, values=values, stand_ins={}, parts=parts)


def _water_depth(rows: Gathered, table: Table) -> float | None:
    depths = rows.values.get("depth", np.array([]))
    depths = depths[depths > 0]
    return round(float(np.median(depths)), 1) if len(depths) else metadata.depth(table.layout.above)


def _locate(rows: Gathered, table: Table) -> None:
    content = table.content
    position, depth = metadata.position(table.layout.above), metadata.depth(table.layout.above)
    some = slice(None, None, 1 + len(rows.time) // _MOST_FIXES)
    fixes = {name: rows.values[name][some] for name in places.PLACE if name in rows.values}
    content.track = track(rows.time[some], fixes)
    if position and table.layout.provider.west_positive:
        position = position[0], -abs(position[1])
    stated = zip(places.PLACE, (*(position or (None, None)), depth), strict=True)
    known = {name: np.array([value]) for name, value in stated if value is not None}
    places.locate(known | fixes, content)
    if position and content.position:
        away = places.distance(position, *np.array([content.position]).T)[0]
        if away > _SAME_PLACE:
            content.notices.append(
                f"The position in its rows lies {away:,.0f} km from the one above its header."
                " The rows' counts."
            )
