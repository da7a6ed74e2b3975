"""Climate: the sea as it is from day to day."""

from collections.abc import Iterator

import numpy as np

from archive.layout import wording
from archive.layout.blocks import Block, Figure, Note, Section, topics
from archive.layout.wording import HEADLINE_YEARS, file_name, number, series_name
from archive.model.variables import HM0, VARIABLES
from archive.products.climate import figures as draw
from archive.products.climate.tables import occurrence, statistics, waves
from archive.store.queries.results import Results

_ACROSS = ("tp", "tm02", "mean_dir", "peak_dir", "wind_speed")
_MOST_CONTOURS = 4
_MOST_CELLS = 4000


def sections(results: Results, _: list[Results]) -> list[Section]:
    summed_up = statistics.summed_up(results)
    lead = "Shares are of time, and each calendar month weighs its length however well it was seen."
    contents: dict[str, Iterator[Block]] = {}
    if HM0 in summed_up:
        lead += (
            " Tp is the peak period and Tm02 the mean zero-crossing period. Directions are those "
            "that waves come from, clockwise from north."
        )
        contents = {
            "Seasons and years": _seasons(results),
            "Heights and periods": _joint(results),
            "Directions, and the distribution of Hm0": _distributions(results),
            "Occurrence tables": _occurrence(results),
            "Weather windows": waves.windows(results),
        }
    for series in summed_up:
        if series != HM0 and VARIABLES[series.variable].fails_with != HM0.variable:
            contents[series_name(series)] = _seasons(results.of(series))
    return [Section("Climate", lead, topics(dict(contents)), results.source.name, "hm0")]


def _seasons(results: Results) -> Iterator[Block]:
    series = results.series
    if VARIABLES[series.variable].extremes_on_update:
        yield from _season_figures(results)
    yield statistics.statistics(results, "month")
    if series == HM0:
        yield from statistics.trends(results)


def _season_figures(results: Results) -> Iterator[Figure]:
    series, name = results.series, results.series.variable
    rows = results.ask("SELECT * FROM climate_statistics WHERE {series} ORDER BY year, month")
    months = rows.keeping(lambda row: row["month"] is not None)
    years = rows.keeping(lambda row: row["year"] is not None and row["is_balanced"])
    trends = results.ask("SELECT * FROM trends WHERE {here} AND variable = {name}", name=name)
    if len(months) > 1:
        title = f"{series_name(series)} through the year"
        caption = "A percentage is the share of time below the level."
        yield Figure(file_name(series, "seasons"), title, caption, draw.seasons(name, months))
    if len(years) > 1:
        title = f"{series_name(series)} from year to year"
        caption = "Only years with every month observed." + " Lines are the trends." * bool(trends)
        drawing = draw.year_by_year(name, years, trends)
        yield Figure(file_name(series, "years"), title, caption, drawing)


def _occurrence(results: Results) -> Iterator[Block]:
    for table in (table for y in _ACROSS for table in occurrence.joint(results, y)):
        if len(table.lines) * len(table.header) <= _MOST_CELLS:
            yield table
        else:
            yield Note(f"{table.title}: its classes are too fine to print. `occurrence` has it.")


def _joint(results: Results) -> Iterator[Block]:
    seas = results.arrays("SELECT hm0, tp, tm02 FROM sea_states WHERE {here} AND quality < 4")
    for name in ("tp", "tm02"):
        if np.isnan(seas[name]).all():
            continue
        contours = results.ask(
            """
            SELECT * FROM (
                SELECT * FROM contours WHERE {here} AND variable = {name}
                ORDER BY period_years NOT IN (1, 10, {years}), period_years DESC LIMIT {n}
            ) AS shown ORDER BY period_years""",
            name=name,
            years=HEADLINE_YEARS,
            n=_MOST_CONTOURS,
        )
        caption = "The steepness limit is the customary one for deep water."
        for row in contours.where(period_years=HEADLINE_YEARS):
            caption = (
                f"Environmental contours by IFORM. Of {row['n']:,} sea states, {row['outside']:,} "
                f"lie outside the {HEADLINE_YEARS}-year contour, where "
                f"{number(row['expected_outside'], 1)} would if they were independent and the "
                f"model exact. {caption}"
            )
        drawing = draw.scatter(name, seas[name], seas["hm0"], contours)
        yield Figure(f"hm0-{name}", f"Hm0 against {wording.name_of(name)}", caption, drawing)


def _distributions(results: Results) -> Iterator[Block]:
    roses = results.ask("""
        SELECT * FROM occurrence
        WHERE {here} AND x = 'hm0' AND y IN ('mean_dir', 'peak_dir') AND month IS NULL
        ORDER BY y""").by("y")
    if roses:
        name, classes = max(roses.items(), key=lambda rose: rose[1]["records"].sum())
        caption = (
            f"Share of time by the {wording.in_sentence(name)} that waves come from, in "
            f"{classes['records'].sum():,.0f} sea states."
        )
        yield Figure("wave-rose", "Wave rose", caption, draw.rose(classes))

    fits = waves.weibull_fits(results)
    levels = results.ask("""
        SELECT hm0, fraction FROM exceedance
        WHERE {here} AND month IS NULL AND hm0 > 0 AND fraction BETWEEN 1e-12 AND 0.9999""")
    if fits and levels:
        caption = "Three fits to all sea states. A location H0 other than zero bends a fit's line."
        drawing = draw.on_weibull_paper(levels, fits)
        yield Figure("weibull-paper", "Hm0 on Weibull paper", caption, drawing)
        yield from waves.weibull(results)
