"""The names that columns of time go by."""

import re
from collections.abc import Sequence

from archive.readers.columns.labels import Label, key, split_brackets
from archive.readers.time import zones

_NAMES = {
    # "time" is a whole time, a date or a time of day: the cells tell which.
    "time": "time datetime dateandtime timestamp date dateheure fechahora fechayhora fecha datum"
    " datumzeit zeit uhrzeit zeitstempel zeitpunkt tid dato tijd data datahora t dt timeindex"
    " validtime wavetime obstime observationtime observationdate starttime startdate timeofday"
    " sampletime measurementtime isotime epoch epochtime gpsepochtime unix unixtime timeunix"
    " unixtimestamp posixtime epochseconds mjd datenum times timems timesec elapsed elapsedtime"
    " utc gmt"
    " yyyymmdd yyyymmddhh yyyymmddhhmm yyyymmddhhmmss ddmmyyyy mmddyyyy",
    "year": "year yyyy yy yr ano annee jahr anno jaar",
    "month": "month mo mon mth mm m mes mois monat mese maand",
    "day": "day dd dy d dia jour tag giorno dag",
    "day_of_year": "doy dayofyear yday jday julianday",
    "hour": "hour hh hr h hours hora heure stunde ora uur hhmm hhmmss hrmn",
    "minute": "minute min mn mi minutes minuto",
    "second": "second sec ss s seconds secs",
    "millisecond": "millisecond milliseconds millisec milisec msec ms",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
_DATE_FORMAT = re.compile(r"(?P<dmy>dd?\Wmm?\Wyy)|(?P<mdy>mm?\Wdd?\Wyy)|(?P<ymd>yy\Wmm\Wdd)")


def role(label: Label) -> str | None:
    name = split_brackets(label.name)[0]
    return _ROLES.get(key(name)) or _ROLES.get(key(zones.without_mention(name)))


def roles(labels: Sequence[Label]) -> dict[str, list[int]]:
    """The places of the columns that are named like each part of a time."""
    places: dict[str, list[int]] = {}
    for index, label in enumerate(labels):
        if found := role(label):
            places.setdefault(found, []).append(index)
    # "MM" and "mm" are month and minute: by their case if it differs, and else by their order.
    months = sorted(places.get("month", []), key=lambda index: labels[index].name in ("mm", "m"))
    if months:
        places["month"] = months[:1]
    if len(months) > 1 and labels[months[1]].key in ("mm", "m"):
        places.setdefault("minute", months[1:])
    return places


def has_time(labels: Sequence[Label]) -> bool:
    return not roles(labels).keys().isdisjoint(("time", "year"))


def stated_order(label: Label) -> str | None:
    """The order that a heading such as "Date (dd/mm/yyyy)" gives."""
    found = _DATE_FORMAT.search(f"{label.name} {label.unit} {label.convention}".lower())
    return found.lastgroup if found else None
