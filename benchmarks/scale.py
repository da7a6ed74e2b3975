"""An archive of 100 stations beside one of a single station, each of 30 simulated hourly years.

python -m benchmarks.scale [--stations 100] [--years 30] [--service]
"""

from functools import partial

from archive.store.database import connect, scalar
from benchmarks import service
from benchmarks.measuring import medians, seconds_of
from benchmarks.network import STATION, built_network, command, compare, size_arguments

QUERIES = {
    "stored occurrence table": """
        SELECT * FROM occurrence
        WHERE station = 's000' AND source = 'reported' AND x = 'hm0' AND y = 'tp'""",
    "occurrence from sea_states": """
        SELECT floor(hm0 * 2), floor(tp), count(*) FROM sea_states
        WHERE station = 's000' AND source = 'reported' AND quality < 4 GROUP BY 1, 2""",
    "return values": "SELECT * FROM return_values WHERE station = 's000' AND source = 'reported'",
}


def add_a_day(url, days):
    return command(url, "update", STATION, next(days))


def report_space(conn):
    sea_states = scalar(conn, "SELECT sum(sea_states)::float FROM _sources")
    size = partial(scalar, conn, "SELECT pg_total_relation_size(%s)")
    parts = {
        table: size([table])
        for table in ("_sea_states", "_series_months", "_readings", "_stream_pieces")
    }
    parts["in all"] = scalar(conn, "SELECT pg_database_size(current_database())")
    listed = ", ".join(f"{name} {each / sea_states:.0f}" for name, each in parts.items())
    print(f"Bytes for each of {sea_states:,.0f} sea states of six parameters: {listed}")


def measure(network):
    conns = [connect(url) for url in network.urls]
    report_space(conns[1])

    print(f"Medians with 1 station and with {len(network.stations)}, and their ratio:")
    for label, query in QUERIES.items():
        asking = [partial(seconds_of, lambda c=c, q=query: c.execute(q).fetchall()) for c in conns]
        compare(label, *medians(31, *asking))
    adding = [partial(add_a_day, url, iter(network.days)) for url in network.urls]
    compare("adding a day with update", *medians(len(network.days), *adding))

    print("`sql 'SELECT 1'` and an idle update, on the large archive:")
    on_large = partial(command, network.urls[1])
    idle = {"one station and its file": [STATION, network.years], "every station": []}
    for label, words in idle.items():
        pair = partial(on_large, "sql", "SELECT 1"), partial(on_large, "update", *words)
        compare(label, *medians(11, *pair), limit=2)


def main():
    parser = size_arguments(__doc__)
    parser.add_argument("--service", action="store_true", help="also run benchmarks.service")
    given = parser.parse_args()
    with built_network(given.stations, given.years) as network:
        measure(network)
        if given.service:
            service.measure(network)


if __name__ == "__main__":
    main()
