"""The tables of extremes, and which of them the terminal and a workbook show."""

from collections.abc import Iterator

from archive.layout.blocks import Block, Note
from archive.layout.wording import listed
from archive.model.variables import HM0
from archive.products.extremes import PRODUCT, estimated, stored
from archive.products.extremes.changes import State
from archive.products.extremes.tables import design_waves, estimates, headline
from archive.store.queries.results import Results

_CRESTS = Note("Crests are at a point and above still water: tide and surge are not in them.")


def current(results: Results) -> Iterator[Block]:
    for task in PRODUCT.tasks(results.queries.conn, results.source):
        own = results.of(task.series)
        values = stored.headline(own).keeping(lambda row: row["value"] is not None)
        if values:
            yield headline.values(task.series, values)
        elif reason := stored.why_no_values(own):
            yield Note(reason)


def of_a_run(
    results: Results, before: State, now: State, reason: str | None, in_full: bool
) -> Iterator[Block]:
    """`reason` says why there are no values."""
    series = results.series
    if not now.headline.has("value"):
        yield Note(reason or f"{results.source} no longer holds {series}.")
        return
    yield Note(f"Return values of {results.source}" + f": {series}" * (series != HM0))
    yield headline.basis(results, now)
    yield headline.values(series, now.headline, before.headline)
    if series == HM0:
        yield _CRESTS
    yield from design_waves.headline(results)
    yield from headline.causes(series, before, now)
    if not in_full:
        return
    yield from (estimates.by_method(results, name) for name in estimated(series))
    if years := stored.years_left_out(results):
        yield Note(
            f"Left out of the annual maxima, for missing their storm season: {listed(years)}."
        )
    yield from estimates.by_subset(results, "month")
    yield from estimates.by_subset(results, "sector")
    yield from design_waves.in_full(results)


def sheets(results: Results, relation: str) -> dict[str, list[Block]]:
    """The recommended estimates: of wave heights on one sheet, and of the rest on another."""
    if relation in design_waves.EXPORTED:
        return design_waves.sheets(results, relation)
    if relation == "events":
        return {}
    blocks: list[Block] = []
    for own in stored.analysed_series(results):
        if stored.is_of_waves(own) == (relation == "return_values"):
            blocks += [estimates.by_method(own, name, True) for name in estimated(own.series)]
            blocks += [_CRESTS] * stored.is_of_waves(own)
            blocks += [*estimates.by_subset(own, "month"), *estimates.by_subset(own, "sector")]
    return {relation.replace("_", " ").capitalize(): blocks} if blocks else {}
