"""A JSON file, read as the table that its one series makes."""

import numpy as np

from archive.model.records import Content, SeaStates
from archive.readers.decoded import columns
from archive.readers.errors import NoData, Unreadable, listed, quoted
from archive.readers.formats.json_records import document, labelling, series, shapes, sofar
from archive.readers.formats.json_records.shapes import Records, cell
from archive.readers.source import Source


def read(source: Source) -> Content:
    content = Content("json", "table")
    try:
        documents = document.parse(source.unpacked, content)
        tables = [series.with_full_names(table) for table in _tables(documents) if table.rows]
    except RecursionError as error:
        raise Unreadable("It is nested too deeply.", "Save it as plain records.") from error
    found = series.group([one for one in tables if series.is_readable(one, source.options)])
    if not found:
        raise _nothing_to_read(documents, tables)
    chosen, options = series.choose(found, source.options, source.near, content)
    if sofar.is_sofar(chosen[0]):
        chosen, options = sofar.of_one_source(chosen, options, content)
    table = series.as_one_table(chosen)
    provider = sofar.PROVIDER if sofar.is_sofar(chosen[0]) else series.provider(table)
    content.provider = provider.name or content.provider
    if table.lines is None:
        under = f" under {quoted(table.path)}" * bool(table.path)
        content.understood.append(f"records: {len(table.rows):,}{under}, which count as its lines")
    cells, unused = labelling.as_columns(table, options)
    columns.read(cells, provider, source, options, content)
    content.station_id = content.station_id or cell(table.context.get("spotterId")) or None
    if len({one.path for one in chosen}) > 1:
        _count_times(content)
    others = dict.fromkeys(one.path for one in tables).keys() - {one.path for one in chosen}
    content.left_out |= dict.fromkeys([*unused, *sorted(others)])
    return content


def _tables(documents: document.Numbered) -> list[Records]:
    if len(documents) == 1:
        return list(shapes.find(documents[0][1]))
    tables = list(shapes.find([value for _, value in documents]))
    if len(tables) == 1 and not tables[0].path:  # a record on each line, perhaps after a header
        header = len(documents) - len(tables[0].rows)
        if header == isinstance(documents[0][1], list):
            tables[0].lines = [line for line, _ in documents[header:]]
    return tables


def _count_times(content: Content) -> None:
    """Several lists give a time several records, and those of spectra no sea state."""
    rows = content.sea_states
    if rows is None or rows.further_levels:
        return
    kept = ~np.isnan(list(rows.values.values())).all(axis=0)
    content.sea_states = SeaStates(
        rows.time[kept],
        {name: values[kept] for name, values in rows.values.items()},
        {name: flags[kept] for name, flags in rows.flags.items()},
    )
    content.rows_read = max(int(kept.sum()), sum(len(one.time) for one in content.spectra))


def _nothing_to_read(documents: document.Numbered, tables: list[Records]) -> Unreadable:
    top = documents[0][1] if documents and isinstance(documents[0][1], dict) else {}
    said = next((cell(top[word]) for word in ("reason", "message", "error") if word in top), "")
    if not tables and (top.get("error") or (said and len(top) <= 3)):
        cause = f"It is a server's message in place of data: {quoted(said)}."
        return Unreadable(cause, "Download the data again.")
    if not tables:
        return NoData(
            "It is JSON without records of times.", "Check that it is the file you meant."
        )
    largest = max(tables, key=lambda table: len(table.rows))
    if series.is_open_meteo(largest) and largest.key == "daily":
        cause = "It holds summaries of days, which are no sea states."
        return Unreadable(cause, "Download the hourly variables.")
    cause = f"It has no times with a known variable, among {listed(largest.names, 20)}."
    return NoData(cause, "If it holds waves, give --column hm0=NAME and --column time=NAME.")
