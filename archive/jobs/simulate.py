"""A simulated raw record, as a file that `ingest` reads."""

import os
import secrets
import sys
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from archive.arrays import Floats
from archive.errors import UsageError
from archive.text import parse_time
from archive.waves.design_spectra import ochi_hubble_period
from archive.waves.simulation import WaveSystem, simulate_sea
from archive.writing import whole_file

Numbers = float | Sequence[float] | None

MOST_SAMPLES = 6_000_000  # a month at 2 Hz, and about 1 GB of memory

_UNITS = {"elevation": "m", "east": "m", "north": "m", "pressure": "Pa", "u": "m/s", "v": "m/s"}
_DECIMALS = {"m": 5, "Pa": 2, "m/s": 5}
_ROWS_AT_ONCE = 50_000
_DEFAULT_TP = 8.0


def simulate(
    output: str | os.PathLike[str] | None,
    *,
    hm0: Numbers = 2,
    tp: Numbers = None,
    direction: Numbers = 270,
    spread: Numbers = 22.5,
    gamma: Numbers = None,
    spectrum: str | Sequence[str] = "jonswap",
    shape: Numbers = None,
    duration: float = 180,
    rate: float = 2,
    start: str | datetime = "2020-01-01",
    channels: Sequence[str] = ("elevation", "east", "north"),
    depth: float | None = None,
    sensor_height: float | None = None,
    seed: int | None = None,
) -> int:
    """From the options of `metocean simulate`."""
    sea = {"hm0": hm0, "tp": tp, "direction": direction, "spread": spread, "gamma": gamma}
    kinds = [name.strip().lower().replace("_", "-") for name in np.ravel(spectrum).astype(str)]
    given = {
        name: np.ravel(v).tolist() for name, v in (sea | {"shape": shape}).items() if v is not None
    }
    if not given.get("hm0"):
        raise UsageError("--hm0 takes a height in m for each wave system.")
    return write_simulated_record(
        output,
        _wave_systems(given | {"spectrum": kinds}),
        minutes=duration,
        rate=rate,
        start=start,
        channels=channels,
        depth=depth,
        sensor_height=sensor_height,
        seed=seed,
    )


def _wave_systems(parameters: Mapping[str, Sequence[Any]]) -> list[WaveSystem]:
    """Systems from lists by the names of `WaveSystem`: a value each, or one for all."""
    given = {name: list(values) for name, values in parameters.items() if values}
    count = max(map(len, given.values()))
    for name, values in given.items():
        if len(values) not in (1, count):
            raise UsageError(
                f"There are {count} wave systems, but --{name} has {len(values)} values. "
                "Give one value for each system, or one for all."
            )
    return [
        _wave_system({name: values[number % len(values)] for name, values in given.items()})
        for number in range(count)
    ]


def _wave_system(given: dict[str, Any]) -> WaveSystem:
    by_height = given.get("spectrum") == "ochi-hubble" and "shape" not in given
    tp = float(ochi_hubble_period(given["hm0"])) if by_height else _DEFAULT_TP
    return WaveSystem(**given) if "tp" in given else WaveSystem(**given, tp=tp)


def write_simulated_record(
    output: str | os.PathLike[str] | None,
    systems: Sequence[WaveSystem],
    *,
    minutes: float,
    rate: float,
    start: str | datetime,
    channels: Sequence[str],
    depth: float | None = None,
    sensor_height: float | None = None,
    seed: int | None = None,
) -> int:
    """Write the record as CSV, to standard output without a file, and return its samples."""
    if minutes * 60 * rate > MOST_SAMPLES:
        raise UsageError(
            f"That is more than {MOST_SAMPLES:,} samples. "
            "Write several shorter files, each with its own --start."
        )
    first = np.datetime64(parse_time(start).replace(tzinfo=None), "us")
    seed = secrets.randbelow(10**6) if seed is None else seed  # so that the file can name it
    record = simulate_sea(
        systems,
        minutes * 60,
        rate,
        channels=channels,
        depth=np.inf if depth is None else depth,
        sensor_height=sensor_height,
        seed=seed,
    )
    text = _as_csv(_label(systems, depth, sensor_height, seed), record, first, rate)
    if output is None:
        sys.stdout.writelines(text)
    else:
        with (
            whole_file(Path(output)) as draft,
            draft.open("w", encoding="utf-8", newline="") as file,
        ):
            file.writelines(text)
    return len(record[channels[0]])


def _label(
    systems: Sequence[WaveSystem], depth: float | None, sensor_height: float | None, seed: int
) -> str:
    """What the file is, with enough to make it again."""
    seas = " and ".join(
        f"{system.hm0:g} m at {system.tp:g} s from {system.direction:g} degrees"
        f" ({' and '.join(_particulars(system))})"
        for system in systems
    )
    water = "deep water" if depth is None else f"{depth:g} m of water"
    sensor = "" if sensor_height is None else f" Sensor {sensor_height:g} m above the bed."
    return f"A simulated sea of {seas} in {water}.{sensor} Seed {seed}. Not a measurement."


def _particulars(system: WaveSystem) -> Iterator[str]:
    yield f"spread {system.spread:g}"
    if system.spectrum != "jonswap":
        yield f"spectrum {system.spectrum}"
    if system.gamma:
        yield f"gamma {system.gamma:g}"
    if system.shape:
        yield f"shape {system.shape:g}"


def _as_csv(
    label: str, record: dict[str, Floats], first: np.datetime64, rate: float
) -> Iterator[str]:
    yield f"# {label}\n"
    yield ",".join(["time", *(f"{name} ({_UNITS[name]})" for name in record)]) + "\n"
    line = ",".join(["%s", *(f"%.{_DECIMALS[_UNITS[name]]}f" for name in record)]) + "\n"
    samples = len(next(iter(record.values())))
    time = first + np.round(np.arange(samples) * 1e6 / rate).astype("timedelta64[us]")
    unit = next(u for u in ("s", "ms", "us") if (time.astype(f"datetime64[{u}]") == time).all())
    for start in range(0, samples, _ROWS_AT_ONCE):
        part = slice(start, start + _ROWS_AT_ONCE)
        stamps = np.datetime_as_string(time[part].astype(f"datetime64[{unit}]"), timezone="UTC")
        rows = zip(stamps, *(values[part].tolist() for values in record.values()), strict=True)
        yield "".join(line % row for row in rows)
