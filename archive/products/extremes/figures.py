"""Return values, and the evidence for them."""

from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from archive.layout import canvas
from archive.layout.canvas import BLUE, FULL, GREY, INK, LINES, ORANGE, PALE, RED, dots
from archive.layout.wording import HEADLINE_YEARS, axis_label, day, in_sentence, term, unit_of
from archive.model.extremes import is_low
from archive.model.variables import LOW, SeriesKey
from archive.products.extremes.tables.estimates import sample_name
from archive.products.extremes.tables.headline import flows_towards
from archive.store.queries.results import Answer
from archive.text import MONTHS

_PERIOD = "Return period (years)"
_POWERS = {10**3: "10³", 10**4: "10⁴", 10**5: "10⁵", 10**6: "10⁶"}
_OTHER_LINES = [*LINES[1:], {"color": GREY}, {"color": GREY, "linestyle": ":"}]
_METHOD = ("distribution", "estimator")


def return_curve(variable: str, curve: Answer, events: Answer) -> Figure:
    """The recommended method alone."""
    figure, axes = canvas.panel(height=3.1, x=_PERIOD, y=axis_label(variable))
    _with_band(axes, curve, "period_years", "Estimate")
    shown = events["period_years"] >= curve["period_years"][0]
    peaks = events["period_years"][shown], events["fitted_value"][shown]
    axes.plot(*peaks, **dots(INK), label="Observed peaks")
    _by_period(axes, curve)
    _cut_the_band(axes, variable, [*curve["value"], *events["fitted_value"]], curve["value"][0])
    canvas.legend(figure)
    return figure


def all_methods(variable: str, curves: Answer, events: Answer, maxima: Answer) -> Figure:
    """A panel for each kind of sample, all against the recommended curve."""
    default = curves.where(is_default=True)
    as_sampled = curves.where(duration_hours=default.first["duration_hours"], storm_kind=None)
    families = as_sampled.by("method")
    figure, panels = canvas.panels(FULL, 4.4, columns=len(families))
    observed = {"pot": (events, "fitted_value"), "annual_max": (maxima, "value")}
    for axes, (method, family) in zip(panels, families.items(), strict=True):
        _with_band(axes, default, "period_years", "Recommended" if method == "pot" else "")
        others = family.where(is_default=False).by(*_METHOD)
        for (key, curve), line in zip(others.items(), cycle(_OTHER_LINES)):
            label = f"{term(key[0])}, {term(key[1])}".replace("generalised", "gen.")
            label = label[0].upper() + label[1:]
            axes.plot(curve["period_years"], curve["value"], **line, linewidth=1.1, label=label)
        points, column = observed.get(method, (None, ""))
        if points:
            axes.plot(points["period_years"], points[column], **dots(INK), label="Observed")
        title = sample_name(SeriesKey(variable), method)
        axes.set(title=title, xlabel=_PERIOD, ylabel=axis_label(variable))
        _by_period(axes, default)
        drawn = [*curves["value"], *events["fitted_value"]]
        low, high = np.nanmin(default["lower"]), np.nanmax(drawn)
        if is_low(variable):
            low, high = np.nanmin(drawn), np.nanmax(default["upper"])
        axes.set_ylim(low - 0.2 * (high - low), high + 0.2 * (high - low))
        box = axes.get_position()
        axes.set_position((box.x0, 0.43, box.width, box.y1 - 0.43))
        axes.legend(loc="upper left", bbox_to_anchor=(0, -0.22), fontsize=8)
    return figure


def kinds(variable: str, curves: Answer, events: Answer) -> Figure:
    """Each kind of storm alone, under their combination."""
    figure, axes = canvas.panel(x=_PERIOD, y=axis_label(variable))
    default = curves.where(is_default=True)
    _with_band(axes, default, "period_years", "Combined")
    apart = curves.keeping(lambda row: row["storm_kind"] is not None).by("storm_kind")
    for (name, curve), line in zip(apart.items(), cycle(LINES[1:])):
        axes.plot(curve["period_years"], curve["value"], **line, linewidth=1.1, label=name)
        own = events.where(storm_kind=name)
        axes.plot(own["period_years"], own["fitted_value"], **dots(line["color"]))
    _by_period(axes, default)
    _cut_the_band(axes, variable, [*default["value"], *events["fitted_value"]], default["value"][0])
    canvas.legend(figure)
    return figure


def sensitivity(variable: str, trials: Answer) -> Figure:
    figure, panels = canvas.panels(FULL, 2.9, columns=3)
    shown = (
        ("value", "", _headline(variable)),
        ("shape", "shape_", "Generalised Pareto shape (–)"),
        ("mean_excess", "mean_excess_", f"Mean excess ({unit_of(variable)})"),
    )
    for axes, (column, prefix, label) in zip(panels, shown, strict=True):
        _with_band(axes, trials, "threshold", "Estimate", column, prefix)
        for chosen in trials.where(is_default=True):
            axes.axvline(chosen["threshold"], color=ORANGE, ls="--", label="Threshold in use")
        axes.set(xlabel=f"Threshold ({unit_of(variable)})", ylabel=label)
    mildest = (np.max if is_low(variable) else np.min)(trials["threshold"])
    _cut_the_band(panels[0], variable, list(trials["value"]), mildest)
    canvas.legend(figure)
    return figure


def subsets(variable: str, values: Answer, by: str, whole: float) -> Figure:
    """The headline value by month or by sector, against that of the `whole` record."""
    way = "Flowing towards" if flows_towards(variable) else "Coming from"
    figure, axes = canvas.panel(x="Month" if by == "month" else f"{way} (°)", y=_headline(variable))
    place, value = values[by], values["value"]
    reach = value - values["lower"], values["upper"] - value
    axes.axhline(whole, color=GREY, linestyle="--", linewidth=1, label="All together")
    axes.errorbar(place, value, reach, fmt="o", color=BLUE, ms=4, lw=1, label="Estimate, 95%")
    if by == "month":
        axes.set_xticks(range(1, 13), MONTHS)
        axes.set_xlim(0.4, 12.6)
    else:
        axes.plot(place, values["design_value"], "^", color=RED, ms=4.5, label="Design value")
        axes.set(xticks=range(0, 360, 30), xlim=(-18, 348))
    canvas.from_zero(axes, variable.removesuffix(LOW))
    axes.grid(False, axis="x")
    canvas.legend(figure)
    return figure


def history(variable: str, runs: Answer) -> Figure:
    """Runs are evenly spaced, since several may have read data up to the same day."""
    figure, axes = canvas.panel(x="Update, by the last day of its data", y=_headline(variable))
    place = np.arange(len(runs))
    marker = "o" if len(runs) <= 40 else ""
    axes.plot(place, runs["value"], color=BLUE, marker=marker, markersize=4, label="Estimate")
    axes.fill_between(place, runs["lower"], runs["upper"], color=PALE, label="95% interval")
    ticks = [
        int(at) for at in MaxNLocator(4, integer=True).tick_values(0, place[-1]) if at in place
    ]
    axes.set_xticks(ticks, [day(runs.rows[at]["data_through"]) for at in ticks])
    axes.margins(x=0.1, y=0.15)
    canvas.legend(figure)
    return figure


def _headline(variable: str) -> str:
    return f"{HEADLINE_YEARS}-year {in_sentence(variable)} ({unit_of(variable)})"


def _with_band(
    axes: Axes, curve: Answer, x: str, label: str, y: str = "value", prefix: str = ""
) -> None:
    ends = curve[f"{prefix}lower"], curve[f"{prefix}upper"]
    axes.plot(curve[x], curve[y], color=BLUE, linewidth=1.7, label=label)
    axes.fill_between(curve[x], *ends, facecolor=PALE, label=label and "95% interval", zorder=0.4)


def _cut_the_band(axes: Axes, variable: str, values: list[float], base: float) -> None:
    """With few events the interval has hardly a far end, and would flatten the curve."""
    farthest = np.nanmin(values) if is_low(variable) else np.nanmax(values)
    (bottom, top), cut = axes.get_ylim(), farthest + 1.5 * (farthest - base)
    axes.set_ylim((max(bottom, cut), top) if is_low(variable) else (bottom, min(top, cut)))


def _by_period(axes: Axes, curve: Answer) -> None:
    axes.set(xscale="log", xlim=(curve["period_years"].min(), curve["period_years"].max()))
    canvas.plain_log(axes.xaxis)
    if axes.get_xlim()[1] > 1000:  # written out, the ticks would run into each other
        axes.xaxis.set_major_formatter(lambda years, _: _POWERS.get(round(years), f"{years:g}"))
