"""Simulated answers of ERDDAP, read with their metadata."""

import numpy as np
import pytest

from archive.errors import ReadError
from archive.readers.files import InputFile
from archive.readers.options import ReadOptions
from archive.readers.registry import read

T0, T1 = "2021-01-01T00:00:00Z", "2021-01-01T01:00:00Z"
SAMPLES = "".join(f"2021-01-01T00:00:{second:02}Z,{second % 5}\n" for second in range(60))


def answer(text, **variables):
    """Each variable is given by its standard name, or by all its attributes."""
    about = {n: v if isinstance(v, dict) else {"standard_name": v} for n, v in variables.items()}
    options = ReadOptions(format="erddap", metadata={"dataset": "set", "variables": about})
    return read(InputFile.from_bytes("set.csv", text.encode("iso-8859-1")), options)


def series(content):
    return {
        (name, level): values[~np.isnan(values)].round(6).tolist()
        for level, table in content.sea_states.by_level()
        for name, values in table.values.items()
    }


def test_units_senses_and_order():
    content = answer(
        f"time,a,b,c,d\nUTC,ft,degree,knots,°F\n{T1},10,10,10,50\n{T0},NaN,350,0,NaN\n{T1},10,10,10,50\n",
        a={"standard_name": "sea_surface_wave_significant_height", "units": "m"},
        b="sea_surface_wave_to_direction",
        c="wind_speed",
        d="air_temperature",
    )
    assert series(content) == {
        ("hm0", None): [3.048],
        ("mean_dir", None): [170, 190],
        ("wind_speed", None): [0, 5.144444],
        ("air_temperature", None): [10],
    }


def test_a_row_for_each_sensors_level():
    rows = ["4.1,NaN,7,NaN", "0,2,NaN,NaN", "-1,NaN,NaN,12", "-5,NaN,NaN,11", "-50,NaN,NaN,6"]
    body = "".join(f"{T0},{row}\n" for row in rows) + f"{T1},-50,NaN,NaN,6\n{T1},0,3,NaN,NaN\n"
    content = answer(
        f"time,z,h,w,t\nUTC,m,m,m s-1,degree_Celsius\n{body}",
        z={"standard_name": "altitude", "axis": "Z", "positive": "up"},
        h="sea_surface_wave_significant_height",
        w="wind_speed",
        t="sea_water_temperature",
    )
    assert series(content) == {
        ("hm0", None): [2, 3],
        ("wind_speed", None): [7],
        ("wind_height", None): [4.1],
        ("sea_temperature", None): [12],
    }


@pytest.mark.parametrize("with_waves", [False, True])
def test_a_profilers_bins_are_kept_apart(with_waves):
    height = "sea_surface_wave_significant_height" if with_waves else "other"
    body = "".join(f"{t},{z},{z + n},90,2\n" for n, t in enumerate((T0, T1)) for z in (10, 14))
    content = answer(
        f"time,depth,s,d,x\nUTC,m,cm/s,degrees,m\n{body}",
        depth="depth",
        s={"standard_name": "sea_water_speed", "sensor_depth": "2"},
        d="sea_water_velocity_from_direction",
        x=height,
    )
    assert series(content) == {
        **{("current_speed", -10): [0.1, 0.11], ("current_towards", -10): [270, 270]},
        **{("current_speed", -14): [0.14, 0.15], ("current_towards", -14): [270, 270]},
        **({("hm0", None): [2, 2]} if with_waves else {}),
    }
    assert content.depth is None


def test_a_current_meters_components_are_at_its_depth():
    content = answer(
        f"time,depth,u,v\nUTC,m,m/s,m/s\n{T0},4,0.3,0\n",
        depth="depth",
        u="eastward_sea_water_velocity",
        v="northward_sea_water_velocity",
    )
    assert series(content) == {("current_speed", -4): [0.3], ("current_towards", -4): [90]}
    assert (content.rows_read, content.notices) == (1, [])


def test_a_tide_gauges_datum():
    level = {"standard_name": "water_surface_height_above_reference_datum"}
    content = answer(f"time,h\nUTC,m\n{T0},1.25\n", h=level | {"vertical_datum": "NAVD88"})
    assert (series(content), content.datum) == ({("water_level", None): [1.25]}, "NAVD88")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"time,elevation\nUTC,m\n{SAMPLES}", "raw samples"),
        (f"time,hm0\n{T0},1\n", "names and units"),
        (f"time,hm0\nUTC,m\n{T0},1\n{T1}\n", "line 4: It has 1 field"),
        (f"time,hm0\nUTC,m\n{T0},high\n", 'line 3: "high" under "hm0" is no number'),
        (f"time,hm0\nUTC,m\n{T0},1\n{T0},2\n{T1},1\n{T1},2\n", "several series"),
    ],
    ids=["samples", "no units", "a short row", "a word", "two series"],
)
def test_refusals(text, cause):
    with pytest.raises(ReadError, match=cause):
        answer(text, hm0={})


@pytest.mark.parametrize(("kind", "to"), [("Wind", "wind_dir"), ("Current", "current_towards")])
def test_a_speed_along_one_axis_is_a_component(kind, to):
    content = answer(
        f"time,a,b\nUTC,m s-1,m s-1\n{T0},0.3,0.4\n",
        a={"long_name": f"{kind} Speed, Zonal"},
        b={"long_name": f"{kind} Speed (northward)"},
    )
    assert series(content)[f"{kind.lower()}_speed", None] == [0.5]
    assert series(content)[to, None] == [216.869898 if kind == "Wind" else 36.869898]
