"""Which series of a source get a run."""

from archive.errors import ArchiveError, UsageError
from archive.model.extremes import LEAST_YEARS, WITH_LOW_EXTREMES, is_low, low_of, measured
from archive.model.variables import HM0, LOW, VARIABLES, SeriesKey, variable_named
from archive.products.product import parse_kind
from archive.store.database import Connection
from archive.store.runs import kinds_run, latest_run
from archive.store.stations import Source, held_series, matching_series

WAVE_HEIGHTS = ("hm0", "hmax", "crest")  # the variables that a run on Hm0 estimates

_LOW_ON_UPDATE = ("water_level",)


def kept_current(conn: Connection, source: Source) -> list[SeriesKey]:
    """Each series that the catalogue or the user asks for, and each that has lost its data."""
    held = held_series(conn, source.id)
    kinds = {kind: parse_kind(kind) for kind in kinds_run(conn, source.id)}
    earlier = {key: kind for kind, (name, key) in kinds.items() if name == "extremes"}
    wanted = []
    for key in held:
        wanted += [key] * (VARIABLES[key.variable].extremes_on_update or key in earlier)
        wanted += [low_of(key)] * (key.variable in _LOW_ON_UPDATE or low_of(key) in earlier)
    if silent := spoken_for(conn, source, wanted):
        uncleared = _with_results(conn, source)
        wanted = [key for key in wanted if key not in silent or key in uncleared]
    for key, kind in earlier.items():
        past = None if measured(key) in held else latest_run(conn, source.id, kind)
        if past and past.data_through:
            wanted.append(key)
    # With nothing to estimate, the run on Hm0 says why there are no design values.
    return wanted or [HM0] * expects_waves(held)


def usual_variable(conn: Connection, source: Source) -> str:
    """Hm0; at a source without waves, the first of those that `update` does."""
    held = held_series(conn, source.id)
    routine = (key.variable for key in held if VARIABLES[key.variable].extremes_on_update)
    return HM0.variable if expects_waves(held) else next(routine, HM0.variable)


def asked_for(conn: Connection, source: Source, asked: str, level: float | None) -> list[SeriesKey]:
    """A variable at the level given, or else at each; with its low extremes, if it has any."""
    variable = variable_named(asked.removesuffix(LOW))
    if variable.circular:
        raise UsageError(f"{variable.name} is a direction, and has no extremes.")
    if variable.name in WAVE_HEIGHTS[1:]:
        raise UsageError(f"Those of {variable.name} come with Hm0's. Leave out --variable.")
    if variable.name == "tide":
        raise UsageError("The tide is not random: `metocean tide` gives its highest and lowest.")
    if is_low(asked) and variable.name not in WITH_LOW_EXTREMES:
        raise UsageError(f"There are low extremes only of {', '.join(WITH_LOW_EXTREMES)}.")
    if SeriesKey(asked, level) == HM0:
        held = held_series(conn, source.id)
        if not expects_waves(held):
            names = dict.fromkeys(k.variable for k in held if not VARIABLES[k.variable].circular)
            names.pop("tide", None)
            raise ArchiveError(f"Name a variable of {source} with --variable: {', '.join(names)}.")
        return [HM0]
    found = matching_series(conn, source, variable.name, level)
    lows = [low_of(key) for key in found if variable.name in WITH_LOW_EXTREMES]
    wanted = lows if is_low(asked) else found + lows
    silent = spoken_for(conn, source, wanted)
    return [key for key in wanted if key not in silent]


def spoken_for(conn: Connection, source: Source, keys: list[SeriesKey]) -> set[SeriesKey]:
    """Those so short that one line about their variable's top level does for all."""
    variables = [measured(key).variable for key in keys]
    if len(set(variables)) == len(keys):
        return set()
    short = short_series(conn, source)
    tops = {key.variable: key for key in short}.values()
    return {
        key
        for key in keys
        if measured(key) in short
        and key not in tops
        and (not is_low(key.variable) or measured(key) in keys)
    }


def short_series(conn: Connection, source: Source) -> list[SeriesKey]:
    """Those with values in too few months for any return level, from the lowest level up."""
    query = """
        SELECT variable, level FROM _series s WHERE source_id = %s
           AND (SELECT count(*) FROM _series_months WHERE series_id = s.series_id) < %s
        ORDER BY level NULLS FIRST"""
    return [SeriesKey(*row) for row in conn.execute(query, [source.id, int(12 * LEAST_YEARS)])]


def _with_results(conn: Connection, source: Source) -> set[SeriesKey]:
    query = """
        SELECT kind FROM warnings WHERE station = %s AND source = %s AND kind ^@ 'extremes'
        UNION SELECT kind FROM _runs WHERE run_id IN (
            SELECT run_id FROM _other_fits WHERE station = %s AND source = %s)"""
    kinds = conn.execute(query, [source.station, source.name] * 2)
    return {parse_kind(kind)[1] for (kind,) in kinds}


def expects_waves(held: list[SeriesKey]) -> bool:
    """An empty source may hold records that are not analysed yet."""
    return not held or any(
        HM0.variable in (k.variable, VARIABLES[k.variable].fails_with) for k in held
    )
