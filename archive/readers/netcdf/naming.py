"""Which of our quantities each NetCDF variable is, by the names that only NetCDF files use."""

import re
from dataclasses import replace

import numpy as np

from archive.model.quantities import CHANNELS
from archive.model.variables import VARIABLES
from archive.readers.columns import (
    conventions,
    kinds,
    mapping,
    names,
    providers,
    system_names,
    units,
)
from archive.readers.columns.labels import Label, key, split_words
from archive.readers.columns.names import Match
from archive.readers.columns.providers import Provider
from archive.readers.errors import quoted
from archive.readers.netcdf import flags, free_text, north
from archive.readers.netcdf.dataset import Dataset
from archive.readers.netcdf.reading import Reading
from archive.readers.netcdf.variable import Variable
from archive.readers.options import TIME_PARTS

PERIODS = ("tp", "tm01", "tm02", "te")


def _inverted(table: dict[str, str]) -> dict[str, str]:
    return {key(theirs): ours for ours, text in table.items() for theirs in text.split()}


_NAMES = _inverted(
    {
        # OpenMetBuoy, WAVEWATCH III, SWAN, ROMS and wgrib2. A period may be given as its frequency.
        "hm0": "hs0 hwave swan_hs htsgw_surface",
        "tp": "pwave_top swan_tps perpw_surface",
        "tm01": "f01 vm01",
        "tm02": "f02",
        "te": "f0m1",
        "peak_dir": "th1p dpm wpdi_mag wpdit dirpw_surface",
        "spread": "sth1p",
        "mean_spread": "spr dspr ssds ssds_mag",
        "wind_speed": "wnd wind_surface",
        "wind_dir": "wdir_surface",
        "wind_u": "xwnd wspe",
        "wind_v": "ywnd wspn",
        # Copernicus in situ, and IMOS
        "mean_dir": "vdir vdir_mag vdirt",
        "alpha1": "sswd sswd_mag sswdt",
        "density": "vden sswv sswv_mag sswvt",
        "depth": "bath bot_depth",
        "air_temperature": "airt",
        # CDIP, whose buoys' x is north and y west
        "elevation": "xyzZDisplacement",
        "north": "xyzXDisplacement",
        "west": "xyzYDisplacement",
        "pressure": "pres_rel",
        "u": "ucur ucur_mag",
        "v": "vcur vcur_mag",
        "frequency": "frequencies frequency_number omega nfreq frequencies_waves_imu",
    }
)
# By what follows "sea_surface_wave_", where a standard name starts so. Not all are CF's own.
_STANDARD_NAMES = _inverted(
    {
        "hm0": "spectral_significant_height",
        "tp": "peak_period",
        "tm02": "zero_upcrossing_period",
        "te": "mean_frequency_at_moment_minus_1",
        "peak_frequency": "peak_frequency frequency_at_variance_spectral_density_maximum",
        "mean_dir": "mean_from_direction",
        "peak_dir": "mean_from_direction_at_variance_spectral_density_maximum",
        "spread": "mean_spreading_at_variance_spectral_density_maximum",
        "mean_spread": "mean_spreading",
        "density": "variance_spectral_density directional_variance_spectral_density",
        "frequency": "frequency wave_frequency",
        "elevation": "sea_surface_elevation sea_surface_height sea_surface_height_above_sea_level"
        " sea_surface_height_above_mean_sea_level water_surface_height_above_reference_datum"
        " platform_heave platform_heave_up",
        "pressure": "sea_water_pressure sea_water_pressure_due_to_sea_water",
    }
)
# Of the whole sea, though WAVEWATCH III gives them the standard names of wind waves.
_WAVEWATCH_PERIODS = {"t01": "tm01", "t02": "tm02", "t0m1": "te"}
# OpenMetBuoy's, without the noise at low frequencies.
_DENOISED, _DENOISED_SPECTRUM = (
    {"phs0": "hm0", "pt02": "tm02"},
    "processed_elevation_energy_spectrum",
)
_SPECTRUM_WORDS = {"spectrum", "spectra", "spec", "psd", "density"}
_OF_THE_SURFACE = {
    *("wave", "waves", "spectral", "energy", "variance", "power", "elevation", "heave", "sea"),
    *(
        "surface",
        "vertical",
        "processed",
        "directional",
        "omnidirectional",
        "frequency",
        "1d",
        "2d",
    ),
}
# A description that ends in a formula, or a comment that is nothing but a symbol, is plain.
_FORMULAS = {"tm02": r"sqrt ?\( ?m0 ?/ ?m2 ?\)", "tm01": r"(?<!\()m0 ?/ ?m1", "": r"m2 ?/ ?m4\)?"}
_CONVENTIONS = ("convention", "direction_convention", "direction_reference")
# A comment's sentence is of the direction if it has the direction or the waves for its subject.
_OF_THE_DIRECTION = re.compile(
    r"\bdirections?\b|\bconvention\b|\bdegrees\b|clockwise|^\W*\w+(\W+\w+)?\W*$"
    r"|\b(waves?|winds?|they)( are| is)? (travel|go|propagat(e|ing)|mov|head|com|blow)"
)
_MAKERS = ("platform_name", "platform", "platform_id", "instrument", "id", "title")
# Our own export numbers its further sets of bands: density_2, a1_2 and so on.
_FURTHER_SET = re.compile(r"^(density|bandwidth|frequency|[ab][12])_\d+$")
_WORTH_A_LOOK = 2_000_000  # values


def label(variable: Variable) -> Label:
    about = variable.attributes
    convention = ". ".join(
        filter(None, [*map(about.text, _CONVENTIONS), *_plain_comment(variable)])
    )
    title = _FURTHER_SET.sub(r"\1", variable.title)
    return Label(title, variable.unit, variable.standard_name, about.text("long_name"), convention)


def _plain_comment(variable: Variable) -> list[str]:
    """The sentences of a comment that speak of the variable's own direction."""
    own = f"{variable.title} {variable.standard_name} {variable.attributes.text('long_name')}"
    is_wind = re.search(r"wind|wnd|wdir|^dd?\b", own.lower())
    others = re.compile(r"\bcurrents?\b|\b" + ("waves?" if is_wind else "winds?") + r"\b")
    if re.search(r"current|sea_water|hcdt|cdir", own.lower()):
        others = re.compile(r"\b(?:waves?|winds?)\b")
    sentences = re.split(r"[.;]\s+|\n", variable.attributes.text("comment"))
    return [
        s for s in sentences if _OF_THE_DIRECTION.search(s.lower()) and not others.search(s.lower())
    ]


def provider_of(dataset: Dataset) -> Provider:
    found = providers.recognise(label(variable).key for variable in dataset)
    maker = " ".join(map(dataset.attributes.text, _MAKERS)).lower()
    if found.name == "cdip" and "waveHs" not in (variable.title for variable in dataset):
        found = providers.GENERIC  # others borrow its names, as wave_hs, but not its conventions
    return providers.SPOTTER if not found.name and "spotter" in maker else found


def find_matches(reading: Reading) -> list[Match]:
    """Every variable that stands for one of our quantities. The user's word outranks the file's."""
    variables, options = list(reading.dataset), reading.options
    labels = [replace(label(variable), name=variable.name) for variable in variables]
    matches = [m for m in mapping.candidates(labels, reading.provider, options) if m.is_users]
    taken, given = {match.index for match in matches}, options.named_columns()
    of_time = {key(given[name]) for name in TIME_PARTS if name in given}
    taken |= {index for index, variable in enumerate(variables) if key(variable.name) in of_time}
    for index, variable in enumerate(variables):
        if index not in taken and variable.is_numeric and not flags.is_flag(variable):
            found = _identify(variable, reading)
            if found and found.name not in given:
                matches.append(replace(found, label=labels[index], index=index))
    matches = [m for m in matches if variables[m.index].is_numeric and variables[m.index].size]
    matches = _without_empty(matches + _lone_heights(matches, labels, reading), reading)
    return free_text.applied([_in_declared_sense(match, reading) for match in matches], reading)


def is_frequency(match: Match) -> bool:
    """Whether a period is given as its reciprocal."""
    return match.name in PERIODS and units.factor(match.label.unit, "Hz") == 1


def defined_period(variable: Variable) -> tuple[str, str] | None:
    """The period that a variable's attributes plainly define, if any, and their words."""
    about = variable.attributes
    for name in PERIODS:
        if variable.standard_name == VARIABLES[name].standard_name:
            return name, variable.standard_name
    if (comment := about.text("comment")).lower() in ("tm01", "tm02"):
        return comment.lower(), comment
    for name, formula in _FORMULAS.items():
        said = about.text("long_name", "definition").lower()
        if found := re.search(rf"(?:^|\bas |= ?|: ?)(?:sqrt ?\()?{formula}$", said):
            return name, found[0]
    return None


def _identify(variable: Variable, reading: Reading) -> Match | None:
    said, provider = label(variable), reading.provider
    if said.key in _WAVEWATCH_PERIODS and not system_names.is_partition(said.description):
        return names.with_unit(Match(_WAVEWATCH_PERIODS[said.key], said), provider)
    if said.key in _DENOISED and _DENOISED_SPECTRUM in reading.dataset.variables:
        return names.with_unit(Match(_DENOISED[said.key], said, rank=-1), provider)
    found = names.identify(said, provider)
    if found and kinds.system_height(found.name) and defined_period(variable):
        found = None  # a formula says more than a standard name
    if found and said.key == "spread" and said.description:
        if "directional_convention" in reading.dataset.attributes:  # SWAN's is the whole sea's
            return replace(found, name="mean_spread")
        found = replace(found, vague="peak" not in said.description.lower())
    if found and found.name in CHANNELS:  # u, p and z say less than any standard name
        found = names.identify(replace(said, name="", description=""), provider) or found
    is_part = any(map(system_names.is_partition, (said.name, said.standard_name, said.description)))
    if (defined := defined_period(variable)) and (not found or found.name in PERIODS):
        if found and found.name == defined[0] and not found.vague:
            return found
        if not defined[0] or system_names.is_partition(f"{said.name} {said.description}"):
            return None
        if found or is_part or defined[1] != variable.standard_name:
            reading.remarks[variable.name] = (
                f"{quoted(variable.name)} was read as {defined[0]}, since its attributes say"
                f" {quoted(defined[1][-50:])}."
            )
        return names.with_unit(Match(defined[0], said, rank=50), provider)
    name = _NAMES.get(said.key)
    if is_part or (said.key in provider.names and not name):
        return found
    if name is None and (found is None or (found.vague and found.name != "hm0")):
        name = _STANDARD_NAMES.get(key(said.standard_name.removeprefix("sea_surface_wave_")))
        name = name or ("density" if _is_spectrum(said) else None)
        if not name and found and found.name == "tm02" and provider is providers.SPOTTER:
            name = "tm01"  # Sofar's "mean period"
    if name is None or (found and not found.vague and found.name == name):
        return found
    # A true direction comes before a magnetic one, and a processed spectrum before a raw one.
    rank = 50 + said.key.endswith("mag") - said.key.startswith("processed")
    match = names.with_unit(Match(name, said, rank), provider)
    if kinds.is_wind(name):
        match = replace(match, height=found.height if found else provider.wind_height)
    return match if match.factor or is_frequency(match) or name == "density" else found


def _is_spectrum(said: Label) -> bool:
    words = set(split_words(said.name))
    fits = not said.unit or units.factor(said.unit, "m²/Hz") is not None
    is_named = bool(words & _SPECTRUM_WORDS) and words - _SPECTRUM_WORDS <= _OF_THE_SURFACE
    return fits and is_named


def _lone_heights(matches: list[Match], labels: list[Label], reading: Reading) -> list[Match]:
    """Buoys on ice call their whole sea swell, but only in the standard name."""
    if "hm0" in reading.options.columns or any(m.name in kinds.HEIGHTS for m in matches):
        return []
    found = []
    for index, (said, variable) in enumerate(zip(labels, reading.dataset, strict=True)):
        match = names.identify(Label(variable.title, said.unit), reading.provider)
        about = said.description.lower()
        is_whole = "wave height" in about and not system_names.is_partition(about)
        if match and match.name == "hm0" and is_whole and variable.is_numeric:
            found.append(replace(match, label=said, index=index))
            reading.remarks[variable.name] = (
                f"{quoted(variable.name)} has the standard name of a part of the sea, but by its"
                " name and description is the whole. If it is not, give --column hm0=."
            )
    matches[:] = [m for m in matches if m.index not in {one.index for one in found}]
    return found


def _without_empty(matches: list[Match], reading: Reading) -> list[Match]:
    """A template's unused variable must not displace the one that holds the values."""

    def is_empty(match: Match) -> bool:
        variable = reading.variable(match)
        is_contested = sum(other.name == match.name for other in matches) > 1
        if not is_contested or variable.size > _WORTH_A_LOOK:
            return False
        return bool(np.isnan(variable.numbers(tidy=False)).all())

    empty = list(filter(is_empty, matches))
    filled = {match.name for match in matches if match not in empty}
    return [match for match in matches if match not in empty or match.name not in filled]


def is_cartesian(reading: Reading, variable: Variable) -> bool:
    """SWAN declares its convention in an attribute. Its Cartesian directions are "towards"."""
    said = variable.attributes.text(*_CONVENTIONS)
    said = said or reading.dataset.attributes.text("directional_convention")
    return said.lower() == "cartesian"


def _in_declared_sense(match: Match, reading: Reading) -> Match:
    variable = reading.variable(match)
    if is_frequency(match):
        return replace(match, unit="s", factor=1.0)
    if kinds.is_direction(match.name) or match.name in ("wind_u", "u", "current_u", "north"):
        match = replace(match, magnetic=north.is_magnetic(reading, variable))
    if kinds.is_direction(match.name) and is_cartesian(reading, variable):
        reading.remarks[variable.name] = (
            f'{quoted(variable.name)} is declared Cartesian, and was read as "towards",'
            " anticlockwise from east."
        )
        return replace(match, towards=not kinds.is_current(match.name), cartesian=True, notes=())
    comment = variable.attributes.text("comment")
    is_open = kinds.is_direction(match.name) and not names.states_sense(match.label)
    if (
        is_open
        and conventions.described(comment).towards
        and match.name not in reading.options.units
    ):
        reading.remarks[variable.name] = (
            f"The comment on {quoted(variable.name)} is not plainly about its sense, and changed"
            f' nothing. If its directions are "towards", give --unit {match.name}=towards.'
        )
    return match
