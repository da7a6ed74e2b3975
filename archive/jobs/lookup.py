"""Finding the sources and the file that a user means."""

from collections.abc import Iterator

from archive.errors import ArchiveError
from archive.store import files
from archive.store.database import Connection, Database
from archive.store.queries.session import reading
from archive.store.stations import Source, all_sources, get_source, sources_of


def chosen_sources(conn: Connection, station: str | None, source: str | None) -> list[Source]:
    """Those of one station or of all, and all of its sources unless one is named."""
    if station is not None:
        return [get_source(conn, station, source)] if source else sources_of(conn, station)
    named = [each for each in all_sources(conn) if source in (None, each.name)]
    if source and not named:
        raise ArchiveError(f'No station has a source "{source}". `metocean status` lists them.')
    return named


def find_file(conn: Connection, file: int | str) -> files.StoredFile:
    """By its number, or by a name or SHA-256 that only one file has."""
    if not isinstance(file, str) or (file.isdecimal() and len(file) < 10):
        return files.get_file(conn, int(file))
    found = files.files_named(conn, file)
    if len(found) == 1:
        return found[0]
    numbers = ", ".join(str(each.file_id) for each in found[:20])
    cause = f'Files {numbers} are all named "{file}"' if found else f'There is no file "{file}"'
    raise ArchiveError(f"{cause}. Give a file_id from `metocean file list`.")


def source_with_spectra(conn: Connection, station: str, name: str | None) -> Source:
    """The named source, else the default one, unless only another can have spectra."""
    default = get_source(conn, station, name)
    others = [] if name else sources_of(conn, station)
    return next((s for s in (default, *others) if s.input_revision is not None), default)


def sources_to_analyse(conn: Connection, station: str | None, name: str | None) -> list[Source]:
    """The sources with raw records or spectra: of one station or all, of one name or any."""
    sources = all_sources(conn) if station is None else chosen_sources(conn, station, name)
    found = [s for s in sources if s.input_revision is not None and name in (None, s.name)]
    if not found and (station, name) != (None, None):
        where = f'Station "{station}"' if name is None else f'Source "{name}"'
        raise ArchiveError(
            f"{where} has no raw records or spectra to analyse. Reported sea states need no "
            "analysis: `update` computes their climate and extremes."
        )
    return found


def original(db: Database, file: int | str) -> Iterator[bytes]:
    """A file's bytes in pieces, checked against its hash after the last."""
    from archive.store.originals import original_pieces

    with reading(db) as queries:
        yield from original_pieces(queries.conn, find_file(queries.conn, file))
