"""Dated notes of deployments and instruments."""

import sqlalchemy as sa

from archive.store.schema.area import (
    INTEGER,
    STATION_COMMENT,
    TEXT,
    TIME,
    Area,
    belongs_to,
    check,
    column,
)

AREA = Area(13, "notes")

_notes = AREA.table(
    "_notes",
    "A dated note. A removed one stays without its text, to outdate the warnings that quote it.",
    column("note_id", INTEGER, "The note's number.", sa.Identity(), primary_key=True),
    column(
        "station",
        TEXT,
        STATION_COMMENT,
        sa.ForeignKey("stations.station", ondelete="CASCADE", onupdate="CASCADE"),
        index=True,
    ),
    column(
        "source_id",
        INTEGER,
        "The source that it is about; NULL for all.",
        belongs_to("_sources.source_id"),
        null=True,
    ),
    column("variable", TEXT, "The variable that it is about; NULL for all.", null=True),
    column("start_time", TIME, "When it happened, or began."),
    column("end_time", TIME, "When it ended; NULL for a single moment.", null=True),
    column("text", TEXT, "What happened, in the person's words.", null=True),
    column("noted_at", TIME, "When it was written.", server_default=sa.func.now()),
    column("after_run", INTEGER, "The latest run when it was added or removed."),
    check("start_time < end_time"),
)


def _own(*names: str) -> dict[str, tuple[str, str]]:
    return {name: (f"n.{name}", str(_notes.c[name].comment)) for name in names}


AREA.view(
    "notes",
    "A dated note of a deployment, an instrument or an event. A NULL `source` means all of the "
    "station's.",
    _own("note_id", "station")
    | {"source": ("s.source", str(_notes.c.source_id.comment))}
    | _own("variable", "start_time", "end_time", "text", "noted_at"),
    "FROM _notes n LEFT JOIN _sources s USING (source_id) WHERE n.text IS NOT NULL",
)
