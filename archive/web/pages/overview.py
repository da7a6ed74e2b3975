"""The first page: every station at a glance."""

from collections import Counter
from datetime import timedelta

from fastapi import APIRouter, Response

from archive.jobs.health import station_health
from archive.model.variables import SeriesKey, described
from archive.model.warnings import DOUBT
from archive.products.extremes.tables.headline import reference
from archive.store.queries.results import Row
from archive.store.stations import Station
from archive.web.dependencies import Reading
from archive.web.pages import network
from archive.web.pages.health import STATES, problems_in_words
from archive.web.pages.positions import position_plot
from archive.web.pages.rendering import page

router = APIRouter()

_STATIONS = """
    SELECT station, name, latitude, longitude, depth, default_source FROM stations
    ORDER BY station"""
_DOUBTS = "SELECT DISTINCT station FROM warnings WHERE severity = %s"


@router.get("/")
def overview(queries: Reading) -> Response:
    stations = [Station(*row) for row in queries.rows(_STATIONS).rows]
    healths = station_health(queries)
    counts = Counter(each.state for each in healths.values())
    return page(
        "overview.html",
        stations=stations,
        healths=healths,
        states=STATES,
        problems_in_words=problems_in_words,
        counts={state: counts[state] for state in STATES if counts[state]},
        doubts={code for (code,) in queries.rows(_DOUBTS, [DOUBT]).rows},
        latest=network.latest_values(queries),
        design=network.design_values(queries),
        moves=network.moves(queries),
        lately=network.LATELY.days,
        positions=position_plot(stations),
        now=queries.value("SELECT now()"),
        hour=timedelta(hours=1),
        digits=lambda row: described(row["variable"]).digits,
        named=lambda row: str(_series(row)),
        reference=lambda row: reference(_series(row), row),
    )


def _series(row: Row) -> SeriesKey:
    return SeriesKey(row["variable"], row["level"])
