"""The harmonic analysis of a record, and the storing of what it finds. It loads UTide."""

from typing import Any

import numpy as np

from archive.arrays import Times
from archive.climate.tides.harmonics import Analysis, analyse
from archive.climate.tides.levels import tidal_levels
from archive.climate.tides.prediction import hours_of, mid_year
from archive.climate.tides.regimes import form_factor, regime
from archive.products.runs import Run
from archive.products.tide.forecast import Forecast, open_span, store_forecast
from archive.products.tide.record import Record
from archive.store.datums import datum_of
from archive.store.stations import get_station


def analyse_record(run: Run, record: Record) -> Forecast | None:
    """Gives the tide for the whole record; None, with nothing stored, if it resolves none."""
    time, level = record.usable()
    latitude = get_station(run.conn, run.source.station).latitude
    if (analysis := analyse(hours_of(time), level, latitude)) is None:
        return None

    def forecast(span: Times) -> Forecast:
        return Forecast(analysis.sea_level, analysis.constituents.oscillation(*hours_of(span)))

    whole, span = forecast(record.time[[0, -1]]), open_span(time)
    # Failed values after the last usable one must not call for an analysis at every update.
    span[1] += record.time[-1] - time[-1]
    store_forecast(run, record, span, forecast(span))
    run.write("tidal_constituents", _constituents(analysis))
    about = {
        "datum": datum_of(run.conn, run.source),
        "surge_std": float(np.std(level - whole.at(time))),
        "first_time": time[:1],
        "last_time": time[-1:],
        "observed_days": 1 + np.count_nonzero(np.diff(time.astype("M8[D]"))),
        "latitude": latitude,
    }
    run.write("tidal_levels", about | _levels(analysis, _msl_year(run, analysis, time)))
    return whole


def _msl_year(run: Run, analysis: Analysis, time: Times) -> int:
    """Without a trend there is only the record's own mean, whatever year was asked for."""
    asked: int | None = run.parameters["msl_year"]
    if analysis.trend_margin is not None:
        return asked or int(time[-1].item().year)
    return int((time[0] + (time[-1] - time[0]) // 2).item().year)


def _constituents(analysis: Analysis) -> dict[str, Any]:
    found = analysis.constituents
    relative = analysis.error / np.maximum(found.amplitude, np.finfo(float).eps)
    return {
        "name": found.name,
        "amplitude": found.amplitude,
        "phase": found.phase,
        "speed": found.speed,
        "amplitude_error": analysis.error,
        "phase_error": np.minimum(np.degrees(relative), 180),
    }


def _levels(analysis: Analysis, year: int) -> dict[str, Any]:
    found, line = analysis.constituents, analysis.sea_level
    msl = float(line.at(mid_year(year)))
    amplitudes = dict(zip(found.name, found.amplitude.tolist(), strict=True))
    # The cycle goes by the record, so another `msl_year` only lifts the levels.
    columns = {name: msl + height for name, height in tidal_levels(found, line.hours).items()}
    if (margin := analysis.trend_margin) is not None:
        ends = {"trend_lower": line.trend - margin, "trend_upper": line.trend + margin}
        columns |= {"trend": line.trend, **ends}
    kind = {"form_factor": form_factor(amplitudes), "regime": regime(amplitudes)}
    return {"msl_year": year, "msl": msl, **columns, **kind}
