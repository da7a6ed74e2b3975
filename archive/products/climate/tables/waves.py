"""What the climate says of Hm0 alone: Weibull fits and weather windows."""

from collections.abc import Callable, Iterator

from archive.layout.blocks import Cell, Line, Table, shade
from archive.layout.wording import figure, month_name, share
from archive.products.climate.tables.occurrence import period_name
from archive.store.queries.results import Answer, Results, Row


def weibull_fits(results: Results, month: int | None = None) -> Answer:
    query = f"""
        SELECT estimator, h0, hc, gamma, n FROM weibull_fits
        WHERE {{here}} AND month {"= {month}" if month else "IS NULL"} AND sector IS NULL
          AND gamma IS NOT NULL
        ORDER BY estimator DESC"""
    return results.ask(query, month=month)


def weibull(results: Results, month: int | None = None) -> Iterator[Table]:
    if fits := weibull_fits(results, month):
        yield Table(
            "Weibull fits to all sea states" + (f" in {period_name(month)}" if month else ""),
            "P(Hm0 ≤ h) = 1 − exp(−((h − H0) / (Hc − H0))^γ).",
            ["Estimator", "H0 (m)", "Hc (m)", "γ", "Sea states"],
            [
                Line(
                    [
                        row["estimator"].capitalize(),
                        *(figure(row[name], 3) for name in ("h0", "hc", "gamma")),
                        figure(row["n"], 0),
                    ]
                )
                for row in fits
            ],
            fits.sql,
        )


def windows(results: Results) -> Iterator[Table]:
    rows = results.ask("""
        SELECT hm0_limit, duration_hours, month, probability, mean_wait_hours
        FROM weather_windows WHERE {here}
        ORDER BY hm0_limit, duration_hours, month""")

    def chance(row: Row) -> Cell:
        return share(row.get("probability"), 0, shade(row.get("probability")))

    def wait(row: Row) -> Cell:
        hours = row.get("mean_wait_hours")
        return figure(None if hours is None else hours / 24, 1)

    if rows.has("probability"):
        yield _by_month(
            rows,
            chance,
            "Chance of a weather window, in %",
            "That Hm0 stays under the limit for the whole duration, from a moment picked at "
            "random in the month. A dash means that too little was observed.",
        )
    if rows.has("mean_wait_hours"):
        yield _by_month(
            rows,
            wait,
            "Expected wait for a weather window, in days",
            "From a moment picked at random in the month. A dash means that too many waits were "
            "not seen to end.",
        )


def _by_month(windows: Answer, cell: Callable[[Row], Cell], title: str, caption: str) -> Table:
    months = [*range(1, 13), None]
    lines = [
        Line(
            [
                "" if place else f"{limit:g} m",
                f"{hours:g} h",
                *(cell(rows.where(month=month).first) for month in months),
            ],
            "" if place else "group",
        )
        for limit, of_limit in windows.by("hm0_limit").items()
        for place, (hours, rows) in enumerate(of_limit.by("duration_hours").items())
    ]
    if not all(rows.has("probability") for rows in windows.by("month").values()):
        caption += " “All” covers only the time that was observed."
    header = ["Hm0 under", "For", *map(month_name, months)]
    return Table(title, caption, header, lines, windows.sql, labels=2, totals=1, dense=True)
