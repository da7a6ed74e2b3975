"""Extremes in the report: every method side by side, and the evidence for the recommended one."""

from collections.abc import Iterator

from archive.layout import wording
from archive.layout.blocks import Block, Figure, Note, Section, topics
from archive.layout.wording import HEADLINE_YEARS, file_name, number, series_name
from archive.model.extremes import is_low, measured, sense_of
from archive.model.variables import SeriesKey, described
from archive.products.extremes import design_wave_report, stored
from archive.products.extremes import figures as draw
from archive.products.extremes.design_basis import design_rows
from archive.products.extremes.first_screen import summary
from archive.products.extremes.tables import estimates, evidence, winds
from archive.products.extremes.tables.headline import (
    event_noun,
    of_kinds,
    past_threshold,
    reference,
    sampling,
    threshold_text,
)
from archive.products.extremes.water_levels import is_water_level
from archive.store.queries.results import Answer, Results, Row

__all__ = ["design_rows", "methods", "sections", "summary"]


def sections(chosen: Results, _: list[Results]) -> list[Section]:
    return [_section(levels) for levels in stored.by_variable(chosen)]


def methods(results: Results) -> Iterator[Block]:
    for own in stored.leading_series(results):
        fit, run = stored.default_fit(own), own.latest_runs(stored.kind(own)).first
        if fit.get("location") is None:
            continue
        series, parameters = own.series, run["parameters"]
        chosen = "set from the record" if parameters["threshold"] is None else "chosen by the user"
        yield Note(
            f"{event_noun(series).capitalize()}s are the times when {measured(series)} "
            f"{sense_of(series.variable).exceeds} {threshold_text(series, fit['threshold'])}, "
            f"a threshold {chosen}, with a "
            f"declustering interval of {parameters['separation']:g} hours. Their rate, "
            f"{number(fit['rate_per_year'])} a year, is counted month by month over the time that "
            "was observed, so that gaps do not lower it. The recommended values come from "
            f"{_origin(own, fit)}. They hold for "
            f"{sampling(series, fit)}, and for a climate like that of the record."
        )
        if stored.is_of_waves(own):
            yield design_wave_report.method(run["depth"])


def _origin(results: Results, fit: Row) -> str:
    if kinds := stored.kind_fits(results):
        parts = wording.listed(
            f"the {row['n']:,} peaks of kind {row['storm_kind']} "
            + past_threshold(results.series, row)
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


def _section(levels: list[Results]) -> Section:
    """One level in full, and the others in a table."""
    results = stored.leading(levels)
    series, curves, noun = results.series, stored.curves(results), event_noun(results.series)
    own = curves.where(variable=series.variable)
    contents: dict[str, Iterator[Block]] = {}
    subsets = "Months and sectors" if described(series.variable).directions else "Months"
    if default := own.where(is_default=True):
        parameters = results.latest_runs(stored.kind(results)).first["parameters"]
        contents = {
            "Return values": _recommended(results, default, levels),
            "Other heights and averaging times": winds.blocks(results, parameters),
            "All methods": _methods(results, own),
            f"Kinds of {noun}": _kinds(results, own),
            "The threshold": _threshold(results),
            subsets: _subsets(results, default),
            f"The largest {noun}s": iter([evidence.largest_events(results)]),
            "The highest single wave": design_wave_report.single_waves(results, curves),
            "Periods and design points": design_wave_report.periods(results),
            "From update to update": _history(results),
        }
    elif levels[1:]:
        contents = {"Return values": iter([estimates.by_level(levels)])}
    title, sense = "Extremes", sense_of(series.variable)
    caveat = (
        "The fits to all sea states count exceeding sea states instead, so one long storm counts "
        "several times."
    )
    if not stored.is_of_waves(results):
        title, caveat = f"Extremes of {SeriesKey(series.variable)}", ""
        if is_water_level(series):
            caveat = f"Levels are {reference(series, stored.default_fit(results))}."
    lead = (
        f"A return period is the mean time between {noun}s that {sense.exceed} a value. "
        f"{caveat}{' ' * bool(caveat)}Intervals are at 95%. They cover the uncertainty of a "
        "limited record, and not that of the instrument or model."
    )
    shown = ["Return values", "Other heights and averaging times", f"Kinds of {noun}"]
    shown += ["The highest single wave", subsets] * stored.is_of_waves(results)
    shown = [] if is_low(series.variable) else shown
    found = topics(dict(contents), folded=contents.keys() - shown)
    return Section(title, lead, found, results.source.name, measured(series).variable)


def _recommended(results: Results, curve: Answer, levels: list[Results]) -> Iterator[Block]:
    series, fit = results.series, stored.default_fit(results)
    yield Figure(
        file_name(series, "return-values"),
        f"{series_name(series)} by return period",
        f"From {fit['n']:,} {event_noun(series)}s {past_threshold(series, fit)} "
        f"({wording.fit_name(fit)}), for {sampling(series, fit)}.",
        draw.return_curve(series.variable, curve, stored.events(results)),
    )
    yield estimates.by_level(levels) if levels[1:] else estimates.by_period(results)


def _methods(results: Results, curves: Answer) -> Iterator[Block]:
    series = results.series
    maxima = results.ask("SELECT * FROM _block_maxima WHERE {series} AND is_used ORDER BY year")
    caption = "Each panel repeats the recommended curve and its interval."
    if left_out := stored.years_left_out(results):
        caption += " " + estimates.left_out(series, left_out)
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
            f"{trials.rows[-1]['n']:,} on the right. Beyond a sound threshold the estimate and the "
            "shape stay level, within their intervals, and the mean excess runs straight."
            + " Here all are fitted as one kind."
            * bool(stored.kind_fits(results)),
            draw.sensitivity(series.variable, trials),
        )


def _subsets(results: Results, default: Answer) -> Iterator[Block]:
    series, whole = results.series, default.where(period_years=HEADLINE_YEARS).first
    captions = {
        "month": f"A month's value is {sense_of(series.variable).exceeded} in that month once in "
        f"{HEADLINE_YEARS} years.",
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
