"""Return levels by method, by month and by sector."""

from collections.abc import Callable, Iterator, Sequence

from archive.layout.blocks import Block, Cell, Line, Note, Table
from archive.layout.wording import (
    duration,
    estimate,
    figure,
    fit_name,
    listed,
    month_name,
    series_name,
    term,
    unit_of,
)
from archive.model.extremes import sense_of
from archive.model.variables import SeriesKey
from archive.products.extremes import stored
from archive.products.extremes.tables.headline import (
    event_noun,
    flows_towards,
    is_sea_state,
    reference,
)
from archive.products.extremes.water_levels import is_water_level
from archive.store.queries.results import Answer, Results, Row
from archive.text import in_years

_DO_NOT_USE = "do not use"
_METHOD = ("method", "distribution", "estimator", "duration_hours", "storm_kind")
_RECOMMENDED = " AND (is_default OR storm_kind IS NOT NULL)"
_FEW_PERIODS = 4  # that fit across half a page


def by_period(results: Results) -> Table:
    """The recommended values of the series itself."""
    series = results.series
    rows = stored.headline(results).where(variable=series.variable)
    lines = [Line([in_years(row["period_years"]), estimate(row)]) for row in rows]
    title = f"Recommended {series}, in {unit_of(series.variable)}{_referred(results)}"
    header: list[Cell | str] = ["Return period", Cell("Value", "95% interval")]
    return Table(title, "", header, lines, rows.sql, wide=False)


def by_level(levels: list[Results]) -> Table:
    """The recommended values of one variable, from the top level down."""
    name = levels[0].series.variable
    values = levels[0].ask(
        f"""
        SELECT level, n, period_years, value, lower, upper FROM return_levels
        WHERE {{here}} AND variable = {{name}} AND is_default AND {stored.WHOLE}
        ORDER BY level DESC NULLS LAST, period_years""",
        name=name,
    )
    periods = sorted(values.by("period_years"))
    lines = [
        Line(
            [
                "unknown" if level is None else f"{level:g} m",
                figure(rows.first["n"], 0),
                *(estimate(rows.where(period_years=years).first) for years in periods),
            ]
        )
        for level, rows in values.by("level").items()
    ]
    header = ["Level", f"{event_noun(levels[0].series).capitalize()}s", *map(in_years, periods)]
    title = f"Return values of {SeriesKey(name)} by level, in {unit_of(name)}"
    caption = "Each level is fitted by itself: their extremes need not come together."
    return Table(title, caption, header, lines, values.sql, wide=len(periods) > _FEW_PERIODS)


def by_method(results: Results, variable: str, only_default: bool = False) -> Table:
    """Of the series' own variable, or of one that is estimated with it."""
    series = SeriesKey(variable, results.series.level)
    values = results.of(series).ask(f"""
        SELECT method, distribution, estimator, duration_hours, storm_kind, is_default,
               period_years, value, lower, upper, reason, warning
        FROM return_levels
        WHERE {{series}} AND {stored.WHOLE}{_RECOMMENDED * only_default}
        ORDER BY is_default DESC, {stored.METHOD_ORDER}, period_years""")
    periods = sorted(values.by("period_years"))
    lines = [
        method_line(
            results, rows.first, [estimate(rows.where(period_years=p).first) for p in periods]
        )
        for rows in values.by(*_METHOD).values()
    ]
    title = f"Return values of {series} by every method, in {unit_of(variable)}"
    caption = ["The recommended method comes first.", *_reasons(values), *misfits(values)]
    if only_default:
        title = f"{series_name(series)}, all year and all directions, in {unit_of(variable)}"
        caption[0] = "By the recommended method."
    title += _referred(results)
    if values.has("storm_kind"):
        caption.insert(1, "It combines the kinds of storm that follow it.")
    header = [*method_header(results), *map(in_years, periods)]
    return Table(title, " ".join(caption), header, lines, values.sql, labels=3)


def method_header(results: Results) -> list[str]:
    return ["Sample", "Fit", "Sea state" if is_sea_state(results.series) else "Sampling"]


def _referred(results: Results) -> str:
    """For a title, after the unit."""
    if not is_water_level(results.series):
        return ""
    return " " + reference(results.series, stored.default_fit(results))


def sample_name(series: SeriesKey, method: str) -> str:
    if method == "annual_max":
        return f"Annual {sense_of(series.variable).maxima}"
    return "Peaks" if event_noun(series) == "event" else term(method)


def left_out(series: SeriesKey, years: list[str]) -> str:
    season = "storm" if event_noun(series) == "storm" else "peak"
    sample = sample_name(series, "annual_max").lower()
    return f"Left out of the {sample}, for missing their {season} season: {listed(years)}."


def method_line(results: Results, row: Row, cells: Sequence[Cell]) -> Line:
    kind = row["storm_kind"]
    sample = f"Kind: {kind}" if kind else sample_name(results.series, row["method"])
    fit = fit_name(row).removeprefix("generalised ")
    labels = [sample, _marked(fit, row), duration(row["duration_hours"])]
    return Line([*labels, *cells], "marked" if row["is_default"] else "")


def _marked(label: str, row: Row) -> Cell | str:
    """In small print, to keep the table narrow; a workbook has none, so not for its rows."""
    if not row["warning"]:
        return label
    in_workbooks = row["is_default"] or row["storm_kind"]
    return f"{label} ({_DO_NOT_USE})" if in_workbooks else Cell(label, _DO_NOT_USE)


def misfits(rows: Answer) -> list[str]:
    """For a caption: why some lines are marked."""
    causes = [cause[0].lower() + cause[1:-1] for cause in rows.by("warning") if cause]
    return [f'A fit is marked "{_DO_NOT_USE}" where {", or ".join(causes)}.'] if causes else []


def subset_values(results: Results, by: str) -> Answer:
    """`by` is month or sector."""
    return results.ask(f"""
        SELECT {by}, n, period_years, value, lower, upper, design_value, is_default, warning
        FROM return_levels
        WHERE {{series}} AND is_default AND {by} IS NOT NULL
        ORDER BY {by}, period_years""")


def by_subset(results: Results, by: str) -> Iterator[Block]:
    series, values = results.series, subset_values(results, by)
    unit, noun = unit_of(series.variable), event_noun(series)
    if not values.has("value"):
        if values:
            most = max(row["n"] for row in values)
            yield Note(f"No {by} has {noun}s enough for a value of {series}: the most is {most}.")
        return
    periods = sorted(values.by("period_years"))
    way = "towards" if flows_towards(series.variable) else "from"

    def table(title: str, caption: str, cell: Callable[[Row], Cell]) -> Table:
        lines = [
            Line(
                [
                    _marked(month_name(key) if by == "month" else f"{way} {key}°", rows.first),
                    figure(rows.first["n"], 0),
                    *(cell(rows.where(period_years=period).first) for period in periods),
                ]
            )
            for key, rows in values.by(by).items()
        ]
        if values.where(value=None):
            caption += f" A dash means too few {noun}s, not a safe {by}: use the overall value."
        header = [by.capitalize(), f"{noun.capitalize()}s", *map(in_years, periods)]
        wide = len(periods) > _FEW_PERIODS
        caption = " ".join([caption, *misfits(values)])
        return Table(title, caption.strip(), header, lines, values.sql, wide=wide)

    yield table(f"Return values of {series} by {by}, in {unit}{_referred(results)}", "", estimate)
    if by == "sector":
        yield table(
            f"{series_name(series)} by sector, raised for design, in {unit}",
            "All sectors that have a value are together exceeded once in the period.",
            lambda row: figure(row["design_value"]),
        )


def _reasons(values: Answer) -> list[str]:
    """Why cells are empty. Of many reasons, the SQL tells."""
    reasons = [reason for reason in values.by("reason") if reason]
    if len(reasons) > 2:
        return ["A dash means that the sample is too thin for a value."]
    return [f"Where there is a dash: {reason}" for reason in reasons]
