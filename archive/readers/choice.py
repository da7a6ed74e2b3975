"""The column or variable that serves for each quantity, by the file's names and the options."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from archive.model.quantities import CHANNELS, FILE_VARIABLES
from archive.model.records import Content
from archive.readers import names, units
from archive.readers.names import Match
from archive.readers.options import ReadOptions
from archive.readers.providers import NOBODY, Provider
from archive.readers.refusals import Unreadable, listed, quoted
from archive.readers.words import Label, key

Chosen = dict[str, Match]

HEIGHTS = ("hm0", "h13")
_ESSENTIAL = (*HEIGHTS, *CHANNELS, "west", "density", "frequency")
# A file that gives one of these in feet, and the others without a unit, means feet for all.
_SAME_UNIT = (("hm0", "h13", "hmax"), ("elevation", "east", "north", "west"), ("u", "v"))
_STANDARD_WIND_HEIGHT = 10.0


def find_label(labels: Sequence[Label], wanted: str) -> int | None:
    """The place of the column that a user names, with or without its unit, or by its number."""
    tests = (
        lambda label: label.name.strip() == wanted.strip(),
        lambda label: key(label.name) == key(wanted) != "",
        lambda label: label.key == key(wanted) != "",
    )
    for test in tests:
        for index, label in enumerate(labels):
            if test(label):  # type: ignore[no-untyped-call]
                return index
    is_number = wanted.isdecimal() and 1 <= int(wanted) <= len(labels)
    return int(wanted) - 1 if is_number else None


def require_label(labels: Sequence[Label], wanted: str, option: str) -> int:
    index = find_label(labels, wanted)
    if index is None:
        cure = f"Give {option} one of {listed([label.name for label in labels], 40)}."
        raise Unreadable(f"It has no column or variable {quoted(wanted)}.", cure)
    return index


def candidates(labels: Sequence[Label], provider: Provider, options: ReadOptions) -> list[Match]:
    """Every label that stands for one of our quantities. The user's word outranks the file's."""
    told = {name: text for name, text in options.named_columns().items() if name in FILE_VARIABLES}
    matches = []
    for name, wanted in told.items():
        if wanted:
            index = require_label(labels, wanted, "--column or --channels")
            own = names.identify(labels[index], provider)
            hint = own if own and own.name == name else Match(name, labels[index])
            match = replace(hint, rank=-2, vague=False, index=index)
            matches.append(names.with_unit(match, provider))
    taken = {match.index for match in matches}
    for index, label in enumerate(labels):
        found = None if options.channels or index in taken else names.identify(label, provider)
        if found and found.name not in told:
            matches.append(replace(found, index=index))
    return matches


def choose(
    matches: Collection[Match], provider: Provider, options: ReadOptions, content: Content
) -> Chosen:
    """The best match for each quantity, with its unit settled."""
    rivals: dict[str, list[Match]] = defaultdict(list)
    has_wind_v = any(match.name == "wind_v" for match in matches)
    for match in matches:
        if match.name == "wind_u" and match.height and not has_wind_v:
            match = replace(match, name="wind_speed")  # alone, U10 is the speed
        rivals[match.name].append(_with_told_unit(match, options))
    chosen = {name: _best(found, provider, content) for name, found in rivals.items()}
    for name, match in list(chosen.items()):
        if match.factor is None:
            cause = f"The unit {quoted(match.unit)} of {quoted(match.label.name)} is not known."
            cure = f"Give --unit {name}=UNIT, one of {units.examples(FILE_VARIABLES[name].unit)}."
            if name in _ESSENTIAL:
                raise Unreadable(cause, cure)
            content.notices.append(f"{cause} It was not read. {cure}")
            del chosen[name]
    _share_units(chosen, content)
    return chosen


def describe(chosen: Chosen, content: Content) -> None:
    """Tell the user how each quantity was read."""
    for name, match in sorted(chosen.items(), key=lambda item: item[1].index):
        ours = FILE_VARIABLES[name].unit
        details = [f"in {ours}"] if ours != "1" and match.factor == 1 else []
        if match.factor != 1:
            details.append(f"converted from {quoted(match.unit)} to {ours}")
        if match.towards:
            details.append('turned from "towards" to "from"')
        if match.height:
            details.append(f"at {match.height:g} m")
        content.understood.append(", ".join([f"{name}: {quoted(match.label.name)}", *details]))
        if match.vague and name != "spread":
            content.notices.append(_vague_notice(match))


def _vague_notice(match: Match) -> str:
    label = quoted(match.label.name)
    if match.name == "hm0":
        return f"{label} is not specified as Hm0 or H1/3; it serves as the significant height."
    other = "tm01" if match.name == "tm02" else "peak_dir"
    cure = f"If it is another, say so, as in --column {other}=NAME."
    return f"{label} does not say which it is, and was read as {match.name}. {cure}"


def _with_told_unit(match: Match, options: ReadOptions) -> Match:
    unit = options.units.get(match.name)
    if match.name == "h13" and not match.unit:  # it may be the file's only height
        unit = unit or options.units.get("hm0")
    if unit is None:
        return match
    towards = match.name in names.DIRECTIONS and names.is_towards(Label("", unit), match.towards)
    if match.name in names.DIRECTIONS and unit.lower() in ("from", "to", "towards"):
        return replace(match, towards=towards)
    factor = units.factor(unit, FILE_VARIABLES[match.name].unit)
    return replace(match, unit=unit, factor=factor, towards=towards)


def _best(rivals: list[Match], provider: Provider, content: Content) -> Match:
    def merit(match: Match) -> tuple[bool, float, bool, int]:
        # A wind of unknown height comes after one at 10 m, and before the others.
        off = abs(match.height - _STANDARD_WIND_HEIGHT) if match.height else 0.1
        return match.factor is None, off, match.vague, match.rank

    best, *others = sorted(rivals, key=merit)
    if best.name in (*HEIGHTS, *CHANNELS) and others:
        tied = [best, *(m for m in others if (merit(m), m.factor) == (merit(best), best.factor))]
        # The providers that repeat a name put the total sea first.
        if len(tied) > 1 and provider is NOBODY:
            found = ", ".join(f"{quoted(m.label.name)} (number {m.index + 1})" for m in tied[:12])
            cure = f"Give --column {best.name}=NAME, or its number."
            raise Unreadable(f"Several columns could be {best.name}: {found}.", cure)
        if provider is NOBODY:
            passed = listed([match.label.name for match in others])
            content.notices.append(
                f"{quoted(best.label.name)} was preferred to {passed} for {best.name}."
                f" To take another, give --column {best.name}=NAME."
            )
    return best


def _share_units(chosen: Chosen, content: Content) -> None:
    for family in _SAME_UNIT:
        members = [chosen[name] for name in family if name in chosen]
        stated = next((match for match in members if match.unit), None)
        for match in members:
            if stated and stated.factor != 1 and not match.unit:
                chosen[match.name] = replace(match, unit=stated.unit, factor=stated.factor)
                content.notices.append(
                    f"{quoted(match.label.name)} has no unit, and was read in"
                    f" {quoted(stated.unit)} like {quoted(stated.label.name)}."
                )
