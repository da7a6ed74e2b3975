"""Wind sea and swell, as files give them."""

import numpy as np
import pytest

from tests.readers.reading import read_bytes, read_path, row


def one_row(header, cells):
    values = row(read_bytes(f"time;hm0;{header}\n2020-01-01;9;{cells}\n"), "2020-01-01")
    return {name: value for name, value in values.items() if name != "hm0"}


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("shww;mpww;mdww", "1;4;90", {"hm0_wind_sea": 1, "dir_wind_sea": 90}),
        ("shts;mpts;mdts", "2;9;270", {"hm0_swell": 2, "dir_swell": 270}),
        ("VHM0_WW;VTM01_WW;VMDR_WW", "1;4;90", {"hm0_wind_sea": 1, "dir_wind_sea": 90}),
        ("VHM0_SW2;VHM0_SW1;VMDR_SW2;VMDR_SW1", "1;2;3;4", {"hm0_swell": 2, "dir_swell": 4}),
        (
            "Hm0_V;DirM_V;Hm0_F1;Hm0_F2",
            "1;2;3;4",
            {"hm0_wind_sea": 1, "dir_wind_sea": 2, "hm0_swell": 3},
        ),
        ("Swell height (cm);Swell peak period", "200;12", {"hm0_swell": 2, "tp_swell": 12}),
        ("Swell height;Swell mean period", "2;9", {"hm0_swell": 2}),
        ("Hs swell;Swell direction (towards)", "2;90", {"hm0_swell": 2, "dir_swell": 270}),
        ("Primary swell height;Total swell height", "1;2", {"hm0_swell": 2}),
        ("wind_wave_height;wind_wave_direction", "1;90", {"hm0_wind_sea": 1, "dir_wind_sea": 90}),
        ("sea_surface_wind_wave_significant_height", "1", {"hm0_wind_sea": 1}),
        ("hm0_wind_sea;tp_wind_sea", "0;0", {"hm0_wind_sea": 0, "tp_wind_sea": 0}),
        ("Secondary swell height;SWD", "1;200", {}),
    ],
)
def test_names(header, cells, expected):
    assert one_row(header, cells) == expected


def test_nora3s_systems_travel_towards_like_its_whole_sea():
    text = "time,hs,thq,hs_swell,thq_swell\n2020-01-01,2,90,1.5,100\n"
    expected = {"hm0": 2, "mean_dir": 270, "hm0_swell": 1.5, "dir_swell": 280}
    assert row(read_bytes(text), "2020-01-01") == expected


def test_nora3s_systems_add_up_to_its_whole_sea(data):
    values = read_path(data / "netcdf/NORA3_SULA.nc").sea_states.values
    both = np.hypot(values["hm0_wind_sea"], values["hm0_swell"])
    assert np.median(both / values["hm0"]) == pytest.approx(1, abs=0.01)
    is_swell = values["hm0_swell"] > 5 * values["hm0_wind_sea"]
    apart = (values["dir_swell"] - values["mean_dir"] + 180) % 360 - 180
    assert np.median(np.abs(apart[is_swell])) < 5
