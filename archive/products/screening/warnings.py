"""Each fault of a record of heights in words: its dates, its likely cause, and its command."""

from collections.abc import Iterator

from archive.arrays import Mask
from archive.climate.screening.ceilings import ceilings
from archive.climate.screening.levels import shifts
from archive.climate.screening.repeats import GPS_ROLLOVER, Repeat, repeats, without
from archive.climate.screening.zeros import long_zeros
from archive.model.records import Position
from archive.products.screening.moves import Stay, positions, stays_away
from archive.products.screening.notes import edges_of, quoted
from archive.products.screening.origins import changes
from archive.products.screening.phrases import dates, day, leave_out
from archive.products.screening.record import Record
from archive.products.screening.shifts import shift_warning
from archive.text import counted

_Warnings = Iterator[tuple[str, str]]

_MOST_OF_A_KIND = 12
_BEFORE_A_STORM = 365  # days: a ceiling is dated by its storms, and may have waited for the first


def record_warnings(record: Record) -> _Warnings:
    """Codes and messages."""
    if len(record.time):
        stays = stays_away(record.time, *positions(record))
        copies = repeats(record.time, record.value)
        yield from _moves(record, stays)
        yield from (("repeated_period", _repeat(record, r)) for r in copies[:_MOST_OF_A_KIND])
        yield from _ceilings(record)
        known = changes(record, stays)
        weights = {row: change.weight for row, change in known.items()}
        for shift in shifts(
            record.time, without(copies, record.value), record.too_steep(), weights
        ):
            yield shift_warning(record, shift, known)
    yield from _zeros(record)


def _moves(record: Record, stays: list[Stay]) -> _Warnings:
    longest = sorted(stays, key=lambda stay: stay.first - stay.last)[:_MOST_OF_A_KIND]
    for stay in sorted(longest):
        rows = [row for row in (stay.first, stay.last + 1) if 0 < row < len(record.time)]
        when = " and ".join(day(record.time[row]) for row in rows or [stay.first])
        yield (
            "station_moved",
            f"The station moved on {when}: {dates(record, stay.first, stay.last)} it lay near "
            f"{_place(stay.position)}, {stay.distance:.0f} km from its usual place at "
            f"{_place(stay.home)}. The results blend both places. "
            + quoted(record, edges_of(record, stay.first, stay.last))
            + leave_out(record, stay.first, stay.last, "Measured elsewhere"),
        )


def _repeat(record: Record, copy: Repeat) -> str:
    shift = record.time[copy.original_first] - record.time[copy.first]
    cause = "A clock or a date is wrong"
    if shift == GPS_ROLLOVER:
        cause = "They lie 1,024 weeks apart, as when a GPS clock rolls over"
    return (
        f"The heights {dates(record, copy.first, copy.last)} repeat those "
        f"{dates(record, copy.original_first, copy.original_last)}. {cause}. Storms that count "
        "twice make the intervals too narrow. The first-named period is the likelier copy. "
        + leave_out(record, copy.first, copy.last, "A copy of another period")
    )


def _ceilings(record: Record) -> _Warnings:
    for each in ceilings(record.time, record.value, (record.every_time, record.every_value)):
        seen, cause = (
            ("collapse on reaching it", "Higher values seem to have wrapped around in the file")
            if each.wrapped
            else ("peak at or just under it", "A sensor or a file may have cut off higher seas")
        )
        yield (
            "ceiling",
            f"No height passes {each.height:.2f} m {dates(record, each.first, each.last)}, yet "
            f"{counted(each.storms, 'storm')} {seen}. {cause}. Unless the depth limits the waves, "
            "the return values are then too low, and the data must be obtained again. "
            + quoted(
                record, [(each.first, min(each.last + 1, len(record.time) - 1))], _BEFORE_A_STORM
            )
            + leave_out(record, each.first, each.last, "Heights cut off"),
        )


def _zeros(record: Record) -> _Warnings:
    dead: Mask = (record.failed | (record.every_value == 0)) & ~record.flagged()
    spells = long_zeros(record.every_time, record.every_value, dead)
    if not spells:
        return
    ends = [record.every_time[[first, last]] for first, last in spells]
    commands = [record.flag_command(first, last, "ice") for first, last in ends[:_MOST_OF_A_KIND]]
    rest = len(spells) - len(commands)
    yield (
        "long_zeros",
        f"{sum(last - first + 1 for first, last in spells):,} heights are 0, or nearly, in "
        f"{counted(len(spells), 'run')} of a week or more from {day(ends[0][0])} to "
        f"{day(ends[-1][1])}. They are left out as a dead sensor. If the sea was frozen, that "
        "makes the climate too rough. To count ice as time without waves, run "
        f"{', '.join(commands)}{f', and `metocean update` for the other {rest}' if rest else ''}.",
    )


def _place(position: Position) -> str:
    return f"{position[0]:.2f}, {position[1]:.2f}"
