"""Formats register themselves, and their versions rise with what they give."""

import hashlib
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from archive.model.quantities import FILE_VARIABLES
from archive.model.variables import VARIABLES
from archive.readers import formats, registry
from archive.readers.registry import reader_version
from tests.readers.reading import read_bytes, read_path, refusal

NEW_FORMAT = """
from archive.readers.declaration import Precedence, Reader


def read(source):
    import numpy as np

    from archive.model.records import Content, SeaStates

    lines = [line for block in source.text.blocks(first=2) for line in block.lines]
    times, heights = zip(*(line.split(">") for line in lines))
    rows = SeaStates(np.array(times, "M8[us]"), {"hm0": np.array(heights, float) / 10})
    return Content("acme", "acme", sea_states=rows, rows_read=len(lines))


READERS = (
    Reader(
        formats=("acme",),
        version=3,
        suffixes=(".json",),
        precedence=Precedence.FIRST_LINES,
        detect=lambda source: source.text.head[0] == "ACME",
        read=read,
    ),
)
"""
ACME = "ACME\n2020-01-01T00:00>15\n2020-01-01T01:00>25\n"
FIRST_FORMATS = (
    *("table", "xlsx", "netcdf", "ndbc-stdmet", "ndbc-spec", "datawell-his", "wis-oneline"),
    *("raw", "datawell-raw", "datawell-spt", "spotter-flt"),
    *("ndbc-swden", "ndbc-swdir", "ndbc-swdir2", "ndbc-swr1", "ndbc-swr2"),
)


@pytest.fixture
def acme(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("formats")
    (folder / "acme.py").write_text(NEW_FORMAT)
    monkeypatch.setattr(formats, "__path__", [*formats.__path__, str(folder)])
    registry.readers.cache_clear()
    yield
    registry.readers.cache_clear()
    sys.modules.pop("archive.readers.formats.acme", None)


def test_a_format_is_one_module(acme, metocean, tmp_path):
    (tmp_path / "buoy.json").write_text(ACME)  # in a folder, such a name is otherwise passed over
    metocean("ingest", "pier", tmp_path)
    assert metocean.rows("SELECT hm0 FROM sea_states ORDER BY time") == [(1.5,), (2.5,)]
    assert metocean.value("SELECT format FROM files") == "acme"
    assert reader_version("acme") == 3


def test_a_new_format_is_known_to_the_option_and_by_its_suffix(acme):
    assert read_bytes(ACME.replace("ACME", "?"), format="acme").rows_read == 2
    assert type(refusal("<html>404", "buoy.json")).__name__ == "ReadError"


def test_every_stored_format_has_a_version():
    assert all(reader_version(name) >= 1 for name in FIRST_FORMATS)
    assert reader_version("unheard-of") == 0
    assert len(set(registry.format_names())) == len(registry.format_names())


def test_a_catalogue_entry_raises_the_formats_that_could_hold_it(monkeypatch):
    before = {name: reader_version(name) for name in FIRST_FORMATS}
    monkeypatch.setitem(VARIABLES, "made_up", replace(VARIABLES["air_pressure"], name="made_up"))
    risen = {name for name in FIRST_FORMATS if reader_version(name) > before[name]}
    assert risen == {"table", "xlsx", "netcdf", "ndbc-stdmet", "ndbc-spec"}


def test_versions_and_options_need_no_heavy_library():
    script = """
import sys, time
import archive.model.variables
start = time.process_time()
from archive.readers import registry
assert registry.reader_version("table") > 1
print(time.process_time() - start)
from archive.readers import file_names, files, options
options.ReadOptions(format="netcdf", units={"air_temperature": "K"}).check()
print(*{"numpy", "netCDF4", "openpyxl"} & sys.modules.keys())
"""
    runs = [subprocess.check_output([sys.executable, "-c", script], text=True) for _ in range(3)]
    assert [run.split()[1:] for run in runs] == [[]] * 3
    assert min(map(float, runs)) < 0.03


# What follows guards the versions, and not the values. When a digest changes, stored files of that
# format must be read again: raise its version or an entry of versions.py, and then record both.
RECORDED_CATALOGUE_SIZE = 28
RECORDED = {
    "tables/C44131*": (18, "24a09127"),
    "tables/CCO*": (18, "9a2ce258"),
    "tables/CDIP*": (18, "82d66116"),
    "tables/spotter*": (18, "841affc2"),
    "netcdf/AR_TS*": (18, "6c84b751"),
    "netcdf/028p0*": (18, "c448dade"),
    "water_level/490*": (18, "641e98ed"),
    "water_level/CO-OPS*": (18, "50cc0dcb"),
    "water_level/h755a*": (4, "3b14bc5c"),
    "current/44029*": (18, "7ae32e3d"),
    "current/s08010*": (18, "df5b2f10"),
    "ndbc/46035/*1999*": (17, "9d44c567"),
    "ndbc/realtime/*.spec": (17, "c97900c4"),
    "ndbc/realtime/*.swdir": (3, "54923c9c"),
    "ndbc/46022/*1996*": (3, "695bbbfc"),
    "raw/datawell/*.raw": (3, "ac4d4ce8"),
    "raw/datawell_results/*.his": (5, "30619709"),
    "raw/datawell_results/*.spt": (2, "cabd5c0d"),
    "raw/spotter_no_sea/*": (3, "97706f9f"),
}


@pytest.fixture
def recorded_catalogue(monkeypatch):
    """Later entries raise the versions by themselves."""
    for name in list(VARIABLES)[RECORDED_CATALOGUE_SIZE:]:
        monkeypatch.delitem(VARIABLES, name)


def digest(content):
    arrays = []
    if rows := content.sea_states:
        arrays += [rows.time.astype(float), *rows.values.values(), *rows.flags.values()]
        for level, held in rows.further_levels.items():
            arrays += [[level], *held.values.values(), *held.flags.values()]
    for one in content.spectra:
        arrays += [one.time.astype(float), one.frequency, one.bandwidth, *one.parts.values()]
    for stretch in content.raw or ():
        arrays += [[stretch.start.astype(float), stretch.rate], *stretch.channels.values()]
    # Sums to six digits are the same on every processor.
    sums = [f"{np.nansum(values, dtype=float):.6g} {np.isnan(values).sum()}" for values in arrays]
    return hashlib.sha256(" ".join(sums).encode()).hexdigest()[:8]


@pytest.mark.parametrize("pattern", RECORDED)
def test_other_rows_need_another_version(data, recorded_catalogue, pattern):
    content = read_path(min(data.glob(pattern)))
    assert (reader_version(content.format), digest(content)) == RECORDED[pattern]


def test_other_aliases_need_another_version(recorded_catalogue):
    said = [
        (q.name, q.unit, q.standard_name, q.aliases, q.vague_aliases)
        for q in FILE_VARIABLES.values()
    ]
    assert (reader_version("table"), hashlib.sha256(repr(said).encode()).hexdigest()[:8]) == (
        18,
        "2f3ccfb5",
    )
