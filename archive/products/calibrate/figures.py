"""A correction against its pairs, and through the years."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from archive.climate.correction.pairs import Pairs
from archive.layout import canvas
from archive.layout.canvas import BLUE, GREY, ORANGE, RED, dots
from archive.layout.wording import name_of, unit_of
from archive.store.queries.results import Answer, Row
from archive.text import printable

_PEAKS_SHOWN = 0.25  # of the weekly maxima


def curve(correction: Row, points: Answer, pairs: Pairs) -> Figure:
    name = correction["variable"]
    x, y = (
        printable(f"{name_of(name)}, “{correction[source]}” ({unit_of(name)})")
        for source in ("model", "reference")
    )
    figure, axes = canvas.panel(x=x, y=y, height=3.9, legend_lines=3)
    if pairs.time.size:
        canvas.cloud(axes, pairs.model, pairs.reference, "Pair")
        peaks = [np.sort(pairs.window_maxima(each)) for each in (pairs.model, pairs.reference_peak)]
        first = int((1 - _PEAKS_SHOWN) * peaks[0].size)
        axes.plot(*(each[first:] for each in peaks), **dots(BLUE, 3, "D"), label="Ranked peaks")
    model, highest = points["model_value"], correction["highest_pair"]
    right = 1.1 * correction["highest_model"]
    axes.fill_between(
        model, points["lower"], points["upper"], color=ORANGE, alpha=0.3, lw=0, label="95% interval"
    )
    at = np.linspace(0, right, 200)
    at_peak, off_peak = (
        np.interp(at, np.append(0, model), np.append(0, points[name]))
        for name in ("value", "off_peak")
    )
    axes.plot(at, at_peak, color=RED, label="At a peak")
    axes.plot(at, off_peak, color=RED, linestyle="--", label="Off the peak")
    axes.axvline(highest, color=GREY, linestyle=":", label="Highest pair")
    axes.plot([0, right], [0, right], color=GREY, linewidth=0.8, label="Equal")
    top = max(right, np.interp(right, model, points["upper"]), pairs.reference_peak.max(initial=0))
    axes.set(xlim=(0, right), ylim=(0, 1.02 * top))
    canvas.legend(figure, columns=3)
    return figure


def by_year(years: Answer) -> Figure:
    figure, axes = canvas.panel(
        x="Year", y="Corrected model less reference (%)", height=3.9, legend_lines=0
    )
    error = 100 * (years["ratio"] - 1)
    axes.bar(years["year"], error, color=BLUE, width=0.7)
    axes.axhline(0, color=GREY, linewidth=0.8)
    reach = max(10, 1.1 * np.abs(error).max())
    axes.set(ylim=(-reach, reach))
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    return figure
