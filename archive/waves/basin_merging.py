"""The watershed of a measured spectrum, whose peaks are mostly noise.

A buoy's spectrum is an estimate from some hundred waves, and maximum entropy may split one broad
sea in two. So its basins are found on a smoothed copy, and those that hardly stand out join a
neighbour (after Hanson and Phillips, 2001, and Portilla, Ocampo-Torres and Monbaliu, 2009).
Arrays are as in `watershed`.
"""

import numpy as np

from archive.arrays import Floats, Ints
from archive.waves.watershed import Basins, renumbered, watershed

# Standard deviations of the Gaussian smoothing: over the frequency, and in degrees.
FREQUENCY_SMOOTHING, DIRECTION_SMOOTHING = 0.06, 20.0
HIGHEST_SADDLE = 0.75  # over the lower of two peaks that are kept apart
LEAST_SHARE = 0.02  # of the energy


def measured_basins(frequency: Floats, bandwidth: Floats, density: Floats) -> Basins:
    """Each cell's basin, numbered from 0 through all the spectra, in their order."""
    smooth = _smoothed(frequency, bandwidth, density)
    # The root has the same peaks and valleys, and leaves levels for a low sea beside a high swell.
    basin = watershed(np.sqrt(smooth))
    return _merged(basin, smooth, density * bandwidth[:, None])


def _smoothed(frequency: Floats, bandwidth: Floats, density: Floats) -> Floats:
    width = np.maximum(FREQUENCY_SMOOTHING * frequency, bandwidth / 2)
    along = bandwidth * np.exp(-0.5 * ((frequency - frequency[:, None]) / width[:, None]) ** 2)
    direction = np.linspace(0, 360, density.shape[-1], endpoint=False)
    turn = (direction - direction[:, None] + 180) % 360 - 180
    across = np.exp(-0.5 * (turn / DIRECTION_SMOOTHING) ** 2)
    return np.asarray(along / along.sum(axis=1, keepdims=True) @ density @ across)


def _merged(basin: Basins, height: Floats, energy: Floats) -> Basins:
    """Each weak basin joins the one beyond its highest saddle, until none is weak."""
    count = int(basin.max()) + 1
    peak, share = np.zeros(count), np.zeros(count)
    np.maximum.at(peak, basin.ravel(), height.ravel())
    total = energy.sum(axis=(1, 2), keepdims=True)
    np.add.at(share, basin.ravel(), (energy / np.where(total > 0, total, 1)).ravel())
    sides, saddle = _borders(basin, height)
    joined = own = np.arange(count)
    while saddle.size:
        names, first = np.unique(sides.ravel(), return_index=True)
        beyond = sides[:, ::-1].ravel()[first]
        shallow = (saddle[first // 2] > HIGHEST_SADDLE * peak[names]) & (
            peak[names] <= peak[beyond]
        )
        weak = shallow | (share[names] < LEAST_SHARE)
        if not weak.any():
            break
        into = own.copy()
        into[names[weak]] = beyond[weak]
        into = np.where(into[into] == own, np.minimum(into, own), into)  # two that chose each other
        while (into[into] != into).any():
            into = into[into]
        np.maximum.at(peak, into, peak.copy())
        share = np.bincount(into, share, count).astype(float)
        joined, sides = into[joined], into[sides]
        apart = sides[:, 0] != sides[:, 1]
        sides, saddle = sides[apart], saddle[apart]
    return renumbered(joined.astype(np.int32)).take(basin)


def _borders(basin: Basins, height: Floats) -> tuple[Ints, Floats]:
    """The two basins at each step across a border, and the step's height. The highest is first."""
    pairs = (
        (basin[:, 1:], basin[:, :-1], height[:, 1:], height[:, :-1]),
        (basin, np.roll(basin, 1, 2), height, np.roll(height, 1, 2)),
    )
    sides, saddles = [], []
    for here, there, own_height, other_height in pairs:
        border = np.nonzero(here != there)
        sides.append(np.column_stack([here[border], there[border]]))
        saddles.append(np.minimum(own_height[border], other_height[border]))
    saddle = np.concatenate(saddles)
    order = np.argsort(-saddle)
    return np.concatenate(sides).astype(np.int64)[order], saddle[order]
