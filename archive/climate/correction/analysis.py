"""One variable of a model calibrated against its reference, with all the evidence."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats
from archive.climate.correction.curve import STORMS, Matching
from archive.climate.correction.drift import Years, yearly_ratios
from archive.climate.correction.fit import Correction, fit_correction
from archive.climate.correction.pairs import Pairs, default_averaging, pair
from archive.climate.correction.skill import Skill, held_out, skill
from archive.climate.correction.uncertainty import Band, band
from archive.climate.extremes.series import Series
from archive.errors import ArchiveError
from archive.text import counted

PERIODS = ("tp", "tm01", "tm02", "te")
LEAST_DAYS = 60
_LEAST_CORRELATION, _LEAST_FOR_A_PERIOD = 0.5, 0.3
_SECTORS_MUST_GAIN = 0.02  # of the rms error on the months left out
_BAND_POINTS, _BAND_REACH = 16, 2.0  # over the curve's last point, up to this times the highest


class NoRelation(ArchiveError):
    """The pairs cannot carry a correction. The message goes on from the names of the two."""


@dataclass(frozen=True)
class Calibration:
    model: Series
    pairs: Pairs
    averaging_hours: float
    correction: Correction
    corrected: Floats  # beside the model
    before: Skill
    after: Skill  # on months left out of the fit
    years: Years | None
    band_at: Floats  # the model's values for which `band` has the corrected ones
    band: Band

    @property
    def is_period(self) -> bool:
        return self.model.variable.name in PERIODS


def calibrate(
    model: Series,
    reference: Series,
    *,
    direction: Floats | None = None,
    hm0: tuple[Floats, Floats] | None = None,
    averaging_hours: float | None = None,
    sectors: bool = True,
) -> Calibration:
    """Correct a height, a period or a speed of a `model` by the `reference`.

    `direction` in degrees runs beside the model, for `sectors`. For a period, `hm0` in m runs
    beside each of the two. The reference is averaged over `averaging_hours`, by default the
    model's time step up to 3 hours.
    """
    is_period = model.variable.name in PERIODS
    averaging = default_averaging(model) if averaging_hours is None else averaging_hours
    pairs = pair(model, reference, averaging, direction, hm0)
    if model.variable.name == "hm0":  # no waves at all is ice, which one of the two may not know
        pairs = pairs.where((pairs.model > 0) & (pairs.reference > 0))
    before = _checked(pairs, is_period)

    correction = fit_correction(pairs, is_period=is_period)
    after = skill(pairs, held_out(pairs, is_period=is_period))
    if sectors and not is_period and np.isfinite(pairs.direction).any():
        # What does not help on the pairs that it was fitted to need not be tried on others.
        by_sector = fit_correction(pairs, is_period=False, by_sector=True)
        if _gains(skill(pairs, by_sector.of(pairs)), skill(pairs, correction.of(pairs))):
            tried = skill(pairs, held_out(pairs, is_period=False, by_sector=True))
            if _gains(tried, after):
                correction, after = by_sector, tried
    years = yearly_ratios(pairs, correction.of(pairs))

    turned = correction.sectors.on(pairs) if correction.sectors else pairs
    points = np.union1d(correction.curve.model, correction.peak_curve.model)[1:]
    top = _BAND_REACH * max(model.values.max(), points[-1])
    band_at = np.append(points, np.geomspace(points[-1], top, _BAND_POINTS + 1)[1:])
    storm_level = float(np.quantile(turned.window_maxima(turned.model), STORMS).mean())
    missing = np.full(model.values.size, np.nan)
    beside = missing if direction is None else direction, hm0[0] if hm0 else missing
    return Calibration(
        model=model,
        pairs=pairs,
        averaging_hours=averaging if averaging > reference.duration_hours else 0.0,
        correction=correction,
        corrected=correction(model.time, model.values, *beside),
        before=before,
        after=after,
        years=years,
        band_at=band_at,
        band=band(Matching(turned, storms=not is_period), band_at, storm_level, years),
    )


def _gains(tried: Skill, plain: Skill) -> bool:
    return tried.rms_error < (1 - _SECTORS_MUST_GAIN) * plain.rms_error


def _checked(pairs: Pairs, is_period: bool) -> Skill:
    """The skill of the model as it is."""
    if pairs.days < LEAST_DAYS:
        shared = counted(int(pairs.days), "day") if pairs.time.size else "no time"
        raise NoRelation(
            f"have {shared} in common, where a calibration needs {LEAST_DAYS} days. "
            "Check their dates, or add more of either."
        )
    before = skill(pairs, pairs.model)
    if np.isnan(before.correlation):
        raise NoRelation("cannot be compared, since one of them never changes.")
    least = _LEAST_FOR_A_PERIOD if is_period else _LEAST_CORRELATION
    if before.correlation < least:
        raise NoRelation(
            f"hardly follow each other: their correlation is {before.correlation:.2f}, where a "
            f"calibration needs {least:g}. Check that they are of one place and one time zone."
        )
    return before
