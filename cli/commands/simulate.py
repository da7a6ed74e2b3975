"""`metocean simulate`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from archive.text import counted

from ..options import numbers
from ..output import say


def register(app: typer.Typer) -> None:
    app.command()(simulate)


def simulate(
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="The CSV file. Default: print it."),
    ] = None,
    hm0: Annotated[str, typer.Option(metavar="M", help="Significant wave height.")] = "2",
    tp: Annotated[
        str | None,
        typer.Option(metavar="S", help="Peak period. Default: 8; from Hm0 for ochi-hubble."),
    ] = None,
    direction: Annotated[
        str, typer.Option(metavar="DEG", help="Where the waves come from, clockwise from north.")
    ] = "270",
    spread: Annotated[
        str, typer.Option(metavar="DEG", help="Directional spread; 0 is long-crested.")
    ] = "22.5",
    spectrum: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="jonswap; tma, which needs --depth; or with two peaks, torsethaugen or "
            "ochi-hubble.",
        ),
    ] = "jonswap",
    gamma: Annotated[
        str | None,
        typer.Option(
            metavar="G", help="Peak enhancement of jonswap and tma. Default: from Hm0 and Tp."
        ),
    ] = None,
    shape: Annotated[
        str | None,
        typer.Option(
            metavar="LAMBDA", help="Of each ochi-hubble peak. Default: the most probable two peaks."
        ),
    ] = None,
    duration: Annotated[float, typer.Option(metavar="MINUTES", help="The record's length.")] = 180,
    rate: Annotated[float, typer.Option(metavar="HZ", help="Samples a second.")] = 2,
    start: Annotated[
        str, typer.Option(metavar="TIME", help="The first sample's time, in UTC.")
    ] = "2020-01-01",
    channels: Annotated[
        str,
        typer.Option(
            metavar="NAMES",
            help="The instrument: elevation (a staff); elevation,east,north (a buoy); pressure; "
            "pressure,u,v; or elevation,u,v.",
        ),
    ] = "elevation,east,north",
    depth: Annotated[
        float | None, typer.Option(metavar="M", help="Water depth. Default: deep water.")
    ] = None,
    sensor_height: Annotated[
        float | None, typer.Option(metavar="M", help="Of pressure, u and v, above the bed.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="Gives the same sea every time.")
    ] = None,
    db: Annotated[str | None, typer.Option(hidden=True)] = None,  # every command takes it
) -> None:
    """Write a simulated raw record of a random sea, as a file that `ingest` reads.

    For a wind sea and a swell, give a value for each: --hm0 1.5,2 --tp 5,14 --direction 200,290.

    Example: metocean simulate --hm0 4 --tp 10 --direction 225 --output sea.csv
    """
    sea = {"hm0": hm0, "tp": tp, "direction": direction, "spread": spread, "gamma": gamma}
    from archive.api import Archive

    samples = Archive.simulate(
        output,
        **{name: numbers(f"--{name}", text) for name, text in sea.items()},
        spectrum=spectrum.split(","),
        shape=numbers("--shape", shape),
        duration=duration,
        rate=rate,
        start=start,
        channels=[name.strip() for name in channels.split(",")],
        depth=depth,
        sensor_height=sensor_height,
        seed=seed,
    )
    if output is not None:
        sensor = "" if sensor_height is None else f" --sensor-height {sensor_height:g}"
        say(f"Wrote {counted(samples, 'simulated sample')} to {output}. To analyse them:")
        say(f"  metocean update simulated {shlex.quote(str(output))}{sensor}")
