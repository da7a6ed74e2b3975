"""What a calibration adds to the extremes of its source: wider intervals, and its doubts."""

import numpy as np

from archive.arrays import Floats
from archive.climate.correction.uncertainty import NORMAL_95, Band, widened
from archive.climate.extremes.columns import Table
from archive.model.warnings import DOUBT
from archive.products.extremes import PRODUCT, stored
from archive.store.queries.results import Answer, Results, Row

_WITH_INTERVALS = (
    *("return_values", "return_curves", "threshold_sensitivity"),
    *("return_levels", "curves", "threshold_trials"),
)

Warnings = list[tuple[str, str]]


def with_calibration(
    results: Results, tables: dict[str, Table], warnings: Warnings
) -> tuple[dict[str, Table], Warnings]:
    """A run's tables and warnings, which stay as they are unless its series is a corrected one."""
    curve = results.ask("SELECT * FROM calibration_curves WHERE {series} ORDER BY value")
    if not curve:
        return tables, warnings
    band = Band(curve["value"], np.log(curve["upper"] / curve["value"]) / NORMAL_95)
    sectors = results.ask("SELECT * FROM calibration_sectors WHERE {series}")
    wider = {
        name: _widened(table, results.series.variable, band, sectors)
        for name, table in tables.items()
        if name in _WITH_INTERVALS
    }
    return tables | wider, [*_doubts(results), *warnings]


def _widened(table: Table, variable: str, band: Band, sectors: Answer) -> Table:
    value, lower, upper = (np.array(table[name], float) for name in ("value", "lower", "upper"))
    margin = band.margin(_corrected_values(table, variable, value))
    by_sector = {row["sector"]: np.log(row["upper"] / row["factor"]) for row in sectors}
    if "sector" in table:
        margin = np.hypot(margin, [by_sector.get(sector, 0.0) for sector in table["sector"]])
    return table | dict(zip(("lower", "upper"), widened(value, lower, upper, margin), strict=True))


def _corrected_values(table: Table, variable: str, value: Floats) -> Floats:
    """A single wave is as uncertain, in proportion, as the Hm0 of the same return period."""
    if "variable" not in table:
        return value
    own = np.array(table["variable"]) == variable
    subsets = zip(*(table.get(n, [None] * value.size) for n in ("month", "sector")), strict=True)
    whole = np.array([subset == (None, None) for subset in subsets])
    default = own & whole & np.array(table["is_default"], bool) & np.isfinite(value)
    if not default.any():
        return value
    years = np.log(np.array(table["period_years"], float))
    return np.where(own, value, np.interp(years, years[default], value[default]))


def _doubts(results: Results) -> Warnings:
    """The calibration's own, and those about the reference's record, which it cannot see.

    Only the first sentence of each, since their own runs have them in full.
    """
    query = """
        SELECT message FROM warnings
        WHERE {here} AND kind = 'calibrate' AND severity = {doubt} ORDER BY code, message"""
    found = [_first_sentence(row) for row in results.ask(query, doubt=DOUBT)]
    query = """
        SELECT source, message FROM warnings
        WHERE station = {station} AND kind = {kind} AND severity = {doubt}
          AND source = (SELECT reference FROM calibrations WHERE {series}) ORDER BY code, message"""
    kind = stored.kind(results).replace(PRODUCT.name, "screening", 1)
    found += [
        f'In its reference "{row["source"]}": {_first_sentence(row)}'
        for row in results.ask(query, kind=kind, doubt=DOUBT)
    ]
    if not found:
        return []
    lead = "These values are of a model whose calibration is in doubt."
    return [("doubtful_calibration", " ".join([lead, *found]))]


def _first_sentence(warning: Row) -> str:
    message: str = warning["message"]
    return message.partition(". ")[0].removesuffix(".") + "."
