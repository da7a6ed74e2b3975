"""The pages' style sheet and scripts, and Plotly's script from its installed package."""

from importlib.util import find_spec
from pathlib import Path

from fastapi import APIRouter, Request, Response
from fastapi.staticfiles import StaticFiles

router = APIRouter()

_PLOTLY = "plotly.min.js"
_OWN = StaticFiles(directory=Path(__file__).with_name("static"))


@router.get(f"/static/{_PLOTLY}")
async def plotly(request: Request) -> Response:
    """Found without importing Plotly, of whose Python nothing is used."""
    package = find_spec("plotly")
    folder = Path(package.origin).with_name("package_data") if package and package.origin else None
    return await StaticFiles(directory=folder).get_response(_PLOTLY, request.scope)


@router.get("/static/{name}")
async def own(request: Request, name: str) -> Response:
    return await _OWN.get_response(name.replace("\0", ""), request.scope)
