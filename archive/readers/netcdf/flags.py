"""The quality flags that go with a NetCDF variable, as QARTOD."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from archive.arrays import Flags, Floats
from archive.constants import FAIL, GOOD, NOT_EVALUATED, SUSPECT
from archive.readers.columns import kinds
from archive.readers.columns.labels import Label, key
from archive.readers.columns.mapping import require_label
from archive.readers.columns.providers import QARTOD
from archive.readers.errors import listed, quoted
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.series import Series
from archive.readers.netcdf.variable import Point, Variable
from archive.readers.values import flags

_FLAG = r"(?:qc|qcagg|qcflag|flag|quality|qualityflag|qualitycontrol|seadatanetqc)"
_NAMED_AS_FLAG = re.compile(r"_(qc|qc_agg|flag|quality|quality_control)$|^qc_|^quality$", re.I)
_OF_THE_WAVES = re.compile(rf"waves?{_FLAG}|waveflagprimary")
# Reference table 2 of OceanSITES, which Copernicus and IMOS share. Its 3, "bad data that are
# potentially correctable", are not to be used as they stand.
_OCEANSITES = {0: NOT_EVALUATED, 1: GOOD, 2: GOOD, 3: FAIL, 4: FAIL, 5: GOOD, 8: SUSPECT}
_OCEANSITES_USERS = re.compile(r"oceansites|copernicus|imos standard (set|flags)", re.I)
_ASSESSMENTS = {"bad": FAIL, "incorrect": FAIL, "indeterminate": SUSPECT, "suspect": SUSPECT}


@dataclass(frozen=True)
class Flag:
    variable: Variable
    verdicts: Callable[[Floats], Flags]  # of its codes


def is_flag(variable: Variable) -> bool:
    about = variable.attributes
    has_meanings = "flag_meanings" in about or "flag_masks" in about
    return bool(_NAMED_AS_FLAG.search(variable.title)) or (
        has_meanings and not variable.unit.strip("1")
    )


def _is_of_everything(variable: Variable) -> bool:
    """Whether its name is that of a flag, and of no variable. Our own "quality" is the height's."""
    return bool(re.fullmatch(_FLAG, key(variable.title))) and variable.title != "quality"


def could_serve(variable: Variable) -> bool:
    """Whether --column quality would make something of it."""
    has_verdicts = GOOD in map(flags.quality_of, _meanings(variable))
    return variable.is_numeric and (has_verdicts or _is_of_everything(variable))


def find(reading: Reading, variable: Variable, name: str) -> list[Flag]:
    """The flags that pass a verdict on a variable. --column quality names the only one."""
    variables, given = list(reading.dataset), reading.options.columns.get("quality")
    if given == "":
        return []
    own = re.compile(rf"{key(variable.title)}{_FLAG}|qc{key(variable.title)}")
    titles = variable.attributes.text("ancillary_variables").replace(",", " ").split()
    linked = [reading.dataset.beside(variable, title) for title in titles]

    def belongs(flag: Variable) -> bool:
        is_general = _is_of_everything(flag) and "flag_meanings" in flag.attributes
        is_common = kinds.is_wave(name) and (is_general or _OF_THE_WAVES.fullmatch(key(flag.title)))
        is_ours = flag.title == "quality" and name == "hm0"
        is_named = own.fullmatch(key(flag.title)) or is_common or is_ours
        return (flag in linked and is_flag(flag)) or bool(is_named and flag.group == variable.group)

    if given:
        candidates = [
            variables[require_label([Label(v.name) for v in variables], given, "--column")]
        ]
    else:
        candidates = list(filter(belongs, variables))
    found = []
    for flag in candidates:
        fits = flag.sizes.keys() <= variable.sizes.keys()
        if fits and (verdicts := _verdicts(reading, flag, bool(given))):
            found.append(Flag(flag, verdicts))
            reading.use(flag, "quality")
    return found


def read(series: Series, variable: Variable, name: str, level: Point | None = None) -> Flags | None:
    """For each row, the worst of a variable's flags, and any doubt about its time."""
    marks = [
        _by_row(series, flag, variable, level or {})
        for flag in find(series.reading, variable, name)
        if series.axis in flag.variable.sizes
    ]
    if "quality" not in series.reading.options.columns:
        for flag in find(series.reading, series.clock, "time"):
            of_time = _by_row(series, flag, series.clock, {})
            marks.append(np.where(of_time >= SUSPECT, of_time, 0).astype(np.int8))
        if (verdict := _of_the_whole(variable)) >= SUSPECT and not marks:
            marks.append(np.full(len(series.time), verdict, np.int8))
    return np.max(marks, axis=0) if marks else None


def _of_the_whole(variable: Variable) -> int:
    """OceanSITES lets one attribute stand for a variable of flags that are all the same."""
    code, words = (
        variable.attributes.number("qc_indicator"),
        variable.attributes.text("qc_indicator"),
    )
    return flags.quality_of(words) if code is None else _OCEANSITES.get(int(code), 0)


def _by_row(series: Series, flag: Flag, variable: Variable, level: Point) -> Flags:
    """Levels and bands without a value have flags too, which do not count."""
    axes = [name for name in series.others(flag.variable) if name not in level]
    codes = series.pieces(flag.variable, axes, level, tidy=False)
    marks = (flag.verdicts(piece) for piece in codes)
    if axes and flag.variable.sizes.keys() == variable.sizes.keys():
        values = series.pieces(variable, axes, level, tidy=False)
        marks = (mark * ~np.isnan(piece) for mark, piece in zip(marks, values, strict=True))
    return np.concatenate([mark.reshape(len(mark), -1).max(axis=1) for mark in marks])


def _verdicts(reading: Reading, flag: Variable, is_users: bool) -> Callable[[Floats], Flags] | None:
    if not flag.is_numeric:
        return None
    if bits := _assessed_bits(flag):
        return lambda codes: _from_bits(codes, bits)
    scheme = _scheme(reading, flag, is_users)
    # A scheme without "good" gives reasons, and no verdict.
    return (lambda codes: flags.from_codes(codes, scheme)) if GOOD in scheme.values() else None


def _scheme(reading: Reading, flag: Variable, is_users: bool) -> dict[int, int]:
    about = flag.attributes
    codes, meanings = about.numbers("flag_values"), _meanings(flag)
    if len(codes) == len(meanings) > 0 and np.isfinite(codes).all():
        if denied := list(filter(flags.denies_a_verdict, meanings)):
            reading.notice(
                f"Flags of {quoted(flag.name)} that mean {listed(denied)} are not plainly good,"
                " suspect or failed, and were not used."
            )
        return flags.scheme_of(codes, " ".join(meanings))
    table = " ".join(
        [
            *map(about.text, ("conventions", "quality_control_conventions")),
            reading.dataset.attributes.text("conventions"),
        ]
    )
    is_oceansites = _OCEANSITES_USERS.search(table) or reading.provider.name == "copernicus"
    if is_oceansites or any("correctable" in words for words in meanings):
        return _OCEANSITES
    if meanings or "flag_masks" in about:
        if len(codes):
            reading.notice(
                f"{quoted(flag.name)} has {len(codes)} flag_values and {len(meanings)}"
                " flag_meanings, so its flags were not evaluated."
            )
        return {}
    if not (is_users or "qartod" in f"{flag.name} {table} {about.text('long_name')}".lower()):
        reading.notice(
            f"{quoted(flag.name)} does not say what its flags mean. They were read as QARTOD's:"
            " 1 is good, 3 suspect and 4 failed. To pass them over, give --column quality=."
        )
    return QARTOD


def _meanings(flag: Variable) -> list[str]:
    said = flag.attributes.get("flag_meanings", "")
    if isinstance(said, list):
        return ["_".join(str(one).lower().split()) for one in said]
    text = str(said).lower()
    return ["_".join(one.split()) for one in text.split(",")] if "," in text else text.split()


def _assessed_bits(flag: Variable) -> dict[int, int]:
    """The masks of ARM's and tsdat's tests, each with what it means to fail it."""
    about = flag.attributes
    said = about.get("flag_assessments", [])
    words = said if isinstance(said, list) else str(said).split()
    pairs = list(zip(about.numbers("flag_masks"), words, strict=False))
    pairs += [(2**bit, about.text(f"bit_{bit + 1}_assessment")) for bit in range(31)]
    return {int(mask): _ASSESSMENTS[w.lower()] for mask, w in pairs if w.lower() in _ASSESSMENTS}


def _from_bits(codes: Floats, bits: dict[int, int]) -> Flags:
    marks = np.where(np.isnan(codes), 0, GOOD).astype(np.int8)
    failed = np.nan_to_num(codes).clip(0, 2**53).astype(np.int64)
    for mask, quality in sorted(bits.items(), key=lambda bit: bit[1]):
        marks[failed & mask != 0] = quality
    return marks
