"""Known values in random NetCDF layouts: only those values, or a clear refusal, may come back."""

import random

import numpy as np
import pytest

from archive.errors import ReadError
from tests.readers.netcdf_files import made
from tests.readers.reading import read_bytes

STATIONS = ("Alpha", "Bravo", "Charlie")
WAVE = "sea_surface_wave_"
# Ours: the range of its values, names that files give it, its CF name, and units with their size.
LENGTHS = {"m": 1, "meters": 1, "cm": 0.01, "ft": 0.3048}
ANGLES = {"degree": 1, "degrees_true": 1, "rad": 180 / np.pi}
QUANTITIES = {
    "hm0": ((0.5, 12), "hm0 VHM0 WSSH Hs", WAVE + "significant_height", LENGTHS),
    "tp": (
        (4, 18),
        "tp VTPK peak_period",
        WAVE + "period_at_variance_spectral_density_maximum",
        {"s": 1},
    ),
    "mean_dir": ((10, 350), "VMDR mean_wave_direction", WAVE + "from_direction", ANGLES),
    "wind_speed": (
        (1, 30),
        "wspd wnd wind_speed",
        "wind_speed",
        {"m s-1": 1, "knots": 1852 / 3600},
    ),
    "wind_dir": ((10, 350), "wdir wind_direction", "wind_from_direction", ANGLES),
}
TIME_UNITS = {
    "seconds since 1970-01-01": (1577836800, 3600),
    "days since 1950-01-01T00:00:00Z": (25567, 1 / 24),
    "minutes since 2020-01-01 10:00:00 +10:00": (0, 60),
}
IRRELEVANT = (
    "Dates in the log are yyyy-mm-dd",
    "The hull is 90 cm wide, and the mast 6 ft high",
    "Checked by the National Oceanographic Centre",
    "Not magnetic; not the oceanographic convention",
    "The buoy drifted towards the coast in 2019, going aground",
    "Serviced at 10:00 AEST",
)
DECOYS = {
    "hs_swell": {"units": "m", "standard_name": "sea_surface_swell_wave_significant_height"},
    "current_direction_std": {"units": "degree"},
    "battery": {"units": "V"},
}


class Layout:
    """Lays out (station, time) arrays. Each station has some of the hours."""

    def __init__(self, chance, count):
        self.kind = chance.choice(
            ["orthogonal", "incomplete", "contiguous", "indexed", "rows", "groups"]
        )
        self.instance = chance.choice(["station", "trajectory", "buoy", "feature"])
        self.held = np.array(
            [[chance.random() < 0.7 or n < 3 for n in range(9)] for _ in range(count)]
        )
        self.is_transposed = chance.random() < 0.3
        self.owner = np.nonzero(self.held)[0]
        self.order = np.arange(len(self.owner))
        if self.kind in ("indexed", "rows"):
            chance.shuffle(self.order)

    def place(self, name, values, about, fill):
        if self.kind == "groups":
            parts = zip(STATIONS, values, self.held, strict=False)
            return {f"{station}/{name}": ("obs", row[held], about) for station, row, held in parts}
        if self.kind not in ("orthogonal", "incomplete"):
            return {name: ("obs", values[self.held][self.order], about)}
        if self.kind == "orthogonal" and name == "time":
            return {name: ("obs", values[0], about)}
        values = np.where(self.held, values, fill).astype(values.dtype)
        if self.kind == "incomplete":
            values = np.take_along_axis(values, np.argsort(~self.held, kind="stable"), axis=1)
        axes = [self.instance, "obs"][:: -1 if self.is_transposed else 1]
        return {name: (" ".join(axes), values.T if self.is_transposed else values, about)}

    def names(self):
        names, role = np.array(STATIONS[: len(self.held)]), {"cf_role": "timeseries_id"}
        if self.kind in ("groups", "rows"):
            return (
                {"label": ("obs", names[self.owner[self.order]], role)}
                if self.kind == "rows"
                else {}
            )
        links = {
            "contiguous": (
                self.instance,
                np.int32(self.held.sum(axis=1)),
                {"sample_dimension": "obs"},
            ),
            "indexed": (
                "obs",
                np.int32(self.owner[self.order]),
                {"instance_dimension": self.instance},
            ),
        }
        link = {"link": links[self.kind]} if self.kind in links else {}
        return {"label": (self.instance, names, role)} | link


def packed(chance, values, about):
    """As floats of either size, or as short integers with a scale; and the fill value."""
    kind = chance.choice([np.float64, np.float32, np.int16])
    fill = kind(-32767 if kind is np.int16 else chance.choice([np.nan, -999, 1e20]))
    if kind is np.int16:
        about = about | {"scale_factor": values.max() / 60_000, "add_offset": values.max() / 2}
        values = np.round((values - about["add_offset"]) / about["scale_factor"])
    return values.astype(kind), about | {"_FillValue": fill}, fill


def random_file(chance):
    count = chance.choice([1, 2, 3])
    layout, numbers = Layout(chance, count), np.random.default_rng(chance.getrandbits(32))
    unit, (first, step) = chance.choice(list(TIME_UNITS.items()))
    hours = np.tile(first + step * np.arange(9.0), (count, 1))
    variables = layout.place("time", hours, {"units": unit}, np.nan) | layout.names()
    truth = {}
    for ours in ["hm0", *chance.sample(list(QUANTITIES)[1:], chance.randint(0, 4))]:
        span, names, standard_name, sizes = QUANTITIES[ours]
        values = truth[ours] = numbers.uniform(*span, (count, 9))
        unit, size = chance.choice(list(sizes.items()))
        name, about = (
            chance.choice(names.split()),
            {"units": unit, "comment": chance.choice(IRRELEVANT)},
        )
        if chance.random() < 0.6:
            if "_from_" in standard_name and chance.random() < 0.5:
                standard_name, values = (
                    standard_name.replace("_from_", "_to_"),
                    (values + 180) % 360,
                )
            about["standard_name"] = standard_name
            name = chance.choice([name, f"var{len(truth)}"])
        variables |= layout.place(name, *packed(chance, values / size, about))
    for name in chance.sample(list(DECOYS), chance.randint(0, 3)):
        variables |= layout.place(name, numbers.uniform(1, 9, (count, 9)), DECOYS[name], np.nan)
    model = "NETCDF4" if layout.kind == "groups" else chance.choice(["NETCDF4", "NETCDF3_CLASSIC"])
    shuffled = dict(chance.sample(list(variables.items()), len(variables)))
    return made(shuffled, model, comment=chance.choice(IRRELEVANT)), layout, truth


@pytest.mark.parametrize("seed", range(4))
def test_only_the_written_values_come_back(seed):
    chance = random.Random(seed)
    for _ in range(40):
        data, layout, truth = random_file(chance)
        station = chance.randrange(len(layout.held))
        if len(layout.held) > 1:
            with pytest.raises(ReadError, match="never blended"):
                read_bytes(data, "random.nc", near=(60, 5))
        select = {"group" if layout.kind == "groups" else "label": STATIONS[station]}
        content = read_bytes(data, "random.nc", select=select)
        rows, held = content.sea_states, layout.held[station]
        filled = ~np.isnan(rows.values["hm0"])
        hours = (rows.time[filled] - np.datetime64("2020-01-01")) / np.timedelta64(1, "h")
        assert hours.tolist() == np.flatnonzero(held).tolist()
        assert rows.values.keys() - DECOYS.keys() - {"hm0_swell"} == truth.keys()
        for name, values in truth.items():
            assert rows.values[name][filled] == pytest.approx(values[station, held], abs=0.01)
        assert not content.magnetic_north
