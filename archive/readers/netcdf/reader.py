"""The one reader for NetCDF: it finds what a file is about, and has each part of it read."""

from collections.abc import Iterator
from contextlib import ExitStack

from archive.model.records import Content, Position, RawStretch
from archive.readers.columns import kinds, mapping, water_levels, without_height
from archive.readers.columns.names import Match
from archive.readers.errors import NoData, Unreadable, quoted
from archive.readers.formats.exported.observations import put_beside
from archive.readers.io.text import Unpacked
from archive.readers.netcdf import (
    exported,
    grid,
    groups,
    naming,
    parameters,
    position,
    raw,
    spectra,
    time_axis,
    timing,
    unused,
    water,
)
from archive.readers.netcdf import series as netcdf_series
from archive.readers.netcdf.allowance import TooLarge
from archive.readers.netcdf.dataset import Dataset, opened
from archive.readers.netcdf.instances import Instances
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.series import Series
from archive.readers.netcdf.variable import Damaged, Variable
from archive.readers.options import ReadOptions, typed
from archive.readers.values import bands, sea_states
from archive.readers.values.declination import apply_declination

_FEWEST_SAMPLES = 32  # of a variable that is taken for a record though it has no times


def read(source: Unpacked, options: ReadOptions, near: Position | None) -> Content:
    with ExitStack() as closing:
        content = read_begun(begin(closing.enter_context(opened(source)), options, near))
        if content.raw is not None:
            content.raw = _then_closing(content.raw, closing.pop_all())
        return content


def read_begun(reading: Reading) -> Content:
    whole, wanted = reading.dataset, dict(reading.options.select)
    if part := groups.narrowed(reading):
        said, reading = reading.content.understood, begin(part, reading.options, reading.near)
        reading.content.understood += said
        wanted.pop(groups.SELECTOR, None)
    instances = Instances(reading)
    instances.select(wanted)
    observed, has_more = exported.take(reading, instances)
    if has_more:
        _Reader(reading, instances).read()
    if observed:
        put_beside(reading.content, observed)
    unused.record_variables(reading, whole)
    unused.record_options(reading, instances.selected)
    return reading.content


def _then_closing(stretches: Iterator[RawStretch], closing: ExitStack) -> Iterator[RawStretch]:
    with closing:
        yield from stretches


def begin(dataset: Dataset, options: ReadOptions, near: Position | None) -> Reading:
    """Find what the variables are, and read none of them yet."""
    provider = naming.provider_of(dataset)
    reading = Reading(
        dataset, options, near, provider, Content("netcdf", provider.name or "netcdf")
    )
    reading.clocks = time_axis.find_clocks(reading)
    reading.matches = naming.find_matches(reading)
    return reading


class _Reader:
    def __init__(self, reading: Reading, instances: Instances) -> None:
        self._reading, self._instances, self._content = reading, instances, reading.content
        self._densities = spectra.find(reading)
        band_axes = {density.band_axis for density in self._densities}
        band_axes |= {
            m.label.name for m in reading.matches if m.name == "frequency"
        } & reading.dataset.sizes.keys()
        self._slow = water.as_series(reading, instances)
        # The parameters of whole sea states, as opposed to axes and parts of spectra.
        self._bulk = [
            match
            for match in mapping.with_air_pressure(self._slow, reading.provider, reading.options)
            if match.name in kinds.series_columns()
            and match.label.name not in reading.dataset.sizes
            and band_axes.isdisjoint(reading.variable(match).sizes)
        ]

    def read(self) -> None:
        reading = self._reading
        height = self._best([match for match in self._bulk if match.name in kinds.HEIGHTS])
        has_waves = height is not None or bool(self._densities)
        reading.matches = water_levels.as_samples(reading.matches)
        if self._read_samples(has_waves):
            return
        reading.matches = self._slow
        if height or not self._densities:
            main = height or self._without_height()
        else:
            main = self._densities[0].variable
        lead = netcdf_series.leading(reading, self._instances, main, has_waves)
        chosen = parameters.read(lead, main, self._bulk)
        if not has_waves:
            without_height.report(unused.unknown_series(reading), self._content)
        self._read_spectra(lead, main)
        rows, banded = self._content.sea_states, sum(len(s.time) for s in self._content.spectra)
        self._content.rows_read = max(len(lead.time), len(rows.time) if rows else 0, banded)
        self._locate(main, lead.axis)
        apply_declination(self._content, reading.provider, chosen, reading.options)

    def _best(self, matches: list[Match]) -> Variable | None:
        reading = self._reading
        chosen = mapping.choose(matches, reading.provider, reading.options, Content("", ""))
        name = sea_states.leading_name(chosen)
        return reading.variable(chosen[name]) if name else None

    def _without_height(self) -> Variable:
        """The variable whose times and points are read in a file without waves."""
        reading = self._reading
        timed = [m for m in self._bulk if time_axis.clock_of(reading, reading.variable(m))]
        present, unknown = {match.name for match in timed}, unused.unknown_series(reading)
        without_height.check(present, unknown, list(reading.dataset.variables), reading.options)
        if main := self._best(timed):
            return main
        mapping.choose(timed, reading.provider, reading.options, self._content)  # which says why
        cause = " ".join(["None of its values could be read.", *self._content.notices])
        raise NoData(cause, "If it holds waves, give --column hm0=NAME.")

    def _read_samples(self, has_waves: bool) -> bool:
        """A file is one or the other. Its sea states come first, unless a channel is named."""
        reading = self._reading
        channel = raw.leading(
            [m for m in reading.matches if m.label.name not in reading.dataset.sizes]
        )
        if channel is None:
            return False
        main = reading.variable(channel)
        is_timed = time_axis.clock_of(reading, main) is not None
        if not channel.is_users:
            is_long = len(main.left(reading.point())) == 1 and main.size >= _FEWEST_SAMPLES
            has_wind = any(kinds.is_wind(match.name) for match in self._bulk)
            is_of_the_air = channel.name == "pressure" and has_wind
            if has_waves or is_of_the_air or not (is_timed or (is_long and not self._bulk)):
                sizes = [reading.variable(match).size for match in self._bulk]
                if channel.name == "elevation" and is_long and main.size not in sizes:
                    reading.cures[main.name] = typed("columns", main.name, channel.name)
                return False
        found = timing.find(reading, self._instances, main)
        if found:
            self._content.raw = raw.read(reading, self._instances, found)
            self._locate(main, found.axes[0])
        return found is not None

    def _read_spectra(self, lead: Series, main: Variable) -> None:
        """One that cannot be read costs the file, unless another gave spectra before it."""
        reading, held = self._reading, self._content.spectra
        for density in self._densities:
            variable = density.variable
            before = set(reading.used), len(self._content.notices), self._content.magnetic_north
            try:
                found = spectra.read(self._series_of(lead, variable), density)
            except Unreadable as refusal:
                if not held or isinstance(refusal, TooLarge | Damaged):
                    raise
                reading.notice(f"{quoted(variable.name)} was not read. {refusal.cause}")
                continue
            said = self._content.notices[before[1] :]
            del self._content.notices[before[1] :]
            if spectra.combine(reading, held, found, density):
                reading.use(variable, "density")
                self._content.notices += said
                unit = reading.options.units.get("density", variable.unit)
                self._content.understood.append(
                    f"density: {quoted(variable.name)}, in {quoted(unit)}"
                )
            else:
                reading.used, self._content.magnetic_north = before[0], before[2]
                reading.cures[variable.name] = (
                    typed("columns", variable.name, "density") if found else None
                )
        if self._densities and not held:
            if self._content.sea_states is None:
                raise NoData("Its spectra are empty.", "Download it again, or pick another place.")
            reading.notice("Its spectra are empty.")
        bands.describe(self._content)

    def _series_of(self, lead: Series, variable: Variable) -> Series:
        clock = time_axis.clock_of(self._reading, variable)
        if clock is None:
            clock = time_axis.require_clock(self._reading, variable)
        series = lead if clock is lead.clock else netcdf_series.beside(lead, variable, clock)
        self._instances.refuse_blend(variable, series.axis)
        grid.pick_point(self._reading, variable, series.axis, is_waves=True)
        return series

    def _locate(self, main: Variable, axis: str) -> None:
        position.locate(self._reading, main)
        self._content.station_id = self._instances.station_id(main, axis)
