"""Which column is a water level: by how it is sampled, and never if it may be a prediction."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from archive.readers.columns import datums, kinds, water_names
from archive.readers.columns.labels import canonical, split_brackets, split_words
from archive.readers.columns.names import Match
from archive.readers.errors import Unreadable, quoted
from archive.readers.options import ReadOptions, typed

# A buoy's own motion has no datum, however slowly it is sampled.
_OF_A_BUOY = re.compile(r"heave|displacement|^(?:z|up|outz)$")
_ABOUT_THE_SITE = re.compile(r"\b(?:not|without|no|minus|less|see|also|available)\b")


def as_samples(matches: Iterable[Match]) -> list[Match]:
    """For a fast record, in which the water level is the elevation of the surface."""
    return [
        replace(match, name="elevation", rank=match.rank + 50)
        if match.name == "water_level" and not match.is_users
        else match
        for match in matches
    ]


def is_named_like_samples(match: Match) -> bool:
    """Whether a water level's name is one that wave gauges use too."""
    name = canonical(split_brackets(match.label.name)[0])
    return match.name == "water_level" and not match.is_users and name.startswith("level water")


def as_series(matches: Sequence[Match], options: ReadOptions) -> list[Match]:
    """For slow values, among which an elevation of the surface is the water level."""
    present = {match.name for match in matches}
    if "water_level" in (*present, *options.columns):
        return list(matches)
    # Beside other things, a bare "elevation" is the ground's or the sun's.
    is_alone = not any(kinds.is_wave(name) or kinds.is_wind(name) for name in present)

    def serves(match: Match) -> bool:
        label = match.label
        is_plain = (
            is_alone or label.key not in ("elevation", "elev") or "sea" in label.standard_name
        )
        is_other = _OF_A_BUOY.search(label.key) or "heave" in label.standard_name
        is_other = is_other or water_names.is_predicted(label)
        return match.name == "elevation" and is_plain and not (match.is_users or is_other)

    return [replace(m, name="water_level", vague=True) if serves(m) else m for m in matches]


def without_predictions(
    matches: Sequence[Match], titles: Iterable[str], notices: list[str]
) -> list[Match]:
    """Ask, where a file's name or title speaks of predictions and its heading does not say."""
    phrases = {text: datums.NAMED.sub("", " ".join(split_words(text))) for text in titles}
    doubting = [
        text
        for text, phrase in phrases.items()
        if water_names.PREDICTED.search(phrase) and not _ABOUT_THE_SITE.search(phrase)
    ]
    if not doubting or any(map(water_names.OBSERVED.search, phrases.values())):
        return list(matches)
    kept = list(matches)
    for match in matches:
        about = " ".join(split_words(f"{match.label.name} {match.label.description}"))
        is_measure = match.name in ("water_level", "current_speed", "current_u")
        if not is_measure or match.is_users or water_names.OBSERVED.search(about):
            continue
        title = match.label.name
        cause = f"{quoted(doubting[0])} leaves open whether {quoted(title)} is only predicted."
        cure = f"If it is observed, give {typed('columns', title, match.name)}."
        if match.name == "water_level":
            cure += f" If it is the predicted tide, give {typed('columns', title, 'tide')}."
        if not any(one.name in kinds.HEIGHTS for one in matches):
            raise Unreadable(cause, cure)
        notices.append(f"{cause} It was not read. {cure}")
        is_current = kinds.is_current(match.name)
        kept = [m for m in kept if m is not match and not (is_current and kinds.is_current(m.name))]
    return kept
