"""Columns that were not read, and the known quantity that each looks like."""

from collections.abc import Collection, Iterable

from archive.model.records import Content
from archive.model.variables import VARIABLES
from archive.readers.columns import names
from archive.readers.columns.labels import Label
from archive.readers.columns.providers import GENERIC
from archive.readers.options import typed


def record(labels: Iterable[Label], read: Collection[str], content: Content) -> None:
    """Name these in `content.left_out`. `read` are our names of what the file did give."""
    for label in labels:
        name = resembles(label)
        is_wanted = name is not None and name not in read
        content.left_out[label.name] = typed("columns", label.name, name) if is_wanted else None


def resembles(label: Label) -> str | None:
    """The variable that a label may stand for."""
    match = names.identify(label, GENERIC)
    return match.name if match and match.name in VARIABLES else None
