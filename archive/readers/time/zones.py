"""Time zones as users and files name them."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

_UNIVERSAL = {"UTC", "GMT", "UT", "TU", "Z", "ZULU"}
_HOURS = {
    **{"AEST": 10, "AEDT": 11, "ACST": 9.5, "ACDT": 10.5, "AWST": 8, "NZST": 12, "NZDT": 13},
    **{"JST": 9, "KST": 9, "SGT": 8, "HKT": 8, "SAST": 2, "BRT": -3, "HST": -10, "AKST": -9},
    **{"CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "WET": 0, "AKDT": -8},
    **{"EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7},
}
# Each of these is more than one zone, or none in particular.
_UNCLEAR = {"LOCAL", "LOCALE", "LST", "LDT", "LT", "EST", "CST", "BST", "IST", "AST", "ET", "PT"}

_OFFSET = re.compile(r"(?:UTC|GMT)? ?([-+−]) ?(\d\d?)(?::?(\d\d))?", re.IGNORECASE)
_WORDS = "|".join(sorted(_UNIVERSAL | _UNCLEAR | set(_HOURS)))
_MENTION = re.compile(
    r"(?:UTC|GMT) ?[-+−] ?\d\d?(?::?\d\d)?|(?<![\w])[-+]\d\d:\d\d"
    r"|(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)/[\w/-]+"
    rf"|(?<![a-z])(?:{_WORDS})(?![a-z])",
    re.IGNORECASE,
)


def find(name: str) -> tzinfo | None:
    """The zone called "Europe/Oslo", "UTC", "+10:00", "UTC-3" or "AEST"; None if there is none."""
    name = name.strip()
    if name.upper() in _UNIVERSAL:
        return UTC
    if name.upper() in _HOURS:
        return timezone(timedelta(hours=_HOURS[name.upper()]))
    if found := _OFFSET.fullmatch(name):
        offset = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        sign = 1 if found[1] == "+" else -1
        return timezone(sign * offset) if offset <= timedelta(hours=14) else None
    if name.upper() in _UNCLEAR:
        return None
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        known = {zone.casefold(): zone for zone in available_timezones()}
        return ZoneInfo(known[name.casefold()]) if name.casefold() in known else None


def mentioned(text: str) -> str | None:
    """The zone that a heading names, as written. An offset outranks a word."""
    found = every_mention(text)
    return min(found, key=lambda name: (is_loose(name), name.upper() in _UNCLEAR), default=None)


def every_mention(text: str) -> list[str]:
    return [match[0] for match in _MENTION.finditer(text)]


def usual(name: str) -> tzinfo | None:
    """As `find`, with the usual one of the zones that share an abbreviation behind a time."""
    return find({"BST": "+1", "EST": "-5"}.get(name.upper(), name))


def is_utc(zone: tzinfo | None) -> bool:
    return zone is not None and zone.utcoffset(None) == timedelta()


def without_mention(text: str) -> str:
    return _MENTION.sub(" ", text)


def is_loose(name: str) -> bool:
    """Whether this is an abbreviation, which people also write for their clocks in summer."""
    return name.upper() in _UNCLEAR or name.upper() in _HOURS
