"""Runs, with the parameters, files and warnings that belong to them."""

import sqlalchemy as sa

from archive.store.schema.area import (
    BIG,
    INTEGER,
    JSON,
    REAL,
    TEXT,
    TIME,
    Area,
    belongs_to,
    column,
)
from archive.store.schema.stations import KEYED_BY_SOURCE, file_columns

AREA = Area(12, "runs")

AREA.table(
    "_choices",
    "The options that a user gave for one kind of run, remembered for the next.",
    column("source_id", INTEGER, "The source.", belongs_to("_sources.source_id"), primary_key=True),
    column("kind", TEXT, "The kind of run.", primary_key=True),
    column("choices", JSON, "The options, by name."),
)

_runs = AREA.table(
    "_runs",
    "A computation, finished or not.",
    column("run_id", INTEGER, "The run's number.", sa.Identity(), primary_key=True),
    column("source_id", INTEGER, "The source that it read.", belongs_to("_sources.source_id")),
    column(
        "kind",
        TEXT,
        "The command, such as analyze, climate, extremes (of wave heights) or calibrate; or "
        "screening. For other variables it is extremes:VARIABLE, with @LEVEL if there is one.",
    ),
    column("parameters", JSON, "Every parameter in force, defaults included."),
    column("depth", REAL, "The station's depth at the time, in m.", null=True),
    column("software_version", TEXT, "The version of metocean-archive."),
    column("method_version", INTEGER, "Rises when a release computes this kind differently."),
    column("revision", BIG, "The last change of data that it saw.", null=True),
    column(
        "data_through",
        TIME,
        "The time of the latest value then: of its variable, or of Hm0.",
        null=True,
    ),
    column("started_at", TIME, "When it began.", server_default=sa.func.clock_timestamp()),
    column("finished_at", TIME, "When it ended.", null=True),
    sa.Index("_runs_latest_idx", "source_id", "kind", "run_id"),
)

_RUN_ID = {"run_id": ("r.run_id", "The run's number.")}

AREA.view(
    "runs",
    "One computation, with its choices. `run_files` has the data that it read.",
    _RUN_ID
    | KEYED_BY_SOURCE
    | {
        c.name: (f"r.{c.name}", str(c.comment))
        for c in _runs.c
        if c.name not in ("run_id", "source_id", "revision")
    },
    "FROM _runs r JOIN _sources s USING (source_id) WHERE r.finished_at IS NOT NULL",
)

AREA.view(
    "run_files",
    "A file that the sources of a run held at the time, also if it has since been removed. A "
    "calibrated source stands on those of its model and its reference.",
    _RUN_ID
    | KEYED_BY_SOURCE
    | file_columns("file_id", "name", "sha256", "options")
    | {"removed": ("f.removed_revision IS NOT NULL", "Whether it has since been removed.")},
    # A calibrated source has no files. Its calibration of the time names the two that had.
    """
    FROM _runs r
    JOIN _sources own USING (source_id)
    CROSS JOIN LATERAL (
        SELECT DISTINCT held.source_id, file_id
        FROM _sources named
        LEFT JOIN LATERAL (
            SELECT parameters, revision FROM _runs c
            WHERE c.source_id = named.source_id AND c.kind = 'calibrate'
              AND c.run_id <= r.run_id AND c.finished_at IS NOT NULL
            ORDER BY c.run_id DESC LIMIT 1) AS c ON true
        JOIN _sources held ON held.station = own.station AND held.source IN
            (named.source, c.parameters ->> 'model', c.parameters ->> 'reference')
        JOIN _files f ON f.source_id = held.source_id OR f.spectra_source_id = held.source_id
        WHERE named.station = own.station
          AND (named.source_id = r.source_id OR r.parameters -> 'references' ? named.source)
          AND f.added_revision <= coalesce(c.revision, r.revision)
          AND (f.removed_revision IS NULL OR f.removed_revision > coalesce(c.revision, r.revision))
    ) AS inputs
    JOIN _sources s ON s.source_id = inputs.source_id
    JOIN _files f USING (file_id)
    WHERE r.finished_at IS NOT NULL
      AND (r.kind <> 'analyze' OR f.kind = 'raw' OR f.spectra_source_id = r.source_id)
    """,
)

AREA.results(
    "warnings",
    "Something to know before using a current result, or the reason why one is missing.",
    column("kind", TEXT, "The kind of run that gave it."),
    column("code", TEXT, "A short fixed name, for programs."),
    column("message", TEXT, "The warning in plain words."),
    added=[
        column(
            "severity",
            TEXT,
            "doubt when the recommended value itself is in question, else note.",
            server_default="note",
        )
    ],
)
