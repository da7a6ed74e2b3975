"""A wave-climate archive on PostgreSQL. What is public is listed in docs/python.md."""

from typing import TYPE_CHECKING

from archive.errors import ArchiveError
from archive.version import __version__ as __version__

if TYPE_CHECKING:
    from archive.api.archive import Archive
else:

    def __getattr__(name: str) -> type:
        """`Archive` brings the database driver, which `--help` must not wait for."""
        if name != "Archive":
            raise AttributeError(f"module 'archive' has no attribute {name!r}")
        from archive.api.archive import Archive

        return Archive


__all__ = ["Archive", "ArchiveError"]
