"""What goes with the return values of wave heights."""

from collections.abc import Iterator

from archive.layout.blocks import Line, Table
from archive.layout.wording import estimate, name_of
from archive.products.extremes import stored
from archive.store.queries.results import Results
from archive.text import in_years


def associated_periods(results: Results) -> Iterator[Table]:
    if not stored.is_of_waves(results):
        return
    rows = results.ask("""
        SELECT variable, period_years, value, lower, upper FROM associated_periods
        WHERE {here} ORDER BY variable DESC, period_years""")
    periods = sorted(rows.by("period_years"))
    lines = [
        Line([name_of(name), *(estimate(own.where(period_years=p).first, 1) for p in periods)])
        for name, own in rows.by("variable").items()
    ]
    if lines:
        caption = "The median at each return value, over its 5% to 95% range."
        header = ["Period", *map(in_years, periods)]
        yield Table("The wave periods that go with Hm0, in s", caption, header, lines, rows.sql)
