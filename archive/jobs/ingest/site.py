"""What a file says of its site: taken by the station, or held against it."""

import logging
import math
import re

import numpy as np

from archive.model.records import Content
from archive.readers.places import distance
from archive.store.database import Connection
from archive.store.files import StoredFile, files_of, own_ids
from archive.store.stations import Station, get_station, update_station

_FAR = 50.0  # km; a global model's nearest sea point can be half as far

_log = logging.getLogger(__name__)


def take_site(
    conn: Connection, station: Station, content: Content
) -> tuple[dict[str, float], list[str]]:
    """Fill in what the station lacks. Returns what it took, and what to tell the user."""
    taken, notices = {}, []
    position = content.position
    if position and station.position:
        away = float(distance(station.position, *map(np.asarray, position)))
        if away > _FAR:
            return {}, [
                f"It is from {position[0]:.3f}°N {position[1]:.3f}°E, {away:.0f} km away from "
                "the station. If it belongs elsewhere, undo this with `metocean file remove`."
            ]
    elif position and abs(position[0]) <= 90:
        taken = {"latitude": position[0], "longitude": math.remainder(position[1], 360)}
        notices.append("The station takes its position, {:.4f}°N {:.4f}°E.".format(*taken.values()))
    if station.depth is None and content.depth and 0 < content.depth < 12_000:
        taken["depth"] = content.depth
        notices.append(f"The station takes its depth, {content.depth:g} m.")
    update_station(conn, station.code, **taken)
    return taken, notices


def other_id(conn: Connection, station: Station, content: Content) -> list[str]:
    """A notice if its id is not that of earlier files, or not the station's code of that form."""
    if not (own := content.station_id):
        return []
    known = own_ids(conn, station.code, content.provider)
    if own in known or any(
        own.casefold() in (n or "").casefold() for n in (station.code, station.name)
    ):
        return []
    is_alike = any(map(str.isdigit, own)) and _pattern(own) == _pattern(station.code)
    if not known and not is_alike:
        return []
    return [
        f'It calls its station "{own}", and not "{known[0] if known else station.code}". '
        "If it belongs elsewhere, undo this with `metocean file remove`."
    ]


def _pattern(code: str) -> str:
    return re.sub(r"\d", "0", re.sub(r"[^\W\d]", "a", code))


def give_back_site(conn: Connection, removed: StoredFile) -> None:
    """What came from a removed file goes with it, unless other files may be standing on it."""
    station = get_station(conn, removed.station)
    held = [name for name, value in removed.site.items() if getattr(station, name) == value]
    if held and files_of(conn, station.code):
        _log.warning(
            f"The station keeps the {' and '.join(held)} that it took from this file. "
            "If the file was from elsewhere, correct that with `metocean station edit`."
        )
    else:
        update_station(conn, station.code, **dict.fromkeys(held))
