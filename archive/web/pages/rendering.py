"""A template as an answer, with users' text kept as text."""

from functools import cache
from http import HTTPStatus
from typing import Any

import jinja2
from fastapi import Request, Response
from fastapi.responses import HTMLResponse

from archive.layout import wording
from archive.report.page import place_of
from archive.text import counted, printable
from archive.version import __version__
from archive.web.guard import CONTENT_SECURITY_POLICY
from archive.web.paths import station_path

# Plotly styles what it draws from within. Scripts still come only from the service's own files.
_WITH_PLOTS = CONTENT_SECURITY_POLICY.replace("style-src", "style-src 'unsafe-inline'")


def page(template: str, status: int = 200, **values: Any) -> HTMLResponse:
    """`plots` among the values is what the page's scripts need to know, as plain JSON."""
    html = _environment().get_template(template).render({"plots": None} | values)
    headers = {"Content-Security-Policy": _WITH_PLOTS} if values.get("plots") else None
    return HTMLResponse(html, status, headers)


def error_page(request: Request, status: int, message: str) -> Response:
    return page("error.html", status, title=HTTPStatus(status).phrase, message=message)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("archive.web.pages"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        # Marks that turn the direction of writing could make a name garble the numbers beside it.
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.globals |= {"version": __version__, "wording": wording, "counted": counted}
    environment.filters |= {"path": station_path, "place": place_of}
    environment.policies["json.dumps_kwargs"] = {"sort_keys": False}
    return environment
