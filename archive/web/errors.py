"""Every failure as a status and a message that names its cause."""

import logging
from collections.abc import Callable

import psycopg
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from archive.errors import ArchiveError, UsageError
from archive.text import printable

DATABASE_DOWN = "The database does not answer. Try again in a moment."
TOO_SLOW = "The query passed the time limit of this service. Ask for a shorter period."

_FOR_PROGRAMS = ("/api/", "/plots/", "/openapi.json", "/health")
_RETRY_AFTER = "5"  # s

ErrorPage = Callable[[Request, int, str], Response]

_log = logging.getLogger(__name__)


class Refusal(HTTPException):
    """A status and its message, where neither 400 (`UsageError`) nor 404 (`ArchiveError`) fits."""


def explain_errors(app: FastAPI, error_page: ErrorPage) -> None:
    app.state.error_page = error_page
    for kind in (HTTPException, RequestValidationError, ArchiveError, psycopg.Error, Exception):
        app.add_exception_handler(kind, error_response)


def error_response(request: Request, error: Exception) -> Response:
    """JSON for programs, and a page for people."""
    status, message = _explained(error)
    message = " ".join(map(printable, message.split("\n")))
    response: Response
    if request.scope["path"].startswith(_FOR_PROGRAMS):
        response = JSONResponse({"detail": message}, status)
    else:
        response = request.app.state.error_page(request, status, message)
    if isinstance(error, HTTPException):
        response.headers.update(error.headers or {})
    if status == 503:
        response.headers["Retry-After"] = _RETRY_AFTER
    return response


def _explained(error: Exception) -> tuple[int, str]:
    match error:
        case HTTPException(status_code=404) if not isinstance(error, Refusal):
            return 404, "There is nothing at this address. /openapi.json lists the data routes."
        case HTTPException():
            return error.status_code, error.detail
        case RequestValidationError():
            return 400, " ".join(f"{each['loc'][-1]}: {each['msg']}." for each in error.errors())
        case UsageError():
            return 400, str(error)
        case ArchiveError():
            return 404, str(error)
        case psycopg.errors.QueryCanceled():
            return 422, TOO_SLOW
        case psycopg.DataError():
            return 400, f"A value is out of range: {error.diag.message_primary or error}."
        case psycopg.errors.InsufficientPrivilege():
            return 403, "The service's role may not read this. The owner can run `db grant`."
        case psycopg.OperationalError():
            return 503, DATABASE_DOWN
    # In the message itself, since the terminal shows no traceback.
    _log.error("A request failed: %s: %s", type(error).__name__, error, exc_info=error)
    return 500, "The service failed. Its log has the cause."
