"""Placing a change of level, of known size, among the readings."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from archive.arrays import Floats

_MEMORY_HOURS = 30.0  # of ln Hm0
_NOISE_HOURS = 1.0  # sampling noise counts as this much more time between two readings
_QUANTILES = np.array([0.5, 0.05, 0.95])


class Edge(NamedTuple):
    row: int
    earliest: int  # with 90% confidence, going by the values alone
    latest: int


def likeliest_edge(
    hours: Floats,
    anomaly: Floats,
    size: float,
    rows: slice,
    known: Mapping[int, float],
    scatter: float,
) -> Edge:
    """The row among `rows` from which `anomaly`, so far about 0, lies about `size`.

    The anomaly is taken as a first-order autoregression, so both a jump between two readings and
    the means on either side count. Any hour is as likely as another, but each row in `known` is
    worth so many hours more. `scatter` is the anomaly's usual standard deviation.
    """
    hours, anomaly = hours[rows], anomaly[rows]
    if len(hours) < 2:
        return Edge(rows.start, rows.start, rows.start)
    step = np.diff(hours)
    kept = np.exp(-(step + _NOISE_HOURS) / _MEMORY_HOURS)
    innovation, variance = anomaly[1:] - kept * anomaly[:-1], scatter**2 * (1 - kept**2)

    def gain(expected: Floats | float) -> Floats:
        return np.asarray(expected * (innovation - expected / 2) / variance)

    beyond = gain(size * (1 - kept))
    log_likelihood = gain(size) + np.cumsum(beyond[::-1])[::-1] - beyond
    likelihood = np.exp(log_likelihood - log_likelihood.max())
    anywhere = np.cumsum(likelihood * step)
    after = rows.start + 1
    edge = Edge(*(after + np.searchsorted(anywhere, anywhere[-1] * _QUANTILES)).tolist())
    named = {
        row: likelihood[row - after] * w for row, w in known.items() if after <= row < rows.stop
    }
    if sum(named.values()) > anywhere[-1]:
        return edge._replace(row=max(named, key=named.__getitem__))
    return edge
