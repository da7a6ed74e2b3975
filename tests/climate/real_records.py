"""Real records as plain tables, parsed without the product's readers."""

import gzip
from functools import cache

import pandas as pd

# By NDBC's name: ours, and the code for missing.
_COLUMNS = {
    "WSPD": ("wind_speed", 99),
    "GST": ("wind_gust", 99),
    "PRES": ("air_pressure", 9999),
    "ATMP": ("air_temperature", 999),
    "WTMP": ("sea_temperature", 999),
}


@cache
def record(data, station):
    """Indexed by time. Where a time repeats, the later row with a value counts."""
    if station == "NORA10":
        return _nora10(data / "tables/NORA10.txt.gz")
    files = sorted((data / "ndbc" / station).iterdir())
    return pd.concat(map(_ndbc, files)).groupby(level=0).last()


def series(data, station, name):
    column = record(data, station)[name].dropna()
    return column.index.to_numpy("M8[us]"), column.to_numpy(float)


def _ndbc(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as file:
        names = file.readline().lstrip("#").replace("YYYY", "YY").replace("BAR", "PRES").split()
        rows = pd.read_csv(file, sep=r"\s+", names=names, comment="#")
    year = rows.YY.where(rows.YY > 100, rows.YY + 1900)
    parts = {"year": year, "month": rows.MM, "day": rows.DD, "hour": rows.hh}
    rows.index = pd.to_datetime(parts | {"minute": rows.get("mm", 0)})
    return pd.DataFrame(
        {ours: rows[c].where(rows[c] != code) for c, (ours, code) in _COLUMNS.items()}
    )


def _nora10(path):
    rows = pd.read_csv(path, sep=r"\s+", skiprows=3)
    rows.index = pd.to_datetime({"year": rows.YEAR, "month": rows.M, "day": rows.D, "hour": rows.H})
    names = {"W10": "wind_speed", "MSLP": "air_pressure", "T2m": "air_temperature"}
    return rows[list(names)].rename(columns=names)
