"""The full directional spectrum of one time, made on demand from its stored coefficients."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from archive.arrays import Floats
from archive.errors import ArchiveError, UsageError
from archive.model.quantities import COEFFICIENTS
from archive.store.queries.results import Results
from archive.text import parse_time, show_time
from archive.waves import spreading

METHODS = {
    "maximum_entropy": spreading.maximum_entropy_distribution,
    "fourier": spreading.fourier_distribution,
}


@dataclass(frozen=True)
class DirectionalSpectrum:
    time: datetime
    frequency: Floats  # Hz
    bandwidth: Floats  # Hz
    direction: Floats  # sector centres, "from", in degrees clockwise from true north
    density: Floats  # m²/Hz per degree: (frequency, direction)


def directional_spectrum(
    results: Results,
    time: str | datetime,
    method: str = "maximum_entropy",
    sectors: int = 72,
) -> DirectionalSpectrum:
    """A band without coefficients is spread evenly, so that the whole keeps its energy."""
    if method not in METHODS:
        raise UsageError(f'"{method}" is no method. Choose from {", ".join(METHODS)}.')
    if sectors < 4:
        raise UsageError(f"A directional spectrum needs 4 sectors or more, not {sectors}.")
    time = parse_time(time)
    source = results.source
    query = "SELECT * FROM spectra WHERE {here} AND time = {time}"
    if not (row := results.ask(query, time=time).first):
        raise ArchiveError(
            f"{source} has no spectrum at {show_time(time)}. `spectra` lists those that it has."
        )
    missing = [None] * len(row["frequency"])
    spectrum = {
        name: np.array(row[name] or missing, float)
        for name in ("frequency", "bandwidth", "density", *COEFFICIENTS)
    }
    coefficients = np.array([spectrum[name] for name in COEFFICIENTS])
    known = np.isfinite(coefficients).all(axis=0)
    if not known.any():
        raise ArchiveError(
            f"The spectrum of {source} at {show_time(time)} lacks some of a1, b1, a2 and b2. "
            "They need horizontal channels, or all four of NDBC's directional files."
        )
    a1, b1, a2, b2 = np.where(known, coefficients, 0)
    distribution = METHODS[method](a1, b1, a2, b2, sectors)
    return DirectionalSpectrum(
        time,
        spectrum["frequency"],
        spectrum["bandwidth"],
        spreading.sector_centres(sectors),
        spectrum["density"][:, None] * distribution,
    )
