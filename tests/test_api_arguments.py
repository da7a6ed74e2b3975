"""Whatever a caller passes, `Archive` does its job or raises `ArchiveError`."""

import inspect
import io
from dataclasses import fields
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from archive import Archive, ArchiveError
from archive.errors import UsageError
from archive.jobs.simulate import simulate
from archive.products import all_products
from archive.readers.options import ReadOptions

OF_NO_USE = [object(), b"x", [object()], {"x": object()}, 1j]
DOUBTFUL = [None, "", "no\0such", "\udc80", -1, 10**30, float("nan"), [], ["x"], {"x": "y"}, pd.NaT]

# Right values, so that each call gets as far as the one wrong argument.
RIGHT = {
    "station": "s",
    "new": "t",
    "source": "reported",
    "reference": "model",
    "into": "corrected",
    "paths": "a.csv",
    "path": "a.csv",
    "variable": "hm0",
    "start": "2020-01-01",
    "end": "2020-01-02",
    "time": "2020-01-01",
    "verdict": "auto",
    "text": "Moored",
    "query": "SELECT 1",
    "output": "out.csv",
    "role": "nobody",
    **dict.fromkeys(("file", "run", "note", "feed"), 1),
}
# A doubtful value may be a right one. These would then listen, download, or take long.
ONLY_USELESS = ("serve", "fetch", "start_server", "stop_server", "demo", "report")
METHODS = [name for name in vars(Archive) if not name.startswith("_") and name != "close"]


def further_names(method):
    """Those that its `**options` take."""
    if method == "simulate":
        return [*inspect.signature(simulate).parameters][1:]
    own = [
        name for product in all_products() if product.name == method for name in product.defaults
    ]
    return own or [field.name for field in fields(ReadOptions)]


def calls(method, values):
    parameters = inspect.signature(getattr(Archive, method)).parameters
    named = {n: p for n, p in parameters.items() if n != "self" and p.kind != p.VAR_KEYWORD}
    right = {name: RIGHT.get(name, "x") for name, p in named.items() if p.default is p.empty}
    right |= {"station": "s", "paths": "a.csv", "dry_run": True} if method == "update" else {}
    right |= {"output": "out.csv", "duration": 1} if method == "simulate" else {}
    has_more = any(p.kind == p.VAR_KEYWORD for p in parameters.values())
    for name in [*named, *(further_names(method) if has_more else ())]:
        is_as_in_ingest = method in ("update", "add_feed") and name not in named
        tried = OF_NO_USE if is_as_in_ingest or name == "dry_run" else values
        yield from ((name, right | {name: value}) for value in tried)


@pytest.fixture(scope="module")
def filled(new_archive, tmp_path_factory):
    metocean, folder = new_archive(), tmp_path_factory.mktemp("arguments")
    rows = (f"2020-01-01 {hour:02}:00,{1 + hour / 10},{hour % 5 / 9}" for hour in range(24))
    (folder / "a.csv").write_text("\n".join(["time,hm0,water_level", *rows]) + "\n")
    with Archive(metocean.db) as archive:
        for source in ("reported", "model"):
            archive.ingest("s", folder / "a.csv", source=source)
        archive.add_note("s", "Moored", "2020-01-01")
        yield archive, folder


@pytest.mark.parametrize("method", METHODS)
def test_wrong_types_and_values_raise_nothing_else(filled, method, monkeypatch):
    archive, folder = filled
    monkeypatch.chdir(folder)
    with pytest.raises(ArchiveError):
        getattr(archive, method)(*[1] * 9)
    doubtful = [] if method.startswith(ONLY_USELESS) else DOUBTFUL
    escaped = []
    for name, arguments in calls(method, OF_NO_USE + doubtful):
        try:
            getattr(archive, method)(**arguments)
        except ArchiveError:
            continue
        except Exception as error:
            escaped.append(f"{name}={arguments[name]!r}: {error!r}")
        else:
            if any(arguments[name] is value for value in OF_NO_USE) and name != "params":
                escaped.append(f"{name}={arguments[name]!r} was taken")
    assert not escaped, "\n".join(escaped)


def test_a_refusal_names_the_argument_and_numpys_values_are_taken(filled):
    archive, _ = filled
    with pytest.raises(TypeError, match="status: `station` takes text or None, not 46035"):
        archive.status(46035)
    with pytest.raises(ArchiveError, match="`db` takes text or a path or None"):
        Archive(5)
    for wrong in (
        lambda: archive.extremes("s", threshold=np.array([1.0, 2.0])),
        lambda: archive.extremes("s", periods=[[1, 2], [3]]),
        lambda: archive.extremes("s", separation=10**400),
        lambda: archive.sea_states("s", start="0001-01-01T00:00+14:00"),
        lambda: archive.directional_spectrum("s", "2020-01-01", sectors=10**5),
        lambda: archive.sql("SELECT %s", {"a": 1}),
        lambda: archive.save_file(2, io.StringIO()),
        lambda: Archive("~no such user/archive"),
    ):
        with pytest.raises(UsageError):
            wrong()
    archive.add_station(np.str_("n"), latitude=np.float32(60), depth=Decimal("12.5"))
    assert archive.status("n").attrs["depth"] == 12.5
