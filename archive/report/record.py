"""Data: what was observed, and what was left out."""

from collections.abc import Iterator

from archive.constants import FAIL
from archive.layout.blocks import Block, Figure, Line, Section, Table, topics
from archive.layout.design_basis import Subject, subject_of
from archive.layout.thinning import BUCKETS
from archive.layout.wording import (
    QUALITIES,
    day,
    figure,
    file_name,
    has_low_side,
    in_sentence,
    listed,
    moment,
    name_of,
    series_name,
    with_unit,
)
from archive.model.variables import HM0, VARIABLES, SeriesKey
from archive.products.datum_note import datum_note
from archive.report import record_figures as draw
from archive.store.notes import DatedNote, notes_of
from archive.store.queries.levels import main_level
from archive.store.queries.results import Results

_MOST_LINES = 25


def section(results: Results, subject: Subject) -> Section:
    held = [key for key in results.held() if subject_of(key.variable) == subject]
    shown = [results.of(series) for series in leading(results, held)]
    folded = {
        "The other records": map(_through_time, shown[1:]),
        "Quality control": _quality(results, held),
    }
    record: list[Block] = [
        block for own in shown[:1] for block in (_through_time(own), *_coverage(own))
    ]
    record += _notes(results, held)
    return Section(
        "Data",
        "Hm0 is the significant wave height. "
        * (HM0 in held)
        + "Values that failed quality control stay in the archive but enter no statistic, and a "
        "gap counts as neither calm nor rough.",
        topics({"The record": record, **folded}, folded),
        results.source.name,
    )


def leading(results: Results, held: list[SeriesKey]) -> list[SeriesKey]:
    """The main level of each variable that design values are made of, or else of each measured."""
    names = dict.fromkeys(key.variable for key in held if not VARIABLES[key.variable].circular)
    main = [name for name in names if VARIABLES[name].extremes_on_update]
    own = [name for name in names if VARIABLES[name].fails_with not in names]
    return [main_level(results, name) for name in main or own]


def _coverage(results: Results) -> Iterator[Figure]:
    """Within one year the record's own figure shows it better."""
    months = results.ask("SELECT year, month, fraction FROM series_coverage WHERE {series}")
    if len(months) > 12:
        yield Figure(
            file_name(results.series, "coverage"),
            f"Coverage of {results.series} by year and month",
            "Steps of up to 12 hours between readings count as observed.",
            draw.coverage(months),
        )


def _through_time(results: Results) -> Figure:
    series = results.series
    values = results.arrays(
        "SELECT time, value, quality FROM observations WHERE {series} ORDER BY time"
    )
    peaks = results.arrays("SELECT peak_time, value FROM events WHERE {series}")
    fit = results.ask("""
        SELECT threshold FROM return_level_fits
        WHERE {series} AND is_default AND month IS NULL AND sector IS NULL""").first
    failed = values["quality"] == FAIL
    caption = ""
    if (~failed).sum() > BUCKETS:
        ends = "highest and the lowest" if has_low_side(series.variable) else "highest"
        caption += f"Drawn through the {ends} readings of {BUCKETS:,} equal spans of time, "
        caption += "so every peak is at its true height. "
    if failed.any():
        caption += "A failed reading beyond the scale is drawn at its edge."
    notes = _notes_on(results, [series])
    drawing = draw.through_time(series.variable, values, peaks, fit.get("threshold"), notes)
    name = "hm0-series" if series == HM0 else file_name(series, "series")
    return Figure(
        name, f"{series_name(series)} through time", caption.strip() + datum_note(results), drawing
    )


def _notes_on(results: Results, held: list[SeriesKey]) -> list[DatedNote]:
    notes = notes_of(results.queries.conn, results.source)
    return [note for note in notes if any(note.is_about(key.variable) for key in held)]


def _notes(results: Results, held: list[SeriesKey]) -> Iterator[Table]:
    if numbers := [note.id for note in _notes_on(results, held)]:
        notes = results.ask(
            """
            SELECT note_id, start_time, end_time, variable, text FROM notes
            WHERE note_id = ANY({numbers}::integer[]) ORDER BY start_time, note_id""",
            numbers=numbers,
        )
        lines = [
            Line(
                [
                    str(row["note_id"]),
                    moment(row["start_time"]),
                    moment(row["end_time"]) if row["end_time"] else "",
                    name_of(row["variable"]) if row["variable"] else "All",
                    row["text"],
                ]
            )
            for row in notes
        ]
        header = ["Note", "From (UTC)", "Until (UTC)", "Variable", "What happened"]
        caption = "Marked on the series by their numbers. A note changes no value."
        yield Table("Deployments and instruments", caption, header, lines, notes.sql, labels=5)


def _quality(results: Results, held: list[SeriesKey]) -> Iterator[Block]:
    if HM0 in held:
        yield _findings(results, "Wave heights by quality", [HM0.variable])
    # A wave's other parameters mostly repeat the findings of its height.
    others = [key.variable for key in held if key != HM0 and not VARIABLES[key.variable].fails_with]
    if names := list(dict.fromkeys(others)):
        title = f"Quality of {listed(map(in_sentence, names))}"
        yield _findings(results, title, names)
    yield from _manual_flags(results, [key.variable for key in held])


def _findings(results: Results, title: str, names: list[str]) -> Table:
    findings = results.ask(
        """
        SELECT variable, level, quality, reason, count(*) AS readings, max(value) AS highest,
               min(time) AS first, max(time) AS last
        FROM observations WHERE {here} AND variable = ANY({names}::text[])
        GROUP BY variable, level, quality, reason
        ORDER BY array_position({names}::text[], variable), level, reason IS NOT NULL,
                 readings DESC, reason
        LIMIT {n}""",
        names=names,
        n=_MOST_LINES * len(names),
    )
    named = names != [HM0.variable]
    lines = [
        Line(
            [
                *[series_name(SeriesKey(row["variable"], row["level"]))] * named,
                QUALITIES[row["quality"]],
                row["reason"] or "",
                figure(row["readings"], 0),
                with_unit(row["highest"], row["variable"]),
                day(row["first"]),
                day(row["last"]),
            ]
        )
        for row in findings
    ]
    caption = "Suspect readings are used; failed ones are not."
    if len(findings) == _MOST_LINES * len(names):
        caption += f" These are the first {len(findings)} findings."
    header = [*["Variable"] * named, "Quality", "Finding", "Readings", "Highest", "First", "Last"]
    return Table(title, caption, header, lines, findings.sql, labels=2 + named)


def _manual_flags(results: Results, names: list[str]) -> Iterator[Table]:
    flags = results.ask(
        """
        SELECT start_time, end_time, variable, level, verdict, reason, flagged_at,
               count(*) OVER () AS flags
        FROM observation_flags WHERE {here} AND variable = ANY({names}::text[])
        ORDER BY flag_id DESC LIMIT {n}""",
        names=list(dict.fromkeys(names)),
        n=_MOST_LINES,
    )
    lines = [
        Line(
            [
                moment(row["start_time"]),
                moment(row["end_time"]),
                series_name(SeriesKey(row["variable"], row["level"])),
                row["verdict"],
                row["reason"],
                day(row["flagged_at"]),
            ]
        )
        for row in flags
    ]
    if lines:
        caption = "These overrule quality control. The latest comes first, and outranks the others."
        if (count := flags.first["flags"]) > len(flags):
            caption += f" Shown are {len(flags)} of {count:,}."
        header = ["From (UTC)", "Until (UTC)", "Variable", "Flag", "Reason", "Given"]
        yield Table("Manual quality flags", caption, header, lines, flags.sql, labels=5)
