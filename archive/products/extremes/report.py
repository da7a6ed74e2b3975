"""Extremes in the report: every method side by side, and the evidence for the recommended one."""

from collections.abc import Iterator

from archive.layout import wording
from archive.layout.blocks import Block, Figure, Note, Section, topics
from archive.layout.wording import HEADLINE_YEARS, file_name, number, series_name, unit_of
from archive.products.extremes import design_wave_report, stored
from archive.products.extremes import figures as draw
from archive.products.extremes.first_screen import summary
from archive.products.extremes.tables import estimates, evidence
from archive.products.extremes.tables.headline import event_noun, of_kinds, sampling
from archive.store.queries.results import Answer, Results, Row

__all__ = ["methods", "sections", "summary"]


def sections(chosen: Results, _: list[Results]) -> list[Section]:
    return [_section(own) for own in stored.analysed_series(chosen)]


def methods(results: Results) -> Iterator[Block]:
    for own in stored.analysed_series(results):
        fit, run = stored.default_fit(own), own.latest_runs(stored.kind(own)).first
        if fit.get("location") is None:
            continue
        series, parameters = own.series, run["parameters"]
        chosen = "set from the record" if parameters["threshold"] is None else "chosen by the user"
        yield Note(
            f"{event_noun(series).capitalize()}s are the times when {series} exceeds "
            f"{fit['threshold']:g} {unit_of(series.variable)}, a threshold {chosen}, with a "
            f"declustering interval of {parameters['separation']:g} hours. Their rate, "
            f"{number(fit['rate_per_year'])} a year, is counted month by month over the time that "
            "was observed, so that gaps do not lower it. The recommended values come from "
            f"{_origin(own, fit)}. They hold for "
            f"{sampling(series, fit)}, and for a climate like that of the record."
        )
        if stored.is_of_waves(own):
            yield design_wave_report.method(run["depth"])


def _origin(results: Results, fit: Row) -> str:
    unit = unit_of(results.series.variable)
    if kinds := stored.kind_fits(results):
        parts = wording.listed(
            f"the {row['n']:,} peaks of kind {row['storm_kind']} over {row['threshold']:g} {unit}"
            for row in kinds
        )
        return (
            f"a {wording.term(fit['distribution'])} distribution (Coles, 2001) each for {parts}, "
            "whose yearly rates of exceeding a value are added"
        )
    return (
        f"a {wording.term(fit['distribution'])} distribution of the {fit['n']:,} peaks "
        f"(Coles, 2001), with the {wording.term(fit['estimator'])} estimator"
    )


def _section(results: Results) -> Section:
    series, curves, noun = results.series, stored.curves(results), event_noun(results.series)
    own = curves.where(variable=series.variable)
    contents: dict[str, Iterator[Block]] = {}
    if default := own.where(is_default=True):
        contents = {
            "All methods": _methods(results, own),
            f"Kinds of {noun}": _kinds(results, own),
            "The threshold": _threshold(results),
            "Months and sectors": _subsets(results, default),
            f"The largest {noun}s": iter([evidence.largest_events(results)]),
            "The highest single wave": design_wave_report.single_waves(results, curves),
            "Periods and design points": design_wave_report.periods(results),
            "From update to update": _history(results),
        }
    title = "Extremes"
    caveat = (
        "The fits to all sea states count exceeding sea states instead, so one long storm counts "
        "several times."
    )
    if not stored.is_of_waves(results):
        title = f"Extremes of {series}"
        caveat = "Values are as measured, and not converted to another height or averaging time."
    lead = (
        f"A return period is the mean time between {noun}s that exceed a value. {caveat} "
        "Intervals are at 95%. They cover the uncertainty of a limited record, and not that of "
        "the instrument or model."
    )
    return Section(title, lead, topics(dict(contents)), results.source.name)


def _methods(results: Results, curves: Answer) -> Iterator[Block]:
    series = results.series
    maxima = results.ask("SELECT * FROM _block_maxima WHERE {series} AND is_used ORDER BY year")
    caption = "Each panel repeats the recommended curve and its interval."
    if left_out := stored.years_left_out(results):
        caption += " Left out of the annual maxima, for missing their storm season: "
        caption += f"{wording.listed(left_out)}."
    yield Figure(
        file_name(series, "all-methods"),
        f"{series_name(series)} by return period and method",
        caption,
        draw.all_methods(series.variable, curves, stored.events(results), maxima),
    )
    yield estimates.by_method(results, series.variable)
    yield evidence.fits(results)


def _kinds(results: Results, curves: Answer) -> Iterator[Block]:
    series = results.series
    if curves.has("storm_kind"):
        yield Figure(
            file_name(series, "kinds"),
            f"{series_name(series)} by return period and kind of {event_noun(series)}",
            f"Of the peaks over the threshold: {of_kinds(results)}. Each kind is fitted apart. A "
            "value is exceeded as often as all kinds together exceed it.",
            draw.kinds(series.variable, curves, stored.events(results)),
        )


def _threshold(results: Results) -> Iterator[Block]:
    series = results.series
    query = """
        SELECT * FROM _threshold_trials
        WHERE {series} AND period_years = {years} AND value IS NOT NULL ORDER BY threshold"""
    trials = results.ask(query, years=HEADLINE_YEARS)
    if len(trials) > 1:
        yield Figure(
            file_name(series, "threshold"),
            f"Sensitivity of {series} to the threshold",
            f"From {trials.first['n']:,} {event_noun(series)}s on the left to "
            f"{trials.rows[-1]['n']:,} on the right. Above a sound threshold the estimate and the "
            "shape stay level, within their intervals, and the mean excess runs straight."
            + " Here all are fitted as one kind."
            * bool(stored.kind_fits(results)),
            draw.sensitivity(series.variable, trials),
        )


def _subsets(results: Results, default: Answer) -> Iterator[Block]:
    series, whole = results.series, default.where(period_years=HEADLINE_YEARS).first
    captions = {
        "month": f"A month's value is exceeded in that month once in {HEADLINE_YEARS} years.",
        "sector": "Design values are raised until the sectors shown are together exceeded once "
        f"in {HEADLINE_YEARS} years.",
    }
    for by, caption in captions.items():
        headline = estimates.subset_values(results, by).where(period_years=HEADLINE_YEARS)
        if headline.has("value"):
            title = f"The {HEADLINE_YEARS}-year {series} by {by}"
            drawing = draw.subsets(series.variable, headline, by, whole["value"])
            yield Figure(file_name(series, f"by-{by}"), title, caption, drawing)
    for by in captions:
        yield from estimates.by_subset(results, by)


def _history(results: Results) -> Iterator[Block]:
    series, runs = results.series, evidence.past_estimates(results)
    if len(runs) > 1:
        yield Figure(
            file_name(series, "history"),
            f"How the {HEADLINE_YEARS}-year {series} has moved",
            "New data, manual flags and parameters can each move it, as can the threshold.",
            draw.history(series.variable, runs),
        )
        yield evidence.latest_estimates(results, runs)
