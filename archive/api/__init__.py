"""The workflow layer: `Archive`, and what a frontend other than Python's needs of it."""

from archive.api.archive import Archive, open_for
from archive.jobs.ingest.outcome import Outcome
from archive.products.product import Result
from archive.store.server.location import demo_folder, without_password

__all__ = ["Archive", "Outcome", "Result", "demo_folder", "open_for", "without_password"]
