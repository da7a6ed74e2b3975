"""Nortek's NMEA sentences: PNORW for the sea state, PNORE and PNORF for its spectrum, and PNORC.

The Fourier coefficients are of where the waves come from, clockwise from north, as ours are.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache, reduce
from operator import xor

import numpy as np

from archive.arrays import Floats
from archive.model.quantities import COEFFICIENTS
from archive.model.records import Content
from archive.readers.columns import units
from archive.readers.columns.labels import Label
from archive.readers.decoded import columns, points
from archive.readers.decoded.columns import Columns
from archive.readers.decoded.spectra import GatheredSpectra, Parts
from archive.readers.errors import NoData, Unreadable, listed, quoted
from archive.readers.formats.nortek import parameters, profiles
from archive.readers.io import limits
from archive.readers.options import ReadOptions
from archive.readers.source import Source
from archive.readers.table.rows import INCOMPLETE
from archive.readers.values import bands, numbers, sea_states
from archive.readers.values.declination import apply_declination

_SENTENCE = re.compile(r"\$([A-Z]{5,7}\d?,[^$*]*)(?:\*([0-9A-Fa-f]{2}))?")
_HEXADECIMAL = re.compile(r"[0-9A-Fa-f]{1,8}")
_SEA_STATE = parameters.labels(
    "spectrum type, processing method, Hm0:m, H3:m, H10:m, Hmax:m, Tm02:s, Tp:s, Tz:s, DirTp:deg,"
    " SprTp:deg, MainDir:deg, unidirectivity, mean pressure:dbar, no detects, bad detects,"
    f" current speed:m/s, current direction:deg, {parameters.ERROR_CODE}"
)
_OTHERS = {
    **{"PNORB": "parameters of bands", "PNORC": "current profile", "PNORS": "sensors"},
    **{"PNORH": "headers", "PNORA": "altimeter", "PNORWD": "directions of bands"},
}
_AS_SENT = "Ingest the log as the instrument sent it."
_READ = ("PNORW", "PNORE", "PNORF")
_SURFACE_TRACKING = "3"  # the spectrum type; 0 is from pressure and 1 from velocity
_INVALID = -9.0
_SAME_BAND = 1e-4  # Hz


@dataclass
class _Sentence:
    line: int
    kind: str  # the coefficient, for PNORF
    stamp: str
    fields: list[str]  # after the time
    instrument: str


def read(source: Source) -> Content:
    content = Content("nortek-nmea", "nortek")
    source.text.check_size()
    profile = profiles.Profiles()
    sentences = _wave_sentences(source, content, profile)
    senders = [one.instrument for one in sentences] + [cell.instrument for cell in profile.cells]
    names = list(dict.fromkeys(filter(None, senders))) or [""]
    found = list(map(points.Point, names))
    place, options = points.choose(found, "instrument", source.options, source.near, content)
    content.station_id = names[place] or None
    # A log may begin before the first PNORI, which leaves no doubt if all name one instrument.
    own = {names[place], ""} if len(names) == 1 else {names[place]}
    sentences = [one for one in sentences if one.instrument in own]
    cells = [cell for cell in profile.cells if cell.instrument in own]
    if profile.unplaced:
        content.notices.append(
            f"{profile.unplaced:,} cells of PNORC were not read: their depths need a PNORS of"
            " their time, and their directions a PNORI with east, north and up."
        )
    if not (sentences or cells):
        if not content.left_out and source.options.format:
            raise Unreadable("It has no Nortek sentences.", "Leave out --format.")
        cause = (
            f"It has no Nortek sentences of waves, among {listed(['PNORI', *content.left_out])}."
        )
        raise NoData(cause, "Set the instrument to send PNORW, PNORE and PNORF.")

    states = {one.stamp: one for one in sentences if one.kind == "PNORW"}
    codes = {stamp: int(one.fields[-1]) for stamp, one in states.items()}
    provider = parameters.provider(codes.values())
    gathered = _gather(sentences, states, options, content)
    if gathered.stamps:
        flags = [parameters.quality(codes[s]) if s in codes else 0 for s in gathered.stamps]
        time = columns.utc_times(gathered.time_column(), provider, source, content)
        is_unflagged = options.columns.get("quality") == ""
        gathered.store(time, content, None if is_unflagged else np.array(flags, np.int8))
    if states:
        rows = [one for one in sentences if one.kind == "PNORW"]
        written = [[one.stamp, *one.fields] for one in rows]
        table = Columns([Label("time"), *_SEA_STATE], written, [one.line for one in rows])
        others = {name: unit for name, unit in options.units.items() if name != "density"}
        options = replace(options, date_order=None, units=others)
        columns.read(table, provider, source, options, content)
    elif content.spectra:
        points.ignore_selection(options, "instrument", content)
        bands.describe(content)
        apply_declination(content, provider, {}, options)
    elif not cells:
        raise NoData("It has only coefficients, without PNORW or PNORE.", "Send those too.")
    if cells and source.options.columns.get("current_speed") != "":
        _add_profiles(cells, source, content)
    content.skipped.sort()
    return content


def _add_profiles(cells: list[profiles.Cell], source: Source, content: Content) -> None:
    order, provider = source.options.date_order or "mdy", parameters.provider()
    stamps = [[_stamp(cell.date, cell.clock, order)] for cell in cells]
    times = Columns([Label("time")], stamps, [cell.line for cell in cells])
    own = Content(content.format, content.provider)
    own.sea_states = profiles.as_sea_states(
        cells, columns.utc_times(times, provider, source, own), own
    )
    apply_declination(own, provider, {}, source.options)
    held = content.sea_states
    content.sea_states = sea_states.together(held, own.sea_states) if held else own.sea_states
    content.rows_read = max(content.rows_read, len(content.sea_states.time))
    content.magnetic_north |= own.magnetic_north
    content.notices += own.notices
    content.understood += [line for line in own.understood if line not in content.understood]


def _wave_sentences(
    source: Source, content: Content, profile: profiles.Profiles
) -> list[_Sentence]:
    """Those that are whole. The others are named as skipped, and other kinds as left out."""
    sentences, instrument, others = [], "", 0
    damaged: list[Unreadable] = []
    undecoded: list[Unreadable] = []
    for line, fields, fault in _each_sentence(source):
        kind = fields[0].rstrip("0123456789")
        if fault == INCOMPLETE:
            content.skipped.append((line, fault))
        elif fault:
            damaged.append(Unreadable(fault, _AS_SENT, line))
        elif kind in _READ:
            try:
                sentences.append(_decoded(line, fields, instrument, source.options))
            except Unreadable as refusal:
                undecoded.append(Unreadable(refusal.cause, refusal.cure, line))
        elif kind == "PNORI" or fields[0] in profiles.SENTENCES:
            if kind == "PNORI":
                instrument = "".join(fields[2:3]).removeprefix("SN=")
            else:
                others += 1
            profile.add(line, [kind, *fields[1:]], instrument)
        else:
            content.left_out[f"{kind} ({_OTHERS[kind]})" if kind in _OTHERS else kind] = None
            others += 1
        if len(damaged) + len(undecoded) > limits.SKIPPED_LINES:
            sentences, others = [], 0
            break
    for faults, sound in ((undecoded, len(sentences) / 4), (damaged, len(sentences) + others)):
        if len(faults) > sound:
            cause = f"{faults[0].cause} In all, {len(faults):,} sentences cannot be read."
            raise Unreadable(cause, faults[0].cure, faults[0].line)
        content.skipped += [(fault.line or 0, fault.cause) for fault in faults]
    return sentences


def _each_sentence(source: Source) -> Iterator[tuple[int, list[str], str]]:
    """Line, fields and any fault. What a logger writes before a sentence is passed over."""
    has_checksums = any(re.search(r"\*[0-9A-Fa-f]{2}", line) for line in source.text.head)
    for block in source.text.blocks():
        last = block.first + len(block.lines) - 1 if block.open_ended else 0
        for at, line in enumerate(block.lines, block.first):
            found = _SENTENCE.findall(re.sub(r"[,;\t] *", ",", line.replace('"', "")))
            if not found and line.count(",") > 2:
                yield at, [""], INCOMPLETE if at == last else "It is no NMEA sentence."
            for body, checksum in found:
                fault = ""
                if not checksum and (has_checksums or at == last):
                    fault = INCOMPLETE if at == last else "The sentence is cut short."
                elif checksum and reduce(xor, body.encode()) != int(checksum, 16):
                    fault = "Its checksum is wrong."
                yield at, [field.strip() for field in body.split(",")], fault


def _decoded(line: int, fields: list[str], instrument: str, options: ReadOptions) -> _Sentence:
    kind, *fields = fields
    if kind == "PNORF":
        kind = fields.pop(0).lower()
    if kind == "PNORW":
        is_whole = len(fields) == 2 + len(_SEA_STATE) and bool(_HEXADECIMAL.fullmatch(fields[-1]))
    else:
        is_known = kind in ("PNORE", *COEFFICIENTS)
        is_whole = is_known and len(fields) > 7 and numbers.number(fields[5]) == len(fields) - 6
    if not is_whole:
        raise Unreadable(f"It does not have the fields of {kind.upper()}.", _AS_SENT)
    if kind == "PNORW":
        fields[-1] = str(int(fields[-1], 16))
    stamp = _stamp(fields[0], fields[1], options.date_order or "mdy")
    return _Sentence(line, kind, stamp, fields[2:], instrument)


@lru_cache(maxsize=16)
def _stamp(date: str, clock: str, order: str) -> str:
    pattern = "".join(f"%{letter}" for letter in order) + ",%H%M%S"
    with suppress(ValueError):
        if len(date) == len(clock) == 6:
            return datetime.strptime(f"{date},{clock}", pattern).isoformat()
    written = quoted(f"{date},{clock}")
    cure = "If its dates are in another order, give --date-order ymd or --date-order dmy."
    raise Unreadable(f"{written} is no time in the order {order}.", cure)


def _gather(
    sentences: list[_Sentence], states: dict[str, _Sentence], options: ReadOptions, content: Content
) -> GatheredSpectra:
    """A spectrum a time: of the type that the sea state is from, or else of the surface."""
    by_time: dict[str, list[_Sentence]] = defaultdict(list)
    for one in sentences:
        by_time[one.stamp] += [one] if one.kind != "PNORW" else []
    spectra: list[tuple[_Sentence, Floats, Parts]] = []
    for stamp, own in by_time.items():
        best = states[stamp].fields[0] if stamp in states else _SURFACE_TRACKING
        own.sort(key=lambda one: one.fields[0] == best)
        last = {one.kind: one for one in own}
        if "PNORE" not in last:
            content.skipped += [(one.line, "Its time has no PNORE to go with.") for one in own]
            continue
        frequency, density = _series(last["PNORE"])
        parts = {"density": np.where(density < 0, np.nan, density)}
        for name in filter(last.__contains__, COEFFICIENTS):
            centres, values = _series(last[name])
            here, there = np.nonzero(np.abs(frequency[:, None] - centres) < _SAME_BAND)
            parts[name] = np.full(len(frequency), np.nan)
            parts[name][here] = np.where(np.abs(values) <= 1, values, np.nan)[there]
        spectra.append((last["PNORE"], frequency, parts))
    scale, gathered = _density_scale(spectra, states, options, content), GatheredSpectra()
    for one, frequency, parts in sorted(spectra, key=lambda spectrum: spectrum[0].line):
        parts["density"] *= scale
        gathered.add(one.stamp, one.line, frequency, parts)
    return gathered


def _series(sentence: _Sentence) -> tuple[Floats, Floats]:
    """Its frequencies and values."""
    first, step, _, *values = numbers.parse(sentence.fields[1 : limits.COLUMNS])[0]
    frequency = np.round(first + step * np.arange(len(values)), 6)
    return frequency, np.where(np.array(values) == _INVALID, np.nan, values)


def _density_scale(
    spectra: list[tuple[_Sentence, Floats, Parts]],
    states: dict[str, _Sentence],
    options: ReadOptions,
    content: Content,
) -> float:
    """An AWAC writes m²/Hz, and the Signature's manual says cm²/Hz. The heights tell which."""
    if "density" in options.units:
        if not spectra:
            content.ignored_options[options.as_typed("units", "density")] = "It has no spectra."
        return units.factor(options.units["density"], "m²/Hz") or 1.0
    ratios = []
    for one, frequency, parts in spectra:
        height = numbers.number(states[one.stamp].fields[2]) if one.stamp in states else None
        if height and height > 0:
            variance = np.nansum(parts["density"]) * (frequency[1] - frequency[0])
            ratios.append(variance / (height / 4) ** 2)
    if ratios and 0.5e4 < np.median(ratios) < 2e4:
        content.notices.append("Its spectra were read in cm²/Hz, since they then give its heights.")
        return 1e-4
    if spectra and not ratios:
        cure = "If they are in cm²/Hz, give --unit density=cm2/Hz."
        content.notices.append(f"Its spectra were read in m²/Hz, which no PNORW confirms. {cure}")
    return 1.0
