"""Each fault of a whole record in words: its dates, its likely cause, and the command for it."""

from collections.abc import Iterator

import numpy as np

from archive.arrays import Mask
from archive.climate.screening.ceilings import ceilings
from archive.climate.screening.edges import Edge
from archive.climate.screening.levels import Shift, shifts
from archive.climate.screening.repeats import GPS_ROLLOVER, Repeat, repeats, without
from archive.climate.screening.zeros import long_zeros
from archive.model.records import Position
from archive.products.screening.moves import Stay, positions, stays_away
from archive.products.screening.origins import Change, changes, whole_file
from archive.products.screening.record import Record
from archive.text import counted

_Warnings = Iterator[tuple[str, str]]

_MOST_OF_A_KIND = 12
_FOOT = 0.3048  # m


def record_warnings(record: Record) -> _Warnings:
    """Codes and messages."""
    if len(record.time):
        stays = stays_away(record.time, *positions(record))
        copies = repeats(record.time, record.hm0)
        yield from _moves(record, stays)
        yield from (("repeated_period", _repeat(record, r)) for r in copies[:_MOST_OF_A_KIND])
        yield from _ceilings(record)
        known = changes(record, stays)
        weights = {row: change.weight for row, change in known.items()}
        for shift in shifts(record.time, without(copies, record.hm0), record.too_steep(), weights):
            if shift.step:
                yield "step_change", _step(record, shift, shift.step, known)
            else:
                yield "odd_period", _odd(record, shift, known)
    yield from _zeros(record)


def _moves(record: Record, stays: list[Stay]) -> _Warnings:
    longest = sorted(stays, key=lambda stay: stay.first - stay.last)[:_MOST_OF_A_KIND]
    for stay in sorted(longest):
        rows = [row for row in (stay.first, stay.last + 1) if 0 < row < len(record.time)]
        when = " and ".join(_day(record.time[row]) for row in rows or [stay.first])
        yield (
            "station_moved",
            f"The station moved on {when}: {_dates(record, stay.first, stay.last)} it lay near "
            f"{_place(stay.position)}, {stay.distance:.0f} km from its usual place at "
            f"{_place(stay.home)}. The results blend both places. "
            + _leave_out(record, stay.first, stay.last, "Measured elsewhere"),
        )


def _repeat(record: Record, copy: Repeat) -> str:
    shift = record.time[copy.original_first] - record.time[copy.first]
    cause = "A clock or a date is wrong"
    if shift == GPS_ROLLOVER:
        cause = "They lie 1,024 weeks apart, as when a GPS clock rolls over"
    return (
        f"The heights {_dates(record, copy.first, copy.last)} repeat those "
        f"{_dates(record, copy.original_first, copy.original_last)}. {cause}. Storms that count "
        "twice make the intervals too narrow. The first-named period is the likelier copy. "
        + _leave_out(record, copy.first, copy.last, "A copy of another period")
    )


def _ceilings(record: Record) -> _Warnings:
    for each in ceilings(record.time, record.hm0, (record.every_time, record.every_hm0)):
        seen, cause = (
            ("collapse on reaching it", "Higher values seem to have wrapped around in the file")
            if each.wrapped
            else ("peak at or just under it", "A sensor or a file may have cut off higher seas")
        )
        yield (
            "ceiling",
            f"No height passes {each.height:.2f} m {_dates(record, each.first, each.last)}, yet "
            f"{counted(each.storms, 'storm')} {seen}. {cause}. Unless the depth limits the waves, "
            "the return values are then too low, and the data must be obtained again. "
            + _leave_out(record, each.first, each.last, "Heights cut off"),
        )


def _step(record: Record, shift: Shift, step: Edge, known: dict[int, Change]) -> str:
    factor = shift.factor if step.row == shift.first else 1 / shift.factor
    when, earliest, latest = (_day(record.time[row]) for row in step)
    if step.row in known:
        where = f"There {known[step.row].in_words}"
    else:
        when = f"about {when}"
        between = "" if earliest == latest else f"The step lies between {earliest} and {latest}. "
        where = f"{between}No change of file, layout or position accounts for it"
    return (
        f"From {when} on, the heights are {_ratio(factor)} before, season for season. {where}. "
        "A new sensor, hull, mooring or model can do that, and so can a change of climate: find "
        f"out which side is right. The shorter runs {_dates(record, shift.first, shift.last)}. "
        + _leave_out(record, shift.first, shift.last, "Another level than the rest")
    )


def _odd(record: Record, shift: Shift, known: dict[int, Change]) -> str:
    cause = "Check the unit, the calibration and the sensor."
    if 0.75 < shift.factor * _FOOT < 1.15 or 0.87 < shift.factor / _FOOT < 1.15:
        cause = "Feet may have been taken for metres, or the reverse: see --unit."
    edges = {"start": shift.first, "end": shift.last + 1}
    where = "".join(
        f"At its {e} {known[row].in_words}. " for e, row in edges.items() if row in known
    )
    return (
        f"The heights {_dates(record, shift.first, shift.last)} are {_ratio(shift.factor)} in the "
        f"same seasons of the other years. {where}{cause} "
        + _leave_out(record, shift.first, shift.last, "Unlike the other years")
    )


def _zeros(record: Record) -> _Warnings:
    dead: Mask = (record.failed | (record.every_hm0 == 0)) & ~record.flagged()
    spells = long_zeros(record.every_time, record.every_hm0, dead)
    if not spells:
        return
    ends = [record.every_time[[first, last]] for first, last in spells]
    commands = [record.flag_command(first, last, "ice") for first, last in ends[:_MOST_OF_A_KIND]]
    rest = len(spells) - len(commands)
    yield (
        "long_zeros",
        f"{sum(last - first + 1 for first, last in spells):,} heights are 0, or nearly, in "
        f"{counted(len(spells), 'run')} of a week or more from {_day(ends[0][0])} to "
        f"{_day(ends[-1][1])}. They are left out as a dead sensor. If the sea was frozen, that "
        "makes the climate too rough. To count ice as time without waves, run "
        f"{', '.join(commands)}{f', and `metocean update` for the other {rest}' if rest else ''}.",
    )


def _leave_out(record: Record, first: int, last: int, reason: str) -> str:
    flag = record.flag_command(record.time[first], record.time[last], "fail", "--reason", reason)
    text = f"To leave that period out, run {flag}."
    if file := whole_file(record, first, last):
        text += f" It is all of {file[1]}, which `metocean file remove {file[0]}` takes out."
    return text


def _ratio(factor: float) -> str:
    if 0.5 < factor < 2:
        return f"{abs(factor - 1):.0%} {'higher' if factor > 1 else 'lower'} than"
    return f"{factor:.2g} times as high as"


def _dates(record: Record, first: int, last: int) -> str:
    return f"from {_day(record.time[first])} to {_day(record.time[last])}"


def _day(time: np.datetime64) -> str:
    return str(time.astype("M8[D]"))


def _place(position: Position) -> str:
    return f"{position[0]:.2f}, {position[1]:.2f}"
