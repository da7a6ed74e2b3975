"""A file's bytes as numbered lines: unpacked, decoded, and a bounded block at a time."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import BinaryIO, cast

from archive.readers.errors import Unreadable
from archive.readers.files import InputFile, too_large, too_tightly_packed
from archive.readers.io import limits

BLOCK_CHARACTERS = 1 << 19  # under the limit on a line, which only a block's last can then pass
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"(?:[^"]|"")*$')
_LINES_IN_A_CELL = 8
_MOST_KEPT = 8 * limits.MEGABYTE  # of a gzip's content, so that it is unpacked only once


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    """Bytes that are not UTF-8 are read in the Western code page. Numbers are the same in all."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("metocean-windows", _as_windows_text)


class Unpacked:
    """What a file holds once any gzip is undone. A damaged gzip is refused at once."""

    def __init__(self, file: InputFile) -> None:
        self.file = file
        self._kept: bytes | None = None
        with file.open() as stream:
            self.gzipped = stream.read(2) == b"\x1f\x8b"
        self.size = self._measure() if self.gzipped else file.size
        with self.open() as stream:
            self.start = stream.read(8192)

    @contextmanager
    def open(self) -> Iterator[BinaryIO]:
        if self._kept is not None:
            yield io.BytesIO(self._kept)
            return
        with self.file.open() as stream:
            yield (
                cast(BinaryIO, gzip.GzipFile(fileobj=stream, mode="rb")) if self.gzipped else stream
            )

    def _measure(self) -> int:
        size, chunks = 0, []
        try:
            with self.file.open() as packed, gzip.GzipFile(fileobj=packed, mode="rb") as stream:
                while chunk := stream.read(limits.MEGABYTE):
                    size += len(chunk)
                    if size <= _MOST_KEPT:
                        chunks.append(chunk)
                    if size > limits.FILE_BYTES:
                        raise too_large(self.file.name, limits.FILE_BYTES)
                    if limits.packed_too_tightly(packed.tell(), size):
                        raise too_tightly_packed(self.file.name)
        except EOFError as error:
            raise Unreadable("The gzip file is cut short.", "Download it again.") from error
        except (gzip.BadGzipFile, zlib.error) as error:
            raise Unreadable("The gzip file is damaged.", "Download it again.") from error
        if size <= _MOST_KEPT:
            self._kept = b"".join(chunks)
        return size


@dataclass
class Block:
    first: int  # the number of its first line, from 1
    lines: list[str]
    open_ended: bool = False  # its last line ends the file, and has no line end


class Text:
    """Lines that can be gone through more than once."""

    def __init__(self, name: str, size: int, blocks: Callable[[], Iterator[Block]]) -> None:
        self.name, self.size, self._blocks = name, size, blocks

    @cached_property
    def _opening(self) -> tuple[list[Block], bool]:
        """The first blocks, and whether they are all: most files are decoded only once."""
        blocks, opening = self._blocks(), []
        for block in blocks:
            opening.append(block)
            if len(opening) > 8:
                return opening, False
        return opening, True

    @cached_property
    def head(self) -> list[str]:
        """The lines among which the header must be."""
        lines = [line for block in self._opening[0] for line in block.lines[: limits.HEADER_LINES]]
        return lines[: limits.HEADER_LINES]

    def blocks(self, first: int = 1) -> Iterator[Block]:
        """The lines from number `first` on."""
        opening, complete = self._opening
        for block in opening if complete else self._blocks():
            skip = max(first - block.first, 0)
            if skip < len(block.lines):
                yield Block(block.first + skip, block.lines[skip:], block.open_ended)

    def check_size(self) -> None:
        """Refuse what is too large to be held in memory."""
        if self.size > limits.TABLE_BYTES:
            raise too_large(self.name, limits.TABLE_BYTES)


def decode(source: Unpacked) -> Text:
    def blocks() -> Iterator[Block]:
        with source.open() as stream:
            reader = io.TextIOWrapper(stream, encoding(source.start), "metocean-windows")
            number = 1
            while chunk := reader.read(BLOCK_CHARACTERS):
                if not chunk.endswith("\n"):
                    chunk += reader.readline(limits.LINE_CHARACTERS + 1)
                lines = _lines(chunk, number)
                yield Block(number, lines, open_ended=not chunk.endswith("\n"))
                number += len(lines)

    return Text(source.file.name, source.size, blocks)


def encoding(start: bytes) -> str:
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    even, odd = start[0:400:2], start[1:400:2]
    for zeros, letters, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.9 * len(zeros) and not letters.count(0):
            return name
    return "utf-8-sig"


def _lines(chunk: str, first: int) -> list[str]:
    # Files joined end to end have marks within, and old ones end in Ctrl-Z.
    for old, new in (("\ufeff", ""), ("\x1a", ""), ("\xa0", " "), ("−", "-")):
        chunk = chunk.replace(old, new)
    lines = chunk.removesuffix("\n").split("\n")
    if len(lines[-1]) > limits.LINE_CHARACTERS:
        cause = f"The line is longer than the limit of {limits.LINE_CHARACTERS:,} characters."
        raise Unreadable(cause, "Save it with a row on each line.", first + len(lines) - 1)
    if '"' in chunk:
        _join_quoted(lines)
    return lines


def _join_quoted(lines: list[str]) -> None:
    """Move the later lines of a quoted cell up to its first, leaving blank lines behind."""
    unpaired = [index for index, line in enumerate(lines) if line.count('"') % 2]
    for start, end in pairwise(unpaired):
        if end - start <= _LINES_IN_A_CELL and _OPEN_QUOTE.search(lines[start]):
            joined = " ".join(lines[start : end + 1])
            lines[start : end + 1] = [joined] + [""] * (end - start)
