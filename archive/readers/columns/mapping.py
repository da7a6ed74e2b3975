"""The column or variable that serves for each quantity, by the file's names and the options."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from archive.model.quantities import CHANNELS, FILE_VARIABLES
from archive.model.records import Content
from archive.model.variables import STANDARD_WIND_HEIGHT
from archive.readers.columns import (
    conventions,
    currents,
    kinds,
    names,
    system_names,
    units,
    water_names,
)
from archive.readers.columns.kinds import HEIGHTS
from archive.readers.columns.labels import Label, key, split_words
from archive.readers.columns.names import Match
from archive.readers.columns.providers import GENERIC, Provider
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.options import ReadOptions, typed

Chosen = dict[str, Match]

_WORD = re.compile(r"[^\W_]+")
_STATISTICS = ("max", "min", "mean", "std")  # which mark no series
_ESSENTIAL = (*HEIGHTS, *CHANNELS, "west", "density", "frequency")
# A file that gives one of these in feet, and the others without a unit, means feet for all.
_SAME_UNIT: tuple[tuple[str, ...], ...] = (
    ("hm0", "h13", "hmax"),
    ("elevation", "east", "north", "west"),
    ("u", "v"),
)
_SAME_UNIT += (("hm0", *kinds.SYSTEM_HEIGHTS), ("current_speed", *kinds.CURRENT_COMPONENTS))
_UNIT_LIKE = dict.fromkeys(("h13", *kinds.SYSTEM_HEIGHTS), "hm0")
_UNIT_LIKE |= dict.fromkeys(kinds.CURRENT_COMPONENTS, "current_speed")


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
    given = {name: text for name, text in options.named_columns().items() if name in FILE_VARIABLES}
    matches = []
    for name, wanted in given.items():
        if wanted:
            index = require_label(labels, wanted, "--column or --channels")
            own = names.identify(labels[index], provider)
            hint = own if own and own.name == name else Match(name, labels[index])
            if kinds.is_current(name) and hint is not own:
                hint = names.at_place(hint, water_names.located(hint.label.name)[1])
            twins = [place for place, other in enumerate(labels) if other == labels[index]]
            match = replace(hint, rank=names.USERS_RANK, vague=False, index=index)
            match = replace(match, twin=(twins.index(index), len(twins)))
            matches.append(names.with_unit(match, provider))
    taken = {match.index for match in matches}
    mark = _mark_of_series(matches)
    for index, label in enumerate(labels):
        found = None if options.channels or index in taken else names.identify(label, provider)
        if mark and index not in taken and (plain := _without_mark(label, mark, provider)):
            note = f"{quoted(label.name)} was read as {plain.name}, to go with the height."
            found = replace(plain, label=label, rank=-1, notes=(*plain.notes, note))
        if found and found.name not in given:
            matches.append(replace(found, index=index))
    return matches


def _mark_of_series(matches: list[Match]) -> str | None:
    """The word by which the user's height differs from a known name, as in "Hs_model"."""
    for label in (match.label for match in matches if match.name in HEIGHTS):
        known = names.identify(label, GENERIC)
        for word in _WORD.findall(label.name) if not (known and known.factor) else ():
            plain = _without_mark(label, word, GENERIC)
            if plain and plain.name in HEIGHTS and word.lower() not in _STATISTICS:
                return str(word)
    return None


def _without_mark(label: Label, mark: str, provider: Provider) -> Match | None:
    name, count = re.subn(rf"(?<![^\W_]){re.escape(mark)}(?![^\W_])", "", label.name)
    plain = replace(label, name=name.strip(" _.-"))
    return names.identify(plain, provider) if count == 1 else None


def with_air_pressure(
    matches: list[Match], provider: Provider, options: ReadOptions
) -> list[Match]:
    """In a time series, a plain "pressure" is the air's if it is in hPa or beside the weather."""
    present = {match.name for match in matches}
    if "air_pressure" in present or "air_pressure" in options.columns:
        return matches
    has_weather = "air_temperature" in present or any(map(kinds.is_wind, present))
    found = []
    for match in matches:
        about = key(f"{match.label.name} {match.label.standard_name} {match.label.description}")
        is_submerged = any(word in about for word in ("sea", "water", "abs", "gauge"))
        if match.name == "pressure" and not match.is_users and not is_submerged:
            air = names.with_unit(replace(match, name="air_pressure", vague=True), provider)
            is_gauges = air.factor is None and match.factor is not None  # in dbar, or m of water
            if not is_gauges and (has_weather or key(air.unit) == "hpa"):
                found.append(air)
    return matches + found


def choose(
    matches: Collection[Match], provider: Provider, options: ReadOptions, content: Content
) -> Chosen:
    """The best match for each quantity, with its unit settled."""
    competing: dict[str, list[Match]] = defaultdict(list)
    has_wind_v = any(match.name == "wind_v" for match in matches)
    for match in _without_further_currents(matches, content):
        if match.name == "wind_u" and match.height and not has_wind_v:
            match = replace(match, name="wind_speed")  # alone, U10 is the speed
        competing[match.name].append(with_unit_option(match, options))
    chosen = {name: _best(found, provider, content) for name, found in competing.items()}
    _of_one_place(competing, chosen, provider, content)
    # An unspecified spread is the peak's only beside the peak's direction and no other.
    is_at_peak = "peak_dir" in chosen and "mean_dir" not in chosen
    if "spread" in chosen and chosen["spread"].vague and not is_at_peak:
        del chosen["spread"]
    for name, match in list(chosen.items()):
        if name in provider.open_units and not match.unit:
            metric, english = ("m", "ft") if name == "water_level" else ("cm/s", "kn")
            cause = f"It does not say whether {quoted(match.label.name)} is in metric units."
            raise Unreadable(
                cause, f"Give --unit {name}={metric}, or else --unit {name}={english}."
            )
        if match.factor is None:
            cause = f"The unit {quoted(match.unit)} of {quoted(match.label.name)} is not known."
            cure = f"Give --unit {name}=UNIT, one of {units.examples(FILE_VARIABLES[name].unit)}."
            if name in _ESSENTIAL:
                raise Unreadable(cause, cure)
            content.notices.append(f"{cause} It was not read. {cure}")
            del chosen[name]
    _with_their_heights(chosen)
    _share_units(chosen, content)
    _at_one_level(competing, chosen, content)
    _doubt_senses(chosen, provider, options)
    return chosen


def _without_further_currents(matches: Collection[Match], content: Content) -> list[Match]:
    try:
        return currents.of_first_level(matches)
    except currents.Unplaced as refusal:
        if not any(match.name in HEIGHTS for match in matches):
            raise
        content.notices.append(f"{refusal.cause} They were not read. {refusal.cure}")
        return [match for match in matches if not kinds.is_current(match.name)]


def _with_their_heights(chosen: Chosen) -> None:
    """A system's period or direction needs its height, and one component needs the other."""
    for name, match in list(chosen.items()):
        height = kinds.system_height(name)
        if height and height not in chosen and not (match.is_users or match.label.name == name):
            del chosen[name]
    if len(lone := chosen.keys() & set(kinds.CURRENT_COMPONENTS)) == 1:
        del chosen[lone.pop()]
    swell = chosen.get("hm0_swell")
    if swell and swell.rank == system_names.FIRST_SWELL_RANK:
        note = f"{quoted(swell.label.name)} is only the first swell, and serves as the swell."
        chosen["hm0_swell"] = replace(swell, notes=(*swell.notes, note))
    if (tide := chosen.get("tide")) and not tide.is_users and "water_level" not in chosen:
        note = f"{quoted(tide.label.name)} was read as the predicted tide. If it is the observed"
        note += f" level, give {typed('columns', tide.label.name, 'water_level')}."
        chosen["tide"] = replace(tide, notes=(*tide.notes, note))


def describe(chosen: Chosen, content: Content) -> None:
    """Tell the user how each quantity was read."""
    for name, match in sorted(chosen.items(), key=lambda item: item[1].index):
        ours = FILE_VARIABLES[name].unit
        is_converted = match.factor != 1 or match.offset != 0
        details = [f"in {ours}"] if ours != "1" and not is_converted else []
        if is_converted:
            details.append(f"converted from {quoted(match.unit)} to {ours}")
        if match.cartesian:
            details.append("turned from Cartesian to clockwise from north")
        if match.towards:
            is_from = names.is_reversed(name, Label("towards"), False)
            details.append('turned from "towards" to "from"' if is_from else 'turned from "from"')
        if match.height is not None:
            details.append(f"at {match.height:g} m")
        content.understood.append(", ".join([f"{name}: {quoted(match.label.name)}", *details]))
        if match.vague:
            content.notices.append(_vague_notice(match))
        content.notices += match.notes


def _vague_notice(match: Match) -> str:
    label = quoted(match.label.name)
    if match.name == "hm0":
        return f"{label} is not specified as Hm0 or H1/3; it serves as the significant height."
    if match.name == "spread":
        cure = "If it is the mean spread, leave it out with --column spread=."
        return f"{label} was read as the spread at the peak. {cure}"
    if kinds.system_height(match.name):
        cure = f"If it is a mean period, leave it out with --column {match.name}=."
        return f"{label} does not say which period it is, and was read as the peak's. {cure}"
    if kinds.is_auxiliary(match.name):
        cure = f"If it is not, leave it out with --column {match.name}=."
        return f"{label} was read as {match.name}. {cure}"
    other = "tm01" if match.name == "tm02" else "peak_dir"
    cure = f"If it is another, say so, as in --column {other}=NAME."
    return f"{label} does not say which it is, and was read as {match.name}. {cure}"


def with_unit_option(match: Match, options: ReadOptions) -> Match:
    unit = options.units.get(match.name)
    # H1/3 may be the file's only height, and components its only current.
    if match.name in _UNIT_LIKE and not match.unit:
        unit = unit or options.units.get(_UNIT_LIKE[match.name])
    if unit is None:
        return match
    convention = conventions.stated(unit) if kinds.is_direction(match.name) else None
    if convention is None:
        given = replace(match.in_unit(unit), by_remark=False, notes=())
        if (
            match.unit
            and match.factor
            and (match.factor, match.offset) != (given.factor, given.offset)
        ):
            note = f"{quoted(match.label.name)} is said to be in {quoted(match.unit)},"
            given = replace(given, notes=(f"{note} but was read in {unit}, as --unit says.",))
        return given
    if convention.towards is not None:
        sense = Label("towards" if convention.towards else "from")
        is_reversed = names.is_reversed(match.name, sense, False)
        match = replace(match, towards=is_reversed, cartesian=convention.cartesian, notes=())
        match = replace(match, is_open=False)
    return match.in_unit(convention.unit) if convention.unit else match


def _of_one_place(
    competing: dict[str, list[Match]], chosen: Chosen, provider: Provider, content: Content
) -> None:
    """Where columns repeat for several places, take every quantity from the height's place."""
    lead = chosen.get("hm0") or chosen.get("h13")
    if lead is None or provider.name:
        return
    for name, match in list(chosen.items()):
        if match.is_users or match is lead or kinds.is_current(name):
            continue
        twins = [other for other in competing[name] if other.label.name == match.label.name]
        if lead.series and match.series:
            same = [other for other in competing[name] if other.series == lead.series]
        elif len(twins) == lead.twin[1] > 1:
            same = [twins[lead.twin[0]]]
        elif not (same := _named_like(lead, match, competing[name])):
            continue
        if same:
            chosen[name] = min(same, key=_score)
        else:
            del chosen[name]
            content.notices.append(
                f"{quoted(match.label.name)} was not read, since it seems to be from another"
                f" place than {quoted(lead.label.name)}."
            )


def _named_like(lead: Match, best: Match, competing: list[Match]) -> list[Match]:
    """Of "tp_buoy1" and "tp_buoy2", the one whose own word is in the height's name too."""
    words = {match: set(split_words(match.label.name)) for match in competing}
    tied = [match for match in competing if _score(match) == _score(best)]
    own = set(split_words(lead.label.name)) - set.intersection(*map(words.__getitem__, tied))
    return [match for match in tied if own & words[match] - {"wave", "m"}]


def _doubt_senses(chosen: Chosen, provider: Provider, options: ReadOptions) -> None:
    """Note the wave directions whose sense was not given, where that leaves a doubt."""
    directions = [name for name in chosen if kinds.is_direction(name) and kinds.is_of_waves(name)]
    lone = [match for name, match in chosen.items() if kinds.is_wind(name) and not match.is_users]
    if (
        "hm0" in chosen
        and not directions
        and [match.label.key for match in lone] in (["wdir"], ["wd"])
    ):
        note = (
            f"{quoted(lone[0].label.name)} was read as the wind's direction. If it is the waves',"
        )
        note += f" give {typed('columns', lone[0].label.name, 'mean_dir')}."
        chosen[lone[0].name] = replace(lone[0], notes=(*lone[0].notes, note))
    for name in directions:
        speed = chosen.get("wind_speed")
        is_bare = chosen[name].vague and "wave" not in key(chosen[name].label.name)
        if is_bare and speed and "wind_dir" not in chosen and chosen[name].index == speed.index + 1:
            title = chosen[name].label.name
            note = f"{quoted(title)} follows the wind's speed, but was read as the waves'. If it is"
            note += f" the wind's, give {typed('columns', title, 'wind_dir')}."
            chosen[name] = replace(chosen[name], notes=(*chosen[name].notes, note))
    given = {name: conventions.stated(options.units.get(name, "")) for name in directions}
    told = [name for name, said in given.items() if said and said.towards is not None]
    for name in directions:
        match = chosen[name]
        if name in told:
            continue
        if told and (match.towards, match.cartesian) != (
            chosen[told[0]].towards,
            chosen[told[0]].cartesian,
        ):
            note = f"{quoted(match.label.name)} was not read in the sense given for {told[0]}."
            note += f" If it should be, give {typed('units', options.units[told[0]], name)}."
        elif provider.direction_doubt and not told:
            note = provider.direction_doubt.format(name=name)
        else:
            continue
        chosen[name] = replace(match, notes=(*match.notes, note))


def _at_one_level(competing: dict[str, list[Match]], chosen: Chosen, content: Content) -> None:
    """Take the rest of the wind from the level of its speed, or not at all."""
    winds = [
        name for name in ("wind_speed", "wind_u", *chosen) if name in chosen and kinds.is_wind(name)
    ]
    if not winds:
        return
    lead = chosen[winds[0]]
    other_levels = {match.height for match in competing[lead.name]} - {lead.height}
    for name in dict.fromkeys(name for name in winds if name != lead.name):
        options = [match for match in competing[name] if match.factor is not None]
        same = [match for match in options if match.height == lead.height]
        # Where one of the two has no height, nothing speaks against their sharing it.
        same = same or [
            match
            for match in options
            if match.height is None
            or (lead.height is None and match.height not in other_levels and match is chosen[name])
        ]
        if same:
            chosen[name] = min(same, key=_score)
        else:
            content.notices.append(other_level_notice(chosen.pop(name), lead))


def other_level_notice(match: Match, lead: Match) -> str:
    return (
        f"{quoted(match.label.name)} was not read, since it is not from the level of"
        f" {quoted(lead.label.name)}. Levels are never pooled."
    )


def _score(match: Match) -> tuple[bool, float, bool, int]:
    # A wind of unknown height comes after one at 10 m, and before the others.
    off = abs(match.height - STANDARD_WIND_HEIGHT) if match.height else 0.1
    return match.factor is None, off, match.vague, match.rank


def _best(competing: list[Match], provider: Provider, content: Content) -> Match:
    best, *others = sorted(competing, key=_score)
    if best.name in (*HEIGHTS, *CHANNELS) and others:
        tied = [best, *(m for m in others if (_score(m), m.factor) == (_score(best), best.factor))]
        # The providers that repeat a name put the total sea first.
        if len(tied) > 1 and not provider.name:
            found = ", ".join(f"{quoted(m.label.name)} (number {m.index + 1})" for m in tied[:12])
            cure = f"Give --column {best.name}=NAME, or its number."
            raise Unreadable(f"Several columns could be {best.name}: {found}.", cure)
        if not provider.name:
            passed = listed([match.label.name for match in others])
            content.notices.append(
                f"{quoted(best.label.name)} was preferred to {passed} for {best.name}."
                f" To take another, give --column {best.name}=NAME."
            )
    return best


def _share_units(chosen: Chosen, content: Content) -> None:
    for family in _SAME_UNIT:
        members = [chosen[name] for name in family if name in chosen]
        stated = next((match for match in members if match.unit and not match.by_remark), None)
        for match in members:
            if stated and stated.factor != 1 and not match.unit:
                chosen[match.name] = replace(
                    match, unit=stated.unit, factor=stated.factor, notes=()
                )
                content.notices.append(
                    f"{quoted(match.label.name)} has no unit, and was read in"
                    f" {quoted(stated.unit)} like {quoted(stated.label.name)}."
                )
