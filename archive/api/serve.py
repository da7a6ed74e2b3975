"""`Archive.serve`."""

import os
from typing import TYPE_CHECKING

from archive.api.calls import job
from archive.api.frontend import say

if TYPE_CHECKING:
    from archive.api.archive import Archive, Table


@job
def serve(
    self: "Archive[Table]",
    *,
    host: str = "127.0.0.1",
    port: int = 8000,
    token: str | None = None,
    public: bool = False,
) -> None:
    """Run the read-only web service until it is interrupted.

    Any address but loopback needs a `token`, by default that in METOCEAN_TOKEN, or `public`.
    """
    from archive.web import server
    from archive.web.access import TOKEN_VARIABLE, access_for
    from archive.web.app import create_app

    token = os.environ.get(TOKEN_VARIABLE) if token is None else token
    access = access_for(host, token, public)
    with server.listen(host, port) as listener:
        service = server.Server(create_app(self._db, access))
        self._db.conn.close()  # it could write, and the service has connections of its own
        with server.stopped_by_signals(service):
            say(self._frontend, f"Serving at {server.address_of(listener)}/ until Ctrl-C.")
            service.run([listener])
