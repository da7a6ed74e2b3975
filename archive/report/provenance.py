"""Methods and provenance: how the numbers were made, and from what."""

from collections.abc import Iterator
from typing import Any

from archive.layout import wording
from archive.layout.blocks import Block, Cell, Line, Note, Section, Table, topics
from archive.layout.wording import day, number
from archive.products import all_products
from archive.products.product import parse_kind
from archive.store.queries.results import Results, Row

_MOST_FILES = 60
_ORIGINS = "Runs and files"


def section(results: Results, sources: list[Results]) -> Section:
    """`sources` are those whose results the page describes."""
    return Section(
        "Methods and provenance",
        "Every result on this page was read from the archive at one moment. The SQL under a table "
        "gives its numbers again, as it stands, in “metocean sql”.",
        topics({"Methods": _methods(sources), _ORIGINS: _origins(results)}, [_ORIGINS]),
        results.source.name,
    )


def _methods(sources: list[Results]) -> Iterator[Block]:
    for results in sources:
        if len(sources) > 1:
            yield Note(f"In source “{results.source.name}”:")
        for product in all_products():
            if methods := product.part("report", "methods"):
                yield from methods(results)


def _origins(results: Results) -> Iterator[Block]:
    runs = results.ask("""
        SELECT DISTINCT ON (source, kind) source, kind, parameters, run_id, finished_at,
               data_through, software_version, method_version
        FROM runs WHERE station = {station} ORDER BY source, kind, run_id DESC""")
    query = "SELECT DISTINCT source, variable FROM series_coverage WHERE station = {station}"
    variables = {
        source: [row["variable"] for row in rows]
        for source, rows in results.ask(query).by("source").items()
    }
    if runs:
        lines = [
            Line(
                [
                    row["source"],
                    row["kind"],
                    wording.as_options(_parameters(row, variables.get(row["source"], []))),
                    str(row["run_id"]),
                    wording.moment(row["finished_at"]),
                    day(row["data_through"]),
                    f"{row['software_version']} / {row['method_version']}",
                ]
            )
            for row in runs
        ]
        yield Table(
            "The latest runs",
            "Versions are of the software and of the method. “metocean trace RUN” lists the files "
            "and manual flags that a run stood on.",
            ["Source", "Kind", "Parameters", "Run", "Computed (UTC)", "Data through", "Versions"],
            lines,
            runs.sql,
            labels=3,
        )

    files = results.ask(
        """
        SELECT name, source, format, options, sha256, first_time, last_time, rows_stored, file_id,
               count(*) OVER () AS files
        FROM files WHERE station = {station} ORDER BY file_id DESC LIMIT {n}""",
        n=_MOST_FILES,
    )
    if files:
        lines = [
            Line(
                [
                    row["name"],
                    row["source"],
                    Cell(row["format"], wording.as_options(row["options"])),
                    row["sha256"][:12],
                    day(row["first_time"]),
                    day(row["last_time"]),
                    number(row["rows_stored"], 0),
                ]
            )
            for row in reversed(files.rows)
        ]
        caption = "The archive keeps each original, byte for byte."
        if (count := files.first["files"]) > len(files):
            caption += f" These are the latest {len(files)} of {count:,}."
        header = ["File", "Source", "Read as", "SHA-256 begins", "From", "To", "Rows stored"]
        yield Table("The station's files", caption, header, lines, files.sql, labels=4)


def _parameters(run: Row, variables: list[str]) -> dict[str, Any]:
    """Without those about what the source does not hold, where the product can tell."""
    name = parse_kind(run["kind"])[0]
    own = (p.part("report", "parameters_used") for p in all_products() if p.name == name)
    used = next(own, None)
    return dict(used(run["parameters"], variables) if used else run["parameters"])
