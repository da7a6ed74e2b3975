"""The time zone that the lines above a table plainly give for its rows."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from archive.readers.columns.labels import key, split_words
from archive.readers.table import prose
from archive.readers.table.prose import Remark
from archive.readers.time import zones
from archive.readers.values import numbers

_KEYED = re.compile(
    r"(?:time[ _]?zone|tz|zeitzone|zona horaria|fuseau horaire)\s*[:=,;\t]+(.+)", re.I
)
_OFFSET = re.compile(r"(?:utc|gmt)[ _]?offset\s*[:=,;\t]+\s*([-+]?)(\d\d?(?::\d\d)?) ?h?\W*", re.I)
_ZONE_KEY = re.compile(r"timezone|utc_offset_seconds")
_TIME_WORDS = re.compile(
    r"\b(?:times?|dates?|timestamps?|datetime|timezone|horas?|fecha|heures?|zeit\w*|tijd\w*)\b"
)
_GLUE = re.compile(
    r"\b(?:all|the|are|is|in|en|as|given|expressed|reported|recorded|standard|zone|stamps?|units?"
    r"|format|iso|8601|note|data|referenced|to|of|day)\b"
)
_SPELT_OUT = re.compile(r"(?<=\s)(?:[A-Z][a-z]+ ){1,3}Time\b")
_ASIDE = re.compile(r"\((?:[^()\s]+\s+){2,}[^()]*\)")
_OF_THE_ROWS = re.compile(r"(?:all |the )*(?:times|time ?stamps|dates)\b", re.I)


class StatedZone(NamedTuple):
    name: str  # as written; `zones.find` may not know it
    remark: Remark
    is_plain: bool = True
    is_likely: bool = False  # not plain, and yet about the rows
    region: str | None = None  # beside an offset, which counts


def find(remarks: Sequence[Remark]) -> list[StatedZone]:
    """Each zone that the remarks name, the plain ones first."""
    found = [
        zone
        for place, keys in enumerate(remarks)
        if _ZONE_KEY.search(keys.text)
        for values in remarks[place + 1 :]
        if (zone := _under_its_key(keys, values))
    ]
    found = found or [zone for remark in remarks for zone in _in_line(remark)]
    return sorted(found, key=lambda zone: (not zone.is_plain, not zone.is_likely))


def _under_its_key(keys: Remark, values: Remark) -> StatedZone | None:
    """Open-Meteo puts a table of its places first. An offset holds for all rows, summer or not."""
    names, cells = (re.split(r"[,;\t]", remark.bare) for remark in (keys, values))
    row = dict(zip(map(key, names), map(str.strip, cells), strict=False))
    if (
        len(names) < 2
        or len(names) != len(cells)
        or (_KEYED.fullmatch(keys.bare) and len(names) < 3)
    ):
        return None
    region, seconds = row.get("timezone"), numbers.number(row.get("utcoffsetseconds", ""))
    if seconds is not None and abs(seconds) <= 14 * 3600:
        hours, minutes = divmod(round(abs(seconds) / 60), 60)
        sign = "-" if seconds < 0 else "+"
        return StatedZone(f"{sign}{hours:02}:{minutes:02}", values, region=region)
    return StatedZone(region, values) if region and zones.find(region) else None


def _in_line(remark: Remark) -> Iterator[StatedZone]:
    clauses = prose.clauses(remark)
    if offset := _OFFSET.fullmatch(remark.bare):  # it may be the site's, beside times in UTC
        yield StatedZone(f"UTC{offset[1] or '+'}{offset[2]}", remark, is_plain=False)
        return
    keyed = _KEYED.fullmatch(remark.bare)
    is_period = remark.bare[:2].lower() == "tz" and not (keyed and zones.mentioned(keyed[1]))
    if keyed and not (is_period or numbers.is_missing(keyed[1])):
        value = keyed[1].strip()
        is_clear = not (prose.NEGATION.search(value) or clauses[0].is_hedged)
        name = "UTC" if numbers.number(value) == 0 else _one_zone(value)
        yield StatedZone(name if name and is_clear else value, remark)
        return
    if clauses and clauses[0] == ("UTC", False):  # as our own workbooks begin their line of units
        yield StatedZone("UTC", remark)
    for clause in clauses:
        text = _ASIDE.sub(" ", clause.text)
        name = zones.mentioned(text)
        words = " ".join(split_words(_SPELT_OUT.sub(" time ", zones.without_mention(text))))
        if name is None or not (_TIME_WORDS.search(words) or "/" in name):
            continue
        is_clear = not (clause.is_hedged or prose.NEGATION.search(text))
        # "Local time is UTC+10" may be true of any table.
        is_plain = is_clear and not re.match(r"\W*local time\b.*\w", text, re.I)
        is_plain &= (
            bool(_TIME_WORDS.search(words))
            and not _TIME_WORDS.sub("", _GLUE.sub("", words)).strip()
        )
        if is_plain:
            yield StatedZone(_one_zone(text) or text.strip(), remark)
        elif not zones.is_loose(name) or name.isupper():  # "et" and "wet" are words
            is_likely = is_clear and bool(_OF_THE_ROWS.match(text))
            yield StatedZone(name, remark, is_plain=False, is_likely=is_likely)


def _one_zone(text: str) -> str | None:
    """The zone that a text names, perhaps in several ways; None if it names none, or two."""
    if zones.find(text):
        return text
    mentioned = zones.every_mention(text)
    regions = [name for name in mentioned if "/" in name]
    if len({zones.find(name) for name in regions or mentioned} - {None}) > 1:
        return None
    return regions[0] if regions else zones.mentioned(text)
