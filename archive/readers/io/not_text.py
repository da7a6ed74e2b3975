"""Files that no text reader is asked about: empty, binary, web pages, documents and the like."""

import re
from collections.abc import Collection, Sequence

from archive.readers import file_names
from archive.readers.errors import NoData, Unreadable
from archive.readers.io import text, unread_formats
from archive.readers.io.text import Unpacked

_PACKED = (b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!", b"\x28\xb5\x2f\xfd", b"\x1f\x8b")
_WORDS = re.compile(r"[^\W\d]{3,} [^\W\d]{2,}")
_MARKUP = re.compile(r"\s*<(!doctype|html|head|body|\?xml|!--|title|h1|meta|script)", re.IGNORECASE)
_DOCUMENT_SUFFIXES = (
    *(".md", ".rst", ".pdf", ".html", ".htm", ".xml", ".kml", ".svg", ".json", ".ipynb", ".py"),
    *(".m", ".r", ".sh", ".bat", ".ini", ".cfg", ".toml", ".yaml", ".yml", ".md5", ".sha256"),
    *(".log", ".rtf", ".tex", ".bak", ".tmp", ".part", ".crdownload"),
)
_DOCUMENT_NAMES = re.compile(r"(^|/)(read[-_ ]?me|licen[cs]e|copying)[^/]*$", re.IGNORECASE)
_NOTES_NAMES = re.compile(
    r"(?<![a-z])(notes?|info\w*|about|metadata|description|changelog|citation|terms|disclaimer"
    r"|legend|copyright|liesmich|lisezmoi|leame|leesmij)(?![a-z])[^/]*\.txt$",
    re.IGNORECASE,
)
_FEWEST_ROWS = 20
_CHECK = "Check that it is the file that you meant."


def is_document(name: str, data_suffixes: Collection[str]) -> bool:
    suffix = file_names.suffix(name)
    by_suffix = suffix in _DOCUMENT_SUFFIXES and suffix not in data_suffixes
    return by_suffix or bool(_DOCUMENT_NAMES.search(name))


def may_be_notes(name: str, head: Sequence[str]) -> bool:
    """Whether a text that cannot be read is notes, by its name and for want of rows."""
    rows = sum(bool(re.match(r"\W*\d", line)) and not _WORDS.search(line) for line in head)
    return bool(_NOTES_NAMES.search(name)) and rows < _FEWEST_ROWS


def refuse(
    source: Unpacked, data_suffixes: Collection[str], binary_suffixes: Collection[str]
) -> None:
    """Refuse what is empty, binary or a web page."""
    name, start = source.file.name.lower(), source.start
    suffix = file_names.suffix(name)
    is_gzip = source.gzipped or name.endswith(".gz")
    is_data = suffix in data_suffixes or (is_gzip and suffix not in _DOCUMENT_SUFFIXES)
    refusal = Unreadable if is_data else NoData
    opening = start.decode(text.encoding(start), "ignore")
    if not opening.strip() and source.size == len(start):
        # Loggers leave empty text files behind, but an empty download has failed.
        is_download = is_gzip or suffix in binary_suffixes
        raise (Unreadable if is_download else NoData)("It is empty.", "Download or copy it again.")
    if _MARKUP.match(opening):
        raise refusal("It is an HTML page or XML, in place of data.", "Download the data again.")
    if start.startswith(_PACKED) or start[257:262] == b"ustar":
        raise Unreadable("It is packed, and not as one gzip or a zip.", "Unpack it first.")
    controls = len(re.findall(r"[\x00-\x08\x0e-\x19\x1b-\x1f]", opening[:512]))
    is_binary = controls > 0.03 * len(opening[:512]) + 1 or start.startswith(b"%PDF")
    if known := unread_formats.recognise(start, suffix, is_binary):
        # Data that go unread are an error, unless they are what usually lies beside readable files.
        is_passed_over = known.is_companion
        raise (NoData if is_passed_over else Unreadable)(known.cause, known.cure)
    if is_binary:
        cause = "It is not text, NetCDF, xlsx or dfs0."
        raise refusal(cause, "Download it again." if is_data else _CHECK)
