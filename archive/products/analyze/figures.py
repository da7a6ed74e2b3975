"""One sea state, and single waves beside theory."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from archive.arrays import Floats
from archive.layout import canvas
from archive.layout.canvas import BLUE, FULL, HALF, INK, LINES, ORANGE, PALE, RED, dots
from archive.layout.wording import term
from archive.store.queries.results import Answer, Row
from archive.waves.models import jonswap

_CLOSE_UP = 45  # s on each side of the highest wave
_JOINT_LEVELS = (0.1, 0.5, 2, 5)  # per cent of the waves in a class


def record(seconds: Floats, samples: Floats, label: str, highest: Floats | None) -> Figure:
    """`highest` is when the highest wave starts and ends, in s."""
    figure, panels = canvas.panels(FULL, 2.7, columns=1 if highest is None else 2)
    panels[0].plot(seconds / 60, samples, color=BLUE, linewidth=0.5, label="As recorded")
    panels[0].set(xlabel="Time from the start (min)", ylabel=label)
    panels[0].margins(x=0)
    if highest is not None:
        whole, close_up = panels
        box = whole.get_position()
        whole.set_position((box.x0, box.y0, 0.62, box.height))
        close_up.set_position((0.735, box.y0, 0.25, box.height))
        near = abs(seconds - highest.mean()) <= _CLOSE_UP
        close_up.plot(seconds[near] - highest[0], samples[near], color=BLUE, linewidth=1)
        close_up.set(xlabel="Time from the highest wave (s)", ylim=whole.get_ylim())
        close_up.axvspan(0, np.ptp(highest), color=ORANGE, alpha=0.3, linewidth=0)
        start, end = highest / 60
        whole.axvspan(start, end, color=ORANGE, alpha=0.5, linewidth=0, label="Highest wave")
    canvas.legend(figure)
    return figure


def highest_frequency(frequency: Floats, density: Floats, tp: float) -> float:
    """Where to end the axis: the empty tail would squeeze the peak into a corner."""
    energetic = frequency[density > 0.01 * np.nanmax(density)]
    return float(min(frequency[-1], max(3 / tp, 1.15 * energetic[-1])))


def spectrum(sea: Row) -> Figure:
    figure, axes = canvas.panel(x="Frequency (Hz)", y="Spectral density (m²/Hz)")
    frequency, density = np.array(sea["frequency"], float), np.array(sea["density"], float)
    axes.plot(frequency, density, color=BLUE, label="Spectrum")
    if sea["dof"]:
        band = density * sea["lower_factor"], density * sea["upper_factor"]
        axes.fill_between(frequency, *band, facecolor=PALE, label="95% interval")
    fine = np.linspace(0, highest_frequency(frequency, density, sea["tp"]), 400)
    if sea["gamma"]:
        model = jonswap(fine, sea["hm0"], sea["tp"], sea["gamma"])
        axes.plot(fine, model, **LINES[1], label=f"JONSWAP, γ = {sea['gamma']:.1f}")
    axes.set(xlim=(0, fine[-1]), ylim=(0, None))
    canvas.legend(figure)
    return figure


def directional(frequency: Floats, direction: Floats, density: Floats, reach: float) -> Figure:
    """`density` is by frequency and direction; `reach` is the frequency at the rim."""
    figure, axes = canvas.compass()
    around = np.radians(np.append(direction, direction[0] + 360))
    closed = np.column_stack([density, density[:, 0]])
    peak = np.nanmax(closed)
    levels = peak * np.array([0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1])
    colours = ["#dcefc4", "#a9dcb6", "#62c1bf", "#2a9cc1", "#2263aa", "#14246e"]
    filled = axes.contourf(around, frequency, closed, levels, colors=colours)
    axes.set_ylim(0, reach)
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], prune="lower"))
    axes.yaxis.set_major_formatter("{x:g} Hz")
    axes.set_rlabel_position(direction[np.nansum(density, axis=0).argmax()] + 180)
    key = figure.add_axes((0.76, 0.2, 0.03, 0.65))
    figure.colorbar(filled, key, label="Density (m²/Hz per degree)", format="{x:.2g}")
    return figure


def exceedance(classes: Answer, what: str) -> Figure:
    """Heights or crests, as `what` says, under each law."""
    figure, axes = canvas.panel(x=f"{what} / Hm0 (–)", y="Waves that exceed it (%)")
    laws = classes.by("law")
    seen = next(iter(laws.values()))
    level, share = (seen[name][seen["waves"] > 0] for name in ("x_low", "observed"))
    axes.plot(level, 100 * share, **dots(INK, 4.5), zorder=3, label="Observed")
    for (law, expected), line in zip(laws.items(), LINES, strict=False):
        axes.plot(expected["x_low"], 100 * expected["expected"], **line, label=term(law))
    axes.set(yscale="log", xlim=(0, 1.15 * level.max() or 1), ylim=(20 * share.min(), 130))
    canvas.plain_log(axes.yaxis)
    canvas.legend(figure)
    return figure


def height_and_period(classes: Answer) -> Figure:
    figure, axes = canvas.panel(HALF, x="Period / mean period (–)", y="Height / Hm0 (–)")
    heights, periods = (
        np.unique(np.round([classes[f"{axis}_low"], classes[f"{axis}_high"]], 6)) for axis in "xy"
    )
    observed, expected = (
        100 * classes[name].reshape(len(heights) - 1, -1) for name in ("observed", "expected")
    )
    shown, top = np.ma.masked_equal(observed, 0), observed.max()
    mesh = axes.pcolormesh(periods, heights, shown, cmap="Blues", vmin=-0.1 * top, vmax=1.8 * top)
    centres = [(edges[1:] + edges[:-1]) / 2 for edges in (periods, heights)]
    lines = axes.contour(*centres, expected, _JOINT_LEVELS, colors=RED, linewidths=1)
    axes.clabel(lines, fmt="%g%%", fontsize=8, colors=INK)
    axes.plot([], [], color=RED, linewidth=1, label="Cavanié")
    axes.grid(False)
    axes.set_yticks(heights[::2])
    key = figure.colorbar(mesh, fraction=0.12, pad=0.03, label="Observed (% of waves in a class)")
    key.ax.set_ylim(0, top)
    canvas.legend(figure)
    return figure


def steepness(classes: Answer) -> Figure:
    figure, axes = canvas.panel(x="Steepness / rms steepness (–)", y="Waves in a class (%)")
    low, high = classes["x_low"], classes["x_high"]
    edges = np.append(low, high[-1])
    axes.stairs(100 * classes["observed"], edges, fill=True, color="#a9cde6", label="Observed")
    axes.plot((low + high) / 2, 100 * classes["expected"], **LINES[1], label="Log-normal")
    axes.margins(x=0)
    canvas.legend(figure)
    return figure
