"""A station's design values as the columns of the relations that store them."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from archive.climate.extremes import columns
from archive.climate.extremes.columns import Row, Table, as_table, period_rows
from archive.climate.wave_design.design_points import design_points
from archive.climate.wave_design.design_values import DesignValues

NAMES = (
    "storms",
    "annual_maxima",
    "extreme_fits",
    "return_values",
    "return_curves",
    "threshold_sensitivity",
    "associated_periods",
    "contours",
    "design_points",
    "design_waves",
)

_AT_THE_PEAK = ("tp", "tm02", "mean_dir", "peak_dir")
_RAISED = ("hmax", "crest", "period")


def tables(result: DesignValues) -> dict[str, Table]:
    """By relation; an empty one is left out, but for `storms`."""
    values, curves = columns.levels_and_curves(result, "variable")
    made = {
        "storms": _storms(result),
        "annual_maxima": _of_hm0(columns.block_maxima(result)),
        "extreme_fits": columns.fits(result),
        "return_values": values,
        "return_curves": curves,
        "threshold_sensitivity": columns.threshold_trials(result),
        "associated_periods": as_table(_associated_periods(result)),
        "contours": as_table(_contours(result)),
        "design_points": as_table(_design_points(result)),
        "design_waves": as_table(_design_waves(result)),
    }
    return {name: table for name, table in made.items() if table}


def _storms(result: DesignValues) -> Table:
    storms = _of_hm0(columns.events(result))
    last = {"period_years": storms.pop("period_years"), "is_new": False}
    return storms | {name: result.columns[name][result.events.peak] for name in _AT_THE_PEAK} | last


def _of_hm0(table: Table) -> Table:
    return {"hm0" if name == "value" else name: column for name, column in table.items()}


def _associated_periods(result: DesignValues) -> Iterator[Row]:
    hm0 = result.default.return_values(result.periods).value
    periods, hm0 = result.periods[np.isfinite(hm0)], hm0[np.isfinite(hm0)]
    for name, storms in result.storm_periods.items():
        for height, row in zip(hm0, period_rows(periods, storms.range(hm0)), strict=True):
            yield {"variable": name, "hm0": height} | row


def _contours(result: DesignValues) -> Iterator[Row]:
    for name, contours in result.contours.items():
        for contour in contours:
            yield {"variable": name, "duration_hours": result.series.duration_hours} | asdict(
                contour
            )


def _design_points(result: DesignValues) -> Iterator[Row]:
    for name, contours in result.contours.items():
        for contour in contours:
            shared = {"variable": name, "period_years": contour.period_years}
            shared["duration_hours"] = result.series.duration_hours
            yield from (shared | point._asdict() for point in design_points(contour))


def _design_waves(result: DesignValues) -> Iterator[Row]:
    """A row wherever there is a highest wave, be it only the one raised for design."""
    count = result.periods.size
    for wave in result.waves:
        if wave.hmax.curve is None:
            continue
        years = np.append(result.periods, result.periods * wave.hm0.risk_shared_by)
        period = wave.period(years)
        found = {
            "hm0": wave.hm0.return_values(years).value,
            "hmax": wave.hmax.return_values(years).value,
            "crest": wave.crest.return_values(years).value,
            "period": period.value,
            "period_lower": period.lower,
            "period_upper": period.upper,
            "limited_by": np.array(wave.limited_by(years), object),
        }
        for at in np.flatnonzero(np.isfinite(found["hmax"][count:])):
            yield (
                {"sector": wave.hm0.sector, "period_years": years[at]}
                | {name: column[at] for name, column in found.items()}
                | {f"design_{name}": found[name][count + at] for name in _RAISED}
            )
