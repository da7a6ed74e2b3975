"""Putting a file's new reading in place of its old one, under its old number.

The number is its rank among the files, so the order of precedence stays. The caller holds the
station's lock and the transaction.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from archive.jobs.ingest.comparing import by_series, same_samples, same_spectra
from archive.jobs.ingest.contents import (
    Extent,
    facts_of,
    kind_of,
    readings_in,
    rows_with_a_value,
    store_rows,
)
from archive.jobs.ingest.copies import read_again
from archive.jobs.ingest.growth import new_part
from archive.jobs.ingest.one_datum import refuse_other_datum
from archive.jobs.ingest.site import take_site
from archive.jobs.reread.account import Account, FileChanges
from archive.jobs.reread.refusals import KIND
from archive.model.quantities import SEA_STATE_VARIABLES
from archive.model.records import Content
from archive.model.variables import CHECKS_VERSION, SeriesKey
from archive.observations.merge import rows_of
from archive.observations.spectra import inputs_changed
from archive.store import analysis, files, runs, stations
from archive.store.bulk import Columns, copy_in
from archive.store.database import Connection, scalar
from archive.store.files import StoredFile
from archive.store.raw import stored_raw
from archive.store.readings import delete_readings, readings_of_file, store_readings
from archive.store.spectra import stored_spectra

_Replaced = tuple[SeriesKey, dict[str, Any]]  # with the arrays of `_replaced_readings`


def replace_reading(conn: Connection, file: StoredFile, account: Account) -> FileChanges:
    changes = FileChanges(file.file_id, file.name)
    base = None if file.base_file_id is None else files.get_file(conn, file.base_file_id)
    span = Extent()
    with read_again(conn, file) as content:
        new = new_part(conn, span.watch(content), base)
        readings = readings_in(new.sea_states, file.file_id)
        old = by_series(readings_of_file(conn, file.file_id))
        replaced = list(_compare(old, by_series(readings), changes))
        if not same_spectra(new.spectra, stored_spectra(conn, file.file_id)):
            changes.other_parts.append("spectra")
        if not same_samples(new.raw or (), stored_raw(conn, file.file_id)):
            changes.other_parts.append("samples")
    facts = _facts(content, span)
    refuse_other_datum(conn, file, facts["datum"])
    if changes.other_parts:
        replaced += _analysed(conn, file)
        facts |= _replace_all_rows(conn, file, base)
    elif changes.status == "changed":
        delete_readings(conn, file.file_id)
        store_readings(conn, file.source_id, readings)
        facts |= {"first_time": span.first, "last_time": span.last}
        if file.kind == "reported":
            facts["rows_stored"] = rows_with_a_value(new.sea_states)
    if changes.status == "changed" or content.standing != file.standing:
        _keep(conn, file, run_of(conn, account), replaced)
        stations.set_checks_version(conn, file.source_id, 0)
        site, notices = take_site(conn, stations.get_station(conn, file.station), content)
        facts |= {"site": file.site | site, "rows_read": content.rows_read}
        changes.notices = content.notices * changes.replaces + notices * bool(site)
    elif content.magnetic_north and file.magnetic_north is None:
        changes.notices = [notice for notice in content.notices if "magnetic" in notice]
    files.update_file(conn, file.file_id, **facts)
    return changes


def run_of(conn: Connection, account: Account) -> int:
    """The run that the changes go on record under. It is made when the first one comes."""
    if account.run_id is None:
        revision = scalar(conn, "SELECT nextval('_revision')")
        account.run_id = runs.insert_run(conn, account.source, KIND, CHECKS_VERSION, {}, revision)
        runs.finish_run(conn, account.run_id)
    return account.run_id


def _facts(content: Content, span: Extent) -> dict[str, Any]:
    return facts_of(content, span.first) | {"refused_version": None, "refusal": None}


def _compare(
    old: dict[SeriesKey, Columns], new: dict[SeriesKey, Columns], changes: FileChanges
) -> Iterator[_Replaced]:
    """Count the differences, and give the old values that are no more."""
    for key in old | new:
        name, before, after = key.variable, old.get(key), new.get(key)
        if before is None:
            changes.gained[name] += len(new[key]["time"])
            continue
        value, flag = np.full(len(before["time"]), np.nan), before["flag"].copy()
        if after is not None:
            rows = rows_of(before["time"], after["time"])
            kept = rows >= 0
            value[kept], flag[kept] = after["value"][rows[kept]], after["flag"][rows[kept]]
            changes.gained += Counter({name: len(after["time"]) - int(kept.sum())})
        withdrawn = np.isnan(value)
        changed = ~withdrawn & (value != before["value"])
        changes.withdrawn += Counter({name: int(withdrawn.sum())})
        changes.changed += Counter({name: int(changed.sum())})
        changes.reflagged += Counter({name: int((flag != before["flag"]).sum())})
        if changed.any():
            largest = np.nanargmax(np.abs(value - before["value"]))
            changes.examples[name] = before["value"][largest], value[largest]
        if (gone := withdrawn | changed).any():
            arrays = before["time"][gone], before["value"][gone], value[gone]
            yield key, dict(zip(("times", "numbers", "new_numbers"), arrays, strict=True))


def _analysed(conn: Connection, file: StoredFile) -> Iterator[_Replaced]:
    """The sea states that were made of its old spectra or samples."""
    table = analysis.sea_states_of_file(conn, file)
    for name in table.keys() & SEA_STATE_VARIABLES.keys():
        if (known := ~np.isnan(table[name])).any():
            arrays = {"times": table["time"][known], "numbers": table[name][known]}
            yield SeriesKey(name), arrays | {"new_numbers": np.full(known.sum(), np.nan)}


def _keep(conn: Connection, file: StoredFile, run_id: int, replaced: list[_Replaced]) -> None:
    keys = {"run_id": run_id, "file_id": file.file_id, "reader_version": file.reader_version}
    for key, arrays in replaced:
        one_row = {name: [values] for name, values in arrays.items()}
        copy_in(conn, "_replaced_readings", keys | key._asdict() | one_row)


def _replace_all_rows(
    conn: Connection, file: StoredFile, base: StoredFile | None
) -> dict[str, Any]:
    """What was analysed from the old rows stands until the next analysis replaces it."""
    delete_readings(conn, file.file_id)
    analysis.delete_inputs(conn, file)
    span = Extent()
    with read_again(conn, file) as content:  # raw samples stream past only once
        now = file
        if (content.raw is not None) != (file.kind == "raw"):
            now = replace(now, kind=kind_of(content))
        if content.spectra and file.spectra_source_id is None:
            name = "spectra" if file.source == file.kind else file.source
            now = replace(now, spectra_source_id=stations.ensure_source(conn, file.station, name))
        stored = store_rows(conn, now, new_part(conn, span.watch(content), base))
    facts = _facts(content, span) | {"first_time": span.first, "last_time": span.last}
    facts |= {"kind": now.kind, "spectra_source_id": now.spectra_source_id, "rows_stored": stored}
    files.update_file(conn, file.file_id, **facts)  # the merge of spectra goes by these
    span.include(file.first_time, file.last_time)
    if span.first and span.last:
        source_id = now.spectra_source_id or now.source_id
        inputs_changed(conn, source_id, span.first, span.last)
        stations.note_new_inputs(conn, source_id)
    for grown in files.grown_from(conn, file.file_id):  # which samples are new has moved
        files.update_file(conn, grown.file_id, reader_version=file.reader_version)
    return facts
