"""The groups of a NetCDF-4 file: the sensors of one station are joined, but stations never."""

from collections import defaultdict
from dataclasses import replace

from archive.readers.columns import kinds
from archive.readers.errors import Unreadable, listed, quoted
from archive.readers.netcdf.dataset import Dataset, lineage
from archive.readers.netcdf.reading import Reading
from archive.readers.options import typed
from archive.readers.values import sea_states

SELECTOR = "group"


def narrowed(reading: Reading) -> Dataset | None:
    """The file with one of its rival groups, or None if it needs no choice."""
    dataset, wanted = reading.dataset, reading.options.select.get(SELECTOR)
    if len(dataset.groups) == 1:
        return None
    asked = [reading.variable(match) for match in reading.matches if match.is_users]
    if wanted is None:
        rivals = _rivals(reading)
        if len(rivals) < 2:
            return None
        wanted = next((one.group for one in asked if one.group in rivals), None)
        if wanted is None:
            raise Unreadable(
                f"It holds {len(rivals)} series, in the groups {listed(rivals)}.",
                f"They are never blended. Pick one, as in {typed('select', rivals[0], SELECTOR)}.",
            )
    chosen = wanted.strip("/")
    if chosen not in dataset.groups:
        cure = f"Give --select {SELECTOR}= one of {listed([*dataset.groups][1:])}."
        raise Unreadable(f"It has no group {quoted(wanted)}.", cure)
    reading.content.understood.append(f"series: the group {quoted(chosen)}")
    groups = {
        name: attributes
        for name, attributes in dataset.groups.items()
        if name in lineage(chosen) or (chosen and chosen in lineage(name))
    }
    variables = {one.name: one for one in dataset if one.group in groups or one in asked}
    return replace(dataset, variables=variables, groups=groups)


def _rivals(reading: Reading) -> list[str]:
    """The groups that each have the leading quantity, or a position of their own."""
    holders: dict[str, dict[str, None]] = defaultdict(dict)
    for match in reading.matches:
        name = "hm0" if match.name in kinds.HEIGHTS else match.name
        holders[name][reading.variable(match).group] = None
    order = ("hm0", "density", "elevation", sea_states.leading_name(holders) or "pressure")
    leading = next((name for name in order if name in holders), "hm0")
    measuring = {g for name in {leading, *kinds.series_columns()} for g in holders.get(name, ())}
    placed = [group for group in holders["latitude"] if group and group in measuring]
    rivals = list(holders[leading]) if len(holders[leading]) > 1 else placed
    return [group or "/" for group in rivals]
