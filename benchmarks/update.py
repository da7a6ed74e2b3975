"""The whole `metocean update` of 22 hourly years beside a script of pandas and pyextremes."""

from benchmarks import pandas_peer
from benchmarks.measuring import (
    METOCEAN,
    PEER_PYTHON,
    benchmark_files,
    medians,
    process_cost,
    scratch_server,
)


def main():
    files = benchmark_files()
    with scratch_server() as new_database:

        def update(set_up):
            return process_cost(*METOCEAN, "update", "44007", *files, "--db", new_database(set_up))

        ours, first_use, peer = medians(
            5,
            lambda: update(set_up=True),
            lambda: update(set_up=False),
            lambda: process_cost(
                PEER_PYTHON, pandas_peer.__file__, new_database(), "study", *files
            ),
        )
    print(f"read_csv, to_sql, crosstab and pyextremes with 1,000 resamples: {peer.seconds:.2f} s")
    for label, cost in (("an empty archive", ours), ("a database with no schema yet", first_use)):
        print(
            f"update into {label}: {cost.seconds:.2f} s in {cost.megabytes:.0f} MB, "
            f"{peer.seconds / cost.seconds:.1f} times as fast (target: 5)"
        )


if __name__ == "__main__":
    main()
