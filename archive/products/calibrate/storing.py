"""A fitted calibration as the rows of its relations."""

from dataclasses import asdict
from typing import Any

import numpy as np

from archive.arrays import Floats
from archive.climate.correction.analysis import Calibration
from archive.climate.correction.uncertainty import NORMAL_95
from archive.climate.descriptive.classes import SECTORS
from archive.model.variables import SeriesKey
from archive.products.calibrate import PRODUCT
from archive.products.calibrate.fitting import Fitted
from archive.products.runs import Run


def replace_results(run: Run, fitted: Fitted) -> None:
    run.clear(*(export.relation for export in PRODUCT.exports))
    for key, found in fitted.calibrations.items():
        parents = {name: run.parameters[name] for name in ("model", "reference")}
        own = key._asdict() | parents | {"model_level": fitted.model_levels[key]}
        run.write("calibrations", own | _correction(found))
        _write_evidence(run, key, found)


def _correction(found: Calibration) -> dict[str, Any]:
    pairs, curve, in_storms = found.pairs, found.correction.peak_curve, found.correction.in_storms
    return {
        "n": pairs.time.size,
        "hours": float(pairs.hours.sum()),
        "first_time": pairs.time[:1],
        "last_time": pairs.time[-1:],
        "average_hours": float(found.averaging_hours),
        "highest_pair": float(pairs.model.max()),
        "highest_model": float(found.model.values.max()),
        "tail_from": float(curve.model[-1]),
        "slope": curve.slope,
        "intercept": curve.intercept,
        "storm_factor": in_storms and in_storms.factor,
    }


def _write_evidence(run: Run, series: SeriesKey, found: Calibration) -> None:
    key, band = series._asdict(), found.band
    points = {"model_value": found.band_at, "value": band.value}
    points["off_peak"] = found.correction.off_peak(found.band_at)
    run.write("calibration_curves", key | points | _interval(band.value, band.error))
    for stage, skill in (("before", found.before), ("after", found.after)):
        run.write("calibration_skill", key | asdict(skill) | {"stage": [stage]})
    if sectors := found.correction.sectors:
        factors = {"sector": list(SECTORS), "hours": sectors.hours, "factor": sectors.factor}
        run.write("calibration_sectors", key | factors | _interval(sectors.factor, sectors.error))
    if years := found.years:
        ratios = {"year": years.year, "months": years.months, "ratio": years.ratio}
        run.write("calibration_years", key | ratios)


def _interval(value: Floats, error: Floats) -> dict[str, Floats]:
    reach = np.exp(NORMAL_95 * error)
    return {"lower": value / reach, "upper": value * reach}
