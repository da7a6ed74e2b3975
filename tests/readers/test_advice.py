"""Every refusal of a table that names an option is followed here, and must then read the file."""

import ast
import inspect
import re
import shlex
from pathlib import Path

import pytest

from archive import readers
from archive.errors import ReadError
from archive.readers.errors import Unreadable
from archive.readers.files import InputFile
from archive.readers.options import ReadOptions
from archive.readers.registry import read
from tests.readers.reading import workbook

ROOT = Path(readers.__file__).parent
COVERED = (
    *("registry.py", "accounting.py", "places.py", "columns/*.py", "table/*.py", "time/*.py"),
    *("values/*.py", "formats/ndbc/*.py", "formats/datawell/*.py", "formats/xlsx/*.py"),
    *("formats/table.py", "formats/spotter.py", "formats/wis.py"),
)


def hourly(header, cells, count=6):
    lines = (f"2020-01-01 {n:02}:00,{cells.format(n=n)}\n" for n in range(count))
    return f"time,{header}\n" + "".join(lines)


def samples(header, cells, times=None):
    times = times or [f"2020-01-01T00:{n // 60:02}:{n % 60:02}Z" for n in range(40)]
    lines = (f"{time},{cells.format(n=n % 7)}\n" for n, time in enumerate(times))
    return f"time,{header}\n" + "".join(lines)


def twice(header, cells):
    lines = (f"2020-01-01 0{h}:00,{cells.format(n=n)}\n" for h in range(4) for n in (1, 2))
    return f"time,{header}\n" + "".join(lines)


GOOD = hourly("hm0", "1")
NDBC_PART = "#YY MM DD hh mm .0200 .0325 .0375\n2020 01 01 00 00 120 130 140\n"
SHEET = [["time", "hs"], ["2020-01-01", 1], ["2020-01-02", 1]]
TWO_SHEETS = workbook(A=SHEET, B=SHEET)
STATIONS = workbook(**{n: [["time", "site", "hs"], [f"2020-01-0{n}", n, 1]] for n in "12"})
CAMPAIGN = ["01/13", "01/14", "01/15", "02/01", "03/01", "04/01"]
LEVELS = "".join(f"2020-01-01,{level},{level / 20}\n" for level in range(1, 203))
UNEVEN = [f"2020-01-01T00:{n // 60:02}:{n % 60:02}Z" for n in range(0, 3000) if n % 7 in (0, 1, 2)]
NAMED, TIMED = "--channels elevation", "--start 2020-01-01 --rate 2"
PRESSURE = "--unit pressure=dbar --sensor-height 1"
# The file's name and text, the options that it is refused with, and those that the cure leads to.
CASES = [
    ("a.csv", GOOD, "--rate 2", ""),
    ("a.csv", hourly("hs,unit", "1,m") + "2020-01-02 00:00,9,ft\n", "", "--select unit=ft"),
    ("a.csv", GOOD, "--format netcdf", "--format table"),
    ("a.nc", GOOD, "", "--format table"),
    ("a.csv", GOOD, "--format ndbc-stdmet", ""),
    ("a.csv", GOOD, "--format ndbc-swden", ""),
    ("a.csv", GOOD, "--format spotter-flt", ""),
    ("46035w2020.txt", NDBC_PART, "--format ndbc-swr1", ""),
    ("zip/a.md", GOOD, "", "--format table"),
    ("a.txt", NDBC_PART, "", "--format ndbc-swdir"),
    ("a.raw", "0,1,2,3\n" * 9, "", "--start 2020-01-01"),
    ("a.raw", "0.5\n" * 9, TIMED, f"{TIMED} {NAMED}"),
    ("a.his", "2020-01-01,1\n", "", "--format table --column time=1 --column hm0=2"),
    ("a.csv", "2020-01-01,1\n", "", "--column time=1 --column hm0=2"),
    ("a.csv", GOOD, "--column hm0=Hs", "--column hm0=hm0"),
    ("a.csv", hourly("Hs (fathoms),x", "1,1"), "", "--unit hm0=ft"),
    ("a.csv", hourly("Hs,Hs", "1,2"), "", "--column hm0=3"),
    ("a.csv", hourly("Hs", "150"), "", "--unit hm0=cm"),
    ("a.csv", hourly("Bølge,Tp", "1,9"), "", "--column hm0=Bølge"),
    ("a.csv", hourly("Bølge,sst", "1,290"), "", "--column hm0=Bølge"),
    ("a.csv", hourly("Bølge,Hs", "1,"), "", "--column hm0=Bølge"),
    ("a.csv", hourly("Bølge,Hs", "1,high"), "", "--column hm0=Bølge"),
    ("a.csv", hourly("speed,direction,wspd", "1,{n},3"), "", "--column wind_dir=direction"),
    ("a.csv", "# Hs has been written in feet\n" + hourly("Hs", "1"), "", "--unit hm0=feet"),
    ("a.csv", "# Hs has been written in feet\n" + hourly("Hs", "1"), "", "--unit hm0=m"),
    ("a.csv", "# Directions are Cartesian\n" + hourly("Hs,Dp", "1,9"), "", "--unit peak_dir=from"),
    ("a.csv", "when,hm0\n1600000000,1\n", "", "--column time=when"),
    ("a.csv", "time,hm0\n1,1\n2,1\n", "", "--unit 'time=hours since 2020-01-01'"),
    ("a.csv", "time (months since 2020-01-01),hm0\n1,1\n", "", "--unit 'time=days since 2020-1-1'"),
    (
        "a.csv",
        "time,hs\n" + "".join(f"170101{n:02}00,1\n" for n in range(9)),
        "",
        "--unit time=epoch",
    ),
    ("a.csv", "time,hs\n03/04/2019,1\n", "", "--date-order dmy"),
    ("a.csv", "time,hs\n21/03/14,1\n21/03/15,1\n21/03/16,1\n", "", "--date-order ymd"),
    ("a.csv", "time,hs\n13/04/2019,1\n", "--date-order mdy", "--date-order dmy"),
    ("a.csv", "time,hs\n" + "".join(f"{d}/2019,1\n" for d in CAMPAIGN), "", "--date-order mdy"),
    ("a.csv", GOOD.replace("time", "time (local)"), "", "--timezone America/New_York"),
    ("a.csv", GOOD.replace(":00,", ":00 IST,"), "", "--timezone Asia/Kolkata"),
    ("a.csv", "Times are UTC+1\nTime zone: UTC+2\n" + GOOD, "", "--timezone=-05:00"),
    ("a.csv", "Times follow the clock on AEST\n" + GOOD, "", "--timezone +10:00"),
    ("a.csv", twice("site,hm0", "Pier {n},{n}"), "", "--select 'site=Pier 1'"),
    ("a.csv", twice("site,hm0", "{n},{n}"), "--select site=3", "--select site=2"),
    ("a.csv", twice("hm0", "{n}"), "", "--select series=1"),
    ("a.csv", twice("hm0", "{n}"), "--select series=3", "--select series=1"),
    ("a.csv", GOOD + "2020-01-01 05:00,2\n", "--select series=1", ""),
    ("a.csv", twice("z,wspd", "{n}0,{n}"), "", "--column wind_height=z"),
    ("a.csv", "time,wind_height,wspd\n" + LEVELS, "", "--select wind_height=10"),
    ("a.csv", hourly("cspd,cdir", "0.5,90"), "", "--unit current_towards=from"),
    ("a.csv", hourly("uo,vo", "30,40"), "", "--unit current_speed=cm/s"),
    ("a.csv", hourly("cspd,hab", "0.5,1"), "", "--water-depth 20"),
    ("a.csv", hourly("cspd,level", "0.5,1"), "", "--column current_depth=3"),
    ("a.csv", hourly("water level,sigma,datetime", "0.5,0,"), "", "--unit water_level=ft"),
    ("a.csv", hourly("wl,type", "0.5,prediction"), "", "--column tide=wl"),
    ("predicted.csv", hourly("wl", "0.5"), "", "--column water_level=wl"),
    ("a.csv", hourly("wl (m NAP)", "0.5"), "--datum CD", "--datum NAP"),
    ("a.csv", hourly("wl,datum", "0.5,CD") + "2020-02-01,0.1,MSL\n", "", "--select datum=CD"),
    (
        "a.csv",
        "date,kl,hs\n" + "".join(f"2020-01-01,{n},{n}\n" for n in range(4)),
        "",
        "--column hour=kl",
    ),
    (
        "a.csv",
        "time,n,f,density\n" + "".join(f"2020-01-01,{n},0.{f},1\n" for n in "12" for f in "12"),
        "",
        "--select n=1",
    ),
    ("a.csv", twice("lat,lon,hm0", "6{n},3,{n}"), "", "--lat 61 --lon 3"),
    ("a.xlsx", TWO_SHEETS, "", "--select sheet=A"),
    ("a.xlsx", TWO_SHEETS, "--select sheet=C", "--select sheet=A"),
    ("a.xlsx", STATIONS, "", "--select sheet=1"),
    ("a.csv", "0.5\n" * 9, TIMED, f"{NAMED} {TIMED}"),
    ("a.csv", "0.5\n" * 9, NAMED, f"{NAMED} {TIMED}"),
    ("a.csv", samples("eta", "0.{n}", range(40)), "", "--start 2020-01-01"),
    ("a.csv", samples("eta", "0.{n}", ["2020-01-01T00:00Z"]), "", "--rate 2"),
    (
        "a.csv",
        samples("eta", "0.{n}", range(0, 9000, 500)),
        "--start 2020-01-01",
        "--start 2020-01-01 --unit time=ms",
    ),
    ("a.csv", samples("eta", "0.{n}"), "--rate 2", ""),
    ("a.csv", samples("eta", "0.{n}", UNEVEN), "", f"--channels=-,elevation {TIMED}"),
    ("a.csv", samples("eta", "{n}0"), "", "--unit elevation=cm"),
    ("a.csv", samples("eta,east,y2", "0.{n},1,1"), "", "--column north=y2"),
    ("a.csv", samples("eta,east", "0.{n},1"), "", "--column east="),
    ("a.csv", samples("h", "0.{n}"), "--format raw", "--format raw --channels time,elevation"),
    ("a.csv", samples("pressure", "1.{n}"), "", PRESSURE),
]


def read_with(name, text, typed):
    """Read as the command does with these options."""
    words = [
        piece
        for word in shlex.split(typed)
        for piece in (word.split("=", 1) if word[:2] == "--" else [word])
    ]
    options = {"columns": {}, "units": {}, "select": {}}
    for flag, value in zip(words[::2], words[1::2], strict=True):
        field = {"--column": "columns", "--unit": "units"}.get(flag, flag[2:].replace("-", "_"))
        if isinstance(options.get(field), dict):
            options[field].update([value.split("=", 1)])
        elif field in ("rate", "sensor_height", "water_depth", "lat", "lon"):
            options[field] = float(value)
        else:
            options[field] = value.split(",") if field == "channels" else value
    near = (options.pop("lat"), options.pop("lon")) if "lat" in options else None
    options = ReadOptions(**options)
    options.check()
    data = text.encode() if isinstance(text, str) else text
    content = read(InputFile.from_bytes(name, data, named="/" not in name), options, near)
    return list(content.raw or []) or content.spectra or content.sea_states


@pytest.mark.parametrize(("name", "text", "refused", "advised"), CASES, ids=range(len(CASES)))
def test_the_advice_works(name, text, refused, advised):
    with pytest.raises(ReadError) as caught:
        read_with(name, text, refused)
    before, after = (set(re.findall(r"--[a-z][a-z-]+", typed)) for typed in (refused, advised))
    changed = re.findall(r"--[a-z][a-z-]+", advised)[-1:]  # where only a value changes
    assert all(flag in caught.value.cure for flag in (before ^ after) or changed), caught.value.cure
    assert read_with(name, text, advised)


def refusals_that_name_an_option():
    """Their files and first lines, from the source."""
    for path in (path for pattern in COVERED for path in ROOT.glob(pattern)):
        module = ast.parse(path.read_text())
        constants = [node for node in module.body if isinstance(node, ast.Assign)]
        for function in (n for n in ast.walk(module) if isinstance(n, ast.FunctionDef)):
            steps = [n for n in ast.walk(function) if isinstance(n, ast.Assign | ast.AugAssign)]
            for call in (n for n in ast.walk(function) if isinstance(n, ast.Call)):
                is_refusal = re.search(r"Unreadable|NoData|Unnamed", ast.unparse(call.func))
                if is_refusal and names_an_option(call, constants + steps):
                    yield path, call.lineno, call.end_lineno


def names_an_option(call, assignments):
    text = ast.unparse(call.args[1])
    earlier = [node for node in assignments if node.lineno < call.lineno]
    for name in re.findall(r"\w+", text):
        own = [
            ast.unparse(n)
            for n in earlier
            if re.match(rf"[\w, ]*\b{name}\b[\w, ]*\+?=", ast.unparse(n))
        ]
        text += "".join(own[-1:])
    return bool(re.search(r"--[a-z]|typed\(|ignored_options|\{option\}", text))


def test_no_such_refusal_lacks_a_case(monkeypatch):
    raised, construct = set(), Unreadable.__init__

    def record(self, *arguments):
        caller = inspect.currentframe().f_back
        raised.add((Path(caller.f_code.co_filename), caller.f_lineno))
        construct(self, *arguments)

    monkeypatch.setattr(Unreadable, "__init__", record)
    for name, text, refused, _ in CASES:
        with pytest.raises(ReadError):
            read_with(name, text, refused)
    found = list(refusals_that_name_an_option())
    lacking = [
        f"{path.relative_to(ROOT)}:{first}"
        for path, first, last in found
        if raised.isdisjoint((path, line) for line in range(first, last + 1))
    ]
    assert (len(found) > 40, lacking) == (True, [])
