"""What stands under the design basis: the record, and each product's share of the summary."""

from collections.abc import Iterator

from archive.layout import wording
from archive.layout.blocks import Fact, Summary
from archive.layout.wording import day, duration, with_unit
from archive.model.variables import HM0
from archive.products import all_products
from archive.report.record import leading
from archive.store.queries.results import Results
from archive.text import counted


def summary(results: Results) -> Summary:
    whole = Summary(facts=list(_record(results)))
    for product in all_products():
        if share := product.part("report", "summary"):
            for name, items in vars(share(results)).items():
                getattr(whole, name).extend(items)
    return whole


def _record(results: Results) -> Iterator[Fact]:
    """Of Hm0, or else of the source's first variable."""
    results = results.of(series := next(iter(leading(results, results.held())), HM0))
    span = results.ask("""
        SELECT min(time) AS first, max(time) AS last, count(*) AS n FROM observations
        WHERE {series} AND quality < 4""").first
    noun = "sea state" if series == HM0 else "value"
    if not span["n"]:
        yield Fact("Record", f"No usable {noun}s", "")
        return
    first, last = span["first"], span["last"]
    period = f"{first.year}–{last.year}"
    if first.year == last.year:
        months = dict.fromkeys(wording.month_name(time.month) for time in (first, last))
        period = f"{'–'.join(months)} {first.year}"
    yield Fact("Record", period, " to ".join(dict.fromkeys([day(first), day(last)])))

    query = "SELECT hours FROM series_statistics WHERE {series} AND year IS NULL AND month IS NULL"
    observed, count = results.ask(query).first.get("hours"), counted(span["n"], noun)
    if observed and last > first:
        share = min(observed * 3600 / (last - first).total_seconds(), 1)
        yield Fact("Coverage", f"{wording.percent(share)}%", f"{duration(observed)}, {count}")
    else:
        yield Fact("Coverage", wording.MISSING, count)

    highest = results.ask("""
        SELECT time, value FROM observations WHERE {series} AND quality < 4
        ORDER BY value DESC, time LIMIT 1""").first
    value, when = with_unit(highest["value"], series.variable), wording.moment(highest["time"])
    yield Fact(f"Highest {series} in the record", value, f"{when} UTC")
