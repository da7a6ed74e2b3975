"""How grave a warning is. A `doubt` puts the recommended value itself in question."""

from collections.abc import Iterable

DOUBT, NOTE = "doubt", "note"

_DOUBTS = frozenset(
    {"no_fit", "rare_observation", "thin_season", "short_separation", "depth_limit", "file_refused"}
)


def severity(code: str) -> str:
    return DOUBT if code in _DOUBTS else NOTE


def doubts_first(warnings: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """Of codes and messages. Each severity keeps its order."""
    return sorted(warnings, key=lambda warning: severity(warning[0]) != DOUBT)
