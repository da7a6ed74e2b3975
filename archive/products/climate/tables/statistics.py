"""Statistics of any variable by month or by year, and trends."""

from collections.abc import Iterator

from archive.layout.blocks import Cell, Line, Table
from archive.layout.wording import figure, month_name, number, unit_of
from archive.model.variables import HM0, VARIABLES, SeriesKey, described
from archive.store.queries.results import Results

_COLUMNS = {
    "mean": "Mean",
    **{f"p{p}": f"{p}%" for p in (10, 50, 90, 95, 99)},
    "maximum": "Highest",
}
# The means that stand beside Hm0: their heading, and the factor to its unit.
_BESIDE_HM0 = {
    "tp": (Cell("Mean Tp", "s"), 1),
    "tm02": (Cell("Mean Tm02", "s"), 1),
    "power": (Cell("Mean power", "kW/m"), 1e-3),
}
_TRENDS = {
    ("hm0", "mean"): ("Mean Hm0", "m", 1),
    ("hm0", "p90"): ("90% level of Hm0", "m", 1),
    ("hm0", "p99"): ("99% level of Hm0", "m", 1),
    ("power", "mean"): ("Mean wave power", "kW/m", 1e-3),
}


def summed_up(results: Results) -> list[SeriesKey]:
    """The series of `climate_statistics`, in the catalogue's order."""
    held = results.ask("""
        SELECT variable, level FROM climate_statistics
        WHERE {here} AND year IS NULL AND month IS NULL""").by("variable")
    return [SeriesKey(name, held[name].first["level"]) for name in VARIABLES if name in held]


def of_every_variable(results: Results, by: str) -> Iterator[Table]:
    held = summed_up(results)
    for series in held:
        if not (HM0 in held and series.variable in _BESIDE_HM0):
            yield statistics(results.of(series), by)


def statistics(results: Results, by: str) -> Table:
    """`by` is month or year."""
    series, name = results.series, results.series.variable
    beside = list(_BESIDE_HM0) if series == HM0 else []
    over_all = "year" if by == "month" else "month"
    rows = results.ask(
        f"""
        SELECT {by}, variable, records, is_balanced, mean, p10, p50, p90, p95, p99, maximum
        FROM climate_statistics
        WHERE {{here}} AND variable = ANY({{names}}) AND {over_all} IS NULL
        ORDER BY {by}, variable""",
        names=[name, *beside],
    )
    means = {other: _BESIDE_HM0[other] for other in beside if rows.where(variable=other)}
    lines = []
    for key, group in rows.by(by).items():
        own = group.where(variable=name).first
        label = month_name(key if by == "month" else None)
        if by == "year" and key is not None:
            label = f"{key}{'' if own.get('is_balanced') else '*'}"
        cells = [figure(own.get("records"), 0)]
        cells += [figure(own.get(column), described(name).digits) for column in _COLUMNS]
        for other, (_, factor) in means.items():
            mean = group.where(variable=other).first.get("mean")
            cells.append(figure(None if mean is None else mean * factor, 1))
        lines.append(Line([label, *cells], "total" if key is None else ""))
    caption = f"A percentage is the share of time that {described(name).in_sentence} stays below."
    return Table(
        f"{by.capitalize()}ly statistics of {series}",
        caption + " * marks a year with a month hardly observed." * (by == "year"),
        [
            by.capitalize(),
            "Records",
            *(Cell(title, unit_of(name)) for title in _COLUMNS.values()),
            *(heading for heading, _ in means.values()),
        ],
        lines,
        rows.sql,
    )


def trends(results: Results) -> Iterator[Table]:
    rows = results.ask("""
        SELECT variable, statistic, years, first_year, last_year, slope, lower, upper
        FROM trends WHERE {here} ORDER BY variable, statistic""")
    lines = []
    for row in rows:
        label, unit, factor = _TRENDS[row["variable"], row["statistic"]]
        slope, lower, upper = (
            number(10 * factor * row[name], sign="+") for name in ("slope", "lower", "upper")
        )
        span = f"{row['years']} of {row['first_year']}–{row['last_year']}"
        lines.append(Line([label, span, f"{slope} {unit}", f"{lower} to {upper} {unit}"]))
    if lines:
        yield Table(
            "Trends",
            "Theil–Sen lines through the yearly values. An interval that includes zero shows no "
            "trend, and a change of instrument can pass for one.",
            ["Quantity", "Years", "Change in ten years", "95% interval"],
            lines,
            rows.sql,
        )
