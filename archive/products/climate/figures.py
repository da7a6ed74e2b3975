"""The everyday climate."""

from textwrap import fill

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from archive.arrays import Floats
from archive.climate.descriptive.weibull import Weibull, weibull_paper
from archive.layout import canvas
from archive.layout.canvas import GREY, INK, LINES, PALE, dots
from archive.layout.wording import axis_label, has_low_side, term
from archive.model.variables import VARIABLES
from archive.store.queries.results import Answer
from archive.text import MONTHS, in_years
from archive.waves.limiting_steepness import steepest_hm0

_ROSE_BANDS = 6
_PAPER_TICKS = (1, 10, 50, 90, 99, 99.9, 99.999)  # per cent


def seasons(variable: str, months: Answer) -> Figure:
    def through_year(column: str) -> Floats:
        values = np.full(12, np.nan)
        values[months["month"].astype(int) - 1] = months[column]
        return values

    figure, axes = canvas.panel(x="Month", y=axis_label(variable))
    low, high = through_year("p10"), through_year("p90")
    axes.bar(range(12), high - low, 0.6, low, color=PALE, label="10–90%")
    axes.plot(through_year("mean"), **LINES[0], marker="o", markersize=3.5, label="Mean")
    axes.plot(through_year("p99"), **LINES[1], marker="s", markersize=3, label="99%")
    axes.plot(through_year("maximum"), **dots(INK, 5, "^"), label="Highest")
    if months.has("minimum") and has_low_side(variable):
        axes.plot(through_year("minimum"), **dots(INK, 5, "v"), label="Lowest")
    axes.use_sticky_edges = False
    axes.set_xticks(range(12), MONTHS)
    axes.set_xlim(-0.6, 11.6)
    canvas.from_zero(axes, variable)
    axes.grid(False, axis="x")
    canvas.legend(figure, 5)
    return figure


def year_by_year(variable: str, balanced: Answer, trends: Answer) -> Figure:
    figure, axes = canvas.panel(x="Year", y=axis_label(variable))
    shown = (("mean", "Mean", "o"), ("p90", "90%", "D"), ("p99", "99%", "s"))
    for (name, label, marker), line in zip(shown, (LINES[0], LINES[2], LINES[1]), strict=True):
        axes.plot(balanced["year"], balanced[name], **dots(line["color"], 4, marker), label=label)
        for trend in trends.where(statistic=name):
            ends = np.array([trend["first_year"], trend["last_year"]])
            axes.plot(ends, trend["first_value"] + trend["slope"] * (ends - ends[0]), **line, lw=1)
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    axes.margins(y=0.12)
    canvas.from_zero(axes, variable)
    canvas.legend(figure)
    return figure


def scatter(name: str, period: Floats, hm0: Floats, contours: Answer) -> Figure:
    """Every sea state by the period called `name`, with the stored contours."""
    figure, axes = canvas.panel(height=3.9, x=axis_label(name), y=axis_label("hm0"), legend_lines=2)
    canvas.cloud(axes, period, hm0, "Sea state")
    for contour, line in zip(reversed(contours.rows), LINES, strict=False):
        closed = (contour[key] + contour[key][:1] for key in ("period", "hm0"))
        axes.plot(*closed, **line, linewidth=1.2, label=in_years(contour["period_years"]))
    axes.set(xlim=(0, 1.08 * axes.dataLim.x1 or 1), ylim=(0, 1.08 * axes.dataLim.y1 or 1))
    periods = np.linspace(0.1, axes.get_xlim()[1], 200)
    axes.plot(periods, steepest_hm0(periods, name), color=INK, lw=0.8, label="Steepness limit")
    canvas.legend(figure, 3)
    return figure


def rose(classes: Answer) -> Figure:
    """From an occurrence table by direction. The figure itself says in which sense."""
    low, share = classes["x_low"], 100 * classes["fraction"]
    width = (classes["y_high"][0] - classes["y_low"][0]) % 360
    sector = np.rint((classes["y_low"] + width / 2) % 360 / width).astype(int)
    centres = np.radians(np.arange(round(360 / width)) * width)

    # Bands are whole classes, and the last takes the highest few per cent of the time.
    step = classes["x_high"][0] - low[0]
    usual = np.sort(low)[np.searchsorted(np.cumsum(share[np.argsort(low)]), 97)] + step
    step *= np.ceil(round(usual / step / _ROSE_BANDS, 6))
    band = np.minimum((low / step + 1e-6).astype(int), _ROSE_BANDS - 1)

    figure, axes = canvas.compass()
    reached = np.zeros(len(centres))
    for each in np.unique(band):
        length = np.bincount(sector[band == each], share[band == each], len(centres))
        is_last = each == _ROSE_BANDS - 1
        label = f"{each * step:g} or more" if is_last else f"{each * step:g}–{(each + 1) * step:g}"
        colour = colormaps["YlGnBu"](0.15 + 0.85 * each / (_ROSE_BANDS - 1))
        axes.bar(centres, length, np.radians(0.9 * width), reached, color=colour, label=label)
        reached = reached + length
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], prune="lower"))
    axes.yaxis.set_major_formatter("{x:g}%")
    axes.set_rlabel_position(float(np.degrees(centres[reached.argmin()])) + width / 2)
    name = classes.first["x"]
    title = fill(axis_label(name), 14)
    figure.legend(loc="center left", bbox_to_anchor=(0.73, 0.53), title=title)
    sense = "Flowing towards" if classes.first["y"] == "current_towards" else "Coming from"
    figure.text(0.01, 0.98, sense, va="top", weight="bold")
    return figure


def exceedance(variable: str, levels: Answer) -> Figure:
    """With a low side, also the time below."""
    figure, axes = canvas.panel(x=axis_label(variable), y="Share of time (%)")
    value, above = levels["value"], 100 * levels["fraction"]
    axes.plot(value, above, **LINES[0], label="At or above")
    if has_low_side(variable):
        axes.plot(value[above < 100], 100 - above[above < 100], **LINES[1], label="Below")
    axes.set(yscale="log", ylim=(min(max(above.min(), 1e-4), 5) / 1.5, 130))
    canvas.plain_log(axes.yaxis)
    canvas.legend(figure)
    return figure


def profile(variable: str, levels: Answer, vertical: str, rare: Answer) -> Figure:
    """`rare` has one return level at each level that has any."""
    label = f"{vertical.capitalize()} (m)"
    figure, axes = canvas.panel(x=axis_label(variable), y=label, legend_lines=1 + bool(rare))
    at = np.abs(levels["level"])
    shown = {"vector_mean": "Vector mean", "mean": "Mean", "p99": "99%", "maximum": "Highest"}
    for (column, name), line, marker in zip(shown.items(), (2, 0, 1, 3), "Dos^", strict=True):
        if np.isfinite(values := levels[column]).any():
            known = np.isfinite(values)
            axes.plot(values[known], at[known], **LINES[line], marker=marker, ms=3.5, label=name)
    if rare:
        name = f"{rare.first['period_years']:g}-year"
        axes.plot(rare["value"], np.abs(rare["level"]), ".-", color=INK, lw=1, label=name)
    if VARIABLES[variable].low == 0:
        axes.set_xlim(left=0)
    axes.set_ylim((1.05 * at.max(), 0) if vertical == "depth" else (0, 1.05 * at.max()))
    canvas.legend(figure, 3 if rare else 4)
    return figure


def on_weibull_paper(levels: Answer, fits: Answer) -> Figure:
    figure, axes = canvas.panel(x=axis_label("hm0"), y="Time below (%)")
    observed = weibull_paper(1 - levels["fraction"])
    axes.plot(levels["hm0"], observed, **dots(GREY), label="Observed")
    ticks = weibull_paper(np.array(_PAPER_TICKS) / 100)
    probability = -np.expm1(-np.exp(np.linspace(ticks[0] - 0.3, 2.8, 200)))
    for fit, line in zip(fits, LINES, strict=False):
        height = Weibull(fit["h0"], fit["hc"], fit["gamma"]).quantile(probability)
        label = term(fit["estimator"]).capitalize()
        axes.plot(height, weibull_paper(probability), **line, linewidth=1.1, label=label)
    lowest = levels["hm0"][observed > ticks[0] - 0.3].min(initial=levels["hm0"].max())
    axes.set(xscale="log", xlim=(0.8 * lowest, 1.4 * levels["hm0"].max()))
    canvas.plain_log(axes.xaxis, (1, 2, 3, 5))
    axes.set_yticks(ticks, [f"{tick:g}" for tick in _PAPER_TICKS])
    axes.set_ylim(ticks[0] - 0.3, 2.8)
    canvas.legend(figure)
    return figure
