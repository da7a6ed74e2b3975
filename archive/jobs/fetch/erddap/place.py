"""Making sure that a query is of one station."""

import shlex
from typing import Any

import numpy as np

from archive.errors import ArchiveError
from archive.jobs.fetch.erddap.address import Address
from archive.jobs.fetch.erddap.server import Server
from archive.readers import places
from archive.readers.errors import listed, quoted
from archive.readers.formats.erddap.metadata import Metadata
from archive.readers.netcdf.instances import names_instances
from archive.text import printable

POSITION = ["latitude", "longitude"]
_ONE_SITE = 5.0  # km; further than a buoy swings on the deepest mooring
_MOST_NAMED = 100


def identifiers(metadata: Metadata) -> list[str]:
    """The variables that name a station: those declared to, or else those called so."""
    variables = metadata.variables
    declared = [n for n, about in variables.items() if names_instances("", about.get("cf_role"))]
    return declared or [name for name in variables if names_instances(name, None)]


def only_station(server: Server, address: Address, metadata: Metadata) -> dict[str, str]:
    """The values that name it, if any do. Refuses several, and none."""
    naming = identifiers(metadata)
    variables = naming or [name for name in POSITION if name in metadata.variables]
    if not variables:
        return {}
    rows = server.distinct(variables, address.constraints)
    if not rows:
        raise _nothing_matches(server, address, naming)
    if not naming:
        _refuse_several_positions(address, rows)
        return {}
    found = _choices(naming, rows)
    name = max(found, key=lambda name: (len(found[name]), name in metadata.texts))
    if len(found[name]) > 1:
        raise ArchiveError(
            f"{address.dataset} holds {len(found[name]):,} stations, under {quoted(name)}: "
            f"{listed(found[name], _MOST_NAMED)}.\nPick one, as in "
            f"{_where(name, found[name][0])}, since places are never mixed."
        )
    return {name: found[name][0]} if len(rows) == 1 and found[name] else {}


def _choices(names: list[str], rows: list[list[Any]]) -> dict[str, list[str]]:
    return {
        name: sorted({str(value) for value in values if value not in (None, "")})
        for name, values in zip(names, zip(*rows, strict=True), strict=False)
    }


def _nothing_matches(server: Server, address: Address, naming: list[str]) -> ArchiveError:
    given = ", ".join(printable("".join(each)) for each in address.constraints)
    cause = f"{address.dataset} has no rows" + f" with {given}" * bool(given)
    named = [each.variable for each in address.constraints if each.variable in naming][:1]
    if named and (rows := server.distinct(named, ())):
        choices = listed(_choices(named, rows)[named[0]], _MOST_NAMED)
        return ArchiveError(f"{cause}.\nCapitals and spaces count. {named[0]} is one of {choices}.")
    return ArchiveError(f"{cause}.\nCheck the address and --where.")


def _refuse_several_positions(address: Address, rows: list[list[Any]]) -> None:
    points = np.array([row for row in rows if len(row) == 2], float).reshape(-1, 2)
    points = points[places.has_a_fix(*points.T)]
    if len(points) and places.distance(tuple(points[0]), *points.T).max() > _ONE_SITE:
        north, east = map(str, points[0].tolist())
        raise ArchiveError(
            f"{address.dataset} names no stations, and holds {len(points):,} positions: "
            f"{listed([f'{a}, {b}' for a, b in points.tolist()])}.\nPick one, as in "
            f"{_where('latitude', north)} {_where('longitude', east)}, or give the address limits "
            "such as ?&latitude>=54.2&latitude<=54.3, since places are never mixed."
        )


def _where(name: str, value: str) -> str:
    return f"--where {printable(shlex.quote(f'{name}={value}'))}"
