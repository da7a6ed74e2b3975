"""The stations, trajectories or members in a file: picking one, and never blending them."""

import numpy as np

from archive.arrays import Ints
from archive.readers import places
from archive.readers.columns.labels import Label, key
from archive.readers.columns.mapping import require_label
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.netcdf import ragged, time_axis
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.variable import Point, Variable
from archive.readers.options import typed
from archive.readers.values import numbers

_STATIONS = places.STATION_NAMES | {
    *("stations", "sites", "buoys", "nstation", "nstations", "timeseries", "timeseriesid"),
    *("trajectory", "trajectories", "traj", "trajectoryid", "trajectoryname", "drifter"),
    *("drifterid", "wmo", "wmoid", "wmoplatformcode", "instrumentid"),
}
_MEMBERS = {"member", "members", "ensemble", "ensemblemember", "realization", "realisation"}
_ROLES = ("timeseries_id", "trajectory_id")
_STANDARD_NAMES = ("platform_id", "platform_name", "realization")
_STATION_ATTRIBUTES = (
    *("station", "station_id", "station_code", "wmo_platform_code", "wmo_id", "platform_code"),
    *("site_code", "spotter_id", "spot_id", "platform_id", "site_name", "station_name"),
)


def is_identifier(variable: Variable) -> bool:
    """Some pipelines give their times a cf_role, which makes no station of each."""
    return (
        (variable.is_numeric or variable.is_text)
        and not time_axis.is_clock(variable)
        and (
            names_instances(variable.title, variable.attributes.text("cf_role"))
            or variable.standard_name in _STANDARD_NAMES
        )
    )


def names_instances(name: str, cf_role: str | None) -> bool:
    return _names_series(name) or cf_role in _ROLES


def _names_series(name: str) -> bool:
    return key(name.rpartition("/")[2]) in _STATIONS | _MEMBERS


class Several(Unreadable):
    def __init__(self, cause: str, option: str) -> None:
        super().__init__(cause, f"They are never blended. Pick one, as in {option}.")
        self.option = option


class Instances:
    def __init__(self, reading: Reading) -> None:
        self._reading, self._dataset = reading, reading.dataset
        self._links = list(ragged.links(self._dataset))
        self._identifiers = list(filter(is_identifier, self._dataset))
        self.selected: dict[str, set[str]] = {}  # by --select's name, the dimensions it narrowed

    def select(self, wanted_by_name: dict[str, str]) -> None:
        """Narrow the reading to a variable's value, or to a dimension's place."""
        names = list(dict.fromkeys([*self._dataset.variables, *self._dataset.sizes]))
        for given, wanted in wanted_by_name.items():
            name = names[require_label([Label(name) for name in names], given, "--select")]
            along, distinct, codes = self._values(name)
            found = places.is_value(distinct, wanted)[codes]
            if not found.any():
                raise places.no_such_value(name, wanted, set(distinct))
            said = f"series: the one with {quoted(wanted)} under {quoted(name)}"
            self._reading.content.understood.append(said)
            self._reading.used.add(name)
            if along is None or found.all():
                continue
            self._reading.keep(along, found)
            self.selected[given] = {along}
            for link in self._links:
                if link.instances == along:
                    self._reading.keep(link.samples, np.append(found, False)[link.owner])
                    self.selected[given].add(link.samples)
        if not all(kept.any() for kept in self._reading.kept.values()):
            cause = "No row has all the values that --select asks for."
            raise Unreadable(cause, "Pick another series.")

    def refuse_blend(self, variable: Variable, axis: str) -> None:
        """Refuse a variable that still holds several named series. `axis` is that of its rows."""
        reading = self._reading
        spanned = {
            name: reading.places(name) for name in variable.sizes if self.names_places_along(name)
        }
        for link in self._links:
            if link.samples == axis:
                reading.keep(axis, link.owner >= 0)
                spanned[link.instances] = np.isin(
                    np.arange(self._dataset.sizes[link.instances]), link.owner[reading.kept[axis]]
                )
                if spanned[link.instances].sum() == 1:
                    reading.keep(link.instances, spanned[link.instances])
        named = {}
        for identifier in self._identifiers:
            along = self._along(identifier)
            if along in spanned and spanned[along].sum() > 1:
                _, distinct, codes = self._values(identifier.name)
                found = {distinct[code] for code in np.unique(codes[spanned[along]])}
                # A name that two places share picks neither.
                if along == axis or len(found) == spanned[along].sum():
                    named[identifier.name] = found
        places.refuse_blend(named)
        for name, kept in spanned.items():
            is_ragged = any(link.instances == name for link in self._links)
            if name != axis and kept.sum() > 1 and (is_ragged or _names_series(name)):
                raise self.several(variable, name)

    def refuse_unassigned(self, variable: Variable, axis: str) -> None:
        """Refuse rows of several declared series, if nothing tells whose each row is."""
        reached = {*variable.sizes, *(k.instances for k in self._links if k.samples == axis)}
        if any(self._along(identifier) in reached for identifier in self._identifiers):
            return
        for identifier in self._identifiers:
            is_declared = identifier.attributes.text("cf_role") in _ROLES
            if is_declared and identifier.size > 1 and axis not in self._reading.kept:
                raise Unreadable(
                    f"It names {identifier.size} series under {quoted(identifier.name)}, and does"
                    f" not say which values of {quoted(variable.name)} belong to which.",
                    "They are never blended. Save each series as a file of its own.",
                )

    def several(self, variable: Variable, dimension: str) -> Several:
        choices = self.choices(dimension)
        cause = f"{quoted(variable.name)} has several series along {quoted(dimension)}:"
        return Several(f"{cause} {listed(choices)}.", typed("select", choices[0], dimension))

    def choices(self, dimension: str) -> list[str]:
        """What --select calls the places that are left along a dimension."""
        along, distinct, codes = self._values(dimension)
        kept = np.flatnonzero(self._reading.places(dimension))
        return [distinct[codes[place]] if along == dimension else str(place) for place in kept]

    def station_id(self, variable: Variable, axis: str) -> str | None:
        """A name beats a number, which may only count the stations of this file."""
        own, is_one_of_several = [], False
        for identifier in self._identifiers:
            along = self._along(identifier)
            if key(identifier.title) in {*_MEMBERS, "source"} or not identifier.size:
                continue
            if along not in (None, axis) and along not in self._reading.point():
                continue
            _, distinct, codes = self._values(identifier.name)
            ours = np.unique(codes[self._reading.places(along)] if along else codes)
            is_count = identifier.is_numeric and not (identifier.numbers() > 999).any()
            is_one_of_several |= len(distinct) > 1 and len(ours) == 1
            if len(ours) == 1 and not is_count:
                own.append((identifier.is_numeric, distinct[ours[0]]))
        is_one_of_several |= any(variable.sizes.get(name, 1) > 1 for name in self._reading.point())
        stated = (
            [] if is_one_of_several else map(self._dataset.attributes.text, _STATION_ATTRIBUTES)
        )
        names = (*stated, *(name for _, name in sorted(own, key=lambda found: found[0])))
        return next((name for name in names if not numbers.is_missing(name)), None)

    def names_places_along(self, dimension: str) -> bool:
        return _names_series(dimension) or dimension in map(self._along, self._identifiers)

    def _along(self, variable: Variable) -> str | None:
        """The dimension that a naming variable runs along, beside any of time."""
        long = [name for name, size in variable.sizes.items() if size > 1]
        if len(long) > 1:
            timed = {clock.dimensions[-1] for clock in self._reading.clocks if clock.sizes}
            long = [name for name in long if name not in timed] or long
        return long[0] if len(long) == 1 else None

    def _values(self, name: str) -> tuple[str | None, list[str], Ints]:
        """The dimension of a variable, its distinct values, and each place's among them."""
        variable = self._dataset.variables.get(name)
        if name in self._dataset.sizes:
            size = self._dataset.sizes[name]
            if variable and variable.dimensions == (name,):
                distinct, codes = variable.distinct()
                if len(distinct) == size or self._is_of_rows(name):
                    return name, distinct, codes
            if variable is None or variable.dimensions in ((), (name,)):
                self._dataset.allowance.hold(name, size * 8)  # as text
                return name, list(map(str, range(size))), np.arange(size)
        assert variable is not None
        along = self._along(variable)
        if along is None and variable.size > 1:
            example = " ".join(typed("select", "0", name) for name in variable.sizes)
            cause = f"{quoted(name)} runs along several dimensions."
            raise Unreadable(cause, f"Pick a place along each, as in {example}.")
        first: Point = {
            other: 0 for other, size in variable.sizes.items() if size and other != along
        }
        return along, *variable.distinct(first)

    def _is_of_rows(self, dimension: str) -> bool:
        return any(clock.dimensions == (dimension,) for clock in self._reading.clocks)
