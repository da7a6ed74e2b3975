"""The readers in `formats/`: their versions, and which of them reads a file.

An idle `update` asks for the versions, so what reading needs is imported when a file is read.
"""

from __future__ import annotations

import pkgutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from archive.errors import ReadError
from archive.readers import formats, versions
from archive.readers.declaration import Precedence, Reader
from archive.readers.errors import NoData, Unreadable, quoted

if TYPE_CHECKING:
    from archive.model.records import Content, Position, RawStretch
    from archive.readers.files import InputFile
    from archive.readers.options import ReadOptions
    from archive.readers.source import Source


@cache
def readers() -> tuple[Reader, ...]:
    """Every reader, in the order in which they are asked."""
    names = sorted(module.name for module in pkgutil.iter_modules(formats.__path__))
    found = [one for name in names for one in import_module(f"{formats.__name__}.{name}").READERS]
    return tuple(sorted(found, key=lambda reader: reader.precedence))


def format_names() -> list[str]:
    return sorted(name for reader in readers() for name in reader.formats)


def reader_version(format: str) -> int:
    """Rises whenever the same bytes and options would give other rows. 0 for an unknown format."""
    reader = _named(format)
    return reader.version + sum(map(versions.changes, reader.uses)) if reader else 0


def read(
    file: InputFile, options: ReadOptions, near: Position | None = None, *, stored: bool = False
) -> Content:
    """Read one file, or raise `ReadError`. `near` picks the point of a grid.

    An option without effect is refused for a file that the user named. It is only a notice for one
    from a folder or zip, and for a `stored` original, whose options were accepted once.
    """
    from archive.readers import accounting
    from archive.readers.columns import names
    from archive.readers.io.text import Unpacked
    from archive.readers.source import Source
    from archive.readers.values import consistency, stated

    names.follow_catalogue()
    with _refusing(file.name):
        content = _read(Source(Unpacked(file), options, near))
        named = _named(options.format)
        if named and not named.general and options.format != content.format:
            cause = f"Its format is {content.format}, and not {options.format}."
            raise Unreadable(cause, "Leave out --format.")
        consistency.check(content, options)
        stated.apply(content, options)
        content.notices = list(dict.fromkeys(content.notices))
        accounting.report_left_out(content)
        reader = _named(content.format)
        assert reader is not None
        accounting.settle_options(content, reader, options, refuse=file.named and not stored)
    if content.raw is not None:
        content.raw = _guarded(content.raw, file.name)
    return content


def read_text(source: Source) -> Content:
    """Read a text file or a workbook's sheet, as the format that --format names or it shows."""
    named = _named(source.options.format)
    if named and not named.general and not _is_binary(named):
        return named.read(source)
    *specific, last = (reader for reader in readers() if not _is_binary(reader))
    return next((reader for reader in specific if _detects(reader, source)), last).read(source)


def _detects(reader: Reader, source: Source) -> bool:
    try:
        return reader.detect(source)
    except Unreadable:  # it asked for a table; if no other reader serves, the last one says so
        return False


def _read(source: Source) -> Content:
    from archive.readers.io import not_text

    binary = list(filter(_is_binary, readers()))
    for reader in binary:
        if reader.detect(source):
            return reader.read(source)
    try:
        not_text.refuse(source.unpacked, _suffixes(readers()), _suffixes(binary))
    except Unreadable as refusal:
        if source.suffix == ".xls" and not source.unpacked.file.named:  # a provider's notes
            raise NoData(refusal.cause, refusal.cure) from refusal
        raise
    given, suffix = source.options.format, source.suffix
    if _named(given) in binary if given else suffix in _suffixes(binary):
        opening = quoted(source.start.decode(errors="replace"))
        cause = f"It is text, and not {given or suffix.lstrip('.')}: {opening}."
        raise Unreadable(cause, "Download it again, or give --format table.")
    is_document = not_text.is_document(source.name, _suffixes(readers()))
    if is_document and suffix != ".log" and not (given or source.unpacked.file.named):
        raise NoData("By its name it is no file of data.", "To read it, give --format table.")
    try:
        return read_text(source)
    except Unreadable as refusal:
        if is_document:
            raise NoData(refusal.cause, refusal.cure, refusal.line) from refusal
        if not source.unpacked.file.named and not_text.may_be_notes(source.name, source.text.head):
            cure = "If it is a table, ingest it by its own name."
            raise NoData("It seems to be notes, and no table of numbers.", cure) from refusal
        raise


def _named(format: str | None) -> Reader | None:
    return next((reader for reader in readers() if format in reader.formats), None)


def _is_binary(reader: Reader) -> bool:
    return reader.precedence is Precedence.SIGNATURE


def _suffixes(some: Iterable[Reader]) -> set[str]:
    return {suffix for reader in some for suffix in reader.suffixes}


def _guarded(stretches: Iterator[RawStretch], name: str) -> Iterator[RawStretch]:
    with _refusing(name):
        yield from stretches


@contextmanager
def _refusing(name: str) -> Iterator[None]:
    from archive.readers.files import NotWaveData

    try:
        yield
    except Unreadable as refusal:
        kind = NotWaveData if isinstance(refusal, NoData) else ReadError
        raise kind(name, refusal.cause, refusal.cure, refusal.line) from refusal
    except OSError as error:
        cause = f"Reading it failed: {error.strerror or error}."
        raise ReadError(name, cause, "Check the disk, and try again.") from error
    except (ValueError, LookupError, ArithmeticError, TypeError) as error:
        # A last resort, so that a file nobody foresaw never stops the others.
        cause = f"Its layout is unforeseen ({type(error).__name__}: {quoted(str(error))})."
        raise ReadError(name, cause, "Save it as a plain table, and report this.") from error
