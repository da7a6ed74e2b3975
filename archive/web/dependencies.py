"""What a route asks for in its signature: `queries: Reading`, and `station: NamedStation`."""

from collections.abc import AsyncIterator
from typing import Annotated
from urllib.parse import unquote

from fastapi import Depends, Request

from archive.store.queries.session import Queries
from archive.store.stations import Station, get_station
from archive.text import storable
from archive.web.pool import turn


async def _reading(request: Request) -> AsyncIterator[Queries]:
    async with request.app.state.pool.reading() as queries:
        yield queries


# The connection goes back before the answer is sent, so a slow client holds none.
Reading = Annotated[Queries, Depends(_reading, scope="function")]


async def _computing(request: Request) -> AsyncIterator[None]:
    async with turn(request.app.state.computing):
        yield


# Among a route's `dependencies`, so that it waits before it takes a connection. Seconds of drawing
# or fitting would else crowd out all other requests, and Matplotlib's settings are global.
ONE_AT_A_TIME = Depends(_computing, scope="function")


def _named_station(station: str, queries: Reading) -> Station:
    return get_station(queries.conn, storable(unquote(station)))


NamedStation = Annotated[Station, Depends(_named_station)]
