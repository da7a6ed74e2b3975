"""The climate's tables, and which of them each medium shows."""

from collections.abc import Iterator, Sequence

from archive.layout.blocks import Block, Note
from archive.layout.wording import name_of, with_unit
from archive.model.variables import HM0, VARIABLES, WAVE_DIRECTIONS, SeriesKey, described
from archive.products.climate.tables import occurrence, statistics, waves
from archive.store.queries.results import Results
from archive.text import counted, show_time

_TM02 = SeriesKey("tm02")
_JOINT = {
    "hm0-tp": ("tp",),
    "hm0-tm02": ("tm02",),
    "hm0-wind": ("wind_speed",),
    "hm0-direction": WAVE_DIRECTIONS,
}
_OF_WAVES = ("hm0", "tm02", *_JOINT, "weibull", "windows")
_OF_ANY = ("profile", "months", "years", "occurrence", "direction", "exceedance", "coverage")
_LACKING = {
    "profile": "No variable is held at several levels.",
    "direction": "No value has a direction.",
}
_NO_VALUES = "No value passed quality control."


def brief(results: Results) -> Iterator[Block]:
    """A line for each variable that design values are made of, or else for each that there is."""
    whole = results.ask("""
        SELECT * FROM series_statistics WHERE {here} AND year IS NULL AND month IS NULL""")
    held = statistics.main_series(results)
    for series in [key for key in held if described(key.variable).extremes_on_update] or held:
        name, levels = series.variable, whole.where(variable=series.variable)
        row = levels.where(level=series.level).first
        yield Note(
            f"Climate of {results.source}: "
            f"{counted(row['records'], 'sea state' if series == HM0 else 'value')}, mean "
            f"{series} {with_unit(row['mean'], name)}, highest "
            f"{with_unit(row['maximum'], name)} at {show_time(row['maximum_time'])}"
            + f"; and {counted(len(levels) - 1, 'other level')}"
            * (len(levels) > 1)
        )


def chosen(
    results: Results,
    asked: list[SeriesKey],
    names: Sequence[str] = (),
    month: int | None = None,
    counts: bool = False,
) -> Iterator[Block]:
    """The tables that `metocean climate` was asked for, or the usual ones.

    `asked` has the levels of `--variable`, or only that of `--level`.
    """
    yield Note(f"Climate of {results.source}")
    series = statistics.main_series(results)
    if asked:
        levels = statistics.summed_up(results).get(asked[0].variable, [])
        series = [key for key in levels if key in asked][:1] or asked[:1]
    wanted = names or _usual(results, series, asked)
    if "all" in names:
        others = (name for name in _OF_ANY if name not in ("occurrence", "direction"))
        wanted = (
            [*_OF_WAVES, *others] if series == [HM0] else [*_OF_WAVES * (HM0 in series), *_OF_ANY]
        )
    is_named, any_shown = bool(names) and "all" not in names, False
    for name in wanted:
        if name in _OF_WAVES:
            blocks = _of_waves(results, name, month, counts)
        else:
            # Hm0 has these under names of its own.
            repeats = not is_named and name in ("occurrence", "direction") and "hm0" in wanted
            own = [key for key in series if not (repeats and key == HM0)]
            blocks = [b for key in own for b in _of_any(results.of(key), name, month, counts)]
        any_shown |= bool(blocks)
        yield from blocks or [Note(_LACKING.get(name, _NO_VALUES))] * is_named
    if not any_shown and not is_named:
        yield Note(_NO_VALUES)
    if not names:
        yield Note("`--table all` prints every table, and `--help` names them.")


def _usual(results: Results, series: list[SeriesKey], asked: list[SeriesKey]) -> list[str]:
    if HM0 in series:
        held = occurrence.partners(results)
        scatter = [name for name in ("hm0-tp", "hm0-tm02") if _JOINT[name][0] in held]
        return [*(scatter[:1] or ["hm0"]), "months", "weibull"]
    if asked and VARIABLES[asked[0].variable].circular:
        return ["coverage"]
    return [*["profile"] * (len(asked) != 1), "months", *["direction"] * bool(asked)]


def _of_waves(results: Results, name: str, month: int | None, counts: bool) -> list[Block]:
    when = occurrence.period_name(month)
    blocks: list[Block]
    if name in _JOINT:
        blocks = [t for y in _JOINT[name] for t in occurrence.joint(results, y, month, counts)]
        lacking = f"No sea state has {' or '.join(_JOINT[name])} in {when}."
    elif name == "weibull":
        blocks = [*waves.weibull(results, month)]
        lacking = f"No Weibull fit for {when}: the sea states are too few or too alike."
    elif name == "windows":
        blocks, lacking = [*waves.windows(results)], "Too little was observed for weather windows."
    else:
        blocks = [*occurrence.by_month(results.of(SeriesKey(name)), counts)]
        lacking = f"No sea state has {name}."
    return blocks or [Note(lacking)]


def _of_any(results: Results, name: str, month: int | None, counts: bool) -> Iterator[Block]:
    if name in ("months", "years"):
        table = statistics.statistics(results, name.removesuffix("s"))
        yield from [table] * bool(table.lines)
        if name == "years" and results.series == HM0:
            few = Note("There are too few well-observed years for a trend.")
            trends: list[Block] = [*statistics.trends(results)]
            yield from trends or [few]
    elif name in ("occurrence", "direction"):
        yield from occurrence.by_month(results, counts) if name == "occurrence" else ()
        for y in occurrence.partners(results):
            if VARIABLES[y].circular == (name == "direction"):
                yield from occurrence.joint(results, y, month, counts)
    elif name == "exceedance":
        yield from occurrence.exceedance(results, counts)
    else:
        yield from (statistics.by_level if name == "profile" else statistics.coverage)(results)


def sheets(results: Results, relation: str) -> dict[str, list[Block]]:
    main = [results.of(series) for series in statistics.main_series(results)]
    if relation == "climate_statistics":
        return {
            "Statistics": [statistics.statistics(own, "month") for own in main],
            "Exceedance": [table for own in main for table in occurrence.exceedance(own)],
        }
    if relation == "occurrence":
        return _wave_sheets(results)
    levels = statistics.summed_up(results)
    made: dict[str, list[Block]] = {}
    for own in main:
        name = own.series.variable
        each = [results.of(series) for series in levels[name]]
        if relation == "series_statistics" and each[1:]:
            tables = (statistics.statistics(level, "month") for level in each)
            made[f"{name_of(name)} by level"] = [*statistics.by_level(own), *tables]
        elif relation == "series_occurrence" and own.series != HM0:
            made[f"{name_of(name)} classes"] = [
                table
                for level in each
                for kind in ("occurrence", "direction")
                for table in _of_any(level, kind, None, False)
            ]
    return made


def _wave_sheets(results: Results) -> dict[str, list[Block]]:
    made: dict[str, list[Block]] = {"Hm0 by month": [*occurrence.by_month(results)]}
    for y in sorted(occurrence.partners(results)):
        months = (occurrence.joint(results, y, month) for month in (None, *range(1, 13)))
        made[f"Hm0 × {name_of(y)}"] = [table for each in months for table in each]
    made["Tm02 by month"] = [*occurrence.by_month(results.of(_TM02))]
    return {name: blocks for name, blocks in made.items() if blocks}
