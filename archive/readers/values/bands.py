"""Spectra from their parts: the true widths of bands, directions in our sense, each time once."""

import numpy as np

from archive.angles import DISTRIBUTION
from archive.arrays import Flags, Floats, Ints, Mask, Times
from archive.model.quantities import COEFFICIENTS, POLAR
from archive.model.records import Content, Spectra
from archive.readers.errors import Unreadable
from archive.readers.values.sea_states import last_rows, unique_times

# Runs of (first centre, width, count), in Hz.
_NDBC = ((0.02, 0.01, 1), (0.0325, 0.005, 13), (0.1, 0.01, 26), (0.365, 0.02, 7))
_SCRIPPS = ((0.025, 0.005, 15), (0.10125, 0.0075, 1), (0.11, 0.01, 48))
_ROUNDING = 0.00051  # of centres written to three decimals

TOO_MANY_BINS = (
    "It has too many values by direction to hold at once, so spectra were reduced to four"
    " Fourier coefficients. To keep them whole, split the file by time."
)


def true_bands(frequency: Floats) -> tuple[Floats, Floats]:
    """Centres and widths. Bands of no known set reach halfway to their neighbours."""
    if len(frequency) < 2 or not (frequency[0] >= 0 and (np.diff(frequency) > 0).all()):
        raise Unreadable("Its frequencies are not a rising series.", "Mend or download it again.")
    for runs in (_NDBC, _SCRIPPS):
        centres = np.concatenate([first + width * np.arange(count) for first, width, count in runs])
        widths = np.concatenate([np.full(count, width) for _, width, count in runs])
        start = int(np.abs(centres - frequency[0]).argmin())
        known = slice(start, start + len(frequency))
        if len(centres[known]) == len(frequency) and np.allclose(
            frequency, centres[known], 0, _ROUNDING
        ):
            return np.round(centres[known], 6), widths[known]
    return frequency, np.round(np.gradient(frequency), 10)


def spectra(
    time: Times,
    frequency: Floats,
    bandwidth: Floats | None,
    parts: dict[str, Floats],
    flags: Flags | None = None,
    direction: Floats | None = None,
) -> Spectra:
    """In rising time and frequency. Where a time repeats, the later row with values counts."""
    order = np.argsort(frequency, kind="stable")
    centres, widths = true_bands(frequency[order])
    if bandwidth is not None and (bandwidth > 0).all():
        centres, widths = frequency[order], bandwidth[order]
    unique, place = unique_times(time)
    leading = parts.get("density", next(iter(parts.values())))
    rows = last_rows(place, np.isfinite(leading).sum(axis=1) > 0)
    parts = {name: values[np.ix_(rows, order)] for name, values in parts.items()}
    for name in parts.keys() & {"r1", "r2"}:
        if np.nanmax(parts[name], initial=0) > 1.5:  # in hundredths
            parts[name] = parts[name] / 100
    flags = None if flags is None else flags[rows]
    return Spectra(unique, centres, widths, parts, flags, direction)


def distribution(density: Floats) -> Floats:
    """Each band's share of its energy per degree, of a density whose last axis fills the circle.

    Bins under zero count as empty, and a band without energy has no share anywhere.
    """
    weights = np.maximum(density, 0)
    total = weights.sum(axis=-1, keepdims=True) * 360 / density.shape[-1]
    return np.asarray(weights / np.where(total == 0, 1, total), np.float32)


def by_bands_present(whole: Spectra) -> list[Spectra]:
    """Split spectra whose file has one axis for all the sets of bands that a buoy has used."""
    absent = np.isnan(whole.parts["density"])
    patterns, pattern_of, counts = np.unique(
        absent, axis=0, return_inverse=True, return_counts=True
    )
    rest = np.ones(len(absent), bool)
    found = []
    for pattern in np.argsort(-counts)[:10]:
        used, rows = np.flatnonzero(~patterns[pattern]), pattern_of.ravel() == pattern
        if counts[pattern] >= 3 and absent.shape[1] > len(used) >= absent.shape[1] / 3:
            is_run = used[-1] - used[0] == len(used) - 1
            widths = whole.bandwidth[used] if is_run else None
            found.append(_part_of(whole, rows, used, widths))
            rest &= ~rows
    every = np.arange(absent.shape[1])
    return [_part_of(whole, rest, every, whole.bandwidth), *found] if rest.any() else found


def _part_of(whole: Spectra, rows: Mask, used: Ints, widths: Floats | None) -> Spectra:
    parts = {name: values[np.ix_(rows, used)] for name, values in whole.parts.items()}
    flags = None if whole.flags is None else whole.flags[rows]
    return spectra(whole.time[rows], whole.frequency[used], widths, parts, flags, whole.direction)


def from_cartesian(parts: dict[str, Floats]) -> dict[str, Floats]:
    """Moments of the angle φ towards which waves go, anticlockwise from east: θ = 270° − φ."""
    swapped = {"a1": ("b1", -1), "b1": ("a1", -1), "a2": ("a2", -1), "b2": ("b2", 1)}
    ours = {name: sign * parts[old] for name, (old, sign) in swapped.items() if old in parts}
    return {name: values for name, values in parts.items() if name not in COEFFICIENTS} | ours


def oriented(
    parts: dict[str, Floats], cartesian: bool | None, content: Content
) -> dict[str, Floats]:
    """The parts with moments in our sense, and one form of them only.

    Providers differ in how they define a1 and b1. The bands' own mean directions tell, if the file
    has them; otherwise `cartesian` must.
    """
    if not {"a1", "b1"} <= parts.keys():
        has_polar = {"alpha1", "r1"} <= parts.keys()
        return {
            name: parts[name]
            for name in parts
            if name == "density" or (has_polar and name in POLAR)
        }
    direction = parts.get("alpha1")
    parts = {name: values for name, values in parts.items() if name not in POLAR}
    if direction is not None:
        for reading in (parts, from_cartesian(parts)):
            off = np.arctan2(reading["b1"], reading["a1"]) - np.radians(direction)
            off = off[~np.isnan(off)]
            if len(off) and np.cos(off).mean() > 0.95:
                return reading
    if cartesian is None:
        content.notices.append(
            "It does not say how its a1 and b1 are defined, so they were not read."
        )
        return {"density": parts["density"]}
    return from_cartesian(parts) if cartesian else parts


def describe(content: Content) -> None:
    for one in content.spectra[:5]:
        names = ", ".join(name for name in one.parts if name != DISTRIBUTION)
        sectors = "" if one.direction is None else f", by {len(one.direction)} directions"
        content.understood.append(
            f"spectra: {names} on {len(one.frequency)} bands"
            f" from {one.frequency[0]:g} to {one.frequency[-1]:g} Hz{sectors}"
        )
