"""MIKE's dfs0, read through mikeio."""

import sys
from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from archive.readers.io import limits
from tests.readers.formats_support import following
from tests.readers.reading import column, read_bytes, refusal, times


@pytest.fixture
def storm(data):
    return (data.parent / "faults/files/ts_storm_4.dfs0").read_bytes()


@pytest.fixture
def dfs0(tmp_path):
    """Makes a file of two hours from {name: (type, unit, values)}."""
    import mikeio

    def make(items):
        time = pd.date_range("2020-03-01", periods=2, freq="h")
        arrays = [
            mikeio.DataArray(
                np.array(values, float),
                time=time,
                item=mikeio.ItemInfo(name, mikeio.EUMType[kind], mikeio.EUMUnit[unit]),
            )
            for name, (kind, unit, values) in items.items()
        ]
        mikeio.Dataset(arrays).to_dfs(tmp_path / "made.dfs0")
        return (tmp_path / "made.dfs0").read_bytes()

    return make


def test_the_places_of_a_real_file_are_asked_about(storm):
    asked = refusal(storm, "storm.dfs0")
    assert "4 series" in asked.cause
    content = following(asked.cure, storm, "storm.dfs0")
    assert (content.rows_read, times(content)[0]) == (397, "2017-10-27T00:00:00")
    assert max(column(content)) == pytest.approx(4.300, abs=5e-4)
    assert max(column(content, "wind_speed")) == pytest.approx(18.97, abs=5e-3)
    assert max(column(read_bytes(storm, select={"station": "F3"}))) == pytest.approx(
        7.142, abs=1e-3
    )


def test_names_types_and_units(dfs0):
    made = dfs0(
        {
            "Sign. Wave Height, S": ("Significant_wave_height", "meter", [9, 9]),
            "Mean Wave Direction, W": ("Mean_Wave_Direction", "degree", [9, 9]),
            "Sign. Wave Height": ("Significant_wave_height", "feet", [10, np.nan]),
            "Max. Wave Height": ("Wave_height", "meter", [5, 6]),
            "Peak Wave Period": ("Wave_period", "second", [8, 9]),
            "Wave Period, T02": ("Wave_period", "second", [5.1, 6]),
            "Peak Wave Direction": ("Mean_Wave_Direction", "radian", [np.pi, np.pi / 2]),
            "Mast": ("Wind_speed", "knot", [36, 18]),
        }
    )
    content = read_bytes(made, "made.dfs0", timezone="+01:00")
    first = {name: values[0] for name, values in content.sea_states.values.items()}
    wanted = {"hm0": 3.048, "hmax": 5, "tp": 8, "tm02": 5.1, "peak_dir": 180, "wind_speed": 18.52}
    assert {name: first[name] for name in wanted} == pytest.approx(wanted, rel=1e-6)
    assert "mean_dir" not in first and column(content)[1] is None
    assert times(content)[0] == "2020-02-29T23:00:00"


def test_items_named_only_by_their_places_are_asked_about(dfs0):
    made = dfs0({f"Buoy {n}": ("Significant_wave_height", "meter", [n, n]) for n in (1, 2)})
    assert "--column hm0=" in refusal(made, "made.dfs0").cure
    assert column(read_bytes(made, "made.dfs0", columns={"hm0": "Buoy 2"})) == [2, 2]


def test_a_grid_is_called_by_its_name(tmp_path):
    import mikeio

    grid = mikeio.Grid1D(nx=3, dx=1)
    mikeio.DataArray(np.ones((1, 3)), geometry=grid).to_dfs(tmp_path / "line.dfs1")
    for name in ("line.dfs1", "renamed.dfs0"):
        assert "line, grid or mesh" in refusal((tmp_path / "line.dfs1").read_bytes(), name).cause


@pytest.mark.parametrize("size", [100, 3000, 20_000, -200])
def test_a_file_cut_short(storm, size):
    assert "Copy it again" in refusal(storm[:size], "storm.dfs0", select={"point": "F3"}).cure


def test_the_declared_size_is_held_against_the_limit(storm, monkeypatch):
    monkeypatch.setattr(limits, "NETCDF_VALUES", 1000)
    assert "397 times of 20 items" in refusal(storm, "storm.dfs0").cause


def test_without_mikeio_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "mikeio", None)
    assert "metocean-archive[mike]" in refusal(b"DHI_DFS_ MIKE Zero", "a.dfs0").cure


@pytest.mark.parametrize("calendar", [True, False])
@pytest.mark.parametrize("equidistant", [True, False])
def test_time_axes_in_hours(tmp_path, calendar, equidistant):
    from mikecore.DfsBuilder import DfsBuilder
    from mikecore.DfsFactory import DfsFactory
    from mikecore.DfsFile import DataValueType, DfsSimpleType
    from mikecore.eum import eumItem, eumQuantity, eumUnit

    factory, builder = DfsFactory(), DfsBuilder.Create("made up", "tests", 1)
    builder.SetDataType(1)
    builder.SetGeographicalProjection(factory.CreateProjectionUndefined())
    hour, start = eumUnit.eumUhour, datetime(2020, 3, 1)
    axes = {
        (True, True): lambda: factory.CreateTemporalEqCalendarAxis(hour, start, 0, 3),
        (True, False): lambda: factory.CreateTemporalNonEqCalendarAxis(hour, start),
        (False, True): lambda: factory.CreateTemporalEqTimeAxis(hour, 0, 3),
        (False, False): lambda: factory.CreateTemporalNonEqTimeAxis(hour),
    }
    builder.SetTemporalAxis(axes[calendar, equidistant]())
    item = builder.CreateDynamicItemBuilder()
    item.Set("Hm0", eumQuantity(eumItem.eumIWaveHeight, eumUnit.eumUmeter), DfsSimpleType.Float)
    item.SetValueType(DataValueType.Instantaneous)
    item.SetAxis(factory.CreateAxisEqD0())
    builder.AddDynamicItem(item.GetDynamicItemInfo())
    builder.CreateFile(str(tmp_path / "made.dfs0"))
    file = builder.GetFile()
    for hours in (0, 3):
        file.WriteItemTimeStepNext(hours, np.array([1.5], np.float32))
    file.Close()
    made = (tmp_path / "made.dfs0").read_bytes()
    assert calendar or "--start" in refusal(made, "made.dfs0").cure
    content = read_bytes(made, "made.dfs0", start=None if calendar else "2020-03-01T00:00Z")
    assert times(content) == ["2020-03-01T00:00:00", "2020-03-01T03:00:00"]
