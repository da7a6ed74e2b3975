"""Storing one new file. The caller holds the station's lock and the transaction."""

from dataclasses import replace
from itertools import chain, islice
from typing import Any

from archive.errors import ReadError
from archive.jobs.ingest.contents import (
    Extent,
    facts_of,
    kind_of,
    propagate,
    recorded_datum,
    store_rows,
)
from archive.jobs.ingest.growth import (
    bytes_in_common,
    earlier_version,
    has_rolled_on,
    new_part,
    was_cut_in_a_value,
)
from archive.jobs.ingest.guards import refuse_foreign_overlap
from archive.jobs.ingest.notices import doubts, replaced_heights
from archive.jobs.ingest.one_datum import refuse_other_datum
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.removal import retire
from archive.jobs.ingest.replaced_water import replaced_water
from archive.jobs.ingest.request import Ingest
from archive.jobs.ingest.site import other_id, take_site
from archive.model.records import Content, Position
from archive.readers.files import InputFile
from archive.readers.options import ReadOptions
from archive.readers.registry import read
from archive.store import files, stations
from archive.store.database import Connection
from archive.store.files import StoredFile
from archive.store.originals import Shared, store_original


def store_file(
    conn: Connection, request: Ingest, file: InputFile, sha256: str, options: dict[str, Any]
) -> Outcome:
    outcome = Outcome(file.name, "stored")
    outcome.new_station = stations.insert_station(conn, request.station)
    station = stations.get_station(conn, request.station)
    content = _read(file, sha256, request, options, station.position)
    whole, new = Extent(), Extent()
    rows = whole.watch(content)
    if rows.raw is not None:  # its first time is needed to look for an earlier version
        rows = replace(rows, raw=chain(list(islice(rows.raw, 1)), rows.raw))

    kind = kind_of(content)
    names = [request.source or name for name in (kind, *(["spectra"] if content.spectra else []))]
    source_ids = [stations.ensure_source(conn, station.code, name) for name in names]
    candidates = files.possible_earlier_versions(conn, source_ids[0], file.name, whole.first)
    earlier, shared = earlier_version(conn, file, candidates)
    if earlier is None and file.path:
        before = files.latest_at(conn, station.code, names[0], file.name, file.path)
        if before and has_rolled_on(before, whole.first, whole.last):
            earlier, shared = before, bytes_in_common(conn, file, before)
    base = _base(earlier, content, options, outcome)
    with file.open() as original:
        stream_id, ranges = store_original(conn, station.code, original, file.size, earlier, shared)
    site, site_notices = take_site(conn, station, content)
    site_notices += other_id(conn, station, content)
    file_id = files.insert_file(
        conn,
        source_id=source_ids[0],
        spectra_source_id=source_ids[-1] if content.spectra else None,
        kind=kind,
        name=file.name,
        sha256=sha256,
        size=file.size,
        path=file.path,
        **facts_of(content, whole.first),
        options=options,
        near=station.position and list(station.position),
        site=site,
        base_file_id=base and base.file_id,
        stream_id=stream_id,
        ranges=ranges,
    )
    stored = files.get_file(conn, file_id)
    refuse_other_datum(conn, stored, recorded_datum(content))
    rows = new.watch(new_part(conn, rows, base))
    outcome.rows_stored = store_rows(conn, stored, rows)
    files.update_file(
        conn,
        file_id,
        first_time=whole.first,
        last_time=whole.last,
        rows_read=content.rows_read,
        rows_stored=outcome.rows_stored,
        rows_skipped=len(content.skipped),
    )
    if content.skipped and not (outcome.rows_stored or base):
        line, cause = content.skipped[0]
        cause = f"No value could be read from it. This line was skipped: {cause}."
        raise ReadError(file.name, cause, "Check the file and the reading options.", line)
    if request.source is None:
        refuse_foreign_overlap(conn, stored, rows)
    outcome.notices += [*doubts(content, whole.last), *replaced_heights(conn, stored, rows)]
    outcome.notices += replaced_water(conn, stored, rows)
    if base and new.first and new.last and base.first_time and base.last_time:
        # A checked file also withdraws realtime rows between its old rows and its new ones.
        new.include(min(new.first, base.last_time), max(new.last, base.first_time))
    propagate(conn, stored, new)
    if (
        base
        and shared == [Shared(0, 0, base.size)]
        and was_cut_in_a_value(conn, file, content, base)
    ):
        retire(conn, base, skip=False)

    return replace(
        outcome,
        status="grown" if base else "stored",
        file_id=None if request.dry_run else file_id,
        sources=list(dict.fromkeys(names)),
        format=content.format,
        first_time=whole.first,
        last_time=whole.last,
        rows_read=content.rows_read,
        understood=content.understood,
        notices=[*content.notices, *outcome.notices, *site_notices],
        skipped=content.skipped,
        ignored_options=list(content.ignored_options),
    )


def _read(
    file: InputFile, sha256: str, request: Ingest, options: dict[str, Any], near: Position | None
) -> Content:
    """Of the options without effect, only those just typed for this one file are refused."""
    ahead = request.ahead and request.ahead.take(file, sha256, ReadOptions(**options), near)
    content = ahead or read(file, ReadOptions(**options), near, stored=True)
    for option in request.typed if file.named and not request.several_paths else ():
        if reason := content.ignored_options.get(option):
            raise ReadError(file.name, f"{option} has no effect. {reason}", f"Leave out {option}.")
    return content


def _base(
    earlier: StoredFile | None, content: Content, options: dict[str, Any], outcome: Outcome
) -> StoredFile | None:
    """The earlier version stands for the old rows only if it was read in the same way."""
    if earlier is None or earlier.format != content.format:
        return None
    if earlier.options != options:
        outcome.notices.append(
            f"It grew from file {earlier.file_id}, which was read with other options and still "
            f"counts. If those were wrong, run `metocean file remove {earlier.file_id}`."
        )
        return None
    return earlier
