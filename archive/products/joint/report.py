"""The conditions that come together."""

from collections.abc import Iterator

from archive.layout import wording
from archive.layout.blocks import Block, Figure, Note, Section, topics
from archive.layout.design_basis import DesignRow, Subject
from archive.layout.wording import HEADLINE_YEARS
from archive.model.variables import HM0
from archive.products.joint import PRODUCT, SEVERE_YEARS, figures, tables, wind_tables
from archive.products.joint.against_wind import Pairs
from archive.products.joint.holdings import Holdings
from archive.products.joint.hub_wind import HubWind
from archive.products.joint.inputs import TOLERANCE_MINUTES, Inputs
from archive.store.queries.results import Results

_DRAWN_YEARS = [1, 10, SEVERE_YEARS, HEADLINE_YEARS]


def design_rows(results: Results) -> Iterator[DesignRow]:
    rows = tables.total_crests(results)
    if first := rows.first:
        own = {"wave_source": ("extremes",), "level_source": ("tide", "extremes:surge")}
        kinds = (kind for part in own if first[part] == results.source.name for kind in own[part])
        yield DesignRow(
            series=HM0,
            label="Total crest elevation",
            unit="m",
            by_period={row["period_years"]: wording.figure(row["value"]) for row in rows},
            basis=f"crest + surge + highest tide (errs high), above {tables.datum_name(first)}, "
            f"{first['msl_year']}",
            kinds=(PRODUCT.name, *kinds),
            is_main=True,
            subject=Subject.TOGETHER,
            sql=rows.sql,
        )


def sections(chosen: Results, everyone: list[Results]) -> list[Section]:
    """Also those of a source that was joined with the chosen one, or has the waves it lacks."""
    own = tables.holdings(chosen)
    found = [_section(chosen, own, "Conditions together", [*tables.hints(chosen, own)])]
    for other in everyone:
        held = tables.holdings(other)
        is_joined = chosen.source.id in (each.id for each in held.sources[1:])
        if is_joined or (HM0 in held.holders and HM0 not in own.holders):
            title = f"Conditions together, from “{other.source.name}”"
            found.append(_section(other, held, title, []))
    return found


def methods(results: Results) -> Iterator[Block]:
    if tables.associated(results):
        yield Note(
            "What comes with a return level is read off a robust regression on the observed peaks: "
            "a power law between heights, periods and speeds, and a straight line otherwise. Its "
            "range is the scatter of those peaks, widened by the error of the line, and leaves out "
            "the uncertainty of the return level. Readings are paired within "
            f"{TOLERANCE_MINUTES} minutes, and never interpolated."
        )


def _section(results: Results, held: Holdings, title: str, hints: list[Block]) -> Section:
    storms = [*tables.in_storms(results)]
    contents: dict[str, list[Block]] = {
        "Total crest": [*tables.total_crest(results)],
        "In design storms": [*storms[:1]],
        "In the design storms of the other variables": [*storms[1:]],
        "Hm0 against wind": [*_scatter(Inputs(results, held)), *wind_tables.sea_states(results)],
        "Misalignment of wind and waves": [*wind_tables.misalignment(results)],
        "What other sources could add": hints,
    }
    folded = ["In the design storms of the other variables", "Misalignment of wind and waves"]
    lead = "Return levels of different variables seldom come at the same moment."
    return Section(title, lead, topics(dict(contents), folded), results.source.name)


def _scatter(inputs: Inputs) -> Iterator[Figure]:
    results, mast = inputs.own, inputs.holdings.holder("wind_speed")
    if not (mast and HM0 in inputs.holdings.holders and (basis := wind_tables.record(results))):
        return
    wind = HubWind.of(results.queries.conn, mast)
    if (wind.series.level, wind.height) != (basis["wind_level"], basis["wind_height"]):
        return  # the results are stale, and of another wind than the points would be
    pairs = Pairs.of(inputs, wind.series)
    contours = results.ask(
        """
        SELECT period_years, wind_speed, hm0 FROM wind_wave_contours
        WHERE {here} AND period_years = ANY({years}::float8[]) ORDER BY period_years, point""",
        years=list(map(float, _DRAWN_YEARS)),
    )
    caption = ""
    if basis["beyond"] is not None:
        caption = (
            "Environmental contours by IFORM, each of which reaches the return level of both. "
            f"Above or past the {SEVERE_YEARS:g}-year one: {basis['beyond']:,} of "
            f"{basis['pairs']:,} sea states."
        )
    drawing = figures.against_wind(
        wind.at_height(pairs.wind_speed),
        pairs.hm0,
        contours,
        wind_tables.by_wind(results),
        wind_tables.where_wind_is(basis),
    )
    yield Figure("hm0-wind-contours", "Hm0 against wind speed", caption, drawing)
