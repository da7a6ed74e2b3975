"""A table, read as sea states and spectra or as raw samples."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from archive.model.quantities import LEVELS
from archive.model.records import Content, Position
from archive.readers.columns import kinds, mapping, without_height
from archive.readers.columns.labels import Label
from archive.readers.columns.names import Match
from archive.readers.columns.providers import NDBC, Provider
from archive.readers.errors import NoData, Unreadable
from archive.readers.options import ReadOptions
from archive.readers.places import PLACE
from archive.readers.source import Source
from archive.readers.table import raw, series, spectra
from archive.readers.table.header import Header
from archive.readers.table.rows import Table


def read_any(header: Header, near: Position | None) -> Content:
    """Read a table of sea states or spectra that is of no format in particular."""
    table = header.open("table")
    if header.wide.frequency is not None:
        _check_wide(header, table.content)
    return read_series(header, table, near)


def read_series(header: Header, table: Table, near: Position | None) -> Content:
    content = table.content
    if not header.has_waves:
        without_height.check(
            header.present,
            header.unknown,
            [label.name for label in header.layout.labels],
            header.options,
        )
    wanted = [*kinds.series_columns(), *PLACE, *(spectra.LONG if header.is_long else ())]
    chosen = header.choose(wanted, content)
    series.read(table, header, chosen, near)
    if not header.has_waves:
        unread = [name for name in header.unknown if any(name in one for one in content.left_out)]
        without_height.report(unread, content)
    if header.layout.provider is not NDBC:  # its checked files withdraw realtime rows even so
        _refuse_without_values(content)
    return content


def _refuse_without_values(content: Content) -> None:
    held = [part for one in content.spectra for part in one.parts.values()]
    for _, level in content.sea_states.by_level() if content.sea_states else ():
        held += [values for name, values in level.values.items() if name not in LEVELS]
    if all(np.isnan(values).all() for values in held):
        cause = f"None of its {content.rows_read:,} rows has a value in the columns that were read."
        raise NoData(cause, "If they are in another column, name it, as in --column hm0=NAME.")


def read_samples(
    header: Header, table: Table, bad_samples: raw.BadSamples | None = None
) -> Content:
    named, width = len(header.options.channels), len(header.layout.labels)
    if 0 < named < width:
        table.content.notices.append(f"--channels names only {named} of its {width} columns.")
    raw.read(table, header.choose(raw.COLUMNS, table.content), header.options, bad_samples)
    return table.content


def fixed_header(
    source: Source, format: str, provider: Provider, labels: Sequence[Label], exact: bool = False
) -> Header:
    """The header that a format without one implies. Unless `exact`, more columns may follow."""
    found = source.layout
    if len(found.labels) < len(labels) or (exact and len(found.labels) > len(labels)):
        cause = f"It has {len(found.labels)} columns, which is not the format {format}."
        raise Unreadable(
            cause,
            "Give --channels for raw samples, or else --format table and --column for each column.",
            found.first_row,
        )
    every = [*labels, *found.labels[len(labels) :]]
    layout = replace(found, labels=every, provider=provider, has_header=True)
    options = source.options
    header = Header(source.text, layout, replace(options, columns={}, channels=[], units={}))
    own = {match.name: match for match in header.matches}
    for field, name, option in options.given():
        if field in ("columns", "channels", "units") and not _is_so(
            own.get(name), field, options, every
        ):
            header.ignored_options[option] = f"The format {format} has its own columns and units."
    return header


def _is_so(match: Match | None, field: str, options: ReadOptions, labels: Sequence[Label]) -> bool:
    """Whether an option only says what the format says itself."""
    if match is None:
        return False
    if field == "columns":
        return mapping.find_label(labels, options.columns[match.name]) == match.index
    told = mapping.with_unit_option(match, options)
    return (told.factor, told.offset, told.towards, told.cartesian) == (
        match.factor,
        match.offset,
        match.towards,
        False,
    )


def _check_wide(header: Header, content: Content) -> None:
    """Frequencies for a header do not say what stands under them."""
    if any(label.key == "dof" for label in header.layout.labels):
        if "szz" not in header.text.name.lower():
            raise NoData(
                "It is one of a Spotter's cross-spectra.", "Ingest Szz.csv or the samples."
            )
    elif "density" not in header.options.units:
        content.notices.append("The values under its frequencies were read as densities in m²/Hz.")
