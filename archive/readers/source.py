"""What a reader is given: one file or sheet, with the user's options."""

from dataclasses import dataclass
from functools import cached_property

from archive.model.records import Position
from archive.readers import file_names
from archive.readers.io.text import Text, Unpacked, decode
from archive.readers.options import ReadOptions
from archive.readers.table.header import Header
from archive.readers.table.layout import Layout, require_layout


@dataclass(frozen=True)
class Source:
    """Text, layout and header are worked out once, however many readers look at them."""

    unpacked: Unpacked
    options: ReadOptions
    near: Position | None  # picks the point of a grid
    sheet: Text | None = None  # of a workbook, in place of the file's own text

    @property
    def name(self) -> str:
        return self.unpacked.file.name

    @property
    def suffix(self) -> str:
        """In lower case, and without any .gz."""
        return file_names.suffix(self.name)

    @property
    def start(self) -> bytes:
        return self.unpacked.start

    @cached_property
    def text(self) -> Text:
        return self.sheet or decode(self.unpacked)

    @cached_property
    def layout(self) -> Layout:
        return require_layout(self.text.head, one_column=len(self.options.channels) == 1)

    @cached_property
    def header(self) -> Header:
        return Header(self.text, self.layout, self.options)

    def is_named(self, suffix: str) -> bool:
        """Whether the name gives the format, which --format and --channels overrule."""
        return self.suffix == suffix and not (self.options.format or self.options.channels)
