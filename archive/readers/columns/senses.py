"""Doubts about whose a direction is, and which way it points."""

from dataclasses import replace

from archive.readers.columns import conventions, kinds
from archive.readers.columns.labels import key
from archive.readers.columns.names import Match
from archive.readers.columns.providers import Provider
from archive.readers.errors import quoted
from archive.readers.options import ReadOptions, typed


def doubt(chosen: dict[str, Match], provider: Provider, options: ReadOptions) -> None:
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
