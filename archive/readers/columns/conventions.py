"""The sense and the north of a direction, as a user or a file states them."""

import re
from typing import NamedTuple

from archive.readers.columns import units
from archive.readers.columns.labels import split_words

EXAMPLES = "from, towards, cartesian-from, cartesian-towards"

# What follows these, to the end of its clause, is what a direction is not.
_DENIED = re.compile(
    r"(?:\b(?:not|non|no|never|unlike|opposite|instead|rather|contrary)\b|n't\b)[^,;.()]*", re.I
)
# Where angles start and which way they run says nothing of where the waves go.
_ZERO = re.compile(r"\b(?:from|to|towards?) (?:the )?(?:\w+ )?(?:north|east|n|x axis)\b")
_SCHOOL = r"(?:al)?(?: convention| sense| direction|$)"
_FROM = re.compile(rf"\bfrom(?: direction| which|$)|coming|\bcomes? from|meteorologic{_SCHOOL}")
_TOWARDS = re.compile(
    rf"\b(?:towards?|going|to direction|to which|oceanographic{_SCHOOL}|propagation|to$)"
    r"|^direction of sea water velocity$"
)
_HINT = re.compile(
    r"\b(?:towards|oceanographic convention)\b(?! (?:the )?(?:east|north|[ne])\b)"
    r"|\b0\W.{0,24}\b(?:towards?|going|travell?ing)\b",
    re.IGNORECASE,
)
_CARTESIAN = re.compile(r"cartesian|(?:anti|counter) ?clockwise|\bccw\b|mathematical")
_MAGNETIC = re.compile(r"\bmag(?:netic)?\b(?! declination| variation)|\bdeg(?:rees?)? ?mn?$")
_TRUE = re.compile(r"\b(?:true|tn|deg ?t|geographic(?:al)?)\b")
_CORRECTED = re.compile(r"\b(?:corrected|converted|rotated|adjusted)\b")


class Convention(NamedTuple):
    towards: bool | None = None  # None if it is not stated
    cartesian: bool = False  # anticlockwise from east, in place of clockwise from north
    unit: str = ""


def stated(text: str) -> Convention | None:
    """What --unit says with "towards", "rad" or "cartesian-towards rad"; None for other text."""
    words = set(re.split(r"[-\s,_]+", text.strip().lower()))
    senses = {word != "from" for word in words & {"from", "to", "towards"}}
    rest = words - {"from", "to", "towards", "cartesian"}
    is_angle = all(units.is_unit(word) and units.factor(word, "degree") for word in rest)
    cartesian = "cartesian" in words
    if not is_angle or len(rest) > 1 or len(senses) > 1 or (cartesian and not senses):
        return None
    return Convention(next(iter(senses), None), cartesian, next(iter(rest), ""))


def described(text: str) -> Convention:
    """What a heading or an attribute says of its own direction. "From" has the first word."""
    clauses = [_ZERO.sub("", clause).strip() for clause in _affirmed(text)]
    towards = any(map(_TOWARDS.search, clauses)) or None
    is_from = any(map(_FROM.search, clauses))
    return Convention(False if is_from else towards, any(map(_CARTESIAN.search, clauses)))


def hints_at_towards(text: str) -> bool:
    """Whether a text has a word for it, if less than plainly, as in "0 = towards north"."""
    return bool(_HINT.search(_DENIED.sub("", text)))


def is_magnetic(text: str) -> bool | None:
    """Whether a text puts north at the magnetic pole or at the true one; None if at neither."""
    clauses = _affirmed(text)
    if any(map(_MAGNETIC.search, clauses)) and not any(map(_CORRECTED.search, clauses)):
        return True
    return False if any(map(_TRUE.search, clauses)) else None


def _affirmed(text: str) -> list[str]:
    clauses = re.split(
        r"[,;.()\[\]]", _DENIED.sub("", text.replace("_", " ").replace("°", " deg "))
    )
    return [" ".join(split_words(clause)) for clause in clauses]
