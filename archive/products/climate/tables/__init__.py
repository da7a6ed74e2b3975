"""The climate's tables, and which of them each medium shows."""

from collections.abc import Iterator, Sequence

from archive.layout.blocks import Block, Note
from archive.layout.wording import name_of, with_unit
from archive.model.variables import HM0, WAVE_DIRECTIONS, described
from archive.products.climate.tables import occurrence, statistics, waves
from archive.store.queries.results import Results
from archive.text import counted, show_time

_JOINT = {
    "hm0-tp": ("tp",),
    "hm0-tm02": ("tm02",),
    "hm0-wind": ("wind_speed",),
    "hm0-direction": WAVE_DIRECTIONS,
}
NAMES = ("hm0", "tm02", *_JOINT, "weibull", "months", "years", "windows", "coverage")


def brief(results: Results) -> Iterator[Block]:
    """A line for each variable that design values are made of."""
    whole = results.ask("""
        SELECT * FROM climate_statistics WHERE {here} AND year IS NULL AND month IS NULL""")
    for series in statistics.summed_up(results):
        name = series.variable
        row = whole.where(variable=name).first
        if described(name).extremes_on_update or not whole.where(variable=HM0.variable):
            yield Note(
                f"Climate of {results.source}: "
                f"{counted(row['records'], 'sea state' if series == HM0 else 'value')}, mean "
                f"{series} {with_unit(row['mean'], name)}, highest "
                f"{with_unit(row['maximum'], name)} at {show_time(row['maximum_time'])}"
            )


def chosen(
    results: Results, names: Sequence[str] = (), month: int | None = None, counts: bool = False
) -> Iterator[Block]:
    """The tables that `metocean climate` was asked for, or the usual ones."""
    yield Note(f"Climate of {results.source}")
    held = occurrence.held(results)
    usual = ["months"]
    if held:
        scatter = [name for name in ("hm0-tp", "hm0-tm02") if ("hm0", _JOINT[name][0]) in held]
        usual = [*(scatter[:1] or ["hm0"]), "months", "weibull"]
    for name in NAMES if "all" in names else names or usual:
        yield from _named(results, name, month, counts)
    if not names:
        yield Note("`--table all` prints every table, and `--help` names them.")


def _named(results: Results, name: str, month: int | None, counts: bool) -> list[Block]:
    when = occurrence.period_name(month)
    lacking = "No value passed quality control."
    blocks: list[Block]
    if name in _JOINT:
        blocks = [t for y in _JOINT[name] for t in occurrence.joint(results, y, month, counts)]
        lacking = f"No sea state has {' or '.join(_JOINT[name])} in {when}."
    elif name in ("hm0", "tm02"):
        blocks, lacking = [*occurrence.by_month(results, name, counts)], f"No sea state has {name}."
    elif name == "weibull":
        blocks = [*waves.weibull(results, month)]
        lacking = f"No Weibull fit for {when}: the sea states are too few or too alike."
    elif name == "months":
        blocks = [*statistics.of_every_variable(results, "month")]
    elif name == "years":
        few = Note("There are too few well-observed years for a trend.")
        blocks = [*statistics.of_every_variable(results, "year")]
        blocks += [*statistics.trends(results)] or [few]
    elif name == "windows":
        blocks, lacking = [*waves.windows(results)], "Too little was observed for weather windows."
    else:
        blocks = [*waves.coverage(results)]
    return blocks or [Note(lacking)]


def sheets(results: Results, relation: str) -> dict[str, list[Block]]:
    if relation == "climate_statistics":
        return {"Statistics": [*statistics.of_every_variable(results, "month")]}
    made: dict[str, list[Block]] = {}
    for x, y in occurrence.held(results):
        if y is None:
            made[f"{name_of(x)} by month"] = [*occurrence.by_month(results, x)]
        else:
            months = (occurrence.joint(results, y, month) for month in (None, *range(1, 13)))
            made[f"{name_of(x)} × {name_of(y)}"] = [table for each in months for table in each]
    return made
