"""Match a source with its references in time, and store how they differ."""

from dataclasses import replace

from archive.climate.descriptive.comparison import (
    agreement,
    circular_agreement,
    match_times,
    paired_quantiles,
)
from archive.errors import ArchiveError, UsageError
from archive.model.variables import WAVE_DIRECTIONS, SeriesKey
from archive.products.compare import references_of, tables
from archive.products.product import Request, Result, Task
from archive.products.recalling import not_stored, recalling
from archive.products.runs import Run, given_parameters, running
from archive.store.database import Database
from archive.store.queries.series import Usable, usable
from archive.store.rows import Rows
from archive.store.stations import Source, locked

_VARIABLES = ("hm0", "tp", "tm01", "tm02", "te", *WAVE_DIRECTIONS)
_RELATIONS = ("comparisons", "comparison_quantiles")
_LONGEST_TOLERANCE = 12 * 60  # minutes
_WITH_ONE = "SELECT * FROM comparisons WHERE {here} AND reference = {name} ORDER BY variable"


def run(db: Database, task: Task, request: Request) -> Result:
    """Against the remembered references and the setting `reference`, which is remembered too."""
    conn, source = db.conn, task.source
    reference: Source | None = request.settings.get("reference")
    if reference and reference.id == source.id:
        raise UsageError(f'"{source.name}" is given twice. Name two different sources.')
    with locked(conn, source.station):
        if reference:
            earlier = references_of(conn, source, given_parameters(conn, task, request))
            names = sorted({other.name for other in (*earlier, reference)})
            request = replace(request, parameters=request.parameters | {"references": names})
        with running(db, task, request) as this:
            _compare(this, references_of(conn, source, this.given), reference)
            with this.reading() as results:
                if reference is None:
                    return this.result(Rows([], []), tables.brief(results))
                table = results.table(_WITH_ONE, name=reference.name)
                return this.result(table, tables.in_full(results, reference.name))


def recall(db: Database, task: Task, request: Request) -> Result:
    name = request.settings["reference"].name
    with recalling(db, task, request) as (results, stored):
        if not (table := results.table(_WITH_ONE, name=name)).rows:
            raise not_stored(task)
        return replace(stored, table=table, blocks=[*tables.in_full(results, name)])


def _compare(run: Run, references: list[Source], asked_for: Source | None) -> None:
    tolerance = run.parameters["tolerance"]
    if not (isinstance(tolerance, int | float) and 0 <= tolerance <= _LONGEST_TOLERANCE):
        raise UsageError(f"--tolerance must be from 0 to {_LONGEST_TOLERANCE} minutes.")
    run.clear(*_RELATIONS)
    own = _load(run, run.source)
    for other in references:
        if _write(run, other.name, own, _load(run, other)):
            continue
        message = (
            f'No sea states of "{run.source.name}" and "{other.name}" lie within {tolerance:g}'
            " minutes of each other. Check that their dates overlap, or raise --tolerance."
        )
        if asked_for and other.id == asked_for.id:
            raise ArchiveError(message)
        run.warn("nothing_matched", message)


def _load(run: Run, source: Source) -> dict[str, Usable]:
    with run.reading() as results:
        theirs = replace(results, source=source)
        return {name: usable(theirs, SeriesKey(name)) for name in _VARIABLES}


def _write(run: Run, reference: str, own: dict[str, Usable], other: dict[str, Usable]) -> bool:
    """Store every quantity that both have at matching times. False if there is none."""
    written = False
    for name in _VARIABLES:
        time, other_time = own[name].time, other[name].time
        places, other_places = match_times(time, other_time, run.parameters["tolerance"])
        if len(places) == 0:
            continue
        values = own[name].value[places]
        expected = other[name].value[other_places]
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
