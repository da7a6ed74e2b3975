"""The design basis: every product's design values, of all the station's sources, in one table."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from archive.layout.blocks import QUERY_BREAK, Cell, Line, Table
from archive.layout.design_basis import DesignRow, Subject, subject_of
from archive.layout.wording import HEADLINE_YEARS
from archive.products import all_products
from archive.products.product import parse_kind
from archive.report.warnings import Said
from archive.store.queries.results import Results
from archive.text import in_years

_USUAL_PERIODS = (HEADLINE_YEARS, 50, 1, 10)
_MOST_PERIODS = 5
_MOST_LEVELS = 3
_UNKNOWN_LEVELS = {"wind_speed": "height not known", "current_speed": "depth not known"}


@dataclass(frozen=True)
class Entry:
    row: DesignRow
    source: str
    source_note: str

    @property
    def subject(self) -> Subject:
        return self.row.subject or subject_of(self.row.series.variable)

    def is_doubted_by(self, doubt: Said) -> bool:
        product, series = parse_kind(doubt.kind)
        return doubt.source == self.source and (
            doubt.kind in self.row.kinds
            or product == "calibrate"
            or (
                product == "screening"
                and _same_record(series.variable, self.row.series.variable)
                and series.level == self.row.series.level
            )
        )


def entries(sources: list[Results]) -> list[Entry]:
    """By subject. The first source that has a series gives all its lines, the others the main."""
    found: list[Entry] = []
    for results in sources:
        told = {(entry.subject, entry.row.series.variable) for entry in found}
        notes = (product.part("report", "source_note") for product in all_products())
        note = "; ".join(filter(None, (each(results) for each in notes if each)))
        own = (Entry(row, results.source.name, note) for row in _few_levels(list(_rows(results))))
        found += [e for e in own if e.row.is_main or (e.subject, e.row.series.variable) not in told]
    return sorted(found, key=lambda e: (list(Subject).index(e.subject), e.row.value is not None))


def table(shown: list[Entry], doubts: list[list[Said]], source: str | None = None) -> Table:
    """`doubts` are in the order in which the page numbers them. `source` needs no column."""
    names_sources = any(entry.source != source or entry.source_note for entry in shown)
    periods = _periods(shown)
    any_fixed = any(entry.row.value for entry in shown)
    numbered = [
        [
            str(number)
            for number, alike in enumerate(doubts, 1)
            if any(map(entry.is_doubted_by, alike))
        ]
        for entry in shown
    ]
    lines = []
    for at, (entry, numbers) in enumerate(zip(shown, numbered, strict=True)):
        row, opens = entry.row, at == 0 or shown[at - 1].subject != entry.subject
        repeats = not opens and shown[at - 1].source == entry.source
        cells: list[Cell | str] = [
            Cell(f"{row.label} ({row.unit})", _basis(row)),
            *[Cell(entry.source, "" if repeats else entry.source_note)] * names_sources,
            *[", ".join(numbers)] * any(numbered),
            *(row.by_period.get(years, "") for years in periods),
            *[row.value or ""] * any_fixed,
        ]
        styles = ["group"] * opens + ["marked"] * row.is_main + ["doubted"] * bool(numbers)
        lines.append(Line(cells, " ".join(styles)))
    header = ["Quantity", *["Source"] * names_sources, *["Doubts"] * any(numbered)]
    return Table(
        "Design basis",
        _caption(shown),
        [*header, *map(in_years, periods), *["Fixed"] * any_fixed],
        lines,
        QUERY_BREAK.join(dict.fromkeys(entry.row.sql for entry in shown if entry.row.sql)),
        labels=len(header),
    )


def _rows(results: Results) -> Iterator[DesignRow]:
    for product in all_products():
        if rows := product.part("report", "design_rows"):
            yield from rows(results)


def _basis(row: DesignRow) -> str:
    """A wind or a current means little without its level, so an unknown one is said."""
    unknown = _UNKNOWN_LEVELS.get(row.series.variable, "")
    lacks_level = row.series.level is None and not re.search(r"\d m\b", f"{row.label} {row.basis}")
    return ", ".join(filter(None, [row.basis, unknown * lacks_level]))


def _same_record(screened: str, variable: str) -> bool:
    """A fault of the water level is one of its low side, its tide and its surge too."""
    is_of_level = screened == "water_level" and subject_of(variable) == Subject.WATER_LEVEL
    return is_of_level or screened == variable.removesuffix("_low")


def _few_levels(rows: list[DesignRow]) -> list[DesignRow]:
    """Of a variable at many levels: the top, the bottom, and the strongest or else the middle."""

    def strength(row: DesignRow) -> float:
        return row.by_period.get(HEADLINE_YEARS, Cell("")).value or 0

    kept: list[DesignRow] = []
    for _, run in groupby(rows, lambda row: row.series.variable):
        group = list(run)
        levels = sorted({row.series.level for row in group if row.series.level is not None})
        if len(levels) > _MOST_LEVELS:
            ends = {levels[0], levels[-1]}
            strongest = max(group, key=strength).series.level
            inner = levels[len(levels) // 2] if strongest in ends else strongest
            group = [row for row in group if row.series.level in (*ends, inner, None)]
        kept += sorted(group, key=lambda row: abs(row.series.level or 0))
    return kept


def _periods(shown: list[Entry]) -> list[float]:
    """The usual return periods, and the longest others that fit."""
    given = {years for entry in shown for years in entry.row.by_period}
    ranked = sorted(given, key=lambda years: (years not in _USUAL_PERIODS, -years))
    return sorted(ranked[:_MOST_PERIODS])


def _caption(shown: list[Entry]) -> str:
    cells = [cell for entry in shown for cell in entry.row.by_period.values()]
    sentences = {
        "Beside a value is its 95% interval, unless its line says otherwise.": bool(cells),
        "Each line stands alone: the extremes of different lines need not come together.": (
            len({entry.subject for entry in shown}) > 1
        ),
        "A fixed level has no return period.": any(entry.row.value for entry in shown),
        "A dash means that the record is too short for a value.": any(
            cell.value is None for cell in cells
        ),
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)
