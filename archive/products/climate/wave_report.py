"""What the report says of Hm0 alone: its periods with their contours, and its Weibull fits."""

from collections.abc import Iterator

import numpy as np

from archive.layout import wording
from archive.layout.blocks import Block, Figure
from archive.layout.wording import HEADLINE_YEARS, number
from archive.products.climate import figures as draw
from archive.products.climate.tables import waves
from archive.store.queries.results import Results

_MOST_CONTOURS = 4


def heights_and_periods(results: Results) -> Iterator[Block]:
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


def weibull(results: Results) -> Iterator[Block]:
    fits = waves.weibull_fits(results)
    levels = results.ask("""
        SELECT hm0, fraction FROM exceedance
        WHERE {here} AND month IS NULL AND hm0 > 0 AND fraction BETWEEN 1e-12 AND 0.9999""")
    if fits and levels:
        caption = "Three fits to all sea states. A location H0 other than zero bends a fit's line."
        drawing = draw.on_weibull_paper(levels, fits)
        yield Figure("weibull-paper", "Hm0 on Weibull paper", caption, drawing)
        yield from waves.weibull(results)
