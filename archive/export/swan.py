"""Spectra by frequency and direction as a SWAN standard spectral file, for a model's boundary.

The layout is that of the SWAN user manual, appendix "Spectrum files, input and output".
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from archive.arrays import Floats
from archive.constants import FAIL
from archive.errors import ArchiveError
from archive.export.contents import SPECTRA, Contents
from archive.export.one_grid import Grid, choose_grid, on_grid
from archive.store.bulk import as_datetime
from archive.version import __version__

_HIGHEST = 999_999  # of the whole numbers that a spectrum's factor multiplies


def write(contents: Contents, path: Path) -> None:
    """A model takes every spectrum as true, so those that failed or lack directions stay out."""
    results, held = contents.selection.results, contents.selection.qualities(SPECTRA)
    grid = choose_grid(results, held["time"])
    if grid.direction is None:
        raise ArchiveError(
            f"The spectra of {results.source} have no directions, which SWAN needs. Raw records "
            "need horizontal channels, and NDBC's spectra their directional files."
        )
    failed = held["quality"] == FAIL
    undirected = np.isin(held["time"], grid.undirected) & ~failed
    time = held["time"][~failed & ~undirected]
    if not len(time):
        raise ArchiveError(
            f"All spectra of {results.source} with directions in that period failed quality "
            "control. The column `reason` of `sea_states` says why."
        )
    for why, left_out in (("failed quality control", failed), ("have no directions", undirected)):
        if count := np.count_nonzero(left_out):
            contents.warnings.append(f"Spectra that {why} are left out: {count:,}.")
    if contents.station.position is None:
        contents.warnings.append(
            "The station has no position, so the file has x = y = 0. `metocean station edit` takes "
            "--lat and --lon."
        )
    contents.series[SPECTRA] = replace(contents.series[SPECTRA], times=len(time))
    with path.open("w", encoding="ascii", errors="replace", newline="\n") as file:
        file.writelines(f"{line}\n" for line in _header(contents, grid, grid.direction))
        for times, densities in on_grid(results, time, grid):
            for moment, density in zip(times, densities, strict=True):
                file.write(f"{as_datetime(moment):%Y%m%d.%H%M%S}\n{_spectrum(density)}")


def _header(contents: Contents, grid: Grid, direction: Floats) -> Iterator[str]:
    yield _explained("SWAN   1", "Swan standard spectral file, version")
    yield f"$ {' '.join(contents.title.split())}"
    yield f"$ Exported by metocean-archive {__version__}. Times are in UTC."
    for remark in (*replace(grid, undirected=grid.undirected[:0]).remarks, *contents.warnings):
        yield f"$ {remark}"
    yield _explained("TIME", "time-dependent data")
    yield _explained("     1", "time coding option")
    north, east = contents.station.position or (0, 0)
    yield "LOCATIONS" if contents.station.position is None else "LONLAT"
    yield from _listed([f"{east:.6f} {north:.6f}"], "locations")
    yield _explained("AFREQ", "absolute frequencies in Hz")
    yield from _listed([f"{value:.7f}" for value in grid.frequency], "frequencies")
    yield _explained("NDIR", "spectral nautical directions in degr")
    yield from _listed([f"{value:.4f}" for value in direction], "directions")
    yield "QUANT"
    yield _explained("     1", "number of quantities in table")
    yield _explained("VaDens", "variance densities in m2/Hz/degr")
    yield _explained("m2/Hz/degr", "unit")
    yield _explained("   -99", "exception value")


def _explained(line: str, meaning: str) -> str:
    return f"{line:40}{meaning}"


def _listed(values: list[str], what: str) -> Iterator[str]:
    yield _explained(f"{len(values):6}", f"number of {what}")
    yield from (f"  {value}" for value in values)


def _spectrum(density: Floats) -> str:
    """A line for each frequency. A missing band has no energy."""
    density = np.where(density > 0, density, 0)
    if not density.any():
        return "ZERO\n"
    factor = density.max() / _HIGHEST
    table: str = ("%7d" * density.shape[1] + "\n") * len(density)
    whole: list[float] = np.rint(density / factor).ravel().tolist()
    return f"FACTOR\n{factor:18.8E}\n" + table % tuple(whole)
