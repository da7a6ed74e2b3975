"""What the pages' scripts ask for. These routes may change with the pages."""

from datetime import datetime
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request, Response
from pydantic_core import to_json

from archive.errors import UsageError
from archive.model.variables import HM0, SeriesKey, variable_named
from archive.store.queries.results import Results
from archive.store.stations import get_source, held_series, matching_series
from archive.web.data.question import parsed
from archive.web.dependencies import NamedStation, Reading
from archive.web.pages.plots.flag_command import flag_command
from archive.web.pages.plots.series import thinned_series
from archive.web.pages.plots.spectrum import spectrum_near

router = APIRouter(prefix="/plots/stations/{station}")


def _asked(request: Request, name: str, kind: str = "text") -> Any:
    text = request.query_params.get(name)
    return parsed(name, text, kind) if text else None


def _source(request: Request, station: NamedStation, queries: Reading) -> Results:
    return Results(queries, get_source(queries.conn, station.code, _asked(request, "source")))


NamedSource = Annotated[Results, Depends(_source)]


def _series(request: Request, results: NamedSource) -> Results:
    variable = variable_named(_asked(request, "variable") or HM0.variable).name
    conn, level = results.queries.conn, _asked(request, "level", "float8")
    found = matching_series(conn, results.source, variable, level)
    if level is None and SeriesKey(variable) not in held_series(conn, results.source.id):
        raise UsageError(f"Levels are never pooled. Give the level of {variable}.")
    return results.of(found[0])


NamedSeries = Annotated[Results, Depends(_series)]


def _span(request: Request) -> tuple[datetime, datetime]:
    start, end = (_asked(request, name, "timestamptz") for name in ("from", "to"))
    if not (start and end and start < end):
        raise UsageError("Give a span: from, and a later to.")
    return start, end


@router.get("/series")
def series(request: Request, results: NamedSeries) -> Response:
    return _json(thinned_series(results, *_span(request)))


@router.get("/spectrum")
def spectrum(request: Request, results: NamedSource) -> Response:
    time, side = _asked(request, "time", "timestamptz"), _asked(request, "side")
    return _json(spectrum_near(results, time, side))


@router.get("/flag")
def flag(request: Request, results: NamedSeries) -> Response:
    verdict, reason = _asked(request, "as") or "fail", _asked(request, "reason") or ""
    return _json(flag_command(results, *_span(request), verdict, reason))


def _json(value: Any) -> Response:
    return Response(to_json(value, inf_nan_mode="null"), media_type="application/json")
