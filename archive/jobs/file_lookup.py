"""Finding the stored files that a user means, by number, name, path or SHA-256."""

import os
from collections.abc import Iterator

from archive.errors import ArchiveError
from archive.store import files
from archive.store.database import Connection, Database
from archive.store.files import StoredFile
from archive.store.queries.session import reading
from archive.text import storable

FileKey = int | str | os.PathLike[str]

_MOST_LISTED = 20


def latest_version(conn: Connection, key: FileKey) -> StoredFile:
    """A number means that very version."""
    return _one_files_versions(conn, key)[-1]


def files_to_remove(conn: Connection, keys: list[FileKey], all_versions: bool) -> list[StoredFile]:
    """Each once. A name of several versions is refused unless they are all to go."""
    chosen: dict[int, StoredFile] = {}
    for key in keys:
        found = _one_files_versions(conn, key)
        if all_versions:
            alike = _by_file(files.files_named(conn, found[0].name))
            found = next(versions for versions in alike if found[0] in versions)
        elif found[1:]:
            raise ArchiveError(
                f'Files {_numbers(found)} are all named "{key}". Give a file_id from '
                "`metocean file list`, or --all-versions to remove them all."
            )
        chosen |= {file.file_id: file for file in found}
    return list(chosen.values())


def original(db: Database, key: FileKey) -> Iterator[bytes]:
    """A file's bytes in pieces, checked against its hash after the last."""
    from archive.store.originals import original_pieces

    with reading(db) as queries:
        yield from original_pieces(queries.conn, latest_version(queries.conn, key))


def _one_files_versions(conn: Connection, key: FileKey) -> list[StoredFile]:
    if isinstance(key, str) and key.isdecimal() and len(key) < 10:
        key = int(key)
    if not isinstance(key, str | os.PathLike):
        return [files.get_file(conn, int(key))]
    text = storable(os.fspath(key))
    path = storable(os.path.abspath(key))  # noqa: PTH100 (links stay unresolved, as in `ingest`)
    found = files.files_named(conn, text) or files.files_from(conn, text if "://" in text else path)
    if not found:
        raise ArchiveError(f'There is no file "{text}". Give a file_id from `metocean file list`.')
    if len(different := _by_file(found)) > 1:
        raise ArchiveError(
            f'Files {_numbers([versions[-1] for versions in different])} are all named "{text}", '
            "but are of different stations, sources or paths. Give a file_id from "
            "`metocean file list`."
        )
    return found


def _by_file(found: list[StoredFile]) -> list[list[StoredFile]]:
    """The versions of each: in one source, what had one name at one path, or grew from that."""
    groups: dict[object, list[StoredFile]] = {}
    group_of: dict[int | None, list[StoredFile]] = {}
    for file in found:
        place = file.source_id, file.name, file.path
        group = group_of.get(file.base_file_id) or groups.get(place, [])
        group.append(file)
        group_of[file.file_id] = groups[place] = group
    return list({id(group): group for group in group_of.values()}.values())


def _numbers(found: list[StoredFile]) -> str:
    listed = ", ".join(str(file.file_id) for file in found[:_MOST_LISTED])
    return listed + " and more" * (len(found) > _MOST_LISTED)
