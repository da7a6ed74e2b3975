"""Files without a wave height: weather is read, but waves whose height has an unknown name not."""

import re
from collections.abc import Collection
from functools import partial

from archive.model.records import Content
from archive.readers.columns import kinds, water_names
from archive.readers.columns.labels import Label, key, split_brackets, split_words
from archive.readers.errors import NoData, Unreadable, listed, quoted
from archive.readers.options import ReadOptions, typed

_OF_A_TIDE = re.compile(r"\b(?:tide|tidal|level|observ\w+|measured|stage|gau?ge height)\b")
_OF_A_FLOW = re.compile(r"\b(?:speed|velocity|drift)\b")
_COMPONENTS = ("u", "v")


def check(
    present: Collection[str], unknown: Collection[str], every: Collection[str], options: ReadOptions
) -> None:
    """Wave periods and directions are read only if no `unknown` column could be their height."""
    measured = {n for n in kinds.series_columns() if n in present and not kinds.is_level(n)}
    of_waves = set(filter(kinds.is_wave, measured))
    # Naming a column says that the file is wanted as it is, but a temperature says too little.
    is_wanted = any(n in options.columns and not kinds.is_auxiliary(n) for n in measured)
    if measured and (not of_waves or not unknown or is_wanted):
        return
    # A table of currents has a "direction" too, and Te may be a temperature.
    is_other_data = measured <= {"mean_dir", "te"}
    cure = "If it holds waves, give --column hm0=NAME, or --channels for raw samples."
    if of_waves == {"mean_dir"} and "wind_speed" in measured and "wind_dir" not in measured:
        cure += " If its direction is the wind's, give --column wind_dir=NAME."
    if hint := _of_the_water(unknown, measured) or _of_components(every, measured):
        cause, cure = hint
    else:
        among = listed(unknown or every, 20)
        cause = f"It has no column or variable that is known as a wave height, among {among}."
        if not measured:
            cure += " For anything else, name it likewise, as in --column water_level=NAME."
    raise (NoData if is_other_data else Unreadable)(cause, cure)


def _of_the_water(unknown: Collection[str], measured: set[str]) -> tuple[str, str] | None:
    """The cause and the cure, where a column might be a water level or a current."""
    # Beside a prediction, it is the other column that the user is after.
    titles = sorted(unknown, key=lambda title: water_names.is_predicted(Label(title)))
    for title in titles if measured <= {"mean_dir"} else ():
        words, as_named = " ".join(split_words(title)), partial(typed, "columns", title)
        if water_names.is_predicted(Label(title)) and not _OF_A_FLOW.search(words):
            cure = f"If it is the predicted tide, give {as_named('tide')}"
            return f"{quoted(title)} is no observed water level.", f"{cure}."
        if _OF_A_TIDE.search(words) and not _OF_A_FLOW.search(words):
            return (
                f"{quoted(title)} does not say whether it is an observed water level.",
                f"If it is, give {as_named('water_level')}; if it is the predicted tide,"
                f" {as_named('tide')}. If it holds waves, give --column hm0=NAME.",
            )
        if _OF_A_FLOW.search(words):
            return (
                f"{quoted(title)} does not say that it is a measured current.",
                f"If it is, give {as_named('current_speed')}; if it is a wind,"
                f" {as_named('wind_speed')}. If it holds waves, give --column hm0=NAME.",
            )
    return None


def _of_components(titles: Collection[str], measured: set[str]) -> tuple[str, str] | None:
    named = {key(split_brackets(title)[0]): title for title in titles}
    if measured or not named.keys() >= set(_COMPONENTS):
        return None
    current, wind = (
        " ".join(typed("columns", named[axis], f"{flow}_{axis}") for axis in _COMPONENTS)
        for flow in ("current", "wind")
    )
    return (
        f"{quoted(named['u'])} and {quoted(named['v'])} do not say what they are components of.",
        f"For a current give {current}, and for a wind {wind}. For raw samples give --channels.",
    )


def report(unknown: Collection[str], content: Content) -> None:
    """Name what was left out, once the file is read. Refuse it if that was everything."""
    tables = content.sea_states.by_level() if content.sea_states else []
    held = {name for _, table in tables for name in table.values if not kinds.is_level(name)}
    if not held:
        cause = " ".join(["None of its values could be read.", *content.notices])
        raise NoData(cause, "If it holds waves, give --column hm0=NAME.")
    is_of_the_water = any(name in kinds.ON_A_DATUM or kinds.is_current(name) for name in held)
    if unknown and not is_of_the_water:
        content.notices.append(
            f"It has no known wave height, and was read without {listed(unknown, 40)}."
            " If one of them is the height, give --column hm0=NAME."
        )
