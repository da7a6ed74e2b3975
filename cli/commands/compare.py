"""`metocean compare`."""

from typing import TYPE_CHECKING, Annotated

import typer

from archive.text import show_time

from ..options import Db, DryRun, Reset, Station, open_database
from ..output import say, show_choices, show_table, show_warnings

if TYPE_CHECKING:
    from archive.jobs.compare.job import Comparison

_FIGURES = ("n", "mean", "reference_mean", "bias", "rms_error", "scatter_index", "correlation")
_SHOWN_PROBABILITIES = (0.1, 0.5, 0.9, 0.95, 0.99, 0.999, 0.9999)


def register(app: typer.Typer) -> None:
    app.command()(compare)


def compare(
    station: Station,
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="The one on trial: a model.")],
    reference: Annotated[
        str, typer.Argument(metavar="REFERENCE", help="The source to trust: the measurements.")
    ],
    tolerance: Annotated[
        float | None,
        typer.Option(metavar="MINUTES", help="How far apart matched times may be. Default: 30."),
    ] = None,
    dry_run: DryRun = False,
    reset: Reset = False,
    db: Db = None,
) -> None:
    """Hold a model against measurements: bias, rms error, scatter index, correlation, quantiles.

    The bias is SOURCE minus REFERENCE. From then on `update` keeps the comparison current.

    Example: metocean compare utsira nora3 reported
    """
    from archive.jobs.compare import job
    from archive.jobs.runs import Request
    from archive.model.quantities import SEA_STATE_VARIABLES
    from archive.store.stations import get_source

    with open_database(db) as database:
        conn, request = database.conn, Request({"tolerance": tolerance}, reset, dry_run)
        tried, trusted = (get_source(conn, station, name) for name in (source, reference))
        result = job.run(database, tried, request, trusted)
    figures, quantiles = (
        [row for row in rows.records() if row["reference"] == trusted.name]
        for rows in (result.table, result.quantiles)
    )
    first = min(row["first_time"] for row in figures)
    last = max(row["last_time"] for row in figures)
    say(f"{tried} against {trusted.name}, {show_time(first)} to {show_time(last)}")
    show_choices(result.choices)
    say(f"\nDifferences are {tried.name} minus {trusted.name}")
    show_table(
        ["variable", "unit", *(name.replace("_", " ") for name in _FIGURES)],
        (
            [row["variable"], SEA_STATE_VARIABLES[row["variable"]].unit]
            + [row[name] for name in _FIGURES]
            for row in figures
        ),
        digits=3,
    )
    heights = [
        (f"{row['probability'] * 100:g}%", row["value"], row["reference_value"])
        for row in quantiles
        if row["variable"] == "hm0" and row["probability"] in _SHOWN_PROBABILITIES
    ]
    if heights:
        say("\nQuantiles of Hm0 in m")
        show_table(["not exceeded", tried.name, trusted.name], heights, digits=2)
    if dry_run:
        say("\nDry run: nothing was stored.")
    show_warnings(result.warnings)


def show_update(result: "Comparison") -> None:
    for row in result.table.records():
        if row["variable"] == "hm0":
            say(
                f"{result.source} against {row['reference']}: Hm0 bias {row['bias']:+.2f} m,"
                f" rms error {row['rms_error']:.2f} m, from {row['n']:,} pairs"
            )
    show_choices(result.choices)
    show_warnings(result.warnings)
