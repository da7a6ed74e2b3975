"""What `analyze --partition` computes."""

import sqlalchemy as sa

from archive.store.schema.area import (
    BIG,
    INTEGER,
    REAL,
    RUN_COMMENT,
    SMALL,
    TEXT,
    TIME,
    Area,
    belongs_to,
    column,
    unique_in_source,
)

AREA = Area(44, "partitions")

AREA.results(
    "partitions",
    "A wave system of a directional spectrum. The squares of a time's heights add up to that of "
    "its Hm0. A spectrum that fails quality control has none.",
    column("time", TIME, "The spectrum's time."),
    column(
        "partition", SMALL, "0 is the wind sea, if any; swells count from 1, the highest first."
    ),
    column("hm0", REAL, "The system's significant height, in m."),
    column("tp", REAL, "The period of its band of highest density, in s."),
    column("tm02", REAL, "Its mean period √(m0/m2), in s."),
    column(
        "mean_dir",
        REAL,
        "The mean direction that it comes from, in degrees clockwise from true north.",
        null=True,
    ),
    column("spread", REAL, "Its directional spread, in degrees."),
    column(
        "wind_fraction",
        REAL,
        "The share of its wave action that the wind drives, from 0 to 1; NULL without a wind.",
        null=True,
    ),
    column(
        "wind_speed",
        REAL,
        "The wind at 10 m that told wind sea from swell, in m/s; NULL if the spectrum's shape did.",
        null=True,
    ),
    column("wind_dir", REAL, "Where that wind comes from, in degrees.", null=True),
    column("wind_source", TEXT, "The source that gave that wind.", null=True),
    column("file_id", INTEGER, "The file that gave the spectrum."),
    unique_in_source("time", "partition"),
)

AREA.table(
    "_partitioned_days",
    "A source's day, as it was last partitioned.",
    column("source_id", INTEGER, "The source.", primary_key=True),
    column("day", TIME, "Its midnight, in UTC.", primary_key=True),
    column("run_id", INTEGER, RUN_COMMENT, belongs_to("_runs.run_id")),
    column("digest", BIG, "Of the times that did not fail, and of their wind."),
    column("spectra", INTEGER, "How many spectra were partitioned."),
    column("windless", INTEGER, "How many of them had no wind."),
    column("undirected", INTEGER, "How many others were left out for want of directions."),
    sa.Index("_partitioned_days_run_id_idx", "run_id"),
)
