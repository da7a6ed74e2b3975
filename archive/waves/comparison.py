"""Theory beside observation: what the short-term distributions predict for the waves of a record.

`sea` holds each record's parameters by name, as `spectral_parameters` and `wave_statistics` give
them. Heights and crests are scaled by their record's Hm0, periods by its mean wave period and
steepness by its rms steepness, so that records can be pooled by adding up their counts.
"""

from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from archive.arrays import Floats, Ints
from archive.waves import crests, heights
from archive.waves.cavanie import cavanie_density
from archive.waves.crossings import Waves
from archive.waves.maxima import expected_highest
from archive.waves.steepness import (
    predicted_mean_steepness,
    predicted_rms_steepness,
    wave_steepness,
)
from archive.waves.steepness_distributions import lognormal_steepness_exceedance

_HEIGHTS = np.arange(21) / 8  # levels to exceed
_CRESTS = np.arange(16) / 10
_STEEPNESSES = np.arange(25) / 8  # edges of classes
_JOINT_HEIGHTS, _JOINT_PERIODS = np.arange(11) / 5, np.arange(13) / 5

_HEIGHT_DISTRIBUTIONS = {
    "rayleigh": heights.RAYLEIGH_HEIGHT,
    "scaled_rayleigh": heights.SCALED_RAYLEIGH_HEIGHT,
    "forristall": heights.FORRISTALL_HEIGHT,
}


class WaveClass(NamedTuple):
    """A class of waves under one distribution. A level to exceed has no upper limit."""

    variable: str
    law: str  # as the released column is named
    x_low: float
    x_high: float | None = None
    y_low: float | None = None
    y_high: float | None = None


WAVE_CLASSES = [
    *(
        WaveClass("height", distribution, x)
        for distribution in _HEIGHT_DISTRIBUTIONS
        for x in _HEIGHTS
    ),
    *(
        WaveClass("crest", distribution, x)
        for distribution in ("rayleigh", "forristall")
        for x in _CRESTS
    ),
    *(WaveClass("steepness", "lognormal", *x) for x in pairwise(_STEEPNESSES)),
    *(
        WaveClass("height_period", "cavanie", *x, *y)
        for x in pairwise(_JOINT_HEIGHTS)
        for y in pairwise(_JOINT_PERIODS)
    ),
]


def observed_steepness(waves: Waves) -> dict[str, Floats]:
    """Each record's `mean_steepness` and `rms_steepness`."""
    each = wave_steepness(waves.height, waves.period)
    return {"mean_steepness": waves.mean(each), "rms_steepness": np.sqrt(waves.mean(each**2))}


def predictions(sea: dict[str, Floats], depth: ArrayLike) -> dict[str, Floats]:
    """H1/3 and the expected highest wave and crest in m by each distribution, and the steepness."""
    hm0, number = sea["hm0"], np.where(sea["waves"] > 0, sea["waves"], np.nan)
    second_order = crests.forristall_crest_parameters(hm0, sea["tm01"], depth)
    return {
        **{
            f"hmax_{name}": expected_highest(hm0, number, distribution)
            for name, distribution in _HEIGHT_DISTRIBUTIONS.items()
        },
        **{
            f"h13_{name}": distribution.mean_of_highest(3, hm0)
            for name, distribution in _HEIGHT_DISTRIBUTIONS.items()
        },
        "crest_max_rayleigh": expected_highest(hm0, number, crests.RAYLEIGH_CREST),
        "crest_max_forristall": expected_highest(hm0, number, second_order),
        "mean_steepness_spectral": predicted_mean_steepness(hm0, sea["tm02"]),
        "rms_steepness_spectral": predicted_rms_steepness(hm0, sea["tm02"]),
    }


def observed_counts(waves: Waves, sea: dict[str, Floats]) -> Ints:
    """The number of each record's waves in each of `WAVE_CLASSES`."""
    hm0, tz, rms = (sea[name][waves.record] for name in ("hm0", "tz", "rms_steepness"))
    height = waves.height / hm0
    scaled_steepness = wave_steepness(waves.height, waves.period) / rms
    columns = len(_JOINT_PERIODS)
    cell = _class_of(height, _JOINT_HEIGHTS) * columns + _class_of(
        waves.period / tz, _JOINT_PERIODS
    )
    joint = _count(waves, cell, len(_JOINT_HEIGHTS) * columns).reshape(waves.records, -1, columns)
    return np.hstack(
        [
            *[_exceeding(waves, height, _HEIGHTS)] * len(_HEIGHT_DISTRIBUTIONS),
            *[_exceeding(waves, waves.crest / hm0, _CRESTS)] * 2,
            _count(waves, _class_of(scaled_steepness, _STEEPNESSES), len(_STEEPNESSES))[:, :-1],
            joint[:, :-1, :-1].reshape(waves.records, -1),
        ]
    )


def expected_shares(sea: dict[str, Floats], depth: ArrayLike) -> Floats:
    """The share of each record's waves that its distribution puts in each of `WAVE_CLASSES`."""
    hm0, tm01 = sea["hm0"][:, None], sea["tm01"][:, None]
    hundredths = np.clip(np.nan_to_num(100 * sea["epsilon"]).round(), 10, 99).astype(int)
    shares = [
        *(distribution.exceedance(_HEIGHTS, 1) for distribution in _HEIGHT_DISTRIBUTIONS.values()),
        crests.rayleigh_crest_exceedance(_CRESTS, 1),
        crests.forristall_crest_exceedance(_CRESTS * hm0, hm0, tm01, np.asarray(depth)[..., None]),
        -np.diff(lognormal_steepness_exceedance(_STEEPNESSES)),
        np.array([_cavanie_shares(width) for width in hundredths.tolist()]),
    ]
    return np.hstack([np.broadcast_to(part, (len(hm0), part.shape[-1])) for part in shares])


def _class_of(values: Floats, edges: Floats) -> Ints:
    """Among even classes from zero; the last has no upper limit, and takes NaN too."""
    return np.asarray(np.fmin(values / edges[1], len(edges) - 1), np.int64)


def _count(waves: Waves, classes: Ints, number: int) -> Ints:
    cells = np.bincount(waves.record * number + classes, minlength=waves.records * number)
    return cells.reshape(waves.records, number)


def _exceeding(waves: Waves, values: Floats, levels: Floats) -> Ints:
    counts = _count(waves, _class_of(values, levels), len(levels))
    return np.cumsum(counts[:, ::-1], axis=1)[:, ::-1]


@cache
def _cavanie_shares(hundredths: int) -> Floats:
    """The density for this ε, summed over each class by the midpoint rule."""
    fine = 16
    rows, columns = len(_JOINT_HEIGHTS) - 1, len(_JOINT_PERIODS) - 1
    h_step, tau_step = 4 * _JOINT_HEIGHTS[1] / fine, _JOINT_PERIODS[1] / fine  # h is over √m0
    h, tau = (np.arange(rows * fine) + 0.5) * h_step, (np.arange(columns * fine) + 0.5) * tau_step
    shares = cavanie_density(h[:, None], tau, hundredths / 100) * h_step * tau_step
    return np.asarray(shares.reshape(rows, fine, columns, fine).sum(axis=(1, 3)).ravel())
