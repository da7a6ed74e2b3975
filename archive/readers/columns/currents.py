"""The columns of a current: those that only their company explains, and those of each level."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from archive.readers.columns import kinds, names, units, water_names
from archive.readers.columns.labels import Label, canonical, key, split_words
from archive.readers.columns.names import Match
from archive.readers.columns.providers import Provider
from archive.readers.errors import Unreadable, listed
from archive.readers.options import ReadOptions, typed

_OF_CURRENTS = re.compile(r"\b(?:currents|current (?:meter|profil\w+|data|speed)|adc?p|aquadopp)\b")
_OF_THE_WATER = re.compile(r"\b(?:sea ?water|water|currents?|ucur|vcur)\b")
# In canonical form. Alone, each could be of the wind, of a ship or of the waves.
_BARE = {
    word: name
    for name, words in {
        "current_speed": "speed, velocity, vel, magnitude, mag, magnitude velocity, current",
        "current_towards": "direction, direction velocity, set",
        "current_u": "u, east, eastward, ve, east vel, east velocity, eastward velocity, u vel, "
        "u velocity, e vel, ucur, uvel",
        "current_v": "v, north, northward, vn, north vel, north velocity, northward velocity, "
        "v vel, v velocity, n vel, vcur, vvel",
        "current_depth": "depth, dep, deph",
        "current_level": "level, z",
    }.items()
    for word in words.split(", ")
}
_GIVE_WAY = ("mean_dir", "u", "v", "east", "north", "depth", "elevation")
_OF_THE_VELOCITY = {"u": "current_u", "v": "current_v"}

_Group = tuple[float | None, float | None, str]


def as_series(
    matches: Sequence[Match],
    labels: Sequence[Label],
    provider: Provider,
    titles: Iterable[str],
    options: ReadOptions,
) -> list[Match]:
    """For slow values. "Speed" and "U" are a current's if anything in the file says so."""
    matches = [_of_the_water(match) for match in matches]
    present = {match.name for match in matches}
    has_current = any(map(kinds.is_current, present))
    is_said = provider.currents_towards or any(
        _OF_CURRENTS.search(" ".join(split_words(title))) for title in titles
    )
    has_others = any(kinds.is_wind(name) or name in kinds.HEIGHTS for name in present)
    held = {match.index: match for match in matches}
    bare = [
        replace(found, index=index)
        for index, label in enumerate(labels)
        if index not in held or _gives_way(held[index])
        if (found := _bare(label, provider)) and found.name not in options.columns
    ]
    is_deep = any(m.name == "current_depth" or m.height or m.above_bed for m in bare)
    is_deep &= any(units.factor(m.unit, "m/s") in (0.01, 0.001) for m in bare)
    if has_current or ((is_said or is_deep) and not has_others):
        for match in bare:
            is_spoken_for = any(
                m.name == match.name and _group(m) == _group(match) for m in matches
            )
            if not is_spoken_for and not (has_others and _may_be_anothers(match, matches)):
                held[match.index] = match
    if any(kinds.is_current(match.name) for match in held.values()):
        return list(held.values())
    return [m for m in matches if m.is_users or m.name not in kinds.CURRENT_PLACES]


def of_first_level(matches: Iterable[Match]) -> list[Match]:
    """Without the currents of any level but the one nearest the surface."""
    matches = list(matches)
    return [match for match in matches if not _is_ours(match)] + next(iter(by_level(matches)), [])


def by_level(matches: Iterable[Match]) -> list[list[Match]]:
    """The columns of each level. Refuses several of which nothing tells the level."""
    own = list(filter(_is_ours, matches))
    picked = [match for match in own if match.is_users and kinds.is_current(match.name)]
    flows = [match for match in own if match.name in ("current_speed", *kinds.CURRENT_COMPONENTS)]
    groups = sorted(set(map(_group, picked[:1] or flows or own)), key=_from_the_top)
    levels = []
    for group in groups:
        level = [match for match in own if _group(match) == group or match.is_users]
        if len(groups) == 1:  # where one of two has no level, nothing speaks against sharing it
            lacking = {match.name for match in own} - {match.name for match in level}
            level += [m for m in own if m.name in lacking and _group(m) == (None, None, "")]
        levels.append(level)
    unplaced = [level for level in levels if not any(map(_gives_a_level, level))]
    if len(unplaced) > 1 and len(unplaced) == len(levels):
        first = [match for match in unplaced[0] if kinds.is_current(match.name)]
        example = " ".join(typed("columns", match.label.name, match.name) for match in first)
        raise Unplaced(
            f"It has currents at several levels, and does not say how deep they are:"
            f" {listed([level[0].label.name for level in unplaced], 6)}. Levels are never pooled.",
            f"Pick one, as in {example} --level -5; or put the depths in the headings, as in"
            ' "current speed at 5 m".',
        )
    return [level for level in levels if len(unplaced) == 1 or level not in unplaced]


class Unplaced(Unreadable):
    """Several currents would share one series."""


def _is_ours(match: Match) -> bool:
    return kinds.is_current(match.name) or match.name in kinds.CURRENT_PLACES


def _group(match: Match) -> _Group:
    return match.height, match.above_bed, match.series


def _from_the_top(group: _Group) -> tuple[bool, float, float, int, str]:
    level, above_bed, mark = group
    return level is None, -(level or 0), -(above_bed or 0), len(mark), mark


def _gives_a_level(match: Match) -> bool:
    return match.name in kinds.CURRENT_PLACES or _group(match)[:2] != (None, None)


def _of_the_water(match: Match) -> Match:
    """A channel of velocity whose name says that it is the water's."""
    label = match.label
    about = " ".join(split_words(f"{label.name} {label.standard_name} {label.description}"))
    if match.name in _OF_THE_VELOCITY and not match.is_users and _OF_THE_WATER.search(about):
        level = 0.0 if label.standard_name.startswith("surface_") else None
        return replace(match, name=_OF_THE_VELOCITY[match.name], height=level)
    return match


def _gives_way(match: Match) -> bool:
    return match.name in _GIVE_WAY and not match.is_users and match.rank >= 0


def _bare(label: Label, provider: Provider) -> Match | None:
    rest, place = water_names.located(label.name)
    *words, last = rest.split() or [""]
    unit = next((u for u in (last, " ".join(rest.split()[-2:])) if words and units.is_unit(u)), "")
    rest = rest.removesuffix(unit)
    name = _BARE.get(canonical(rest)) or _BARE.get(key(rest))
    if name is None or water_names.is_predicted(label):
        return None
    match = names.with_unit(Match(name, label, rank=70, unit=unit), provider)
    is_bare_current = key(rest) == "current" and not match.unit
    return names.at_place(match, place) if match.factor and not is_bare_current else None


def _may_be_anothers(match: Match, matches: Sequence[Match]) -> bool:
    """Beside waves or wind, only a heading with a level, or next to the speed's, is plain."""
    if match.name in kinds.CURRENT_PLACES:
        return not match.series and match.name == "current_depth"  # it is the water's
    follows = any(m.name == "current_speed" and m.index == match.index - 1 for m in matches)
    has_own = any(m.name == "mean_dir" and m.index != match.index for m in matches)
    has_waves = any(m.name in kinds.HEIGHTS for m in matches)
    return not (match.name == "current_towards" and follows and (has_own or not has_waves))
