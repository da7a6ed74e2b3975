"""Which of our quantities a column or a NetCDF variable is, in what unit and in what sense."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from archive.model.quantities import FILE_VARIABLES
from archive.model.variables import VARIABLES, Variable
from archive.readers.columns import conventions, kinds, system_names, units, water_names
from archive.readers.columns.labels import Label, canonical, key, split_brackets, split_words
from archive.readers.columns.providers import Provider
from archive.readers.errors import quoted

_NOT_WAVES = re.compile(r"current|velocity|wind(?! (waves? )?and)|snow|\bice\b|\bair\b")
# CF's plain name is of the spread over all frequencies.
_MEAN_SPREAD = re.compile(r"\b(?:mean|average|overall|sea surface wave directional spread)\b")
_AT_PEAK = re.compile(r"\b(?:peak|dominant|density maximum)\b")
_COMPONENTS = {
    "u": re.compile(r"\b(?:zonal|eastward|(?:u|east) component)\b"),
    "v": re.compile(r"\b(?:meridional|northward|(?:v|north) component)\b"),
}
_WIND_AT_HEIGHT = {
    "wind_speed": r"(?:w|ws|wsp|wspd|ff|si|wind|windspeed)(\d{1,3})m?",
    "wind_dir": r"(?:d|wd|wdir|dd|winddir|winddirection)(\d{1,3})m?",
    "wind_gust": r"(?:gust|gst|windgust|fg)(\d{1,3})m?",
    "wind_u": r"u(10|100)m?",
    "wind_v": r"v(10|100)m?",
}
_HEIGHT = re.compile(r"\b(\d+(?:\.\d+)?) ?(?:m|met(?:er|re)s?)\b(?! ?/| s)(?: height| above.*)?")
_AVERAGING = re.compile(r"\b\d+[- ]?(hour|hr|h|minute|min)s?\b|\bhourly\b")
NEAR_SURFACE = 10.0  # m: a temperature from further up or down is another quantity
_MOST_ANEMOMETERS = 3  # WSPD2 is the second, and not 2 m up
USERS_RANK = -2
_STAND_IN_RANK = 50
_KNOWN_AS_TOWARDS = ("hcdt", "lcdaap01", "currentset", "currentheading")

_indexed: list[Variable] = []


@dataclass(frozen=True)
class Match:
    """A label, understood."""

    name: str  # ours
    label: Label
    rank: int = 0  # among the names of one quantity, the lowest is the best
    vague: bool = False
    height: float | None = None  # of a wind or a current, in m above the surface
    above_bed: float | None = None  # of a current, in m
    unit: str = ""  # as the file or the user gave it
    factor: float | None = 1.0  # None for a unit that is not known
    offset: float = 0.0
    towards: bool = False  # or "from", for a variable that is itself "towards"
    is_open: bool = False  # a current's direction that may be "from" or "towards"
    cartesian: bool = False  # anticlockwise from east
    magnetic: bool | None = None  # None if its north is not stated
    series: str = ""  # the number behind its name, where a file has several places
    twin: tuple[int, int] = (0, 1)  # its place among the columns of its name, and their count
    by_remark: bool = False  # its unit is from free text, which speaks for it alone
    notes: tuple[str, ...] = ()  # notices on how its unit and sense were found
    index: int = -1  # the label's place in the file

    @property
    def is_users(self) -> bool:
        """Whether the user named its column."""
        return self.rank == USERS_RANK

    def in_unit(self, unit: str) -> "Match":
        found = units.conversion(unit, FILE_VARIABLES[self.name].unit) if unit else (1.0, 0.0)
        factor, offset = found or (None, 0.0)
        return replace(self, unit=unit, factor=factor, offset=offset)


def follow_catalogue() -> None:
    """Forget the names that were indexed, if the catalogue has changed since."""
    if _indexed != list(VARIABLES.values()):
        _indexed[:] = VARIABLES.values()
        _names.cache_clear()
        identify.cache_clear()


@lru_cache(maxsize=4096)
def identify(label: Label, provider: Provider) -> Match | None:
    """What a label stands for. A name must match whole: "swell height" is not the sea's."""
    if label.key in provider.names:
        name = provider.names[label.key]
        return with_unit(Match(name, label, rank=-1), provider) if name else None
    if name := provider.stand_ins.get(label.key, ""):
        return with_unit(Match(name, label, rank=_STAND_IN_RANK), provider)
    if name := provider.names_with_unit.get(key(label.name + label.unit), ""):
        return Match(name, label, rank=-1, unit=FILE_VARIABLES[name].unit)
    found = [with_unit(match, provider) for match in _readings(label)]
    if system_names.names_a_system(label) or _is_partition(label):
        return _of_a_system(label, found, provider)
    if not found or found[0].vague or kinds.is_auxiliary(found[0].name):
        found = [*_of_the_water(label, provider), *found]
    if water_names.is_predicted(label):
        found = [m for m in found if m.name != "water_level" and not kinds.is_current(m.name)]
    # ERA5's "tp" is in metres, and so is no period.
    found = [match for match in found if match.factor or not units.is_unit(match.unit)]
    if not found:
        return None
    best = next((match for match in found if not match.vague), found[0])
    about = " ".join(split_words(f"{label.name} {label.standard_name} {label.description}"))
    if best.vague and not kinds.is_auxiliary(best.name) and _NOT_WAVES.search(about):
        return None
    if best.name in ("wind_speed", "current_speed"):  # "Wind Speed, Zonal" is a component
        axes = [axis for axis, words in _COMPONENTS.items() if words.search(about)]
        if len(axes) == 1 and label.standard_name != VARIABLES[best.name].standard_name:
            best = replace(best, name=best.name.replace("speed", axes[0]))
    if best.name == "spread" and _MEAN_SPREAD.search(about) and not _AT_PEAK.search(about):
        return None
    level = _HEIGHT.search(label.name.lower().replace("_", " "))
    if kinds.is_temperature(best.name) and level and float(level[1]) > NEAR_SURFACE:
        return None
    height = next((match.height for match in found if match.height), provider.wind_height)
    return replace(best, height=height) if kinds.is_wind(best.name) else best


def _of_a_system(label: Label, found: list[Match], provider: Provider) -> Match | None:
    """A parameter of wind sea or swell. A mean period is none of ours."""
    own = [match for match in found if kinds.system_height(match.name)]
    if not own and (parsed := system_names.parse(label, _name_of)):
        own = [with_unit(Match(parsed.name, label, parsed.rank, parsed.vague), provider)]
    return next((match for match in own if match.factor or not units.is_unit(match.unit)), None)


def _of_the_water(label: Label, provider: Provider) -> Iterator[Match]:
    """Names that also say where a current is, or what a water level counts from."""
    for text in (label.name, label.description, label.standard_name):
        for rest, place in water_names.without_qualifiers(text):
            found = _look_up(rest, label) or _with_suffix(rest, label)
            if found and (found.name == "water_level" or kinds.is_current(found.name)):
                match = with_unit(found, provider)
                if match.name == "current_towards" and units.factor(match.unit, "m/s"):
                    match = with_unit(replace(found, name="current_speed"), provider)
                yield at_place(match, place) if kinds.is_current(match.name) else match
                return


def at_place(match: Match, place: water_names.Place) -> Match:
    return replace(match, height=place.level, above_bed=place.above_bed, series=place.mark)


def _name_of(text: str) -> tuple[str, bool] | None:
    """The quantity that a text names, and whether it does so vaguely."""
    found = _look_up(text, Label(text)) or _with_suffix(text, Label(text))
    return (found.name, found.vague) if found else None


def with_unit(match: Match, provider: Provider) -> Match:
    """`match` with the unit and the sense that its label gives."""
    label, ours = match.label, FILE_VARIABLES[match.name].unit
    brackets = split_brackets(label.name)[1]
    texts = (label.unit, match.unit, *brackets)
    offered = [text for text in texts if _may_be_unit(text) or _is_unit_of(match.name, text)]
    # A row of units such as "F" or "inHg" is not known for one without its header.
    offered += [label.convention] if _is_unit_of(match.name, label.convention) else []
    offered = [
        piece.strip() if units.is_unit(piece) else text
        for text in offered
        for piece in (text, *text.split(","))
    ]
    if match.name in kinds.ON_A_DATUM:  # as in "m above CD"
        offered = [water_names.without_datum(text) for text in offered]
    offered.sort(key=lambda text: (units.conversion(text, ours) is None, not units.is_unit(text)))
    unit = offered[0] if offered else provider.units.get(match.name, "")
    match = match.in_unit(unit)
    return _with_sense(match, provider) if kinds.is_direction(match.name) else match


def _with_sense(match: Match, provider: Provider) -> Match:
    name, label = match.name, match.label
    said = {text: conventions.described(text) for text in _texts(label)}
    source = next((text for text in said if said[text].towards is not None), None)
    by_provider = provider.towards and kinds.is_of_waves(name)
    norths = (conventions.is_magnetic(text) for text in said)
    match = replace(
        match,
        towards=is_reversed(name, label, by_provider),
        cartesian=source is not None and said[source].cartesian,
        magnetic=next((north for north in norths if north is not None), None),
        notes=(),
    )
    if kinds.is_current(name):
        is_named = match.is_users or label.key in (*_KNOWN_AS_TOWARDS, *provider.names)
        is_named |= provider.currents_towards
        return replace(match, is_open=source is None and not is_named)
    title, undo = quoted(label.name), f"If it is not, give --unit {name}=from."
    if not match.cartesian and any(one.cartesian for one in said.values()):
        note = f"{title} may be Cartesian, but was read as clockwise from north."
        note += f" If it is, give --unit {name}=cartesian-towards or cartesian-from."
    elif source is None and not match.towards and any(map(conventions.hints_at_towards, said)):
        note = (
            f'{title} may be "towards", but was not turned. If it is, give --unit {name}=towards.'
        )
    elif source is None and by_provider:
        note = f'{title} was turned, since it is "towards" in the layout {provider.name}. {undo}'
    elif (match.towards or match.cartesian) and source in (label.description, label.convention):
        note = f"{title} was turned, since the file says of it: {quoted(source or '')}. {undo}"
    else:
        return match
    return replace(match, notes=(note,))


def is_reversed(name: str, label: Label, otherwise: bool) -> bool:
    """Whether a label gives a direction in the opposite sense to the quantity's own."""
    if not kinds.is_direction(name):
        return False
    if is_towards(Label(name, standard_name=FILE_VARIABLES[name].standard_name or ""), False):
        return not is_towards(label, True)
    return is_towards(label, otherwise)


def _is_unit_of(name: str, text: str) -> bool:
    """For units that are known only beside their quantity."""
    ours = FILE_VARIABLES[name].unit
    if units.is_scaled(text) and (ours == "m" or not _HEIGHT.search(text)):  # and is no level
        return not kinds.is_level(name) and units.conversion(text, ours) is not None
    takes_any_text = units.factor("", ours) is not None
    return (
        kinds.is_auxiliary(name)
        and not takes_any_text
        and bool(text and units.conversion(text, ours))
    )


def is_towards(label: Label, otherwise: bool) -> bool:
    """Whether a direction is where things go. The CF name has the first word."""
    senses = (conventions.described(text).towards for text in _texts(label))
    return next((sense for sense in senses if sense is not None), otherwise)


def states_sense(label: Label) -> bool:
    return is_towards(label, True) == is_towards(label, False)


def _texts(label: Label) -> tuple[str, ...]:
    base, brackets = split_brackets(label.name)
    return label.standard_name, base, *brackets, label.unit, label.description, label.convention


def _is_partition(label: Label) -> bool:
    texts = (label.name, *split_brackets(label.name)[1], label.standard_name, label.description)
    return any(map(system_names.is_partition, texts))


def _may_be_unit(text: str) -> bool:
    """False for what else stands in brackets: "(Hm0)", "(peak)", "(10 m)"."""
    if units.is_unit(text):
        return True
    is_remark = canonical(text) in ("", "1", "peak", "mean", "crossing zero", "none", "unknown")
    is_remark |= water_names.is_qualifier(text)
    return not (is_remark or _HEIGHT.search(text) or _look_up(text, Label(text)))


def _readings(label: Label) -> Iterator[Match]:
    """Each thing that the label may stand for, in the order in which they are to be trusted."""
    for text in (label.name, label.description):
        base, brackets = split_brackets(text)
        remarks = [remark for remark in brackets if not units.is_unit(remark)]
        whole = _look_up(" ".join([base, *remarks]), label) or _look_up(base, label)
        if found := whole or _with_suffix(base, label):
            remarks = [remark for remark in remarks if not _is_unit_of(found.name, remark)]
            # "Air temperature (standard deviation)" serves only for want of a better column.
            is_qualified = kinds.is_auxiliary(found.name) and any(
                _may_be_unit(remark) for remark in remarks
            )
            yield replace(found, vague=True) if is_qualified else found
            yield from filter(None, (_look_up(remark, label) for remark in remarks))
    if found := _look_up(label.standard_name, label):
        yield replace(found, rank=found.rank + 100)


def _with_suffix(text: str, label: Label) -> Match | None:
    """A name with its unit or a location's number behind it: "hs_cm", "wind speed m/s"."""
    pieces = re.split(r"[\s_]+", text)
    for cut in range(len(pieces) - 1, max(len(pieces) - 3, 0), -1):
        found, suffix = _look_up(" ".join(pieces[:cut]), label), " ".join(pieces[cut:])
        if found and (units.is_unit(suffix) or _is_unit_of(found.name, suffix)):
            return replace(found, unit=suffix)
        if found and cut > 1 and suffix.isdecimal():
            return replace(found, series=suffix)
    return None


def _look_up(text: str, label: Label) -> Match | None:
    if not text:
        return None
    names = _names()
    # In capitals or lower case, SignificantWaveHeight does not come apart into words.
    forms = (key(text), canonical(text), key(text).replace("wave", ""))
    if found := next(filter(None, map(names.get, forms)), None):
        return Match(found[0], label, *found[1:])
    for name, pattern in _WIND_AT_HEIGHT.items():
        if level := re.fullmatch(pattern, key(text)):
            is_count = int(level[1]) <= _MOST_ANEMOMETERS and level[0][-1] != "m"
            height = None if is_count else float(level[1])
            return Match(name, label, rank=int(level[1]) * is_count, height=height)
    phrase = text.lower().replace("_", " ")
    level = _HEIGHT.search(phrase)
    found = names.get(canonical(_AVERAGING.sub(" ", _HEIGHT.sub(" ", phrase))))
    if found and kinds.is_wind(found[0]):
        return Match(found[0], label, found[1], height=float(level[1]) if level else None)
    return None


@cache
def _names() -> dict[str, tuple[str, int, bool]]:
    """Each known name, as key and in canonical form: ours, its rank, and whether it is vague."""
    known: dict[str, tuple[str, int, bool]] = {}

    def add(alias: str, entry: tuple[str, int, bool]) -> None:
        # "Sea surface" is a filler only beside "wave": a bare temperature could be the air's.
        says_less = "seasurface" in key(alias) and "wave" not in alias
        says_less |= canonical(alias) == "current"  # and a bare "current" may be a battery's
        for form in filter(None, (key(alias), "" if says_less else canonical(alias))):
            known.setdefault(form, entry)

    for name, variable in FILE_VARIABLES.items():
        for rank, alias in enumerate([name, *variable.aliases.split(",")]):
            add(alias, (name, rank, False))
    for name, variable in FILE_VARIABLES.items():
        for rank, alias in enumerate(variable.vague_aliases.split(",")):
            add(alias, (name, rank, True))
    for name, variable in FILE_VARIABLES.items():
        if variable.standard_name:
            known.setdefault(
                key(variable.standard_name.replace("_from_", "_to_")), (name, 0, False)
            )
            add(variable.standard_name, (name, 0, False))
    return known
