"""Providers' quality flags, as QARTOD."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from archive.arrays import Flags, Floats
from archive.constants import FAIL, GOOD, NOT_EVALUATED, SUSPECT
from archive.model.variables import VARIABLES
from archive.readers.columns import kinds
from archive.readers.columns.kinds import HEIGHTS
from archive.readers.columns.labels import Label, key
from archive.readers.columns.mapping import Chosen, require_label
from archive.readers.columns.providers import QARTOD, Provider
from archive.readers.options import ReadOptions
from archive.readers.values import numbers

_FLAG = r"(?:qc|qf|q|quality|flag|qcflag|qflag|qualityflag|qualitycode|qualitycontrol|qcagg)"
_OF_ALL = re.compile(rf"(?:wave)?{_FLAG}(?:waves?)?|waveflagprimary")
# The first that matches counts, so "probably_bad" is suspect and "no_qc_performed" not good.
_MEANINGS = (
    (NOT_EVALUATED, r"not[ _]?(evaluated|used|checked)|no[ _]?(qc|quality)|unknown|unchecked"),
    (SUSPECT, r"suspect|question|doubt|correctable|probably[ _]bad|interpolated"),
    (FAIL, r"bad|fail|erroneous|invalid|rejected"),
    (GOOD, r"good|pass|^ok$|^valid$"),
)


def find_columns(
    labels: Sequence[Label], chosen: Chosen, provider: Provider, options: ReadOptions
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
    has_waves = any(map(kinds.is_wave, covered))
    if provider.has_flags:
        covered = [name for name in covered if provider.flag_scheme(name)]
    elif has_waves:
        covered = list(filter(kinds.is_wave, covered))
    if has_waves and common and keys[common[0]] == "quality":  # ours, of the height alone
        covered = [name for name in HEIGHTS if name in chosen][:1]
    columns = {name: common[0] for name in chosen if common and name in covered}
    for name, match in chosen.items() if given != "" else ():
        own = re.compile(rf"{match.label.key}{_FLAG}|{_FLAG}{match.label.key}")
        if found := [index for index, flag in enumerate(keys) if own.fullmatch(flag)]:
            columns[name] = found[0]
    return columns


def from_cells(cells: Sequence[str], scheme: dict[int, int] | None) -> Flags:
    """Flags from codes of `scheme`, which is QARTOD's if none is known, or from plain words."""
    codes, worded = numbers.parse(cells)
    flags = from_codes(codes, scheme or QARTOD)
    if worded.any():
        meanings = {cell: quality_of(key(cell)) for cell in set(cells)}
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
    return next((quality for quality, words in _MEANINGS if re.search(words, meaning)), 0)
