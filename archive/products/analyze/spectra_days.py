"""Analysing ingested spectra."""

import numpy as np

from archive.constants import FAIL, NOT_EVALUATED, SUSPECT
from archive.model.records import Spectra
from archive.store.bulk import Columns
from archive.waves.raw_quality import quality_flags
from archive.waves.summary import Band, in_band, missing_share, plausible_density, summarise_spectra

ANALYSED = ("density", "a1", "b1")
_NOTABLE, _MOST_MISSING = 0.01, 0.1  # of the energy


def analyse_spectra(spectra: Spectra, band: Band | None, depth: float | None) -> Columns:
    """Each spectrum's parameters and quality, over all its bands unless `band` is given."""
    count = len(spectra.time)
    kept = in_band(spectra.frequency, band or (0, np.inf))
    if not kept.any():
        reason = np.full(count, "no frequency inside the band", object)
        return {"quality": np.full(count, FAIL), "reason": reason}
    frequency, bandwidth = spectra.frequency[kept], spectra.bandwidth[kept]
    density, a1, b1 = (spectra.parts[name].compress(kept, axis=1) for name in ANALYSED)
    density = plausible_density(density)
    missing = missing_share(frequency, bandwidth, density)
    flags = np.zeros(count) if spectra.flags is None else spectra.flags
    findings = {
        (FAIL, "bands missing"): missing > _MOST_MISSING,
        (SUSPECT, "bands missing"): (missing > _NOTABLE) & (missing <= _MOST_MISSING),
        **{(grade, "flagged by the provider"): flags == grade for grade in (SUSPECT, FAIL)},
    }
    quality, reasons = quality_flags(findings, count)
    return {
        **summarise_spectra(frequency, bandwidth, np.nan_to_num(density), a1, b1, depth or np.inf),
        "depth": np.full(count, depth or np.nan),
        "quality": np.where(flags == NOT_EVALUATED, np.maximum(quality, NOT_EVALUATED), quality),
        "reason": np.array(reasons, object),
    }
