"""Units and senses from free text. What is plain is acted on and told; a hint never is."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from archive.model.quantities import FILE_VARIABLES
from archive.readers.columns import conventions, kinds, names
from archive.readers.columns.labels import Label, canonical, split_words
from archive.readers.columns.names import Match
from archive.readers.errors import Unreadable, quoted
from archive.readers.options import ReadOptions
from archive.readers.table import prose, statements
from archive.readers.table.prose import Clause, Remark
from archive.readers.table.statements import FOREIGN, KINDS, Statement

_MOST_REMARKS = 200
# After a number, a unit belongs to that number.
_WORD = re.compile(r"(?<![\w/°])(?<!\d )(?<!\d-)°?[^\W\d_]+(?:/\w+)?(?![\w/])")
_OF_EVERYTHING = re.compile(r"\b(?:units?|values|measurements|data)\b", re.I)
# "Highest Hs in ft: 32" gives a value, and not the unit of a column.
_A_VALUE = re.compile(r"[:=]\s*(?:[-+]?\d[\d.,]*|(?:north|south|east|west|-)+)\s*$", re.I)
# Such words say that a unit is not the usual one, without naming one that can be converted.
_ANOTHER_SCALE = re.compile(
    r"\b(?:tenths|hundredths|beaufort|bft|douglas|(?:english|us|customary) units)\b"
    r"|(?:[x×*]|multiplied by|scaled by) ?100*\b(?![.,]\d)|\b(?:in|units? of) 0?\.0*1 ?[a-z]",
    re.I,
)
_RADIANS = re.compile(r"\brad(?:ians?)?\b", re.I)


def apply(
    matches: Sequence[Match], remarks: Sequence[Remark], has_unknown: bool, options: ReadOptions
) -> list[Match]:
    """The matches with what the remarks state. A line's likely hint is asked about."""
    read = [(one, *statements.read(one, matches, has_unknown)) for one in remarks[:_MOST_REMARKS]]
    settled = []
    questions: list[tuple[Remark, Match, str]] = []
    for match in matches:
        said = [(one, s) for one, stated, _ in read for s in stated if match in s.about]
        standard = match.label.standard_name
        is_turned = match.towards and conventions.described(standard).towards is not None
        if is_turned and any(standard in one.text for one in remarks):
            match = _noted(match, f"{quoted(match.label.name)} was turned, as {quoted(standard)}.")
        match = _with_statements(match, said, options)
        for remark, stated, rest in read if match.name not in options.units else ():
            for hint, is_likely in _hints(match, remark, stated, rest, bool(said)):
                if is_likely and not (kinds.is_auxiliary(match.name) or remark.place):
                    questions.append((remark, match, hint))
                match = _noted(match, _doubt(remark, match, hint))
            if not match.unit and any(_hints_at_a_scale(match, clause) for clause in rest):
                match = _noted(match, _doubt_of_scale(remark, match))
        settled.append(match)
    if questions:
        raise _question(questions)
    return settled


def doubts(matches: Sequence[Match], remarks: Sequence[Remark], options: ReadOptions) -> list[str]:
    """Notices for remarks below the first row, which may be about any part of the table."""
    return [
        _doubt(remark, match, hint)
        for match in matches
        if match.name not in options.units and not match.by_remark
        for remark in remarks
        for hint, _ in _hints(match, remark, [], prose.clauses(remark), False)
    ]


def _with_statements(
    match: Match, said: list[tuple[Remark, Statement]], options: ReadOptions
) -> Match:
    senses = set()
    for remark, statement in said:
        radians = _RADIANS.search(statement.convention)
        if unit := statement.unit or (radians[0] if radians else ""):
            match = _with_unit(match, unit, remark, options)
        convention = conventions.described(statement.convention)
        if convention.towards is None and "nautical" in statement.convention.lower():
            convention = convention._replace(towards=False)
        if convention.towards is not None:
            senses.add(convention.towards)
            match = _with_sense(match, convention, remark)
        is_open = len(senses) > 1 or (convention.cartesian and convention.towards is None)
        if is_open and match.name not in options.units:
            raise _question([(remark, match, "cartesian-" * convention.cartesian + "towards")])
        if match.magnetic is None:
            match = replace(match, magnetic=conventions.is_magnetic(statement.convention))
    return match


def _with_unit(match: Match, unit: str, remark: Remark, options: ReadOptions) -> Match:
    title, stated = quoted(match.label.name), match.in_unit(unit)
    if not match.unit:
        stated = replace(stated, by_remark=True)
        if (stated.factor, stated.offset) == (1, 0):
            return stated
        cure = f"If that is wrong, give --unit {match.name}={_own(match)}."
        return _noted(stated, f"{remark} made {title} be converted from {unit}. {cure}")
    if (stated.factor, stated.offset) == (match.factor, match.offset):
        return match
    if match.by_remark and match.name not in options.units:
        raise _question([(remark, match, unit)])
    note = f"{remark} disagrees with the heading of {title}, whose {quoted(match.unit)} counts."
    return _noted(match, f"{note} If the line is right, give --unit {match.name}={unit}.")


def _with_sense(match: Match, said: conventions.Convention, remark: Remark) -> Match:
    title, sense = quoted(match.label.name), "towards" if said.towards else "from"
    towards = names.is_reversed(match.name, Label(sense), False)
    if names.states_sense(match.label) and towards != match.towards:
        note = f"{remark} disagrees with the heading of {title}, which counts."
        return _noted(match, f"{note} If the line is right, give --unit {match.name}={sense}.")
    notes = tuple(note for note in match.notes if "was turned" not in note)
    match = replace(match, towards=towards, cartesian=said.cartesian, notes=notes, is_open=False)
    if not (towards or said.cartesian):
        return match
    what = "Cartesian and " * said.cartesian + f'"{sense}"'
    own = "towards" if kinds.is_current(match.name) else "from"
    cure = f"If that is wrong, give --unit {match.name}={own}."
    return _noted(match, f"{remark} made {title} be turned, as {what}. {cure}")


def _hints(
    match: Match, remark: Remark, stated: list[Statement], rest: list[Clause], is_stated: bool
) -> Iterator[tuple[str, bool]]:
    """Each other unit or sense that a remark suggests, as --unit takes it, and if it is likely."""
    is_direction = kinds.is_direction(match.name)
    for clause in rest:
        is_bare = len(split_words(clause.text)) == 1 and _mentions(remark.bare, match)
        is_its = _mentions(clause.text, match)
        is_general = not is_direction and _OF_EVERYTHING.search(clause.text)
        if not (is_its or is_bare or is_general):
            continue
        is_foreign = FOREIGN.search(remark.bare if is_bare else clause.text)
        is_sure = not (
            clause.is_hedged or is_foreign or is_stated or prose.NEGATION.search(clause.text)
        )
        is_sure &= not _A_VALUE.search(clause.text)
        is_sure &= not any(FOREIGN.search(other.text) for other in rest[: rest.index(clause)])
        words = [
            word
            for word in _WORD.findall(re.sub("(?i)imperial", "ft", clause.text))
            if len(word) > 1 and word != "in"
        ]
        offered = [word for word in words if statements.is_unit_of(match, word)]
        others = [word for word in offered if _differs(match, word)]
        if others and (is_stated or not match.unit) and (is_its or is_bare or not is_foreign):
            is_alone = others == offered and not re.search(r"\bm\b", clause.text)
            yield others[0], bool(is_sure and is_alone and (is_its or is_bare))
        if is_direction and not (names.states_sense(match.label) or kinds.is_current(match.name)):
            said = conventions.described(clause.text)
            if said.cartesian and not match.cartesian:
                yield "cartesian-towards", is_sure
            elif not match.towards and (said.towards or conventions.hints_at_towards(clause.text)):
                yield "towards", is_sure and bool(said.towards)
    if match.name == "wind_dir" and not (is_stated or names.states_sense(match.label)):
        is_turned = any(conventions.described(one.convention).towards for one in stated)
        if not re.search(r"wave|wind", remark.bare, re.I):
            if is_turned:
                yield "towards", False
            if not match.unit and any(_RADIANS.search(one.convention) for one in stated):
                yield "rad", False


def _hints_at_a_scale(match: Match, clause: Clause) -> bool:
    is_general = match.name in (*kinds.HEIGHTS, "wind_speed") and re.match(
        r"(?:all )?(?:\w+ )?(?:units|values|data)\b", clause.text, re.I
    )
    is_its = (is_general or _mentions(clause.text, match)) and not FOREIGN.search(clause.text)
    return bool(is_its and _ANOTHER_SCALE.search(clause.text))


def _mentions(text: str, match: Match) -> bool:
    """Whether a text has the column's name, or a word for its kind and none for another's."""
    written = split_words(text)
    titles = {*written, *map("".join, pairwise(written))} - KINDS.keys()
    if len(match.label.key) > 1 and match.label.key in titles:
        return True
    singular = " ".join(word.removesuffix("s") for word in written)
    words = [word.removesuffix("s") for word in f"{singular} {canonical(singular)}".split()]
    words += [word.removesuffix("s") for word in canonical(text).split()]
    # Masts and buoys have a height too.
    if "height" in written[1:] and {"wave", "significant", "sea"}.isdisjoint(words):
        return False
    is_wind = kinds.is_wind(match.name)
    if kinds.is_direction(match.name):
        is_whose = "wind" in words if is_wind else "wave" in words or "wind" not in words
        is_current = "current" in words and "wave" not in words and "wind" not in words
        return is_whose and not is_current and not {"direction", "convention"}.isdisjoint(words)
    return any(match.name in KINDS.get(word, ()) for word in words)


def _differs(match: Match, unit: str) -> bool:
    other = match.in_unit(unit)
    return (other.factor, other.offset) != (match.factor, match.offset)


def _own(match: Match) -> str:
    ours = FILE_VARIABLES[match.name].unit
    return {"°C": "degC", "degree": "deg", "m²/Hz": "m2/Hz"}.get(ours, ours)


def _noted(match: Match, note: str) -> Match:
    return match if note in match.notes else replace(match, notes=(*match.notes, note))


def _doubt(remark: Remark, match: Match, hint: str) -> str:
    return (
        f"{remark} does not plainly say that {quoted(match.label.name)} is {_in_words(hint)}, and"
        f" changed nothing. If it is, give --unit {match.name}={hint}."
    )


def _doubt_of_scale(remark: Remark, match: Match) -> str:
    return (
        f"{remark} suggests that {quoted(match.label.name)} is not in {_own(match)}, and changed"
        f" nothing. If so, give --unit {match.name}=UNIT."
    )


def _question(questions: list[tuple[Remark, Match, str]]) -> Unreadable:
    remark, first, hint = questions[0]
    so = {match.name: hint for _, match, hint in questions}
    otherwise = {m.name: "from" if "towards" in hint else _own(m) for _, m, hint in questions}
    either, other = (
        " ".join(f"--unit {name}={unit}" for name, unit in told.items()) for told in (so, otherwise)
    )
    cause = f"{quoted(remark.bare)} leaves open whether {quoted(first.label.name)} is"
    return Unreadable(
        f"{cause} {_in_words(hint)}.", f"Give {either}, or else {other}.", remark.line or None
    )


def _in_words(hint: str) -> str:
    return f'"{hint}"' if hint.endswith("towards") else f"in {hint}"
