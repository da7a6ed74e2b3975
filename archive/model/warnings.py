"""How grave a warning is. A `doubt` puts the recommended value itself in question."""

from collections.abc import Iterable

DOUBT, NOTE = "doubt", "note"

_DOUBTS = {
    *("no_fit", "few_storms", "rare_observation", "suspect_peak", "heavy_tail", "shape_at_bound"),
    *("beyond_range", "coarse_rounding", "thin_season", "short_separation", "depth_limit"),
    *("odd_period", "step_change", "ceiling", "repeated_period", "station_moved", "file_refused"),
    *("below_tide", "unresolved_tide", "no_calibration", "doubtful_calibration"),
    *("short_overlap", "no_storm_season", "drifting_relation", "weak_relation"),
}


def severity(code: str) -> str:
    return DOUBT if code in _DOUBTS else NOTE


def doubts_first(warnings: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """Of codes and messages. Each severity keeps its order."""
    return sorted(warnings, key=lambda warning: severity(warning[0]) != DOUBT)
