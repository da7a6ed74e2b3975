"""A dfs0 file: items with a name, a type and a unit, often of several places."""

import shutil
import tempfile
import warnings
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from archive.arrays import TIME, Floats
from archive.model.records import Content
from archive.readers.columns import names
from archive.readers.columns.labels import Label
from archive.readers.columns.providers import Provider
from archive.readers.decoded import columns, points
from archive.readers.decoded.columns import Columns
from archive.readers.errors import NoData, Unreadable, quoted
from archive.readers.io import limits
from archive.readers.io.unread_formats import MIKE_AREA
from archive.readers.source import Source

# As MIKE 21 SW names its items. Those of wind sea and swell end in W and S.
_NAMES = {
    **{"signwaveheight": "hm0", "waveperiodt01": "tm01", "waveperiodt02": "tm02"},
    **{"waveperiodtm10": "te", "dirstanddeviation": "mean_spread"},
    **{"surfaceelevation": "water_level", "currentdirection": "current_towards"},
    **{"signwaveheightw": "hm0_wind_sea", "peakwaveperiodw": "tp_wind_sea"},
    **{"signwaveheights": "hm0_swell", "peakwaveperiods": "tp_swell"},
    **{"meanwavedirectionw": "dir_wind_sea", "meanwavedirections": "dir_swell"},
}
# The types that tell what an item is when its name does not.
_TYPES = ("Significant_wave_height", "Maximum_wave_height", "Wind_speed", "Wind_Direction")
_UNITS = {
    **{"undefined": "", "meter_per_sec": "m/s", "feet_per_sec": "ft/s", "km_per_hour": "km/h"},
    **{"miles_per_hour": "mph", "centimeter_per_sec": "cm/s", "feet_US": "ft"},
}


@dataclass
class _Item:
    place: str
    label: Label
    values: Floats


def read(source: Source) -> Content:
    content, options = Content("dfs0", "mike"), source.options
    time, items = _load(source)
    if time.dtype.kind == "m":
        if (start := options.start_time()) is None:
            cause = "Its times count from a start that it does not give."
            raise Unreadable(cause, "Give --start TIME, the time at which they are 0.")
        stamps = np.datetime_as_string((np.datetime64(start) + time).astype(TIME), timezone="UTC")
        options = replace(options, timezone=None)
    else:
        stamps = np.datetime_as_string(time.astype(TIME))
        if options.start is not None:
            content.ignored_options[options.as_typed("start")] = "The file has times of its own."

    found = list(dict.fromkeys(item.place for item in items if item.place)) or [""]
    choices = list(map(points.Point, found))
    place, options = points.choose(choices, "point", options, source.near, content)
    content.station_id = found[place] or None
    own = [item for item in items if item.place == found[place] or len(found) == 1]
    if len(found) > 1:  # there is no telling whose these are
        content.left_out |= dict.fromkeys(item.label.name for item in items if not item.place)
    # Seven digits are all that the file's floats have.
    cells = [[f"{value:.7g}" for value in item.values.tolist()] for item in own]
    rows = list(zip(stamps.tolist(), *cells, strict=True))
    table = Columns([Label("time"), *(item.label for item in own)], rows)
    columns.read(table, _provider(), source, options, content)
    return content


def _provider() -> Provider:
    """Without a name, so that two items of one quantity are asked about."""
    return Provider("", names=columns.catalogued(_NAMES))


def _load(source: Source) -> tuple[np.ndarray, list[_Item]]:
    """The times, which are spans where the file has no calendar, and the items."""
    try:
        import mikeio
        from mikecore.DfsFileFactory import DfsFileFactory
    except (ImportError, OSError) as error:
        cause = f"It is a MIKE dfs0 file, and mikeio cannot be loaded ({error})."
        raise Unreadable(cause, 'Install it with: pip install "metocean-archive[mike]"') from error
    with tempfile.TemporaryDirectory(prefix="metocean-") as folder:
        path = Path(folder) / "series.dfs0"  # DHI's library reads only from a path
        with source.unpacked.open() as stream, path.open("wb") as copy:
            shutil.copyfileobj(stream, copy)
        try:
            header = DfsFileFactory.DfsGenericOpen(str(path))
            steps = header.FileInfo.TimeAxis.NumberOfTimeSteps
            sizes = [item.ElementCount for item in header.ItemInfo]
            header.Close()
            _check_sizes(steps, sizes, source.unpacked.size)
            with warnings.catch_warnings(action="ignore"):
                dataset = mikeio.Dfs0(path).read()
        except Unreadable:
            raise
        except Exception as error:  # DHI's library raises nothing more particular
            said = quoted(str(error).replace(str(path), "").strip())
            cause = f"The dfs0 file is damaged or cut short ({said})."
            raise Unreadable(cause, "Copy it again, once the run has ended.") from error
    items = [
        _item(array.name, array.type.name, array.unit.name, np.atleast_1d(array.values))
        for array in dataset
    ]
    return dataset.time.to_numpy(), items


def _check_sizes(steps: int, sizes: list[int], file_size: int) -> None:
    if any(size != 1 for size in sizes):
        raise Unreadable(MIKE_AREA.cause, MIKE_AREA.cure)
    if steps <= 0 or not sizes:
        raise NoData("It has a header but no time steps.", "Try again when it holds data.")
    declared = f"It declares {steps:,} times of {len(sizes):,} items"
    if steps * len(sizes) > limits.NETCDF_VALUES:
        cause = f"{declared}, beyond the limit of {limits.NETCDF_VALUES:,} values."
        raise Unreadable(cause, "Split it into smaller files.")
    if 4 * steps * len(sizes) > file_size:
        cause = f"{declared}, and is too short for them."
        raise Unreadable(cause, "Copy it again, once the run has ended.")


def _item(name: str, kind: str, unit: str, values: Floats) -> _Item:
    """MIKE's output at points is named "Place: Quantity"."""
    place, _, quantity = (part.strip() for part in name.rpartition(":"))
    provider = _provider()
    if names.identify(Label(place), provider) and not names.identify(Label(quantity), provider):
        place, quantity = quantity, place
    # Elsewhere a comma sets off a unit, but here "Sign. Wave Height, S" is the swell's.
    quantity = " ".join(quantity.replace(",", " ").replace('"', " ").split())
    is_part = quantity.endswith((" W", " S"))
    description = kind.replace("_", " ") if kind in _TYPES and not is_part else ""
    if is_part and Label(quantity).key not in _NAMES:
        quantity = quantity[:-1] + ("wind sea" if quantity[-1] == "W" else "swell")
    label = Label(quantity, _UNITS.get(unit, unit.replace("_", " ")), description=description)
    return _Item(place, label, values)
