"""Files without a wave height: weather is read, but waves whose height has an unknown name not."""

from collections.abc import Collection

from archive.model.records import Content
from archive.readers.columns import kinds
from archive.readers.errors import NoData, Unreadable, listed
from archive.readers.options import ReadOptions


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
    among = listed(unknown or every, 20)
    raise (NoData if is_other_data else Unreadable)(
        f"It has no column or variable that is known as a wave height, among {among}.",
        cure,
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
