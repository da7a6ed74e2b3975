"""The files behind the paths that a user gives, with folders and zips walked."""

import errno
import glob
import io
import lzma
import os
import re
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path, PurePosixPath
from typing import IO, Any, BinaryIO, Self

from archive.errors import ReadError
from archive.readers.io import limits

_SYSTEM_NAMES = {"thumbs.db", "desktop.ini", "__macosx", "$recycle.bin", "lost+found"}
_ABSENT = (errno.ENOENT, errno.ENOTDIR, errno.ELOOP)
_NUMBER = re.compile(r"([0-9]{1,30})")
_UNPACKING_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    ValueError,
    NotImplementedError,
)


class NotWaveData(ReadError):
    """A file that is plainly something else, such as a README or a picture."""


@dataclass(frozen=True)
class InputFile:
    """One file's original bytes, wherever they lie."""

    name: str  # the base name; a zip's member is "outer.zip/member"
    size: int
    opener: Callable[[], BinaryIO]
    named: bool = True  # by the user, as opposed to found in a folder or a zip
    path: str | None = None  # absolute, and through a zip to its member

    @classmethod
    def from_bytes(cls, name: str, data: bytes, named: bool = True) -> Self:
        return cls(name, len(data), partial(io.BytesIO, data), named)

    def open(self) -> BinaryIO:
        """A seekable stream of the bytes. Opening and reading it may raise `ReadError`."""
        try:
            return self.opener()
        except OSError as error:
            raise _unreachable(self.name, error) from error


def find_files(paths: Iterable[str | PathLike[str]]) -> Iterator[InputFile | ReadError]:
    """Every file in `paths`, in the order given and in natural order within a folder or zip.

    What cannot be reached is yielded as an error, so that the other files go on.
    """
    for path in paths:
        yield from _walk(str(Path(path)), os.path.abspath(path), named=True, visited=set())  # noqa: PTH100


def is_pattern(path: str) -> bool:
    """A name that exists is itself, whatever characters it has."""
    return glob.escape(path) != path and not os.path.lexists(path)


def matching_paths(path: str) -> list[str]:
    """What a path or pattern names now, in natural order. `**` goes through subfolders."""
    if not is_pattern(path):
        return [path] if os.path.lexists(path) else []
    found = {match.rstrip(os.sep) for match in glob.iglob(path, recursive=True)}  # noqa: PTH207
    kept = []
    for match in found:
        folder, _, name = match.rpartition(os.sep)
        while folder and folder not in found:  # a folder that matches brings its files itself
            folder = folder.rpartition(os.sep)[0]
        if not folder and not _is_hidden(name):
            kept.append(match)
    return sorted(kept, key=_natural)


def _walk(
    path: str, place: str, named: bool, visited: set[tuple[int, int]]
) -> Iterator[InputFile | ReadError]:
    """`place` is absolute with its links unresolved, so a link that is moved on stays one path.

    Paths are plain text here, since `Path` would take most of the time of an idle `update`.
    """
    try:
        status = os.stat(path)  # noqa: PTH116
        if stat.S_ISREG(status.st_mode):
            name, opener = _text(path.rpartition(os.sep)[2]), partial(open_path, path)
            yield from _unpack(InputFile(name, status.st_size, opener, named, _text(place)))
        elif not stat.S_ISDIR(status.st_mode):
            if named:
                yield ReadError(_text(path), "This is not a plain file.", "Save it as one first.")
        elif (status.st_dev, status.st_ino) not in visited:  # links can form a loop
            visited.add((status.st_dev, status.st_ino))
            for name in sorted(os.listdir(path), key=_natural):  # noqa: PTH208
                if not _is_hidden(name):
                    yield from _walk(
                        f"{path}{os.sep}{name}", f"{place}{os.sep}{name}", False, visited
                    )
    except (OSError, ValueError) as error:
        if isinstance(error, OSError) and error.errno not in _ABSENT:
            yield _unreachable(_text(path), error)
        elif named:
            yield ReadError(_text(path), "There is no such file or folder.", "Check the path.")


def open_path(path: str) -> BinaryIO:
    return Path(path).open("rb")


def _unpack(file: InputFile, depth: int = 0) -> Iterator[InputFile | ReadError]:
    """The file itself, or its members if it is a zip."""
    try:
        if file.name.lower().endswith(".zip"):
            yield from _members(file, depth + 1)
        elif file.size > limits.FILE_BYTES:
            yield too_large(file.name, limits.FILE_BYTES)
        else:
            yield file
    except ReadError as error:
        yield error


def _members(file: InputFile, depth: int) -> Iterator[InputFile | ReadError]:
    if depth > limits.ZIP_DEPTH:
        cause = f"Zips are nested beyond the limit of {limits.ZIP_DEPTH}."
        raise ReadError(file.name, cause, "Unpack the outer ones first.")
    with _unpacking(file.name):
        # The members keep the zip open, and the last of them to go closes it.
        bundle = _OwningZip(file.open())
    members = [
        member
        for member in bundle.infolist()
        if not member.filename.endswith("/")
        and not any(map(_is_hidden, PurePosixPath(member.filename).parts))
    ]
    check_zip(file, members, limits.ZIP_BYTES)
    if not members:
        yield ReadError(file.name, "The zip is empty.", "Download or pack it again.")
    for member in sorted(members, key=lambda member: _natural(member.filename)):
        name = f"{file.name}/{member.filename}"
        if member.flag_bits & 1:
            yield ReadError(name, "The zip is protected by a password.", "Unpack it first.")
        else:
            opener = partial(_open_member, bundle, member, name)
            place = file.path and f"{file.path}/{member.filename}"
            yield from _unpack(InputFile(name, member.file_size, opener, False, place), depth)


def check_zip(file: InputFile, members: list[zipfile.ZipInfo], limit: int) -> None:
    """Refuse a zip by the sizes that it declares, beyond which nothing is ever unpacked."""
    unpacked = sum(member.file_size for member in members)
    if len(members) > limits.ZIP_MEMBERS:
        cause = f"The zip holds more files than the limit of {limits.ZIP_MEMBERS:,}."
        raise ReadError(file.name, cause, "Split it.")
    if unpacked > limit:
        raise too_large(file.name, limit)
    if limits.packed_too_tightly(file.size, unpacked):
        raise too_tightly_packed(file.name)


def too_large(name: str, limit: int) -> ReadError:
    cause = f"It holds more than the limit of {limits.format_size(limit)} for a file of its kind."
    return ReadError(name, cause, "Split it into smaller files.")


def too_tightly_packed(name: str) -> ReadError:
    cause = f"It unpacks to more than the limit of {limits.PACKING_RATIO} times its own size."
    return ReadError(name, cause, "If it does hold measurements, unpack it first.")


class _OwningZip(zipfile.ZipFile):
    """A zip that closes the stream that it was given."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        super().__init__(stream)

    def close(self) -> None:
        super().close()
        self._stream.close()


class _Member(io.RawIOBase):
    """A zip's member, whose damage shows as `ReadError` to whoever reads it."""

    def __init__(self, stream: IO[bytes], name: str) -> None:
        self._stream, self._name = stream, name

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        with _unpacking(self._name):
            data = self._stream.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        with _unpacking(self._name):
            return self._stream.seek(offset, whence)

    def close(self) -> None:
        self._stream.close()
        super().close()


def _open_member(bundle: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> BinaryIO:
    with _unpacking(name):
        return io.BufferedReader(_Member(bundle.open(member), name))


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except _UNPACKING_ERRORS as error:
        cause = f"The zip is damaged or cut short ({error})."
        raise ReadError(name, cause, "Download or pack it again.") from error


def _unreachable(name: str, error: OSError) -> ReadError:
    cause = f"It cannot be opened: {error.strerror or error}."
    return ReadError(name, cause, "Check the path and its permissions.")


def _is_hidden(name: str) -> bool:
    if name in (".", ".."):
        return False
    return name.startswith((".", "~$")) or name.lower() in _SYSTEM_NAMES


def _natural(name: str) -> tuple[list[str | int], str]:
    """A key that puts "part2" before "part10"."""
    pieces = _NUMBER.split(name.casefold())
    pieces[1::2] = map(int, pieces[1::2])
    return pieces, name


def _text(name: str) -> str:
    """A name that can be stored and printed, even if the file system's bytes are not UTF-8."""
    return name.encode(errors="surrogateescape").decode(errors="replace")
