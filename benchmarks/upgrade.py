"""`db upgrade` of an embedded archive of release 0001, beside building it from its files again.

Each station has 30 simulated hourly years. The time to build is that of a few, times their number.

python -m benchmarks.upgrade [--stations 100] [--built FOLDER]
"""

import argparse
import statistics
import tempfile
from pathlib import Path

from archive.climate.simulation import simulate_station
from archive.jobs.demo import write_sea_states
from benchmarks.measuring import METOCEAN, first_release, process_cost


def build(released, archive, years, count):
    """The seconds that each station takes."""
    process_cost(*released, "db", "start", "--db", archive)
    try:
        return [
            process_cost(*released, "update", f"s{number:03}", years, "--db", archive).seconds
            for number in range(count)
        ]
    finally:
        process_cost(*released, "db", "stop", "--db", archive)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stations", type=int, default=100)
    parser.add_argument(
        "--built", type=Path, help="an archive that `build` has made; it is upgraded"
    )
    options = parser.parse_args()
    count = options.stations
    with first_release() as released, tempfile.TemporaryDirectory() as folder:
        series = simulate_station(30, seed=1)
        years = write_sea_states(Path(folder, "years.csv"), series)
        archive = options.built or Path(folder, "archive")
        if not options.built:
            build(released, archive, years, count)
        building = count * statistics.median(build(released, Path(folder, "sample"), years, 3))
        upgrade = process_cost(*METOCEAN, "db", "upgrade", "--db", archive)
        first_update = process_cost(*METOCEAN, "update", "s000", "--db", archive)
    print(f"{count} stations, {count * len(series['time']):,} sea states")
    print(f"  release 0001 builds them in {building:.0f} s")
    print(
        f"  db upgrade, with its backup: {upgrade.seconds:.0f} s and {upgrade.megabytes:.0f} MB, "
        f"{upgrade.seconds / building:.2f} of that time"
    )
    print(f"  the first update of a station afterwards: {first_update.seconds:.1f} s")


if __name__ == "__main__":
    main()
