"""The design wave with its period, the periods that go with Hm0, and the contours' points."""

from collections.abc import Callable, Iterator

from archive.layout.blocks import Block, Cell, Line, Note, Table
from archive.layout.wording import HEADLINE_YEARS, figure, heading, name_of, number
from archive.products.extremes import stored
from archive.products.extremes.design_wave_exports import EXPORTS
from archive.store.queries.results import Answer, Results, Row
from archive.text import in_years

EXPORTED = [export.relation for export in EXPORTS]

_STILL_WATER = "Crests are at a point and above still water: tide and surge are not in them."
_WAVE = [Cell("Hmax", "m"), Cell("Crest", "m"), Cell("Period", "s")]
_RANGE = [Cell("5%", "s"), Cell("95%", "s")]
_RAISED = [Cell("Raised Hmax", "m"), Cell("Raised crest", "m"), Cell("Its period", "s")]
_FEW_CONTOURS = 4  # that fit across half a page
_POINTS = {"highest": "Highest", "steepest": "Steepest", "longest": "Longest"}


def headline(results: Results) -> Iterator[Note]:
    """What the table of return values leaves unsaid of the highest wave."""
    if not stored.is_of_waves(results):
        return
    for row in _waves(results, "sector IS NULL").where(period_years=HEADLINE_YEARS):
        limit = f", and is limited by {row['limited_by']}" if row["limited_by"] else ""
        yield Note(
            f"The {HEADLINE_YEARS}-year highest wave has a period of "
            f"{number(row['period'], 1)} s{limit}."
        )


def in_full(results: Results) -> Iterator[Block]:
    """For the terminal, which gives the sectors and the round periods of one return period."""
    if stored.is_of_waves(results):
        yield from all_directions(results)
        yield from by_sector(results, HEADLINE_YEARS)
        yield from associated_periods(results)
        yield from named_points(results)


def sheets(results: Results, relation: str) -> dict[str, list[Block]]:
    blocks: list[Block] = []
    if relation == "design_waves":
        blocks = [*all_directions(results), *by_sector(results)]
    elif relation == "design_points":
        blocks = [*named_points(results), *round_points(results)]
    return {relation.replace("_", " ").capitalize(): blocks} if blocks else {}


def all_directions(results: Results) -> Iterator[Table]:
    rows = _waves(results, "sector IS NULL")
    if not rows:
        return
    caption = (
        "The period is that of the highest wave, with its range over storms of that Hm0. "
        + _STILL_WATER
    )
    if rows.has("limited_by"):
        caption += " Periods at which a wave of that height would break are left out."
    lines = [
        Line(
            [
                in_years(row["period_years"]),
                row["limited_by"] or "nothing",
                figure(row["hm0"]),
                *_wave(row),
                *(figure(row[f"period_{end}"], 1) for end in ("lower", "upper")),
            ],
            "marked" if row["period_years"] == HEADLINE_YEARS else "",
        )
        for row in rows
    ]
    header = [Cell("Return period"), Cell("Limited by"), heading("hm0"), *_WAVE, *_RANGE]
    yield Table("The design wave, all directions", caption, header, lines, rows.sql, labels=2)


def by_sector(results: Results, years: float | None = None) -> Iterator[Table]:
    """A table for one return period, or for each."""
    which = "" if years is None else f" AND period_years = {years:g}"
    rows = _waves(results, f"sector IS NOT NULL{which}")
    caption = (
        "Raised waves are together exceeded once in the period. A sector that is not listed has "
        "too few storms, and is not safe for that: use the wave of all directions."
    )
    for period, own in sorted(rows.by("period_years").items()):
        lines = [
            Line(
                [f"from {row['sector']}°", figure(row["hm0"]), *_wave(row), *_wave(row, "design_")]
            )
            for row in own
        ]
        header = [Cell("Sector"), heading("hm0"), *_WAVE, *_RAISED]
        yield Table(f"The {period:g}-year design wave by sector", caption, header, lines, rows.sql)


def associated_periods(results: Results) -> Iterator[Table]:
    rows = results.ask("""
        SELECT variable, period_years, hm0, value, lower, upper FROM associated_periods
        WHERE {here} ORDER BY variable DESC, period_years""")
    yield from _by_return_period(
        "The wave periods that go with Hm0",
        "The median at the peak of a storm of that height, and its 5% to 95% range.",
        rows,
        [heading("hm0"), Cell("Median", "s"), *_RANGE],
        lambda own: [
            figure(own.first["hm0"]),
            *(figure(own.first[name], 1) for name in ("value", "lower", "upper")),
        ],
    )


def named_points(results: Results) -> Iterator[Table]:
    def cells(own: Answer) -> list[Cell]:
        points = (own.where(point=point).first for point in _POINTS)
        return [cell for row in points for cell in (figure(row["hm0"]), figure(row["period"], 1))]

    yield from _by_return_period(
        "Design points on the contours",
        "Hm0 and the period of each contour's highest, steepest and longest sea.",
        _points(results, "point <> 'step'"),
        [cell for name in _POINTS.values() for cell in (Cell(name, "m"), Cell("at", "s"))],
        cells,
    )


def round_points(results: Results) -> Iterator[Table]:
    for name, rows in _points(results, "point = 'step'").by("variable").items():
        contours = rows.by("period_years")
        # Half seconds are shown only if every contour has them.
        whole = any(all(row["period"] % 1 == 0 for row in own) for own in contours.values())
        lines = [
            Line(
                [
                    f"{period:g} s",
                    *(figure(own.where(period_years=y).first.get("hm0")) for y in contours),
                ]
            )
            for period, own in sorted(rows.by("period").items())
            if not (whole and period % 1)
        ]
        yield Table(
            f"The highest Hm0 on each contour by {name_of(name)}, in m",
            "A dash means that the contour does not reach that period.",
            [name_of(name), *map(in_years, contours)],
            lines,
            rows.sql,
            wide=len(contours) > _FEW_CONTOURS,
        )


def _by_return_period(
    title: str,
    caption: str,
    rows: Answer,
    header: list[Cell],
    cells: Callable[[Answer], list[Cell]],
) -> Iterator[Table]:
    lines = [
        Line(
            [name_of(name), in_years(years), *cells(own)],
            "marked" if years == HEADLINE_YEARS else "",
        )
        for (name, years), own in rows.by("variable", "period_years").items()
    ]
    if lines:
        yield Table(title, caption, ["Period", "Return period", *header], lines, rows.sql, labels=2)


def _waves(results: Results, condition: str) -> Answer:
    return results.ask(f"""
        SELECT * FROM design_waves
        WHERE {{here}} AND {condition} ORDER BY sector, period_years""")


def _points(results: Results, condition: str) -> Answer:
    return results.ask(f"""
        SELECT variable, period_years, point, period, hm0 FROM design_points
        WHERE {{here}} AND {condition} ORDER BY variable DESC, period_years, period""")


def _wave(row: Row, prefix: str = "") -> list[Cell]:
    hmax, crest, period = (row[prefix + name] for name in ("hmax", "crest", "period"))
    return [figure(hmax), figure(crest), figure(period, 1)]
