"""The design wave in the report."""

from collections.abc import Iterator

from archive.layout.blocks import Block, Figure, Note
from archive.layout.wording import HEADLINE_YEARS
from archive.products.extremes import design_wave_figures as draw
from archive.products.extremes import stored
from archive.products.extremes.tables import design_waves, estimates
from archive.store.queries.results import Answer, Results


def method(depth: float | None) -> Note:
    water = f"a depth of {depth:,g} m" if depth else "deep water"
    return Note(
        "Single waves follow Forristall (1978), or Battjes and Groenendijk (2000) where shallow "
        "water makes that lower, up to Miche's (1944) limit of breaking. Crests follow the "
        "second-order distribution of Forristall (2000) for short-crested seas. All are in "
        f"{water}. The periods that go with Hm0 are fitted to the highest storm peaks. Contours "
        "are by the inverse first-order reliability method, IFORM (Winterstein et al., 1993), held "
        "within the steepness of real seas and near the longest periods observed."
    )


def single_waves(results: Results, curves: Answer) -> Iterator[Block]:
    waves = curves.keeping(lambda row: row["variable"] != results.series.variable)
    if not waves:
        return
    yield Figure(
        "single-waves",
        "The highest wave and crest by return period",
        "The recommended method combines the waves within each storm with the fitted tail of "
        "storms (Tromans and Vanderschuren, 1995). The product over all sea states counts one "
        "storm many times, and stops at the worst storm seen. Crests are at a point and above "
        "still water: tide and surge are not in them.",
        draw.single_waves(waves),
    )
    yield from design_waves.all_directions(results)
    yield from design_waves.by_sector(results, HEADLINE_YEARS)
    yield from (estimates.by_method(results, name) for name in waves.by("variable"))


def periods(results: Results) -> Iterator[Block]:
    if not stored.is_of_waves(results):
        return
    ranges = results.ask(
        "SELECT * FROM associated_periods WHERE {here} ORDER BY variable DESC, period_years"
    )
    if not ranges:
        return
    of_the_headline = " WHERE {here} AND period_years = {years}"
    yield Figure(
        "storm-periods",
        "Wave periods at design heights",
        "The median and its range are fitted to the highest storm peaks. The contour holds the "
        "sea states between the peaks too, and its design points are in the tables.",
        draw.storm_periods(
            ranges,
            results.ask("SELECT hm0, tp, tm02 FROM storms WHERE {here}"),
            results.ask("SELECT * FROM contours" + of_the_headline, years=HEADLINE_YEARS),
            results.ask("SELECT * FROM design_points" + of_the_headline, years=HEADLINE_YEARS),
        ),
    )
    yield from design_waves.associated_periods(results)
    yield from design_waves.named_points(results)
    yield from design_waves.round_points(results)
