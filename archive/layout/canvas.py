"""What all figures share: colours, sizes, axes, and the way to SVG."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.projections.polar import PolarAxes

from archive.arrays import Floats
from archive.layout.thinning import distinct_points
from archive.model.variables import VARIABLES
from archive.text import printable

# Okabe and Ito's colours. Lines that share a figure also differ in their dashes.
BLUE, ORANGE, RED, GREEN, PURPLE = "#0072b2", "#e69f00", "#d55e00", "#009e73", "#cc79a7"
INK, GREY, MIST, PALE = "#1c2733", "#66727f", "#8fb4d0", "#d6e7f3"
LINES: Sequence[dict[str, Any]] = (
    {"color": BLUE, "linestyle": "-"},
    {"color": RED, "linestyle": (0, (5, 2))},
    {"color": GREEN, "linestyle": (0, (5, 1.5, 1, 1.5))},
    {"color": PURPLE, "linestyle": (0, (1.5, 1.2))},
    {"color": ORANGE, "linestyle": (0, (9, 2))},
)

HALF, FULL = 4.7, 9.7  # widths in inches, so that text has one size in both
_LEFT, _RIGHT, _BOTTOM, _BETWEEN, _LEGEND_LINE = 0.7, 0.2, 0.66, 0.72, 0.19

_STYLE = {
    "font.size": 9,
    "font.sans-serif": ["Arial", "Helvetica", "Liberation Sans", "DejaVu Sans"],
    "text.color": INK,
    "text.parse_math": False,  # users' names may hold $
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.formatter.useoffset": False,
    "grid.color": "#e4e8ec",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.4,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.columnspacing": 1.3,
    "legend.handletextpad": 0.5,
    "legend.labelspacing": 0.35,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "svg.fonttype": "none",
    "svg.hashsalt": "metocean",  # the same results give the same file
}


@contextmanager
def house_style() -> Iterator[None]:
    """Draw and save inside this. It sets aside the user's own Matplotlib settings."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # Text stays text in the SVG, so the reader's fonts show what ours lack.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def dots(colour: str, size: float = 3, marker: str = "o") -> dict[str, Any]:
    """How to plot points without a line."""
    edge = 0.8 if marker in "+x" else 0
    return {"color": colour, "linestyle": "", "marker": marker, "markersize": size, "mew": edge}


def cloud(axes: Axes, x: Floats, y: Floats, label: str) -> None:
    """Very many points, as a picture within the SVG."""
    points = distinct_points(x, y)
    colour, size = (MIST, 2) if len(points[0]) > 300 else (BLUE, 3.5)
    axes.plot(*points, **dots(colour, size), rasterized=True)
    axes.plot([], [], **dots(colour, 4), label=label)


def panels(
    width: float, height: float = 3.4, *, rows: int = 1, columns: int = 1, legend_lines: int = 1
) -> tuple[Figure, list[Axes]]:
    """Margins are fixed, since a layout engine would double the time of drawing."""
    figure = Figure(figsize=(width, height))
    panel = (width - _LEFT - _RIGHT - _BETWEEN * (columns - 1)) / columns
    spacing = {
        "left": _LEFT / width,
        "right": 1 - _RIGHT / width,
        "bottom": _BOTTOM / height,
        "top": 1 - (0.14 + _LEGEND_LINE * legend_lines) / height,
        "wspace": _BETWEEN / panel,
        "hspace": 0.14,
    }
    grid = figure.subplots(rows, columns, sharex=rows > 1, squeeze=False, gridspec_kw=spacing)
    return figure, list(grid.flat)


def panel(
    width: float = HALF, height: float = 3.4, *, x: str, y: str, legend_lines: int = 1
) -> tuple[Figure, Axes]:
    figure, [axes] = panels(width, height, legend_lines=legend_lines)
    axes.set(xlabel=x, ylabel=y)
    return figure, axes


def compass() -> tuple[Figure, PolarAxes]:
    """North is up and directions run clockwise. There is room for a key on the right."""
    figure = Figure(figsize=(HALF, 3.4))
    axes = PolarAxes(figure, (0.07, 0.135, 0.565, 0.78))
    figure.add_axes(axes)
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
    axes.set_thetagrids(range(0, 360, 45), ["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
    axes.tick_params(axis="x", pad=0)
    axes.tick_params(axis="y", labelsize=8)
    axes.grid(color=GREY, alpha=0.3)
    axes.set_axisbelow(False)
    return figure, axes


def legend(figure: Figure, columns: int = 4) -> None:
    """Above the first panel, where it hides no data."""
    width, height = figure.get_size_inches()
    handles, labels = figure.axes[0].get_legend_handles_labels()
    corner = (_LEFT / width, 1 - 0.04 / height)
    texts = list(map(printable, labels))
    figure.legend(handles, texts, loc="upper left", bbox_to_anchor=corner, ncols=columns)


def from_zero(axes: Axes, variable: str) -> None:
    """Start the vertical axis at zero, if the variable does."""
    if VARIABLES[variable].low == 0:
        axes.set_ylim(bottom=0)


def plain_log(axis: Axis, steps: Sequence[float] = (1,)) -> None:
    """Write the ticks of a logarithmic axis as ordinary numbers."""
    axis.set_major_locator(ticker.LogLocator(subs=steps, numticks=20))
    axis.set_major_formatter(lambda value, _: f"{value:,.8f}".rstrip("0").rstrip("."))
    axis.set_minor_locator(ticker.NullLocator())


def time_axis(axes: Axes) -> None:
    locator = dates.AutoDateLocator(minticks=4, maxticks=12)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    labels = dates.ConciseDateFormatter(  # type: ignore[no-untyped-call]
        locator,
        formats=["%Y", "%b", "%d %b", "%H:%M", "%H:%M", "%H:%M:%S"],
        zero_formats=["", "%Y", "%d %b", "%d %b", "%H:%M", "%H:%M"],
        offset_formats=["", "%Y", "%Y", "%d %b %Y", "%d %b %Y", "%d %b %Y %H:%M"],
    )
    axes.xaxis.set_major_formatter(labels)
    axes.set_xlabel("Time (UTC)")
    axes.margins(x=0.005)


def as_svg(figure: Figure, title: str, credit: str) -> bytes:
    """Signed with `credit`, so that a saved figure still says whose data it shows."""
    figure.text(0.995, 0.012, printable(credit), ha="right", va="bottom", size=7, color=GREY)
    metadata = {"Title": printable(title), "Date": None, "Creator": None}
    svg = io.BytesIO()
    figure.savefig(svg, format="svg", dpi=200, metadata=metadata)
    return svg.getvalue()
