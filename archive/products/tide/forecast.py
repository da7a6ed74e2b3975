"""What an analysis leaves for the updates that follow it, and the rule for making a new one."""

from dataclasses import dataclass

import numpy as np

from archive.arrays import Floats, Times
from archive.climate.tides.prediction import Oscillation, SeaLevel, hours_of
from archive.products.runs import Run
from archive.products.tide.record import Record
from archive.store.bulk import as_datetime64

_REVISABLE = np.timedelta64(1, "D")  # the checks judge the latest values again as more arrive
_LONGEST_FORECAST = np.timedelta64(90, "D")
_GROWTH = 10  # a record that has grown by one part in this many is analysed again


@dataclass(frozen=True)
class Forecast:
    sea_level: SeaLevel
    oscillation: Oscillation

    def at(self, time: Times) -> Floats:
        """The tide in m above the datum, to 0.01 mm."""
        hours = hours_of(time)
        return np.round(self.sea_level.at(hours) + self.oscillation.at(hours), 5)


def open_span(fitted: Times) -> Times:
    """From when to when water levels may change or arrive without a new analysis."""
    ahead = min((fitted[-1] - fitted[0]) // _GROWTH, _LONGEST_FORECAST)
    return np.array([fitted[-1] - _REVISABLE, fitted[-1] + ahead])


def store_forecast(run: Run, record: Record, span: Times, forecast: Forecast) -> None:
    tide = forecast.oscillation
    columns = {
        "open_from": span[:1],
        "open_until": span[1:],
        "digest": [record.digest(span[0])],
        "sea_level": [np.array(forecast.sea_level)],
        "speeds": [tide.speed],
        "first_knot": tide.first_knot,
        "envelopes": [tide.envelope.ravel().view(float)],
    }
    run.write("_tide_forecasts", columns)


def standing_forecast(run: Run, record: Record) -> tuple[np.datetime64, Forecast] | None:
    """The stored forecast and the time from which it holds, unless an analysis is due."""
    query = """
        SELECT open_from, open_until, digest, sea_level, speeds, first_knot, envelopes
        FROM _tide_forecasts JOIN _runs r USING (run_id)
        WHERE r.source_id = %s AND method_version = %s"""
    row = run.conn.execute(query, [run.source.id, run.task.product.version]).fetchone()
    if row is None or not len(record.time):
        return None
    start, end = map(as_datetime64, row[:2])
    digest, sea_level, speeds, first_knot, envelopes = row[2:]
    if record.time[-1] > end or record.digest(start) != digest:
        return None
    if np.isnan(record.since(start).level).all():  # the end of the fitted record has gone
        return None
    envelope = np.array(envelopes).view(complex).reshape(-1, len(speeds))
    return start, Forecast(
        SeaLevel(*sea_level), Oscillation(np.array(speeds), first_knot, envelope)
    )
