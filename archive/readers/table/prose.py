"""Free text around a table, cut into clauses."""

import re
from typing import NamedTuple

from archive.readers.errors import quoted
from archive.readers.table import fields

_LONGEST, _MOST_CLAUSES = 1000, 40  # of a line
# "yyyy-mm-dd hh:mm" holds no millimetres.
_PART = r"(?:y{2,4}|a{4}|m{1,3}|dd?|jj|hh?|ss?)"
_DATE_FORMAT = re.compile(
    rf"\b(?=\S*(?:yy|dd|hh|aaaa|mm:ss)){_PART}(?:[-/:._ T]?{_PART})+Z?\b|\b\w+s since\b", re.I
)
# Capitals make initials of MM and CM, and a fort of "Ft. Pierce".
_A_NAME = re.compile(r"(?<![iI]n )\bFt\.? (?=[A-Z][a-z])|\bby [A-Z]{2}\b")
_SENTENCE_END = re.compile(r"\.(?:\s|$)|[;|]")
_CLAUSE_END = re.compile(r"(?:,|\s-\s|\b(?:and|but|while|whereas)\b)(?![^()\[\]]*[)\]])", re.I)
# A line with one of these speaks of other data, or of only some.
_HEDGE = re.compile(
    r"\b(?:conver\w+|original\w*|former\w*|previous\w*|earlier|before|until|after|since|except"
    r"|if|unless|may|might|some|only|multipl\w+|divide\w*|add|subtract|other|another|companion"
    r"|separate\w*|see|elsewhere|used to|older|old|also|upstream)\b|\?",
    re.I,
)
_CONDITION = re.compile(r"(?:in|for|on|at|when|where|during|from|with|to)\b", re.I)
NEGATION = re.compile(r"\b(?:not|no|non|never|nor|instead|rather|unlike|opposite)\b|n't\b", re.I)


class Remark(NamedTuple):
    line: int
    text: str
    place: str = ""  # where it stands, in a file that has no lines

    def __str__(self) -> str:
        return f"{self.place or f'Line {self.line}'} ({quoted(self.bare)})"

    @property
    def bare(self) -> str:
        """Without its comment mark, and the quotes and empty cells that a spreadsheet adds."""
        text = fields.uncommented(self.text[:_LONGEST].replace('"', " ").lstrip(" /*"))
        return text.strip(" \t,;")


class Clause(NamedTuple):
    text: str
    is_hedged: bool  # by its line, or by a condition earlier in its sentence


def clauses(remark: Remark) -> list[Clause]:
    text = _A_NAME.sub("", _DATE_FORMAT.sub(" ", remark.bare))
    text = re.sub(
        r"\b(winds?|waves?) and (winds?|waves?) (dir\w+)", r"\1 \3, \2 \3", text, flags=re.I
    )
    found = []
    for sentence in _SENTENCE_END.split(text):
        is_hedged = bool(_HEDGE.search(text))
        for clause in filter(None, map(str.strip, _CLAUSE_END.split(sentence))):
            found.append(Clause(clause, is_hedged))
            is_hedged |= bool(_CONDITION.match(clause))
    return found[:_MOST_CLAUSES]
