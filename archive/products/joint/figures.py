"""The joint conditions, drawn."""

from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from archive.arrays import Floats
from archive.layout import canvas
from archive.layout.canvas import FULL, INK, LINES, dots
from archive.layout.wording import axis_label
from archive.store.queries.results import Answer
from archive.text import in_years


def against_wind(
    wind_speed: Floats, hm0: Floats, contours: Answer, classes: Answer, place: str
) -> Figure:
    figure, axes = canvas.panel(FULL, 4.6, x=f"Wind speed {place} (m/s)", y=axis_label("hm0"))
    canvas.cloud(axes, wind_speed, hm0, "Sea states")
    for (years, points), line in zip(contours.by("period_years").items(), cycle(LINES)):
        closed = (np.append(points[name], points.first[name]) for name in ("wind_speed", "hm0"))
        axes.plot(*closed, **line, linewidth=1.1, label=in_years(years))
    middles = (classes["wind_low"] + classes["wind_high"]) / 2
    axes.plot(middles, classes["normal_hm0"], **dots(INK, 4), label="Normal")
    if classes.has("severe_hm0"):
        axes.plot(middles, classes["severe_hm0"], **dots(INK, 5, "^"), label="Severe")
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    canvas.legend(figure, 7)
    return figure
