"""The routes for programs."""

import re
from dataclasses import replace
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from psycopg import sql

from archive.errors import ArchiveError, UsageError
from archive.store import versions
from archive.store.queries.paging import OrderedRows, any_of, observations_by_month, within
from archive.store.queries.session import Queries
from archive.store.stations import (
    Source,
    Station,
    get_source,
    held_series,
    matching_series,
    sources_of,
)
from archive.web.data.answer import Page, download
from archive.web.data.openapi import API, description
from archive.web.data.question import Question, position_text, read_question
from archive.web.data.relations import (
    NOTES,
    OBSERVATIONS,
    STATIONS_WITH_HOLDINGS,
    Relation,
    Relations,
)
from archive.web.dependencies import NamedStation, Reading
from archive.web.errors import Refusal
from archive.web.paths import station_path

router = APIRouter()


@router.get("/health")
def health(queries: Reading) -> Response:
    if versions.stored_revision(queries.conn) != versions.REVISIONS[-1]:
        raise Refusal(503, "The archive's schema has changed. Start the service again.")
    return JSONResponse({"status": "ok"})


@router.get("/openapi.json")
def openapi(request: Request) -> Response:
    state = request.app.state
    return JSONResponse(description(state.relations, state.access.token is not None))


@router.get(f"{API}/stations")
def stations(request: Request, queries: Reading) -> Response:
    relation = _relations(request).stations
    question = read_question(relation, request.query_params)
    rows = _ordered(queries, relation, [STATIONS_WITH_HOLDINGS], question)
    return _answer(request, "/stations", rows, question)


@router.get(f"{API}/stations/{{station}}/{OBSERVATIONS}")
def observations(request: Request, station: NamedStation, queries: Reading) -> Response:
    relation = _relations(request).of_a_station[OBSERVATIONS]
    question = read_question(relation, request.query_params)
    source = _source(queries, station, question)
    variables = _variables(queries, source, question)
    resumed = question.after.key[0] if question.after else None
    start = max(filter(None, (question.start, resumed)), default=None)
    months = observations_by_month(queries, source, variables, start, question.end)
    rows = _ordered(queries, relation, months, question)
    path = f"{station_path(station.code)}/{OBSERVATIONS}"
    return _answer(request, path, rows, question, source=source.name)


@router.get(f"{API}/stations/{{station}}/{{name}}")
def results(request: Request, station: NamedStation, name: str, queries: Reading) -> Response:
    served = _relations(request).of_a_station
    if name not in served:
        raise ArchiveError(f'There is no relation "{name}". There are: {", ".join(served)}.')
    question = read_question(served[name], request.query_params)
    for source in question.filters.get("source", ()):
        get_source(queries.conn, station.code, source)
    if name == NOTES and "source" in question.filters:  # the station's own bear on every source
        question.filters["source"].append(None)
    rows = _ordered(queries, served[name], [sql.Identifier("metocean", name)], question)
    rows = replace(rows, conditions=[any_of("station", [station.code]), *rows.conditions])
    return _answer(request, f"{station_path(station.code)}/{name}", rows, question)


def _relations(request: Request) -> Relations:
    relations: Relations = request.app.state.relations
    return relations


def _source(queries: Queries, station: Station, question: Question) -> Source:
    """The named one; else the default one, or the only one that holds the variables."""
    conn, named = queries.conn, question.filters.get("source", [None])
    if len(named) > 1:
        raise UsageError("Observations come from one source at a time. Give source once.")
    chosen = get_source(conn, station.code, named[0])
    wanted = set(question.filters.get("variable", ()))

    def holds_them(source: Source) -> bool:
        return wanted <= {key.variable for key in held_series(conn, source.id)}

    if named[0] is not None or holds_them(chosen):
        return chosen
    others = list(filter(holds_them, sources_of(conn, station.code)))
    if len(others) > 1:
        names = ", ".join(each.name for each in others)
        raise UsageError(f"Several sources hold that: {names}. Name one with source.")
    return others[0] if others else chosen


def _variables(queries: Queries, source: Source, question: Question) -> list[str]:
    """Refuses a variable or level that is not held, since no rows would look like a gap."""
    named: list[str] = question.filters.get("variable", [])
    for variable in named:
        for level in question.filters.get("level", [None]):
            matching_series(queries.conn, source, variable, level)
    return named or [key.variable for key in held_series(queries.conn, source.id)]


def _ordered(
    queries: Queries, relation: Relation, parts: list[sql.Composable], question: Question
) -> OrderedRows:
    conditions = [any_of(name, values) for name, values in question.filters.items()]
    if relation.time:
        conditions += within(relation.time, question.start, question.end)
    types = {name: column.type for name, column in relation.columns.items()}
    return OrderedRows(queries, parts, types, relation.key, conditions)


def _answer(
    request: Request, path: str, rows: OrderedRows, question: Question, **pinned: str
) -> Response:
    """`pinned` are the defaults that were taken, which the next page must take too."""
    page = Page(rows, question)
    response = download(page, list(rows.columns), question.format, request.app.state.pool.timeout)
    if page.next is not None:
        pinned["after"] = position_text(page.next)
        kept = [pair for pair in request.query_params.multi_items() if pair[0] not in pinned]
        origin = f"{request.scope['scheme']}://{request.headers['host']}"
        query = urlencode([*kept, *pinned.items()])
        response.headers["Link"] = f'<{origin}{API}{path}?{query}>; rel="next"'
    if question.format == "csv":
        name = re.sub(r"(%..|/)+", "-", path.removeprefix("/stations/")).strip("-.")
        response.headers["Content-Disposition"] = f'attachment; filename="{name}.csv"'
    return response
