"""How many values failed quality control, and why."""

from collections.abc import Iterator

from archive.constants import FAIL
from archive.layout.blocks import Note
from archive.model.variables import HM0, SeriesKey
from archive.observations.calms import CALM
from archive.observations.ice import UNDER_ICE
from archive.observations.quality import failed_with
from archive.store.queries.results import Results

_MOST_REASONS = 6

# A calm is no fault, and a period that fails with its height is no further one. Months that have
# no other reason are not unpacked.
_FAILED = """
    SELECT variable, level, reason, count(*) AS n, (
        SELECT sum(cardinality(numbers)) FROM _series_months WHERE series_id = e.series_id) AS held
    FROM _series e JOIN _series_months USING (series_id)
    CROSS JOIN unnest(qualities, reasons) AS v (quality, reason)
    WHERE source_id = {source} AND {fail} = ANY(qualities)
      AND NOT array_remove(reasons, NULL) <@ {no_faults}::text[]
      AND quality = {fail} AND reason <> ALL({no_faults}::text[])
    GROUP BY e.series_id, reason ORDER BY variable <> 'hm0', variable, level, n DESC, reason"""


def failed_values(results: Results) -> Iterator[Note]:
    no_faults = [CALM, UNDER_ICE, failed_with(HM0)]
    failed = results.ask(_FAILED, source=results.source.id, fail=FAIL, no_faults=no_faults)
    if not failed:
        yield Note("No value failed quality control.")
    for key, reasons in failed.by("variable", "level").items():
        counts = [f"{row['n']:,} as “{row['reason']}”" for row in reasons.rows[:_MOST_REASONS]]
        if others := sum(row["n"] for row in reasons.rows[_MOST_REASONS:]):
            counts.append(f"{others:,} for the other reasons in `observations`")
        yield Note(
            f"{sum(row['n'] for row in reasons):,} of {reasons.first['held']:,} values of "
            f"{SeriesKey(*key)} failed quality control and are left out: {'; '.join(counts)}."
        )
