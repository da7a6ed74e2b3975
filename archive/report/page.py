"""The sections put together as one HTML page, with its figures inside it."""

import base64
import math
from collections import Counter
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Any

import jinja2
from markupsafe import Markup

from archive.layout import wording
from archive.layout.blocks import QUERY_BREAK, Figure, Table
from archive.layout.canvas import HALF, as_svg, house_style
from archive.layout.design_basis import Subject, subject_of
from archive.model.warnings import DOUBT
from archive.products.product import parse_kind
from archive.report import contents, design_basis, summary, warnings
from archive.store.queries.results import Results
from archive.store.stations import Station
from archive.text import printable
from archive.version import __version__

_MOST_COLUMNS, _MOST_DENSE_COLUMNS = 11, 24  # that fit across a printed page
_LONGEST_SIGNATURE = 64  # characters that fit under a narrow figure


@dataclass(frozen=True)
class Page:
    html: str
    figures: dict[str, bytes]  # SVG, by file name


def make_page(station: Station, chosen: Results, everyone: list[Results]) -> Page:
    """`everyone` is all the station's sources."""
    signature = _signature(station)
    gallery = _Gallery(signature)
    template = _environment().get_template("page.html")

    sources = [chosen, *(other for other in everyone if other.source.id != chosen.source.id)]
    tellers = contents.sources_by_subject(sources)
    entries = design_basis.entries(sources)

    numbers: Counter[str] = Counter()

    def label(kind: str) -> str:
        """Counted here, since a browser's counters skip what is folded."""
        numbers[kind] += 1
        return f"{kind} {numbers[kind]}"

    with house_style():
        first_screen = summary.summary(chosen)
        said = [
            each
            for each in warnings.stored(chosen)
            if each.message not in first_screen.warnings_said
            and _bears_on(each, chosen, tellers, entries)
        ]
        doubts = warnings.alike(each for each in said if each.severity == DOUBT)
        notes = warnings.alike(each for each in said if each.severity != DOUBT)
        html = template.render(
            station=station,
            signature=signature,
            theme="Wave climate" if list(tellers) == [Subject.WAVES] else "Metocean conditions",
            place=place_of(station),
            source=chosen.source.name,
            basis=design_basis.table(entries, doubts, chosen.source.name) if entries else None,
            summary=first_screen,
            stale=list(warnings.staleness(everyone)),
            doubts=[warnings.in_words(group, chosen.source.name) for group in doubts],
            warnings=[
                *(warnings.in_words(group, chosen.source.name) for group in notes),
                *warnings.magnetic_sources(chosen),
            ],
            parts=contents.parts(chosen, everyone, tellers),
            query_break=QUERY_BREAK,
            picture=gallery.add,
            label=label,
            written=wording.moment(datetime.now(UTC)),
            version=__version__,
        )
    return Page(html, gallery.files)


def _signature(station: Station) -> str:
    """Under every figure and printed page, so that none gets parted from its station's name."""
    text = f"{station.name} ({station.code})" if station.name else f"Station {station.code}"
    return text if len(text) <= _LONGEST_SIGNATURE else f"{text[:_LONGEST_SIGNATURE]}…"


def _bears_on(
    said: warnings.Said,
    chosen: Results,
    tellers: dict[Subject, Results],
    entries: list[design_basis.Entry],
) -> bool:
    """All of the chosen source's do, and of the others' those about what the page shows of them."""
    teller = tellers.get(subject_of(parse_kind(said.kind)[1].variable), chosen)
    return (
        said.source in (chosen.source.name, teller.source.name)
        or said.is_shared
        or (said.severity == DOUBT and any(entry.is_doubted_by(said) for entry in entries))
    )


def place_of(station: Station) -> list[str]:
    facts = []
    if station.position:
        north, east = station.position
        facts.append(f"{abs(north):.3f}° {'NS'[north < 0]}, {abs(east):.3f}° {'EW'[east < 0]}")
    return [*facts, f"Depth {station.depth:,g} m" if station.depth else "Depth not given"]


class _Gallery:
    """Turns figures into files as the page shows them."""

    def __init__(self, signature: str) -> None:
        self.files: dict[str, bytes] = {}
        self._names: Counter[str] = Counter()
        self._signature = signature

    def add(self, figure: Figure, source: str) -> dict[str, Any]:
        self._names[figure.name] += 1
        repeat = self._names[figure.name]
        name = f"{figure.name}.svg" if repeat == 1 else f"{figure.name}-{repeat}.svg"
        svg = self.files[name] = as_svg(
            figure.drawing, figure.title, f"{self._signature} · {source}"
        )
        width, height = figure.drawing.get_size_inches()
        return {
            "file": name,
            "address": Markup("data:image/svg+xml;base64," + base64.b64encode(svg).decode()),
            "width": round(100 * width),
            "height": round(100 * height),
            "wide": width > HALF,
        }


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("archive.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        # Marks that turn the direction of writing could make a name garble the numbers beside it.
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters["printed_parts"] = _printed_parts
    environment.filters["css_text"] = _css_text
    return environment


def _printed_parts(table: Table) -> list[Table]:
    """In several parts if it is too wide for a page. The totals are those of the whole."""
    columns = table.body_columns
    count = math.ceil(len(columns) / (_MOST_DENSE_COLUMNS if table.dense else _MOST_COLUMNS))
    if count <= 1:
        return [table]
    size = math.ceil(len(columns) / count)
    return [
        replace(
            table.part(columns[number * size : (number + 1) * size]),
            title=f"{table.title} (part {number + 1} of {count})",
        )
        for number in range(count)
    ]


def _css_text(text: str) -> str:
    """For the inside of a string in a style sheet, where HTML's escapes do not hold."""
    return "".join(f"\\{ord(letter):06x}" for letter in printable(text))
