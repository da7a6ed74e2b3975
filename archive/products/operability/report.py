"""The operations that the user has named, in any source of the station."""

from archive.layout.blocks import Section, topics
from archive.products.operability import tables
from archive.store.queries.results import Results


def sections(chosen: Results, everyone: list[Results]) -> list[Section]:
    lead = (
        "Gaps count neither way: a start counts only if every variable was observed through the "
        "whole window after it."
    )
    others = (each for each in everyone if each.source.id != chosen.source.id)
    titled = {"Windows and waits by month": chosen}
    titled |= {f"In the source “{each.source.name}”": each for each in others}
    found = topics({title: tables.in_full(tables.stored(each)) for title, each in titled.items()})
    return [Section("Operability", lead, found, chosen.source.name)]
