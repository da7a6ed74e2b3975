"""Each calibrated source of the station: its correction, its skill and its years."""

from collections.abc import Iterable, Iterator

from archive.climate.correction.analysis import PERIODS
from archive.climate.correction.pairs import pair
from archive.layout.blocks import Block, Figure, Note, Section, topics
from archive.layout.wording import file_name, series_name
from archive.model.variables import SeriesKey
from archive.products.calibrate import figures as draw
from archive.products.calibrate import tables
from archive.products.calibrate.fitting import Parent
from archive.store.queries.results import Results, Row


def sections(chosen: Results, everyone: list[Results]) -> list[Section]:
    named = {each.source.name: each for each in everyone}
    contents: dict[str, Iterable[Block]] = {
        f"“{name}”": _calibration(results, named)
        for name, results in named.items()
        if tables.stored(results)
    }
    lead = "A model corrected by measurements is a source of its own, and is never mixed with them."
    return [Section("Calibration", lead, topics(contents), "calibration")]


def source_note(results: Results) -> str:
    first = tables.stored(results).first
    return f"{first['model']} corrected by {first['reference']}" if first else ""


def methods(results: Results) -> Iterator[Block]:
    if tables.stored(results):
        yield Note(
            f"This source is not measured. It is {tables.origin(results)} The intervals of its "
            "return values include the uncertainty of the correction: a bootstrap of half "
            "months, the differences between years, and an allowance for the extrapolation."
        )


def _calibration(results: Results, named: dict[str, Results]) -> Iterator[Block]:
    yield Note(tables.origin(results))
    query = """
        SELECT message FROM warnings WHERE {here} AND kind = 'calibrate'
        ORDER BY severity, code, message"""
    yield from (Note(row["message"]) for row in results.ask(query))
    for row in tables.stored(results):
        if row["variable"] not in PERIODS:
            yield from _figures(results.of(tables.series_of(row)), row, named)
    yield from tables.corrections(results)
    yield from tables.skill(results)
    yield from tables.sectors(results)


def _figures(results: Results, correction: Row, named: dict[str, Results]) -> Iterator[Figure]:
    series = results.series
    own = SeriesKey(series.variable, correction["model_level"])
    model, reference = (Parent(named[correction[name]]) for name in ("model", "reference"))
    if model.has(own) and reference.has(series):  # a stale calibration may have lost either
        pairs = pair(model.series(own), reference.series(series), correction["average_hours"])
        points = results.ask("SELECT * FROM calibration_curves WHERE {series} ORDER BY model_value")
        caption = (
            "Ranked peaks are the highest quarter of the weekly maxima of each, paired by rank. "
            "The curves are extrapolated beyond the highest pair."
        )
        if results.ask("SELECT sector FROM calibration_sectors WHERE {series}"):
            caption += " The pairs are shown before the factors by direction."
        yield Figure(
            file_name(series, "calibration"),
            f"{series_name(series)}: the correction",
            caption,
            draw.curve(correction, points, pairs),
        )
    if years := results.ask("SELECT * FROM calibration_years WHERE {series} ORDER BY year"):
        yield Figure(
            file_name(series, "calibration-years"),
            f"{series_name(series)}: what is left, year by year",
            "The error of each year's mean, with the seasons taken out. A steady relation stays "
            "near 0.",
            draw.by_year(years),
        )
