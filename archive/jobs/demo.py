"""The files of a simulated station, for trying the whole job without any data."""

from pathlib import Path

import numpy as np

from archive.climate.simulation import simulate_station, simulate_water
from archive.jobs.simulate import write_simulated_record
from archive.jobs.stations import add_station
from archive.store.bulk import Columns, as_datetime
from archive.store.database import Connection
from archive.store.runs import Parameters, remember_parameters
from archive.store.stations import ensure_source, find_station
from archive.waves.simulation import WaveSystem

STATION = "simulated"

_YEARS, _SEED, _DEPTH = 30, 7, 120.0
_END = np.datetime64(f"{1995 + _YEARS}-01-01")
_OUTAGES = (
    ("1999-11-20", "2000-03-10"),
    ("2008-05-02", "2008-08-30"),
    ("2016-12-05", "2017-01-25"),
)
_FALSE_SPIKE = np.datetime64("2011-07-14T05")
_RAW_HOURS, _HOURS_A_FILE = 72, 3
_POSITION = 58.0, 2.0
_WATER_FROM, _CURRENT_LEVEL = np.datetime64("2020-01-01"), -2.0
# What a user would have stated with `extremes` and `operability`, by the kind of run.
_OPTIONS: dict[str, Parameters] = {
    "extremes:wind_speed": {"wind_height": 10.0, "averaging_minutes": 60.0, "hub_height": 150.0},
    "operability": {
        "operations": {
            "lift": {"limits": {"hm0": 2.0, "wind_speed": 10.0}, "hours": 24.0, "with": []}
        },
        "references": [],
    },
}


def prepare(conn: Connection, folder: Path) -> tuple[list[Path], list[Path]]:
    """Make the station, and its files in two deliveries: the second shows what an update moves."""
    if find_station(conn, STATION) is None:
        add_station(conn, STATION, "Simulated station: not a measurement", *_POSITION, _DEPTH)
        for kind, options in _OPTIONS.items():
            remember_parameters(conn, ensure_source(conn, STATION, "reported"), kind, options)
    series = simulate_station(_YEARS, _SEED, "1995-01-01")
    raw = _write_worst_storm(series, folder)
    years = _write_years(_with_faults(series), folder)
    return years[:-3] + raw, [*years[-3:], _write_water(series, folder)]


def _with_faults(series: Columns) -> Columns:
    """What real buoys suffer from, so that quality control and coverage have work to do."""
    time = series["time"]
    working = time < _END
    for start, end in _OUTAGES:
        working &= (time < np.datetime64(start)) | (time >= np.datetime64(end))
    series = series | {"hm0": np.where(time == _FALSE_SPIKE, 14.2, series["hm0"])}
    return {name: values[working] for name, values in series.items()}


def write_sea_states(
    path: Path, series: Columns, about: str = "sea states. Not a measurement."
) -> Path:
    """Simulated sea states as a CSV file that says what it is."""
    stamps = np.datetime_as_string(series["time"], "m", "UTC")
    cells = [(stamps if name == "time" else values).tolist() for name, values in series.items()]
    line = ",".join("%s" for _ in series) + "\n"
    header = f"# Simulated {about}\n" + ",".join(series) + "\n"
    path.write_text(header + "".join(line % row for row in zip(*cells, strict=True)))
    return path


def _write_years(series: Columns, folder: Path) -> list[Path]:
    years = series["time"].astype("M8[Y]")
    return [
        write_sea_states(
            folder / f"simulated-{year}.csv",
            {name: values[years == year] for name, values in series.items()},
        )
        for year in np.unique(years)
    ]


def _write_water(series: Columns, folder: Path) -> Path:
    """A tide gauge and a current meter that came in the last years."""
    recent = (series["time"] >= _WATER_FROM) & (series["time"] < _END)
    water = simulate_water({name: values[recent] for name, values in series.items()}, _SEED)
    water["current_level"] = np.full(recent.sum(), _CURRENT_LEVEL)
    about = "water level and current. Not a measurement.\n# Datum: CD"
    return write_sea_states(folder / "simulated-water.csv", water, about)


def _write_worst_storm(series: Columns, folder: Path) -> list[Path]:
    """A buoy's heave and displacements in the days around the highest sea state."""
    peak = int(series["hm0"].argmax())
    paths = []
    for hour in range(peak - _RAW_HOURS // 2, peak + _RAW_HOURS // 2, _HOURS_A_FILE):
        middle = hour + _HOURS_A_FILE // 2
        start = as_datetime(series["time"][hour])
        paths.append(folder / f"simulated-raw-{start:%Y%m%dT%H}.csv")
        write_simulated_record(
            paths[-1],
            [WaveSystem(*(float(series[name][middle]) for name in ("hm0", "tp", "mean_dir")))],
            minutes=60 * _HOURS_A_FILE,
            rate=1.28,
            start=start,
            channels=("elevation", "east", "north"),
            depth=_DEPTH,
            seed=hour,
        )
    return paths
