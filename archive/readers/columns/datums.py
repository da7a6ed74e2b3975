"""The names of vertical datums, and finding the one that a heading or a remark gives."""

import re
from collections.abc import Iterable

from archive.readers.columns.labels import key, split_words

STATION_ZERO = "station zero"

# Patterns for text as `split_words` leaves it. A longer name comes before one that it holds.
_KNOWN = {
    "LAT": r"lowest astronomical tide|lat",
    "CD": r"(?:admiralty )?chart datum|a?cd|zero hydrographique|zh|sjokartnull",
    "MLLW": r"mean lower low water|mllw",
    "MHHW": r"mean higher high water|mhhw",
    "MLWS": r"mean low water springs|mlws",
    "MLW": r"mean low water|mlw",
    "MHW": r"mean high water|mhw",
    "MTL": r"mean tide level|mtl",
    "MSL": r"(?:local )?mean sea level|[al]?msl",
    "NAP": r"normaal amsterdams peil|nap",
    "NAVD88": r"north american vertical datum(?: of)? 1988|navd(?: ?(?:19)?88)?",
    "NGVD29": r"ngvd(?: ?(?:19)?29)?",
    "IGLD85": r"igld(?: ?(?:19)?85)?",
    "CGVD28": r"cgvd ?28",
    "CGVD2013": r"cgvd ?2013",
    "ODN": r"ordnance datum newlyn|odn",
    "OD": r"ordnance datum|aod",
    "AHD": r"australian height datum|ahd",
    "NHN": r"normalhohennull|nhn",
    "TAW": r"taw",
    "DVR90": r"dvr ?90",
    "NN2000": r"nn ?2000",
    "RH2000": r"rh ?2000",
    "geoid": r"geoid",
    STATION_ZERO: r"(?:station|gauge) (?:zero|datum)|stnd|pegelnull(?:punkt)?|pnp",
}
_ANY = "|".join(_KNOWN.values())
NAMED = re.compile(rf"\bm?(?:{_ANY})\b")
_REFERRED = re.compile(
    rf"\b(?:above|(?:relative|referenced|referred|reduced|respect) to|wrt|t o v|tov)"
    rf" (?:the )?({_ANY})\b"
)
_KEYED = re.compile(
    r"\W*(?:vertical|water level|tidal|tide|height|level|reference)?[ _]?"
    r"(?:datum(?:[ _](?:information|name))?|reference[ _]level)[\"']?\s*[:=,;\t]+[\s\"']*"
    r"([^,;\t\"]{2,80})[\s,;\"]*",
    re.IGNORECASE,
)
_NO_NAME = re.compile(r"unknown|none|na|null|undefined|not\w+|wgs\w*|nad\d+|etrs\w*|gda\w*|\d+")


def standard(name: str) -> str:
    """One spelling for each datum that is known; any other name stays as it is."""
    phrase = _phrase(name)
    known = (ours for ours, theirs in _KNOWN.items() if re.fullmatch(rf"m?(?:{theirs})", phrase))
    return next(known, " ".join(name.split()))


def is_standard(name: str) -> bool:
    return name in _KNOWN


def are_same(one: str, other: str) -> bool:
    return key(one) == key(other)


def in_heading(*texts: str) -> str | None:
    """Of a water level's own name, unit or description, as in "Level (m NAP)"."""
    found = {standard(name) for text in texts for name in NAMED.findall(_phrase(text))}
    return found.pop() if len(found) == 1 else None


def in_value(text: str) -> str | None:
    """Of a field or an attribute that is meant for the datum."""
    if len(key(text)) < 2 or _NO_NAME.fullmatch(key(text)) or re.match(r"\W*\d", text):
        return None
    has_offset = re.search(r"\d[.,]\d|\b(?:below|plus|minus)\b", text)  # "2.1 m below ODN"
    return (None if has_offset else in_heading(text)) or standard(text.strip(" '.")[:80])


def in_remarks(lines: Iterable[str]) -> str | None:
    """Of lines such as "Datum,CD", or else "Levels in cm above NAP"."""
    lines = [line[:300] for line in lines]
    keyed = (in_value(found[1]) for found in map(_KEYED.fullmatch, lines) if found)
    if name := next(filter(None, keyed), None):
        return name
    about_levels = (
        phrase
        for phrase in map(_phrase, lines)
        if re.search(r"\b(?:levels?|heights|values|data|elevations|waterstand\w*)\b", phrase)
        and not re.search(r"\b(?:not|anemometer|wind|sensor|depth|site|bench ?mark)\b", phrase)
    )
    found = {standard(name) for phrase in about_levels for name in _REFERRED.findall(phrase)}
    return found.pop() if len(found) == 1 else None


def _phrase(text: str) -> str:
    return " ".join(split_words(text))
