"""What fetches remember: of a station's files at NDBC, and of looking back at ERDDAP."""

from archive.store.schema import feeds, stations  # noqa: F401  (the tables that these refer to)
from archive.store.schema.area import (
    BOOLEAN,
    INTEGER,
    SMALL,
    STATION_COMMENT,
    TEXT,
    TIME,
    Area,
    belongs_to,
    check,
    column,
)

AREA = Area(60, "fetch")

AREA.table(
    "_ndbc_subscriptions",
    "A station that `update` keeps current from NDBC.",
    column("station", TEXT, STATION_COMMENT, belongs_to("stations.station"), primary_key=True),
    column("ndbc_id", TEXT, "NDBC's id for it."),
    column("source", TEXT, "The source that its files feed; NULL for the usual ones.", null=True),
    column("spectra", BOOLEAN, "Whether spectra are fetched too."),
    column("since", SMALL, "The first year that is fetched."),
    column("base_url", TEXT, "The address of the data folder; NULL for NDBC's own.", null=True),
)

AREA.table(
    "_ndbc_files",
    "A yearly or monthly file that was asked for, and is held or was absent.",
    column(
        "station",
        TEXT,
        STATION_COMMENT,
        belongs_to("_ndbc_subscriptions.station"),
        primary_key=True,
    ),
    column("name", TEXT, "Its name, without .gz.", primary_key=True),
    column(
        "file_id",
        INTEGER,
        "The ingested file with its bytes, whatever that is named.",
        belongs_to("_files.file_id"),
        null=True,
        index=True,
    ),
    column("ask_again_at", TIME, "If it was absent, when `update` next asks for it.", null=True),
    check("(file_id IS NULL) <> (ask_again_at IS NULL)"),
)

AREA.table(
    "_erddap_rechecks",
    "When a feed from ERDDAP last asked again for earlier times.",
    column("feed_id", INTEGER, "The feed.", belongs_to("_feeds.feed_id"), primary_key=True),
    column("reviewed_at", TIME, "For its last weeks, which may have been corrected.", null=True),
    column("gaps_asked_at", TIME, "For its gaps, which may have been filled.", null=True),
)
