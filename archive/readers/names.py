"""Which of our quantities a column or a NetCDF variable is, in what unit and in what sense."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from archive.model.quantities import FILE_VARIABLES
from archive.readers import units
from archive.readers.providers import Provider
from archive.readers.words import Label, key, meaning, split_brackets, words

DIRECTIONS = ("mean_dir", "peak_dir", "wind_dir", "alpha1", "alpha2")
WIND = ("wind_speed", "wind_dir", "wind_u", "wind_v")

_PARTITION = re.compile(r"swell|wind ?(wave|sea)|partition|mar de (viento|fondo)|^sea$")
_WHOLE_SEA = re.compile(r"combined|wind (waves? |sea )?and swell|total sea")
_NOT_WAVES = re.compile(r"current|velocity|wind(?! (waves? )?and)|snow|\bice\b|\bair\b")
_FROM = re.compile(r"from (direction|which)|coming|meteorologic|^from$")
_TOWARDS = re.compile(r"\b(towards?|going|to direction|to which|oceanographic|propagation|to$)")
_WIND_AT_HEIGHT = {
    "wind_speed": r"(?:w|ws|wsp|wspd|ff|si|wind|windspeed)(\d{1,3})m?",
    "wind_dir": r"(?:d|wd|wdir|dd|winddir|winddirection)(\d{1,3})m?",
    "wind_u": r"u(10|100)m?",
    "wind_v": r"v(10|100)m?",
}
_HEIGHT = re.compile(r"\b(\d+(?:\.\d+)?) ?(?:m|met(?:er|re)s?)\b(?! ?/| s)(?: height| above.*)?")
_AVERAGING = re.compile(r"\b\d+[- ]?(hour|hr|h|minute|min)s?\b|\bhourly\b")


@dataclass(frozen=True)
class Match:
    """A label, understood."""

    name: str  # ours
    label: Label
    rank: int = 0  # among the names of one quantity, the lowest is the best
    vague: bool = False
    height: float | None = None  # of a wind, in m
    unit: str = ""  # as the file or the user gave it
    factor: float | None = 1.0  # None for a unit that is not known
    towards: bool = False
    index: int = -1  # the label's place in the file


@lru_cache(maxsize=4096)
def identify(label: Label, provider: Provider) -> Match | None:
    """What a label stands for. A name must match whole: "swell height" is no height of ours."""
    if label.key in provider.names:
        name = provider.names[label.key]
        return with_unit(Match(name, label, rank=-1), provider) if name else None
    if _is_partition(label):
        return None
    found = [with_unit(match, provider) for match in _readings(label)]
    # ERA5's "tp" is in metres, and so is no period.
    found = [match for match in found if match.factor or not units.is_unit(match.unit)]
    if not found:
        return None
    best = next((match for match in found if not match.vague), found[0])
    about = " ".join(words(f"{label.name} {label.standard_name} {label.description}"))
    if best.vague and _NOT_WAVES.search(about):
        return None
    height = next((match.height for match in found if match.height), provider.wind_height)
    return replace(best, height=height) if best.name in WIND else best


def with_unit(match: Match, provider: Provider) -> Match:
    """`match` with the unit and the sense that its label gives."""
    label, ours = match.label, FILE_VARIABLES[match.name].unit
    brackets = split_brackets(label.name)[1]
    offered = [text for text in (label.unit, match.unit, *brackets) if _may_be_unit(text)]
    offered = [
        piece.strip() if units.is_unit(piece) else text
        for text in offered
        for piece in (text, *text.split(","))
    ]
    offered.sort(key=lambda text: (units.factor(text, ours) is None, not units.is_unit(text)))
    unit = offered[0] if offered else ""
    towards = match.name in DIRECTIONS and is_towards(label, provider.towards)
    factor = units.factor(unit, ours) if unit else 1.0
    return replace(match, unit=unit, factor=factor, towards=towards)


def is_towards(label: Label, otherwise: bool) -> bool:
    """Whether a direction is where things go. The CF name has the first word."""
    base, brackets = split_brackets(label.name)
    texts = (label.standard_name, base, *brackets, label.unit, label.description, label.convention)
    for text in texts:
        phrase = " ".join(words(text))
        if _FROM.search(phrase):
            return False
        if _TOWARDS.search(phrase):
            return True
    return otherwise


def is_partition(text: str) -> bool:
    phrase = " ".join(words(text))
    return bool(_PARTITION.search(phrase)) and not _WHOLE_SEA.search(phrase)


def _is_partition(label: Label) -> bool:
    texts = (label.name, *split_brackets(label.name)[1], label.standard_name, label.description)
    return any(map(is_partition, texts))


def _may_be_unit(text: str) -> bool:
    """False for what else stands in brackets: "(Hm0)", "(peak)", "(10 m)"."""
    if units.is_unit(text):
        return True
    is_remark = meaning(text) in ("", "1", "peak", "mean", "crossing zero", "none", "unknown")
    return not (is_remark or _HEIGHT.search(text) or _look_up(text, Label(text)))


def _readings(label: Label) -> Iterator[Match]:
    """Each thing that the label may stand for, in the order in which they are to be trusted."""
    for text in (label.name, label.description):
        base, brackets = split_brackets(text)
        remarks = [remark for remark in brackets if not units.is_unit(remark)]
        whole = _look_up(" ".join([base, *remarks]), label) or _look_up(base, label)
        if found := whole or _with_suffix(base, label):
            yield found
            yield from filter(None, (_look_up(remark, label) for remark in remarks))
    if found := _look_up(label.standard_name, label):
        yield replace(found, rank=found.rank + 100)


def _with_suffix(text: str, label: Label) -> Match | None:
    """A name with its unit or a location's number behind it: "hs_cm", "wind speed m/s"."""
    pieces = re.split(r"[\s_]+", text)
    for cut in range(len(pieces) - 1, max(len(pieces) - 3, 0), -1):
        found, suffix = _look_up(" ".join(pieces[:cut]), label), " ".join(pieces[cut:])
        if found and units.is_unit(suffix):
            return replace(found, unit=suffix)
        if found and cut > 1 and suffix.isdecimal():
            return found
    return None


def _look_up(text: str, label: Label) -> Match | None:
    if not text:
        return None
    names = _names()
    # In capitals or lower case, SignificantWaveHeight does not come apart into words.
    forms = (key(text), meaning(text), key(text).replace("wave", ""))
    if found := next(filter(None, map(names.get, forms)), None):
        return Match(found[0], label, *found[1:])
    for name, pattern in _WIND_AT_HEIGHT.items():
        if level := re.fullmatch(pattern, key(text)):
            return Match(name, label, height=float(level[1]))
    phrase = text.lower().replace("_", " ")
    level = _HEIGHT.search(phrase)
    found = names.get(meaning(_AVERAGING.sub(" ", _HEIGHT.sub(" ", phrase))))
    if found and found[0] in WIND:
        return Match(found[0], label, found[1], height=float(level[1]) if level else None)
    return None


@cache
def _names() -> dict[str, tuple[str, int, bool]]:
    """Each known name, by its key and by its meaning: ours, its rank, and whether it is vague."""
    known: dict[str, tuple[str, int, bool]] = {}

    def add(alias: str, entry: tuple[str, int, bool]) -> None:
        for form in filter(None, (key(alias), meaning(alias))):
            known.setdefault(form, entry)

    for name, variable in FILE_VARIABLES.items():
        for rank, alias in enumerate([name, *variable.aliases.split(",")]):
            add(alias, (name, rank, False))
    for name, variable in FILE_VARIABLES.items():
        for rank, alias in enumerate(variable.vague_aliases.split(",")):
            add(alias, (name, rank, True))
    for name, variable in FILE_VARIABLES.items():
        if variable.standard_name:
            known.setdefault(
                key(variable.standard_name.replace("_from_", "_to_")), (name, 0, False)
            )
            add(variable.standard_name, (name, 0, False))
    return known
