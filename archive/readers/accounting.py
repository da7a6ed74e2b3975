"""What a reader left unused, of the file and of the options, put into words."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator

from archive.model.quantities import CHANNELS, LEVELS
from archive.model.records import Content
from archive.model.variables import VARIABLES
from archive.readers.columns import kinds
from archive.readers.declaration import RESULT_OPTIONS, Reader
from archive.readers.errors import Unreadable, quoted
from archive.readers.options import ReadOptions
from archive.readers.time import zones

_MOST_NAMED = 200
_NUMBERED = re.compile(r"(.*?)\d+\]?")
_OFFERED = re.compile(r"--\w+ \W?(\w+)")
_SHORTEST_RUN = 8  # of numbered columns that are named by their first and last


def report_left_out(content: Content) -> None:
    """One line, which is a notice if something in it looks like a quantity that is lacking."""
    runs = _runs(list(content.left_out))
    options = {run[0]: content.left_out[run[0]] for run in runs if len(run) == 1}
    hinted = {name: option for name, option in options.items() if option}
    names = [f"{quoted(name)} ({option})" for name, option in hinted.items()]
    names += [
        " to ".join(map(quoted, dict.fromkeys((run[0], run[-1]))))
        for run in runs
        if run[0] not in hinted
    ]
    more = f" and {len(names) - _MOST_NAMED:,} more" * (len(names) > _MOST_NAMED)
    line = ", ".join(names[:_MOST_NAMED]) + more
    offered = {name for option in hinted.values() for name in _OFFERED.findall(option)}
    if offered - _held(content):
        content.notices.append(f"Left out, with the option that would read it: {line}.")
    elif names:
        content.understood.append(f"left out: {line}")


def settle_options(content: Content, reader: Reader, options: ReadOptions, refuse: bool) -> None:
    """Complete `ignored_options`, and make a refusal of them, or else a notice of each."""
    for option, reason in _without_effect(content, reader, options):
        content.ignored_options.setdefault(option, reason)
    if refuse and content.ignored_options:
        causes = (
            f"{option} has no effect. {why}" for option, why in content.ignored_options.items()
        )
        raise Unreadable(" ".join(causes), f"Leave out {' and '.join(content.ignored_options)}.")
    for option, reason in content.ignored_options.items():
        content.notices.append(f"{option} was not used. {reason}")


def ignore_all(content: Content, options: ReadOptions) -> None:
    """For a file in UTC and with true north that leaves nothing open."""
    for field, _, option in options.given():
        if field not in ("format", *RESULT_OPTIONS) and not _agrees(field, options, ()):
            content.ignored_options[option] = f"It does not apply to the format {content.format}."


def _without_effect(
    content: Content, reader: Reader, options: ReadOptions
) -> Iterator[tuple[str, str]]:
    """What can be told of any reader's result. Each reader adds what only it can know."""
    held = _held(content)
    for field, name, option in options.given():
        if field not in ("format", *RESULT_OPTIONS, *reader.honours):
            if not _agrees(field, options, reader.honours):
                yield option, f"It does not apply to the format {content.format}."
        elif field in ("rate", "channels", "sensor_height") and content.raw is None:
            yield option, "It is for raw samples, and the file has none."
        elif field in ("columns", "units") and getattr(options, field)[name]:
            orients_spectra = field == "units" and content.spectra and kinds.is_direction(name)
            is_lacking = name in (*VARIABLES, *LEVELS) and name not in held and not orients_spectra
            if is_lacking or (name in CHANNELS and name not in held and content.raw is None):
                yield option, f"No {name} was read from the file."


def _held(content: Content) -> set[str]:
    levels = content.sea_states.by_level() if content.sea_states else []
    held = {name for _, level in levels for name in level.values}
    is_placed = any(level is not None and level <= 0 for level, _ in levels)
    return held | {"current_level"} if is_placed else held


def _agrees(field: str, options: ReadOptions, honours: Collection[str]) -> bool:
    """A format that takes no zone is in UTC, and one that takes no declination has true north."""
    if field == "timezone":
        zone = zones.find(options.timezone or "")
        is_of_start = options.start is not None and "start" in honours
        return is_of_start or zones.is_utc(zone)
    return field == "declination" and options.declination == 0


def _runs(names: list[str]) -> list[list[str]]:
    """The names one by one, but a long numbered run together."""
    runs: dict[tuple[str, bool], list[str]] = defaultdict(list)
    for name in names:
        found = _NUMBERED.fullmatch(name)
        runs[found[1] if found else name, bool(found)].append(name)
    return [
        piece
        for run in runs.values()
        for piece in ([[name] for name in run] if len(run) < _SHORTEST_RUN else [run])
    ]
