"""The application: its guard, its connections, its routes and its pages."""

import anyio
from fastapi import FastAPI

from archive.store.database import Database
from archive.store.queries.session import reading
from archive.web import pages
from archive.web.access import Access
from archive.web.data import routes
from archive.web.data.relations import served_relations
from archive.web.errors import explain_errors
from archive.web.guard import Guard
from archive.web.pool import Pool


def create_app(db: Database, access: Access) -> FastAPI:
    # FastAPI's own description is off, and with it the pages that load scripts from other hosts.
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    app.state.pool, app.state.access = Pool(db), access
    app.state.computing = anyio.Semaphore(1)
    with reading(db) as queries:
        app.state.relations = served_relations(queries)
    app.add_middleware(Guard, access=access)
    explain_errors(app, pages.error_page)
    app.include_router(routes.router)
    app.include_router(pages.router)
    return app
