"""What a line of free text plainly states of a table's columns: "Hs and Hmax are in cm".

A clause counts only if all of it is understood: a subject that is a column or a kind of column,
and a unit or a direction's convention. Every other clause is handed back as it is.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from archive.model.quantities import FILE_VARIABLES
from archive.readers.columns import kinds, left_out, names, units, water_names
from archive.readers.columns.labels import Label, split_brackets, split_words
from archive.readers.columns.names import Match
from archive.readers.columns.providers import GENERIC
from archive.readers.table import prose
from archive.readers.table.prose import Clause, Remark

_WAVE_HEIGHTS = ("hm0", "h13", "hmax", *kinds.SYSTEM_HEIGHTS)
_WAVE_DIRECTIONS = ("mean_dir", "peak_dir", "dir_wind_sea", "dir_swell")
_CURRENTS = ("current_speed", *kinds.CURRENT_COMPONENTS)
_WINDS = ("wind_speed", "wind_gust", "wind_u", "wind_v")
KINDS = {
    **dict.fromkeys(("height", "wave height"), _WAVE_HEIGHTS),
    **dict.fromkeys(("elevation", "displacement"), ("elevation", "east", "north", "west")),
    **dict.fromkeys(("direction", "wave direction", "convention", "angle"), _WAVE_DIRECTIONS),
    **dict.fromkeys(("speed", "wind speed"), _WINDS),
    "all direction": (*_WAVE_DIRECTIONS, "wind_dir"),
    "wind direction": ("wind_dir",),
    "wave": (*_WAVE_HEIGHTS, *_WAVE_DIRECTIONS),
    "wind": (*_WINDS, "wind_dir"),
    **dict.fromkeys(("level", "water level", "sea level"), kinds.ON_A_DATUM),
    **dict.fromkeys(("current speed", "velocitie", "velocity"), _CURRENTS),
    "current": (*_CURRENTS, "current_towards"),
    "current direction": ("current_towards",),
    "temperature": ("air_temperature", "sea_temperature"),
    "pressure": ("pressure", "air_pressure"),
}
# What these words mean in a table without waves and wind.
_OF_THE_WATER = {
    **dict.fromkeys(("height", "elevation"), kinds.ON_A_DATUM),
    **dict.fromkeys(("direction", "all direction", "convention"), ("current_towards",)),
    "speed": _CURRENTS,
}
_FAMILIES = [
    KINDS[kind] for kind in ("height", "speed", "all direction", "elevation", "temperature")
]
_OF_ANYTHING = ("height", "elevation", "direction", "convention", "angle", "speed", "temperature")
_EVERYTHING = ("unit", "value", "data", "measurement")
# Things beside the sea state that have heights, units and directions of their own.
FOREIGN = re.compile(
    r"\b(?:tid(?:e|es|al)|levels?|sensors?|anemometers?|depths?|gauges?|masts?|instruments?|datum"
    r"|accura\w+|resolution|precision|errors?|uncertaint\w+|threshold|diameter|rounded|nearest"
    r"|currents?|rain\w*|snow|ice|mooring|swell|coordinates?|grid|bias|rmse?|ships?|vessels?)\b",
    re.I,
)
_OPENING = re.compile(
    r"^(?:(?:the|note|nb|columns?|hourly|observed|measured|modell?ed|(?:units?|conventions?)"
    r"(?: of| for|(?=\s*:)))\b[\s:]*)*",
    re.I,
)
_GLUE = re.compile(
    r"\b(?:are|is|all|in|en|em|given|expressed|reported|measured|units?|of|as|values?)\b|[:=]", re.I
)
_PLACE = re.compile(r"\s(?:at|off|near)\s.*", re.I)
_OF_DIRECTIONS = re.compile(
    r"(?:(?:the|a|i|e|by|with|respect|directions?|waves?|winds?|currents?|flow\w*|mean|peak|which|where|they|it"
    r"|go|goes|going|travel\w*|moving|propagat\w+|blow\w*|heading|coming|comes?|from|to|towards?"
    r"|nautical|meteorological|oceanographic|convention|cartesian|counter|anti|\w*clockwise|north"
    r"|east|true|magnetic|relative|referenced|degrees?|deg|rad|radians?|follows?|uses?|positive)"
    r"(?: |$))+"
)
_STANDARD_NAME = re.compile(r"[a-z]+(_[a-z0-9]+){2,}")


class Statement(NamedTuple):
    about: list[Match]
    unit: str = ""
    convention: str = ""  # of directions, in the remark's words


def read(
    remark: Remark, matches: Sequence[Match], has_unknown: bool
) -> tuple[list[Statement], list[Clause]]:
    """Its plain statements, and its other clauses. `has_unknown`: some column is of no kind."""
    if described := _description(remark, matches):
        return [described], prose.clauses(remark) if kinds.is_direction(
            described.about[0].name
        ) else []
    stated: list[Statement] = []
    rest: list[Clause] = []
    listed: list[Match] = []  # "Hs" in "Hs and Hmax in cm"
    follows = False  # the clause before was a statement
    for clause in prose.clauses(remark):
        text = _OPENING.sub("", clause.text)
        is_apart = any(FOREIGN.search(earlier.text) for earlier in rest)
        found = None if clause.is_hedged else _statement(text, matches, is_apart)
        if found is None and not (clause.is_hedged or has_unknown or rest):
            found = _of_everything(clause.text, matches)
        if found:
            akin = [match for match in listed if any(alike(match, m) for m in found.about)]
            stated.append(found._replace(about=found.about + akin))
        elif follows and stated[-1].convention and _is_convention(text):
            found = stated[-1] = stated[-1]._replace(convention=f"{stated[-1].convention}, {text}")
        else:
            rest.append(clause)
        subject = None if found else _subject(text, matches, is_apart)
        listed, follows = listed + subject if subject else [], bool(found)
    return stated, rest


def is_unit_of(match: Match, text: str) -> bool:
    ours = FILE_VARIABLES[match.name].unit
    is_lenient = ours.startswith("degree") or ours == "1"  # there, any remark passes for a unit
    return bool(text and units.conversion(text, ours)) and (not is_lenient or units.is_unit(text))


def description_parts(remark: Remark) -> tuple[str, list[str], list[str]]:
    """The key, the CF names and the rest of a line such as "hs;standard_name;long name;m"."""
    pieces = re.split(r"(?:[;,\t:=|]| - | {2,})(?![^()\[\]]*[)\]])", remark.bare)
    name, *said = (piece.strip() for piece in pieces)
    standard = [part for part in said if _STANDARD_NAME.fullmatch(part)]
    return Label(name).key, standard, [part for part in said if part and part not in standard]


def _description(remark: Remark, matches: Sequence[Match]) -> Statement | None:
    """A line that gives a column's name, what it is, and its unit."""
    name, standard, said = description_parts(remark)
    match = next((match for match in matches if name and match.label.key == name), None)
    if match is None or any(clause.is_hedged for clause in prose.clauses(remark)):
        return None
    texts = [part for part in said if not is_unit_of(match, part)]
    offered = [part for part in said if part not in texts]
    for text in texts:
        meaning = left_out.resembles(Label(split_brackets(text)[0]))
        is_itself = meaning and FILE_VARIABLES[meaning].unit == FILE_VARIABLES[match.name].unit
        if len(texts) > 1 or not (standard or is_itself) or prose.NEGATION.search(text):
            return None
        if not standard and FOREIGN.search(text):
            return None
        offered += [unit for unit in split_brackets(text)[1] if is_unit_of(match, unit)]
    is_plain = len(offered) == 1 and (standard or not kinds.is_direction(match.name))
    return Statement([match], offered[0]) if is_plain else None


def _statement(text: str, matches: Sequence[Match], is_apart: bool) -> Statement | None:
    for subject, said in _splits(text):
        about = _subject(subject, matches, is_apart)
        if about is None:
            continue
        directions = [match for match in about if kinds.is_direction(match.name)]
        if directions and _is_convention(said):
            return Statement(directions, convention=said)
        place = _PLACE.search(said)
        if place and not (FOREIGN.search(place[0]) or prose.NEGATION.search(place[0])):
            said = said[: place.start()]
        unit = _GLUE.sub(" ", said).strip(" \t()[]'")
        if any(match.name in kinds.ON_A_DATUM for match in about):
            unit = water_names.without_datum(unit)
        if (fitting := [match for match in about if is_unit_of(match, unit)]) or units.is_unit(
            unit
        ):
            return Statement(fitting, unit)
    return None


def _of_everything(text: str, matches: Sequence[Match]) -> Statement | None:
    """A bare "Units: cm" is plain where the table has only one kind of thing to measure in cm."""
    for subject, said in _splits(text):
        if _singular(subject).removeprefix("all ") in _EVERYTHING:
            unit = _GLUE.sub(" ", said).strip(" \t()[]'")
            about = [match for match in matches if is_unit_of(match, unit) and not match.unit]
            if about and all(alike(match, about[0]) for match in about):
                return Statement(about, unit)
    return None


def _splits(text: str) -> Iterator[tuple[str, str]]:
    for gap in list(re.finditer(r"[\s:=]+|(?<=\w)(?=[(\[])", text))[:8]:
        yield text[: gap.start()], text[gap.end() :]


def _subject(text: str, matches: Sequence[Match], is_apart: bool) -> list[Match] | None:
    """The columns that a subject means, which may be none; None if it is no subject."""
    label, kind = Label(text), _singular(text)
    kind = kind if kind in KINDS else kind.removeprefix("all ")
    if kind in _OF_ANYTHING and is_apart:
        return None
    found = names.identify(label, GENERIC)
    if (found and found.unit) or (not found and split_brackets(text)[1]) or not label.key:
        return None
    meant = KINDS.get(kind) or ([found.name] if found else [])
    if not any(kinds.is_wave(match.name) or kinds.is_wind(match.name) for match in matches):
        meant = (*meant, *_OF_THE_WATER.get(kind, ()))
    named = [match for match in matches if match.label.key == label.key]
    if named and kind not in KINDS:
        return named
    about = [match for match in matches if match.name in meant or match in named]
    return about if meant else None


def _singular(text: str) -> str:
    return " ".join(word for word in split_words(text) if word != "the").removesuffix("s")


def _is_convention(text: str) -> bool:
    words = " ".join(split_words(_GLUE.sub(" ", text)))
    return bool(_OF_DIRECTIONS.fullmatch(words)) and _singular(words) not in KINDS


def alike(match: Match, other: Match) -> bool:
    return match.name == other.name or any(
        {match.name, other.name} <= set(kind) for kind in _FAMILIES
    )
