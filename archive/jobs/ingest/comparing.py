"""Holding what a reader gives against what is stored of the same file."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from archive.angles import DISTRIBUTION
from archive.arrays import Floats
from archive.model.quantities import CHANNELS
from archive.model.records import RawStretch, Spectra
from archive.model.variables import SeriesKey
from archive.store.bulk import Columns, as_datetime
from archive.store.readings import Readings

_SAMPLES_AT_ONCE = 1 << 16


def by_series(blocks: list[Readings]) -> dict[SeriesKey, Columns]:
    """Each variable's `time`, `value` and `flag`."""
    grouped: dict[SeriesKey, list[Readings]] = {}
    for block in blocks:
        if len(block.time):
            grouped.setdefault(SeriesKey(block.variable, block.level), []).append(block)
    return {
        key: {
            "time": np.concatenate([part.time for part in parts]),
            "value": np.concatenate([part.values for part in parts]),
            "flag": np.concatenate(
                [np.zeros(len(part.time)) if part.flags is None else part.flags for part in parts]
            ),
        }
        for key, parts in grouped.items()
    }


def same_spectra(expected: list[Spectra], found: list[Spectra]) -> bool:
    def rows(groups: list[Spectra]) -> dict[tuple[Any, ...], NDArray[Any]]:
        return {
            (time, flag, name, group.frequency.tobytes(), group.bandwidth.tobytes()): values
            for group in groups
            for name, part in _parts(group).items()
            for time, flag, values in zip(group.time.tolist(), _flags(group), part, strict=True)
            if not np.isnan(values).all()
        }

    read, stored = rows(expected), rows(found)
    return read.keys() == stored.keys() and all(_close(read[key], stored[key]) for key in read)


def same_samples(expected: Iterable[RawStretch], found: Iterable[RawStretch]) -> bool:
    return all(
        read is not None
        and stored is not None
        and read.shape == stored.shape
        and np.abs(read[0] - stored[0]).max() < 1e-4
        and _close(read[1:], stored[1:])
        for read, stored in zip_longest(_in_equal_pieces(expected), _in_equal_pieces(found))
    )


def _parts(spectra: Spectra) -> dict[Any, Floats]:
    """A distribution goes by its rising directions, as it is stored."""
    parts: dict[Any, Floats] = dict(spectra.parts)
    if spectra.direction is not None:
        order = np.argsort(spectra.direction)
        parts[spectra.direction[order].tobytes()] = parts.pop(DISTRIBUTION)[..., order]
    return parts


def _flags(spectra: Spectra) -> list[int]:
    return [0] * len(spectra.time) if spectra.flags is None else spectra.flags.tolist()


def _in_equal_pieces(stretches: Iterable[RawStretch]) -> Iterator[Floats]:
    """Rows of time in s, the instrument's mark and every channel, however the record was cut."""
    pending = np.empty((2 + len(CHANNELS), 0))
    for stretch in stretches:
        count = max(map(len, stretch.channels.values()))
        start = as_datetime(stretch.start).timestamp()
        bad = np.zeros(count) if stretch.bad is None else stretch.bad
        channels = [stretch.channels.get(name, np.full(count, np.nan)) for name in CHANNELS]
        pending = np.hstack([pending, [start + np.arange(count) / stretch.rate, bad, *channels]])
        while pending.shape[1] >= _SAMPLES_AT_ONCE:
            yield pending[:, :_SAMPLES_AT_ONCE]
            pending = pending[:, _SAMPLES_AT_ONCE:]
    if pending.size:
        yield pending


def _close(one: NDArray[Any], other: NDArray[Any]) -> bool:
    """Decimals are stored exactly, where a change of unit may have left a last binary digit."""
    return bool(np.allclose(one, other, rtol=1e-11, atol=0, equal_nan=True))
