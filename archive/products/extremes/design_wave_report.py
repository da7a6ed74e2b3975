"""The design wave in the report."""

from collections.abc import Iterator

from archive.layout.blocks import Block, Figure, Note
from archive.products.extremes import design_wave_figures as draw
from archive.products.extremes.tables import estimates
from archive.store.queries.results import Answer, Results


def method(depth: float | None) -> Note:
    water = f"a depth of {depth:,g} m" if depth else "deep water"
    return Note(
        "Single waves follow Forristall (1978), and crests the second-order distribution "
        f"of Forristall (2000) for short-crested seas, in {water}. Contours are by the "
        "inverse first-order reliability method, IFORM (Winterstein et al., 1993)."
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
    yield from (estimates.by_method(results, name) for name in waves.by("variable"))
