"""What results are laid out as. The terminal, a workbook and the report each render these."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Drawing


@dataclass(frozen=True)
class Cell:
    text: str
    note: str = ""  # in small print: a unit, or an interval
    shade: int = 0  # from 0 for none to `SHADES`
    # The numbers behind the text, for a workbook.
    value: float | None = None
    digits: int = 0
    interval: tuple[float | None, float | None] | None = None


SHADES = 7
QUERY_BREAK = ";\n\n"  # between the queries of a table that has several


@dataclass(frozen=True)
class Line:
    cells: Sequence[Cell | str]
    style: str = ""  # classes of the style sheet: marked, total, group, doubted


@dataclass(frozen=True)
class Table:
    kind: ClassVar[str] = "table"
    title: str
    caption: str
    header: Sequence[Cell | str]
    lines: Sequence[Line]
    sql: str = ""  # that gives its numbers again
    labels: int = 1  # how many columns, from the left, hold words rather than numbers
    totals: int = 0  # how many columns, from the right, sum up the others
    wide: bool = True
    dense: bool = False

    @property
    def body_columns(self) -> range:
        """The places of those between the labels and the totals."""
        return range(self.labels, len(self.header) - self.totals)

    def part(self, columns: Iterable[int]) -> "Table":
        """Some of the `body_columns` between the labels and the totals, for a narrow medium."""
        shown = [*range(self.labels), *columns, *range(self.body_columns.stop, len(self.header))]
        lines = [Line([line.cells[at] for at in shown], line.style) for line in self.lines]
        return replace(self, header=[self.header[at] for at in shown], lines=lines)


@dataclass(frozen=True)
class Figure:
    kind: ClassVar[str] = "figure"
    name: str  # of its file
    title: str
    caption: str
    drawing: "Drawing"


@dataclass(frozen=True)
class Note:
    kind: ClassVar[str] = "note"
    text: str
    command: str = ""  # what to run about it


Block = Table | Figure | Note


@dataclass(frozen=True)
class Topic:
    title: str
    blocks: list[Block]
    folded: bool = False  # detail, which the reader opens


@dataclass(frozen=True)
class Section:
    title: str
    lead: str
    topics: list[Topic]
    source: str  # what its figures are signed with
    variable: str = ""  # that it is about: the page keeps the sections of one subject together


@dataclass(frozen=True)
class Fact:
    label: str
    value: str
    detail: str


@dataclass
class Summary:
    """The report's first screen, or one product's share of it."""

    facts: list[Fact] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)  # since the last update
    warnings_said: list[str] = field(default_factory=list)  # that the blocks give already


def as_cell(cell: Cell | str) -> Cell:
    return Cell(cell) if isinstance(cell, str) else cell


def topics(contents: dict[str, Iterable[Block]], folded: Collection[str] = ()) -> list[Topic]:
    """By title. One that has nothing to show is left out."""
    found = (Topic(title, list(blocks), title in folded) for title, blocks in contents.items())
    return [topic for topic in found if topic.blocks]


def shade(share: float | None) -> int:
    """For a share from 0 to 1."""
    return round(SHADES * share) if share else 0
