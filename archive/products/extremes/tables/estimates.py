"""Return levels by method, by month and by sector."""

from collections.abc import Callable, Iterator, Sequence

from archive.layout.blocks import Block, Cell, Line, Note, Table
from archive.layout.wording import (
    duration,
    estimate,
    figure,
    fit_name,
    month_name,
    series_name,
    term,
    unit_of,
)
from archive.model.variables import SeriesKey
from archive.products.extremes import stored
from archive.products.extremes.tables.headline import event_noun
from archive.store.queries.results import Answer, Results, Row
from archive.text import in_years

_DO_NOT_USE = "do not use"
_METHOD = ("method", "distribution", "estimator", "duration_hours", "storm_kind")
_RECOMMENDED = " AND (is_default OR storm_kind IS NOT NULL)"
_FEW_PERIODS = 4  # that fit across half a page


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
        method_line(rows.first, [estimate(rows.where(period_years=p).first) for p in periods])
        for rows in values.by(*_METHOD).values()
    ]
    title = f"Return values of {series} by every method, in {unit_of(variable)}"
    caption = ["The recommended method comes first.", *_reasons(values), *misfits(values)]
    if only_default:
        title = f"{series_name(series)}, all year and all directions, in {unit_of(variable)}"
        caption[0] = "By the recommended method."
    if values.has("storm_kind"):
        caption.insert(1, "It combines the kinds of storm that follow it.")
    header = [*method_header(results), *map(in_years, periods)]
    return Table(title, " ".join(caption), header, lines, values.sql, labels=3)


def method_header(results: Results) -> list[str]:
    return ["Sample", "Fit", "Sea state" if stored.is_of_waves(results) else "Sampling"]


def method_line(row: Row, cells: Sequence[Cell]) -> Line:
    sample = f"Kind: {row['storm_kind']}" if row["storm_kind"] else term(row["method"])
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

    def table(title: str, caption: str, cell: Callable[[Row], Cell]) -> Table:
        lines = [
            Line(
                [
                    _marked(month_name(key) if by == "month" else f"from {key}°", rows.first),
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

    yield table(f"Return values of {series} by {by}, in {unit}", "", estimate)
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
