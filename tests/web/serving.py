"""The service on a free port of loopback, in a thread of this process."""

import threading
from contextlib import contextmanager

import httpx

from archive.store.database import Database
from archive.web.access import Access
from archive.web.app import create_app
from archive.web.server import Server, address_of, listen


@contextmanager
def serving(metocean, token=None, public=False, timeout=None):
    """A client of the service on this archive. Its `base_url` is the address."""
    with Database(metocean.db, timeout=timeout) as db, listen("127.0.0.1", 0) as listener:
        server = Server(create_app(db, Access(token, public)))
        db.conn.close()
        thread = threading.Thread(target=server.run, args=[[listener]])
        address = address_of(listener)
        thread.start()
        try:
            with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
                yield client
        finally:
            server.should_exit = True
            thread.join()
