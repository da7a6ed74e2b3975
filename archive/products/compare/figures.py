"""Two sources side by side."""

import numpy as np
from matplotlib.figure import Figure

from archive.arrays import Floats
from archive.layout import canvas
from archive.layout.canvas import BLUE, FULL, GREY, RED, dots
from archive.layout.thinning import bucket_maxima, peak_line
from archive.layout.wording import axis_label, name_of, unit_of
from archive.store.bulk import Columns
from archive.store.queries.results import Answer
from archive.text import printable


def through_time(sources: dict[str, Columns], quantities: list[str]) -> Figure:
    """Hm0 comes first. The other quantities are shown at the times of its bucket maxima."""
    figure, panels = canvas.panels(FULL, 1.2 + 1.45 * len(quantities), rows=len(quantities))
    looks = ((BLUE, "o"), (RED, "+"))
    for (name, series), (colour, marker) in zip(sources.items(), looks, strict=True):
        time, hm0 = series["time"], series["hm0"]
        kept = bucket_maxima(time, hm0)
        points = dots(colour, 3.5 if len(kept) < 300 else 2.5, marker)
        panels[0].plot(*peak_line(time, hm0), color=colour, linewidth=0.9)
        panels[0].plot([], [], color=colour, marker=marker, markersize=4, label=f"“{name}”")
        for axes, quantity in zip(panels[1:], quantities[1:], strict=True):
            axes.plot(time[kept], series[quantity][kept], **points)
    for axes, quantity in zip(panels, quantities, strict=True):
        axes.set(ylabel=axis_label(quantity), ylim=(0, None))
        axes.margins(x=0.005)
        if quantity.endswith("_dir"):
            axes.set(ylim=(0, 360), yticks=range(0, 361, 90))
    canvas.time_axis(panels[-1])
    canvas.legend(figure)
    return figure


def one_against_other(
    names: tuple[str, str], pairs: dict[str, tuple[Floats, Floats]], quantiles: Answer
) -> Figure:
    """`names` and each pair are of the source and then of its reference."""
    width = FULL if len(pairs) > 1 else canvas.HALF
    figure, panels = canvas.panels(width, 3.5, columns=len(pairs))
    for axes, (quantity, (values, reference)) in zip(panels, pairs.items(), strict=True):
        canvas.cloud(axes, reference, values, "Matched pair")
        if same := quantiles.where(variable=quantity):
            axes.plot(same["reference_value"], same["value"], **dots(RED, 3, "D"), label="Quantile")
        top = 1.05 * np.max([values, reference]) or 1
        if quantity.endswith("_dir"):
            top = 360
            axes.set(xticks=range(0, 361, 90), yticks=range(0, 361, 90))
        axes.plot([0, top], [0, top], color=GREY, linewidth=0.8, label="Equal")
        label, unit = name_of(quantity), unit_of(quantity)
        y, x = (printable(f"{label}, “{name}” ({unit})") for name in names)
        axes.set(xlim=(0, top), ylim=(0, top), xlabel=x, ylabel=y)
    canvas.legend(figure)
    return figure
