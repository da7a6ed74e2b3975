"""The sea in each class of wind speed: its normal state, and how far it runs off the wind."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Ints
from archive.climate.descriptive.classes import SECTOR_WIDTH, SECTORS, class_of, turn
from archive.climate.extremes.tails import ReturnValues

_CONSTANT_STEEPNESS = 0.5  # the power of the height that the period then goes by


@dataclass(frozen=True)
class NormalSeaStates:
    """For each class of wind, from the first."""

    records: Ints
    fraction: Floats  # of the time
    hm0: Floats  # the mean, in m
    tp: Floats  # the mean, in s; NaN where none is known


@dataclass(frozen=True)
class Misalignment:
    """The cells that hold any record."""

    wind_class: Ints
    sector: Ints  # the centre of the wind's, in degrees
    angle: Ints  # the centre of a class of the turn from wind to waves, −150 to 180 degrees
    records: Ints
    fraction: Floats  # of the time with both directions


def normal_sea_states(
    wind_class: Ints, classes: int, hm0: Floats, tp: Floats, weights: Floats
) -> NormalSeaStates:
    """Means over time, and NaN in an empty class. `tp` may be missing."""

    def total(values: Floats) -> Floats:
        return np.bincount(wind_class, values, classes).astype(float)

    time, has_tp = total(weights), ~np.isnan(tp)
    with np.errstate(invalid="ignore"):
        mean_hm0 = total(weights * hm0) / time
        mean_tp = total(np.where(has_tp, weights * tp, 0)) / total(weights * has_tp)
    records = np.bincount(wind_class, minlength=classes)
    return NormalSeaStates(records, time / time.sum(), mean_hm0, mean_tp)


def periods_at(
    hm0: Floats, heights: Floats, median: Floats, lower: Floats, upper: Floats
) -> ReturnValues:
    """Storms' periods in s at any Hm0 in m, by the power law through those at rising `heights`."""
    span = np.log(heights[-1] / heights[0])
    exponent = np.log(median[-1] / median[0]) / span if span else _CONSTANT_STEEPNESS
    period = median[0] * (hm0 / heights[0]) ** exponent
    ends = (period * np.interp(hm0, heights, end / median) for end in (lower, upper))
    return ReturnValues(period, *ends)


def misalignment(
    wind_class: Ints, wind_dir: Floats, wave_dir: Floats, weights: Floats
) -> Misalignment:
    """By wind speed, wind direction and the turn clockwise from it to the waves' direction.

    Both directions are "from", in degrees, and none is missing.
    """
    count = len(SECTORS)
    sector, angle = (
        class_of(degrees + SECTOR_WIDTH / 2, SECTOR_WIDTH) % count
        for degrees in (wind_dir, wave_dir - wind_dir)
    )
    cell = (wind_class * count + sector) * count + angle
    records = np.bincount(cell)
    used = np.flatnonzero(records)
    return Misalignment(
        wind_class=used // count**2,
        sector=used // count % count * SECTOR_WIDTH,
        angle=-turn(used % count * SECTOR_WIDTH, 0).astype(np.int64),
        records=records[used],
        fraction=np.bincount(cell, weights)[used] / weights.sum(),
    )
