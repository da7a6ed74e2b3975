"""The first screen: the record, each product's headline, and what to beware of."""

from collections.abc import Iterator

from archive.layout import wording
from archive.layout.blocks import Fact, Note, Summary
from archive.layout.wording import day, duration, listed, with_unit
from archive.model.variables import HM0, VARIABLES
from archive.products import all_products
from archive.products.product import parse_kind
from archive.products.staleness import rereading_due, stale_products
from archive.store.queries.results import Results
from archive.text import counted


def summary(results: Results) -> Summary:
    whole = Summary(facts=list(_record(results)))
    for product in all_products():
        if share := product.part("report", "summary"):
            for name, items in vars(share(results)).items():
                getattr(whole, name).extend(items)
    return whole


def staleness(everyone: list[Results]) -> Iterator[Note]:
    for results in everyone:
        titles: dict[str, list[str]] = {}
        if rereading := rereading_due(results.queries.conn, results.source):
            titles[rereading] = ["observations"]
        for product, reason in stale_products(results.queries.conn, results.source).items():
            titles.setdefault(reason, []).append(product.title)
        if titles:
            why = "; ".join(f"{listed(names)} ({reason})" for reason, names in titles.items())
            yield Note(f"Source “{results.source.name}”: {why}.", results.command("update"))


def warnings(results: Results, severity: str) -> Iterator[str]:
    """All of this source's, and of the others' those that bear on what the page shows of them."""
    shared = [p.name for p in all_products() if p.makes_observations or p.reads_other_sources]
    query = """
        SELECT source, kind, message FROM warnings
        WHERE station = {station} AND severity = {severity}
        ORDER BY source <> {source}, kind <> 'screening', kind <> 'extremes', run_id"""
    for row in results.ask(query, source=results.source.name, severity=severity):
        if row["source"] == results.source.name:
            yield row["message"]
        elif parse_kind(row["kind"])[0] in shared:
            yield f"Source “{row['source']}”: {row['message']}"


def magnetic_sources(results: Results) -> Iterator[str]:
    query = """
        SELECT source, count(*) AS n FROM files WHERE station = {station} AND magnetic_north
        GROUP BY source ORDER BY source"""
    for row in results.ask(query):
        yield (
            f"Source “{row['source']}” has directions from magnetic north, not true north, in "
            f"{counted(row['n'], 'file')} read without a declination."
        )


def _record(results: Results) -> Iterator[Fact]:
    """Of Hm0, or of the first variable that the source holds."""
    held = (key for key in results.held() if not VARIABLES[key.variable].circular)
    results = results.of(series := next(held, HM0))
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

    query = "SELECT hours FROM climate_statistics WHERE {series} AND year IS NULL AND month IS NULL"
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
