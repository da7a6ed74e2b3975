"""Which value counts where files of spectra overlap. Pure functions on arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from archive.arrays import TIME, Flags, Floats, Ints, Times
from archive.model.quantities import POLAR
from archive.model.records import Spectra
from archive.observations.merge import Span
from archive.store.merged_spectra import Merge
from archive.store.spectra import FileSpectra
from archive.waves.direction import from_polar

Checked = Sequence[tuple[Span, Sequence[str]]]  # each checked file's span, and its parts

_SAME_BAND = 0.2  # of its width: files round their frequencies


def merge_spectra(files: Sequence[FileSpectra], span: Span, checked: Checked) -> Iterator[Merge]:
    """Value by value the later file wins, but a realtime file only ever fills in.

    A time has a spectrum if a file gives it a density, and takes its bands from the last such file.
    It is kept by direction if the last file with directions gives it so, on those bands.
    """
    ranked = sorted(files, key=lambda file: (not file.realtime, file.file_id))
    layers = [_counted(file.spectra, span, checked if file.realtime else []) for file in ranked]
    time, leader, row = _last_to_give(layers, ["density"])
    if not len(time):
        return
    bands = [layer.frequency.tobytes() + layer.bandwidth.tobytes() for layer in layers]
    first_alike = np.array([bands.index(each) for each in bands])
    file_id, part, place, flag = (np.concatenate(c) for c in zip(*map(_keys, ranked), strict=True))
    pointers = {"time": time, "file_id": file_id[row], "flag": flag[row]}
    pointers |= {"part": part[row], "place": place[row]}
    if any(layer.direction is not None for layer in layers):
        giver, their_row = _last_with_directions(layers, time)
        is_kept = np.array([layer.direction is not None for layer in layers])[giver]
        is_kept &= (giver >= 0) & (first_alike[giver] == first_alike[leader])
        for name, values in (("file_id", file_id), ("part", part)):
            pointers[f"distribution_{name}"] = np.where(is_kept, values[their_row], np.nan)
    for index in dict.fromkeys(first_alike[leader].tolist()):
        rows = first_alike[leader] == index
        changed = _changed_parts(replace(layers[index], time=time[rows]), layers, leader[rows])
        yield Merge({name: values[rows] for name, values in pointers.items()}, changed)


def _keys(file: FileSpectra) -> tuple[Ints, Ints, Ints, Flags]:
    count, flags = len(file.part), file.spectra.flags
    flags = np.zeros(count, np.int8) if flags is None else flags
    return np.full(count, file.file_id), file.part, file.place, flags


def _last_to_give(layers: Sequence[Spectra], names: Sequence[str]) -> tuple[Times, Ints, Ints]:
    """The rising times with any of these parts, and the last layer that gives one.

    Then its row there, counted through all the layers.
    """
    found, before = [(np.empty(0, TIME), np.empty(0, int), np.empty(0, int))], 0
    for index, layer in enumerate(layers):
        held = [np.isfinite(layer.parts[name]).any(axis=1) for name in layer.parts.keys() & names]
        known = np.flatnonzero(np.any(held, axis=0))
        found.append((layer.time[known], np.full(len(known), index), before + known))
        before += len(layer.time)
    time, layer_of, row = (np.concatenate(column)[::-1] for column in zip(*found, strict=True))
    time, last = np.unique(time, return_index=True)
    return time, layer_of[last], row[last]


def _last_with_directions(layers: Sequence[Spectra], time: Times) -> tuple[Ints, Ints]:
    """At each time the layer, or −1, and its row. A calm that is given by direction counts."""
    directed = [
        layer if layer.direction is None else replace(layer, parts={"a1": layer.parts["density"]})
        for layer in layers
    ]
    given, *columns = _last_to_give(directed, ["a1", "alpha1"])
    rows, from_rows = _matching_times(time, given)
    found = np.full((2, len(time)), -1)
    found[:, rows] = np.array(columns)[:, from_rows]
    return found[0], found[1]


def _changed_parts(target: Spectra, layers: Sequence[Spectra], leader: Ints) -> dict[str, Floats]:
    """The merged parts, with a row of NaN wherever they are the leader's own."""
    offered = sum(len(_matching_times(target.time, layer.time)[0]) for layer in layers)
    if offered == len(target.time) and not any(layer.parts.keys() & POLAR for layer in layers):
        return {}
    parts = _merged_parts(target, layers)
    for index in np.unique(leader):
        layer, rows = layers[index], np.flatnonzero(leader == index)
        from_rows = np.searchsorted(layer.time, target.time[rows])
        for name in parts.keys() & layer.parts.keys():
            merged, own = parts[name][rows], layer.parts[name][from_rows]
            parts[name][rows[((merged == own) | np.isnan(merged)).all(axis=1)]] = np.nan
    return parts


def _counted(spectra: Spectra, span: Span, superseding: Checked) -> Spectra:
    """The same, with NaN outside `span` and wherever a checked file holds that part."""
    parts = {}
    for name, values in spectra.parts.items():
        counts = (spectra.time >= span[0]) & (spectra.time <= span[1])
        for (first, last), held in superseding:
            if name in held:
                counts &= (spectra.time < first) | (spectra.time > last)
        parts[name] = values if counts.all() else np.where(counts[:, None], values, np.nan)
    return replace(spectra, parts=parts)


def _merged_parts(target: Spectra, layers: Sequence[Spectra]) -> dict[str, Floats]:
    """Lay each layer's known values over the last, on the times and bands of `target`."""
    shape = len(target.time), len(target.frequency)
    parts: dict[str, Floats] = {}
    given_by: dict[str, Ints] = {}
    for index, layer in enumerate(layers):
        rows, from_rows = _matching_times(target.time, layer.time)
        columns, from_columns = _matching_bands(target, layer)
        cells = rows if np.array_equal(columns, range(shape[1])) else np.ix_(rows, columns)
        for name, values in layer.parts.items():
            if name not in parts:
                parts[name], given_by[name] = np.full(shape, np.nan), np.full(shape, -1)
            offered = values[from_rows][:, from_columns]
            known = np.isfinite(offered)
            for whole, new in ((parts[name], offered), (given_by[name], index)):
                whole[cells] = np.where(known, new, whole[cells])
    for order in (1, 2):
        polar = [f"r{order}", f"alpha{order}"]
        if all(name in parts for name in polar):
            latest = np.maximum(given_by[polar[0]], given_by[polar[1]])
            pair = from_polar(parts[polar[0]], parts[polar[1]], order)
            for name, values in zip((f"a{order}", f"b{order}"), pair, strict=True):
                newer = np.isfinite(values) & (latest > given_by.get(name, -1))
                parts[name] = np.where(newer, values, parts.get(name, np.nan))
        for name in polar:
            parts.pop(name, None)
    return parts


def _matching_times(target: Times, offered: Times) -> tuple[Ints, Ints]:
    rows = np.minimum(np.searchsorted(target, offered), len(target) - 1)
    same = np.flatnonzero(target[rows] == offered)
    return rows[same], same


def _matching_bands(target: Spectra, offered: Spectra) -> tuple[Ints, Ints]:
    apart = np.abs(target.frequency[:, None] - offered.frequency)
    unlike = np.abs(target.bandwidth[:, None] - offered.bandwidth)
    columns, same = np.nonzero(np.maximum(apart, unlike) < _SAME_BAND * target.bandwidth[:, None])
    return columns, same
