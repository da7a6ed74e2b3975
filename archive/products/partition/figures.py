"""The sea systems: through time, and by period and direction."""

import numpy as np
from matplotlib.figure import Figure

from archive.layout import canvas
from archive.layout.canvas import BLUE, FULL, RED, dots
from archive.layout.thinning import peak_line
from archive.store.bulk import Columns

_MOST_DOTS = 4000  # of each kind


def through_time(heights: Columns) -> Figure:
    """Of `time`, and the heights `wind_sea` and `swell`."""
    figure, axes = canvas.panel(FULL, 2.8, x="", y="Hm0 (m)")
    marker = "o" if len(heights["time"]) < 60 else ""
    for (name, label), look in zip(
        (("swell", "Swell"), ("wind_sea", "Wind sea")), canvas.LINES, strict=False
    ):
        line = peak_line(heights["time"], heights[name])
        axes.plot(*line, **look, linewidth=1, marker=marker, markersize=3, label=label)
    axes.set_ylim(bottom=0)
    canvas.time_axis(axes)
    canvas.legend(figure)
    return figure


def by_period(systems: Columns) -> Figure:
    """Each system's height and direction against its period."""
    figure, (heights, directions) = canvas.panels(FULL, 3.4, columns=2)
    swell = systems["partition"] > 0
    for members, label, colour, marker in (
        (swell, "Swell", BLUE, "o"),
        (~swell, "Wind sea", RED, "+"),
    ):
        rows = np.flatnonzero(members)
        if not rows.size:
            continue
        # Every so many by height, from the highest down.
        rows = rows[np.argsort(-systems["hm0"][rows])][:: -(-rows.size // _MOST_DOTS)]
        look = dots(colour, 2.5 if rows.size > 300 else 4, marker)
        look.update(rasterized=True, alpha=0.6)
        heights.plot(systems["tp"][rows], systems["hm0"][rows], **look)
        directions.plot(systems["tp"][rows], systems["mean_dir"][rows], **look)
        heights.plot([], [], **dots(colour, 4, marker), label=label)
    heights.set(xlabel="Tp (s)", ylabel="Hm0 (m)", xlim=(0, None), ylim=(0, None))
    directions.set(xlabel="Tp (s)", ylabel="From (°)", xlim=(0, None), ylim=(0, 360))
    directions.set_yticks(range(0, 361, 90))
    canvas.legend(figure)
    return figure
