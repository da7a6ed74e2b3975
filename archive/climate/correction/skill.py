"""How well a correction does on months that it was not fitted to."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats
from archive.climate.correction.curve import STORMS
from archive.climate.correction.fit import fit_correction
from archive.climate.correction.pairs import Pairs
from archive.climate.descriptive.comparison import agreement

FOLDS = 5  # shares no factor with 12, so no fold takes all of one calendar month


@dataclass(frozen=True)
class Skill:
    """Named as the columns of `calibration_skill`."""

    n: int
    bias: float
    rms_error: float
    scatter_index: float
    correlation: float
    p99_ratio: float
    peak_ratio: float


def held_out(pairs: Pairs, *, is_period: bool, by_sector: bool = False) -> Floats:
    """Each pair's model value, corrected by a fit that left out its month and every fifth."""
    fold = np.unique(pairs.month, return_inverse=True)[1] % FOLDS
    corrected = np.empty(pairs.time.size)
    for number in np.unique(fold):
        out = fold == number
        correction = fit_correction(pairs.where(~out), is_period=is_period, by_sector=by_sector)
        corrected[out] = correction.of(pairs.where(out))
    return corrected


def skill(pairs: Pairs, values: Floats) -> Skill:
    """Of `values` in the model's place."""
    found = agreement(values, pairs.reference)
    high, reference_high = (np.quantile(each, 0.99) for each in (values, pairs.reference))
    peak, reference_peak = (
        np.quantile(pairs.window_maxima(each), STORMS).mean()
        for each in (values, pairs.reference_peak)
    )
    return Skill(
        n=found.n,
        bias=found.bias,
        rms_error=found.rms_error,
        scatter_index=found.scatter_index,
        correlation=found.correlation,
        p99_ratio=float(high / reference_high) if reference_high else np.nan,
        peak_ratio=float(peak / reference_peak) if reference_peak else np.nan,
    )
