"""A file's own wave heights and directions, held against its spectra."""

import math
from collections.abc import Iterable

import numpy as np

from archive.arrays import Floats, Times
from archive.constants import FAIL, GRAVITY, SEA_WATER_DENSITY
from archive.model.records import Content, SeaStates, Spectra
from archive.readers.options import ReadOptions
from archive.waves import direction, spectral

# Hm0 may differ by this factor: H1/3 can stand in for it, and a model adds a tail to its bands.
_TOLERANCE = 1.2
_CALM = 0.3  # m: below it the tail and the rounding of a height decide
_STRAY_SHARE = 0.25  # of times at which the two may be far apart
_SAME_DIRECTION = 45.0  # degrees
# What a wrong unit does to the variance. The first three can only be the density's fault.
_FACTORS = (
    (180 / math.pi, "180/π, as between a density per degree and one per radian", True),
    (math.tau, "2π, as between a density per Hz and one per rad/s", True),
    (360.0, "360, as between a density per degree and one over the whole circle", True),
    (SEA_WATER_DENSITY * GRAVITY, "ρg or 100², as between energy and variance, or cm and m", False),
    (0.3048**-2, "3.28², as between feet and metres", False),
    (1e6, "1000², as between mm and m", False),
    (2.0, "2, as between a one-sided and a two-sided spectrum", False),
)


def check(content: Content, options: ReadOptions) -> None:
    """Report what disagrees. Spectra that are off by a factor of angles fail, as mislabelled."""
    if content.sea_states is None or not content.spectra:
        return
    _check_heights(content, content.sea_states, "density" in options.units)
    offsets = _joined(direction_offsets(one, content.sea_states) for one in content.spectra)
    if said := disagreement(offsets):
        content.notices.append(
            f"Its own wave directions and those of its spectra disagree {said}."
            ' One of them may be "towards" or Cartesian: --unit states which.'
        )


def disagreement(offsets: Floats) -> str | None:
    """How often and how far directions differ, if that is more than two peaks of a sea explain."""
    far = offsets[offsets > _SAME_DIRECTION]
    if len(far) <= _STRAY_SHARE * len(offsets):
        return None
    return f"at {len(far):,} of {len(offsets):,} times, usually by {np.median(far):.0f}°"


def variance_ratios(spectra: Spectra, sea_states: SeaStates | None) -> Floats:
    """(Hm0 / 4)² of the file over m0 of its spectrum, at the sound times that have both."""
    if sea_states is None or "density" not in spectra.parts:
        return np.array([])
    density = np.nan_to_num(spectra.parts["density"])
    m0 = spectral.moment(spectra.frequency, spectra.bandwidth, density, 0)
    heights = _at(spectra.time, sea_states, "hm0")
    known = (heights > 0) & (m0 > 0)
    if (rough := known & (heights > _CALM)).any():
        known = rough
    return np.asarray((heights[known] / spectral.significant_height(m0[known])) ** 2)


def direction_offsets(spectra: Spectra, sea_states: SeaStates | None) -> Floats:
    """Degrees between the file's peak or mean direction and its spectrum's, whichever fit best."""
    parts = spectra.parts
    if {"alpha1", "r1"} <= parts.keys():
        a1, b1 = direction.from_polar(parts["r1"], parts["alpha1"], 1)
        parts = parts | {"a1": a1, "b1": b1}
    if sea_states is None or not {"density", "a1", "b1"} <= parts.keys():
        return np.array([])
    density = np.nan_to_num(parts["density"])
    ours = direction.directional_parameters(spectra.bandwidth, density, parts["a1"], parts["b1"])
    both = (
        angle_between(ours[name], _at(spectra.time, sea_states, name))
        for name in ("peak_dir", "mean_dir")
    )
    known = [offsets[~np.isnan(offsets)] for offsets in both if not np.isnan(offsets).all()]
    return min(known, key=lambda offsets: float(np.mean(offsets)), default=np.array([]))


def angle_between(one: Floats, other: Floats) -> Floats:
    """In degrees, from 0 to 180."""
    return np.asarray(np.abs((one - other + 180) % 360 - 180))


def _check_heights(content: Content, sea_states: SeaStates, has_unit_option: bool) -> None:
    ratios = _joined(variance_ratios(one, sea_states) for one in content.spectra)
    if not len(ratios):
        return
    ratio = float(np.median(ratios))
    factor = max(ratio, 1 / ratio)
    if factor <= _TOLERANCE**2:
        stray = np.count_nonzero(np.abs(np.log(ratios)) > 4 * math.log(_TOLERANCE))
        if stray > _STRAY_SHARE * len(ratios):
            content.notices.append(
                f"Its own wave heights and those of its spectra disagree at {stray:,} of"
                f" {len(ratios):,} times, by over {_TOLERANCE**2 - 1:.0%}."
            )
        return
    near = (known for known in _FACTORS if abs(math.log(known[0] / factor)) < 0.15)
    _, meaning, is_of_density = next(near, (factor, "", False))
    said = [
        f"Its spectra give {ratio**-0.5:.3g} times its own wave heights: their variance is too"
        f" {'small' if ratio > 1 else 'large'} by a factor of {factor:.3g}.",
        f"That is {meaning}." if meaning else "",
    ]
    if is_of_density and not has_unit_option:
        said.append("The spectra are marked as failed. Give their true unit, with --unit density=.")
        for one in content.spectra:
            one.flags = np.full(len(one.time), FAIL, np.int8)
    else:
        said.append("Check the units of both: --unit hm0= and --unit density= state them.")
    content.notices.append(" ".join(filter(None, said)))


def _at(time: Times, sea_states: SeaStates, name: str) -> Floats:
    """A variable at these times, without the values that its provider failed."""
    values = np.full(len(time), np.nan)
    if name in sea_states.values:
        _, ours, theirs = np.intersect1d(time, sea_states.time, True, return_indices=True)
        failed = sea_states.flags.get(name, np.zeros(len(sea_states.time))) == FAIL
        values[ours] = np.where(failed, np.nan, sea_states.values[name])[theirs]
    return values


def _joined(pieces: Iterable[Floats]) -> Floats:
    return np.concatenate(list(pieces))
