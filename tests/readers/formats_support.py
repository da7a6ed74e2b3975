"""For the tests of formats other than plain tables."""

import gzip
import re
import shlex

import numpy as np

from tests.readers.reading import read_bytes

_FIELDS = {"--select": "select", "--unit": "units", "--column": "columns"}

# Ways in which a text is saved that must change no value.
SAVED = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode(), 1),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "a note above": lambda text: f"# From Åse, for the pier\n{text}".encode("cp1252"),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
}


def advised(text):
    """The options that a cure or a notice names, as `read_bytes` takes them."""
    options = {}
    for flag, value in re.findall(r"""(--[a-z-]+) ('[^']*'|\S+)""", text):
        value = shlex.split(value)[0].rstrip(".,")
        if flag in _FIELDS:
            options.setdefault(_FIELDS[flag], {}).update([value.split("=", 1)])
        else:
            options.setdefault(flag[2:].replace("-", "_"), value)
    return options


def following(advice, data, name, **options):
    return read_bytes(data, name, **options | advised(advice))


def mean_directions(spectra):
    """Of each spectrum, weighted by energy."""
    energy = spectra.parts["density"] * spectra.bandwidth
    north, east = (np.nansum(energy * spectra.parts[name], axis=1) for name in ("a1", "b1"))
    return np.degrees(np.arctan2(east, north)) % 360


def circular_mean(degrees):
    return np.degrees(np.angle(np.exp(1j * np.radians(degrees)).mean())) % 360


def arrays(content):
    """Everything that was read, by name."""
    found = {}
    if rows := content.sea_states:
        found |= {"time": rows.time.astype(float), **rows.values}
    for place, one in enumerate(content.spectra):
        parts = {"time": one.time.astype(float), "frequency": one.frequency, **one.parts}
        found |= {f"{name} {place}": values for name, values in parts.items()}
    return found
