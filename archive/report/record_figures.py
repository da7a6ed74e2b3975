"""The record: when it was observed, and its values through time."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from archive.arrays import Floats, Times
from archive.constants import FAIL
from archive.layout import canvas
from archive.layout.canvas import BLUE, FULL, GREEN, INK, ORANGE, PALE, RED, dots
from archive.layout.thinning import BUCKETS, bucket_maxima, peak_line
from archive.layout.wording import axis_label, has_low_side, name_of, unit_of
from archive.model.variables import VARIABLES
from archive.store.bulk import Columns, as_datetime64
from archive.store.notes import DatedNote
from archive.store.queries.results import Answer
from archive.text import MONTHS


def coverage(months: Answer) -> Figure:
    year, month = months["year"].astype(int), months["month"].astype(int)
    years = np.arange(year.min(), year.max() + 1)
    share = np.full((12, len(years)), np.nan)
    share[month - 1, year - years[0]] = 100 * months["fraction"]

    figure, axes = canvas.panel(FULL, 2.9, x="Year", y="", legend_lines=0)
    mesh = axes.pcolormesh(
        np.append(years, years[-1] + 1) - 0.5,
        np.arange(13) - 0.5,
        share,
        cmap="Blues",
        vmin=0,
        vmax=125,  # the darkest blues would overpower the page
        edgecolors="white",
        linewidth=0.6,
    )
    axes.set_yticks(range(12), MONTHS, size=8)
    axes.xaxis.set_major_locator(MaxNLocator(18, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axes.invert_yaxis()
    axes.grid(False)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    steps = np.arange(0, 101, 10)
    figure.colorbar(mesh, fraction=0.05, pad=0.015, boundaries=steps, label="Observed (% of month)")
    return figure


def through_time(
    variable: str, series: Columns, peaks: Columns, threshold: float | None, notes: list[DatedNote]
) -> Figure:
    figure, axes = canvas.panel(FULL, 3.2, x="", y=axis_label(variable))
    time, value, failed = series["time"], series["value"], series["quality"] == FAIL
    passed = value[~failed] if not failed.all() else np.zeros(1)
    bottom = 0 if VARIABLES[variable].low == 0 else passed.min()
    top = bottom + 1.08 * (passed.max() - bottom or 1)
    if not failed.all():
        line = peak_line(time[~failed], passed)
        marker = "." if len(passed) < 200 else ""
        floor: Floats | float = bottom
        if has_low_side(variable) and len(passed) > BUCKETS:
            times, troughs = peak_line(time[~failed], -passed)
            axes.plot(times, -troughs, color=BLUE, linewidth=0.6)
            floor = np.interp(line[0].view(np.int64), times.view(np.int64), -troughs)
        axes.fill_between(*line, floor, color=PALE, linewidth=0)
        axes.plot(*line, color=BLUE, linewidth=0.6, marker=marker, label=name_of(variable))
    if len(peaks["value"]):
        axes.plot(peaks["peak_time"], peaks["value"], **dots(INK), label="Peak over the threshold")
    if threshold is not None:
        label = f"Threshold, {round(threshold, 2):g} {unit_of(variable)}"
        axes.axhline(threshold, color=ORANGE, linestyle="--", linewidth=1, label=label)
    if failed.any():
        shown = np.flatnonzero(failed)[bucket_maxima(time[failed], value[failed])]
        within = value[shown].clip(bottom, top)
        axes.plot(time[shown], within, **dots(RED, 4.5, "x"), clip_on=False, label="Failed reading")
    _mark_notes(axes, notes, time)
    axes.set_ylim(bottom, top)
    canvas.time_axis(axes)
    canvas.legend(figure, columns=5)
    return figure


def _mark_notes(axes: Axes, notes: list[DatedNote], time: Times) -> None:
    """A line at each date, a bar on top while it lasts, and its number. None widens the axis."""
    style: dict[str, Any] = {
        "color": GREEN,
        "transform": axes.get_xaxis_transform(),
        "clip_on": False,
    }
    style["zorder"] = 1.5  # under the readings
    labels, written = iter(["Note"]), time[:0]
    for note in notes if len(time) else ():
        dates = np.array([as_datetime64(each) for each in note.times])
        if dates[-1] < time[0] or dates[0] > time[-1]:
            continue
        shown = dates.clip(time[0], time[-1])
        axes.plot(shown, np.ones(len(shown)), linewidth=2.5, solid_capstyle="butt", **style)
        for date in shown:
            axes.plot([date, date], [0, 1], ":", linewidth=1.2, label=next(labels, None), **style)
        # The numbers of notes that lie close together go one under another.
        crowd = int((shown[0] - written < (time[-1] - time[0]) / 40).sum())
        axes.text(shown[0], 0.98 - 0.07 * (crowd % 12), f" {note.id}", va="top", size=8, **style)
        written = np.append(written, shown[0])
