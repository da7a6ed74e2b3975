"""Match a source with its references in time, and store how they differ."""

from dataclasses import dataclass, replace

import numpy as np

from archive.climate.descriptive.comparison import (
    agreement,
    circular_agreement,
    match_times,
    paired_quantiles,
)
from archive.errors import ArchiveError, UsageError
from archive.jobs.compare.method import method_for, references_of
from archive.jobs.runs import Request, Run, running
from archive.model.variables import WAVE_DIRECTIONS
from archive.store.bulk import Columns
from archive.store.climate import read_results
from archive.store.database import Database
from archive.store.rows import Rows
from archive.store.runs import Choices
from archive.store.sea_states import load_usable
from archive.store.stations import Source, locked

_VARIABLES = ("hm0", "tp", "tm01", "tm02", "te", *WAVE_DIRECTIONS)
_RELATIONS = ("comparisons", "comparison_quantiles")
_LONGEST_TOLERANCE = 12 * 60  # minutes


@dataclass(frozen=True)
class Comparison:
    source: Source
    run_id: int
    choices: Choices
    warnings: list[tuple[str, str]]
    table: Rows  # of `comparisons`
    quantiles: Rows


def run(
    db: Database, source: Source, request: Request, reference: Source | None = None
) -> Comparison:
    """One run, against the remembered references and `reference`, which is remembered too."""
    conn = db.conn
    if reference and reference.id == source.id:
        raise UsageError(f'"{source.name}" is given twice. Name two different sources.')
    with locked(conn, source.station):
        if reference:
            names = {other.name for other in (*references_of(conn, source, request), reference)}
            request = replace(request, choices=request.choices | {"references": sorted(names)})
        with running(conn, source, method_for(conn, source, request), request) as this:
            _compare(this, references_of(conn, source, request), reference)
            tables = read_results(conn, this.id, _RELATIONS).values()
            return Comparison(source, this.id, this.choices, this.warnings, *tables)


def _compare(run: Run, references: list[Source], asked_for: Source | None) -> None:
    tolerance = run.choices["tolerance"]
    if not (isinstance(tolerance, int | float) and 0 <= tolerance <= _LONGEST_TOLERANCE):
        raise UsageError(f"--tolerance must be from 0 to {_LONGEST_TOLERANCE} minutes.")
    run.clear(*_RELATIONS)
    own = load_usable(run.conn, run.source.id, _VARIABLES)
    for other in references:
        if _write(run, other.name, own, load_usable(run.conn, other.id, _VARIABLES)):
            continue
        message = (
            f'No sea states of "{run.source.name}" and "{other.name}" lie within {tolerance:g}'
            " minutes of each other. Check that their dates overlap, or raise --tolerance."
        )
        if asked_for and other.id == asked_for.id:
            raise ArchiveError(message)
        run.warn("nothing_matched", message)


def _write(run: Run, reference: str, own: Columns, other: Columns) -> bool:
    """Store every quantity that both have at matching times. False if there is none."""
    written = False
    for name in _VARIABLES:
        time, other_time = (each["time"][~np.isnan(each[name])] for each in (own, other))
        places, other_places = match_times(time, other_time, run.choices["tolerance"])
        if len(places) == 0:
            continue
        values = own[name][~np.isnan(own[name])][places]
        expected = other[name][~np.isnan(other[name])][other_places]
        keys = {"reference": reference, "variable": name}
        span = {"first_time": time[places[:1]], "last_time": time[places[-1:]]}
        figures = (circular_agreement if name in WAVE_DIRECTIONS else agreement)(values, expected)
        run.write("comparisons", keys | span | vars(figures))
        if name not in WAVE_DIRECTIONS:
            columns = "probability", "value", "reference_value"
            quantiles = dict(zip(columns, paired_quantiles(values, expected), strict=True))
            run.write("comparison_quantiles", keys | quantiles)
        written = True
    return written
