"""The recommended values of a run, and what moved them."""

from collections.abc import Iterator

from archive.layout.blocks import Cell, Line, Note, Table
from archive.layout.wording import (
    HEADLINE_YEARS,
    MISSING,
    duration,
    figure,
    interval,
    listed,
    number,
    unit_of,
    with_unit,
)
from archive.model.extremes import sense_of
from archive.model.variables import HM0, SeriesKey, described
from archive.products.extremes import stored
from archive.products.extremes.changes import State
from archive.products.extremes.water_levels import is_water_level
from archive.store.queries.results import Answer, Results, Row
from archive.text import in_years

_MOST_EVENTS_NAMED = 5


def basis(results: Results, now: State) -> Note:
    fit, series = stored.default_fit(results), results.series
    kinds = f", {of_kinds(results)}" if fit["estimator"] == "combined" else ""
    return Note(
        f"From {len(now.events)} {event_noun(series)}s {past_threshold(series, fit)}{kinds}, for "
        f"{sampling(series, fit)} ({fit['distribution']}, {fit['estimator']}):"
    )


def threshold_text(series: SeriesKey, threshold: float) -> str:
    """In full if it is round, as a user's is."""
    if round(threshold, 6) != threshold:
        threshold = round(threshold, described(series.variable).digits + 1)
    return f"{threshold:.10g} {unit_of(series.variable)}"


def past_threshold(series: SeriesKey, fit: Row) -> str:
    return f"{sense_of(series.variable).over} {threshold_text(series, fit['threshold'])}"


def reference(series: SeriesKey, fit: Row) -> str:
    """What a water level counts from, and at which mean sea level; empty for all else."""
    if not is_water_level(series):
        return ""
    year = fit["msl_year"]
    when = f"at the mean sea level of {year}" if year else "as measured, not detrended"
    return f"above {fit['datum'] or 'an unnamed datum'}, {when}"


def is_sea_state(series: SeriesKey) -> bool:
    return series.variable.startswith(HM0.variable)


def of_kinds(results: Results) -> str:
    """The kinds of storm that the default combines, each with its count."""
    counts = results.ask("""
        SELECT storm_kind, count(*) AS n FROM events WHERE {series} GROUP BY 1 ORDER BY 2, 1""")
    return listed(f"{row['n']:,} {row['storm_kind']}" for row in counts)


def sampling(series: SeriesKey, fit: Row) -> str:
    """What a fit's values hold for."""
    every = duration(fit["duration_hours"])
    if is_water_level(series):
        return f"levels every {every} {reference(series, fit)}"
    if series.variable.startswith("surge"):
        return f"the level less the tide, every {every}"
    return f"{'sea states of' if is_sea_state(series) else 'values as measured every'} {every}"


def overview(each: list[Results], before: Answer | None = None) -> Table:
    """A line for each series, with the interval and the previous value at the headline period."""
    found = [(own, stored.headline(own)) for own in each]
    periods = sorted({row["period_years"] for _, rows in found for row in rows})
    earlier = before.where(period_years=HEADLINE_YEARS).first if before else {}
    lines = []
    for own, rows in found:
        (name, level), at = own.series, rows.by("period_years")
        label = name + ("" if level is None else f" at {level:g} m") + f" ({unit_of(name)})"
        cells = [figure(at[years].first["value"] if years in at else None) for years in periods]
        previous = [figure(earlier["value"])] if earlier else []
        lines.append(Line([label, *cells, interval(at[HEADLINE_YEARS].first), *previous]))
    last = [f"95% at {HEADLINE_YEARS}", *[f"previous at {HEADLINE_YEARS}"] * bool(earlier)]
    return Table("", "", ["variable", *map(in_years, periods), *last], lines)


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
    noun = event_noun(series)
    yield Note(f"New {noun}s: {_named(series, before.lacks(now.events)) or 'none'}.")
    if gone := now.lacks(before.events):
        yield Note(f"No longer {noun} peaks: {_named(series, gone)}.")
    old, new = (threshold_text(series, state.threshold or 0) for state in (before, now))
    if old != new:
        yield Note(f"The threshold moved from {old} to {new}.")


def event_noun(series: SeriesKey) -> str:
    """Waves and wind, which come from somewhere, come in storms."""
    comes_from = described(series.variable).directions and not flows_towards(series.variable)
    return "storm" if comes_from else "event"


def flows_towards(variable: str) -> bool:
    return "current_towards" in described(variable).directions


def _named(series: SeriesKey, events: list[Row]) -> str:
    named = [
        f"{with_unit(event['value'], series.variable)} on {event['peak_time']:%Y-%m-%d %H:%M}"
        for event in events[:_MOST_EVENTS_NAMED]
    ]
    more = len(events) - len(named)
    return ", ".join(named) + (f" and {more} {sense_of(series.variable).lower}" if more else "")
