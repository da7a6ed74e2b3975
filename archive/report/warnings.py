"""What to beware of: the stored warnings of a station, and results that are out of date."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from archive.layout.blocks import Note
from archive.layout.wording import listed, series_name
from archive.model.variables import SeriesKey
from archive.products import all_products
from archive.products.product import parse_kind
from archive.products.staleness import rereading_due, stale_products
from archive.store.queries.results import Results
from archive.text import counted

_MOST_NAMED = 3


class Said(NamedTuple):
    source: str
    kind: str  # of its run
    severity: str
    message: str

    @property
    def is_shared(self) -> bool:
        """Whether it bears on what every page of the station shows."""
        name = parse_kind(self.kind)[0]
        return any(
            product.name == name and (product.makes_observations or product.reads_other_sources)
            for product in all_products()
        )


def alike(warnings: Iterable[Said]) -> list[list[Said]]:
    """In groups that say the same of several series of a source."""
    groups: dict[tuple[str, str], list[Said]] = {}
    for said in warnings:
        groups.setdefault((said.source, _without_name(said)), []).append(said)
    return list(groups.values())


def in_words(group: list[Said], chosen: str) -> str:
    """On a page about the chosen source."""
    first = group[0]
    text = first.message
    series = list(dict.fromkeys(parse_kind(said.kind)[1] for said in group))
    if series[1:]:
        names = [str(key) for key in series]
        if len(names) > _MOST_NAMED:
            levels = Counter(key.variable for key in series)
            names = list(
                dict.fromkeys(
                    f"{SeriesKey(key.variable)} at {n} levels"
                    if (n := levels[key.variable]) > 1
                    else str(key)
                    for key in series
                )
            )
        named = listed(names)
        text = f"{named[0].upper()}{named[1:]}: {_without_name(first)}"
    return text if first.source == chosen else f"Source “{first.source}”: {text}"


def _without_name(said: Said) -> str:
    return said.message.removeprefix(f"{series_name(parse_kind(said.kind)[1])}: ")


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
