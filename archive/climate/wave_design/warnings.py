"""What a reviewer should know before trusting design waves, beside the warnings of any variable."""

from collections.abc import Iterator

import numpy as np

from archive.climate.extremes.warnings import extreme_warnings
from archive.climate.wave_design.breaking import MOST_CREST
from archive.climate.wave_design.design_values import DesignValues
from archive.climate.wave_design.single_waves import STORM_STEEPNESS
from archive.text import in_years
from archive.waves.shallow_water import MILD_SLOPE

_MOST_HM0, _MOST_HMAX = 0.6, 0.78  # over the depth


def design_warnings(result: DesignValues) -> list[tuple[str, str]]:
    """The code and the message of each warning that applies, the gravest first."""
    return [
        *(("depth_limit", message) for message in _over_the_depth(result)),
        *(("depth_limit", message) for message in _breaking(result)),
        *extreme_warnings(result),
        *(("shallow_water", message) for message in _shallow_water(result)),
        *(("no_depth", message) for message in _no_depth(result)),
        *(("no_periods", message) for message in _no_periods(result)),
    ]


def _over_the_depth(result: DesignValues) -> Iterator[str]:
    if not result.depth:
        return
    hm0, most = result.default.return_values(result.periods).value, _MOST_HM0 * result.depth
    for over in np.flatnonzero(hm0 > most)[:1]:
        yield (
            f"The {result.periods[over]:g}-year Hm0 of {hm0[over]:.1f} m is more than a depth of "
            f"{result.depth:g} m can carry ({most:.1f} m). Its fit knows nothing of breaking: "
            "check the depth, and take Hm0 from a model of the surf zone if the depth is right."
        )


def _breaking(result: DesignValues) -> Iterator[str]:
    if not result.depth or not result.waves:
        return
    wave, years = result.waves[0], result.periods
    hmax = wave.hmax.return_values(years).value
    broken = np.array(wave.limited_by(years)) == "breaking"
    for at in np.flatnonzero(broken | (hmax > _MOST_HMAX * result.depth))[:1]:
        yield (
            f"The {years[at]:g}-year highest wave of {hmax[at]:.1f} m is about all that a depth of "
            f"{result.depth:g} m can carry on a level bed. It and its crest rise with tide and "
            "surge, and on a steep bed. Give the depth at the design water level with "
            "`metocean station edit --depth`."
        )


def _shallow_water(result: DesignValues) -> Iterator[str]:
    if not result.depth or not result.waves:
        return
    wave, years, sentences = result.waves[0], result.periods, []
    for at in np.flatnonzero(np.array(wave.limited_by(years)) == "depth")[:1]:
        sentences.append(
            f"The depth of {result.depth:g} m lowers the {years[at]:g}-year highest wave, as on a "
            f"bed that rises by 1 in {1 / MILD_SLOPE:.0f}. A steeper bed or a higher water level "
            "lets higher waves through."
        )
    hmax, crest = (each.return_values(years).value for each in (wave.hmax, wave.crest))
    for at in np.flatnonzero(np.isclose(crest, MOST_CREST * hmax))[:1]:
        sentences.append(
            f"From {in_years(years[at])} on, the water is too shallow for Forristall's crest "
            f"distribution, and crests are {MOST_CREST:g} of the highest wave. Check them with a "
            "stream-function wave."
        )
    if sentences:
        yield " ".join(sentences)


def _no_depth(result: DesignValues) -> Iterator[str]:
    if not result.depth:
        yield (
            "The station has no depth, so single waves are for deep water; less depth raises "
            "crests, until the waves break. Give it with `metocean station edit --depth`."
        )


def _no_periods(result: DesignValues) -> Iterator[str]:
    if not any(np.isfinite(result.columns[name]).any() for name in ("tm02", "tm01", "tp")):
        yield (
            "The record has no wave periods, so single waves and their period assume a "
            f"steepness of 1/{1 / STORM_STEEPNESS:.0f}, and there are no contours."
        )
    elif result.waves and result.waves[0].hmax.curve and result.waves[0].breaking.is_assumed:
        yield (
            "Too few storms have a wave period, so that of the highest wave assumes a steepness "
            f"of 1/{1 / STORM_STEEPNESS:.0f}, and there are no contours."
        )
