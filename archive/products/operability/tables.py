"""Operability, laid out."""

from collections.abc import Iterator

from archive.layout.blocks import Block, Line, Note, Table, shade
from archive.layout.wording import figure, month_name, number, percent, share
from archive.store.queries.results import Answer, Results, Row

_WAITS = {
    "wait_p10": "Wait P10 (h)",
    "wait_p50": "Wait P50 (h)",
    "wait_p90": "Wait P90 (h)",
    "mean_wait_hours": "Mean wait (h)",
}


def stored(results: Results, name: str | None = None) -> Answer:
    query = f"""
        SELECT * FROM operability WHERE {{here}}{"" if name is None else " AND name = {name}"}
        ORDER BY name, month NULLS FIRST"""
    return results.ask(query, name=name)


def current(results: Results) -> Iterator[Block]:
    for row in stored(results).where(month=None):
        wait = row["wait_p50"]
        median = "" if wait is None else f"; median wait {number(wait, 0)} h"
        yield Note(
            f"Operability of “{row['name']}”, {_terms(row)}: {percent(row['probability'])}% of "
            f"starts{median}."
        )


def in_full(rows: Answer) -> Iterator[Table]:
    for name, months in rows.by("name").items():
        in_order = [*months.rows[1:], months.first]
        caption = (
            f"{_terms(months.first)}. From a moment picked at random in the month: the chance that "
            "the window is open, and the wait until one opens. P90 is the wait that 90% of such "
            "moments stay within."
        )
        if any(row[column] is None for row in months for column in _WAITS):
            caption += " A dash means that too little was observed, or too few waits seen to end."
        lines = [
            Line(
                [
                    month_name(row["month"]),
                    share(row["probability"], 0, shade(row["probability"])),
                    *(figure(row[column], 0) for column in _WAITS),
                    figure(row["observed_hours"] / 24, 0),
                ],
                "" if row["month"] else "total",
            )
            for row in in_order
        ]
        header = ["Month", "Chance (%)", *_WAITS.values(), "Days observed"]
        yield Table(f"Operability of “{name}”", caption, header, lines, rows.sql)


def sheets(results: Results, _: str) -> dict[str, list[Block]]:
    return {"Operability": [*in_full(stored(results))]}


def _terms(row: Row) -> str:
    return f"{row['duration_hours']:g} h with {row['limits']}"
