"""Which value counts where files of spectra overlap. Pure functions on arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from archive.arrays import TIME, Flags, Floats, Ints, Times
from archive.model.records import Spectra
from archive.observations.merge import Span
from archive.store.spectra import FileSpectra, MergedSpectra
from archive.waves.direction import from_polar

Checked = Sequence[tuple[Span, Sequence[str]]]  # each checked file's span, and its parts

_SAME_BAND = 0.2  # of its width: files round their frequencies


def merge_spectra(
    files: Sequence[FileSpectra], span: Span, checked: Checked
) -> Iterator[MergedSpectra]:
    """Value by value the later file wins, but a realtime file only ever fills in.

    A time has a spectrum if a file gives it a density, and takes its bands from the last such file.
    """
    ranked = sorted(files, key=lambda file: (not file.realtime, file.file_id))
    layers = [_counted(file.spectra, span, checked if file.realtime else []) for file in ranked]
    time, leader, flags = _leaders(layers)
    bands = [layer.frequency.tobytes() + layer.bandwidth.tobytes() for layer in layers]
    first_alike = np.array([bands.index(each) for each in bands], int)[leader]
    file_ids = np.array([file.file_id for file in ranked])
    for index in dict.fromkeys(first_alike.tolist()):
        rows = first_alike == index
        empty = replace(layers[index], time=time[rows], flags=flags[rows])
        parts = _merged_parts(empty, layers)
        yield MergedSpectra(file_ids[leader[rows]], replace(empty, parts=parts))


def _leaders(layers: Sequence[Spectra]) -> tuple[Times, Ints, Flags]:
    """The times that have a density, rising; the last layer that gives it; and its flag there."""
    found = [(np.empty(0, TIME), np.empty(0, int), np.empty(0, np.int8))]
    for index, layer in enumerate(layers):
        if "density" in layer.parts:
            known = np.flatnonzero(np.isfinite(layer.parts["density"]).any(axis=1))
            flags = np.zeros(len(layer.time), np.int8) if layer.flags is None else layer.flags
            found.append((layer.time[known], np.full(len(known), index), flags[known]))
    time, leader, flags = (np.concatenate(column)[::-1] for column in zip(*found, strict=True))
    time, last = np.unique(time, return_index=True)
    return time, leader[last], flags[last].astype(np.int8)


def _counted(spectra: Spectra, span: Span, superseding: Checked) -> Spectra:
    """The same, with NaN outside `span` and wherever a checked file holds that part."""
    parts = {}
    for name, values in spectra.parts.items():
        counts = (spectra.time >= span[0]) & (spectra.time <= span[1])
        for (first, last), held in superseding:
            if name in held:
                counts &= (spectra.time < first) | (spectra.time > last)
        parts[name] = np.where(counts[:, None], values, np.nan)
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
