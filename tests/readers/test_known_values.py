"""Known values, written in a random layout among true but irrelevant remarks, come back unchanged.

The only other outcome that is accepted is a refusal with a cure.
"""

import gzip
import random
from datetime import datetime, timedelta

import numpy as np
import pytest

from archive.errors import ReadError
from tests.readers.reading import read_bytes, workbook
from tests.readers.test_free_text import IRRELEVANT

SEEDS, ROUNDS = 4, 60
LEAST_SHARE_READ = 0.9
LENGTHS = {"m": 1, "cm": 0.01, "ft": 0.3048}
SPEEDS = {"m/s": 1, "knots": 1852 / 3600, "km/h": 1 / 3.6}
# Ours: its headings, its range, and its units with their sizes.
QUANTITIES = {
    "hm0": (("Hs", "Hm0", "Significant wave height", "hsig", "SWH"), (0.3, 9), LENGTHS),
    "hmax": (("Hmax", "Maximum wave height"), (1, 15), LENGTHS),
    "tp": (("Tp", "Peak period", "PeakPeriod"), (4, 18), {"s": 1}),
    "tm02": (("Tz", "Tm02", "Zero crossing period"), (3, 12), {"s": 1}),
    "mean_dir": (("Dm", "Mean wave direction", "mean_dir"), (1, 359), {"deg": 1}),
    "wind_speed": (("WSPD", "Wind speed", "wind_speed"), (1, 25), SPEEDS),
    "wind_dir": (("Wind direction", "wind_dir"), (1, 359), {"deg": 1}),
}
OTHER_COLUMNS = {
    **{"Battery": "V", "Swell height": "cm", "Wind sea period": "s", "Rain": "mm", "Qp": ""},
    **{"Swell direction": "deg", "Humidity": "%", "s": "", "H": "", "min": "", "Hs_std": "cm"},
}
DATES = ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%Y", "%Y/%m/%d")
PARTS = ("year month day hour minute", "YYYY MM DD hh mm", "Jahr Monat Tag Stunde Minute")
SUBJECTS = ("Water levels", "Tide heights", "Sensor depths", "Swell heights", "Current speeds")
PREDICATES = ("in cm", "are in feet", "(mm)", "are given in knots", ": ft")


class Column:
    def __init__(self, heading, cells, unit=""):
        self.heading, self.cells, self.unit = heading, cells, unit


def time_columns(chance, local, zone, remarks):
    """The zone, where it is not UTC, is stated in one of three ways."""
    way, form = chance.choice(("heading", "cells", "remark")), chance.random()
    suffix, heading = "", "time"
    if zone and way == "cells":
        return [Column("time", [f"{time:%Y-%m-%dT%H:%M}{zone:+03}:00" for time in local])]
    if zone and way == "heading" and form < 0.8:
        suffix = f"(UTC{zone:+})"
    elif zone:
        remarks.append(chance.choice(("Time zone: UTC{:+}", "Times are UTC{:+}")).format(zone))
    date = chance.choice(DATES)
    if form < 0.5:
        return [Column(heading + suffix, [f"{time:{date} %H:%M}" for time in local])]
    if form < 0.8:
        days = Column("Date", [f"{time:{date}}" for time in local])
        return [days, Column("Time" + suffix, [f"{time:%H:%M:%S}" for time in local])]
    headings = enumerate(chance.choice(PARTS).split())
    return [Column(name, [time.timetuple()[part] for time in local]) for part, name in headings]


def value_column(chance, name, count, remarks, truth):
    headings, (low, high), sizes = QUANTITIES[name]
    heading, unit = chance.choice(headings), chance.choice(list(sizes))
    if name == "hmax":  # a height without a unit shares the other's
        unit = truth["unit"]
    cells = [round(chance.uniform(low, high) / sizes[unit], 2) for _ in range(count)]
    truth[name] = [cell * sizes[unit] for cell in cells]
    truth.setdefault("unit", unit)
    if name.endswith("dir") and chance.random() < 0.3:
        truth[name] = [(cell + 180) % 360 for cell in cells]
        whose = "Wind" if name == "wind_dir" else "Wave"
        remarks.append(f"{whose} directions are {chance.choice(('towards', 'going to'))}")
    if chance.random() < 0.2:
        place = chance.randrange(count)
        cells[place], truth[name][place] = chance.choice(("NaN", -999)), np.nan
    if chance.random() < 0.3:
        remarks.append(
            chance.choice(("{} in {}", "{} is given in {}", "{}: {}")).format(heading, unit)
        )
        return Column(heading, cells)
    return Column(heading, cells, unit if sizes[unit] != 1 or chance.random() < 0.5 else "")


def irrelevant_remarks(chance, zone, stated):
    """Those that would be false of this table are left out."""
    false = ["UTC"] * bool(zone) + [
        "Hs in m",
        "Hs is in m",
        "eight in m",
        "metres",
        "in feet",
    ] * stated
    false += ["irections"] * stated
    true = [text for text in IRRELEVANT if not any(word in text for word in false)]
    true += [f"{subject} {predicate}" for subject in SUBJECTS for predicate in PREDICATES]
    return chance.sample(true, chance.randint(0, 3))


def made_up(chance):
    """A file's name and bytes, its times in UTC, and its values in our units."""
    count, zone = chance.randint(20, 30), chance.choice((0, 0, 0, 10, -3))
    start = datetime(chance.randint(1990, 2024), chance.randint(1, 12), 12, chance.randrange(24))
    utc = [start + timedelta(hours=3 * number) for number in range(count)]
    remarks, truth = [], {}
    names = ["hm0", *chance.sample(list(QUANTITIES)[1:], chance.randint(0, 5))]
    values = [value_column(chance, name, count, remarks, truth) for name in names]
    is_unusual = truth.pop("unit") != "m" or any("direction" in text for text in remarks)
    for heading in chance.sample(list(OTHER_COLUMNS), chance.randint(0, 3)):
        cells = [round(chance.uniform(1, 20), 2) + 0.001 for _ in range(count)]
        values.append(Column(heading, cells, OTHER_COLUMNS[heading]))
    chance.shuffle(values)
    local = [time + timedelta(hours=zone) for time in utc]
    columns = [*time_columns(chance, local, zone, remarks), *values]
    remarks += irrelevant_remarks(chance, zone, is_unusual)
    chance.shuffle(remarks)
    return *saved(chance, columns, remarks), utc, truth


def saved(chance, columns, remarks):
    delimiter, mark = chance.choice(",,;\t "), chance.choice(("# ", "# ", "% ", ""))
    if chance.random() < 0.3 and delimiter != " ":
        head = [[column.heading for column in columns], [column.unit for column in columns]]
    else:
        form = chance.choice(("{} ({})", "{} [{}]"))
        head = [[form.format(c.heading, c.unit) if c.unit else c.heading for c in columns]]
    rows = list(zip(*(column.cells for column in columns), strict=True))[:: chance.choice((1, -1))]
    if chance.random() < 0.05:
        return "buoy.xlsx", workbook(Data=[*([text] for text in remarks), *head, *rows])
    if delimiter == " ":
        head = [[c.heading.replace(" ", "_") + f"({c.unit})" * bool(c.unit) for c in columns]]
    point = "," if delimiter in ";\t" and chance.random() < 0.5 else "."
    lines = [mark + text for text in remarks] + [delimiter.join(cells) for cells in head]
    for cells in rows:
        texts = (str(c).replace(".", point) if isinstance(c, float) else str(c) for c in cells)
        lines.append(delimiter.join(texts))
    text = chance.choice(("\n", "\r\n")).join([*lines, ""])
    data = text.encode(chance.choice(("utf-8", "utf-8-sig", "utf-16", "cp1252")))
    return ("buoy.csv.gz", gzip.compress(data)) if chance.random() < 0.1 else ("buoy.csv", data)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_values_or_a_clear_refusal(seed):
    refusals = []
    for number in range(ROUNDS):
        name, data, utc, truth = made_up(random.Random(f"{seed}-{number}"))
        try:
            rows = read_bytes(data, name).sea_states
        except ReadError as error:
            assert "--" in error.cure, (number, str(error))
            refusals.append(error.cause)
            continue
        assert rows.time.tolist() == utc, number
        assert rows.values.keys() & QUANTITIES.keys() == truth.keys(), number
        for quantity, expected in truth.items():
            assert rows.values[quantity] == pytest.approx(expected, nan_ok=True), (number, quantity)
    assert len(refusals) <= (1 - LEAST_SHARE_READ) * ROUNDS, refusals
