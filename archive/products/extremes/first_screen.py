"""The extremes' share of the report's first screen: the design values, and what moved them."""

from collections.abc import Iterator

from archive.layout import wording
from archive.layout.blocks import Note, Summary
from archive.layout.wording import HEADLINE_YEARS, day, listed, number, unit_of, with_unit
from archive.model.extremes import measured, sense_of
from archive.model.variables import SeriesKey
from archive.products.extremes import PRODUCT, stored
from archive.products.extremes.tables.headline import event_noun, reference
from archive.store.queries.results import Answer, Results, Row
from archive.text import counted

_MOST_EVENTS_NAMED = 3


def summary(results: Results) -> Summary:
    """The changes of the first series that has values in full, and of the others in a line."""
    valued = [own for own in stored.leading_series(results) if stored.headline(own).has("value")]
    if not valued:
        return _without_values(results)
    first, *others = valued
    changes = [*_changes(first), *(move for own in others for move in _moves(own))]
    return Summary(changes=changes)


def _without_values(results: Results) -> Summary:
    tasks = PRODUCT.tasks(results.queries.conn, results.source)
    if not tasks:
        return Summary()
    if reason := stored.why_no_values(results.of(tasks[0].series)):
        return Summary(
            blocks=[Note(f"There are no design values. {reason}")], warnings_said=[reason]
        )
    note = Note("There are no design values: none were computed yet.", results.command("update"))
    return Summary(blocks=[note])


def _changes(results: Results) -> Iterator[str]:
    now, *earlier = results.latest_runs(stored.kind(results), 2)
    if not earlier:
        yield f"These are the source's first return values, from {day(now['finished_at'])}."
        return
    [before] = earlier
    yield from _moves(results) or ["The update before gave no return values."]
    if now["data_through"] != before["data_through"]:
        new, old = (wording.moment(run["data_through"]) for run in (now, before))
        yield f"The data now end on {new}; before, on {old}."
    yield _new_events(results.series, stored.events(results).where(is_new=True))
    yield from _other_causes(results, before, now)


def _other_causes(results: Results, before: Row, now: Row) -> Iterator[str]:
    between = {"since": before["started_at"], "until": now["started_at"]}
    query = """
        SELECT flag_id FROM observation_flags
        WHERE {here} AND variable = {name} AND flagged_at BETWEEN {since} AND {until}"""
    if flags := results.ask(query, name=measured(results.series).variable, **between):
        yield f"Quality control was overruled: {counted(len(flags), 'new manual flag')}."
    query = """
        SELECT run_id FROM runs
        WHERE {here} AND kind = 'reread' AND started_at BETWEEN {since} AND {until}"""
    if results.ask(query, **between):
        yield "Files were read again by newer readers."
    earlier = PRODUCT.defaults | before["parameters"]  # an older release had fewer
    for name in (
        name for name, value in now["parameters"].items() if earlier.get(name, value) != value
    ):
        new, old = (wording.as_options({name: each[name]}) for each in (now["parameters"], earlier))
        yield f"A parameter changed: {new}; before, {old}."
    if now["depth"] != before["depth"]:
        new, old = (f"{run['depth']:g} m" if run["depth"] else "unknown" for run in (now, before))
        yield f"The depth is {new}; before, {old}."
    if now["method_version"] != before["method_version"]:
        yield f"The method was revised in version {now['software_version']} of the software."


def _moves(results: Results) -> list[str]:
    _, *earlier = results.latest_runs(stored.kind(results), 2)
    query = f"""
        SELECT variable, value FROM return_level_history
        WHERE {{here}} AND run_id = {{run}} AND period_years = {{years}}
          AND is_default AND {stored.WHOLE} AND value IS NOT NULL"""
    run_id = earlier[0]["run_id"] if earlier else None
    previous = results.ask(query, run=run_id, years=HEADLINE_YEARS)
    basis, moves = reference(results.series, stored.default_fit(results)), []
    for row in stored.headline(results).where(period_years=HEADLINE_YEARS):
        name, new = row["variable"], row["value"]
        old = previous.where(variable=name).first.get("value")
        if old is not None and new is not None:
            verb = f"{'rose' if new > old else 'fell'} from {number(old)} to"
            verb = "stayed at" if number(old) == number(new) else verb
            what = f"The {HEADLINE_YEARS}-year {SeriesKey(name, results.series.level)}"
            moves.append(f"{what} {verb} {number(new)} {unit_of(name)} {basis}".strip() + ".")
    return moves


def _new_events(series: SeriesKey, new: Answer) -> str:
    noun = f"new {event_noun(series)}"
    if not new:
        return f"No {noun} passed the threshold."
    named = [
        f"{with_unit(event['value'], series.variable)} on {day(event['peak_time'])}"
        for event in new.rows[:_MOST_EVENTS_NAMED]
    ]
    more = [f"{len(new) - len(named):,} {sense_of(series.variable).lower}"] * (
        len(new) > len(named)
    )
    return f"{counted(len(new), noun)}: {listed(named + more)}."
