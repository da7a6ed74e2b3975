"""The tide, the surge and mean sea level."""

import numpy as np
from matplotlib.figure import Figure

from archive.arrays import Floats, Times
from archive.layout import canvas
from archive.layout.canvas import BLUE, FULL, GREY, INK, ORANGE, RED, dots
from archive.store.queries.results import Answer, Row


def around_a_surge(time: Times, level: Floats, surge: Floats, levels: Row) -> Figure:
    """Above, the water level and the tide; below, their difference."""
    figure, (upper, lower) = canvas.panels(FULL, 4.2, rows=2)
    steps = np.diff(time)
    gaps = 1 + np.flatnonzero(steps > 3 * np.median(steps)) if len(steps) else steps.astype(int)
    time = np.insert(time, gaps, time[gaps])
    level, surge = (np.insert(values, gaps, np.nan) for values in (level, surge))
    upper.plot(time, level, color=BLUE, label="Water level")
    upper.plot(time, level - surge, color=ORANGE, linewidth=1, linestyle=(0, (4, 1)), label="Tide")
    if levels["hat"] is not None:
        for name, label in (("hat", "Highest and lowest astronomical tide"), ("lat", None)):
            upper.axhline(levels[name], color=GREY, linewidth=0.8, linestyle=":", label=label)
    lower.plot(time, surge, color=RED)
    lower.axhline(0, color=GREY, linewidth=0.8)
    upper.set(ylabel="Above datum (m)")
    lower.set(ylabel="Surge (m)")
    canvas.time_axis(lower)
    canvas.legend(figure)
    return figure


def sea_level(year: Floats, mean: Floats, line: Floats) -> Figure:
    figure, axes = canvas.panel(x="Year", y="Mean sea level above datum (m)")
    axes.plot(year, mean, **dots(BLUE, 4.5), label="Yearly mean")
    axes.plot(year, line, color=INK, label="Trend")
    axes.locator_params(axis="x", integer=True)
    canvas.legend(figure)
    return figure


def amplitudes(largest: Answer) -> Figure:
    figure, axes = canvas.panel(x="Constituent", y="Amplitude (m)", legend_lines=0)
    names = [row["name"] for row in largest]
    axes.bar(names, largest["amplitude"], yerr=largest["amplitude_error"], color=BLUE, ecolor=INK)
    axes.set_ylim(bottom=0)
    axes.tick_params(axis="x", labelsize=7.5)
    axes.grid(axis="x", visible=False)
    return figure
