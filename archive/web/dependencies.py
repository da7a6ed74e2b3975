"""What a route asks for in its signature: `queries: Reading`, and `station: NamedStation`."""

from collections.abc import AsyncIterator
from typing import Annotated
from urllib.parse import unquote

from fastapi import Depends, Request

from archive.store.queries.session import Queries
from archive.store.stations import Station, get_station
from archive.text import storable


async def _reading(request: Request) -> AsyncIterator[Queries]:
    async with request.app.state.pool.reading() as queries:
        yield queries


# The connection goes back before the answer is sent, so a slow client holds none.
Reading = Annotated[Queries, Depends(_reading, scope="function")]


def _named_station(station: str, queries: Reading) -> Station:
    return get_station(queries.conn, storable(unquote(station)))


NamedStation = Annotated[Station, Depends(_named_station)]
