"""Where an archive lives: on a server, named by a URL, or in a folder of the embedded server."""

import os
import re
from pathlib import Path

import psycopg
from psycopg.conninfo import conninfo_to_dict

from archive.errors import UsageError

_URL = re.compile(r"([\w+.-]+)://(.*)", re.DOTALL)
_KEYWORDS = re.compile(r"(^|\s)(host|hostaddr|port|dbname|user|password|service)\s*=")
_MALFORMED = (
    "The database URL cannot be read (it is not repeated here, since it may hold a password). "
    "Write postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with @ as %40, / as %2F and % as %25 "
    "inside a password."
)


def locate(db: str | os.PathLike[str] | None) -> str | Path:
    """A libpq connection string or a folder, from `--db`, METOCEAN_DB or the default."""
    if isinstance(db, os.PathLike):
        return _folder(db)
    text = db or os.environ.get("METOCEAN_DB")
    if not text:
        return data_folder() / "archive"
    if url := _URL.fullmatch(text.strip()):
        return _checked(_postgres_url(*url.groups()))
    if _KEYWORDS.search(text):
        return _checked(text)
    if re.search(r":.*@", text):
        raise UsageError(_MALFORMED)
    return _folder(text)


def data_folder() -> Path:
    import platformdirs

    return platformdirs.user_data_path("metocean-archive", appauthor=False)


def demo_folder() -> Path:
    return data_folder() / "demo"


def without_password(conninfo: str) -> str:
    """The same address in a form that is safe to print."""
    if not _URL.fullmatch(conninfo):
        parts = conninfo_to_dict(conninfo)
        return " ".join(f"{key}={value}" for key, value in parts.items() if "password" not in key)
    address, _, query = re.sub(r"(://[^:/@]*):[^/@]*@", r"\1@", conninfo).partition("?")
    kept = [pair for pair in query.split("&") if pair and "password" not in pair.split("=")[0]]
    return address + ("?" + "&".join(kept) if kept else "")


def _folder(path: str | os.PathLike[str]) -> Path:
    try:
        return Path(path).expanduser().resolve()
    except RuntimeError as error:  # an unknown ~user, or a loop of links
        raise UsageError(f"{path} cannot be the archive's folder. {error}") from None


def _postgres_url(scheme: str, rest: str) -> str:
    if scheme.split("+")[0].lower() not in ("postgresql", "postgres"):
        raise UsageError(f"{scheme}:// is not PostgreSQL. Give a postgresql:// URL or a folder.")
    # libpq would take part of such a password for a host or a port, and print it in its error.
    authority, _, tail = rest.partition("/")
    if authority.count("@") > 1 or "@" in tail.partition("=")[0]:
        raise UsageError(_MALFORMED)
    return f"postgresql://{rest}"


def _checked(conninfo: str) -> str:
    try:
        port = conninfo_to_dict(conninfo).get("port", "")
    except (psycopg.Error, UnicodeError):
        raise UsageError(_MALFORMED) from None
    if not re.fullmatch(r"[\d,]*", str(port)):
        raise UsageError(_MALFORMED)
    return conninfo
