"""Names as files write them, cut down to what they mean."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

_BRACKETS = re.compile(r"\(([^()]*(?:\([^()]*\)[^()]*)?)\)|\[([^\[\]]*)\]|\{([^{}]*)\}")
_LONGEST_NAME = 200

_FILLERS = frozenset(
    {
        *("wave", "waves", "of", "the", "at", "total", "spectral", "meta", "up", "down"),
        *("from", "to", "toward", "towards", "coming", "going", "true", "magnetic", "nautical"),
        *("de", "del", "du", "des", "la", "oleaje", "ola", "vagues", "houle", "proced"),
        *("di", "da", "do", "onda", "ondas", "onde", "olas"),
    }
)
# These say too little alone, so "wave" counts beside them.
_BARE = frozenset({"height", "period", "direction", "spread"})
_SYNONYMS = {
    word: meaning
    for meaning, words in {
        "significant": "sig sign signif significante significativa significative signifikante",
        "height": "heights hgt ht altura altezza hauteur wellenhohe golfhoogte",
        "period": "per periodo periode wellenperiode",
        "direction": "dir dirn direc direcc direccion direcao direzione directional richtung",
        "peak": "dominant pk pico picco pic",
        "mean": "average averaged avg ave medio media moyenne mittlere",
        "max": "maximum maxima maximale massima",
        "crossing": "upcrossing downcrossing cross upcross",
        "spread": "spreading",
        "speed": "spd velocidad velocidade velocita vitesse",
        "wind": "viento vento vent",
        "absolute": "abs",
    }.items()
    for word in words.split()
}


@dataclass(frozen=True)
class Label:
    """All that a file says about one column or variable."""

    name: str
    unit: str = ""
    standard_name: str = ""
    description: str = ""
    convention: str = ""  # remarks, which may say "towards" or name a time zone

    @property
    def key(self) -> str:
        return key(split_brackets(self.name)[0])


@lru_cache(maxsize=4096)
def split_brackets(name: str) -> tuple[str, tuple[str, ...]]:
    """A name without its brackets, and what they held. "Hs, cm" and "Hs in cm" count as such."""
    name = unicodedata.normalize("NFKC", name[:_LONGEST_NAME])
    inside = ["".join(groups).strip() for groups in _BRACKETS.findall(name)]
    base, *after = re.split(r",| in | / ", _BRACKETS.sub(" ", name), maxsplit=1)
    return base.strip(), tuple(text.strip() for text in (*after, *inside) if text.strip())


@lru_cache(maxsize=4096)
def split_words(text: str) -> tuple[str, ...]:
    """The words in lower case and without accents, with camelCase taken apart."""
    text = unicodedata.normalize("NFKD", text[:_LONGEST_NAME])
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    return tuple(re.findall(r"[^\W_]+", text.casefold()))


def key(text: str) -> str:
    return "".join(split_words(text))


def canonical(text: str) -> str:
    """The same for names that differ only in word order, fillers and synonyms."""
    phrase = re.sub(
        r"\bsea surface\b|\btotal sea\b", "", " ".join(split_words(text.replace("d'", "")))
    )
    kept = {_SYNONYMS.get(word, word) for word in phrase.split() if word not in _FILLERS}
    if kept <= _BARE and "wave" in phrase:
        kept.add("wave")
    return " ".join(sorted(kept))
