"""Questions about the stored extremes of one series, which several layouts ask."""

from itertools import groupby

from archive.layout.wording import HEADLINE_YEARS
from archive.model.extremes import is_low
from archive.model.variables import HM0, LOW, VARIABLES, SeriesKey, off_standard_height
from archive.products.extremes import PRODUCT, WAVE_HEIGHTS, estimated
from archive.products.product import Task
from archive.store.queries.results import Answer, Results, Row

WHOLE = "month IS NULL AND sector IS NULL"
METHOD_ORDER = """storm_kind IS NULL, storm_kind, method <> 'pot', method <> 'annual_max',
                 duration_hours, distribution <> 'gpd', distribution, estimator"""
_ESTIMATED = "{here} AND variable = ANY({names}::text[]) AND level IS NOT DISTINCT FROM {level}"


def of_the_run(results: Results, query: str) -> Answer:
    """In the query, `{estimated}` picks every variable that a run on the series estimates."""
    series = results.series
    filled = query.replace("{estimated}", _ESTIMATED)
    return results.ask(filled, names=estimated(series), level=series.level)


def kind(results: Results) -> str:
    return Task(PRODUCT, results.source, results.series).kind


def analysed_series(results: Results) -> list[Results]:
    """Each series that has return levels, in the catalogue's order."""
    query = "SELECT DISTINCT variable, level FROM return_levels WHERE {here} ORDER BY level"
    held = results.ask(query + " NULLS FIRST").keeping(
        lambda row: row["variable"] not in WAVE_HEIGHTS[1:]
    )
    names = (each for name in VARIABLES for each in (name, name + LOW))
    return [results.of(SeriesKey(**row)) for name in names for row in held.where(variable=name)]


def by_variable(results: Results) -> list[list[Results]]:
    """The levels of each variable that has return levels."""
    groups = groupby(analysed_series(results), lambda own: own.series.variable)
    return [list(levels) for _, levels in groups]


def leading_series(results: Results) -> list[Results]:
    return [leading(levels) for levels in by_variable(results)]


def leading(levels: list[Results]) -> Results:
    """Of one variable's levels: for a current the strongest, and else the one nearest 10 m."""
    if levels[1:] and levels[0].series.variable == "current_speed":
        values = (headline(own).where(period_years=HEADLINE_YEARS).first for own in levels)
        strengths = [row.get("value") or 0 for row in values]
        return levels[strengths.index(max(strengths))]
    return min(levels, key=lambda own: off_standard_height(own.series))


def headline(results: Results) -> Answer:
    """The recommended values for all months and directions."""
    return of_the_run(
        results,
        f"""
        SELECT variable, period_years, value, lower, upper FROM return_levels
        WHERE {{estimated}} AND is_default AND {WHOLE}
        ORDER BY array_position({{names}}::text[], variable), period_years""",
    )


def default_fit(results: Results) -> Row:
    query = f"SELECT * FROM return_level_fits WHERE {{series}} AND is_default AND {WHOLE}"
    return results.ask(query).first


def kind_fits(results: Results) -> Answer:
    """Those that the default combines, if it combines any."""
    return results.ask(f"""
        SELECT * FROM return_level_fits WHERE {{series}} AND storm_kind IS NOT NULL
        ORDER BY {METHOD_ORDER}""")


def events(results: Results) -> Answer:
    """The most extreme first."""
    order = extreme_first(results, "fitted_value")
    return results.ask(f"SELECT * FROM events WHERE {{series}} ORDER BY {order}, peak_time")


def extreme_first(results: Results, column: str) -> str:
    return column if is_low(results.series.variable) else f"{column} DESC"


def curves(results: Results) -> Answer:
    """From half a year to 1,000 years, or to the longest period that was asked for."""
    return of_the_run(
        results,
        f"""
        SELECT * FROM _curves WHERE {{estimated}} AND period_years BETWEEN 0.5
           AND (SELECT greatest(1000, max(period_years)) FROM return_levels WHERE {{series}})
        ORDER BY variable = 'crest', variable, {METHOD_ORDER}, period_years""",
    )


def years_left_out(results: Results) -> list[str]:
    query = "SELECT year FROM _block_maxima WHERE {series} AND NOT is_used ORDER BY year"
    return [str(row["year"]) for row in results.ask(query)]


def why_no_values(results: Results) -> str | None:
    query = """
        SELECT message FROM warnings
        WHERE {here} AND kind = {kind} AND code IN ('short_record', 'no_fit')"""
    reason: str | None = results.ask(query, kind=kind(results)).first.get("message")
    return reason


def is_of_waves(results: Results) -> bool:
    return results.series == HM0
