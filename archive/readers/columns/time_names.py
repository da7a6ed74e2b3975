"""The names that columns of time go by."""

import re
from collections.abc import Sequence

from archive.readers.columns.labels import Label, key, split_brackets
from archive.readers.time import zones

_NAMES = {
    # "time" is a whole time, a date or a time of day: the cells tell which.
    "time": "time datetime dateandtime timestamp date dateheure fechahora fechayhora fecha datum"
    " datumtijd dataora horodatage"
    " datumzeit zeit uhrzeit zeitstempel zeitpunkt tid dato tijd data datahora t dt timeindex"
    " validtime wavetime obstime obsdate observationtime observationdate starttime startdate"
    " timeofday"
    " sampletime measurementtime isotime epoch epochtime gpsepochtime unix unixtime timeunix"
    " unixtimestamp posixtime epochseconds mjd datenum times timems timesec elapsed elapsedtime"
    " utc gmt"
    " yyyymmdd yyyymmddhh yyyymmddhhmm yyyymmddhhmmss ddmmyyyy mmddyyyy",
    "year": "year yyyy yy yr ano anio annee an jahr anno jaar aaaa aa jjjj",
    "month": "month mo mon mth mm m mes mois monat mese maand mnd",
    "day": "day dd dy d dia jour tag giorno dag jj tt gg",
    "day_of_year": "doy dayofyear yday jday julianday",
    "hour": "hour hh hr h hours hora heure stunde ora ore uur uu std horas heures hhmm hhmmss hrmn",
    "minute": "minute min mn mi minutes minuto minutos minuti minuut minuten",
    "second": "second sec ss s seconds secs"
    " segundo segundos seconde secondes sekunde secondo secondi",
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
    days = places.get("day", [])
    # JJ is the French day, and the German and Dutch year.
    if (
        "year" not in places
        and len(days) > 1
        and (years := [i for i in days if labels[i].key == "jj"])
    ):
        places["year"] = years
        days.remove(years[0])
    for part in ("year", "day", "hour"):  # "dd" beside "day" is the wind's direction
        places.get(part, []).sort(key=lambda index: is_abbreviated(labels[index]))
    # "MM" and "mm" are month and minute: by their case if it differs, and else by their order.
    months = sorted(
        places.get("month", []),
        key=lambda index: (is_abbreviated(labels[index]), labels[index].name in ("mm", "m")),
    )
    if months:
        places["month"] = months[:1]
    if minutes := [index for index in months[1:] if labels[index].key in ("mm", "m")]:
        places["minute"] = [*places.get("minute", []), *minutes]
    return places


def is_abbreviated(label: Label) -> bool:
    """Whether the name is so short that other things go by it too."""
    return len(label.key) <= 2 or label.key in ("min", "sec", "std", "mon")


def has_time(labels: Sequence[Label]) -> bool:
    return not roles(labels).keys().isdisjoint(("time", "year"))


def stated_order(label: Label) -> str | None:
    """The order that a heading such as "Date (dd/mm/yyyy)" gives."""
    found = _DATE_FORMAT.search(f"{label.name} {label.unit} {label.convention}".lower())
    return found.lastgroup if found else None
