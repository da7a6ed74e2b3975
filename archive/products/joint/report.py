"""The conditions that come together."""

from collections.abc import Iterator

from archive.layout import wording
from archive.layout.blocks import Block, Figure, Section, topics
from archive.layout.design_basis import DesignRow, Subject
from archive.layout.wording import HEADLINE_YEARS
from archive.model.variables import HM0
from archive.products.joint import PRODUCT, SEVERE_YEARS, figures, tables, wind_tables
from archive.products.joint.against_wind import Pairs
from archive.products.joint.hub_wind import HubWind
from archive.products.joint.inputs import Inputs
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
    """The chosen source's, and those of any source that was joined with it."""
    found = [_section(chosen, "Conditions together")]
    for other in everyone:
        if chosen.source.name in (each.name for each in tables.holdings(other).sources[1:]):
            found.append(_section(other, f"Conditions together, from “{other.source.name}”"))
    return found


def _section(results: Results, title: str) -> Section:
    held = tables.holdings(results)
    storms = [*tables.in_storms(results)]
    contents: dict[str, list[Block]] = {
        "Total crest": [*tables.total_crest(results)],
        "In design storms": [*storms[:1]],
        "In the design storms of the other variables": [*storms[1:]],
        "Hm0 against wind": [*_scatter(Inputs(results, held)), *wind_tables.sea_states(results)],
        "Misalignment of wind and waves": [*wind_tables.misalignment(results)],
        "What other sources could add": [*tables.hints(results, held)],
    }
    folded = ["In the design storms of the other variables", "Misalignment of wind and waves"]
    lead = "Return levels of different variables seldom come at the same moment."
    return Section(title, lead, topics(dict(contents), folded), results.source.name)


def _scatter(inputs: Inputs) -> Iterator[Figure]:
    results, mast = inputs.own, inputs.holdings.holder("wind_speed")
    if not (mast and (basis := wind_tables.record(results))):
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
            "Environmental contours by IFORM, each of which reaches the return level of both. Of "
            f"{basis['pairs']:,} sea states, {basis['beyond']:,} lie above or past the "
            f"{SEVERE_YEARS:g}-year contour."
        )
    drawing = figures.against_wind(
        wind.at_height(pairs.wind_speed),
        pairs.hm0,
        contours,
        wind_tables.by_wind(results),
        wind_tables.where_wind_is(basis),
    )
    yield Figure("hm0-wind-contours", "Hm0 against wind speed", caption, drawing)
