"""Statistics of any variable by month, year or level; its coverage; and the trends of waves."""

from collections.abc import Iterator

from archive.layout.blocks import Cell, Line, Table
from archive.layout.wording import (
    figure,
    has_low_side,
    month_name,
    number,
    series_name,
    share,
    unit_of,
)
from archive.model.variables import VARIABLES, SeriesKey, described
from archive.products.datum_note import datum_note
from archive.store.queries.levels import main_of
from archive.store.queries.results import Answer, Results, Row

_COLUMNS = {
    "mean": "Mean",
    **{f"p{p}": f"{p}%" for p in (10, 50, 90, 95, 99)},
    "maximum": "Highest",
}
# The means that stand beside a height: their heading, and the factor to its unit.
_TP = (Cell("Mean Tp", "s"), 1.0)
_BESIDE = {
    "hm0": {
        "tp": _TP,
        "tm02": (Cell("Mean Tm02", "s"), 1),
        "power": (Cell("Mean power", "kW/m"), 1e-3),
    },
    "hm0_wind_sea": {"tp_wind_sea": _TP},
    "hm0_swell": {"tp_swell": _TP},
}
_TRENDS = {
    ("hm0", "mean"): ("Mean Hm0", "m", 1),
    ("hm0", "p90"): ("90% level of Hm0", "m", 1),
    ("hm0", "p99"): ("99% level of Hm0", "m", 1),
    ("power", "mean"): ("Mean wave power", "kW/m", 1e-3),
}


def summed_up(results: Results) -> dict[str, list[SeriesKey]]:
    """By variable in the catalogue's order, its levels: the main one first, then outwards."""
    held = results.ask("""
        SELECT variable, level, records FROM series_statistics
        WHERE {here} AND year IS NULL AND month IS NULL""").by("variable")
    found = {}
    for name in (name for name in VARIABLES if name in held):
        records = {SeriesKey(name, row["level"]): row["records"] for row in held[name]}
        main = main_of(records)
        found[name] = sorted(records, key=lambda key: (key != main, abs(key.level or 0)))
    return found


def main_series(results: Results) -> list[SeriesKey]:
    """A level of each variable that gets tables of its own. Periods stand beside Hm0 instead."""
    held = summed_up(results)
    beside = {other for name in held for other in _BESIDE.get(name, ())}
    return [held[name][0] for name in held if VARIABLES[name].statistics and name not in beside]


def statistics(results: Results, by: str) -> Table:
    """`by` is month or year."""
    series, name = results.series, results.series.variable
    beside = _BESIDE.get(name, {})
    columns = _columns(name)
    over_all = "year" if by == "month" else "month"
    rows = results.ask(
        f"""
        SELECT {by}, variable, records, is_balanced, {", ".join(columns)},
               vector_mean, vector_direction
        FROM series_statistics
        WHERE {"{here} AND variable = ANY({names})" if beside else "{series}"}
          AND {over_all} IS NULL
        ORDER BY {by}, variable""",
        names=[name, *beside],
    )
    means = {other: beside[other] for other in beside if rows.where(variable=other)}
    has_vector = rows.has("vector_mean")
    lines = []
    for key, group in rows.by(by).items():
        own = group.where(variable=name).first
        label = month_name(key if by == "month" else None)
        if by == "year" and key is not None:
            label = f"{key}{'' if own.get('is_balanced') else '*'}"
        cells = [figure(own.get("records"), 0)]
        cells += [figure(own.get(column), described(name).digits) for column in columns]
        cells += _vector(own, name) if has_vector else []
        for other, (_, factor) in means.items():
            mean = group.where(variable=other).first.get("mean")
            cells.append(figure(None if mean is None else mean * factor, 1))
        lines.append(Line([label, *cells], "total" if key is None else ""))
    caption = f"A percentage is the share of time that {described(name).in_sentence} stays below."
    caption += datum_note(results)
    return Table(
        f"{by.capitalize()}ly statistics of {series}",
        caption + " * marks a year with a month hardly observed." * (by == "year"),
        [
            by.capitalize(),
            "Records",
            *(Cell(title, unit_of(name)) for title in columns.values()),
            *(_vector_headings(name) if has_vector else ()),
            *(heading for heading, _ in means.values()),
        ],
        lines,
        rows.sql,
    )


def profile(results: Results) -> Answer:
    """The whole record of the series' variable at each known level, from the top down."""
    return results.ask(
        f"""
        SELECT level, records, {", ".join(_columns(results.series.variable))},
               vector_mean, vector_direction
        FROM series_statistics
        WHERE {{here}} AND variable = {{name}} AND year IS NULL AND month IS NULL
        ORDER BY level DESC NULLS LAST""",
        name=results.series.variable,
    )


def by_level(results: Results) -> Iterator[Table]:
    name, rows = results.series.variable, profile(results)
    if len(rows) < 2:
        return
    columns, has_vector = _columns(name), rows.has("vector_mean")
    by = vertical(rows)
    lines = [
        Line(
            [
                "Unknown" if row["level"] is None else f"{abs(row['level']):g}",
                figure(row["records"], 0),
                *(figure(row[column], described(name).digits) for column in columns),
                *(_vector(row, name) if has_vector else ()),
            ]
        )
        for row in rows
    ]
    yield Table(
        f"Statistics of {described(name).in_sentence} by {by}",
        "Each level stands alone, over the time in which it was observed.",
        [
            Cell(by.capitalize(), "m"),
            "Records",
            *(Cell(title, unit_of(name)) for title in columns.values()),
            *(_vector_headings(name) if has_vector else ()),
        ],
        lines,
        rows.sql,
    )


def vertical(levels: Answer) -> str:
    return "depth" if any((row["level"] or 0) < 0 for row in levels) else "height"


def coverage(results: Results) -> Iterator[Table]:
    rows = results.ask(
        "SELECT year, month, fraction FROM series_coverage WHERE {series} ORDER BY 1, 2"
    )
    months = range(1, 13)
    lines = [
        Line([str(year), *(share(seen.where(month=m).first.get("fraction")) for m in months)])
        for year, seen in rows.by("year").items()
    ]
    if lines:
        title = f"{series_name(results.series)} observed, in % of each month"
        yield Table(title, "", ["Year", *map(month_name, months)], lines, rows.sql, dense=True)


def _columns(variable: str) -> dict[str, str]:
    if not has_low_side(variable):
        return _COLUMNS
    low = {"mean": "Mean", "minimum": "Lowest", "p1": "1%"}
    return low | {column: title for column, title in _COLUMNS.items() if column != "p95"}


def _vector_headings(variable: str) -> list[Cell]:
    sense = "Towards" if variable == "current_speed" else "From"
    return [Cell("Vector mean", unit_of(variable)), Cell(sense, "°")]


def _vector(row: Row, variable: str) -> list[Cell]:
    length = figure(row.get("vector_mean"), described(variable).digits)
    bearing = row.get("vector_direction")
    return [length, figure(None if bearing is None else round(bearing) % 360, 0)]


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
