"""Tell a file's format, and read it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from archive.errors import ReadError
from archive.model.records import Content, Position, RawStretch
from archive.readers import file_names, text, text_formats
from archive.readers.files import InputFile, NotWaveData
from archive.readers.options import ReadOptions
from archive.readers.refusals import NoWaves, Unreadable, quoted
from archive.readers.text import Unpacked

_NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n\x1a\n")
_PACKED = (b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!", b"\x28\xb5\x2f\xfd", b"\x1f\x8b")
_MARKUP = re.compile(r"\s*<(!doctype|html|head|body|\?xml|!--|title|h1|meta|script)", re.IGNORECASE)

# A file with such a name was meant to hold data, so what is wrong with it is an error.
_DATA_SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".dat", ".nc", ".nc4", ".cdf", ".xlsx", ".raw", ".spt", ".his"),
    *(".spec", ".data_spec", ".swdir", ".swdir2", ".swr1", ".swr2"),
)
_DOCUMENT_SUFFIXES = (
    *(".md", ".rst", ".pdf", ".html", ".htm", ".xml", ".kml", ".svg", ".json", ".ipynb", ".py"),
    *(".m", ".r", ".sh", ".bat", ".ini", ".cfg", ".toml", ".yaml", ".yml", ".md5", ".sha256"),
    *(".log", ".rtf", ".tex", ".bak", ".tmp", ".part", ".crdownload"),
)
_DOCUMENT_NAMES = re.compile(r"(^|/)(read[-_ ]?me|licen[cs]e|copying)[^/]*$", re.IGNORECASE)
_GENERAL_FORMATS = ("table", "raw", "xlsx")
_CHECK = "Check that it is the file that you meant."


def read(file: InputFile, options: ReadOptions, near: Position | None = None) -> Content:
    """Read one file, or raise `ReadError`. `near` picks the point of a grid."""
    with _refusing(file.name):
        content = _read(Unpacked(file), options, near)
        if options.format not in (None, content.format, *_GENERAL_FORMATS):
            cause = f"Its format is {content.format}, and not {options.format}."
            raise Unreadable(cause, "Leave out --format.")
    if content.raw is not None:
        content.raw = _guarded(content.raw, file.name)
    return content


def _read(source: Unpacked, options: ReadOptions, near: Position | None) -> Content:
    name, start = source.file.name, source.start
    suffix = file_names.suffix(name)
    if start.startswith(_NETCDF):
        from archive.readers import netcdf

        return netcdf.read(source, options, near)
    if start.startswith(b"PK\x03\x04"):
        from archive.readers import workbook

        return workbook.read(source, options, near)
    _check_text(source, suffix)
    expected = options.format or suffix.lstrip(".")
    if expected in ("nc", "nc4", "netcdf", "xlsx"):
        opening = quoted(start.decode(errors="replace"))
        cause = f"It is text, and not {expected}: {opening}."
        raise Unreadable(cause, "Download it again, or give --format table.")
    is_document = suffix in _DOCUMENT_SUFFIXES or _DOCUMENT_NAMES.search(name)
    if is_document and suffix != ".log" and not (options.format or source.file.named):
        raise NoWaves("By its name it is no file of data.", "To read it, give --format table.")
    try:
        return text_formats.read(text.decode(source), options, near)
    except Unreadable as refusal:
        if is_document:
            raise NoWaves(refusal.cause, refusal.cure, refusal.line) from refusal
        raise


def _check_text(source: Unpacked, suffix: str) -> None:
    """Refuse what is empty, binary or a web page."""
    name, start = source.file.name.lower(), source.start
    is_gzip = source.gzipped or name.endswith(".gz")
    is_data = suffix in _DATA_SUFFIXES or (is_gzip and suffix not in _DOCUMENT_SUFFIXES)
    refusal = Unreadable if is_data else NoWaves
    opening = start.decode(text.encoding(start), "ignore")
    if not opening.strip() and source.size == len(start):
        # Loggers leave empty text files behind, but an empty download has failed.
        is_download = is_gzip or suffix in (".nc", ".nc4", ".xlsx")
        raise (Unreadable if is_download else NoWaves)("It is empty.", "Download or copy it again.")
    if _MARKUP.match(opening):
        raise refusal("It is an HTML page or XML, in place of data.", "Download the data again.")
    if start.startswith(_PACKED) or start[257:262] == b"ustar":
        raise Unreadable("It is packed, and not as one gzip or a zip.", "Unpack it first.")
    if start.startswith(b"GRIB"):
        raise Unreadable("It is a GRIB file.", "Download the data as NetCDF, or convert it.")
    if start.startswith(b"\xd0\xcf\x11\xe0") and suffix.startswith(".xls"):
        cause = "It is an old or password-protected Excel workbook."
        raise Unreadable(cause, "Save it as xlsx without a password, or as CSV.")
    controls = len(re.findall(r"[\x00-\x08\x0e-\x19\x1b-\x1f]", opening[:512]))
    if controls > 0.03 * len(opening[:512]) + 1 or start.startswith(b"%PDF"):
        raise refusal(
            "It is not text, NetCDF or xlsx.", "Download it again." if is_data else _CHECK
        )


def _guarded(stretches: Iterator[RawStretch], name: str) -> Iterator[RawStretch]:
    with _refusing(name):
        yield from stretches


@contextmanager
def _refusing(name: str) -> Iterator[None]:
    try:
        yield
    except Unreadable as refusal:
        kind = NotWaveData if isinstance(refusal, NoWaves) else ReadError
        raise kind(name, refusal.cause, refusal.cure, refusal.line) from refusal
    except OSError as error:
        cause = f"Reading it failed: {error.strerror or error}."
        raise ReadError(name, cause, "Check the disk, and try again.") from error
    except (ValueError, LookupError, ArithmeticError, TypeError) as error:
        # A last resort, so that a file nobody foresaw never stops the others.
        cause = f"Its layout is unforeseen ({type(error).__name__}: {quoted(str(error))})."
        raise ReadError(name, cause, "Save it as a plain table, and report this.") from error
