"""What the prose in a file's attributes says of units, directions and the time zone."""

import re
from dataclasses import replace

from archive.model.quantities import CHANNELS
from archive.readers.columns import kinds
from archive.readers.columns.labels import split_brackets
from archive.readers.columns.names import Match
from archive.readers.netcdf.dataset import Dataset
from archive.readers.netcdf.reading import Reading
from archive.readers.table import remarks, stated_zone
from archive.readers.table.prose import Remark
from archive.readers.time import zones

_PROSE = re.compile(r"comments?|notes?|remarks?|description|summary|title")
_KEYED = re.compile(r"(?:wave_|wind_)?direction(?:s|al)?(?:_convention)?|time_?zone")


def applied(matches: list[Match], reading: Reading) -> list[Match]:
    """The matches with what their own attributes and the file's state, as a table's lines would."""
    measured = [m for m in matches if m.name in (*kinds.series_columns(), *CHANNELS)]
    own = [_with_own_unit(match, reading) for match in measured]
    told = remarks.apply(own, _of_the_file(reading.dataset), True, reading.options)
    settled = dict(zip(measured, told, strict=True))
    return [settled.get(match, match) for match in matches]


def named_zone(dataset: Dataset) -> stated_zone.StatedZone | None:
    """A zone other than UTC that the file gives for its times, which may be only the site's."""
    named = [
        one for one in stated_zone.find(_of_the_file(dataset)) if one.is_plain or one.is_likely
    ]
    return next((one for one in named if not zones.is_utc(zones.find(one.name))), None)


def _with_own_unit(match: Match, reading: Reading) -> Match:
    if kinds.is_direction(match.name):  # its sense is read with its name
        return match
    variable = reading.variable(match)
    said = []
    for name in ("long_name", "comment"):
        text = variable.attributes.text(name)
        is_bare = re.match(r"(?:in|units?)\b", text, re.I) or not split_brackets(text)[0]
        subject = f"{variable.title} " if is_bare else ""
        said.append(Remark(0, subject + text, f'The {name} of "{variable.name}"'))
    # An attribute is about its own variable, whatever it calls it.
    alone = replace(match, label=replace(match.label, name=variable.title))
    return replace(remarks.apply([alone], said, True, reading.options)[0], label=match.label)


def _of_the_file(dataset: Dataset) -> list[Remark]:
    found = []
    for name in dataset.attributes:
        text, place = dataset.attributes.text(name), f'The attribute "{name}"'
        if _PROSE.fullmatch(name):
            found += [Remark(0, line, place) for line in text.splitlines()]
        elif _KEYED.fullmatch(name) and name != "directional_convention":  # SWAN's is no prose
            found.append(Remark(0, f"{name.replace('_', ' ')}: {text}", place))
    return found
