"""The pages for people. Their templates and scripts lie beside them."""

from fastapi import APIRouter

from archive.web.pages import assets, overview, plots, station, storms
from archive.web.pages.rendering import error_page

__all__ = ["error_page", "router"]

router = APIRouter()
for _part in (assets, overview, station, storms, plots):
    router.include_router(_part.router)
