"""Two sources: through time, and one against the other."""

from collections.abc import Iterator

import numpy as np

from archive.arrays import Floats
from archive.climate.descriptive.comparison import match_times
from archive.jobs.compare.method import METHOD
from archive.report import wording
from archive.report.blocks import Block, Figure, Line, Note, Section, Table, topics
from archive.report.figures import comparison as draw
from archive.report.figures.thinning import BUCKETS
from archive.report.results import Answer, Results
from archive.report.wording import QUANTITIES, number
from archive.store.bulk import Columns

# Of each kind, the first that both sources have is drawn.
_KINDS = (("hm0",), ("tp", "tm02"), ("peak_dir", "mean_dir"))
_LEAST_PAIRS = 2


def section(chosen: Results, everyone: list[Results]) -> Section:
    """Each stored comparison, and each other source that overlaps the chosen one."""
    named = {each.source.name: each for each in everyone}
    query = "SELECT DISTINCT source, reference FROM comparisons WHERE station = {station}"
    pairs = sorted((row["source"], row["reference"]) for row in chosen.ask(query))
    own = chosen.source.name
    pairs += [(name, own) for name in named if name != own and {name, own} not in map(set, pairs)]
    return Section(
        "Two sources",
        "Sea states are paired where each is the other's nearest in time, without interpolation.",
        topics({f"“{a}” against “{b}”": _compared(named[a], named[b]) for a, b in pairs}),
        "two sources",
    )


def _compared(source: Results, reference: Results) -> Iterator[Block]:
    names = source.source.name, reference.source.name
    choices = source.latest_runs("compare").first.get("parameters", METHOD.defaults)
    series = _overlap(source, reference, choices["tolerance"])
    pairs = _pairs(*series, choices["tolerance"])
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
        f"Hm0 has {len(pairs['hm0'][0]):,} pairs within {choices['tolerance']:g} minutes.",
        draw.one_against_other(names, pairs, source.ask(query, reference=names[1])),
    )
    stored = source.ask(
        """
        SELECT variable, n, mean, reference_mean, bias, rms_error, scatter_index, correlation
        FROM comparisons WHERE {here} AND reference = {reference}
        ORDER BY variable LIKE '%dir', variable <> 'hm0', variable DESC""",
        reference=names[1],
    )
    if stored:
        yield _agreement(stored, *names)
    else:
        yield Note(
            "Bias, rms error and correlation were not computed.", source.command("compare", *names)
        )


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


def _agreement(stored: Answer, source: str, reference: str) -> Table:
    lines = []
    for row in stored:
        digits = 1 if QUANTITIES[row["variable"]][1] == "°" else 2
        cells = [
            wording.axis_label(row["variable"]),
            number(row["n"], 0),
            number(row["mean"], digits),
            number(row["reference_mean"], digits),
            number(row["bias"], digits, "+"),
            number(row["rms_error"], digits),
            number(row["scatter_index"], 3),
            number(row["correlation"], 3),
        ]
        lines.append(Line(cells))
    means = [f"Mean, “{name}”" for name in (source, reference)]
    return Table(
        "How the sources agree",
        f"Bias is “{source}” less “{reference}”, and clockwise for directions. The scatter index "
        f"is the standard deviation of the difference over the mean of “{reference}”.",
        ["Quantity", "Pairs", *means, "Bias", "Rms error", "Scatter index", "Correlation"],
        lines,
        stored.sql,
    )
