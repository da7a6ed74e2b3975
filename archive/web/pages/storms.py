"""The review of a source's largest storms: is each one real, and how much hangs on it?"""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Response

from archive.layout.wording import HEADLINE_YEARS
from archive.model.variables import HM0
from archive.products.extremes import PRODUCT, WIND, stored
from archive.products.extremes.influence import largest_storms
from archive.products.product import Task
from archive.products.staleness import why_stale
from archive.store.queries.levels import main_level
from archive.store.queries.results import Results
from archive.store.stations import get_source
from archive.text import storable
from archive.web.dependencies import ONE_AT_A_TIME, NamedStation, Reading
from archive.web.pages import holdings
from archive.web.pages.rendering import page
from archive.web.pages.storm_evidence import BESIDE_HOURS, NEAR_KM, Witness, evidence, nearby

router = APIRouter()

_ON_A_PAGE = 10


@router.get("/stations/{station}/storms", dependencies=[ONE_AT_A_TIME])
def storms(
    station: NamedStation,
    queries: Reading,
    source: str = "",
    skip: Annotated[int, Query(ge=0, le=100_000)] = 0,
) -> Response:
    everyone = holdings.sources(queries, station)
    with_heights = [results for results in everyone if HM0 in results.held()]
    chosen = next(iter(with_heights), None)
    if source:
        chosen = Results(queries, get_source(queries.conn, station.code, storable(source)))
    influence = largest_storms(chosen, slice(skip, skip + _ON_A_PAGE)) if chosen else None
    heading: dict[str, Any] = {
        "station": station,
        "source": chosen.source.name if chosen else None,
        "sources": [results.source.name for results in with_heights],
    }
    if chosen is None or influence is None:
        return page("storms.html", **heading, influence=None)
    own = [chosen, *(results for results in everyone if results != chosen)]
    near = nearby(queries, station)
    witnesses = [Witness(each.source.name, each) for each in with_heights if each != chosen] + near
    winds = [each.of(main_level(each, WIND)) for each in own if WIND in dict(each.held())]
    return page(
        "storms.html",
        **heading,
        influence=influence,
        stored=stored.headline(chosen).where(variable="hm0", period_years=HEADLINE_YEARS).first,
        is_stored=why_stale(queries.conn, Task(PRODUCT, chosen.source, HM0)) is None,
        rows=[evidence(chosen, storm, witnesses, winds) for storm in influence.storms],
        has_witnesses=bool(witnesses),
        skip=skip,
        on_a_page=_ON_A_PAGE,
        near_km=NEAR_KM,
        beside_hours=BESIDE_HOURS,
        plots=_plots(own, near, winds),
    )


def _plots(own: list[Results], near: list[Witness], winds: list[Results]) -> dict[str, Any]:
    series = holdings.described_series(own)
    period = [name for name in ("tp", "tm02") if name in series][:1]
    elsewhere = (holdings.described_source(each.results, each.label) for each in near)
    return {
        "series": series,
        "shown": ["hm0", *period, *(holdings.series_id(wind.series) for wind in winds[:1])],
        "sources": [
            *map(holdings.described_source, own),
            *(each | {"is_elsewhere": True} for each in elsewhere),
        ],
    }
