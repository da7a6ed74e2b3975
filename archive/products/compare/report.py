"""Two sources: through time, and one against the other."""

from collections.abc import Iterator

import numpy as np

from archive.arrays import Floats
from archive.climate.descriptive.comparison import match_times
from archive.layout.blocks import Block, Figure, Note, Section, topics
from archive.layout.thinning import BUCKETS
from archive.products.compare import PRODUCT, tables
from archive.products.compare import figures as draw
from archive.store.bulk import Columns
from archive.store.queries.results import Results

# Of each kind, the first that both sources have is drawn.
_KINDS = (("hm0",), ("tp", "tm02"), ("peak_dir", "mean_dir"))
_LEAST_PAIRS = 2


def sections(chosen: Results, everyone: list[Results]) -> list[Section]:
    """Each stored comparison, and each other source that overlaps the chosen one."""
    named = {each.source.name: each for each in everyone}
    query = "SELECT DISTINCT source, reference FROM comparisons WHERE station = {station}"
    pairs = sorted((row["source"], row["reference"]) for row in chosen.ask(query))
    own = chosen.source.name
    pairs += [(name, own) for name in named if name != own and {name, own} not in map(set, pairs)]
    section = Section(
        "Two sources",
        "Sea states are paired where each is the other's nearest in time, without interpolation.",
        topics({f"“{a}” against “{b}”": _compared(named[a], named[b]) for a, b in pairs}),
        "two sources",
    )
    return [section]


def _compared(source: Results, reference: Results) -> Iterator[Block]:
    names = source.source.name, reference.source.name
    parameters = source.latest_runs("compare").first.get("parameters", PRODUCT.defaults)
    series = _overlap(source, reference, parameters["tolerance"])
    pairs = _pairs(*series, parameters["tolerance"])
    if "hm0" not in pairs:
        return
    caption = ""
    if max(len(each["time"]) for each in series) > BUCKETS:
        caption = f"Each source at its highest Hm0 in each of {BUCKETS:,} equal spans of time."
    drawing = draw.through_time(dict(zip(names, series, strict=True)), list(pairs))
    yield Figure("sources-through-time", "Both sources through time", caption, drawing)

    query = "SELECT * FROM comparison_quantiles WHERE {here} AND reference = {reference}"
    yield Figure(
        "sources-scatter",
        "One source against the other",
        f"Hm0 has {len(pairs['hm0'][0]):,} pairs within {parameters['tolerance']:g} minutes.",
        draw.one_against_other(names, pairs, source.ask(query, reference=names[1])),
    )
    lacking = "Bias, rms error and correlation were not computed."
    agreement: list[Block] = [*tables.agreement(source, names[1])]
    yield from agreement or [Note(lacking, source.command("compare", *names))]


def _overlap(source: Results, reference: Results, minutes: float) -> tuple[Columns, Columns]:
    """The usable sea states of each, over the time that both span."""
    query = """
        SELECT time, hm0, tp, tm02, peak_dir, mean_dir FROM sea_states
        WHERE {here} AND quality < 4
          AND time >= (SELECT min(time) - {minutes} * interval '1 minute' FROM sea_states
                       WHERE station = {station} AND source = {other})
          AND time <= (SELECT max(time) + {minutes} * interval '1 minute' FROM sea_states
                       WHERE station = {station} AND source = {other})
        ORDER BY time"""
    return (
        source.arrays(query, other=reference.source.name, minutes=minutes),
        reference.arrays(query, other=source.source.name, minutes=minutes),
    )


def _pairs(own: Columns, other: Columns, minutes: float) -> dict[str, tuple[Floats, Floats]]:
    pairs = {}
    for kind in _KINDS:
        for name in kind:
            known, other_known = ~np.isnan(own[name]), ~np.isnan(other[name])
            places = match_times(own["time"][known], other["time"][other_known], minutes)
            if len(places[0]) >= _LEAST_PAIRS:
                pairs[name] = own[name][known][places[0]], other[name][other_known][places[1]]
                break
    return pairs
