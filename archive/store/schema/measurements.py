"""Raw records and spectra as the files gave them."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY

from archive.model.quantities import COEFFICIENTS, SPECTRAL_PARTS
from archive.store.schema.area import (
    BYTES,
    INTEGER,
    REAL,
    REALS,
    SMALL,
    TIME,
    Area,
    belongs_to,
    check,
    column,
)
from archive.store.schema.stations import KEYED_BY_SOURCE

AREA = Area(19, "measurements")

_CHANNELS = {
    "elevation": "Surface elevation or heave in m",
    "east": "Displacement towards east in m",
    "north": "Displacement towards north in m",
    "pressure": "Pressure in Pa, without the atmosphere",
    "u": "Velocity towards east in m/s",
    "v": "Velocity towards north in m/s",
}
_THETA = 'in each band, with θ the "from" direction clockwise from true north'
SPECTRUM = {
    "frequency": "The centre of each band, in Hz.",
    "bandwidth": "The width of each band, in Hz.",
    "density": "Variance density in each band, in m²/Hz.",
    "a1": f"The mean of cos θ {_THETA}.",
    "b1": f"The mean of sin θ {_THETA}.",
    "a2": f"The mean of cos 2θ {_THETA}.",
    "b2": f"The mean of sin 2θ {_THETA}.",
}
DIRECTION = 'The centre of each sector: "from", in degrees clockwise from true north, rising.'


def keep_uncompressed(area: Area, table: sa.Table, in_row: bool = False) -> None:
    """Compressing measured numbers gains little, and would take longer than analysing them.

    `in_row` keeps many short arrays together, for as long as they fit a page.
    """
    for long in table.c:
        if isinstance(long.type, ARRAY | sa.LargeBinary):
            area.statement(f"ALTER TABLE {table.name} ALTER {long.name} SET STORAGE EXTERNAL")
    if in_row:
        area.statement(f"ALTER TABLE {table.name} SET (toast_tuple_target = 8160)")


def deleted_with(area: Area, table: sa.Table, owner: str, key: str) -> None:
    """Its rows go when their owner goes, as under a foreign key.

    A foreign key also checks each new row, which takes as long as storing it.
    """
    area.statement(
        f"CREATE TRIGGER {table.name}_follow AFTER DELETE ON {owner} REFERENCING OLD TABLE AS gone"
        f" FOR EACH STATEMENT EXECUTE FUNCTION _delete_owned('{table.name}', '{key}')"
    )


AREA.function(
    "_delete_owned",
    "Private. A trigger that deletes the rows of a table, by a key, whose owners were deleted.",
    """
    () RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
        EXECUTE format('DELETE FROM %I.%I WHERE %3$I = ANY(ARRAY(SELECT %3$I FROM gone))',
                       TG_TABLE_SCHEMA, TG_ARGV[0], TG_ARGV[1]);
        RETURN NULL;
    END $$
    """,
)


def _source() -> sa.Column[int]:
    return column("source_id", INTEGER, "The source.", belongs_to("_sources.source_id"))


def _file() -> sa.Column[int]:
    return column("file_id", INTEGER, "The file.", belongs_to("_files.file_id"), primary_key=True)


_raw = AREA.table(
    "_raw",
    "A stretch of evenly spaced samples, of six hours at most.",
    _file(),
    column("part", INTEGER, "Its place in the file.", primary_key=True),
    _source(),
    column("start_time", TIME, "The time of the first sample."),
    column("end_time", TIME, "The time of the last sample."),
    column("sample_rate", REAL, "Samples a second, in Hz."),
    column("samples", INTEGER, "How many samples each channel has."),
    column(
        "bad", ARRAY(INTEGER), "Which samples the instrument marked, counted from 1.", null=True
    ),
    *(
        column(name, BYTES, f"{meaning}, as `_samples` reads it.", null=True)
        for name, meaning in _CHANNELS.items()
    ),
    check("sample_rate > 0 AND samples > 0"),
    check("end_time >= start_time AND end_time - start_time <= interval '6 hours'"),
    sa.Index("_raw_time_idx", "source_id", "start_time"),
)
keep_uncompressed(AREA, _raw)

AREA.function(
    "_samples",
    "Private. Unpacks a channel: a byte for the width of a sample, a byte for its decimals, then "
    "big-endian integers whose lowest value means missing or, at a width of 8, IEEE 754 doubles.",
    """
    (packed bytea) RETURNS double precision[] LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN ARRAY(
        SELECT CASE
            WHEN width < 8 THEN
                (nullif(bits, 1::bigint << 63) >> (64 - 8 * width))::double precision / scale
            WHEN exponent < 2047 THEN
                ((bits & 4503599627370495) + least(exponent, 1) * 4503599627370496)
                * 2::double precision ^ (greatest(exponent, 1) - 1075) * (1 | (bits >> 63))
        END
        -- Concatenation reads the bytes from disk once, and not once for each sample.
        FROM (SELECT packed || ''::bytea AS bytes, get_byte(packed, 0) AS width,
                     10::double precision ^ get_byte(packed, 1) AS scale OFFSET 0) AS channel,
             generate_series(3, length(bytes), width) AS at,
             LATERAL (SELECT ('x' || encode(substr(bytes, at, width), 'hex'))::bit(64)::bigint
                      AS bits OFFSET 0) AS sample,
             LATERAL (SELECT (bits >> 52) & 2047 AS exponent) AS ieee
        ORDER BY at)
    """,
)

AREA.view(
    "raw_records",
    "A stretch of evenly spaced samples as one file gave it: nothing is bridged or turned.",
    KEYED_BY_SOURCE
    | {
        name: (f"r.{name}", str(_raw.c[name].comment))
        for name in ("start_time", "end_time", "sample_rate", "samples", "file_id", "bad")
    }
    | {name: (f"_samples(r.{name})", f"{meaning}.") for name, meaning in _CHANNELS.items()},
    "FROM _raw r JOIN _sources s USING (source_id)",
)

_file_spectra = AREA.table(
    "_file_spectra",
    "A run of one file's spectra on one set of bands.",
    _file(),
    column("part", INTEGER, "Its place in the file.", primary_key=True),
    _source(),
    column("first_time", TIME, "The earliest of the times."),
    column("last_time", TIME, "The latest of the times."),
    column("times", ARRAY(TIME), "The times, rising."),
    column("flags", ARRAY(SMALL), "The provider's flags as QARTOD; 0 is none.", null=True),
    *(column(name, REALS, SPECTRUM[name]) for name in ("frequency", "bandwidth")),
    *(
        column(name, REALS, f"{name} of each band, time after time.", null=True)
        for name in SPECTRAL_PARTS
    ),
    column("direction", REALS, DIRECTION, null=True),
    column(
        "distribution",
        ARRAY(sa.REAL()),
        "Each band's share of its energy per degree, band after band. Such a row has one time.",
        null=True,
    ),
    column(
        "packed_density",
        BYTES,
        "In place of `density`: big-endian integers of four bytes in 0.0001 m²/Hz; −1 is missing.",
        null=True,
    ),
    sa.Index("_file_spectra_span_idx", "source_id", "last_time", "first_time"),
)
keep_uncompressed(AREA, _file_spectra, in_row=True)

# Like `_sea_states`, this is derived and written only with its station locked.
_spectra = AREA.table(
    "_spectra",
    "A source's one ingested spectrum at a time, merged from its files. An array is NULL where "
    "the row of `_file_spectra` that it points to has the same.",
    column("source_id", INTEGER, "The source.", primary_key=True),
    column("time", TIME, "The time as reported.", primary_key=True),
    column("file_id", INTEGER, "The file that gave the density."),
    column("flag", SMALL, "The provider's flag as QARTOD; 0 is none."),
    *(column(name, REALS, text, null=True) for name, text in SPECTRUM.items()),
    column("part", INTEGER, "That file's row; NULL in what schema 0001 merged.", null=True),
    column("place", SMALL, "How many times come before this one in that row.", null=True),
    column("distribution_file_id", INTEGER, "The file that gave it by direction.", null=True),
    column("distribution_part", INTEGER, "That file's row.", null=True),
)
keep_uncompressed(AREA, _spectra, in_row=True)
deleted_with(AREA, _spectra, "_sources", "source_id")


def _own_or_files(name: str) -> str:
    if name not in SPECTRAL_PARTS:
        return f"coalesce(i.{name}, f.{name})"
    bands = "cardinality(f.frequency)"
    given = f"f.{name}[i.place * {bands} + 1 : (i.place + 1) * {bands}]"
    if name in COEFFICIENTS:
        given = f"CASE WHEN array_remove({given}, NULL) <> '{{}}' THEN {given} END"
    else:
        # Written out, since a function would take five times as long.
        whole = " | ".join(
            f"(get_byte(f.packed_density, at + {byte}) << {24 - 8 * byte})" for byte in range(4)
        )
        places = f"generate_series(4 * i.place * {bands}, 4 * (i.place + 1) * {bands} - 1, 4)"
        given += f""", ARRAY(
        SELECT nullif({whole}, -1) / 1e4::float8
        FROM (SELECT {places}) AS places (at))"""
    return f"coalesce(i.{name}, {given})"


AREA.view(
    "_merged_spectra",
    "The rows of `_spectra`, with all their arrays.",
    {
        c.name: (_own_or_files(c.name) if c.name in SPECTRUM else f"i.{c.name}", str(c.comment))
        for c in _spectra.c
        if c.name not in ("part", "place")
    },
    "FROM _spectra i LEFT JOIN _file_spectra f ON f.file_id = i.file_id AND f.part = i.part",
)

AREA.table(
    "_unanalysed",
    "A span whose raw records or spectra have changed since the last analysis.",
    _source(),
    column("first_time", TIME, "Its first moment."),
    column("last_time", TIME, "Its last moment."),
    sa.Index("_unanalysed_source_idx", "source_id"),
)
