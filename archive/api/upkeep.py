"""`Archive`'s methods that rename, remove and give back what it holds."""

from collections.abc import Iterable
from typing import IO, TYPE_CHECKING

from archive.api.calls import StrPath, job
from archive.api.frontend import say
from archive.errors import UsageError
from archive.jobs import file_lookup, stations
from archive.jobs.file_lookup import FileKey
from archive.layout.wording import listed
from archive.store.stations import get_station

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table

_UPDATE = "`metocean update` brings the results up to date."


@job
def rename_station(self: "Archive[Table]", station: str, new: str) -> None:
    """Give a station another code. Its data, feeds and results follow, and stay current."""
    stations.rename_station(self._db.conn, station, new)


@job
def remove_source(self: "Archive[Table]", station: str, source: str | Iterable[str]) -> None:
    """Remove one source or several, with their files, flags, feeds and results, for good.

    A source that is calibrated from one of them, or shares files with it, must be named too.
    """
    from archive.jobs.source_removal import removable_sources, remove_sources, what_goes_with

    conn = self._db.conn
    sources = removable_sources(conn, station, [source] if isinstance(source, str) else [*source])
    named = listed(map(str, sources))
    self._frontend.confirm(f"Remove {named}, with {listed(what_goes_with(conn, sources))}?")
    default = get_station(conn, station).default_source
    remove_sources(conn, sources)
    now = get_station(conn, station).default_source
    passed_on = f'The default source is now "{now}". ' if now and now != default else ""
    say(self._frontend, f"Removed {named}. {passed_on}{_UPDATE}")


@job
def get_file(self: "Archive[Table]", file: FileKey) -> bytes:
    """A file's original bytes, by its `file_id`; by its name or path, its latest version's."""
    return b"".join(file_lookup.original(self._db, file))


@job
def save_file(self: "Archive[Table]", file: FileKey, output: StrPath | IO[bytes]) -> None:
    """Write those bytes to a path or an open file, without holding them all at once."""
    from archive.writing import write_pieces

    write_pieces(file_lookup.original(self._db, file), output)


@job
def remove_file(
    self: "Archive[Table]", file: FileKey | Iterable[FileKey], *, all_versions: bool = False
) -> None:
    """Undo one ingest or several, all or none. `all_versions` takes all that their paths held."""
    from archive.jobs.feeds import warn_of_return
    from archive.jobs.ingest.removal import remove_files

    keys = [*file] if isinstance(file, Iterable) and not isinstance(file, str) else [file]
    if not keys:
        raise UsageError("Name the file to remove. `metocean file list` shows those there are.")
    found = file_lookup.files_to_remove(self._db.conn, keys, all_versions)
    names = list(dict.fromkeys(each.name for each in found))
    what = listed([*names[:3], "others"] if names[3:] else names)
    what, whose = (f"{len(found):,} files ({what})", "their") if found[1:] else (what, "its")
    where = listed(sorted({each.station for each in found}))
    self._frontend.confirm(f"Remove {what} and {whose} readings from station {where}?")
    remove_files(self._db.conn, found)
    say(self._frontend, f"Removed {what}. {_UPDATE}")
    warn_of_return(self._db.conn, found)
