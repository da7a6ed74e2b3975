"""Stations, their sources and the files that fed them."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY

from archive.store.schema.area import (
    BIG,
    BOOLEAN,
    BYTES,
    INTEGER,
    JSON,
    REAL,
    SOURCE_COMMENT,
    STATION_COMMENT,
    TEXT,
    TIME,
    Area,
    belongs_to,
    check,
    column,
)

AREA = Area(10, "stations")

# The two columns that lead every view over `_sources s`.
KEYED_BY_SOURCE = {
    "station": ("s.station", STATION_COMMENT),
    "source": ("s.source", SOURCE_COMMENT),
}

AREA.statement("CREATE SEQUENCE _revision")
AREA.statement("COMMENT ON SEQUENCE _revision IS 'Private. Numbers every change of data.'")

AREA.table(
    "stations",
    "A place where waves were measured or modelled.",
    column("station", TEXT, "The code that the user chose.", primary_key=True),
    column("name", TEXT, "A name for people.", null=True),
    column("latitude", REAL, "Degrees north.", null=True),
    column("longitude", REAL, "Degrees east, in [-180, 180].", null=True),
    column("depth", REAL, "Water depth in m.", null=True),
    column("default_source", TEXT, "The source that commands read without --source.", null=True),
    check("station <> ''"),
    check("latitude BETWEEN -90 AND 90"),
    check("longitude BETWEEN -180 AND 180"),
    check("depth > 0 AND depth < 12000"),
)

AREA.table(
    "_sources",
    "One series at a station.",
    column("source_id", INTEGER, "Its number.", sa.Identity(), primary_key=True),
    column("station", TEXT, STATION_COMMENT, belongs_to("stations.station")),
    column("source", TEXT, SOURCE_COMMENT),
    column("revision", BIG, "The last change of its observations or flags.", null=True),
    column("input_revision", BIG, "The last change of its raw records or spectra.", null=True),
    column("sea_states", BIG, "How many sea states it has.", server_default="0"),
    column(
        "checks_version",
        INTEGER,
        "The version of the quality checks that judged all of it; 0 if it must be derived again.",
        server_default="1",
    ),
    sa.UniqueConstraint("station", "source"),
    check("source <> ''"),
)

AREA.table(
    "_streams",
    "The bytes of an original, followed by what its grown versions added.",
    column("stream_id", INTEGER, "Its number.", sa.Identity(), primary_key=True),
    column("station", TEXT, STATION_COMMENT, belongs_to("stations.station"), index=True),
)

AREA.table(
    "_stream_pieces",
    "A stretch of a stream.",
    column("stream_id", INTEGER, "The stream.", belongs_to("_streams.stream_id"), primary_key=True),
    column("start", BIG, "Its offset in the stream, in bytes.", primary_key=True),
    column("length", INTEGER, "Its length in bytes, before compression."),
    column("compressed", BYTES, "The bytes, as a Zstandard frame."),
    check("start >= 0 AND length > 0"),
)
AREA.statement("ALTER TABLE _stream_pieces ALTER compressed SET STORAGE EXTERNAL")

_files = AREA.table(
    "_files",
    "An ingest. A removed one stays, so that old runs can name it and `update` can skip it.",
    column(
        "file_id",
        INTEGER,
        "The file's number; a later ingest has a higher one.",
        sa.Identity(),
        primary_key=True,
    ),
    column("source_id", INTEGER, "The source that it fed.", belongs_to("_sources.source_id")),
    column(
        "spectra_source_id",
        INTEGER,
        "The source that got its spectra, if it has any.",
        belongs_to("_sources.source_id"),
        null=True,
    ),
    column("kind", TEXT, "What it holds: reported (parameters), spectra or raw."),
    column("name", TEXT, "Its name when it was ingested."),
    column("sha256", TEXT, "SHA-256 of its bytes, in hexadecimal."),
    column("size", BIG, "Its size in bytes."),
    column("format", TEXT, "The format that it was read as."),
    column("provider", TEXT, "Whose layout it has."),
    column("standing", TEXT, "For NDBC, realtime or checked; otherwise plain."),
    column("options", JSON, "The reading options given with it."),
    column("near", ARRAY(REAL), "The station's position when it was read.", null=True),
    column(
        "site", JSON, "The position and depth that the station took from it.", server_default="{}"
    ),
    column("ingested_at", TIME, "When it was stored.", server_default=sa.func.now()),
    column("first_time", TIME, "The time of its earliest row.", null=True),
    column("last_time", TIME, "The time of its latest row.", null=True),
    column("rows_read", BIG, "Data rows found in it.", server_default="0"),
    column(
        "rows_stored",
        BIG,
        "Rows stored from it; for a grown file, the new ones.",
        server_default="0",
    ),
    column("rows_skipped", BIG, "Damaged lines passed over.", server_default="0"),
    column(
        "base_file_id",
        INTEGER,
        "The earlier version that it grew from.",
        sa.ForeignKey("_files.file_id", ondelete="SET NULL"),
        null=True,
        index=True,
    ),
    column(
        "stream_id",
        INTEGER,
        "Where its bytes are.",
        sa.ForeignKey("_streams.stream_id", ondelete="SET NULL"),
        null=True,
        index=True,
    ),
    column("ranges", ARRAY(BIG), "Start, end, start, end … of its bytes in the stream.", null=True),
    column("added_revision", BIG, "The change that brought it."),
    column("removed_revision", BIG, "The change that removed or replaced it.", null=True),
    column(
        "skip",
        BOOLEAN,
        "Removed by a person, so `update` passes these bytes over.",
        server_default=sa.false(),
    ),
    column(
        "reader_version", INTEGER, "The version of the reader behind its rows.", server_default="1"
    ),
    column("refused_version", INTEGER, "A later version that refused it.", null=True),
    column("refusal", TEXT, "Why that version refused it.", null=True),
    column(
        "magnetic_north",
        BOOLEAN,
        "Whether its directions are from magnetic north, with no --declination to turn them. "
        "NULL until it has been read again, if the first release read it.",
        null=True,
    ),
    column("path", TEXT, "Where it lay. Its successors there keep its options.", null=True),
    column("stamp", TEXT, "The size, inode and times of a file last seen to hold it.", null=True),
    column("own_id", TEXT, "What it calls its station.", null=True),
    column(
        "track",
        ARRAY(REAL),
        "Rows of Unix seconds, degrees north and degrees east: its first position and each move.",
        null=True,
    ),
    column(
        "datum",
        TEXT,
        "What its water levels count from; empty if that is unknown, and NULL if it has none.",
        null=True,
    ),
    check("kind IN ('reported', 'spectra', 'raw')"),
    check("standing IN ('realtime', 'checked', 'plain')"),
    check("sha256 ~ '^[0-9a-f]{64}$'"),
    sa.Index(
        "_files_bytes_idx",
        "source_id",
        "sha256",
        "name",
        unique=True,
        postgresql_where=sa.text("removed_revision IS NULL"),
    ),
    sa.Index("_files_sha256_idx", "sha256"),
    sa.Index("_files_name_idx", "source_id", "name"),
    sa.Index("_files_time_idx", "source_id", "first_time"),
    sa.Index("_files_spectra_idx", "spectra_source_id"),
)


def file_columns(*names: str) -> dict[str, tuple[str, str]]:
    """Columns of `_files f`, for a view."""
    shown = {"options": "f.options - 'metadata'"}  # a server's runs to pages
    return {name: (shown.get(name, f"f.{name}"), str(_files.c[name].comment)) for name in names}


AREA.view(
    "files",
    "An ingested file. `metocean file get` returns its bytes.",
    file_columns("file_id")
    | KEYED_BY_SOURCE
    | file_columns("name", "sha256", "size", "format", "options", "ingested_at")
    | file_columns("first_time", "last_time", "rows_read", "rows_stored", "rows_skipped")
    | file_columns("reader_version", "magnetic_north")
    | {
        "datum": (
            "nullif(f.datum, '')",
            "What its water levels count from, such as CD or NAP; NULL if unknown or it has none. "
            "It is the same for all the files of a source.",
        )
    },
    "FROM _files f JOIN _sources s USING (source_id) WHERE f.removed_revision IS NULL",
)
