"""Climate: each variable as it is from day to day, in a section for each subject."""

from collections.abc import Iterable, Iterator
from itertools import chain

from archive.layout.blocks import Block, Figure, Note, Section, Table, Topic, topics
from archive.layout.design_basis import Subject, subject_of
from archive.layout.wording import HEADLINE_YEARS, file_name, name_of, series_name
from archive.model.variables import HM0, VARIABLES, WAVE_DIRECTIONS, SeriesKey
from archive.products.climate import figures as draw
from archive.products.climate import parameters_used, wave_report
from archive.products.climate.tables import occurrence, statistics, waves
from archive.products.datum_note import datum_note
from archive.store.queries.results import Results

__all__ = ["parameters_used", "sections"]

_MOST_CELLS = 4000
_MOST_ROSES = 6  # of one variable's other levels
_LEAD = "Shares are of time, and each calendar month weighs its length however well it was seen."
_LEADS = {
    "hm0": f"{_LEAD} Tp is the peak period and Tm02 the mean zero-crossing period.",
    "current_speed": "Shares are of the time observed. Where every calendar month was seen, each "
    "weighs its length. Directions are those that the current flows towards.",
}
_ROSES = {
    "hm0": "Wave",
    "hm0_wind_sea": "Wind sea",
    "hm0_swell": "Swell",
    "wind_speed": "Wind",
    "current_speed": "Current",
}


def sections(results: Results, _: list[Results]) -> list[Section]:
    levels = statistics.summed_up(results)
    by_subject: dict[Subject, list[SeriesKey]] = {}
    for series in statistics.main_series(results):
        by_subject.setdefault(subject_of(series.variable), []).append(series)
    found = []
    for held in by_subject.values():
        contents: list[Topic] = []
        for series in held:
            own = results.of(series)
            is_first = series == held[0]
            contents += _of_waves(own) if series == HM0 else _of_series(own, is_first)
            if others := levels[series.variable][1:]:
                title = f"{name_of(series.variable)} at the other levels"
                contents += topics({title: _other_levels(results, others)}, [title])
        lead = _LEADS.get(held[0].variable, _LEAD)
        contents.sort(key=lambda topic: topic.folded)
        found.append(Section("Climate", lead, contents, results.source.name, held[0].variable))
    return found


def _of_waves(results: Results) -> list[Topic]:
    shown: dict[str, Iterable[Block]] = {
        "Seasons and years": chain(
            _seasons(results),
            _years(results),
            [statistics.statistics(results, "month")],
            statistics.trends(results),
        ),
        "Periods and directions": _paired(
            results, [*wave_report.heights_and_periods(results), *_rose(results)]
        ),
    }
    folded: dict[str, Iterable[Block]] = {
        "The distribution of Hm0": chain(
            wave_report.weibull(results), occurrence.exceedance(results)
        ),
        "Occurrence tables": _joint_tables(results),
        "Weather windows": waves.windows(results),
    }
    return topics(shown | folded, folded)


def _of_series(results: Results, is_first: bool) -> list[Topic]:
    """A variable that leads its subject shows its figures. All else is folded."""
    series, name = results.series, series_name(results.series)
    figures = _paired(results, [*_profile(results), *_rose(results), *_seasons(results)])
    months = [*statistics.by_level(results), statistics.statistics(results, "month")]
    tables = [*_joint_tables(results), *occurrence.exceedance(results)]
    if not (is_first or series.variable in _ROSES):
        return [Topic(name, [*figures, *months, *tables], folded=True)]
    shown = months[:1] if is_first else []
    detail = Topic(f"{name}: tables", [*months[len(shown) :], *tables], folded=True)
    return [Topic(name, [*figures, *shown]), *[detail] * bool(detail.blocks)]


def _paired(results: Results, figures: list[Block]) -> list[Block]:
    """The exceedance curve fills a row of two."""
    return [*figures, *_exceedance(results)] if len(figures) % 2 or not figures else figures


def _other_levels(results: Results, levels: list[SeriesKey]) -> Iterator[Block]:
    """Of many, a few that are evenly spread and include the last."""
    shown = levels[:: -(1 + (len(levels) - 1) // _MOST_ROSES)][::-1]
    yield from (rose for series in shown for rose in _rose(results.of(series)))
    yield from (statistics.statistics(results.of(series), "month") for series in shown)
    if len(shown) < len(levels):
        command = results.command("climate", "--variable", levels[0].variable, "--level", "M")
        yield Note(f"These are {len(shown)} of {len(levels)} levels. `{command}` prints any.")


def _seasons(results: Results) -> Iterator[Figure]:
    series = results.series
    query = "SELECT * FROM series_statistics WHERE {series} AND month IS NOT NULL ORDER BY month"
    if len(months := results.ask(query)) > 1:
        yield Figure(
            file_name(series, "seasons"),
            f"{series_name(series)} through the year",
            "A percentage is the share of time below the level." + datum_note(results),
            draw.seasons(series.variable, months),
        )


def _years(results: Results) -> Iterator[Figure]:
    years = results.ask("""
        SELECT * FROM climate_statistics
        WHERE {series} AND year IS NOT NULL AND is_balanced ORDER BY year""")
    if len(years) > 1:
        trends = results.ask("SELECT * FROM trends WHERE {here} AND variable = 'hm0'")
        caption = "Only years with every month observed." + " Lines are the trends." * bool(trends)
        drawing = draw.year_by_year(HM0.variable, years, trends)
        yield Figure("years", "Hm0 from year to year", caption, drawing)


def _exceedance(results: Results) -> Iterator[Figure]:
    series = results.series
    query = "SELECT * FROM series_exceedance WHERE {series} AND month IS NULL ORDER BY value"
    if len(levels := results.ask(query)) > 2:
        yield Figure(
            file_name(series, "exceedance"),
            f"Exceedance of {series}",
            "Over the whole record." + datum_note(results),
            draw.exceedance(series.variable, levels),
        )


def _rose(results: Results) -> Iterator[Figure]:
    """By the direction that more values have."""
    series = results.series
    roses = (occurrence.classes(results, y) for y in VARIABLES[series.variable].directions)
    if rose := max(roses, key=lambda classes: classes["records"].sum(), default=None):
        direction, count = rose.first["y"], f"{rose['records'].sum():,.0f}"
        which = direction.replace("_dir", " ") if direction in WAVE_DIRECTIONS else ""
        title = f"Rose of {series}"
        if series.variable in _ROSES:
            at = series_name(series).removeprefix(name_of(series.variable))
            title = f"{_ROSES[series.variable]} rose{at}"
        yield Figure(
            "wave-rose" if series == HM0 else file_name(series, "rose"),
            title,
            f"Share of time, of the {count} values that have a {which}direction. "
            + occurrence.sense(direction),
            draw.rose(rose),
        )


def _profile(results: Results) -> Iterator[Figure]:
    name = results.series.variable
    levels = statistics.profile(results).keeping(lambda row: row["level"] is not None)
    if len(levels) < 2:
        return
    rare = results.ask(
        """
        SELECT level, period_years, value FROM return_levels
        WHERE {here} AND variable = {name} AND level = ANY({levels}::float8[]) AND is_default
          AND month IS NULL AND sector IS NULL AND period_years = {years} AND value IS NOT NULL
        ORDER BY level""",
        name=name,
        levels=levels["level"].tolist(),
        years=HEADLINE_YEARS,
    )
    vertical = statistics.vertical(levels)
    yield Figure(
        file_name(SeriesKey(name), "profile"),
        f"{name_of(name)} by {vertical}",
        "Each level stands alone: its highest values need not come with those of the others.",
        draw.profile(name, levels, vertical, rare),
    )


def _joint_tables(results: Results) -> Iterator[Table | Note]:
    for y in occurrence.partners(results):
        for table in occurrence.joint(results, y):
            if len(table.lines) * len(table.header) <= _MOST_CELLS:
                yield table
            else:
                yield Note(f"{table.title}: its classes are too fine to print. SQL has it.")
