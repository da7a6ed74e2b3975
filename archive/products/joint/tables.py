"""The joint conditions, laid out."""

from collections.abc import Iterator
from dataclasses import replace

from archive.layout.blocks import Block, Cell, Line, Note, Table
from archive.layout.wording import (
    HEADLINE_YEARS,
    estimate,
    figure,
    in_sentence,
    listed,
    number,
    series_name,
    unit_of,
)
from archive.model.variables import VARIABLES, SeriesKey, described
from archive.products.arguments import series_options
from archive.products.joint import PRODUCT, wind_tables
from archive.products.joint.holdings import MAIN_VARIABLES, Holdings
from archive.products.named_sources import usual_levels
from archive.store.queries.results import Answer, Results, Row
from archive.store.runs import remembered_parameters
from archive.store.stations import get_source
from archive.text import in_years

_LEADING = ("hm0", "wind_speed", "surge", "water_level", "current_speed")  # that get a table
_IN_BRIEF = ("hm0", "wind_speed", "surge", "current_speed")


def holdings(results: Results) -> Holdings:
    conn, source = results.queries.conn, results.source
    names = remembered_parameters(conn, source.id, PRODUCT.name).get("references", [])
    return Holdings.of(conn, source, names)


def associated(results: Results) -> Answer:
    order = PRODUCT.exports[0].order
    return results.ask(f"SELECT * FROM associated_values WHERE {{here}} ORDER BY {order}")


def total_crests(results: Results) -> Answer:
    return results.ask("SELECT * FROM total_crests WHERE {here} ORDER BY period_years")


def datum_name(row: Row) -> str:
    return str(row["datum"] or f"the unnamed datum of “{row['level_source']}”")


def current(results: Results) -> Iterator[Block]:
    yield from _crest_in_brief(results)


def brief(results: Results, held: Holdings) -> Iterator[Block]:
    found = [*_storm_in_brief(results), *wind_tables.brief(results), *_crest_in_brief(results)]
    yield from found or [Note(why_nothing(results, held)[0])]
    yield from hints(results, held)


def in_full(results: Results, held: Holdings) -> Iterator[Block]:
    found = [*total_crest(results), *in_storms(results), *wind_tables.in_full(results)]
    yield Note(f"Joint conditions of {results.source}" if found else why_nothing(results, held)[0])
    yield from found
    yield from hints(results, held)


def sheets(results: Results, relation: str) -> dict[str, list[Block]]:
    name, layout = {
        "associated_values": ("In design storms", in_storms),
        "sea_states_by_wind": ("Sea states by wind", wind_tables.sea_states),
        "misalignment": ("Misalignment", wind_tables.misalignment),
        "total_crests": ("Total crest", total_crest),
    }.get(relation, ("", None))
    if layout is None:
        return {}
    return {name: [_with_ranges_apart(b) if isinstance(b, Table) else b for b in layout(results)]}


def why_nothing(results: Results, held: Holdings) -> list[str]:
    """The reason, and then any cure."""
    if held.are_several:
        return [f"{results.source} has too short a record for joint conditions."]
    reason = f"{results.source} has nothing to join: that takes two of waves, wind, water level,"
    reason += " current and weather."
    return [reason, *(f"{hint.text} Run `{hint.command}`." for hint in hints(results, held))]


def hints(results: Results, held: Holdings) -> Iterator[Note]:
    """Other sources are never joined unasked."""
    named = [each.name for each in held.sources[1:]]
    for name, variables in held.offers(results.queries.conn).items():
        options = [word for each in (*named, name) for word in ("--with", each)]
        yield Note(
            f"The source “{name}” has {listed(map(in_sentence, variables))}, which can be joined "
            "if it speaks for the same place.",
            results.command(PRODUCT.command, *series_options(results), *options),
        )


def total_crest(results: Results) -> Iterator[Table]:
    rows = total_crests(results)
    if not (first := rows.first):
        return
    columns = {
        "crest": "Crest",
        "surge": "Surge",
        "hat": "Highest tide",
        "value": "Total",
        "above_msl": "Above MSL",
    }
    lines = [
        Line(
            [in_years(row["period_years"]), *(figure(row[name]) for name in columns)],
            "marked" if row["period_years"] == HEADLINE_YEARS else "",
        )
        for row in rows
    ]
    caption = (
        f"{first['assumption']} The tide and the total are above {datum_name(first)}, at the mean "
        f"sea level (MSL) of {first['msl_year']}, with no allowance for its later rise."
    )
    if first["wave_source"] != first["level_source"]:
        caption += (
            f" Waves are from “{first['wave_source']}”, levels from “{first['level_source']}”."
        )
    header = [Cell("Return period"), *(Cell(title, "m") for title in columns.values())]
    yield Table("Total crest elevation", caption, header, lines, rows.sql)


def in_storms(results: Results) -> Iterator[Table]:
    """A table for the main level of each leading variable."""
    stored = _at_main_levels(results, associated(results))
    for name in _LEADING:
        if rows := stored.where(leading_variable=name):
            yield _in_storms_of(results, rows)


def _in_storms_of(results: Results, rows: Answer) -> Table:
    first = rows.first
    leading = SeriesKey(first["leading_variable"], first["leading_level"])
    periods = rows.by("period_years")
    digits = described(leading.variable).digits
    top = [figure(each.first["leading_value"], digits) for each in periods.values()]
    lines = [Line([_label(results, leading, first["leading_source"]), *top, ""], "marked")]
    by_series = rows.by("variable", "level")
    order = list(VARIABLES)
    for key in sorted(by_series, key=lambda key: order.index(key[0])):
        series, own = SeriesKey(*key), by_series[key]
        cells = [_median(own.where(period_years=period).first) for period in periods]
        label = _label(results, series, own.first["variable_source"])
        lines.append(Line([label, *cells, figure(own.first["n"], 0)]))
    caption = "The median at the moment of the peak, over its 5% to 95% range in such storms."
    if rows.where(variable="water_level") or leading.variable == "water_level":
        caption += " Water levels are above their source's datum."
    if rows.where(is_extrapolated=True):
        caption += " * Beyond every storm that has both: a regression on them reaches there."
    header = ["Variable", *map(in_years, periods), "Storms"]
    return Table(f"With the return levels of {leading}", caption, header, lines, rows.sql, totals=1)


def _label(results: Results, series: SeriesKey, source: str) -> str:
    where = "" if source == results.source.name else f", “{source}”"
    return f"{series_name(series)}{where} ({unit_of(series.variable)})"


def _median(row: Row) -> Cell:
    cell = estimate(row, described(row["variable"]).digits)
    return replace(cell, text=cell.text + "*" * row["is_extrapolated"])


def _with_ranges_apart(table: Table) -> Table:
    """A workbook would call them 95% intervals, so each end gets a line under its own name."""
    lines = []
    for line in table.lines:
        ranges = [cell.interval if isinstance(cell, Cell) else None for cell in line.cells]
        plain = [replace(c, interval=None) if isinstance(c, Cell) else c for c in line.cells]
        lines.append(Line(plain, line.style))
        for end, label in enumerate(("   5%", "   95%") if any(ranges) else ()):
            cells = (figure(ends[end]) if ends else "" for ends in ranges[1:])
            lines.append(Line([label, *cells]))
    return replace(table, lines=lines)


def _at_main_levels(results: Results, rows: Answer) -> Answer:
    """Of a variable that is held at several levels: the main one, and for the wind the hub's."""
    conn, station = results.queries.conn, results.source.station
    main: dict[str, float | None] = {}
    for (name, source), own in rows.by("variable", "variable_source").items():
        if len(own.by("level")) > 1:
            levels = usual_levels(conn, get_source(conn, station, source), name)
            main[name] = levels[0].level if levels else own.first["level"]
    hub = wind_tables.record(results).get("wind_level")
    return rows.keeping(
        lambda row: (
            main.get(row["leading_variable"], row["leading_level"]) == row["leading_level"]
            and (
                main.get(row["variable"], row["level"]) == row["level"]
                or (row["variable"], row["level"]) == ("wind_speed", hub)
            )
        )
    )


def _storm_in_brief(results: Results) -> Iterator[Note]:
    rows = _at_main_levels(results, associated(results).where(period_years=HEADLINE_YEARS))
    for name in MAIN_VARIABLES.values():
        own = rows.where(leading_variable=name)
        others = [
            f"{SeriesKey(row['variable'], row['level'])} {_median(row).text.rstrip('*')} "
            f"{unit_of(row['variable'])} ({_median(row).note})"
            for other in _IN_BRIEF
            for row in own.where(variable=other)
        ]
        if others:
            leading = SeriesKey(name, own.first["leading_level"])
            yield Note(
                f"With the {HEADLINE_YEARS}-year {leading} (median, 5–95%): {listed(others)}."
            )
            return


def _crest_in_brief(results: Results) -> Iterator[Note]:
    for row in total_crests(results).where(period_years=HEADLINE_YEARS):
        yield Note(
            f"The {HEADLINE_YEARS}-year total crest is {number(row['value'])} m above "
            f"{datum_name(row)}: crest, surge and highest tide added, which errs high."
        )
