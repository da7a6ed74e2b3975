"""What a run of analysis did, laid out."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from archive.constants import FAIL
from archive.layout.blocks import Block, Cell, Line, Note, Table
from archive.layout.wording import QUALITIES, figure
from archive.store.rows import Rows
from archive.store.stations import Source
from archive.text import counted

_KINDS = {"raw": "segments", "spectra": "spectra"}


def analysed(source: Source, days: list[datetime], summary: Rows, in_full: bool) -> Iterator[Block]:
    """`summary` counts the days' segments and spectra by kind, quality and reason."""
    if not days:
        yield Note(f"Nothing new to analyse in {source}.")
        return
    rows = summary.records()
    counts = Counter(dict.fromkeys([*_KINDS.values(), "failed"], 0))
    for row in rows:
        counts[_KINDS[row["kind"]]] += row["count"]
        counts["failed"] += row["count"] * (row["quality"] == FAIL)
    span = f"{days[0]:%Y-%m-%d}" + (f" to {days[-1]:%Y-%m-%d}" if len(days) > 1 else "")
    found = ", ".join(f"{name} {count:,}" for name, count in counts.items() if count)
    yield Note(f"Analysed {counted(len(days), 'day')} of {source}, {span}: {found or 'no data'}")
    if in_full and rows:
        lines = [
            Line(
                [
                    *(_KINDS[row["kind"]], QUALITIES[row["quality"]], row["reason"] or ""),
                    *(figure(row["count"], 0), figure(row["mean_hm0"]), figure(row["max_hm0"])),
                ]
            )
            for row in rows
        ]
        heights = Cell("Mean Hm0", "m"), Cell("Highest", "m")
        yield Table(
            "By quality", "", ["Of", "Quality", "Reason", "Count", *heights], lines, labels=3
        )
