"""`ingest`: find the files, pass over what is held already, and store the rest in their order.

NumPy and the readers load only when a file is new, which keeps an idle `update` quick.
"""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import TYPE_CHECKING

from archive.errors import ReadError
from archive.jobs.ingest.one_file import ingest_file
from archive.jobs.ingest.outcome import Outcome
from archive.jobs.ingest.read_ahead import ReadAhead
from archive.jobs.ingest.request import Ingest
from archive.jobs.ingest.unchanged import plainly_unchanged, stamp_of
from archive.progress import track
from archive.readers.files import InputFile, find_files
from archive.store.database import Database
from archive.store.originals import PIECE
from archive.text import storable
from archive.workers import Workers, available_cores

if TYPE_CHECKING:
    from archive.jobs.ingest.batches import Prepared

_FILES_AT_ONCE = 128  # each may keep a zip open
_BYTES_AT_ONCE = 16 << 20
_FEWEST_FOR_A_WORKER = 24  # new small files: with fewer, starting one takes longer than they do
_MOST_WORKERS = 4  # one connection stores what they read


@dataclass
class _Group:
    """Files that are looked up together. Those at `places` are being read by a worker."""

    items: list[InputFile | Outcome]
    places: list[int] = field(default_factory=list)
    stamps: list[str | None] = field(default_factory=list)
    prepared: "Future[list[Prepared | None]] | None" = None


def ingest_paths(
    db: Database,
    request: Ingest,
    paths: Iterable[str | os.PathLike[str]],
    before_reading: Callable[[int], None] = lambda size: None,
) -> Iterator[Outcome]:
    """`before_reading` is told the bytes of some files whenever they turn out not to be held."""
    paths = list(paths)
    request = replace(request, several_paths=len(paths) > 1)
    any_data = False
    unused = set(request.typed)  # the options that have served no file
    outcomes = _outcomes(db, request, find_files(paths), before_reading)
    for outcome in track(outcomes, "Reading files", lambda: sum(1 for _ in find_files(paths))):
        if outcome.status != "stray":
            any_data = True
            unused.intersection_update(outcome.ignored_options)
        yield outcome
    places = ", ".join(map(str, paths))
    if paths and not any_data:
        yield Outcome(places, "failed", f"{places}: no data was found here. Check the path.")
    elif any_data and unused:
        options = " and ".join(sorted(unused))
        message = f"{places}: {options} had no effect on any file here, so they were read without."
        yield Outcome(places, "failed", f"{message} Leave out {options}.")


def _outcomes(
    db: Database,
    request: Ingest,
    found: Iterator[InputFile | ReadError],
    before_reading: Callable[[int], None],
) -> Iterator[Outcome]:
    count = min(available_cores(), _MOST_WORKERS)
    ahead: deque[_Group] = deque()
    with Workers(count) as workers:
        while some := list(islice(found, _FILES_AT_ONCE)):
            ahead.append(group := _looked_up(db, request, some))
            if sizes := [item.size for item in group.items if isinstance(item, InputFile)]:
                before_reading(sum(sizes))
            _hand_out(group, request, workers)
            while ahead and (ahead[0].prepared is None or len(ahead) > count + 1):
                yield from _stored(db, request, ahead.popleft(), workers)
        for group in ahead:
            yield from _stored(db, request, group, workers)


def _looked_up(db: Database, request: Ingest, some: list[InputFile | ReadError]) -> _Group:
    readable = [each for each in some if isinstance(each, InputFile)]
    unchanged = iter(plainly_unchanged(db.conn, request, readable))
    return _Group(
        [
            Outcome(each.file, "failed", str(each))
            if isinstance(each, ReadError)
            else next(unchanged) or each
            for each in some
        ]
    )


def _hand_out(group: _Group, request: Ingest, workers: Workers) -> None:
    small = {
        place: file
        for place, file in enumerate(group.items)
        if isinstance(file, InputFile) and file.size <= PIECE
    }
    if request.dry_run or len(small) < _FEWEST_FOR_A_WORKER:
        return
    contents, room = [], _BYTES_AT_ONCE
    for place, file in small.items():
        if (room := room - file.size) < 0:
            break
        stamp = stamp_of(file)
        try:
            with file.open() as content:
                data = content.read(PIECE + 1)
        except (ReadError, OSError):  # it is told when the file's turn comes
            continue
        if len(data) <= PIECE:
            contents.append((storable(file.name), data, file.named))
            group.places.append(place)
            group.stamps.append(stamp)
    from archive.jobs.ingest.batches import prepare

    group.prepared = workers.submit(prepare, contents, request.options)


def _stored(db: Database, request: Ingest, group: _Group, workers: Workers) -> Iterator[Outcome]:
    ready: dict[int, Prepared] = {}
    results = group.prepared.result() if group.prepared else []
    for place, stamp, each in zip(group.places, group.stamps, results, strict=True):
        if each and isinstance(file := group.items[place], InputFile):
            each.facts |= {"path": file.path and storable(file.path), "stamp": stamp}
            ready[place] = each
    alone = (f for at, f in enumerate(group.items) if isinstance(f, InputFile) and at not in ready)
    request = replace(request, ahead=ReadAhead(workers, alone))
    for place in range(len(group.items)):
        if place in ready:
            from archive.jobs.ingest.batches import store_batch

            outcomes = store_batch(db.conn, request, list(ready.values()))
            for at, outcome in zip(list(ready), outcomes, strict=False):
                group.items[at] = outcome
                del ready[at]
            ready.pop(place, None)
        item = group.items[place]
        yield item if isinstance(item, Outcome) else ingest_file(db, request, item)
