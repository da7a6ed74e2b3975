"""How two sources agree, laid out."""

from collections.abc import Iterator

from archive.layout.blocks import Block, Line, Note, Table
from archive.layout.wording import axis_label, figure
from archive.model.variables import VARIABLES
from archive.store.queries.results import Results
from archive.text import show_time

_SHOWN_PROBABILITIES = [0.1, 0.5, 0.9, 0.95, 0.99, 0.999, 0.9999]


def brief(results: Results) -> Iterator[Block]:
    query = "SELECT * FROM comparisons WHERE {here} AND variable = 'hm0' ORDER BY reference"
    for row in results.ask(query):
        yield Note(
            f"{results.source} against {row['reference']}: Hm0 bias {row['bias']:+.2f} m,"
            f" rms error {row['rms_error']:.2f} m, from {row['n']:,} pairs"
        )


def in_full(results: Results, reference: str) -> Iterator[Block]:
    query = """
        SELECT min(first_time) AS first, max(last_time) AS last FROM comparisons
        WHERE {here} AND reference = {reference}"""
    first, last = map(show_time, results.ask(query, reference=reference).first.values())
    yield Note(f"{results.source} against {reference}, {first} to {last}")
    yield from agreement(results, reference)
    yield from _quantiles(results, reference)


def agreement(results: Results, reference: str) -> Iterator[Table]:
    source = results.source.name
    stored = results.ask(
        """
        SELECT variable, n, mean, reference_mean, bias, rms_error, scatter_index, correlation
        FROM comparisons WHERE {here} AND reference = {reference}
        ORDER BY variable LIKE '%dir', variable <> 'hm0', variable DESC""",
        reference=reference,
    )
    lines = []
    for row in stored:
        digits = 1 if VARIABLES[row["variable"]].circular else 2
        cells = [
            figure(row["n"], 0),
            figure(row["mean"], digits),
            figure(row["reference_mean"], digits),
            figure(row["bias"], digits, "+"),
            figure(row["rms_error"], digits),
            figure(row["scatter_index"], 3),
            figure(row["correlation"], 3),
        ]
        lines.append(Line([axis_label(row["variable"]), *cells]))
    if lines:
        means = [f"Mean, “{name}”" for name in (source, reference)]
        yield Table(
            "How the sources agree",
            f"Bias is “{source}” less “{reference}”, and clockwise for directions. The scatter "
            f"index is the standard deviation of the difference over the mean of “{reference}”.",
            ["Quantity", "Pairs", *means, "Bias", "Rms error", "Scatter index", "Correlation"],
            lines,
            stored.sql,
        )


def _quantiles(results: Results, reference: str) -> Iterator[Table]:
    heights = results.ask(
        """
        SELECT probability, value, reference_value FROM comparison_quantiles
        WHERE {here} AND reference = {reference} AND variable = 'hm0'
          AND probability = ANY({shown}::float8[])
        ORDER BY probability""",
        reference=reference,
        shown=_SHOWN_PROBABILITIES,
    )
    lines = [
        Line([f"{100 * r['probability']:g}%", figure(r["value"]), figure(r["reference_value"])])
        for r in heights
    ]
    if lines:
        header = ["Not exceeded", results.source.name, reference]
        yield Table("Quantiles of Hm0, in m", "", header, lines, heights.sql, wide=False)
