"""Spectra and single waves: the worst sea state, and the record beside theory."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from archive.arrays import Floats
from archive.errors import ArchiveError
from archive.layout.blocks import Block, Cell, Figure, Line, Section, Table, topics
from archive.layout.wording import moment, number, term
from archive.products.analyze import figures as draw
from archive.products.analyze.directional import directional_spectrum
from archive.store.queries.results import Results, Row

_CHANNELS = {"elevation": "Surface elevation (m)", "pressure": "Pressure (Pa)"}
# A column of the worst sea state, its heading and its decimals.
_PARAMETERS = {
    "hm0": (Cell("Hm0", "m"), 2),
    "tp": (Cell("Tp", "s"), 1),
    "tm02": (Cell("Tm02", "s"), 1),
    "gamma": (Cell("JONSWAP", "γ"), 1),
    "peak_dir": (Cell("Peak from", "°"), 0),
    "spread": (Cell("Spread", "°"), 0),
    "waves": (Cell("Waves"), 0),
    "h13": (Cell("H1/3", "m"), 2),
    "hmax": (Cell("Highest wave", "m"), 2),
    "crest_max": (Cell("Highest crest", "m"), 2),
}
_PREDICTED = {"h13": "H1/3", "hmax": "Highest wave", "crest_max": "Highest crest"}


def sections(chosen: Results, everyone: list[Results]) -> list[Section]:
    analysed = [each for each in everyone if each.source.input_revision is not None]
    return [_section(each, one_of_several=len(analysed) > 1) for each in analysed]


def _section(results: Results, one_of_several: bool) -> Section:
    return Section(
        "Spectra and waves" + f": {results.source.name}" * one_of_several,
        f"From source “{results.source.name}”. A spectrum shows how a sea state's energy is spread "
        "over frequency; single waves are those between zero crossings of a raw record.",
        topics({"The worst sea state": _worst(results), "Waves beside theory": _theory(results)}),
        results.source.name,
    )


def _worst(results: Results) -> Iterator[Block]:
    worst = results.ask("""
        SELECT worst.*, duration, waves, h13, hmax, crest_max
        FROM (
            SELECT time, hm0, tp, tm02, gamma, peak_dir, spread FROM spectral_parameters
            WHERE {here} AND quality < 4 AND hm0 > 0 AND tp > 0 ORDER BY hm0 DESC, time LIMIT 1
        ) AS worst
        LEFT JOIN segments ON segments.time = worst.time AND {here}""")
    if not (sea := worst.first):
        return
    shown = {name: column for name, column in _PARAMETERS.items() if sea[name] is not None}
    yield Table(
        "The highest sea state with a spectrum",
        "",
        [Cell("Time", "UTC"), *(heading for heading, _ in shown.values())],
        [
            Line(
                [moment(sea["time"]), *(number(sea[n], digits) for n, (_, digits) in shown.items())]
            )
        ],
        worst.sql,
    )
    if sea["duration"]:
        yield from _record(results, sea)
    yield from _spectra(results, sea)


def _record(results: Results, sea: Row) -> Iterator[Block]:
    for channel, label in _CHANNELS.items():
        seconds, samples = _samples(results, sea, channel)
        if not np.isfinite(samples).any():
            continue
        wave = results.ask(
            """
            SELECT time, period FROM waves WHERE {here} AND segment_time = {time}
            ORDER BY height DESC LIMIT 1""",
            time=sea["time"],
        ).first
        highest = None
        if wave:
            highest = (wave["time"] - sea["time"]).total_seconds() + np.array([0, wave["period"]])
        caption = f"From {moment(sea['time'])} UTC, without the samples that the file marks as bad."
        drawing = draw.record(seconds, samples, label, highest)
        yield Figure("record", "The record of the worst sea state", caption, drawing)
        return


def _samples(results: Results, sea: Row, channel: str) -> tuple[Floats, Floats]:
    """A segment's samples by their seconds from its start. A later file outranks an earlier one."""
    stretches = results.ask(
        f"""
        SELECT start_time, sample_rate, bad, {channel} AS samples FROM raw_records
        WHERE {{here}} AND end_time >= {{start}} AND start_time < {{end}} ORDER BY file_id""",
        start=sea["time"],
        end=sea["time"] + timedelta(seconds=sea["duration"]),
    )
    rate = max(stretches["sample_rate"], default=1)
    samples = np.full(round(sea["duration"] * rate), np.nan)
    for stretch in stretches:
        if stretch["samples"] is None:
            continue
        values = np.array(stretch["samples"], float)
        values[np.array(stretch["bad"] or [], int) - 1] = np.nan
        start = (stretch["start_time"] - sea["time"]).total_seconds()
        place = np.floor((start + np.arange(len(values)) / stretch["sample_rate"]) * rate + 0.501)
        inside = (place >= 0) & (place < len(samples))
        samples[place[inside].astype(int)] = values[inside]
    return np.arange(len(samples)) / rate, samples


def _spectra(results: Results, sea: Row) -> Iterator[Block]:
    query = "SELECT * FROM spectra WHERE {here} AND time = {time}"
    if not (spectrum := results.ask(query, time=sea["time"]).first):
        return
    caption = "The JONSWAP spectrum has the same Hm0 and Tp, and the γ that fits best."
    yield Figure("spectrum", "Its spectrum against JONSWAP", caption, draw.spectrum(spectrum | sea))
    try:
        full = directional_spectrum(results, sea["time"])
    except ArchiveError:  # it has no directions
        return
    reach = draw.highest_frequency(full.frequency, full.density.sum(axis=1), sea["tp"])
    yield Figure(
        "directional-spectrum",
        "Its directional spectrum",
        "By maximum entropy, down to 1% of the peak. Waves come from the direction shown, and "
        "frequency grows outwards.",
        draw.directional(full.frequency, full.direction, full.density, reach),
    )


def _theory(results: Results) -> Iterator[Block]:
    classes = results.ask("""
        SELECT * FROM wave_distributions
        WHERE {here} AND segment_time IS NULL AND law <> 'scaled_rayleigh'
        ORDER BY variable, law DESC, x_low, y_low""").by("variable")
    count = classes["height"].first["waves"] if "height" in classes else 0
    if not count:
        return
    yield Figure(
        "wave-heights",
        "Wave heights against Rayleigh and Forristall",
        f"All {count:,} zero-crossing waves, each over the Hm0 of its own sea state.",
        draw.exceedance(classes["height"], "Height"),
    )
    yield Figure(
        "crests",
        "Crests against Rayleigh and Forristall",
        "A floating buoy follows the water, and measures lower crests than a fixed gauge.",
        draw.exceedance(classes["crest"], "Crest"),
    )
    yield Figure(
        "height-period",
        "Height and period against Cavanié",
        "Lines join the classes that hold equal shares of the waves by Cavanié, Arhan and Ezraty "
        "(1976), at each sea state's own spectral width.",
        draw.height_and_period(classes["height_period"]),
    )
    yield Figure(
        "steepness",
        "Steepness against the log-normal distribution",
        "A wave's steepness is 2πH/(gT²), here over the rms steepness of its sea state.",
        draw.steepness(classes["steepness"]),
    )
    yield _predictions(results)


def _predictions(results: Results) -> Table:
    means = results.ask("""
        SELECT quantity, law, segments, observed, predicted FROM wave_theory
        WHERE {here} AND segment_time IS NULL AND quantity IN ('h13', 'hmax', 'crest_max')
        ORDER BY quantity, law""")
    laws = ("rayleigh", "scaled_rayleigh", "forristall")
    lines = [
        Line(
            [
                label,
                number(rows.first["segments"], 0),
                number(rows.first["observed"]),
                *(number(rows.where(law=law).first.get("predicted")) for law in laws),
            ]
        )
        for name, label in _PREDICTED.items()
        if (rows := means.where(quantity=name))
    ]
    return Table(
        "Observed and predicted heights, in m",
        "Means over the sea states. Each theory is given the sea state's Hm0 and number of waves.",
        ["Quantity", "Sea states", "Observed", *map(term, laws)],
        lines,
        means.sql,
    )
