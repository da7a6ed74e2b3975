"""What a reviewer should know before trusting design waves, beside the warnings of any variable."""

from collections.abc import Iterator

import numpy as np

from archive.climate.extremes.warnings import extreme_warnings
from archive.climate.wave_design.design_values import DesignValues
from archive.climate.wave_design.single_waves import STORM_STEEPNESS

_BREAKING = {"hm0": 0.6, "hmax": 0.78}  # over the depth
_MOST_CREST = 0.85  # over the wave height: Forristall's distributions at an Ursell number near 1


def design_warnings(result: DesignValues) -> list[tuple[str, str]]:
    """The code and the message of each warning that applies, the gravest first."""
    return [
        *(("depth_limit", message) for message in _over_the_depth(result)),
        *extreme_warnings(result),
        *(("no_depth", message) for message in _no_depth(result)),
        *(("no_periods", message) for message in _no_periods(result)),
    ]


def _over_the_depth(result: DesignValues) -> Iterator[str]:
    if not result.depth or result.default.curve is None:
        return
    value = {
        estimate.variable: estimate.return_values(result.periods).value
        for estimate in result.estimates
        if estimate.is_default and not estimate.is_subset
    }
    for name, share in _BREAKING.items():
        for over in np.flatnonzero(value[name] > share * result.depth)[:1]:
            yield (
                f"The {result.periods[over]:g}-year {name.capitalize()} of {value[name][over]:.1f} "
                f"m is more than a depth of {result.depth:g} m can carry "
                f"({share * result.depth:.1f} m). The fits know nothing of breaking."
            )
    for over in np.flatnonzero(value["crest"] > _MOST_CREST * value["hmax"])[:1]:
        yield (
            f"From {result.periods[over]:g} years on, the water is too shallow for Forristall's "
            "crest distribution. Do not use these crests."
        )


def _no_depth(result: DesignValues) -> Iterator[str]:
    if not result.depth:
        yield (
            "The station has no depth, so crests are for deep water; in shallow water they are "
            "higher. Give it with `metocean station edit --depth`."
        )


def _no_periods(result: DesignValues) -> Iterator[str]:
    if not any(np.isfinite(result.columns[name]).any() for name in ("tm02", "tm01", "tp")):
        yield (
            "The record has no wave periods, so single waves assume a steepness of "
            f"1/{1 / STORM_STEEPNESS:.0f}, and there are no contours."
        )
