"""The design wave, drawn."""

from itertools import cycle

from matplotlib.figure import Figure

from archive.layout import canvas
from archive.layout.canvas import BLUE, FULL, HALF, INK, LINES, PALE, RED, dots
from archive.layout.wording import HEADLINE_YEARS, axis_label, term
from archive.products.extremes.figures import _PERIOD, _by_period, _with_band
from archive.store.queries.results import Answer


def single_waves(curves: Answer) -> Figure:
    """A panel each for the highest wave and the highest crest."""
    variables = curves.by("variable")
    figure, panels = canvas.panels(FULL, 3.3, columns=len(variables))
    for axes, (variable, family) in zip(panels, variables.items(), strict=True):
        default = family.where(is_default=True)
        _with_band(axes, default, "period_years", "Recommended")
        others = family.where(is_default=False).by("method", "distribution")
        for ((method, law), curve), line in zip(others.items(), cycle(LINES[1:])):
            label = f"{term(method)}, {term(law)}"
            axes.plot(curve["period_years"], curve["value"], **line, linewidth=1.1, label=label)
        axes.set(xlabel=_PERIOD, ylabel=axis_label(variable))
        _by_period(axes, family)
    canvas.legend(figure)
    return figure


def storm_periods(ranges: Answer, storms: Answer, contours: Answer, points: Answer) -> Figure:
    """A panel for each kind of period: the storm peaks, the fit to them, and a contour."""
    kinds = ranges.by("variable")
    figure, panels = canvas.panels(
        FULL if len(kinds) > 1 else HALF, 4.0, columns=len(kinds), legend_lines=2
    )
    for axes, (name, own) in zip(panels, kinds.items(), strict=True):
        axes.plot(storms[name], storms["hm0"], **dots(INK, 2.5), label="Storm peaks")
        axes.plot(own["value"], own["hm0"], color=BLUE, marker="_", label="Median at return values")
        axes.fill_betweenx(
            own["hm0"], own["lower"], own["upper"], color=PALE, label="5% to 95%", zorder=0.4
        )
        for contour in contours.where(variable=name):
            closed = (contour[key] + contour[key][:1] for key in ("period", "hm0"))
            axes.plot(*closed, color=RED, linewidth=1, label=f"{HEADLINE_YEARS}-year contour")
        if chosen := points.where(variable=name):
            axes.plot(chosen["period"], chosen["hm0"], **dots(RED, 4, "D"), label="Design points")
        axes.set(xlabel=axis_label(name), ylabel=axis_label("hm0"))
        axes.set_xlim(left=0)
        axes.set_ylim(bottom=0)
    canvas.legend(figure, 3)
    return figure
