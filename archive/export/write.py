"""Choosing what to export, and handing it to the writer of its format."""

import importlib
import logging
import os
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from archive.errors import ArchiveError, UsageError
from archive.export.contents import OBSERVATIONS, SEA_STATES, SPECTRA, Contents, Exported, in_words
from archive.model.quantities import SEA_STATE_VARIABLES
from archive.model.variables import HM0, SeriesKey
from archive.products import all_products
from archive.products.product import Export, Product, parse_kind
from archive.products.staleness import stale_products
from archive.store.database import Database
from archive.store.datums import datum_of
from archive.store.notes import notes_of
from archive.store.queries.results import Results
from archive.store.queries.selection import Selection
from archive.store.queries.session import reading
from archive.store.stations import get_source, get_station, sources_of
from archive.text import parse_time
from archive.writing import whole_file

log = logging.getLogger(__name__)

_SERIES = (SEA_STATES, SPECTRA, OBSERVATIONS)
_WRITERS = {
    ".csv": "csv_file",
    ".xlsx": "workbook",
    ".nc": "netcdf",
    ".sp2": "swan",
    ".spec": "swan",
}
_UNASKED_BANDS_IN_A_WORKBOOK = 100_000  # more would make it slow to write and to open


def export(
    db: Database,
    station: str,
    output: str | os.PathLike[str],
    *,
    what: Sequence[str] = (),
    source: str | None = None,
    start: str | datetime | None = None,
    end: str | datetime | None = None,
) -> dict[str, int]:
    """Write one file from one moment of the archive, and return how much of what is in it.

    Without `what`, a CSV file gets the sea states, a SWAN file the spectra, and the others all
    that there is.
    `start` and `end` limit the time series to [start, end).
    """
    extension = Path(output).suffix.lower()
    asked = _asked(what, extension)
    first, last = (None if time is None else parse_time(time) for time in (start, end))
    if first and last and first >= last:
        raise UsageError("--from must lie before --to.")
    with reading(db) as queries:
        results = Results(queries, get_source(queries.conn, station, source))
        selection = Selection(results, first, last)
        contents = Contents(get_station(queries.conn, station), selection, asked)
        contents.datum = datum_of(queries.conn, results.source)
        contents.notes = notes_of(queries.conn, results.source)
        if extension == ".csv" and not asked:
            asked = [_only_table(results)]
        _gather(contents, asked)
        if extension == ".xlsx" and not asked:
            _leave_out_long_spectra(contents)
        writer = importlib.import_module(f"archive.export.{_WRITERS[extension]}")
        with whole_file(Path(output)) as draft:
            writer.write(contents, draft)
    for warning in contents.warnings:
        log.warning(warning)
    return {in_words(name): extent.times for name, extent in contents.series.items()} | {
        each.export.noun: len(each.rows.rows) for each in contents.results
    }


def _declared() -> dict[str, tuple[Product, Export]]:
    return {each.relation: (p, each) for p in all_products() for each in p.exports}


def _asked(what: Sequence[str], extension: str) -> list[str]:
    """The relations that must be in the file; none means whatever there is."""
    if extension not in _WRITERS:
        raise UsageError(
            "The extension of --output gives the format: use .csv, .xlsx or .nc, or .sp2 for SWAN."
        )
    asked = list(dict.fromkeys(name.strip().lower().replace("-", "_") for name in what))
    known = [*_SERIES, *_declared()]
    if unknown := [name for name in asked if name not in known]:
        names = ", ".join(known).replace("_", "-")
        raise UsageError(f'There is no "{unknown[0]}" to export. --what takes: {names}.')
    if extension == ".csv" and len(asked) > 1:
        raise UsageError("A CSV file holds one table. Give --what one name, or use .xlsx or .nc.")
    if _WRITERS[extension] == "swan":
        if asked not in ([], [SPECTRA]):
            raise UsageError("A SWAN file holds spectra alone. Leave out --what.")
        return [SPECTRA]
    return asked


def _only_table(results: Results) -> str:
    """What a CSV file gets unasked: the sea states, unless the source is about other things."""
    others = dict.fromkeys(key.variable for key in _observed(results, beside_sea_states=True))
    if others and HM0 not in results.held():
        return OBSERVATIONS
    if others:
        log.info(f"--what observations also exports {', '.join(others)}.")
    return SEA_STATES


def _gather(contents: Contents, asked: list[str]) -> None:
    selection, source = contents.selection, contents.selection.results.source
    for relation in _SERIES:
        if asked and relation not in asked:
            continue
        if relation == OBSERVATIONS:
            contents.observed = _observed(selection.results, SEA_STATES in contents.series)
        if extent := selection.extent(relation, contents.observed):
            contents.series[relation] = extent
        elif asked and not (relation == OBSERVATIONS and SEA_STATES in contents.series):
            raise ArchiveError(f"{source} has no {in_words(relation)}{_cure(selection, relation)}")
    for relation, (product, declared) in _declared().items():
        if relation in asked or (not asked and selection.has_any(relation, declared.unasked_if)):
            rows = selection.whole(relation, declared.order)
            if not rows.rows:
                raise ArchiveError(
                    f"{source} has no {in_words(relation)}. "
                    f"`metocean {product.name}` computes them, or says why it cannot."
                )
            contents.results.append(Exported(product, declared, rows))
    if not contents.series and not contents.results:
        raise ArchiveError(f"{source} has no sea states{_cure(selection, SEA_STATES)}")
    contents.warnings = _warnings(contents)


def _observed(results: Results, beside_sea_states: bool) -> list[SeriesKey]:
    """Every series; or those that the sea states do not show in full."""
    held = results.held()
    names = [key.variable for key in held]
    return [
        key
        for key in held
        if not beside_sea_states
        or key.variable not in SEA_STATE_VARIABLES
        or names.count(key.variable) > 1
    ]


def _cure(selection: Selection, relation: str) -> str:
    queries, source = selection.results.queries, selection.results.source
    everyone = [Results(queries, other) for other in sources_of(queries.conn, source.station)]
    holders = [one.source.name for one in everyone if Selection(one).extent(relation, one.held())]
    if source.name in holders:
        return " in that period. Widen --from and --to."
    if holders:
        return f". Give --source {' or '.join(holders)}."
    return ". `metocean update` makes them from raw records and spectra, if it has any."


def _warnings(contents: Contents) -> list[str]:
    """What a reader of the results must know, since the file travels without the archive."""
    selection, results = contents.selection, contents.selection.results
    stale = stale_products(results.queries.conn, results.source) if contents.results else {}
    stored = selection.whole("warnings", "kind, code, message").records()
    warnings, commands = [], {product.name: product.command for product in all_products()}
    for each in contents.results:
        if reason := stale.get(each.product):
            warnings.append(
                f"The {in_words(each.export.relation)} are out of date ({reason}). "
                "`metocean update` computes them again."
            )
        variables = {row.get("variable") for row in each.rows.records()}
        for row in stored:
            name, series = parse_kind(row["kind"])
            name = commands.get(name, name)
            if name == each.product.name and (series == HM0 or series.variable in variables):
                warnings.append(row["message"])
    if contents.results and (selection.start or selection.end):
        warnings.append(
            "Tables and return values stand on the whole record, not on --from to --to."
        )
    return list(dict.fromkeys(warnings))


def _leave_out_long_spectra(contents: Contents) -> None:
    spectra = contents.series.get(SPECTRA)
    if spectra and spectra.rows > _UNASKED_BANDS_IN_A_WORKBOOK and SEA_STATES in contents.series:
        del contents.series[SPECTRA]
        log.info(
            f"The spectra would take {spectra.rows:,} rows and are left out. "
            "--what spectra exports them; NetCDF suits them best."
        )
