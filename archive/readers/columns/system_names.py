"""Names of wind sea and swell: a parameter's own name, with a word for its system."""

import re
from collections.abc import Callable
from typing import NamedTuple

from archive.readers.columns import units
from archive.readers.columns.labels import Label, split_brackets, split_words

_PARTITION = re.compile(r"swell|wind ?(wave|sea)|partition|mar de (viento|fondo)|^sea$")
_WHOLE_SEA = re.compile(r"combined|wind (waves? |sea )?and swell|total sea")
# Beside a parameter's symbol, a short mark is enough: VHM0_WW, hs_sea, and Puertos del Estado's
# Hm0_V and Hm0_F1.
_MARKED = re.compile(
    r"(?:hs|hm0|tp|tm\d*|thq|pdir|dir[pm]?|vhm0|vtm\d+|vtpk|vmdr|vped) (?:ww|sea|sw\d?|f\d)$"
    r"|(?:hm0|dir m) (?:v|f\d)$"
)
_SYSTEMS = {
    "wind_sea": re.compile(r"\bwind ?(?:waves?|sea)\b|\bmar de viento\b|\b(?:ww|sea|v)$"),
    "swell": re.compile(r"\b(?:swell|mar de fondo)(?: ?\d\b)?|\b(?:sw\d?|f\d)$"),
}
_FIRST = re.compile(r"\b(?:primary|first|main|dominant swell|(?:swell|fondo|sw|f|partition) ?1)\b")
_LATER = re.compile(
    r"\b(?:secondary|second|tertiary|third|(?:swell|fondo|sw|f|partition) ?[2-9])\b"
)
_IDLE = re.compile(r"\b(?:primary|first|main|total|partition(?: ?1)?|espectral|sea surface)\b")
_PARAMETERS = {"hm0": "hm0", "tp": "tp", "mean_dir": "dir", "peak_dir": "dir"}
_MEAN = re.compile(r"\b(?:mean|medio|average|zero|tm|tmean|tavg?|ta|mwp)\b")
# WAVEWATCH III numbers its wind sea 0, and its swells by height.
_WAVEWATCH = re.compile(r"p(hs|tp|dir)([01])")
FIRST_SWELL_RANK = 60  # after any name of the whole swell

NameOf = Callable[[str], tuple[str, bool] | None]


class Parsed(NamedTuple):
    name: str
    rank: int
    vague: bool


def is_partition(text: str) -> bool:
    phrase = _phrase(text)
    return bool(_PARTITION.search(phrase)) and not _WHOLE_SEA.search(phrase)


def names_a_system(label: Label) -> bool:
    """By a mark that `is_partition` does not know."""
    return bool(_MARKED.match(_phrase(split_brackets(label.name)[0])))


def parse(label: Label, name_of: NameOf) -> Parsed | None:
    """The variable of ours that a label of some part of the sea stands for."""
    if numbered := _WAVEWATCH.fullmatch(label.key):
        system = ("wind_sea", "swell")[int(numbered[2])]
        return Parsed(f"{numbered[1].replace('hs', 'hm0')}_{system}", FIRST_SWELL_RANK, False)
    base, brackets = split_brackets(label.name)
    name = " ".join([base, *filter(is_partition, brackets)])
    texts = [_phrase(text) for text in (name, label.description, label.standard_name)]
    if any(map(_LATER.search, texts)):
        return None
    systems = [one for text in texts for one, words in _SYSTEMS.items() if words.search(text)]
    for text in texts if systems else ():
        rest = _IDLE.sub(" ", _SYSTEMS[systems[0]].sub(" ", text))
        rest = re.sub(r"^dir m\b", "dirm", rest)
        rest = re.sub(r"^\s*(?=height|period|dir(?:ection)?\b)", "wave ", rest).strip()
        found = name_of(rest) if rest else None
        if found is None:
            continue
        is_a_period = found == ("tm02", True) and not any(map(_MEAN.search, texts))
        parameter = "tp" if is_a_period else _PARAMETERS.get(found[0])
        if parameter is None:
            return None
        is_first = systems[0] == "swell" and any(map(_FIRST.search, texts))
        is_vague = is_a_period and not any("peak" in one or "maximum" in one for one in texts)
        return Parsed(f"{parameter}_{systems[0]}", FIRST_SWELL_RANK if is_first else 1, is_vague)
    is_height = label.key in ("swell", "windsea") and any(
        units.factor(unit, "m") for unit in (label.unit, *brackets)
    )
    return Parsed(f"hm0_{systems[0]}", 1, False) if is_height else None


def _phrase(text: str) -> str:
    return " ".join(split_words(text))
