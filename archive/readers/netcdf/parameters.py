"""The sea states and the weather of a NetCDF file, on however many axes of time."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

import numpy as np

from archive.model.records import SeaStates
from archive.readers.columns import further_levels, kinds, mapping, names
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.names import Match
from archive.readers.errors import Unreadable, quoted
from archive.readers.netcdf import currents as profiles
from archive.readers.netcdf import flags, grid, levels, naming, position, time_axis, water, wind
from archive.readers.netcdf import series as netcdf_series
from archive.readers.netcdf.allowance import TooLarge
from archive.readers.netcdf.instances import Several
from archive.readers.netcdf.series import Series
from archive.readers.netcdf.variable import Damaged, Point, Variable
from archive.readers.options import typed
from archive.readers.table import said_twice
from archive.readers.values import currents, numbers, plausibility, sea_states


def read(lead: Series, main: Variable, bulk: list[Match]) -> Chosen:
    """Give the content every parameter that is of the place of `main`, whose series leads."""
    return _Parameters(lead, main).read(bulk)


class _Parameters:
    def __init__(self, lead: Series, main: Variable) -> None:
        self._reading, self._lead, self._main = lead.reading, lead, main
        self._series = {lead.clock: lead}

    def read(self, bulk: list[Match]) -> Chosen:
        reading, content = self._reading, self._reading.content
        matches = self._nearest(bulk)
        chosen = mapping.choose(matches, reading.provider, reading.options, content)
        by_clock: dict[Variable, SeaStates] = {}
        winds: dict[str, wind.Located] = {}
        flows: dict[str, profiles.Profile] = {}
        for name, match in list(chosen.items()):
            with self._or_left_out(chosen, name):
                series = self._series_of(match)
                if kinds.is_wind(name):
                    winds[name] = wind.locate(series, match)
                elif kinds.is_current(name) and (profile := profiles.locate(series, match)):
                    flows[name] = profile
                else:
                    rows = by_clock.get(series.clock) or SeaStates(series.time, {})
                    self._add(series, match, rows)
                    by_clock[series.clock] = rows
        self._settle_currents(list(by_clock.values()), chosen, is_placed=bool(flows))
        bins = profiles.read(flows, chosen)
        profile_rows = [sea_states.end_to_end(*bins)] if bins else []
        for rows in profile_rows:
            currents.settle_sense(rows.values, chosen, content)
        pieces = [*by_clock.values(), *wind.read(winds, chosen), *profile_rows]
        for rows in pieces:
            own = {name: chosen[name] for name in rows.values if name in chosen}
            plausible = dict(own)
            plausibility.leave_out_implausible(rows.values, plausible, reading.provider, content)
            for name in own.keys() - plausible.keys():
                reading.cures[chosen.pop(name).label.name] = None
                for other in pieces:
                    other.values.pop(name, None)
        pieces = _by_time_axis([rows for rows in pieces if rows.values])
        for rows in pieces:
            if leading := sea_states.leading_name(rows.values):
                level = rows.values.get(kinds.level_column(leading) or "")
                netcdf_series.refuse_repeats(rows.time, rows.values[leading], level)
        for rows in by_clock.values():
            periods = {name: rows.values[name] for name in rows.values if not kinds.is_wind(name)}
            said_twice.check(periods, chosen, reading.options, content)
        if "tp" in chosen:
            chosen.pop("peak_frequency", None)
        for name, match in chosen.items():
            reading.use(reading.variable(match), name)
        if pieces:
            mapping.describe(chosen, content)
            content.sea_states = sea_states.assemble(
                sea_states.end_to_end(*pieces), chosen, content
            )
            self._add_levels(matches, chosen)
        content.datum = water.datum(reading, chosen)
        # A direction that was taken from the components has their north.
        return ({"wind_dir": chosen["wind_u"]} if "wind_u" in chosen else {}) | chosen

    def _settle_currents(self, pieces: list[SeaStates], chosen: Chosen, is_placed: bool) -> None:
        """Those without an axis of depth, as in a table."""
        reading = self._reading
        for rows in pieces:
            has_current = any(map(kinds.is_current, rows.values))
            depth = position.water_depth(reading, self._main) if has_current else None
            currents.settle_sense(rows.values, chosen, reading.content)
            currents.place(rows.time, rows.values, chosen, reading.options, reading.content, depth)
        for name in kinds.CURRENT_PLACES if is_placed else ():
            chosen.pop(name, None)

    def _add_levels(self, matches: list[Match], chosen: Chosen) -> None:
        """The winds and currents that have variables of their own for other levels."""
        reading, held = self._reading, self._reading.content.sea_states
        if held is None or any(height > 0 for height in held.further_levels):
            return
        placed, taken = [], {match.index for match in chosen.values()}
        for match in matches:
            if match.index in taken or kinds.is_current(match.name):
                placed.append(match)
            elif kinds.is_wind(match.name):
                with suppress(Unreadable):  # it stays among what is named as left out
                    found = wind.locate(self._series_of(match), match).levels
                    placed += [replace(match, height=found[0].height)] * (len(found) == 1)
        for level in further_levels.of(placed, chosen, reading.provider, reading.options):
            rows = self._rows_of(level)
            plausibility.leave_out_implausible(
                rows.values, level, reading.provider, reading.content
            )
            for name, match in level.items():
                reading.use(reading.variable(match), name)
            mapping.describe(level, reading.content)
            sea_states.add_level(rows, level, reading.content)

    def _rows_of(self, level: Chosen) -> SeaStates:
        if not any(map(kinds.is_current, level)):
            winds = {name: wind.locate(self._series_of(m), m) for name, m in level.items()}
            return sea_states.end_to_end(*wind.read(winds, level))
        series = self._series_of(next(iter(level.values())))
        rows = SeaStates(series.time, {})
        for match in level.values():
            self._add(series, match, rows)
        self._settle_currents([rows], level, is_placed=False)
        return rows

    def _nearest(self, bulk: list[Match]) -> list[Match]:
        """Those of the leading place. One on the leading times displaces its like on others."""
        clocks = {m.index: time_axis.clock_of(self._reading, self._variable(m)) for m in bulk}
        fitting = [match for match in bulk if self._fits(match, clocks[match.index])]
        along = {match.name for match in fitting if clocks[match.index] is self._lead.clock}
        return [m for m in fitting if clocks[m.index] is self._lead.clock or m.name not in along]

    def _fits(self, match: Match, clock: Variable | None) -> bool:
        variable = self._variable(match)
        if clock is None:
            self._reading.cures[variable.name] = None
            return match.name == "wind_height" and variable.size == 1
        if len(variable.sizes.keys() - self._main.sizes.keys()) > 1 and clock.sizes:
            with suppress(Unreadable):  # weather may be on a grid of its own
                self._lead.instances.refuse_blend(variable, clock.dimensions[-1])
                grid.pick_point(self._reading, variable, clock.dimensions[-1], is_waves=False)
        foreign = [
            name
            for name in variable.left(self._reading.point())
            if name not in clock.sizes and name not in self._main.sizes
        ]
        may_have_levels = kinds.is_wind(match.name) or kinds.is_auxiliary(match.name)
        if len(foreign) <= may_have_levels or match.is_users:
            return True
        picks = (typed("select", self._lead.instances.choices(one)[0], one) for one in foreign)
        self._reading.cures[variable.name] = " ".join(picks)
        return False

    def _variable(self, match: Match) -> Variable:
        return self._reading.variable(match)

    def _series_of(self, match: Match) -> Series:
        variable = self._variable(match)
        clock = time_axis.clock_of(self._reading, variable) or self._lead.clock
        if clock not in self._series:
            self._series[clock] = netcdf_series.beside(self._lead, variable, clock)
        series = self._series[clock]
        series.instances.refuse_blend(variable, series.axis)
        return series

    @contextmanager
    def _or_left_out(self, chosen: Chosen, name: str) -> Iterator[None]:
        """What stands beside the leading variable costs no file, unless the user asked for it."""
        match = chosen[name]
        try:
            yield
        except Unreadable as refusal:
            is_essential = match.is_users or self._variable(match) is self._main
            if is_essential or isinstance(refusal, TooLarge | Damaged):
                raise
            del chosen[name]
            cure = refusal.option if isinstance(refusal, Several) else None
            self._reading.cures[match.label.name] = cure
            cause = f"{quoted(match.label.name)} was not read. {refusal.cause}"
            self._reading.notice(f"{cause} {refusal.cure}")

    def _add(self, series: Series, match: Match, rows: SeaStates) -> None:
        name, variable = match.name, self._variable(match)
        level = self._surface(series, match) if kinds.is_temperature(name) else {}
        values = series.column(variable, level)
        if naming.is_frequency(match) and name not in self._reading.options.units:
            values = 1 / np.where(values > 0, values, np.nan)
            self._reading.content.understood.append(f"{name}: 1 / {quoted(variable.name)}")
        marks = flags.read(series, variable, name, level)
        rows.values[name] = numbers.convert(values, match)
        if marks is not None:
            rows.flags[name] = marks

    def _surface(self, series: Series, match: Match) -> Point:
        found = levels.of(series, self._variable(match))
        point, height, _ = min(found, key=lambda level: abs(level.height or 0))
        if height is not None and height < -names.NEAR_SURFACE and not match.is_users:
            cure = (
                f"To read it all the same, give {typed('columns', match.label.name, match.name)}."
            )
            raise Unreadable(f"It is from {-height:g} m below the surface.", cure)
        if len(found) > 1:
            self._reading.notice(
                f"Of the {len(found)} levels of {quoted(match.label.name)}, only the one nearest"
                " the surface was read."
            )
        return point


def _by_time_axis(pieces: list[SeaStates]) -> list[SeaStates]:
    """Side by side what has the same times, so that a column of heights stays with its wind."""
    joined: dict[int, list[SeaStates]] = defaultdict(list)
    for rows in pieces:
        same = joined[id(rows.time)]
        if same and same[0].values.keys().isdisjoint(rows.values):
            same[0].values |= rows.values
            same[0].flags |= rows.flags
        else:
            same.append(rows)
    return [rows for same in joined.values() for rows in same]
