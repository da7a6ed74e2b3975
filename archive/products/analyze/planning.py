"""Which days a run analyses, and in which units."""

from datetime import UTC, datetime, timedelta

from archive.products.analyze.units import DAY, Unit
from archive.products.runs import Run
from archive.store import analysis as store
from archive.store.runs import latest_run

_ALL_TIME = datetime(2, 1, 1, tzinfo=UTC), datetime(9998, 1, 1, tzinfo=UTC)
_NEAR = timedelta(hours=7)  # more than the reach of the longest segment
# About half a second's work.
_RAW_DAYS, _SPECTRA_DAYS = 12, 180


def plan_units(run: Run, conninfo: str) -> list[Unit]:
    """Every day if the parameters, the depth or the method are new; otherwise the changed ones."""
    conn, source = run.conn, run.source
    past = latest_run(conn, source.id, run.task.kind)
    terms = run.parameters, source.depth, run.task.product.version
    if past is None or (past.parameters, past.depth, past.method_version) != terms:
        held, near = store.days_held(conn, source.id, *_ALL_TIME), set()
    else:
        spans = store.unanalysed_spans(conn, source.id)
        if not spans:
            return []
        reached = _days_of([(first - _NEAR, last + _NEAR) for first, last in spans])
        held = store.days_held(conn, source.id, min(reached), max(reached) + DAY)
        held = {day: raw for day, raw in held.items() if day in reached}
        near = reached - _days_of(spans)
    keys = conninfo, source.id, run.id, run.parameters, source.depth
    return [
        Unit(*keys, days, near.intersection(days), any(map(held.__getitem__, days)))
        for days in _in_groups(held)
    ]


def _days_of(spans: list[tuple[datetime, datetime]]) -> set[datetime]:
    days: set[datetime] = set()
    for first, last in spans:
        midnight = first.replace(hour=0, minute=0, second=0, microsecond=0)
        days.update(midnight + number * DAY for number in range((last - midnight).days + 1))
    return days


def _in_groups(held: dict[datetime, bool]) -> list[list[datetime]]:
    groups: list[list[datetime]] = []
    load = 0
    for day, raw in sorted(held.items()):
        if not groups or load >= _SPECTRA_DAYS or (day - groups[-1][0]).days >= _SPECTRA_DAYS:
            groups.append([])
            load = 0
        groups[-1].append(day)
        load += _SPECTRA_DAYS // _RAW_DAYS if raw else 1
    return groups
