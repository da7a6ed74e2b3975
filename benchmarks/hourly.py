"""One more hour at a station of 32 years, NDBC 46035, beside release 0001 on the same files.

Ours also does the wind's extremes, four more variables and the screening of the record.
"""

import gzip
import shutil
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measuring import (
    METOCEAN,
    first_release,
    medians,
    process_cost,
    real_data,
    scratch_server,
)

HOURS = 7


def growing_copy(folder, hours=HOURS):
    """Copy the station, and give a function that adds its next hour to the last file."""
    shutil.copytree(real_data("ndbc/46035"), folder, copy_function=shutil.copyfile)
    folder.chmod(0o700)
    packed = max(folder.iterdir())
    content = packed.read_bytes()
    lines = (gzip.decompress(content) if packed.suffix == ".gz" else content).splitlines(True)
    packed.unlink()
    last, to_come = folder / packed.name.removesuffix(".gz"), iter(lines[-hours:])
    last.write_bytes(b"".join(lines[:-hours]))
    return lambda: last.write_bytes(last.read_bytes() + next(to_come))


def hourly_update(command, folder, url):
    add_an_hour = growing_copy(folder)
    update = partial(process_cost, *command, "update", "46035", folder, "--db", url)
    update()

    def measure():
        add_an_hour()
        return update().seconds

    return measure


def main():
    with (
        first_release() as released,
        scratch_server() as new_database,
        tempfile.TemporaryDirectory() as name,
    ):
        ours = hourly_update(METOCEAN, Path(name, "ours"), new_database())
        theirs = hourly_update(released, Path(name, "theirs"), new_database(set_up=False))
        now, then = medians(HOURS, ours, theirs)
    print(f"One more hour: {now:.2f} s; release 0001 {then:.2f} s")
    print(f"{then / now:.2f} times as fast (target: 1.5)")


if __name__ == "__main__":
    main()
