"""What a file's name says that its bytes do not."""

import re
from datetime import datetime
from functools import lru_cache
from pathlib import PurePosixPath

NDBC_SPECTRAL_PARTS = {
    "ndbc-swden": "density",
    "ndbc-swdir": "alpha1",
    "ndbc-swdir2": "alpha2",
    "ndbc-swr1": "r1",
    "ndbc-swr2": "r2",
}
_NDBC_LETTERS = {"w": "density", "d": "alpha1", "i": "alpha2", "j": "r1", "k": "r2"}
_NDBC_LETTER = re.compile(r"(?:^|[^a-z0-9])[a-z0-9]{5}([wdijk])b?(?:19|20)\d\d[^/]*$")
_NDBC_STATION = re.compile(
    r"(\d{5}|\d\d[a-z]\d\d|[a-z]{4}\d(?=[a-z]))(?:[a-z\d]b?(?:19|20)\d\d)?\.[\w.]+"
)
_NDBC_PRODUCT = re.compile(r"swden|swdir2|swdir|swr1|swr2")
_TIME = re.compile(r"(\d{4})-(\d\d)-(\d\d)[t_ ](\d\d)[h:_-]?(\d\d)(?:[m:](\d\d))?[^/]*$")


def what_it_says(name: str) -> str | None:
    """Two files with the same bytes hold different data if this differs between their names."""
    if suffix(name) in (".raw", ".spt"):
        start = datawell_start(name)
        return start.isoformat() if start else None
    part = ndbc_part(name)
    # Densities are told by their values as well, so a renamed copy is still the same file.
    return None if part == "density" else part


@lru_cache(maxsize=16)  # every reader asks
def suffix(name: str) -> str:
    return PurePosixPath(name.lower().removesuffix(".gz")).suffix


def ndbc_part(name: str) -> str | None:
    """The part of a spectrum that "41010d2019.txt" or "swdir/41010.txt" holds."""
    if found := _NDBC_LETTER.search(name.lower()):
        return _NDBC_LETTERS[found[1]]
    products = _NDBC_PRODUCT.findall(name.lower())
    return NDBC_SPECTRAL_PARTS[f"ndbc-{products[-1]}"] if products else None


def ndbc_station(name: str) -> str | None:
    """The station in a name that NDBC gave, such as "46035h1985.txt" or "44013.spec"."""
    found = _NDBC_STATION.fullmatch(PurePosixPath(name.lower()).name)
    return found[1].upper() if found else None


def datawell_start(name: str) -> datetime | None:
    """The UTC time in a name such as "buoy}2005-07-01T00h30Z.raw"."""
    found = _TIME.search(name.lower())
    if found is None:
        return None
    try:
        return datetime.fromisoformat("{}-{}-{}T{}:{}:{}".format(*found.groups("00")))
    except ValueError:
        return None
