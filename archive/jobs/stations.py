"""Adding, describing, changing and removing stations."""

import math
from typing import Any

from archive.errors import ArchiveError, UsageError
from archive.store import stations as store
from archive.store.database import Connection
from archive.store.renaming import all_locked, change_code
from archive.store.updating import keep_updates_out
from archive.text import storable

_LONGEST_CODE = 200


def checked_code(code: str, what: str) -> str:
    if not code.strip() or len(code) > _LONGEST_CODE or storable(code) != code:
        raise UsageError(f"A {what}'s name must be text of 1 to {_LONGEST_CODE} characters.")
    return code


def add_station(
    conn: Connection,
    code: str,
    name: str | None = None,
    latitude: float | None = None,
    longitude: float | None = None,
    depth: float | None = None,
) -> None:
    details = _details(name, latitude, longitude, depth)
    with store.locked(conn, checked_code(code, "station")), conn.transaction():
        if not store.insert_station(conn, code):
            raise ArchiveError(f'Station "{code}" exists already. Change it with `station edit`.')
        store.update_station(conn, code, **details)


def edit_station(
    conn: Connection,
    code: str,
    name: str | None = None,
    latitude: float | None = None,
    longitude: float | None = None,
    depth: float | None = None,
    source: str | None = None,
) -> None:
    details = _details(name, latitude, longitude, depth)
    if not details and source is None:
        raise UsageError("Say what to change: --name, --lat, --lon, --depth or --source.")
    with store.locked(conn, code), conn.transaction():
        store.get_station(conn, code)
        if source is not None:
            details["default_source"] = store.get_source(conn, code, source).name
        store.update_station(conn, code, **details)


def rename_station(conn: Connection, code: str, new: str) -> None:
    with all_locked(conn, {code, checked_code(new, "station")}), conn.transaction():
        store.get_station(conn, code)
        if store.find_station(conn, new):
            raise ArchiveError(
                f'Station "{new}" exists already, and two are never merged. Choose another code.'
            )
        keep_updates_out(conn, code)
        change_code(conn, code, new)


def remove_station(conn: Connection, code: str) -> None:
    with store.locked(conn, code), conn.transaction():
        store.get_station(conn, code)
        store.delete_station(conn, code)


def _details(
    name: str | None, latitude: float | None, longitude: float | None, depth: float | None
) -> dict[str, Any]:
    if latitude is not None and not -90 <= latitude <= 90:
        raise UsageError("--lat is in degrees north, from -90 to 90.")
    if longitude is not None and not -180 <= longitude <= 360:
        raise UsageError("--lon is in degrees east, from -180 to 360.")
    if depth is not None and not 0 < depth < 12_000:
        raise UsageError("--depth is the water depth in m, above 0 and below 12,000.")
    details = {
        "name": name and storable(name),
        "latitude": latitude,
        "longitude": longitude and math.remainder(longitude, 360),
        "depth": depth,
    }
    return {column: value for column, value in details.items() if value is not None}
