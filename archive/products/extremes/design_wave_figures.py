"""The design wave, drawn."""

from itertools import cycle

from matplotlib.figure import Figure

from archive.layout import canvas
from archive.layout.canvas import FULL, LINES
from archive.layout.wording import axis_label, term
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
