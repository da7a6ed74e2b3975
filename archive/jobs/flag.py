"""A manual quality flag: a person overrules quality control."""

import logging
from datetime import datetime, timedelta

from archive.errors import UsageError
from archive.model.variables import HM0, variable_named
from archive.observations.refresh import refresh
from archive.store.database import Connection, scalar
from archive.store.flags import ICE, ManualFlag, insert_flag
from archive.store.renaming import as_it_is_now
from archive.store.stations import Source, locked, note_new_inputs
from archive.text import counted, parse_time, storable

VERDICTS = ("good", "suspect", "fail", ICE, "auto")

_LONGEST_ICE = timedelta(days=3653)
_NOISE_UNDER_ICE = 0.5  # m

_COVERED = """
    SELECT count(*), min(time), max(time),
           count(*) FILTER (WHERE quality = 4), max(value) FILTER (WHERE quality = 4),
           max(value) FILTER (WHERE quality < 4)
    FROM observations WHERE station = %s AND source = %s AND time >= %s AND time < %s
     AND variable = %s AND level IS NOT DISTINCT FROM coalesce(%s, level)"""

_log = logging.getLogger(__name__)


def flag(
    conn: Connection,
    source: Source,
    start: str | datetime,
    end: str | datetime,
    verdict: str,
    reason: str,
    name: str | None = None,
    level: float | None = None,
) -> int:
    """Flag a variable over [start, end), and return how many values that covers at present."""
    start, end, variable = parse_time(start), parse_time(end), variable_named(name or HM0.variable)
    if verdict not in VERDICTS:
        raise UsageError(f'"{verdict}" is no quality flag. Choose from {", ".join(VERDICTS)}.')
    if start >= end:
        raise UsageError("--to must be later than --from: the span leaves out its end.")
    if not reason.strip() and verdict not in ("auto", ICE):
        raise UsageError("A manual flag goes on record with its reason. Give --reason TEXT.")
    if level is not None and variable.level_from is None:
        raise UsageError(f"{variable.name} has no levels. Leave out --level.")
    if verdict == ICE:
        _check_ice(variable.name, start, end)
    with locked(conn, source.station), conn.transaction():
        source = as_it_is_now(conn, source)
        now = scalar(conn, "SELECT now()")
        given = ManualFlag(
            start, end, verdict, storable(reason), variable.name, level and round(level, 2), now
        )
        insert_flag(conn, source.id, given)
        key = [source.station, source.name, start, end, given.variable, given.level]
        [(count, first, last, failed, highest, roughest)] = conn.execute(_COVERED, key)
        if verdict == ICE and start < now:  # it gives rows where there are none
            refresh(conn, source.id, start, max(min(end, now), last or start))
            [(count, *_)] = conn.execute(_COVERED, key)
        else:
            refresh(conn, source.id, first or now, last or now)
        if source.input_revision is not None:  # its waves are pooled over the segments that pass
            note_new_inputs(conn, source.id)
    if verdict == ICE and (roughest or 0) > _NOISE_UNDER_ICE:
        _log.warning(
            f"Heights of up to {roughest:g} m were measured in this span, and now count as 0. "
            "If they were true waves, withdraw the flag there with --as auto."
        )
    if failed and verdict in ("good", "suspect"):
        if variable.name == HM0.variable:
            _log.warning(
                f"This lets in {counted(failed, 'height')} that failed, up to {highest:g} m."
            )
        else:
            _log.warning(
                f"This covers {counted(failed, 'value')} that failed, up to {highest:g} "
                f"{variable.unit}. It lets in all but those out of range."
            )
    return int(count)


def _check_ice(variable: str, start: datetime, end: datetime) -> None:
    if variable != HM0.variable:
        raise UsageError(f"Ice stops waves, and not {variable}. Leave out --variable.")
    if end - start > _LONGEST_ICE:
        raise UsageError(
            "This would count over ten years as time without waves. Check --from and --to, and "
            "declare each season of ice by itself."
        )
