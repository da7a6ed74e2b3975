"""A current's sense and level, settled, and its speed and direction from components."""

import numpy as np

from archive.arrays import Flags, Floats, Times
from archive.model.records import Content
from archive.readers.columns import kinds
from archive.readers.columns.labels import split_words
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import NEAR_SURFACE
from archive.readers.errors import Unreadable, quoted
from archive.readers.options import ReadOptions
from archive.readers.values import numbers

LEVEL = "current_level"
GIVE_THE_DEPTH = "Give --water-depth M, so that the heights become levels below the surface."
_APART = 0.5  # m between depths that are levels of their own
_LAYER = 5.0  # m: the most that a tide is taken to move one sensor
_FEW_LEVELS = 4  # for each bin: more than deployments explain, so the depths ride on the tide


def is_asked_about(chosen: Chosen, content: Content) -> bool:
    """Whether a doubt about the current refuses the file. Beside waves it costs only itself."""
    held = content.sea_states.values if content.sea_states else {}
    return not (content.spectra or any(name in kinds.HEIGHTS for name in (*chosen, *held)))


def settle_sense(values: dict[str, Floats], chosen: Chosen, content: Content) -> None:
    """A direction that could be "from" is not read."""
    _doubt_the_axes(values, chosen, content)
    match = chosen.get("current_towards")
    if match is None or not match.is_open or "current_towards" not in values:
        return
    cause = (
        f"{quoted(match.label.name)} does not say whether the current flows towards that"
        " direction or comes from it."
    )
    cure = "Give --unit current_towards=towards, or else --unit current_towards=from."
    if np.isnan(values["current_towards"]).all():
        return
    if values.keys() >= set(kinds.CURRENT_COMPONENTS):
        content.notices.append(f"{cause} The components gave the direction.")
    elif is_asked_about(chosen, content):
        raise Unreadable(cause, cure)
    else:
        content.notices.append(f"{cause} It was not read. {cure}")
    del values["current_towards"], chosen["current_towards"]


def place(
    time: Times,
    values: dict[str, Floats],
    chosen: Chosen,
    options: ReadOptions,
    content: Content,
    water_depth: float | None,
) -> None:
    """Give the rows their `current_level`, from whichever way the file has of saying it."""
    given = {name: values.pop(name) for name in kinds.CURRENT_PLACES if name in values}
    own = [match for name, match in chosen.items() if name in values and kinds.is_current(name)]
    if not own:
        return
    named = next((match.height for match in own if match.height is not None), None)
    above_bed = next((match.above_bed for match in own if match.above_bed is not None), None)
    if above_bed is not None:
        given = {"current_height": np.full(len(time), above_bed)}
    if named is not None and not any(chosen[name].is_users for name in given if name in chosen):
        values[LEVEL] = np.full(len(time), named)
        return
    if not given and _differs_within_a_time(time, values.get("depth")):
        given["current_depth"], chosen["current_depth"] = values.pop("depth"), chosen.pop("depth")
    if not given:
        has_waves = not is_asked_about(chosen, content)  # or else its rows are asked about
        if has_waves and _differs_within_a_time(time, values[own[0].name]):
            cause = "It has several currents for each time, and no depths."
            _leave_out(cause, "Give --column current_depth=NAME.", values, chosen, content)
        elif own[0].series and options.level is None:
            _once(
                content.notices,
                f"{quoted(own[0].label.name)} gives no depth, so its level is unknown. State it"
                " with --level M, or keep it from other such currents with --source NAME.",
            )
        return
    name = min(given, key=lambda name: not (name in chosen and chosen[name].is_users))
    title = quoted((chosen.get(name) or own[0]).label.name)
    level = -np.abs(given[name]) if name == "current_depth" else given[name]
    if name == "current_height":
        depth = options.water_depth or water_depth
        if depth is None:
            _without_a_depth(title, values, chosen, content)
            return
        level = level - depth
        tell_water_depth(depth, content)
        _leave_out_the_air(level, values, content)
    elif (level > 0).any():
        cause = f"{title} has values above 0, and a current lies below the surface."
        number = chosen[name].index + 1
        raise Unreadable(
            cause,
            f"Give --column current_depth={number} for depths, or --column"
            f" current_height={number} for heights above the bed.",
        )
    elif chosen[name].label.key == "depth" and not chosen[name].is_users and _bins(time) == 1:
        _once(
            content.notices,
            f"{title} was read as the depth of the current. If it is that of the water, give"
            f" --column depth={chosen[name].index + 1}.",
        )
    values[LEVEL] = _steadied(time, np.round(level, 2) + 0.0, content)
    _keep_the_surface(time, values, content)


def tell_water_depth(depth: float, content: Content) -> None:
    _once(content.understood, f"levels: heights above the bed, less {depth:g} m of water")


def from_components(values: dict[str, Floats], flags: dict[str, Flags]) -> None:
    if not values.keys() >= set(kinds.CURRENT_COMPONENTS):
        return
    east, north = values["current_u"], values["current_v"]
    towards = numbers.turned(np.degrees(np.arctan2(east, north)), 0, lowest=-180)
    speed = np.round(np.hypot(east, north), 10)
    derived = {"current_speed": speed, "current_towards": np.where(speed > 0, towards, np.nan)}
    marks = [flags[name] for name in kinds.CURRENT_COMPONENTS if name in flags]
    for name in derived.keys() - values.keys():
        values[name] = derived[name]
        if marks:
            flags[name] = np.max(marks, axis=0)


def _doubt_the_axes(values: dict[str, Floats], chosen: Chosen, content: Content) -> None:
    """X and y may be an instrument's or a model grid's. The speed is the same along any."""
    match = chosen.get("current_u")
    if match is None or match.is_users or "current_towards" in values:
        return
    label = match.label
    words = split_words(f"{label.name} {label.standard_name} {label.description}")
    if "x" in words and not any(word.startswith("east") for word in words):
        _once(
            content.notices,
            f"{quoted(label.name)} was read as towards east, and y as towards north. If they are"
            " the axes of an instrument or a rotated grid, the speed holds, but not the direction.",
        )


def _without_a_depth(
    title: str, values: dict[str, Floats], chosen: Chosen, content: Content
) -> None:
    cause = f"{title} counts from the bed, and the depth of the water is not given."
    cure = GIVE_THE_DEPTH
    if is_asked_about(chosen, content):
        raise Unreadable(cause, cure)
    _leave_out(cause, cure, values, chosen, content)


def _leave_out(
    cause: str, cure: str, values: dict[str, Floats], chosen: Chosen, content: Content
) -> None:
    _once(content.notices, f"{cause} The current was not read. {cure}")
    for name in list(filter(kinds.is_current, values)):
        del values[name], chosen[name]


def _leave_out_the_air(level: Floats, values: dict[str, Floats], content: Content) -> None:
    if (level > 0).any():
        _once(content.notices, "The bins that lie above the surface were not read.")
        for name in filter(kinds.is_current, values):
            values[name] = np.where(level > 0, np.nan, values[name])


def _differs_within_a_time(time: Times, values: Floats | None) -> bool:
    """For most times, and not only where a row was sent twice."""
    if values is None:
        return False
    known = ~np.isnan(values)
    pairs = np.unique(np.column_stack([time[known].view(np.int64), values[known]]), axis=0)
    return len(pairs) > 1.5 * len(np.unique(pairs[:, 0]))


def _bins(time: Times) -> int:
    return int(np.unique(time, return_counts=True)[1].max(initial=1))


def _steadied(time: Times, level: Floats, content: Content) -> Floats:
    """Depths that follow the tide or the mooring would make a series of every centimetre."""
    known = ~np.isnan(level)
    distinct, bins = np.unique(level[known]), _bins(time[known])
    if (np.diff(distinct) >= _APART).all() or (bins > 1 and len(distinct) <= _FEW_LEVELS * bins):
        return level
    order = np.flatnonzero(known)[np.lexsort((level[known], time[known].view(np.int64)))]
    steps = np.diff(level[order])[time[order][1:] == time[order][:-1]]
    low, usual, high = np.percentile(level[known], [5, 50, 95])
    if not (steps > 0).any() and high - low <= max(_LAYER, -usual / 5):  # one moored sensor
        usual = round(float(usual), 0 if usual < -_LAYER else 1) + 0.0
        content.notices.append(
            f"The current's level varies from {distinct[0]:g} to {distinct[-1]:g} m."
            f" All of it was put at the usual {usual:g} m."
        )
        return np.full(len(level), usual)
    size = round(float(np.median(steps[steps > 0])), 2) if (steps > 0).any() else _LAYER
    content.notices.append(f"Its depths move up and down, and were put on levels {size:g} m apart.")
    return np.asarray(np.round(np.minimum(np.round(level / size) * size, 0), 2) + 0.0)


def _keep_the_surface(time: Times, values: dict[str, Floats], content: Content) -> None:
    """A temperature in a row for each depth is the sea's only in the top row, near the surface."""
    if "sea_temperature" not in values:
        return
    level = np.where(np.isnan(values["sea_temperature"]), -np.inf, np.nan_to_num(values[LEVEL]))
    moments, moment = np.unique(time, return_inverse=True)
    top = np.full(len(moments), -np.inf)
    np.maximum.at(top, moment, level)
    is_deep = (level < top[moment]) | (level < -NEAR_SURFACE)
    if (is_deep & np.isfinite(level)).any():
        values["sea_temperature"] = np.where(is_deep, np.nan, values["sea_temperature"])
        content.notices.append(
            f"Only the top temperature of each time was read, if within {NEAR_SURFACE:g} m of the"
            " surface."
        )


def _once(said: list[str], text: str) -> None:
    if text not in said:
        said.append(text)
