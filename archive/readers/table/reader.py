"""A table, read as sea states and spectra or as raw samples."""

from collections.abc import Sequence
from dataclasses import replace

from archive.model.records import Content, Position
from archive.readers.columns import kinds, time_names, without_height
from archive.readers.columns.labels import Label
from archive.readers.columns.providers import Provider
from archive.readers.errors import NoData, Unreadable
from archive.readers.places import PLACE, STATION_NAMES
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
            _unknown_columns(header),
            [label.name for label in header.layout.labels],
            header.options,
        )
    wanted = [*kinds.series_columns(), *PLACE, *(spectra.LONG if header.is_long else ())]
    if header.has_spectra and all(
        map(kinds.is_auxiliary, header.present & set(kinds.series_columns()))
    ):
        # A temperature beside spectra is not worth a source of its own.
        wanted = [name for name in wanted if not kinds.is_auxiliary(name)]
    chosen = header.choose(wanted, content)
    series.read(table, chosen, header.wide, header.options, near)
    if not header.has_waves:
        without_height.report(_unknown_columns(header), content)
    return content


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
        raise Unreadable(cause, "Name its columns with --channels or --column.", found.first_row)
    every = [*labels, *found.labels[len(labels) :]]
    layout = replace(found, labels=every, provider=provider, has_header=True)
    return Header(source.text, layout, replace(source.options, columns={}, channels=[], units={}))


def _unknown_columns(header: Header) -> list[str]:
    matched = {match.index for match in header.matches}
    return [
        label.name
        for index, label in enumerate(header.layout.labels)
        if index not in matched and not time_names.role(label) and label.key not in STATION_NAMES
    ]


def _check_wide(header: Header, content: Content) -> None:
    """Frequencies for a header do not say what stands under them."""
    if any(label.key == "dof" for label in header.layout.labels):
        if "szz" not in header.text.name.lower():
            raise NoData(
                "It is one of a Spotter's cross-spectra.", "Ingest Szz.csv or the samples."
            )
    elif "density" not in header.options.units:
        content.notices.append("The values under its frequencies were read as densities in m²/Hz.")
