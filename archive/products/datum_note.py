"""What a caption says of the zero of water levels."""

from archive.store.datums import datum_of
from archive.store.queries.results import Results


def datum_note(results: Results) -> str:
    """A sentence to append, or nothing for a series that has no datum."""
    if results.series.variable not in ("water_level", "tide"):
        return ""
    datum = datum_of(results.queries.conn, results.source)
    return f" Levels are above {datum}." if datum else " The datum is not known."
