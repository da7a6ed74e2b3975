"""The tables of extremes, and which of them the terminal and a workbook show."""

from collections.abc import Iterator

from archive.layout.blocks import Block, Note
from archive.layout.wording import series_name
from archive.model.extremes import measured
from archive.model.variables import HM0, off_standard_height
from archive.products.extremes import PRODUCT, WIND, estimated, stored
from archive.products.extremes.changes import State
from archive.products.extremes.tables import design_waves, estimates, headline, winds
from archive.products.extremes.water_levels import is_water_level
from archive.store.queries.results import Results
from archive.store.runs import Parameters

_CRESTS = Note("Crests are at a point and above still water: tide and surge are not in them.")


def current(results: Results) -> Iterator[Block]:
    others: list[Results] = []
    reasons: list[str] = []
    for task in PRODUCT.tasks(results.queries.conn, results.source):
        own = results.of(task.series)
        values = stored.headline(own).keeping(lambda row: row["value"] is not None)
        if not values:
            reasons += filter(None, [stored.why_no_values(own)])
        elif task.series == HM0:
            yield headline.values(task.series, values)
        else:
            others.append(own)
    if others:
        yield headline.overview(others)
    for own in others:
        if is_water_level(own.series):
            basis = headline.reference(own.series, stored.default_fit(own))
            yield Note(f"{series_name(own.series)} is {basis}.")
    yield from map(Note, reasons)


def of_a_run(
    results: Results,
    parameters: Parameters,
    before: State,
    now: State,
    reason: str | None,
    in_full: bool,
) -> Iterator[Block]:
    """`reason` says why there are no values."""
    series = results.series
    if not now.headline.has("value"):
        yield Note(reason or f"{results.source} no longer holds {measured(series)}.")
        return
    if not in_full and series != HM0:
        yield from _in_short(results, parameters, before, now)
        return
    yield Note(f"Return values of {results.source}" + f": {series}" * (series != HM0))
    yield headline.basis(results, now)
    yield headline.values(series, now.headline, before.headline)
    if series == HM0:
        yield _CRESTS
    yield from design_waves.headline(results)
    yield from headline.causes(series, before, now)
    yield from _about_detrending(results)
    yield from winds.blocks(results, parameters)
    if not in_full:
        return
    yield from (estimates.by_method(results, name) for name in estimated(series))
    if years := stored.years_left_out(results):
        yield Note(estimates.left_out(series, years))
    yield from estimates.by_subset(results, "month")
    yield from estimates.by_subset(results, "sector")
    yield from design_waves.in_full(results)


def _in_short(
    results: Results, parameters: Parameters, before: State, now: State
) -> Iterator[Block]:
    series = results.series
    yield headline.basis(results, now)
    yield headline.overview([results], before.headline)
    if before.lacks(now.events) or now.lacks(before.events):
        yield from headline.causes(series, before, now)
    if series.variable == WIND:
        levels = (key for key in results.held() if key.variable == WIND)
        if series == min(levels, key=off_standard_height):
            yield from winds.in_short(results, parameters)


def _about_detrending(results: Results) -> Iterator[Note]:
    if not is_water_level(results.series):
        return
    query = "SELECT trend, msl_year FROM tidal_levels WHERE {here} AND trend IS NOT NULL"
    if tide := results.ask(query).first:
        trend = f"the trend of {1000 * tide['trend']:+.2f} mm a year"
        if stored.default_fit(results)["msl_year"]:
            yield Note(f"Levels were moved along {trend}; --msl-year none fits them as measured.")
        else:
            yield Note(f"These values hold {trend}; --msl-year {tide['msl_year']} takes it out.")


def sheets(results: Results, relation: str) -> dict[str, list[Block]]:
    """The recommended estimates: of wave heights on one sheet, and of the rest on another."""
    if relation in design_waves.EXPORTED:
        return design_waves.sheets(results, relation)
    if relation == "events":
        return {}
    blocks: list[Block] = []
    if relation == "wind_return_levels":
        each = (own for own in stored.analysed_series(results) if own.series.variable == WIND)
        blocks += [table for own in each for table in winds.table(own)]
        return {"Converted winds": blocks} if blocks else {}
    for own in stored.analysed_series(results):
        if stored.is_of_waves(own) == (relation == "return_values"):
            blocks += [estimates.by_method(own, name, True) for name in estimated(own.series)]
            blocks += [_CRESTS] * stored.is_of_waves(own)
            blocks += [*estimates.by_subset(own, "month"), *estimates.by_subset(own, "sector")]
    return {relation.replace("_", " ").capitalize(): blocks} if blocks else {}
