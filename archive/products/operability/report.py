"""The operations that the user has named."""

from archive.layout.blocks import Section, topics
from archive.products.operability import tables
from archive.store.queries.results import Results


def sections(chosen: Results, _: list[Results]) -> list[Section]:
    lead = (
        "Gaps count neither way: a start counts only if every variable was observed "
        "through the whole window after it."
    )
    contents = {"Windows and waits by month": tables.in_full(tables.stored(chosen))}
    return [Section("Operability", lead, topics(dict(contents)), chosen.source.name)]
