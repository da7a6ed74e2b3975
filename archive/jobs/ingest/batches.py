"""Many small raw records, read on every core and stored in one transaction.

Only a file that has nothing to do with any other goes this way. The rest are stored one by one.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

import psycopg

from archive.errors import ArchiveError
from archive.jobs.ingest.contents import Extent, facts_of
from archive.jobs.ingest.notices import doubts
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.request import Ingest
from archive.observations.spectra import inputs_changed
from archive.products.calibrate import is_calibrated
from archive.readers.file_names import suffix, what_it_says
from archive.readers.files import InputFile
from archive.readers.options import ReadOptions
from archive.readers.registry import read
from archive.store import files, originals, raw, stations
from archive.store.database import Connection

_ADJOINING = timedelta(hours=1)  # records this near are marked for analysis as one span


@dataclass
class Prepared:
    """A file as it will be stored."""

    outcome: Outcome
    facts: dict[str, Any]  # its columns of `_files`
    compressed: bytes
    rows: list[tuple[Any, ...]]


def prepare(contents: list[tuple[str, bytes, bool]], options: ReadOptions) -> list[Prepared | None]:
    """From each name, content and `InputFile.named`. None where it is no plain raw record."""
    prepared: list[Prepared | None] = []
    other_kinds = set()  # a second file of such a suffix is not read just to find that out
    for name, data, named in contents:
        prepared.append(None)
        if suffix(name) not in other_kinds:
            try:
                prepared[-1] = _prepare(InputFile.from_bytes(name, data, named), data, options)
            except (ArchiveError, MemoryError):
                continue
            if prepared[-1] is None:
                other_kinds.add(suffix(name))
    return prepared


def store_batch(conn: Connection, request: Ingest, batch: Sequence[Prepared]) -> list[Outcome]:
    """Store the files before the first that must go by itself, and return their outcomes."""
    name = request.source or "raw"
    try:
        with stations.locked(conn, request.station), conn.transaction():
            source_id = stations.find_source_id(conn, request.station, name)
            batch = batch[: _unrelated(conn, request, source_id, batch)] if source_id else []
            if not (source_id and batch) or is_calibrated(conn, source_id):
                return []
            position = stations.get_station(conn, request.station).position
            shared = {"source_id": source_id, "kind": "raw", "options": request.given}
            shared["near"] = position and list(position)
            streams = originals.store_whole(
                conn, request.station, [(each.facts["size"], each.compressed) for each in batch]
            )
            file_ids = files.insert_files(
                conn,
                [
                    shared | each.facts | {"stream_id": stream, "ranges": [0, each.facts["size"]]}
                    for each, stream in zip(batch, streams, strict=True)
                ],
            )
            raw.copy_rows(
                conn,
                (
                    (source_id, file_id, part, *row)
                    for each, file_id in zip(batch, file_ids, strict=True)
                    for part, row in enumerate(each.rows)
                ),
            )
            for first, last in _joined_spans(batch):
                inputs_changed(conn, source_id, first, last)
            stations.note_new_inputs(conn, source_id)
    except (psycopg.DataError, psycopg.IntegrityError):
        return []  # one by one, only the file at fault fails
    return [
        replace(each.outcome, file_id=file_id, sources=[name])
        for each, file_id in zip(batch, file_ids, strict=True)
    ]


def _prepare(file: InputFile, data: bytes, options: ReadOptions) -> Prepared | None:
    content, span = read(file, options), Extent()
    says_more = content.sea_states or content.spectra or content.position or content.depth
    if content.raw is None or says_more or content.station_id:
        return None
    rows = list(raw.as_rows(span.watch(content).raw or ()))
    if not rows:
        return None
    counts = {"rows_read": content.rows_read, "rows_stored": sum(map(raw.samples_in, rows))}
    times = {"first_time": span.first, "last_time": span.last}
    facts = facts_of(content, span.first) | counts | times
    facts |= {"name": file.name, "sha256": hashlib.sha256(data).hexdigest(), "size": len(data)}
    outcome = Outcome(
        file.name,
        "stored",
        format=content.format,
        first_time=span.first,
        last_time=span.last,
        rows_read=content.rows_read,
        rows_stored=counts["rows_stored"],
        understood=content.understood,
        notices=[*content.notices, *doubts(content, span.last)],
        skipped=content.skipped,
        ignored_options=list(content.ignored_options),
    )
    facts["rows_skipped"] = len(content.skipped)
    return Prepared(outcome, facts, originals.compressed(data), rows)


def _unrelated(conn: Connection, request: Ingest, source_id: int, batch: Sequence[Prepared]) -> int:
    """How many of the first files are no copy or version of another, nor in another's layout."""
    marks = [_marks(each.facts) for each in batch]
    taken = files.marks_in_use(conn, source_id, *map(list, zip(*marks, strict=True)))
    provider = batch[0].facts["provider"]
    first = min(each.facts["first_time"] for each in batch)
    last = max(each.facts["last_time"] for each in batch)
    if request.source is None and files.has_other_provider(conn, source_id, provider, first, last):
        return 0
    for count, (each, own) in enumerate(zip(batch, marks, strict=True)):
        if each.facts["provider"] != provider or taken.intersection(own):
            return count
        taken.update(filter(None, own))
    return len(batch)


def _marks(facts: dict[str, Any]) -> tuple[str, datetime, str | None]:
    """What a copy or a version would share. Equal bytes are other data if the name has the time."""
    sha256 = facts["sha256"] if what_it_says(facts["name"]) is None else None
    return facts["name"], facts["first_time"], sha256


def _joined_spans(batch: Sequence[Prepared]) -> list[tuple[datetime, datetime]]:
    spans: list[tuple[datetime, datetime]] = []
    for first, last in sorted((f.facts["first_time"], f.facts["last_time"]) for f in batch):
        if spans and first - spans[-1][1] <= _ADJOINING:
            first, last = spans[-1][0], max(spans.pop()[1], last)
        spans.append((first, last))
    return spans
