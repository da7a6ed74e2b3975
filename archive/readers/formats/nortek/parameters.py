"""Nortek's names of wave parameters, and what its error codes mean for each."""

from collections.abc import Iterable

from archive.constants import FAIL, GOOD, SUSPECT
from archive.readers.columns.labels import Label
from archive.readers.columns.providers import Provider
from archive.readers.decoded.columns import catalogued

# Bits of the code. Nortek calls them warnings, but without pressure the instrument is in the air.
_NO_PRESSURE, _DIRECTIONAL_AMBIGUITY = 1, 128
_DIRECTIONAL = ("mean_dir", "peak_dir", "spread")
_NAMES = {
    **{"h3": "h13", "dirtp": "peak_dir", "sprtp": "spread", "maindir": "mean_dir"},
    **{"currentspeed": "current_speed", "currentdirection": "current_towards"},
    "tz": "",  # of single waves; Tm02 stands beside it
}
ERROR_CODE = "flag"  # a name by which the reader of tables finds it


def labels(names: str) -> list[Label]:
    """From names between commas, with any unit after a colon."""
    return [Label(*name.strip().split(":")) for name in names.split(",")]


def quality(code: int, directional: bool = False) -> int:
    if code & _NO_PRESSURE:
        return FAIL
    return SUSPECT if code & ~(0 if directional else _DIRECTIONAL_AMBIGUITY) else GOOD


def provider(codes: Iterable[int] = ()) -> Provider:
    """Directions are from the compass's magnetic north, unless an offset was set."""
    found = {0, *codes}
    of_directions = {code: quality(code, directional=True) for code in found}
    return Provider(
        "nortek",
        names=catalogued(_NAMES),
        flags=dict.fromkeys(_DIRECTIONAL, of_directions),
        wave_flags={code: quality(code) for code in found},
        magnetic=True,
    )
