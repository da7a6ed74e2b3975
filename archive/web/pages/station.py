"""A station's page, and its report."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse

from archive.jobs.health import STALE, station_health
from archive.model.variables import SeriesKey
from archive.model.warnings import DOUBT
from archive.report import design_basis, warnings
from archive.report.page import make_page
from archive.store.queries.levels import main_level
from archive.store.queries.results import Results, Row
from archive.store.stations import get_source
from archive.text import storable
from archive.web.dependencies import ONE_AT_A_TIME, NamedStation, Reading
from archive.web.pages import holdings
from archive.web.pages.health import problems_in_words
from archive.web.pages.plots.spectrum import has_spectra
from archive.web.pages.rendering import page

router = APIRouter()

_SHOWN_FIRST = ("hm0", "tp", "wind_speed", "water_level", "current_speed")
_MOST_SHOWN_FIRST = 3
_DOWNLOADS = {
    "return_levels": "Return levels",
    "events": "Storms and other events",
    "series_statistics": "Statistics",
    "occurrence": "Occurrence table",
    "warnings": "Warnings",
    "sea_states": "All sea states",
}
# The report is one file, with its style, its script and its figures inside it.
_REPORT_POLICY = (
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'; "
    "form-action 'none'; base-uri 'none'; frame-ancestors 'none'"
)
_FLAGS = "SELECT * FROM observation_flags WHERE station = %s ORDER BY start_time, flag_id"
_NOTES = "SELECT * FROM notes WHERE station = %s ORDER BY start_time, note_id"


@router.get("/stations/{station}")
def station_page(station: NamedStation, queries: Reading) -> Response:
    everyone = holdings.sources(queries, station)
    said = warnings.stored(everyone[0]) if everyone else []
    doubts = warnings.alike(each for each in said if each.severity == DOUBT)
    entries = design_basis.entries(everyone)
    health = station_health(queries, station.code)[station.code]
    series = holdings.described_series(everyone)
    plots = {
        "series": series,
        "sources": [holdings.described_source(results) for results in everyone],
        "shown": _shown_first(everyone) or list(series)[:1],
        "spectra": [results.source.name for results in everyone if has_spectra(results)],
    }
    return page(
        "station.html",
        station=station,
        sources=[results.source.name for results in everyone],
        plots=plots if series else None,
        problems=problems_in_words(health),
        stale=any(each.kind == STALE for each in health.problems),
        basis=design_basis.table(entries, doubts, everyone[0].source.name) if entries else None,
        doubts=[warnings.in_words(group, everyone[0].source.name) for group in doubts],
        flags=queries.rows(_FLAGS, [station.code]).records(),
        notes=queries.rows(_NOTES, [station.code]).records(),
        view_of=_view_of,
        downloads=_DOWNLOADS,
    )


def _view_of(row: Row) -> str:
    """The part of the page's address that shows the span of a flag or a note."""
    start, end = row["start_time"], row["end_time"] or row["start_time"]
    shown = row["variable"] and holdings.series_id(SeriesKey(row["variable"], row.get("level")))
    return f"#at={start:%Y-%m-%dT%H:%M}&until={end:%Y-%m-%dT%H:%M}&show={shown or ''}"


def _shown_first(everyone: list[Results]) -> list[str]:
    """Waves, wind and water, each at the level that speaks for it."""
    found: dict[str, SeriesKey] = {}
    for results in everyone:
        for variable in {key.variable for key in results.held()} & {*_SHOWN_FIRST} - found.keys():
            found[variable] = main_level(results, variable)
    return [holdings.series_id(found[n]) for n in _SHOWN_FIRST if n in found][:_MOST_SHOWN_FIRST]


@router.get("/stations/{station}/report", dependencies=[ONE_AT_A_TIME])
def report(request: Request, station: NamedStation, queries: Reading) -> Response:
    named = storable(request.query_params.get("source", ""))
    chosen = Results(queries, get_source(queries.conn, station.code, named))
    everyone = sorted(holdings.sources(queries, station), key=lambda results: results.source.id)
    html = make_page(station, chosen, everyone).html
    return HTMLResponse(html, headers={"Content-Security-Policy": _REPORT_POLICY})
