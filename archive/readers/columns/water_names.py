"""What the name of a water level or a current says beside the quantity: where, and of what kind."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from archive.readers.columns import datums, units
from archive.readers.columns.labels import Label, split_brackets, split_words

PREDICTED = re.compile(
    r"\b(?:predict\w*|pred|astro(?:nom\w+)?|harmonics?|tide tables?|wlp|getij|predicc\w+"
    r"|tidal (?:sea surface height|elevation|current|stream)|tidevann|vorausberechn\w+)\b"
)
OBSERVED = re.compile(r"\b(?:observ\w+|obs|measure\w+|verified|recorded|actual)\b")
_NO_WHOLE = re.compile(r"\b(?:residuals?|surge|non ?tidal|de ?tided|anomaly)\b")
_KIND = re.compile(
    r"\b(?:observed|obs|measured|verified|preliminary|recorded|actual|modell?ed|hourly|ocean"
    r"|horizontal|relative|above|(?:reference )?datum|ref|re|wrt|local|component)\b"
)
_LENGTH = re.compile(
    r"(?<![\d.])-?(\d+(?:[.,p]\d+)?) ?(m|met(?:er|re)s?|ft|feet|mab)\b(?! ?/| s\b)"
)
_ABOVE_THE_BED = re.compile(
    r"\b(?:above|off|from|over) (?:the )?(?:sea ?)?(?:bed|bottom|floor)\b|\b(?:[hm]?ab|asb|asf)\b"
)
# From the instrument, whose own place the heading does not give.
_ALONG_THE_BEAM = re.compile(r"\b(?:range|distance|transducer|head|height)\b|#")
_BELOW = re.compile(r"\b(?:below(?: the)?(?: sea)? (?:surface|msl)|depth|deep|at|z|height)\b")
_LAYER = re.compile(
    r"\b(?:(?:depth|vertically) ?(?:averaged?|avg|mean|integrated)|barotropic|mid ?(?:depth|water)"
    r"|(?:near ?)?(?:sea ?)?(?:bottom|bed)|near ?surface|middle|mid|top)\b"
)
_SURFACE = re.compile(r"\b(?:sea )?surface\b")
_BIN = re.compile(r"(?:\b(?:bin|cell|layer) ?|#|(?<=[a-z])|(?<= ))0*(\d{1,3})\b(?![.,]\d)")


class Place(NamedTuple):
    level: float | None = None  # m, negative below the surface
    above_bed: float | None = None  # m
    mark: str = ""  # what else tells it from other places, such as a bin's number


def is_predicted(label: Label) -> bool:
    """Whether it is the tide alone or what the tide leaves, and so not what a gauge would show."""
    texts = (label.name, label.description, label.standard_name, label.unit, label.convention)
    phrases = [" ".join(split_words(text)) for text in texts]
    own = [text for text in phrases if not OBSERVED.search(text)] + phrases[:1]
    return any(PREDICTED.search(text) or _NO_WHOLE.search(text) for text in map(_bare, own))


def is_qualifier(text: str) -> bool:
    """For what stands in brackets and is no unit: "(observed)", "(NAVD88)", "(bin 3)"."""
    phrase = PREDICTED.sub("", _KIND.sub("", _bare(" ".join(split_words(text)))))
    is_place = _LAYER.fullmatch(phrase) or re.fullmatch(r"surface|(?:bin|cell) ?\d+", phrase)
    return bool(is_place) or (bool(text.strip()) and not phrase.strip())


def without_datum(unit: str) -> str:
    first, *rest = split_words(unit) or [""]
    is_about_a_datum = is_qualifier(" ".join(word for word in rest if word != "to"))
    return first if units.is_unit(first) and is_about_a_datum else unit


def without_qualifiers(text: str) -> Iterator[tuple[str, Place]]:
    """A name as it might be known, with the place that was taken out of it."""
    if base := split_brackets(text)[0]:
        yield located(text)
        yield _KIND.sub(" ", _bare(_spaced(base))).strip(), Place()
        yield base, Place()


def located(text: str) -> tuple[str, Place]:
    """The heading "Speed at 10 m (cm/s)" is "speed", 10 m below the surface."""
    base, brackets = split_brackets(text)
    said = (one for one in brackets if not units.is_unit(one) and not units.is_scaled(one))
    name, whole = _spaced(base), _spaced(" ".join([base, *said]))
    place = Place()
    if length := _LENGTH.search(whole):
        metres = float(re.sub("[,p]", ".", length[1])) * (units.factor(length[2], "m") or 1.0)
        if _ABOVE_THE_BED.search(whole) or length[2] == "mab":
            place = Place(above_bed=metres)
        elif _ALONG_THE_BEAM.search(whole) and "-" not in length[0]:
            place = Place(mark=length[0])
        else:
            place = Place(level=0 - metres)
        name = _BELOW.sub(" ", _ABOVE_THE_BED.sub(" ", _LENGTH.sub(" ", name)))
    elif layer := _LAYER.search(whole):
        place = Place(mark=layer[0])
    elif _SURFACE.search(whole):
        place = Place(level=0.0)
    elif number := _BIN.search(name) or re.search(r"\b(?:bin|cell) ?0*(\d+)", whole):
        place = Place(mark=number[1])
    name = _SURFACE.sub(" ", _LAYER.sub(" ", name)) if place != Place() else name
    return " ".join(_KIND.sub(" ", _BIN.sub(" ", name)).split()), place


def _spaced(text: str) -> str:
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", text).lower()


def _bare(phrase: str) -> str:
    """Without a datum's name, which may have "astronomical" in it."""
    return datums.NAMED.sub(" ", phrase)
