"""The rows of `total_crests`: the crest, on top of surge and the highest astronomical tide."""

from typing import Any

import numpy as np

from archive.layout.wording import listed
from archive.model.variables import HM0, SeriesKey
from archive.products.joint.inputs import Inputs
from archive.products.runs import Run

ASSUMPTION = (
    "The crest and the surge of the same return period come together, at the highest astronomical "
    "tide. That errs high."
)

_WATER_LEVEL, _SURGE = SeriesKey("water_level"), SeriesKey("surge")


def compute(run: Run, inputs: Inputs) -> dict[str, dict[str, Any]]:
    if not {HM0, _WATER_LEVEL} <= inputs.holdings.holders.keys():
        return {}
    waves, gauge = inputs.results(HM0), inputs.results(_WATER_LEVEL)
    crests = waves.ask("""
        SELECT period_years, value FROM return_values
        WHERE {here} AND variable = 'crest' AND is_default AND month IS NULL AND sector IS NULL
          AND value IS NOT NULL
        ORDER BY period_years""")
    tide = gauge.ask("SELECT hat, msl, datum, msl_year FROM tidal_levels WHERE {here}").first
    surge = inputs.own_levels(_SURGE, crests["period_years"])
    known = ~np.isnan(surge)
    parts = {
        "return values of the crest": len(crests),
        "return levels of the surge": known.any() or (not crests and inputs.curve(_SURGE)),
        "a highest astronomical tide": tide.get("hat") is not None,
    }
    if lacking := [part for part, is_there in parts.items() if not is_there]:
        run.warn("no_total_crest", f"There is no total crest, for want of {listed(lacking)}.")
        return {}
    query = "SELECT 1 FROM design_waves WHERE {here} AND sector IS NULL AND limited_by IS NOT NULL"
    if waves.ask(query):
        run.warn(
            "shallow_total_crest",
            f"The depth of {waves.source.depth or 0:g} m limits the highest waves, and tide and "
            "surge add to it. Unless it is the depth at high water, the total may be too low.",
        )
    crest, surge = crests["value"][known], surge[known]
    total = tide["hat"] + surge + crest
    columns = {
        "period_years": crests["period_years"][known],
        "value": total,
        "above_msl": total - tide["msl"],
        "crest": crest,
        "surge": surge,
        **{name: tide[name] for name in ("hat", "datum", "msl_year")},
        "wave_source": waves.source.name,
        "level_source": gauge.source.name,
        "assumption": ASSUMPTION,
    }
    return {"total_crests": columns}
