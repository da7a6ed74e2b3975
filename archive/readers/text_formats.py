"""Which reader a text goes to, by its header or else by its name."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from archive.model.records import Content, Position
from archive.readers import (
    choice,
    datawell,
    layout,
    ndbc,
    raw,
    sea_states,
    table,
    table_spectra,
    time_names,
)
from archive.readers.choice import HEIGHTS, Chosen
from archive.readers.fields import BLANKS, DELIMITERS
from archive.readers.file_names import suffix
from archive.readers.layout import Layout
from archive.readers.names import WIND
from archive.readers.options import ReadOptions
from archive.readers.places import PLACE, STATION_NAMES, is_value
from archive.readers.providers import DATAWELL, NDBC, NOBODY, SPOTTER_CARD, WIS, Provider
from archive.readers.refusals import NoWaves, Unnamed, Unreadable, listed
from archive.readers.rows import Table
from archive.readers.text import Text
from archive.readers.words import Label

_WIS_NAMES = "time station lat lon wndspd wnddir ustar cd wavstrs hmo tpd tp tm tm1 tm2 wavd sprd"
# Formats without a header: who writes them, and their first columns.
_HEADERLESS: dict[str, tuple[Provider, Sequence[Label]]] = {
    "datawell-raw": (DATAWELL, datawell.RAW_LABELS),
    "datawell-his": (DATAWELL, datawell.HIS_LABELS),
    "wis-oneline": (WIS, [Label(name) for name in _WIS_NAMES.split()]),
}
_BY_SUFFIX = {
    **{".raw": "datawell-raw", ".his": "datawell-his", ".spt": "datawell-spt"},
    **{".onlns": "wis-oneline"},
}
_NAME_CURE = "If it holds waves, give --column hm0=NAME, or --channels for raw samples."


def read(text: Text, options: ReadOptions, near: Position | None) -> Content:
    named = options.format or (None if options.channels else _BY_SUFFIX.get(suffix(text.name)))
    if named == "datawell-spt":
        return datawell.read_spectrum(text, options)
    if part := ndbc.realtime_part(text):
        return ndbc.read_realtime_spectra(text, part)
    if suffix(text.name) == ".hiw" and not options.columns:
        cause = "It holds a Waverider's statistics of single waves, which are not read."
        raise NoWaves(cause, "Ingest the .his or .raw files beside it.")
    found = layout.find(text.head)
    if found is None:
        raise NoWaves("It holds no table of numbers.", "Check that it is the file that you meant.")
    if len(options.channels) == 1 and not found.has_header and _are_decimals(text.head):
        found = replace(found, labels=found.labels[:1], delimiter=BLANKS)
    if named in _HEADERLESS and (options.format or not found.has_header):
        return _read_headerless(text, found, str(named), options, near)
    return _read_table(
        Table(text, found, Content("table", found.provider.name or "table")), options, near
    )


def _are_decimals(lines: Sequence[str]) -> bool:
    """Whether lines such as "0,15" are one column with a decimal comma, rather than two."""
    return all(
        re.fullmatch(r"\s*[-+]?\d+(,\d+(e[-+]?\d+)?)?\s*|\D*", line, re.IGNORECASE)
        for line in lines
    )


def _read_headerless(
    text: Text, found: Layout, name: str, options: ReadOptions, near: Position | None
) -> Content:
    provider, labels = _HEADERLESS[name]
    if len(found.labels) < len(labels) or (
        name == "datawell-raw" and len(found.labels) > len(labels)
    ):
        cause = f"It has {len(found.labels)} columns, which is not the format {name}."
        raise Unreadable(cause, "Name its columns with --channels or --column.", found.first_row)
    found = replace(
        found, labels=[*labels, *found.labels[len(labels) :]], provider=provider, has_header=True
    )
    options = replace(options, columns={}, channels=[], units={})
    content = Content(name, provider.name)
    rows = Table(text, found, content)
    if name == "datawell-raw":
        timing = datawell.start_time(text.name, options, content), options.rate or datawell.RATE
        raw.read(rows, _choose(rows, raw.SOURCES, options), options, datawell.bad_samples, timing)
        return content
    _read_table(rows, options, near)
    if content.sea_states:  # a Waverider's clock writes 17:59.999 for 18:00
        time = content.sea_states.time
        content.sea_states.time = (
            (time + np.timedelta64(500, "ms")).astype("M8[s]").astype(time.dtype)
        )
        content.sea_states = sea_states.each_time_once(content.sea_states)
    return content


def _read_table(rows: Table, options: ReadOptions, near: Position | None) -> Content:
    found, content = rows.layout, rows.content
    content.understood.append(f"fields: separated by {DELIMITERS[found.delimiter]}")
    if found.provider.notice:
        content.notices.append(found.provider.notice)
    if found.provider is not NOBODY or _has_height(found):
        options = replace(options, channels=[])  # they are meant for the command's other files
    if not found.has_header and not options.named_columns():
        raise _unnamed(rows)
    present = {match.name for match in choice.candidates(found.labels, found.provider, options)}
    wide = table_spectra.find_wide(found.labels) if found.has_header else table_spectra.Wide()
    is_long = {"frequency", "density"} <= present
    has_waves = is_long or wide.columns or not present.isdisjoint(HEIGHTS)
    has_samples = not present.isdisjoint(("elevation", "pressure")) or options.channels
    if options.format == "raw" or (has_samples and not has_waves and options.format != "table"):
        if 0 < len(options.channels) < len(found.labels):
            content.notices.append(
                f"--channels names only {len(options.channels)} of its {len(found.labels)} columns."
            )
        is_card = found.provider is SPOTTER_CARD
        content.format = "spotter-flt" if is_card else "raw"
        marks = _settling(rows) if is_card else None
        raw.read(rows, _choose(rows, raw.SOURCES, options), options, marks)
        return content
    if not has_waves:
        _check_without_height(found, present, options)
    if wide.frequency is not None:
        _name_wide(rows, wide, options)
    elif found.provider is NDBC and ndbc.is_own_layout(found):
        ndbc.name_parameters(rows)
    wanted = (*sea_states.SOURCES, *PLACE, *(table_spectra.LONG if is_long else ()))
    table.read(rows, _choose(rows, wanted, options), wide, options, near)
    return content


def _choose(rows: Table, wanted: Sequence[str], options: ReadOptions) -> Chosen:
    found = rows.layout
    times = {index for places in time_names.roles(found.labels).values() for index in places[:1]}
    if "year" not in time_names.roles(found.labels):
        times = set()  # without a year, "dd" is the wind's direction
    matches = choice.candidates(found.labels, found.provider, options)
    matches = [m for m in matches if m.name in wanted and (m.index not in times or m.rank == -2)]
    return choice.choose(matches, found.provider, options, rows.content)


def _has_height(found: Layout) -> bool:
    matches = choice.candidates(found.labels, found.provider, ReadOptions())
    return any(match.name in HEIGHTS for match in matches)


def _settling(rows: Table) -> raw.BadSamples:
    """A Spotter writes I in its last column while its filter settles."""
    last = len(rows.layout.labels) - 1
    rows.textual.add(last)
    return lambda block: is_value(block.cells(last), "I")


def _name_wide(rows: Table, wide: table_spectra.Wide, options: ReadOptions) -> None:
    """Frequencies for a header do not say what stands under them."""
    if ndbc.is_own_layout(rows.layout):
        ndbc.name_spectra(rows, wide, options)
    elif any(label.key == "dof" for label in rows.layout.labels):
        if "szz" not in rows.text.name.lower():
            raise NoWaves(
                "It is one of a Spotter's cross-spectra.", "Ingest Szz.csv or the samples."
            )
    elif "density" not in options.units:
        rows.content.notices.append(
            "The values under its frequencies were read as densities in m²/Hz."
        )


def _unnamed(rows: Table) -> Unreadable:
    lines = [line for line in rows.text.head if line.strip()]
    if sum(bool(re.search(r"[^\W\d_]{4}", line)) for line in lines) > len(lines) / 2:
        return NoWaves("It holds no table of numbers.", "Check that it is the file that you meant.")
    return Unnamed(
        f"No header says what its {len(rows.layout.labels)} columns are.",
        "For raw samples give --channels, such as time,elevation."
        " For sea states give their numbers, as in --column time=1 --column hm0=2.",
        rows.layout.first_row,
    )


def _check_without_height(found: Layout, present: set[str], options: ReadOptions) -> None:
    """Periods or winds alone are read only if no other column could be the height."""
    matched = {match.index for match in choice.candidates(found.labels, found.provider, options)}
    unread = [
        label.name
        for index, label in enumerate(found.labels)
        if index not in matched and not time_names.role(label) and label.key not in STATION_NAMES
    ]
    measured = present & set(sea_states.SOURCES)
    if measured and (not unread or not measured.isdisjoint(options.columns)):
        return
    is_of_waves = measured - {*WIND, "mean_dir", "te"}
    names = listed(unread or [label.name for label in found.labels])
    refusal = Unreadable if is_of_waves else NoWaves
    raise refusal(f"It has no column that is known as a wave height, among {names}.", _NAME_CURE)
