"""A calibration, laid out."""

from collections.abc import Iterator

from archive.climate.correction.phrases import straight_line
from archive.layout.blocks import Block, Cell, Line, Note, Table
from archive.layout.wording import day, duration, figure, number, series_name, unit_of
from archive.model.variables import VARIABLES, SeriesKey
from archive.store.queries.results import Answer, Results, Row

_IN_ORDER = "ORDER BY variable <> 'hm0', variable = 'wind_speed', variable DESC, level"
_SKILL_DIGITS = {
    "rms_error": 2,
    "scatter_index": 3,
    "correlation": 3,
    "p99_ratio": 3,
    "peak_ratio": 3,
}


def stored(results: Results) -> Answer:
    return results.ask(f"SELECT * FROM calibrations WHERE {{here}} {_IN_ORDER}")


def series_of(row: Row) -> SeriesKey:
    return SeriesKey(row["variable"], row["level"])


def current(results: Results) -> Iterator[Block]:
    if not (first := stored(results).first):
        return
    series = series_of(first)
    query = "SELECT bias, peak_ratio FROM calibration_skill WHERE {series} ORDER BY stage DESC"
    before, after = results.of(series).ask(query)
    yield Note(
        f"{results.source} is {first['model']} corrected by {first['reference']}: {series} bias "
        f"{number(before['bias'], 2, '+')} {unit_of(series.variable)} before and "
        f"{number(after['bias'], 2, '+')} after, storm peaks {number(before['peak_ratio'])} and "
        f"{number(after['peak_ratio'])} of the reference's"
    )


def in_full(results: Results, dry_run: bool) -> Iterator[Block]:
    yield Note(f"{results.source}: {origin(results)}")
    yield from corrections(results)
    yield from skill(results)
    yield from sectors(results)
    if not dry_run:
        yield Note("For its climate and its design values:", results.command("update"))


def sheets(results: Results, relation: str) -> dict[str, list[Block]]:
    if relation != "calibrations":
        return {}
    laid_out = *corrections(results), *skill(results), *sectors(results)
    return {"Calibration": [Note(origin(results)), *laid_out]}


def origin(results: Results) -> str:
    first = stored(results).first
    return (
        f"“{first['model']}” corrected by “{first['reference']}”, on "
        f"{duration(first['hours'])} of pairs from {day(first['first_time'])} to "
        f"{day(first['last_time'])}."
    )


def corrections(results: Results) -> Iterator[Table]:
    found = stored(results)
    lines = [
        Line(
            [
                _label(row),
                straight_line(row["slope"], row["intercept"]),
                *(_value(row, name) for name in ("tail_from", "highest_pair", "highest_model")),
                figure(row["n"], 0),
                duration(row["average_hours"]) if row["average_hours"] else "–",
            ]
        )
        for row in found
    ]
    caption = (
        "The model's quantiles are mapped onto the reference's, and its storm peaks onto the "
        "reference's peaks. The highest take the straight line of the tail, also beyond the "
        "highest pair. x and the three values after it are the model's."
    )
    if factors := [
        f"{series_of(row)} × {row['storm_factor']:.3f}" for row in found if row["storm_factor"]
    ]:
        caption += f" In the highest seas, further: {', '.join(factors)}."
    header = ["Quantity", "Tail", "From", "Highest pair", "Highest", "Pairs", "Averaged over"]
    yield Table("The correction", caption, header, lines, found.sql, labels=2)


def skill(results: Results) -> Iterator[Table]:
    found = results.ask(f"SELECT * FROM calibration_skill WHERE {{here}} {_IN_ORDER}, stage DESC")
    lines = [
        Line(
            [
                _label(row) if row["stage"] == "before" else "",
                row["stage"],
                figure(row["bias"], 2, "+"),
                *(figure(row[name], digits) for name, digits in _SKILL_DIGITS.items()),
            ]
        )
        for row in found
    ]
    yield Table(
        "Skill on months left out of the fit",
        "Each month is corrected by a fit without it. Bias is the model less the reference, and "
        "the 99th percentile and the storm peaks are the model's over the reference's.",
        ["Quantity", "", "Bias", "Rms error", "Scatter index", "Correlation", "P99", "Peaks"],
        lines,
        found.sql,
        labels=2,
    )


def sectors(results: Results) -> Iterator[Table]:
    found = results.ask(f"SELECT * FROM calibration_sectors WHERE {{here}} {_IN_ORDER}, sector")
    if not found:
        return
    by_series = found.by("variable", "level").values()
    lines = [
        Line([series_name(series_of(rows.first)), *map(figure, rows["factor"])])
        for rows in by_series
    ]
    yield Table(
        "Factors by the model's direction",
        "They act on the model's value before the curve. A sector with too few pairs has 1.",
        ["From", *(f"{sector}°" for sector in found.by("sector"))],
        lines,
        found.sql,
        dense=True,
    )


def _label(row: Row) -> str:
    return f"{series_name(series_of(row))} ({unit_of(row['variable'])})"


def _value(row: Row, column: str) -> Cell:
    return figure(row[column], VARIABLES[row["variable"]].digits)
