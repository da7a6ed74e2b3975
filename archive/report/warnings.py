"""What to beware of: the stored warnings of a station, and results that are out of date."""

from collections.abc import Iterator
from typing import NamedTuple

from archive.layout.blocks import Note
from archive.layout.wording import listed
from archive.products import all_products
from archive.products.product import parse_kind
from archive.products.staleness import rereading_due, stale_products
from archive.store.queries.results import Results
from archive.text import counted


class Said(NamedTuple):
    source: str
    kind: str  # of its run
    severity: str
    message: str

    def beside(self, chosen: str) -> str:
        """On a page about the chosen source."""
        return self.message if self.source == chosen else f"Source “{self.source}”: {self.message}"

    @property
    def is_shared(self) -> bool:
        """Whether it bears on what every page of the station shows."""
        name = parse_kind(self.kind)[0]
        return any(
            product.name == name and (product.makes_observations or product.reads_other_sources)
            for product in all_products()
        )


def stored(results: Results) -> list[Said]:
    """The station's: this source's first, and a record's faults before their symptoms."""
    query = """
        SELECT source, kind, severity, message FROM warnings WHERE station = {station}
        ORDER BY source <> {source}, source, split_part(kind, ':', 1) <> 'screening',
                 kind <> 'extremes', run_id"""
    return [Said(**row) for row in results.ask(query, source=results.source.name)]


def staleness(everyone: list[Results]) -> Iterator[Note]:
    for results in everyone:
        titles: dict[str, list[str]] = {}
        if rereading := rereading_due(results.queries.conn, results.source):
            titles[rereading] = ["observations"]
        for product, reason in stale_products(results.queries.conn, results.source).items():
            titles.setdefault(reason, []).append(product.title)
        if titles:
            why = "; ".join(f"{listed(names)} ({reason})" for reason, names in titles.items())
            yield Note(f"Source “{results.source.name}”: {why}.", results.command("update"))


def magnetic_sources(results: Results) -> Iterator[str]:
    query = """
        SELECT source, count(*) AS n FROM files WHERE station = {station} AND magnetic_north
        GROUP BY source ORDER BY source"""
    for row in results.ask(query):
        yield (
            f"Source “{row['source']}” has directions from magnetic north, not true north, in "
            f"{counted(row['n'], 'file')} read without a declination."
        )
