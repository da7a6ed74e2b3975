"""A model against measurements: two series matched in time, and how they differ."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Ints, Times
from archive.climate.descriptive.classes import circular_mean, turn

PROBABILITIES = (*(percent / 100 for percent in range(1, 100)), 0.995, 0.999, 0.9999)


@dataclass(frozen=True)
class Agreement:
    """NaN where the pairs do not define a figure."""

    n: int
    mean: float
    reference_mean: float
    bias: float  # mean of value − reference; for directions, clockwise
    rms_error: float
    scatter_index: float  # standard deviation of the differences over the reference's mean
    correlation: float


def match_times(time: Times, reference: Times, tolerance_minutes: float) -> tuple[Ints, Ints]:
    """The places of records that are each other's nearest, and within the tolerance.

    Both series ascend. No record is used twice, and none is interpolated.
    """
    if len(time) == 0 or len(reference) == 0:
        return np.empty(0, np.int64), np.empty(0, np.int64)
    # Ties go opposite ways, so that series half a step apart still pair off.
    partner = _nearest(reference, time, earlier_on_ties=True)
    mutual = _nearest(time, reference, earlier_on_ties=False)[partner] == np.arange(len(time))
    near = np.abs(reference[partner] - time) / np.timedelta64(1, "m") <= tolerance_minutes
    return np.flatnonzero(mutual & near), partner[mutual & near]


def agreement(values: Floats, reference: Floats) -> Agreement:
    """How matched heights, periods or speeds differ. Every pair counts the same."""
    difference = values - reference
    mean, reference_mean = float(values.mean()), float(reference.mean())
    varied = np.ptp(values) > 0 and np.ptp(reference) > 0
    return Agreement(
        n=len(values),
        mean=mean,
        reference_mean=reference_mean,
        bias=float(difference.mean()),
        rms_error=float(np.sqrt(np.mean(difference**2))),
        scatter_index=float(difference.std()) / reference_mean if reference_mean else np.nan,
        correlation=float(np.corrcoef(values, reference)[0, 1]) if varied else np.nan,
    )


def circular_agreement(direction: Floats, reference: Floats) -> Agreement:
    """How matched directions in degrees differ, by the shorter turn. They have no scatter index."""
    difference = turn(reference, direction)
    return Agreement(
        n=len(direction),
        mean=circular_mean(direction),
        reference_mean=circular_mean(reference),
        bias=float(turn(0, circular_mean(difference))),
        rms_error=float(np.sqrt(np.mean(difference**2))),
        scatter_index=np.nan,
        correlation=_circular_correlation(np.radians(direction), np.radians(reference)),
    )


def paired_quantiles(values: Floats, reference: Floats) -> tuple[Floats, Floats, Floats]:
    """Probabilities, and both series' quantiles, as far out as the pairs reach."""
    probability = np.array(PROBABILITIES)
    probability = probability[len(values) * np.minimum(probability, 1 - probability) > 1 - 1e-9]
    return probability, np.quantile(values, probability), np.quantile(reference, probability)


def _nearest(among: Times, time: Times, *, earlier_on_ties: bool) -> Ints:
    middles = among[:-1] + np.diff(among) / 2
    return np.searchsorted(middles, time, side="left" if earlier_on_ties else "right")


def _circular_correlation(a: Floats, b: Floats) -> float:
    """Fisher and Lee (1983). It needs no mean direction, which a two-sided rose lacks."""
    first, second = np.array([np.cos(a), np.sin(a)]), np.array([np.cos(b), np.sin(b)])
    spreads = [np.linalg.det(unit @ unit.T / len(a)) for unit in (first, second)]
    if min(spreads) < 1e-12:
        return np.nan
    joint = np.linalg.det(first @ second.T / len(a))
    return float(np.clip(joint / np.sqrt(spreads[0] * spreads[1]), -1, 1))
