"""What the archive holds: its status, its files, and what lies behind a run."""

from dataclasses import asdict, replace

from archive.errors import ArchiveError
from archive.jobs.health import (
    FAILING,
    OK,
    SILENT,
    Due,
    Health,
    checked_hours,
    describe_due,
    station_health,
)
from archive.jobs.lookup import chosen_sources
from archive.products import all_products
from archive.products.product import parse_kind
from archive.products.results_read import runs_read
from archive.products.staleness import all_that_is_due
from archive.readers.options import ReadOptions
from archive.store.feeds import PATH
from archive.store.queries.results import Row
from archive.store.queries.session import Queries
from archive.store.rows import Rows
from archive.store.stations import get_source, get_station, held_series

_HOLDINGS = """
    SELECT (SELECT count(*) FROM _files WHERE %(id)s IN (source_id, spectra_source_id)
            AND removed_revision IS NULL),
           min((SELECT times[1] FROM _series_months m
                WHERE m.series_id = e.series_id ORDER BY month LIMIT 1))::date,
           max((SELECT times[cardinality(times)] FROM _series_months m
                WHERE m.series_id = e.series_id ORDER BY month DESC LIMIT 1))::date
    FROM _series e WHERE source_id = %(id)s"""

_DISK = """
    SELECT sum(pg_total_relation_size(oid))::bigint FROM pg_class
    WHERE relnamespace = 'metocean'::regnamespace AND relkind = 'r'"""


def status(
    queries: Queries,
    station: str | None = None,
    source: str | None = None,
    max_age: float | None = None,
) -> Rows:
    """In `attrs` are `problems` and `disk_bytes`, and a named station's details and variables."""
    conn, rows = queries.conn, []
    max_age = None if max_age is None else checked_hours(max_age)
    sources = chosen_sources(conn, station, source)
    due = {each: all_that_is_due(conn, each) for each in sources}
    healths = station_health(queries, station, source, max_age, due)
    for each in sources:
        [(count, first, last)] = queries.rows(_HOLDINGS, {"id": each.id}).rows
        health = healths[each.station].of_source(each.name)
        results = _results(due[each], health)
        rows.append(
            (each.station, each.name, count, each.sea_states, first, last, results, health.state)
        )
    table = Rows(
        ["station", "source", "files", "sea_states", "first", "last", "results", "health"], rows
    )
    table.attrs["problems"] = _problems(healths, max_age)
    table.attrs["disk_bytes"] = queries.value(_DISK)
    if station is not None:
        held = (key for each in sources for key in held_series(conn, each.id))
        names = (
            key.variable + ("" if key.level is None else f" at {key.level:g} m") for key in held
        )
        table.attrs.update(asdict(get_station(conn, station)), variables=[*dict.fromkeys(names)])
    return table


def _results(due: Due, health: Health) -> str:
    if due:
        return f"stale: {describe_due(due)}"
    is_waited_for = any(each.kind in (FAILING, SILENT) for each in health.problems)
    if is_waited_for and health.latest and not health.live:
        return f"as of {max(health.latest.values()):%Y-%m-%d}"
    return "current"


def _problems(healths: dict[str, Health], max_age: float | None) -> list[Row]:
    columns = ("station", "problem", "sources", "feed_id", "message")
    rows: list[tuple[object, ...]] = [
        (code, each.kind, list(each.sources), each.feed_id, each.message)
        for code, health in healths.items()
        for each in health.problems
    ]
    if max_age and not healths:
        rows.append((None, SILENT, [], None, "This archive has no station. Check --db."))
    return [dict(zip(columns, row, strict=True)) for row in rows]


def list_feeds(queries: Queries, station: str | None = None) -> Rows:
    if station is not None:
        get_station(queries.conn, station)
    worst: dict[int | None, str] = {}
    for health in station_health(queries, station, due={}).values():
        for problem in health.problems:
            worst.setdefault(problem.feed_id, problem.kind)
    query = "SELECT * FROM feeds WHERE station = coalesce(%s, station) ORDER BY station, feed_id"
    feeds = queries.rows(query, [station])
    rows = [(*row, worst.get(row[0], OK)) for row in feeds.rows]
    as_typed = {feed["feed_id"]: _as_typed(feed) for feed in feeds.records()}
    return Rows([*feeds.columns, "health"], rows, {"as_typed": as_typed})


def _as_typed(feed: Row) -> str:
    if feed["kind"] != PATH:
        return f"{feed['kind']} {feed['location']}"
    options = [option for _, _, option in ReadOptions(**feed["options"]).given()]
    return " ".join([feed["location"], *options])


def list_stations(queries: Queries) -> Rows:
    return queries.rows("""
        SELECT station, name, latitude, longitude, depth,
               string_agg(source, ', ' ORDER BY source <> default_source, source_id) AS sources
        FROM stations LEFT JOIN _sources USING (station) GROUP BY station ORDER BY station""")


def list_files(queries: Queries, station: str | None = None, source: str | None = None) -> Rows:
    if station is not None:
        get_source(queries.conn, station, source) if source else get_station(queries.conn, station)
    query = """
        SELECT * FROM files WHERE station = coalesce(%s, station) AND source = coalesce(%s, source)
        ORDER BY file_id"""
    return queries.rows(query, [station, source])


def trace(queries: Queries, run_id: int) -> Rows:
    """The files that a run stood on.

    In `attrs` are its record, the runs that it `builds_on`, the manual `flags` then in force, and
    how many of its files' values have been `replaced` since. Those of a calibrated source are
    followed to its model and its reference.
    """
    found = queries.rows("SELECT * FROM runs WHERE run_id = %s", [run_id]).records()
    if not found:
        raise ArchiveError(f"There is no run {run_id}. The relation `runs` lists them.")
    [run] = found
    key = {"run_id": run_id}
    inputs = """
        SELECT file_id, name, sha256, options, removed FROM run_files WHERE run_id = %(run_id)s
        ORDER BY file_id"""
    replaced = """
        SELECT coalesce(sum(cardinality(times)), 0) FROM _replaced_readings
        WHERE run_id > %(run_id)s
          AND file_id IN (SELECT file_id FROM run_files WHERE run_id = %(run_id)s)"""
    calibration = _calibration_of(queries, run)
    since = {
        "builds_on": _builds_on(queries, run, calibration),
        "flags": _flags(queries, run, calibration),
        "replaced": queries.value(replaced, key),
    }
    return replace(queries.rows(inputs, key), attrs=run | since)


def _calibration_of(queries: Queries, run: Row) -> Row:
    """The run that had made the source's series at the time; empty if the source has files."""
    query = """
        SELECT * FROM runs WHERE station = %s AND source = %s AND kind = 'calibrate'
        AND run_id <= %s ORDER BY run_id DESC LIMIT 1"""
    found = queries.rows(query, [run["station"], run["source"], run["run_id"]]).records()
    return found[0] if found else {}


def _builds_on(queries: Queries, run: Row, calibration: Row) -> list[Row]:
    name, _ = parse_kind(run["kind"])
    source = get_source(queries.conn, run["station"], run["source"])
    earlier = [
        read
        for product in all_products()
        if product.name == name
        for read in runs_read(queries.conn, product, source.id, run["parameters"], run["run_id"])
    ]
    if calibration and calibration["run_id"] != run["run_id"]:
        earlier.insert(0, (calibration["run_id"], source.name, calibration["kind"]))
    return [dict(zip(("run_id", "source", "kind"), each, strict=True)) for each in earlier]


def _flags(queries: Queries, run: Row, calibration: Row) -> list[Row]:
    """With their `source`, if they can be of several."""
    source = "source," if calibration else ""
    query = f"""
        SELECT {source} start_time, end_time, variable, level, verdict, reason
        FROM observation_flags WHERE station = %s AND source = ANY(%s) AND flagged_at <= %s
        ORDER BY flag_id"""
    flags = queries.rows(query, [run["station"], [run["source"]], run["started_at"]]).records()
    if not calibration:
        return flags
    parents = [calibration["parameters"][name] for name in ("model", "reference")]
    theirs = queries.rows(query, [run["station"], parents, calibration["started_at"]])
    return [*theirs.records(), *flags]


def design_values(queries: Queries, station: str | None, source: str | None) -> Rows:
    """The recommended return values of wave heights, for all months and directions."""
    query = """
        SELECT station, source, variable, period_years, value, lower, upper, run_id
        FROM return_values WHERE station = coalesce(%s, station) AND source = coalesce(%s, source)
         AND is_default AND month IS NULL AND sector IS NULL
        ORDER BY 1, 2, array_position(ARRAY['hm0', 'hmax', 'crest'], variable), period_years"""
    return queries.rows(query, [station, source])
