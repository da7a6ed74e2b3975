"""A station's design values as the columns of the relations that store them."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from archive.climate.extremes import columns
from archive.climate.extremes.columns import Row, Table, as_table, period_rows
from archive.climate.extremes.tails import ReturnValues
from archive.climate.wave_design.contours import RANGE_SCORE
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
)

_AT_THE_PEAK = ("tp", "tm02", "mean_dir", "peak_dir")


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
    for name, distribution in result.period_distributions.items():
        ranges = ReturnValues(
            *(distribution.period(hm0, z) for z in (0, -RANGE_SCORE, RANGE_SCORE))
        )
        for height, row in zip(hm0, period_rows(periods, ranges), strict=True):
            yield {"variable": name, "hm0": height} | row


def _contours(result: DesignValues) -> Iterator[Row]:
    for name, contours in result.contours.items():
        for contour in contours:
            yield {"variable": name, "duration_hours": result.series.duration_hours} | asdict(
                contour
            )
