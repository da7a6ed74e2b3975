"""What stands behind the return levels: the fits, the largest events, and earlier estimates."""

from archive.layout import wording
from archive.layout.blocks import Cell, Line, Table
from archive.layout.wording import HEADLINE_YEARS, axis_label, estimate, figure, heading, unit_of
from archive.model.extremes import sense_of
from archive.model.variables import described
from archive.products.extremes import stored
from archive.products.extremes.tables.estimates import method_header, method_line
from archive.products.extremes.tables.headline import event_noun
from archive.products.extremes.water_levels import is_water_level
from archive.store.queries.results import Answer, Results

_LARGEST, _LATEST = 10, 6
_AT_A_STORMS_PEAK = ("tp", "tm02", "mean_dir", "peak_dir")


def fits(results: Results) -> Table:
    rows = results.ask(f"""
        SELECT method, distribution, estimator, duration_hours, storm_kind, is_default, n,
               rate_per_year, location, scale, shape, ks_distance, rms_error, warning
        FROM return_level_fits WHERE {{series}} AND {stored.WHOLE} AND location IS NOT NULL
        ORDER BY is_default DESC, {stored.METHOD_ORDER}""")
    unit = unit_of(results.series.variable)
    columns: dict[str, tuple[Cell | str, int]] = {
        "n": ("Count", 0),
        "rate_per_year": ("Per year", 2),
        "location": (Cell("Location", unit), 3),
        "scale": (Cell("Scale", unit), 3),
        "shape": ("Shape", 3),
        "ks_distance": ("KS", 3),
        "rms_error": (Cell("Rms", unit), 2),
    }
    return Table(
        f"The distributions fitted to {results.series}",
        "KS is the largest error of the fitted probability, and rms the error of the fitted "
        "values. A positive shape is a heavy tail for the generalised Pareto and the GEV.",
        [*method_header(results), *(title for title, _ in columns.values())],
        [
            method_line(results, r, [figure(r[name], d) for name, (_, d) in columns.items()])
            for r in rows
        ],
        rows.sql,
        labels=3,
    )


def largest_events(results: Results) -> Table:
    series, of_waves = results.series, stored.is_of_waves(results)
    values = (
        ", ".join(("hm0", *_AT_A_STORMS_PEAK))
        if of_waves
        else f"value AS {series.variable}, fitted_value, msl_year"
    )
    order = stored.extreme_first(results, "hm0" if of_waves else "fitted_value")
    largest = results.ask(
        f"""
        SELECT peak_time, {values}, period_years, is_new, storm_kind,
               extract(epoch FROM end_time - start_time) / 3600 AS hours
        FROM {"storms WHERE {here}" if of_waves else "events WHERE {series}"}
        ORDER BY {order}, peak_time LIMIT {{n}}""",
        n=_LARGEST,
    )
    shown = [series.variable, *(n for n in _AT_A_STORMS_PEAK if of_waves and largest.has(n))]
    year = largest.first.get("msl_year")
    kind = ["storm_kind"] * largest.has("storm_kind")
    lines = [
        Line(
            [
                wording.moment(row["peak_time"]),
                *(row[name] for name in kind),
                *(figure(row[name], described(name).digits) for name in shown),
                *([figure(row["fitted_value"])] if year else []),
                figure(row["hours"], 0),
                figure(row["period_years"], 1),
            ],
            "marked" if row["is_new"] else "",
        )
        for row in largest
    ]
    sense = sense_of(series.variable)
    caption = f"The length runs from the first reading {sense.over} the threshold to the last."
    if is_water_level(series):
        datum = stored.default_fit(results)["datum"] or "an unnamed datum"
        caption += f" Levels are above {datum}" + (", and come first as measured." if year else ".")
    if largest.where(is_new=True):
        caption += f" Marked {event_noun(series)}s came with the last update."
    last = [Cell("Length", "h"), Cell("Return period by rank", "years")]
    last = [Cell(f"At the mean sea level of {year}", "m")] * bool(year) + last
    title = f"The {len(largest)} {sense.highest} " + (
        "storm peaks" if of_waves else f"peaks of {series}"
    )
    header = [Cell("Peak", "UTC"), *[Cell("Kind")] * len(kind), *map(heading, shown), *last]
    return Table(title, caption, header, lines, largest.sql, labels=1 + len(kind))


def past_estimates(results: Results) -> Answer:
    return results.ask(
        f"""
        SELECT run_id, computed_at, data_through, n, value, lower, upper, msl_year
        FROM return_level_history
        WHERE {{series}} AND period_years = {{years}}
          AND is_default AND {stored.WHOLE} AND value IS NOT NULL
        ORDER BY run_id""",
        years=HEADLINE_YEARS,
    )


def latest_estimates(results: Results, runs: Answer) -> Table:
    series, latest = results.series, runs.rows[-_LATEST:]
    lines = [
        Line(
            [
                *(wording.day(row[name]) for name in ("computed_at", "data_through")),
                str(row["run_id"]),
                figure(row["n"], 0),
                estimate(row),
                *[str(row["msl_year"] or "as measured")] * runs.has("msl_year"),
            ],
            "marked" if row is latest[-1] else "",
        )
        for row in latest
    ]
    count = f"{event_noun(series).capitalize()}s"
    header = ["Computed", "Data through", "Run", count, axis_label(series.variable)]
    header += ["Mean sea level of"] * runs.has("msl_year")
    title = f"The latest estimates of the {HEADLINE_YEARS}-year {series}"
    return Table(title, "", header, lines, runs.sql, labels=2, wide=False)
