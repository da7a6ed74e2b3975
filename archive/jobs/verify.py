"""`db verify`: derive everything measured from the stored originals again, and compare."""

from collections import Counter, deque
from collections.abc import Iterator

from archive.errors import ArchiveError
from archive.jobs.ingest.comparing import by_series, same_samples, same_spectra
from archive.jobs.ingest.contents import readings_in
from archive.jobs.ingest.copies import read_again
from archive.jobs.ingest.growth import new_part
from archive.jobs.reread.job import is_due
from archive.model.variables import CHECKS_VERSION
from archive.observations import recheck
from archive.progress import track
from archive.store.database import Connection, Database
from archive.store.files import StoredFile, files_of, get_file
from archive.store.originals import original_pieces
from archive.store.queries.session import reading
from archive.store.raw import stored_raw
from archive.store.readings import readings_of_file
from archive.store.rows import Rows
from archive.store.spectra import stored_spectra
from archive.store.stations import sources_of, station_codes


def verify(db: Database, station: str | None = None) -> Rows:
    """A row for each fault. What only an earlier reader or check could derive again is none."""
    counts = Counter(files=0, due=0, refused=0, sources_due=0)
    faults = []
    with reading(db) as queries:
        conn = queries.conn
        for code in [station] if station else station_codes(conn):
            for file in track(files_of(conn, code), f"Verifying {code}"):
                due = is_due(file)
                refused = not due and file.refused_version is not None
                counts.update(files=1, due=due, refused=refused)
                place = f"{code}, file {file.file_id} ({file.name})"
                faults += [f"{place}: {f}" for f in _file_faults(conn, file, due or refused)]
            for source in sources_of(conn, code):
                if source.checks_version >= CHECKS_VERSION or source.revision is None:
                    faults += [f"{source}: {fault}" for fault in recheck.faults(conn, source.id)]
                else:
                    counts["sources_due"] += 1
    return Rows(["fault"], [(fault,) for fault in faults], {n: int(c) for n, c in counts.items()})


def _file_faults(conn: Connection, file: StoredFile, only_hash: bool) -> Iterator[str]:
    try:
        if only_hash:
            deque(original_pieces(conn, file), maxlen=0)
        else:
            yield from _differences(conn, file)
    except ArchiveError as error:
        yield str(error).splitlines()[0]


def _differences(conn: Connection, file: StoredFile) -> Iterator[str]:
    base = None if file.base_file_id is None else get_file(conn, file.base_file_id)
    with read_again(conn, file) as content:
        read = new_part(conn, content, base)
        expected = by_series(readings_in(read.sea_states, file.file_id))
        found = by_series(readings_of_file(conn, file.file_id))
        for key in expected | found:
            if where := recheck.first_difference(expected.get(key), found.get(key)):
                yield f"the stored readings of {key.variable} differ from the original {where}."
        if not same_spectra(read.spectra, stored_spectra(conn, file.file_id)):
            yield "the stored spectra differ from the original."
        if not same_samples(read.raw or (), stored_raw(conn, file.file_id)):
            yield "the stored samples differ from the original."
