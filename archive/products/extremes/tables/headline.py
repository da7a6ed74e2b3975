"""The recommended values of a run, and what moved them."""

from collections.abc import Iterator

from archive.layout.blocks import Cell, Line, Note, Table
from archive.layout.wording import (
    MISSING,
    duration,
    figure,
    interval,
    listed,
    number,
    unit_of,
    with_unit,
)
from archive.model.variables import HM0, SeriesKey, described
from archive.products.extremes import stored
from archive.products.extremes.changes import State
from archive.store.queries.results import Answer, Results, Row

_MOST_EVENTS_NAMED = 5


def basis(results: Results, now: State) -> Note:
    fit, series = stored.default_fit(results), results.series
    kinds = f", {of_kinds(results)}" if fit["estimator"] == "combined" else ""
    return Note(
        f"From {len(now.events)} {event_noun(series)}s over {now.threshold:g} "
        f"{unit_of(series.variable)}{kinds}, for {sampling(series, fit)} "
        f"({fit['distribution']}, {fit['estimator']}):"
    )


def of_kinds(results: Results) -> str:
    """The kinds of storm that the default combines, each with its count."""
    counts = results.ask("""
        SELECT storm_kind, count(*) AS n FROM events WHERE {series} GROUP BY 1 ORDER BY 2, 1""")
    return listed(f"{row['n']:,} {row['storm_kind']}" for row in counts)


def sampling(series: SeriesKey, fit: Row) -> str:
    """What a fit's values hold for."""
    what = "sea states of" if series == HM0 else "values as measured every"
    return f"{what} {duration(fit['duration_hours'])}"


def values(series: SeriesKey, now: Answer, before: Answer | None = None) -> Table:
    """Beside the previous values, if there are any."""
    header = ["variable", "years", f"value ({unit_of(series.variable)})", "95% interval"]
    earlier = before if before and before.has("value") else None
    at = "" if series.level is None else f" at {series.level:g} m"
    lines = []
    for row in now:
        years, value = row["period_years"], row["value"]
        cells: list[Cell | str] = [row["variable"] + at, f"{years:g}", figure(value), interval(row)]
        if earlier:
            old = earlier.where(variable=row["variable"], period_years=years).first.get("value")
            cells += [figure(old), MISSING if None in (old, value) else number(value - old, 2, "+")]
        lines.append(Line(cells))
    return Table("", "", header + ["previous", "change"] * bool(earlier), lines, now.sql)


def causes(series: SeriesKey, before: State, now: State) -> Iterator[Note]:
    if before.threshold is None:
        return
    noun, unit = event_noun(series), unit_of(series.variable)
    yield Note(f"New {noun}s: {_named(series, before.lacks(now.events)) or 'none'}.")
    if gone := now.lacks(before.events):
        yield Note(f"No longer {noun} peaks: {_named(series, gone)}.")
    if now.threshold != before.threshold:
        old, new = (f"{state.threshold:g} {unit}" for state in (before, now))
        yield Note(f"The threshold moved from {old} to {new}.")


def event_noun(series: SeriesKey) -> str:
    """Waves and wind, which come from somewhere, come in storms."""
    return "storm" if described(series.variable).directions else "event"


def _named(series: SeriesKey, events: list[Row]) -> str:
    named = [
        f"{with_unit(event['value'], series.variable)} on {event['peak_time']:%Y-%m-%d %H:%M}"
        for event in events[:_MOST_EVENTS_NAMED]
    ]
    more = len(events) - len(named)
    return ", ".join(named) + (f" and {more} lower" if more else "")
