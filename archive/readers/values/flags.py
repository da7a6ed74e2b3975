"""Providers' quality flags, as QARTOD."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from archive.arrays import Flags, Floats, Mask
from archive.constants import FAIL, GOOD, NOT_EVALUATED, SUSPECT
from archive.model.variables import VARIABLES
from archive.readers.columns import kinds
from archive.readers.columns.kinds import HEIGHTS
from archive.readers.columns.labels import Label, split_words
from archive.readers.columns.mapping import Chosen, require_label
from archive.readers.columns.providers import QARTOD, Provider
from archive.readers.options import ReadOptions
from archive.readers.values import numbers

_FLAG = r"(?:qc|qf|q|quality|flag|qcflag|qflag|qualityflag|qualitycode|qualitycontrol|qcagg)"
_OF_ALL = re.compile(rf"(?:wave)?{_FLAG}(?:waves?)?|waveflagprimary")
_UNCHECKED = re.compile(
    r"not ?(?:evaluated|used|checked|assessed|tested)|no ?(?:qc|quality control)|unknown|unchecked"
)
_NEGATION = re.compile(r"\b(?:not|no|non|never|without|t)\b")
# The first that matches counts, so "probably bad" is suspect.
_MEANINGS = (
    (SUSPECT, r"suspect\w*|suspicious|question\w*|doubt\w*|probably bad|interpolated"),
    (FAIL, r"bad|fail(?:s|ed|ure)?|erroneous|invalid|rejected|(?:potentially )?correctable"),
    (GOOD, r"(?:probably )?good|pass(?:es|ed)?|ok|okay|valid|accepted"),
)
_FILLERS = re.compile(r"\b(?:data|values?|qc|quality|flag|that|are|is|but|tests?|all)\b")


def find_columns(
    labels: Sequence[Label],
    chosen: Chosen,
    provider: Provider,
    options: ReadOptions,
    has_spectra: bool = False,
) -> dict[str, int]:
    """For each quantity, the column that flags it: its own, or one for all the waves' values.

    In a file without waves, such a common column is about every variable.
    """
    keys = [label.key for label in labels]
    given = options.columns.get("quality")
    if given is not None:
        common = [require_label(labels, given, "--column")] if given else []
    else:
        common = [index for index, name in enumerate(keys) if _OF_ALL.fullmatch(name)]
    covered = [name for name in chosen if name in VARIABLES]
    has_waves = has_spectra or any(map(kinds.is_wave, covered))
    if provider.has_flags:
        covered = [name for name in covered if provider.flag_scheme(name)]
    elif has_waves:
        covered = list(filter(kinds.is_wave, covered))
    if has_waves and common and keys[common[0]] == "quality":  # ours, of the height alone
        covered = [name for name in HEIGHTS if name in chosen][:1]
    columns = {name: common[0] for name in chosen if common and name in covered}
    for name, match in chosen.items() if given != "" else ():
        if len(common) > 1 and keys[common[0]] == keys[common[1]]:  # one after each value
            columns.pop(name, None)
            columns |= {name: match.index + 1} if match.index + 1 in common else {}
        own = re.compile(rf"{match.label.key}{_FLAG}|{_FLAG}{match.label.key}")
        if found := [
            index for index, flag in enumerate(keys) if match.label.key and own.fullmatch(flag)
        ]:
            columns[name] = found[0]
    if has_spectra and common:
        columns.setdefault("density", columns.get("hm0", common[0]))
    return columns


def from_cells(cells: Sequence[str], scheme: dict[int, int] | None) -> Flags:
    """Flags from codes of `scheme`, which is QARTOD's if none is known, or from plain words."""
    codes, worded = numbers.parse(cells)
    flags = from_codes(codes, scheme or QARTOD)
    if worded.any():
        meanings = {cell: _plain_quality(cell) for cell in set(cells)}
        flags[worded] = np.array([meanings[cell] for cell in cells])[worded]
    return flags


def from_codes(codes: Floats, scheme: dict[int, int]) -> Flags:
    flags = np.zeros(codes.shape, np.int8)
    for code, quality in scheme.items():
        flags[codes == code] = quality
    return flags


def scheme_of(codes: Collection[float], meanings: str) -> dict[int, int]:
    """The scheme that CF's flag_values and flag_meanings describe."""
    pairs = zip(codes, map(quality_of, meanings.lower().split()), strict=False)
    return {int(code): quality for code, quality in pairs if quality}


def quality_of(meaning: str) -> int:
    """The quality that a flag's documented meaning names; 0 if it denies one, or names none."""
    phrase = " ".join(split_words(meaning))
    if _UNCHECKED.search(phrase):
        return NOT_EVALUATED
    if _NEGATION.search(phrase):
        return 0
    found = (quality for quality, words in _MEANINGS if re.search(rf"\b(?:{words})\b", phrase))
    return next(found, 0)


def denies_a_verdict(meaning: str) -> bool:
    """As "not_good" does, which could be suspect or failed."""
    affirmed = _NEGATION.sub("", " ".join(split_words(meaning)))
    return not quality_of(meaning) and bool(quality_of(affirmed))


def _plain_quality(cell: str) -> int:
    """A cell is free text, and counts only if it says one verdict and nothing else."""
    phrase, quality = " ".join(split_words(cell)), quality_of(cell)
    verdict = dict(_MEANINGS).get(quality)
    rest = _FILLERS.sub("", re.sub(rf"\b(?:{verdict})\b", "", phrase)) if verdict else ""
    return 0 if rest.strip() else quality


def not_understood(cells: Sequence[str], unflagged: Mask) -> Counter[str]:
    """The cells that say something, and gave no flag. 9 marks a missing value in every scheme."""
    counts = Counter(cells[row].strip() for row in np.flatnonzero(unflagged).tolist())
    blank = [cell for cell in counts if numbers.is_missing(cell) or numbers.number(cell) == 9]
    return Counter({cell: count for cell, count in counts.items() if cell not in blank})
