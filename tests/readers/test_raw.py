import numpy as np
import pytest

from archive.readers.files import InputFile, NotWaveData
from archive.readers.formats.datawell import regular, tables
from archive.readers.io.text import Unpacked
from archive.readers.options import ReadOptions
from archive.readers.source import Source
from tests.readers.reading import read_bytes, refusal, stretches

START = np.datetime64("2024-03-15T12:00:00", "us")
TOLD = {"start": "2024-03-15T12:00", "rate": 2}


def stamped(numbers, rate, decimals=6):
    rows = (f"{1710504000 + number / rate:.{decimals}f},{number % 7}\n" for number in numbers)
    return "time,elevation (m)\n" + "".join(rows)


def spans(pieces):
    """The number of each piece's first sample, and its length."""
    return [
        (
            round((piece.start - START) / np.timedelta64(1, "s") * piece.rate),
            len(piece.channels["elevation"]),
        )
        for piece in pieces
    ]


@pytest.mark.parametrize(
    ("rate", "decimals"),
    [
        (1.28, 3),
        (1.28, 1),
        (1.28, 0),
        (2.56, 2),
        (2.5, 2),
        (3, 3),
        (4, 1),
        (4, 0),
        (8, 1),
        (10, 1),
        (1 / 0.6, 1),
        (16, 2),
    ],
)
def test_the_rate_is_nominal_despite_rounded_stamps(rate, decimals):
    pieces = stretches(stamped(range(3000), rate, decimals))
    assert (pieces[0].rate, spans(pieces)) == (rate, [(0, 3000)])


@pytest.mark.parametrize(("rate", "decimals"), [(1.28, 3), (10, 1), (2, 6)])
def test_stretches_end_at_gaps(rate, decimals):
    numbers = [*range(500), *range(501, 900), *range(4000, 4100)]
    pieces = stretches(stamped(numbers, rate, decimals))
    assert (pieces[0].rate, spans(pieces)) == (rate, [(0, 500), (501, 399), (4000, 100)])


def test_a_long_record_comes_in_pieces_that_meet():
    pieces = stretches(stamped(range(70_000), 1.28, 2))
    firsts, lengths = zip(*spans(pieces), strict=True)
    assert len(pieces) > 1 and firsts == (0, *np.cumsum(lengths)[:-1])
    assert pieces[-1].start == START + np.timedelta64(firsts[-1] * 781_250, "us")
    assert (
        np.concatenate([p.channels["elevation"] for p in pieces]) == np.arange(70_000) % 7
    ).all()


def test_rows_out_of_order_or_twice():
    assert spans(stretches(stamped(range(99, -1, -1), 2))) == [(0, 100)]
    content = read_bytes(stamped([*range(50), 49, *range(50, 100)], 2))
    assert (spans(content.raw), len(content.skipped)) == ([(0, 100)], 1)


def test_without_times_a_damaged_line_keeps_its_place():
    text = "NaN\n2\n\n3\n4x\n5\nNaN\n-9999\n6\nEnd\n"
    (piece,) = stretches(text, channels=["elevation"], timezone="+01:00", **TOLD)
    np.testing.assert_equal(
        piece.channels, {"elevation": [np.nan, 2, 3, np.nan, 5, np.nan, np.nan, 6]}
    )
    assert piece.start == np.datetime64("2024-03-15T11:00")


def test_one_column_with_decimal_commas():
    (piece,) = stretches("0,15\n-0,31\n1\n0,2\n", channels=["elevation"], **TOLD)
    assert piece.channels["elevation"].tolist() == [0.15, -0.31, 1, 0.2]


def test_spotter_displacements():
    header = "# year,month,day,hour,min,sec,msec, x (m), y(m), z(m)\n"
    rows = (f"2024,3,15,12,0,{n * 400 // 1000},{n * 400 % 1000},0.1,0.2,0.3\n" for n in range(50))
    (piece,) = stretches(header + "".join(rows), "displacement.csv")
    assert (piece.start, piece.rate) == (START, 2.5)
    assert {name: set(values) for name, values in piece.channels.items()} == {
        "east": {0.1},
        "north": {0.2},
        "elevation": {0.3},
    }


def test_datawell_status_and_start():
    text = "0, 10, 20, 30\n2, 11, 21, 31\n0, 12, 22, 32\n"
    (piece,) = stretches(text, "buoy}2024-03-15T12h00Z.raw")
    assert (piece.start, piece.bad.tolist()) == (START, [False, True, False])
    assert "--start" in str(refusal(text, "buoy.raw"))
    assert stretches(text, "buoy.raw", start="2024-03-15T12:00Z")[0].start == START


@pytest.mark.parametrize(
    ("value", "unit", "pascals"),
    [
        (9999, "Pa", 9999),
        (2, "dbar", 20_000),
        (2, "m", 2 * 1025 * 9.81),
        (121.325, "kPa absolute", 20_000),
    ],
)
def test_pressure(value, unit, pascals):
    told = {"channels": ["pressure", "u", "v"], "units": {"pressure": unit, "u": "cm/s"}}
    (piece,) = stretches(f"{value} 10 20\n" * 3, sensor_height=0.2, **told, **TOLD)
    first = {name: values[0] for name, values in piece.channels.items()}
    assert first == pytest.approx({"pressure": pascals, "u": 0.1, "v": 0.2})


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("1 2\n3 4\n", {}, ["--channels"]),
        ("elevation\n1\n2\n", {}, ["--start TIME and --rate HZ"]),
        ("time,eta\n0,1\n0.5,2\n", {}, ["--start TIME"]),
        ("pressure\n1\n2\n", TOLD, ["--unit pressure=", "--sensor-height"]),
        ("pressure (kPa)\n1\n2\n", TOLD, ["--sensor-height"]),
        ("heave\n" + "150\n-150\n" * 20, TOLD, ["--unit elevation=cm"]),
        ("elevation,east\n1,1\n2,2\n", TOLD, ["north"]),
        (stamped(range(50), 4), {"rate": 2}, ["4 Hz", "--rate"]),
        (stamped([*range(0, 2000, 2), *range(2000, 2500)], 4), {}, ["not evenly spaced"]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_a_file_does_not_say_is_asked_for(text, options, words):
    error = refusal(text, **options)
    assert all(word in str(error) for word in words), error


def test_tides_and_weather_are_no_waves():
    text = "time,pressure (hPa)\n" + "".join(f"2024-03-15 {h:02}:00,1013\n" for h in range(24))
    assert isinstance(refusal(text), NotWaveData)


@pytest.mark.parametrize("declination", [None, 3.5])
@pytest.mark.parametrize("largest", [300, 1500])
def test_a_regular_datawell_file_reads_as_it_does_as_a_table(declination, largest):
    rows = np.random.default_rng(largest).integers(-largest, largest + 1, (3000, 4))
    rows[:, 0] = rows[:, 0] % 50 == 0
    rows[:6, 1] = rows[:6, 2] = rows[:6, 3] = 99, -99, 999, -999, 990, 0
    data = "".join("{},{:5},{:5},{:5}\r\n".format(*row) for row in rows).encode()
    file = InputFile.from_bytes("buoy}2020-03-01T12h30Z.raw", data)
    source = Source(Unpacked(file), ReadOptions(declination=declination), None)
    quick, general = regular.read_regular(source), tables.read_raw(source)
    [ours], [theirs] = quick.raw, general.raw
    np.testing.assert_equal(vars(ours), vars(theirs))
    assert vars(quick) | {"raw": None} == vars(general) | {"raw": None}
    assert ours.channels["east"].tolist() == (-rows[:, 3] / 100).tolist()
