"""21 years of NDBC 46022's spectra to sea states, beside `read_csv` and wavespectra.

    python -m benchmarks.spectra

Ours is `metocean ingest` and then `metocean analyze`, as whole processes into an empty archive.
The peer is one process, and stores nothing. It is run by the interpreter in METOCEAN_PEER_PYTHON,
or else by this one.
"""

import subprocess
from pathlib import Path

from archive.store.database import connect
from benchmarks.measuring import (
    METOCEAN,
    PEER_PYTHON,
    benchmark_files,
    medians,
    process_cost,
    scratch_server,
)

FOLDER = benchmark_files()[0].parents[1] / "ndbc" / "46022"
PEER = [PEER_PYTHON, Path(__file__).with_name("spectra_peer.py"), FOLDER]
MEANS = "{:,.0f} sea states; mean Hm0 {:.3f} m, Tp {:.2f} s, Tm02 {:.2f} s"


def main():
    answer = subprocess.run(PEER, capture_output=True, text=True)  # which also warms it up
    if answer.returncode:
        raise SystemExit("wavespectra was not run: install it, or set METOCEAN_PEER_PYTHON.")
    with scratch_server() as new_database:
        urls = []

        def ingest():
            urls.append(new_database())
            return process_cost(*METOCEAN, "ingest", "46022", FOLDER, "--db", urls[-1])

        def analyze():
            return process_cost(*METOCEAN, "analyze", "46022", "--db", urls[-1])

        stored, analysed, peer = medians(3, ingest, analyze, lambda: process_cost(*PEER))
        with connect(urls[-1]) as conn:
            query = "SELECT count(*), avg(hm0), avg(tp), avg(tm02) FROM spectral_parameters"
            print("Ours:", MEANS.format(*conn.execute(query).fetchone()))
    print("Peer:", MEANS.format(*map(float, answer.stdout.split())))
    for name, cost in (("ingest", stored), ("analyze", analysed), ("the peer", peer)):
        print(f"{name}: {cost.seconds:.1f} s; largest process {cost.megabytes:.0f} MB")
    print(f"{peer.seconds / (stored.seconds + analysed.seconds):.2f} times as fast (target: 1)")


if __name__ == "__main__":
    main()
