"""The extremes' lines of the design basis."""

import math
from collections.abc import Iterator
from dataclasses import replace

from archive.layout.design_basis import DesignRow
from archive.layout.wording import estimate, name_of, series_name, unit_of
from archive.model.extremes import is_low
from archive.model.variables import STANDARD_WIND_HEIGHT, described
from archive.products.extremes import WIND, stored
from archive.products.extremes.tables import winds
from archive.products.extremes.tables.headline import reference, sampling
from archive.store.queries.results import Answer, Results

_PERIODS = """
    SELECT variable, period_years, value, lower, upper FROM associated_periods
    WHERE {here} ORDER BY variable DESC, period_years"""


def design_rows(results: Results) -> Iterator[DesignRow]:
    valued = [own for own in stored.analysed_series(results) if stored.headline(own).has("value")]
    wind = [own for own in valued if own.series.variable == WIND]
    for own in valued:
        if stored.is_of_waves(own):
            yield from _waves(own)
        elif own.series.variable != WIND:
            yield _measured(own)
        elif own is wind[0]:
            yield from _winds(wind)


def _row(results: Results, label: str, variable: str, rows: Answer, basis: str) -> DesignRow:
    return DesignRow(
        series=results.series,
        label=label,
        unit=unit_of(variable),
        by_period={row["period_years"]: estimate(row, described(variable).digits) for row in rows},
        basis=basis,
        kinds=(stored.kind(results),),
        sql=rows.sql,
    )


def _measured(results: Results) -> DesignRow:
    series, fit = results.series, stored.default_fit(results)
    basis = reference(series, fit) or sampling(series, fit).removeprefix("values ")
    if series.variable == WIND:
        converted = winds.converted(results)
        basis = f"measured {winds.origin(converted)}" if converted else "as measured, not converted"
    rows = stored.headline(results).where(variable=series.variable)
    row = _row(results, series_name(series), series.variable, rows, basis)
    return replace(row, is_main=not is_low(series.variable))


def _waves(results: Results) -> Iterator[DesignRow]:
    yield _measured(results)
    for name, rows in list(results.ask(_PERIODS).by("variable").items())[:1]:
        yield _row(results, name_of(name), name, rows, "at that Hm0, with its 5% to 95% range")
    heights = stored.headline(results)
    for name, basis in (("hmax", ""), ("crest", "above still water, without tide or surge")):
        if (rows := heights.where(variable=name)).has("value"):
            yield _row(results, name_of(name), name, rows, basis)


def _winds(levels: list[Results]) -> Iterator[DesignRow]:
    """As measured nearest 10 m, then at 10 m and at the hub, each from the nearest level."""
    main = stored.leading(levels)
    yield _measured(main)
    tables = [(own, winds.converted(own)) for own in levels]
    heights = sorted({row["height"] for _, rows in tables for row in rows})
    for height in heights:
        own, rows = min(
            ((own, there) for own, rows in tables if (there := rows.where(height=height))),
            key=lambda pair: abs(pair[1].first["measured_height"] - height),
        )
        nearest = min(levels, key=lambda each: abs((each.series.level or math.inf) - height))
        if nearest.series.level is not None and nearest is not own and nearest is not main:
            # Its averaging time was not stated, so it is not converted. It must not be hidden.
            yield replace(_measured(nearest), series=main.series, is_main=False)
        as_measured = rows.first["measured_height"], rows.first["measured_seconds"]
        wanted = [3600] * (height == STANDARD_WIND_HEIGHT) + [600, 3] * (height == heights[-1])
        for seconds in wanted:
            if own is not main or (height, seconds) != as_measured:
                label = f"Wind speed at {height:g} m over {winds.averaging(seconds)}"
                basis = f"converted from {winds.origin(rows)}"
                row = _row(own, label, WIND, rows.where(averaging_seconds=seconds), basis)
                # Under the measured line, wherever it came from.
                yield replace(row, series=main.series)
    if not heights and levels[-1] is not main:
        yield replace(_measured(levels[-1]), is_main=False)
