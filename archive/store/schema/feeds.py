"""What `update` reads every time, and what a health check needs to remember."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY

from archive.store.schema import stations  # noqa: F401  (the tables that these refer to)
from archive.store.schema.area import (
    INTEGER,
    JSON,
    REAL,
    STATION_COMMENT,
    TEXT,
    TIME,
    Area,
    belongs_to,
    check,
    column,
)

AREA = Area(59, "feeds")

_PRIVATE = ("sources_fed", "strays")


def _station_key() -> sa.ForeignKey:
    return sa.ForeignKey("stations.station", ondelete="CASCADE", onupdate="CASCADE")


_feeds = AREA.table(
    "_feeds",
    "A path or a fetch that every `update` reads.",
    column("feed_id", INTEGER, "The feed's number.", sa.Identity(), primary_key=True),
    column("station", TEXT, STATION_COMMENT, _station_key()),
    column("source", TEXT, "The source that its files go to; NULL for the usual ones.", null=True),
    column("kind", TEXT, "path, ndbc or erddap."),
    column("location", TEXT, "An absolute path or pattern, NDBC's id, or a data set's address."),
    column("options", JSON, "The options that it is read or fetched with.", server_default="{}"),
    column(
        "max_age",
        REAL,
        "It is silent after this many hours without data. NULL for the default, and 0 for never.",
        null=True,
    ),
    column("added_at", TIME, "When it was added.", server_default=sa.func.now()),
    column("last_attempt", TIME, "When it was last read.", null=True),
    column("last_success", TIME, "When it was last read without a failure.", null=True),
    column("error", TEXT, "What failed at the last attempt; NULL if nothing did.", null=True),
    column("data_through", TIME, "The time of the latest data that it has brought.", null=True),
    column("sources_fed", ARRAY(TEXT), "Where its files have gone.", server_default="{}"),
    column("strays", JSON, "Its files that hold no data, such as a README.", server_default="{}"),
    sa.UniqueConstraint(
        "station", "kind", "location", "source", postgresql_nulls_not_distinct=True
    ),
    check("max_age >= 0"),
)

AREA.view(
    "feeds",
    "A path or a fetch that every `update` reads, and how it last went.",
    {c.name: (c.name, str(c.comment)) for c in _feeds.c if c.name not in _PRIVATE},
    "FROM _feeds",
)

AREA.table(
    "_doubts_raised",
    "When a run last raised a doubt that the run before it had not.",
    column("source_id", INTEGER, "The source.", belongs_to("_sources.source_id"), primary_key=True),
    column("kind", TEXT, "The kind of run.", primary_key=True),
    column("code", TEXT, "The doubt's code in `warnings`.", primary_key=True),
    column("raised_at", TIME, "When that was."),
)

AREA.table(
    "_settled",
    "The state in which `update` last found nothing stale at a station.",
    column("station", TEXT, STATION_COMMENT, _station_key(), primary_key=True),
    column("state", TEXT, "A digest of all that staleness depends on."),
)
