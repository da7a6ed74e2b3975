"""The spectrum at or near a time, and its directions where it has any."""

from datetime import UTC, datetime
from typing import Any

import numpy as np

from archive.errors import ArchiveError, UsageError
from archive.layout.wording import QUALITIES, moment, name_of, with_unit
from archive.products.analyze.directional import AS_GIVEN, directional_spectrum
from archive.store.queries.results import Results
from archive.store.queries.spectra import next_spectrum_time, spectra_between

_START_OF_TIME, _END_OF_TIME = (time.replace(tzinfo=UTC) for time in (datetime.min, datetime.max))
_FAINTEST = 0.01  # of the peak of a directional spectrum
_PARAMETERS = ("hm0", "tp", "tm02", "mean_dir")


def has_spectra(results: Results) -> bool:
    return next_spectrum_time(results, _END_OF_TIME, later=False) is not None


def spectrum_near(results: Results, time: datetime | None, side: str | None) -> dict[str, Any]:
    """The latest without a `time`. `side` asks for the one before or after it."""
    time = _chosen_time(results, time or _END_OF_TIME, side)
    batch = next(spectra_between(results, time, time), None)
    if batch is None:
        raise ArchiveError(f"The spectrum of {moment(time)} UTC has no densities.")
    return {
        "time": time.replace(tzinfo=None).isoformat(),
        "caption": _caption(results, time),
        "is_first": next_spectrum_time(results, time, later=False) is None,
        "is_last": next_spectrum_time(results, time, later=True) is None,
        "frequency": batch.frequency.tolist(),
        "density": batch.density[0].tolist(),
        "directional": _directional(results, time),
    }


def _chosen_time(results: Results, time: datetime, side: str | None) -> datetime:
    if side not in (None, "before", "after"):
        raise UsageError(f'side takes before or after, not "{side}".')
    before = next_spectrum_time(results, time, later=False)
    since = time if side else before or _START_OF_TIME  # or one at the very time would be missed
    after = next_spectrum_time(results, since, later=True)
    found = {"before": [before], "after": [after], None: [before, after]}[side]
    if not any(found):
        raise ArchiveError(f"{results.source} has no spectrum{f' {side} that' if side else ''}.")
    return min(filter(None, found), key=lambda each: abs(each - time))


def _caption(results: Results, time: datetime) -> str:
    query = "SELECT * FROM sea_states WHERE {here} AND time = {time}"
    sea = results.ask(query, time=time).first
    facts = [f"{name_of(n)} {with_unit(sea[n], n)}" for n in _PARAMETERS if sea.get(n) is not None]
    if sea.get("reason"):
        facts.append(f"{QUALITIES[sea['quality']]}: {sea['reason']}")
    return " · ".join([f"{moment(time)} UTC", *facts]).replace(" °", "°")


def _directional(results: Results, time: datetime) -> dict[str, Any] | None:
    """As cells of a band and a sector, without those too faint to see."""
    try:
        full = directional_spectrum(results, time)
    except ArchiveError:  # it has no directions
        return None
    density = np.nan_to_num(full.density)
    band, sector = np.nonzero(density > _FAINTEST * density.max())
    if not len(band):
        return None
    return {
        "method": "as the file gave it" if full.method == AS_GIVEN else "by maximum entropy",
        "sector_width": 360 / len(full.direction),
        "frequency": full.frequency[band].tolist(),
        "bandwidth": full.bandwidth[band].tolist(),
        "direction": full.direction[sector].tolist(),
        "density": density[band, sector].tolist(),
    }
