"""Spectra in tables: wide, with a column for each band, or long, with a row for each."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from archive.arrays import Flags, Floats, Ints, Times
from archive.model.quantities import SPECTRAL_PARTS
from archive.model.records import Content, Spectra
from archive.readers.columns import kinds, names
from archive.readers.columns.labels import Label
from archive.readers.columns.mapping import Chosen
from archive.readers.columns.providers import GENERIC
from archive.readers.errors import Unreadable
from archive.readers.table.gathered import Gathered
from archive.readers.values import bands, numbers

LONG = ("frequency", "bandwidth", *SPECTRAL_PARTS)
_FEWEST_BANDS = 5
_NUMBERED = re.compile(r"(.+?)(?:[_ ]|\[)(\d+)\]?")
_AT_FREQUENCY = re.compile(
    r"(?:f|s|e|freq|density)?[ _=(]*(\d*[.,]\d+|^[012])[ _]?(?:hz)?\)?", re.I
)


@dataclass
class Wide:
    """The columns of each part, band by band."""

    columns: dict[str, list[int]] = field(default_factory=dict)
    frequency: Floats | None = None  # if the header gives it


def find_wide(labels: Sequence[Label]) -> Wide:
    """Columns such as f_0, f_1 … with density_0, density_1 …, or named by their frequencies."""
    series: dict[str, dict[int, int]] = defaultdict(dict)
    at_frequency = {}
    for index, label in enumerate(labels):
        if found := _AT_FREQUENCY.fullmatch(label.name):
            at_frequency[index] = numbers.number(found[1])
        elif found := _NUMBERED.fullmatch(label.name):
            match = names.identify(Label(found[1]), GENERIC)
            name = "alpha1" if match and match.name == "mean_dir" else match and match.name
            if name in LONG:
                series[str(name)][int(found[2])] = index
    if (
        len(series["frequency"]) >= _FEWEST_BANDS
        and series["density"].keys() == series["frequency"].keys()
    ):
        order = sorted(series["frequency"])
        whole = (name for name in series if sorted(series[name]) == order)
        return Wide({name: [series[name][band] for band in order] for name in whole})
    if (
        any(0 < (frequency or 0) < 1 for frequency in at_frequency.values())
        and len(at_frequency) > 1
    ):
        return Wide({"density": list(at_frequency)}, np.array(list(at_frequency.values()), float))
    return Wide()


def from_wide(
    time: Times, parts: dict[str, Floats], wide: Wide, flags: Flags | None
) -> list[Spectra]:
    """`parts` are (row, band) arrays, with each row's frequencies unless the header has them."""
    if wide.frequency is not None:
        return [bands.spectra(time, wide.frequency, None, parts, flags)]
    frequency, bandwidth = parts.pop("frequency"), parts.pop("bandwidth", None)
    sets, set_of = np.unique(np.nan_to_num(frequency, nan=-1), axis=0, return_inverse=True)
    found = []
    for centres, rows in zip(sets, _groups(set_of.ravel()), strict=True):
        used = np.flatnonzero(centres >= 0)
        if len(used) >= _FEWEST_BANDS:  # rows without spectra have none
            own = {name: values[np.ix_(rows, used)] for name, values in parts.items()}
            widths = None if bandwidth is None else bandwidth[rows[0], used]
            own_flags = None if flags is None else flags[rows]
            found.append(bands.spectra(time[rows], centres[used], widths, own, own_flags))
    return found


def keep_bulk_only(rows: Gathered, chosen: Chosen) -> None:
    """Beside long spectra, drop the columns that change from band to band, and are no part."""
    order = np.argsort(rows.time, kind="stable")
    same_time = rows.time[order][1:] == rows.time[order][:-1]
    for name in [name for name in chosen if name in kinds.series_columns()]:
        if (same_time & (np.abs(np.diff(rows.values[name][order])) > 0)).any():
            cells = np.column_stack([rows.time.astype(float), rows.values["frequency"]])
            if kinds.is_direction(name) and len(np.unique(cells, axis=0)) < len(cells) / 3:
                cause = "It has a density for each frequency and direction, which is not read here."
                raise Unreadable(cause, "Sum it over the directions, or save it as NetCDF.")
            del rows.values[name], chosen[name]


def from_long(gathered: Gathered, content: Content) -> list[Spectra]:
    """Group the rows by their time, and the times by their bands."""
    time, columns, flags = gathered.time, gathered.values, gathered.flags.get("density")
    frequency = columns["frequency"]
    order = np.lexsort((frequency, time))
    order = order[~np.isnan(frequency[order])]
    same_time = time[order][1:] == time[order][:-1]
    if (same_time & (np.diff(frequency[order]) == 0)).any():
        cause = "A frequency comes more than once at one time, so it holds several spectra."
        raise Unreadable(cause, "Pick one with --select COLUMN=VALUE.")
    sets = defaultdict(list)
    for rows in np.split(order, np.flatnonzero(~same_time) + 1):
        sets[frequency[rows].tobytes()].append(rows)
    found = []
    whole = [set(np.frombuffer(centres)) for centres, times in sets.items() if len(times) > 1][:20]
    for times in sets.values():
        rows = np.array(times)
        if len(times) == 1 and any(set(frequency[rows[0]]) < centres for centres in whole):
            content.notices.append(
                f"The spectrum of {time[rows[0, 0]]}Z lacks bands, and was not read."
            )
            continue
        parts = {name: columns[name][rows] for name in SPECTRAL_PARTS if name in columns}
        widths = columns["bandwidth"][rows[0]] if "bandwidth" in columns else None
        worst = None if flags is None else flags[rows].max(axis=1)
        found.append(bands.spectra(time[rows[:, 0]], frequency[rows[0]], widths, parts, worst))
    return found


def _groups(group_of: Ints) -> list[Ints]:
    order = np.argsort(group_of, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(group_of[order])) + 1)
