COMMENT ON COLUMN _sources."revision" IS 'The last change of its observations or flags.';
COMMENT ON COLUMN _sources."checks_version" IS 'The version of the quality checks that judged all of it; 0 if it must be derived again.';
COMMENT ON COLUMN _files."reader_version" IS 'The version of the reader behind its rows.';
COMMENT ON COLUMN _files."refused_version" IS 'A later version that refused it.';
COMMENT ON COLUMN _files."refusal" IS 'Why that version refused it.';
COMMENT ON COLUMN _files."magnetic_north" IS 'Whether its directions are from magnetic north, with no --declination to turn them. NULL until it has been read again, if the first release read it.';
COMMENT ON COLUMN _files."path" IS 'Where it lay. Its successors there keep its options.';
COMMENT ON COLUMN _files."stamp" IS 'The size, inode and times of a file last seen to hold it.';
COMMENT ON COLUMN _files."own_id" IS 'What it calls its station.';
COMMENT ON COLUMN _files."track" IS 'Rows of Unix seconds, degrees north and degrees east: its first position and each move.';
COMMENT ON COLUMN _files."datum" IS 'What its water levels count from; empty if that is unknown, and NULL if it has none.';

CREATE OR REPLACE VIEW files AS SELECT
    f.file_id AS "file_id",
    s.station AS "station",
    s.source AS "source",
    f.name AS "name",
    f.sha256 AS "sha256",
    f.size AS "size",
    f.format AS "format",
    f.options - 'metadata' AS "options",
    f.ingested_at AS "ingested_at",
    f.first_time AS "first_time",
    f.last_time AS "last_time",
    f.rows_read AS "rows_read",
    f.rows_stored AS "rows_stored",
    f.rows_skipped AS "rows_skipped",
    f.reader_version AS "reader_version",
    f.magnetic_north AS "magnetic_north",
    nullif(f.datum, '') AS "datum"
FROM _files f JOIN _sources s USING (source_id) WHERE f.removed_revision IS NULL;
COMMENT ON COLUMN files."reader_version" IS 'The version of the reader behind its rows.';
COMMENT ON COLUMN files."magnetic_north" IS 'Whether its directions are from magnetic north, with no --declination to turn them. NULL until it has been read again, if the first release read it.';
COMMENT ON COLUMN files."datum" IS 'What its water levels count from, such as CD or NAP; NULL if unknown or it has none. It is the same for all the files of a source.';
COMMENT ON COLUMN _readings."variable" IS 'The variable, or the column that gives the level of others.';
COMMENT ON COLUMN _readings."level" IS 'In m, unless the file gives it time by time or not at all.';
COMMENT ON TABLE _flags IS 'Private. A manual quality flag.';
COMMENT ON COLUMN _flags."flag_id" IS 'Its number; a later flag outranks an earlier one.';
COMMENT ON COLUMN _flags."verdict" IS 'good, suspect or fail; ice is time without waves; auto hands back to quality control.';
COMMENT ON COLUMN _flags."variable" IS 'The variable that it judges.';
COMMENT ON COLUMN _flags."level" IS 'The level that it judges, in m; NULL for all.';

CREATE OR REPLACE VIEW flags AS SELECT
    s.station AS "station",
    s.source AS "source",
    g.flag_id AS "flag_id",
    g.start_time AS "start_time",
    g.end_time AS "end_time",
    g.verdict AS "verdict",
    g.reason AS "reason",
    g.flagged_at AS "flagged_at"
FROM _flags g JOIN _sources s USING (source_id) WHERE g.variable = 'hm0';
COMMENT ON VIEW flags IS 'A manual quality flag on a source''s wave heights over a span of time.';
COMMENT ON COLUMN flags."flag_id" IS 'Its number; a later flag outranks an earlier one.';
COMMENT ON COLUMN flags."verdict" IS 'good, suspect or fail; ice is time without waves; auto hands back to quality control.';

CREATE VIEW observation_flags AS SELECT
    s.station AS "station",
    s.source AS "source",
    g.flag_id AS "flag_id",
    g.start_time AS "start_time",
    g.end_time AS "end_time",
    g.verdict AS "verdict",
    g.reason AS "reason",
    g.flagged_at AS "flagged_at",
    g.variable AS "variable",
    g.level AS "level"
FROM _flags g JOIN _sources s USING (source_id);
COMMENT ON VIEW observation_flags IS 'A manual quality flag on any variable; `flags` is its rows for Hm0.';
COMMENT ON COLUMN observation_flags."station" IS 'The station''s code.';
COMMENT ON COLUMN observation_flags."source" IS 'The series at that station.';
COMMENT ON COLUMN observation_flags."flag_id" IS 'Its number; a later flag outranks an earlier one.';
COMMENT ON COLUMN observation_flags."start_time" IS 'The first time that it covers.';
COMMENT ON COLUMN observation_flags."end_time" IS 'The first time that it no longer covers.';
COMMENT ON COLUMN observation_flags."verdict" IS 'good, suspect or fail; ice is time without waves; auto hands back to quality control.';
COMMENT ON COLUMN observation_flags."reason" IS 'Why, in the person''s words.';
COMMENT ON COLUMN observation_flags."flagged_at" IS 'When it was given.';
COMMENT ON COLUMN observation_flags."variable" IS 'The variable that it judges.';
COMMENT ON COLUMN observation_flags."level" IS 'The level that it judges, in m; NULL for all.';
COMMENT ON COLUMN _sea_states."file_id" IS 'The file that gave the height; NULL for a 0 that declared ice gave.';
COMMENT ON COLUMN sea_states."file_id" IS 'The file that gave the height; NULL for a 0 that declared ice gave.';
COMMENT ON VIEW readings IS 'A value of a column of `sea_states` as one file gave it: in use, outranked or failed.';
COMMENT ON COLUMN _runs."kind" IS 'The command, such as analyze, climate, extremes (of wave heights) or calibrate; or screening. For other variables it is extremes:VARIABLE, with @LEVEL if there is one.';
COMMENT ON COLUMN _runs."parameters" IS 'Every parameter in force, defaults included.';
COMMENT ON COLUMN _runs."data_through" IS 'The time of the latest value then: of its variable, or of Hm0.';
COMMENT ON COLUMN runs."kind" IS 'The command, such as analyze, climate, extremes (of wave heights) or calibrate; or screening. For other variables it is extremes:VARIABLE, with @LEVEL if there is one.';
COMMENT ON COLUMN runs."parameters" IS 'Every parameter in force, defaults included.';
COMMENT ON COLUMN runs."data_through" IS 'The time of the latest value then: of its variable, or of Hm0.';

CREATE OR REPLACE VIEW run_files AS SELECT
    r.run_id AS "run_id",
    s.station AS "station",
    s.source AS "source",
    f.file_id AS "file_id",
    f.name AS "name",
    f.sha256 AS "sha256",
    f.options - 'metadata' AS "options",
    f.removed_revision IS NOT NULL AS "removed"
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
  AND (r.kind <> 'analyze' OR f.kind = 'raw' OR f.spectra_source_id = r.source_id);
COMMENT ON VIEW run_files IS 'A file that the sources of a run held at the time, also if it has since been removed. A calibrated source stands on those of its model and its reference.';
COMMENT ON COLUMN warnings."severity" IS 'doubt when the recommended value itself is in question, else note.';

CREATE TABLE _series (
    series_id INTEGER GENERATED BY DEFAULT AS IDENTITY,
    source_id INTEGER NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    unit TEXT NOT NULL,
    revision BIGINT,
    PRIMARY KEY (series_id),
    UNIQUE NULLS NOT DISTINCT (source_id, variable, level),
    FOREIGN KEY(source_id) REFERENCES _sources (source_id) ON DELETE CASCADE
);
COMMENT ON TABLE _series IS 'Private. One variable of a source at one level. It exists while it has a value.';
COMMENT ON COLUMN _series."series_id" IS 'Its number.';
COMMENT ON COLUMN _series."source_id" IS 'The source.';
COMMENT ON COLUMN _series."variable" IS 'The variable, such as hm0 or wind_speed.';
COMMENT ON COLUMN _series."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _series."unit" IS 'The unit of its values.';
COMMENT ON COLUMN _series."revision" IS 'The last change of its values or their quality.';

CREATE TABLE _series_months (
    series_id INTEGER NOT NULL,
    month TIMESTAMP WITH TIME ZONE NOT NULL,
    times TIMESTAMP WITH TIME ZONE[] NOT NULL,
    numbers DOUBLE PRECISION[] NOT NULL,
    file_ids INTEGER[] NOT NULL,
    qualities SMALLINT[],
    reasons TEXT[],
    PRIMARY KEY (series_id, month),
    CHECK (cardinality(times) = cardinality(numbers)),
    FOREIGN KEY(series_id) REFERENCES _series (series_id) ON DELETE CASCADE
);
COMMENT ON TABLE _series_months IS 'Private. A calendar month of a series, after merging and quality control.';
COMMENT ON COLUMN _series_months."series_id" IS 'The series.';
COMMENT ON COLUMN _series_months."month" IS 'The month''s first moment, in UTC.';
COMMENT ON COLUMN _series_months."times" IS 'The times, rising.';
COMMENT ON COLUMN _series_months."numbers" IS 'The values, in the series'' unit.';
COMMENT ON COLUMN _series_months."file_ids" IS 'The file that gave each; 0 for none.';
COMMENT ON COLUMN _series_months."qualities" IS 'The quality of each; NULL if all are good.';
COMMENT ON COLUMN _series_months."reasons" IS 'Why each has that quality; NULL if none needs one.';
ALTER TABLE _series_months ALTER times SET STORAGE EXTERNAL, ALTER numbers SET STORAGE EXTERNAL;

CREATE TABLE _derived_months (
    source_id INTEGER NOT NULL,
    product TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    month TIMESTAMP WITH TIME ZONE NOT NULL,
    times TIMESTAMP WITH TIME ZONE[] NOT NULL,
    numbers DOUBLE PRECISION[] NOT NULL,
    file_ids INTEGER[] NOT NULL,
    FOREIGN KEY(source_id) REFERENCES _sources (source_id) ON DELETE CASCADE
);

CREATE INDEX _derived_months_idx ON _derived_months (source_id, month);
COMMENT ON TABLE _derived_months IS 'Private. A calendar month of a series that a product derived, before merging and quality control.';
COMMENT ON COLUMN _derived_months."source_id" IS 'The source.';
COMMENT ON COLUMN _derived_months."product" IS 'The kind of run that derived it.';
COMMENT ON COLUMN _derived_months."variable" IS 'The variable, such as hm0 or wind_speed.';
COMMENT ON COLUMN _derived_months."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _derived_months."month" IS 'The month''s first moment, in UTC.';
COMMENT ON COLUMN _derived_months."times" IS 'The times, rising.';
COMMENT ON COLUMN _derived_months."numbers" IS 'The values, in the variable''s unit.';
COMMENT ON COLUMN _derived_months."file_ids" IS 'The file behind each; 0 for none.';
ALTER TABLE _derived_months ALTER times SET STORAGE EXTERNAL, ALTER numbers SET STORAGE EXTERNAL;

CREATE VIEW observations AS SELECT
    s.station AS "station",
    s.source AS "source",
    e.variable AS "variable",
    e.level AS "level",
    v.time AS "time",
    v.value AS "value",
    coalesce(v.quality, 1::smallint) AS "quality",
    v.reason AS "reason",
    nullif(v.file_id, 0) AS "file_id",
    e.unit AS "unit"
FROM _series e
JOIN _sources s USING (source_id)
JOIN _series_months m USING (series_id)
CROSS JOIN unnest(m.times, m.numbers, m.qualities, m.reasons, m.file_ids)
    AS v (time, value, quality, reason, file_id);
COMMENT ON VIEW observations IS 'A value of any variable, after merging and quality control. One that fails shows too.';
COMMENT ON COLUMN observations."station" IS 'The station''s code.';
COMMENT ON COLUMN observations."source" IS 'The series at that station.';
COMMENT ON COLUMN observations."variable" IS 'The variable, such as hm0 or wind_speed.';
COMMENT ON COLUMN observations."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN observations."time" IS 'The time as reported; for a raw record, the segment''s start.';
COMMENT ON COLUMN observations."value" IS 'The value, in `unit`.';
COMMENT ON COLUMN observations."quality" IS '1 good, 2 not evaluated, 3 suspect, 4 fail (IOOS QARTOD). Statistics leave out 4.';
COMMENT ON COLUMN observations."reason" IS 'Why it has that quality, if it is not simply good.';
COMMENT ON COLUMN observations."file_id" IS 'The file that gave it, or that it is derived from; NULL if none did, as under ice.';
COMMENT ON COLUMN observations."unit" IS 'The variable''s unit.';

CREATE TABLE _replaced_readings (
    run_id INTEGER NOT NULL,
    file_id INTEGER NOT NULL,
    reader_version INTEGER NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    times TIMESTAMP WITH TIME ZONE[] NOT NULL,
    numbers DOUBLE PRECISION[] NOT NULL,
    new_numbers DOUBLE PRECISION[] NOT NULL,
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE,
    FOREIGN KEY(file_id) REFERENCES _files (file_id) ON DELETE CASCADE
);

CREATE INDEX _replaced_readings_file_id_idx ON _replaced_readings (file_id);

CREATE INDEX _replaced_readings_run_id_idx ON _replaced_readings (run_id);
COMMENT ON TABLE _replaced_readings IS 'Private. Values of one variable that a file gave until it was read again.';
COMMENT ON COLUMN _replaced_readings."run_id" IS 'The reread.';
COMMENT ON COLUMN _replaced_readings."file_id" IS 'The file.';
COMMENT ON COLUMN _replaced_readings."reader_version" IS 'The version of the reader that gave them.';
COMMENT ON COLUMN _replaced_readings."variable" IS 'The variable, such as hm0 or wind_speed.';
COMMENT ON COLUMN _replaced_readings."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _replaced_readings."times" IS 'The times, rising.';
COMMENT ON COLUMN _replaced_readings."numbers" IS 'The values as they were.';
COMMENT ON COLUMN _replaced_readings."new_numbers" IS 'The values that took their place.';

CREATE VIEW replaced_readings AS SELECT
    s.station AS "station",
    s.source AS "source",
    p.variable AS "variable",
    p.level AS "level",
    v.time AS "time",
    v.value AS "value",
    v.new_value AS "new_value",
    p.file_id AS "file_id",
    p.reader_version AS "reader_version",
    p.run_id AS "run_id"
FROM _replaced_readings p
JOIN _files f USING (file_id)
JOIN _sources s USING (source_id)
CROSS JOIN unnest(p.times, p.numbers, p.new_numbers) AS v (time, value, new_value);
COMMENT ON VIEW replaced_readings IS 'A value that a file gave until `reread` changed or withdrew it. Runs before that one used it.';
COMMENT ON COLUMN replaced_readings."station" IS 'The station''s code.';
COMMENT ON COLUMN replaced_readings."source" IS 'The series at that station.';
COMMENT ON COLUMN replaced_readings."variable" IS 'The variable, such as hm0 or wind_speed.';
COMMENT ON COLUMN replaced_readings."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN replaced_readings."time" IS 'The time as it was read.';
COMMENT ON COLUMN replaced_readings."value" IS 'The value as it was read or analysed, in the variable''s unit.';
COMMENT ON COLUMN replaced_readings."new_value" IS 'What the file gave then for that time, in that unit; NULL if nothing, or if it comes from a new analysis.';
COMMENT ON COLUMN replaced_readings."file_id" IS 'The file.';
COMMENT ON COLUMN replaced_readings."reader_version" IS 'The version of the reader that gave `value`.';
COMMENT ON COLUMN replaced_readings."run_id" IS 'The reread that replaced it; see `runs`.';

CREATE TABLE _notes (
    note_id INTEGER GENERATED BY DEFAULT AS IDENTITY,
    station TEXT NOT NULL,
    source_id INTEGER,
    variable TEXT,
    start_time TIMESTAMP WITH TIME ZONE NOT NULL,
    end_time TIMESTAMP WITH TIME ZONE,
    text TEXT,
    noted_at TIMESTAMP WITH TIME ZONE DEFAULT now() NOT NULL,
    after_run INTEGER NOT NULL,
    PRIMARY KEY (note_id),
    CHECK (start_time < end_time),
    FOREIGN KEY(station) REFERENCES stations (station) ON DELETE CASCADE ON UPDATE CASCADE,
    FOREIGN KEY(source_id) REFERENCES _sources (source_id) ON DELETE CASCADE
);

CREATE INDEX _notes_station_idx ON _notes (station);
COMMENT ON TABLE _notes IS 'Private. A dated note. A removed one stays without its text, to outdate the warnings that quote it.';
COMMENT ON COLUMN _notes."note_id" IS 'The note''s number.';
COMMENT ON COLUMN _notes."station" IS 'The station''s code.';
COMMENT ON COLUMN _notes."source_id" IS 'The source that it is about; NULL for all.';
COMMENT ON COLUMN _notes."variable" IS 'The variable that it is about; NULL for all.';
COMMENT ON COLUMN _notes."start_time" IS 'When it happened, or began.';
COMMENT ON COLUMN _notes."end_time" IS 'When it ended; NULL for a single moment.';
COMMENT ON COLUMN _notes."text" IS 'What happened, in the person''s words.';
COMMENT ON COLUMN _notes."noted_at" IS 'When it was written.';
COMMENT ON COLUMN _notes."after_run" IS 'The latest run when it was added or removed.';

CREATE VIEW notes AS SELECT
    n.note_id AS "note_id",
    n.station AS "station",
    s.source AS "source",
    n.variable AS "variable",
    n.start_time AS "start_time",
    n.end_time AS "end_time",
    n.text AS "text",
    n.noted_at AS "noted_at"
FROM _notes n LEFT JOIN _sources s USING (source_id) WHERE n.text IS NOT NULL;
COMMENT ON VIEW notes IS 'A dated note of a deployment, an instrument or an event. A NULL `source` means all of the station''s.';
COMMENT ON COLUMN notes."note_id" IS 'The note''s number.';
COMMENT ON COLUMN notes."station" IS 'The station''s code.';
COMMENT ON COLUMN notes."source" IS 'The source that it is about; NULL for all.';
COMMENT ON COLUMN notes."variable" IS 'The variable that it is about; NULL for all.';
COMMENT ON COLUMN notes."start_time" IS 'When it happened, or began.';
COMMENT ON COLUMN notes."end_time" IS 'When it ended; NULL for a single moment.';
COMMENT ON COLUMN notes."text" IS 'What happened, in the person''s words.';
COMMENT ON COLUMN notes."noted_at" IS 'When it was written.';

CREATE FUNCTION _delete_owned() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('DELETE FROM %I.%I WHERE %3$I = ANY(ARRAY(SELECT %3$I FROM gone))',
                   TG_TABLE_SCHEMA, TG_ARGV[0], TG_ARGV[1]);
    RETURN NULL;
END $$;
COMMENT ON FUNCTION _delete_owned IS 'Private. A trigger that deletes the rows of a table, by a key, whose owners were deleted.';

CREATE INDEX _file_spectra_span_idx ON _file_spectra (source_id, last_time, first_time);
COMMENT ON COLUMN _file_spectra."direction" IS 'The centre of each sector: "from", in degrees clockwise from true north, rising.';
COMMENT ON COLUMN _file_spectra."distribution" IS 'Each band''s share of its energy per degree, band after band. Such a row has one time.';
COMMENT ON COLUMN _file_spectra."packed_density" IS 'In place of `density`: big-endian integers of four bytes in 0.0001 m²/Hz; −1 is missing.';
ALTER TABLE _file_spectra ALTER direction SET STORAGE EXTERNAL;
ALTER TABLE _file_spectra ALTER distribution SET STORAGE EXTERNAL;
ALTER TABLE _file_spectra ALTER packed_density SET STORAGE EXTERNAL;
ALTER TABLE _file_spectra SET (toast_tuple_target = 8160);
COMMENT ON TABLE _spectra IS 'Private. A source''s one ingested spectrum at a time, merged from its files. An array is NULL where the row of `_file_spectra` that it points to has the same.';
COMMENT ON COLUMN _spectra."part" IS 'That file''s row; NULL in what schema 0001 merged.';
COMMENT ON COLUMN _spectra."place" IS 'How many times come before this one in that row.';
COMMENT ON COLUMN _spectra."distribution_file_id" IS 'The file that gave it by direction.';
COMMENT ON COLUMN _spectra."distribution_part" IS 'That file''s row.';

CREATE TRIGGER _spectra_follow AFTER DELETE ON _sources REFERENCING OLD TABLE AS gone FOR EACH STATEMENT EXECUTE FUNCTION _delete_owned('_spectra', 'source_id');

CREATE VIEW _merged_spectra AS SELECT
    i.source_id AS "source_id",
    i.time AS "time",
    i.file_id AS "file_id",
    i.flag AS "flag",
    coalesce(i.frequency, f.frequency) AS "frequency",
    coalesce(i.bandwidth, f.bandwidth) AS "bandwidth",
    coalesce(i.density, f.density[i.place * cardinality(f.frequency) + 1 : (i.place + 1) * cardinality(f.frequency)], ARRAY(
        SELECT nullif((get_byte(f.packed_density, at + 0) << 24) | (get_byte(f.packed_density, at + 1) << 16) | (get_byte(f.packed_density, at + 2) << 8) | (get_byte(f.packed_density, at + 3) << 0), -1) / 1e4::float8
        FROM (SELECT generate_series(4 * i.place * cardinality(f.frequency), 4 * (i.place + 1) * cardinality(f.frequency) - 1, 4)) AS places (at))) AS "density",
    coalesce(i.a1, CASE WHEN array_remove(f.a1[i.place * cardinality(f.frequency) + 1 : (i.place + 1) * cardinality(f.frequency)], NULL) <> '{}' THEN f.a1[i.place * cardinality(f.frequency) + 1 : (i.place + 1) * cardinality(f.frequency)] END) AS "a1",
    coalesce(i.b1, CASE WHEN array_remove(f.b1[i.place * cardinality(f.frequency) + 1 : (i.place + 1) * cardinality(f.frequency)], NULL) <> '{}' THEN f.b1[i.place * cardinality(f.frequency) + 1 : (i.place + 1) * cardinality(f.frequency)] END) AS "b1",
    coalesce(i.a2, CASE WHEN array_remove(f.a2[i.place * cardinality(f.frequency) + 1 : (i.place + 1) * cardinality(f.frequency)], NULL) <> '{}' THEN f.a2[i.place * cardinality(f.frequency) + 1 : (i.place + 1) * cardinality(f.frequency)] END) AS "a2",
    coalesce(i.b2, CASE WHEN array_remove(f.b2[i.place * cardinality(f.frequency) + 1 : (i.place + 1) * cardinality(f.frequency)], NULL) <> '{}' THEN f.b2[i.place * cardinality(f.frequency) + 1 : (i.place + 1) * cardinality(f.frequency)] END) AS "b2",
    i.distribution_file_id AS "distribution_file_id",
    i.distribution_part AS "distribution_part"
FROM _spectra i LEFT JOIN _file_spectra f ON f.file_id = i.file_id AND f.part = i.part;
COMMENT ON VIEW _merged_spectra IS 'Private. The rows of `_spectra`, with all their arrays.';
COMMENT ON COLUMN _merged_spectra."source_id" IS 'The source.';
COMMENT ON COLUMN _merged_spectra."time" IS 'The time as reported.';
COMMENT ON COLUMN _merged_spectra."file_id" IS 'The file that gave the density.';
COMMENT ON COLUMN _merged_spectra."flag" IS 'The provider''s flag as QARTOD; 0 is none.';
COMMENT ON COLUMN _merged_spectra."frequency" IS 'The centre of each band, in Hz.';
COMMENT ON COLUMN _merged_spectra."bandwidth" IS 'The width of each band, in Hz.';
COMMENT ON COLUMN _merged_spectra."density" IS 'Variance density in each band, in m²/Hz.';
COMMENT ON COLUMN _merged_spectra."a1" IS 'The mean of cos θ in each band, with θ the "from" direction clockwise from true north.';
COMMENT ON COLUMN _merged_spectra."b1" IS 'The mean of sin θ in each band, with θ the "from" direction clockwise from true north.';
COMMENT ON COLUMN _merged_spectra."a2" IS 'The mean of cos 2θ in each band, with θ the "from" direction clockwise from true north.';
COMMENT ON COLUMN _merged_spectra."b2" IS 'The mean of sin 2θ in each band, with θ the "from" direction clockwise from true north.';
COMMENT ON COLUMN _merged_spectra."distribution_file_id" IS 'The file that gave it by direction.';
COMMENT ON COLUMN _merged_spectra."distribution_part" IS 'That file''s row.';

CREATE TRIGGER _analyses_follow AFTER DELETE ON _analysed_days REFERENCING OLD TABLE AS gone FOR EACH STATEMENT EXECUTE FUNCTION _delete_owned('_analyses', 'day_id');

CREATE INDEX _runs_unfinished_idx ON _runs (run_id) WHERE finished_at IS NULL;

CREATE OR REPLACE VIEW _analysed_sea_states AS SELECT
    a.source_id AS "source_id",
    a.kind AS "kind",
    a.time AS "time",
    a.duration AS "duration",
    a.hm0 AS "hm0",
    a.tp AS "tp",
    a.tm01 AS "tm01",
    a.tm02 AS "tm02",
    a.te AS "te",
    a.hmax AS "hmax",
    a.h13 AS "h13",
    a.mean_dir AS "mean_dir",
    a.peak_dir AS "peak_dir",
    a.spread AS "spread",
    a.quality AS "quality",
    a.reason AS "reason",
    a.file_id AS "file_id"
FROM _analyses a WHERE a.run_id <> ALL(ARRAY(SELECT run_id FROM _runs WHERE finished_at IS NULL)) AND a.hm0 IS NOT NULL;

CREATE OR REPLACE VIEW _judged_analyses AS SELECT
    a.day_id AS "day_id",
    a.time AS "time",
    a.kind AS "kind",
    a.source_id AS "source_id",
    a.run_id AS "run_id",
    a.file_id AS "file_id",
    coalesce(x.quality, a.quality) AS "quality",
    CASE WHEN x.quality IS NULL THEN a.reason ELSE x.reason END AS "reason",
    a.band_low AS "band_low",
    a.band_high AS "band_high",
    a.m_1 AS "m_1",
    a.m0 AS "m0",
    a.m1 AS "m1",
    a.m2 AS "m2",
    a.m4 AS "m4",
    a.hm0 AS "hm0",
    a.tp AS "tp",
    a.tm01 AS "tm01",
    a.tm02 AS "tm02",
    a.te AS "te",
    a.tc AS "tc",
    a.epsilon AS "epsilon",
    a.nu AS "nu",
    a.qp AS "qp",
    a.gamma AS "gamma",
    a.energy AS "energy",
    a.power AS "power",
    a.depth AS "depth",
    a.hm0_wind_sea AS "hm0_wind_sea",
    a.hm0_swell AS "hm0_swell",
    a.separation_frequency AS "separation_frequency",
    a.mean_dir AS "mean_dir",
    a.mean_spread AS "mean_spread",
    a.peak_dir AS "peak_dir",
    a.spread AS "spread",
    a.dof AS "dof",
    a.lower_factor AS "lower_factor",
    a.upper_factor AS "upper_factor",
    a.duration AS "duration",
    a.sample_rate AS "sample_rate",
    a.good_share AS "good_share",
    a.bridged AS "bridged",
    a.pressure_cutoff AS "pressure_cutoff",
    a.waves AS "waves",
    a.hmean AS "hmean",
    a.hrms AS "hrms",
    a.h13 AS "h13",
    a.h110 AS "h110",
    a.hmax AS "hmax",
    a.thmax AS "thmax",
    a.crest_max AS "crest_max",
    a.tz AS "tz",
    a.skewness AS "skewness",
    a.kurtosis AS "kurtosis",
    a.mean_steepness AS "mean_steepness",
    a.rms_steepness AS "rms_steepness",
    a.h13_rayleigh AS "h13_rayleigh",
    a.h13_scaled_rayleigh AS "h13_scaled_rayleigh",
    a.h13_forristall AS "h13_forristall",
    a.hmax_rayleigh AS "hmax_rayleigh",
    a.hmax_scaled_rayleigh AS "hmax_scaled_rayleigh",
    a.hmax_forristall AS "hmax_forristall",
    a.crest_max_rayleigh AS "crest_max_rayleigh",
    a.crest_max_forristall AS "crest_max_forristall",
    a.mean_steepness_spectral AS "mean_steepness_spectral",
    a.rms_steepness_spectral AS "rms_steepness_spectral",
    a.cutoff_frequency AS "cutoff_frequency",
    a.cutoff_epsilon AS "cutoff_epsilon",
    a.cutoff_nu AS "cutoff_nu",
    a.cutoff_waves AS "cutoff_waves",
    a.cutoff_hmean AS "cutoff_hmean",
    a.cutoff_h13 AS "cutoff_h13",
    a.cutoff_hmax AS "cutoff_hmax",
    a.cutoff_tz AS "cutoff_tz",
    a.quality AS "own_quality"
FROM _analyses a
LEFT JOIN _sea_states x ON x.source_id = a.source_id AND x.time = a.time AND x.hm0 = a.hm0
WHERE a.run_id <> ALL(ARRAY(SELECT run_id FROM _runs WHERE finished_at IS NULL));

CREATE OR REPLACE VIEW spectra AS SELECT
    s.station AS "station",
    s.source AS "source",
    p.time AS "time",
    p.frequency AS "frequency",
    p.bandwidth AS "bandwidth",
    p.density AS "density",
    p.a1 AS "a1",
    p.b1 AS "b1",
    p.a2 AS "a2",
    p.b2 AS "b2",
    p.dof AS "dof",
    p.lower_factor AS "lower_factor",
    p.upper_factor AS "upper_factor",
    p.quality AS "quality",
    p.file_id AS "file_id"
FROM (
    SELECT a.source_id, a.time, a.file_id, a.quality, a.dof, a.lower_factor, a.upper_factor,
        ARRAY(SELECT (g.first_band + i - 1) * g.resolution
              FROM generate_series(1, cardinality(g.density)) AS i) AS frequency,
        array_fill(g.resolution, ARRAY[cardinality(g.density)]) AS bandwidth,
        g.density::double precision[], g.a1::double precision[], g.b1::double precision[], g.a2::double precision[], g.b2::double precision[]
    FROM _judged_analyses a JOIN _segment_series g ON g.day_id = a.day_id AND g.time = a.time
    WHERE a.kind = 'raw' AND a.hm0 IS NOT NULL
    UNION ALL
    SELECT i.source_id, i.time, i.file_id, coalesce(x.quality, nullif(i.flag, 0::smallint)),
        NULL, NULL, NULL, i.frequency, i.bandwidth, i.density, i.a1, i.b1, i.a2, i.b2
    FROM _merged_spectra i LEFT JOIN _sea_states x USING (source_id, time)
    WHERE NOT EXISTS (
    SELECT FROM _analysed_sea_states o
    WHERE o.source_id = i.source_id AND o.time = i.time AND o.kind = 'raw')
) AS p JOIN _sources s USING (source_id);

CREATE VIEW directional_spectra AS SELECT
    s.station AS "station",
    s.source AS "source",
    i.time AS "time",
    b.frequency AS "frequency",
    b.bandwidth AS "bandwidth",
    d.direction AS "direction",
    ARRAY(SELECT b.density * share FROM unnest(d.distribution[(b.band - 1) * cardinality(d.direction) + 1 : b.band * cardinality(d.direction)]) AS share) AS "density",
    coalesce(x.quality, nullif(i.flag, 0::smallint)) AS "quality",
    d.file_id AS "file_id"
FROM _merged_spectra i JOIN _sources s USING (source_id)
JOIN _file_spectra d ON d.file_id = i.distribution_file_id AND d.part = i.distribution_part
LEFT JOIN _sea_states x ON x.source_id = i.source_id AND x.time = i.time
CROSS JOIN unnest(i.frequency, i.bandwidth, i.density)
    WITH ORDINALITY AS b (frequency, bandwidth, density, band)
WHERE NOT EXISTS (
    SELECT FROM _analysed_sea_states o
    WHERE o.source_id = i.source_id AND o.time = i.time AND o.kind = 'raw');
COMMENT ON VIEW directional_spectra IS 'A frequency band of a spectrum that its file gave by frequency and direction.';
COMMENT ON COLUMN directional_spectra."station" IS 'The station''s code.';
COMMENT ON COLUMN directional_spectra."source" IS 'The series at that station.';
COMMENT ON COLUMN directional_spectra."time" IS 'The spectrum''s time.';
COMMENT ON COLUMN directional_spectra."frequency" IS 'The centre of the band, in Hz.';
COMMENT ON COLUMN directional_spectra."bandwidth" IS 'Its width, in Hz.';
COMMENT ON COLUMN directional_spectra."direction" IS 'The centre of each sector: "from", in degrees clockwise from true north, rising. The sectors are equal, and fill the circle.';
COMMENT ON COLUMN directional_spectra."density" IS 'Variance density in each sector, in m²/Hz per degree.';
COMMENT ON COLUMN directional_spectra."quality" IS '1 good, 2 not evaluated, 3 suspect, 4 fail. Statistics leave out 4.';
COMMENT ON COLUMN directional_spectra."file_id" IS 'The file that gave it by direction.';
COMMENT ON COLUMN occurrence."fraction" IS 'The share of time, from 0 to 1, with each calendar month weighted by its length. Each table and month sums to 1.';
COMMENT ON COLUMN exceedance."fraction" IS 'The share of time at or above it, from 0 to 1, with each calendar month weighted by its length.';
COMMENT ON TABLE climate_statistics IS 'Statistics of one variable at its commonest level, weighted by time: over all, in a calendar month, or in a year.';
COMMENT ON COLUMN climate_statistics."variable" IS 'As in `observations`, which has its unit; or power, in W/m of crest.';
COMMENT ON COLUMN climate_statistics."records" IS 'A plain count of the values that did not fail.';
COMMENT ON COLUMN climate_statistics."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN climate_statistics."p1" IS 'Not exceeded 1% of the time, in the variable''s unit.';
COMMENT ON COLUMN climate_statistics."minimum" IS 'The lowest value, in that unit.';
COMMENT ON COLUMN climate_statistics."minimum_time" IS 'When it first occurred.';
COMMENT ON COLUMN climate_statistics."vector_mean" IS 'The length of the mean vector of a wind or current, in m/s; NULL for the others.';
COMMENT ON COLUMN climate_statistics."vector_direction" IS 'Its direction in degrees: where the wind comes from, and where the current goes to.';
COMMENT ON COLUMN weather_windows."month" IS 'The calendar month of the start, 1 to 12; NULL for all, each weighted by its length.';

CREATE TABLE _other_coverage (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    year SMALLINT[] NOT NULL,
    month SMALLINT[] NOT NULL,
    records INTEGER[] NOT NULL,
    hours DOUBLE PRECISION[] NOT NULL,
    fraction DOUBLE PRECISION[] NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, variable, level),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _other_coverage_run_id_idx ON _other_coverage (run_id);

CREATE INDEX _other_coverage_source_idx ON _other_coverage (station, source);
COMMENT ON TABLE _other_coverage IS 'Private. The rows of `series_coverage` that `coverage` lacks, as arrays.';
COMMENT ON COLUMN _other_coverage."station" IS 'The station''s code.';
COMMENT ON COLUMN _other_coverage."source" IS 'The series at that station.';
COMMENT ON COLUMN _other_coverage."variable" IS 'As in `observations`, which has its unit.';
COMMENT ON COLUMN _other_coverage."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _other_coverage."year" IS 'The year in UTC.';
COMMENT ON COLUMN _other_coverage."month" IS 'The month, 1 to 12.';
COMMENT ON COLUMN _other_coverage."records" IS 'The values that did not fail.';
COMMENT ON COLUMN _other_coverage."hours" IS 'The hours that they stand for; steps of up to 12 h count as observed.';
COMMENT ON COLUMN _other_coverage."fraction" IS 'Those hours over the month''s length, from 0 to 1.';
COMMENT ON COLUMN _other_coverage."run_id" IS 'The run that computed this; see `runs`.';

CREATE VIEW series_coverage AS SELECT
    station AS "station",
    source AS "source",
    variable AS "variable",
    level AS "level",
    year AS "year",
    month AS "month",
    records AS "records",
    hours AS "hours",
    fraction AS "fraction",
    run_id AS "run_id"
FROM (
    SELECT station, source, 'hm0'::text, NULL::float8, year, month, records, hours, fraction, run_id FROM coverage
    UNION ALL
    SELECT station, source, variable, level, a.year, a.month, a.records, a.hours, a.fraction, run_id FROM _other_coverage t
    CROSS JOIN unnest(t.year, t.month, t.records, t.hours, t.fraction) AS a (year, month, records, hours, fraction)
) AS rows (station, source, variable, level, year, month, records, hours, fraction, run_id);
COMMENT ON VIEW series_coverage IS 'As `coverage`, for every variable and level.';
COMMENT ON COLUMN series_coverage."station" IS 'The station''s code.';
COMMENT ON COLUMN series_coverage."source" IS 'The series at that station.';
COMMENT ON COLUMN series_coverage."variable" IS 'As in `observations`, which has its unit.';
COMMENT ON COLUMN series_coverage."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN series_coverage."year" IS 'The year in UTC.';
COMMENT ON COLUMN series_coverage."month" IS 'The month, 1 to 12.';
COMMENT ON COLUMN series_coverage."records" IS 'The values that did not fail.';
COMMENT ON COLUMN series_coverage."hours" IS 'The hours that they stand for; steps of up to 12 h count as observed.';
COMMENT ON COLUMN series_coverage."fraction" IS 'Those hours over the month''s length, from 0 to 1.';
COMMENT ON COLUMN series_coverage."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE _other_exceedance (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    month SMALLINT CHECK (month BETWEEN 1 AND 12),
    value DOUBLE PRECISION[] NOT NULL,
    records INTEGER[] NOT NULL,
    fraction DOUBLE PRECISION[] NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, variable, level, month),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _other_exceedance_run_id_idx ON _other_exceedance (run_id);

CREATE INDEX _other_exceedance_source_idx ON _other_exceedance (station, source);
COMMENT ON TABLE _other_exceedance IS 'Private. The rows of `series_exceedance` that `exceedance` lacks, as arrays.';
COMMENT ON COLUMN _other_exceedance."station" IS 'The station''s code.';
COMMENT ON COLUMN _other_exceedance."source" IS 'The series at that station.';
COMMENT ON COLUMN _other_exceedance."variable" IS 'As in `observations`, which has its unit.';
COMMENT ON COLUMN _other_exceedance."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _other_exceedance."month" IS 'The calendar month in UTC, 1 to 12; NULL for all.';
COMMENT ON COLUMN _other_exceedance."value" IS 'In the variable''s unit.';
COMMENT ON COLUMN _other_exceedance."records" IS 'A plain count of the values at or above it.';
COMMENT ON COLUMN _other_exceedance."fraction" IS 'The share of time at or above it, from 0 to 1, with each calendar month weighted by its length.';
COMMENT ON COLUMN _other_exceedance."run_id" IS 'The run that computed this; see `runs`.';

CREATE VIEW series_exceedance AS SELECT
    station AS "station",
    source AS "source",
    variable AS "variable",
    level AS "level",
    month AS "month",
    value AS "value",
    records AS "records",
    fraction AS "fraction",
    run_id AS "run_id"
FROM (
    SELECT station, source, 'hm0'::text, NULL::float8, month, hm0, records, fraction, run_id FROM exceedance
    UNION ALL
    SELECT station, source, variable, level, month, a.value, a.records, a.fraction, run_id FROM _other_exceedance t
    CROSS JOIN unnest(t.value, t.records, t.fraction) AS a (value, records, fraction)
) AS rows (station, source, variable, level, month, value, records, fraction, run_id);
COMMENT ON VIEW series_exceedance IS 'A step of the empirical distribution of any variable but a direction, at any level.';
COMMENT ON COLUMN series_exceedance."station" IS 'The station''s code.';
COMMENT ON COLUMN series_exceedance."source" IS 'The series at that station.';
COMMENT ON COLUMN series_exceedance."variable" IS 'As in `observations`, which has its unit.';
COMMENT ON COLUMN series_exceedance."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN series_exceedance."month" IS 'The calendar month in UTC, 1 to 12; NULL for all.';
COMMENT ON COLUMN series_exceedance."value" IS 'In the variable''s unit.';
COMMENT ON COLUMN series_exceedance."records" IS 'A plain count of the values at or above it.';
COMMENT ON COLUMN series_exceedance."fraction" IS 'The share of time at or above it, from 0 to 1, with each calendar month weighted by its length.';
COMMENT ON COLUMN series_exceedance."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE _other_occurrence (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    y TEXT,
    y_level DOUBLE PRECISION,
    month SMALLINT CHECK (month BETWEEN 1 AND 12),
    x_low DOUBLE PRECISION[] NOT NULL,
    x_high DOUBLE PRECISION[] NOT NULL,
    y_low DOUBLE PRECISION[] NOT NULL,
    y_high DOUBLE PRECISION[] NOT NULL,
    records INTEGER[] NOT NULL,
    fraction DOUBLE PRECISION[] NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, variable, level, y, y_level, month),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _other_occurrence_run_id_idx ON _other_occurrence (run_id);

CREATE INDEX _other_occurrence_source_idx ON _other_occurrence (station, source);
COMMENT ON TABLE _other_occurrence IS 'Private. The rows of `series_occurrence` that `occurrence` lacks, as arrays.';
COMMENT ON COLUMN _other_occurrence."station" IS 'The station''s code.';
COMMENT ON COLUMN _other_occurrence."source" IS 'The series at that station.';
COMMENT ON COLUMN _other_occurrence."variable" IS 'As in `observations`, which has its unit.';
COMMENT ON COLUMN _other_occurrence."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _other_occurrence."y" IS 'The variable across the table; NULL in a one-way table. `current_towards` is where the water goes to, and other directions are where things come from.';
COMMENT ON COLUMN _other_occurrence."y_level" IS 'The level of y in m, if it has one.';
COMMENT ON COLUMN _other_occurrence."month" IS 'The calendar month in UTC, 1 to 12; NULL for all.';
COMMENT ON COLUMN _other_occurrence."x_low" IS 'The lower limit of the class [x_low, x_high), in the variable''s unit.';
COMMENT ON COLUMN _other_occurrence."x_high" IS 'The upper limit, which the class does not include.';
COMMENT ON COLUMN _other_occurrence."y_low" IS 'The lower limit of [y_low, y_high), in the unit of y.';
COMMENT ON COLUMN _other_occurrence."y_high" IS 'The upper limit. The north sector runs through 360°, as from 345 to 15.';
COMMENT ON COLUMN _other_occurrence."records" IS 'A plain count of values.';
COMMENT ON COLUMN _other_occurrence."fraction" IS 'The share of time, from 0 to 1, with each calendar month weighted by its length. Each table and month sums to 1.';
COMMENT ON COLUMN _other_occurrence."run_id" IS 'The run that computed this; see `runs`.';

CREATE VIEW series_occurrence AS SELECT
    station AS "station",
    source AS "source",
    variable AS "variable",
    level AS "level",
    y AS "y",
    y_level AS "y_level",
    month AS "month",
    x_low AS "x_low",
    x_high AS "x_high",
    y_low AS "y_low",
    y_high AS "y_high",
    records AS "records",
    fraction AS "fraction",
    run_id AS "run_id"
FROM (
    SELECT station, source, x, NULL::float8, y, wind_height, month, x_low, x_high, y_low, y_high, records, fraction, run_id FROM occurrence
    UNION ALL
    SELECT station, source, variable, level, y, y_level, month, a.x_low, a.x_high, a.y_low, a.y_high, a.records, a.fraction, run_id FROM _other_occurrence t
    CROSS JOIN unnest(t.x_low, t.x_high, t.y_low, t.y_high, t.records, t.fraction) AS a (x_low, x_high, y_low, y_high, records, fraction)
) AS rows (station, source, variable, level, y, y_level, month, x_low, x_high, y_low, y_high, records, fraction, run_id);
COMMENT ON VIEW series_occurrence IS 'One class of an occurrence table of any variable and level; with a direction for `y`, of its rose. Classes without a record have no row.';
COMMENT ON COLUMN series_occurrence."station" IS 'The station''s code.';
COMMENT ON COLUMN series_occurrence."source" IS 'The series at that station.';
COMMENT ON COLUMN series_occurrence."variable" IS 'As in `observations`, which has its unit.';
COMMENT ON COLUMN series_occurrence."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN series_occurrence."y" IS 'The variable across the table; NULL in a one-way table. `current_towards` is where the water goes to, and other directions are where things come from.';
COMMENT ON COLUMN series_occurrence."y_level" IS 'The level of y in m, if it has one.';
COMMENT ON COLUMN series_occurrence."month" IS 'The calendar month in UTC, 1 to 12; NULL for all.';
COMMENT ON COLUMN series_occurrence."x_low" IS 'The lower limit of the class [x_low, x_high), in the variable''s unit.';
COMMENT ON COLUMN series_occurrence."x_high" IS 'The upper limit, which the class does not include.';
COMMENT ON COLUMN series_occurrence."y_low" IS 'The lower limit of [y_low, y_high), in the unit of y.';
COMMENT ON COLUMN series_occurrence."y_high" IS 'The upper limit. The north sector runs through 360°, as from 345 to 15.';
COMMENT ON COLUMN series_occurrence."records" IS 'A plain count of values.';
COMMENT ON COLUMN series_occurrence."fraction" IS 'The share of time, from 0 to 1, with each calendar month weighted by its length. Each table and month sums to 1.';
COMMENT ON COLUMN series_occurrence."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE _other_statistics (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    year SMALLINT,
    month SMALLINT CHECK (month BETWEEN 1 AND 12),
    records INTEGER NOT NULL,
    hours DOUBLE PRECISION NOT NULL,
    is_balanced BOOLEAN NOT NULL,
    mean DOUBLE PRECISION NOT NULL,
    p10 DOUBLE PRECISION NOT NULL,
    p50 DOUBLE PRECISION NOT NULL,
    p90 DOUBLE PRECISION NOT NULL,
    p95 DOUBLE PRECISION NOT NULL,
    p99 DOUBLE PRECISION NOT NULL,
    maximum DOUBLE PRECISION NOT NULL,
    maximum_time TIMESTAMP WITH TIME ZONE NOT NULL,
    level DOUBLE PRECISION,
    p1 DOUBLE PRECISION,
    minimum DOUBLE PRECISION,
    minimum_time TIMESTAMP WITH TIME ZONE,
    vector_mean DOUBLE PRECISION,
    vector_direction DOUBLE PRECISION,
    is_commonest BOOLEAN NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, variable, level, year, month),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _other_statistics_run_id_idx ON _other_statistics (run_id);

CREATE INDEX _other_statistics_source_idx ON _other_statistics (station, source);
COMMENT ON TABLE _other_statistics IS 'Private. The rows of `series_statistics` that `climate_statistics` lacks.';
COMMENT ON COLUMN _other_statistics."station" IS 'The station''s code.';
COMMENT ON COLUMN _other_statistics."source" IS 'The series at that station.';
COMMENT ON COLUMN _other_statistics."variable" IS 'As in `observations`, which has its unit.';
COMMENT ON COLUMN _other_statistics."year" IS 'The year in UTC; NULL for all.';
COMMENT ON COLUMN _other_statistics."month" IS 'The calendar month in UTC, 1 to 12; NULL for all.';
COMMENT ON COLUMN _other_statistics."records" IS 'A plain count of the values that did not fail.';
COMMENT ON COLUMN _other_statistics."hours" IS 'The hours that they stand for.';
COMMENT ON COLUMN _other_statistics."is_balanced" IS 'Whether each calendar month that the row covers was seen for a quarter of its length.';
COMMENT ON COLUMN _other_statistics."mean" IS 'The mean, in the variable''s unit.';
COMMENT ON COLUMN _other_statistics."p10" IS 'Not exceeded 10% of the time, in that unit.';
COMMENT ON COLUMN _other_statistics."p50" IS 'Not exceeded 50% of the time, in that unit.';
COMMENT ON COLUMN _other_statistics."p90" IS 'Not exceeded 90% of the time, in that unit.';
COMMENT ON COLUMN _other_statistics."p95" IS 'Not exceeded 95% of the time, in that unit.';
COMMENT ON COLUMN _other_statistics."p99" IS 'Not exceeded 99% of the time, in that unit.';
COMMENT ON COLUMN _other_statistics."maximum" IS 'The highest value, in that unit.';
COMMENT ON COLUMN _other_statistics."maximum_time" IS 'When it first occurred.';
COMMENT ON COLUMN _other_statistics."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _other_statistics."p1" IS 'Not exceeded 1% of the time, in the variable''s unit.';
COMMENT ON COLUMN _other_statistics."minimum" IS 'The lowest value, in that unit.';
COMMENT ON COLUMN _other_statistics."minimum_time" IS 'When it first occurred.';
COMMENT ON COLUMN _other_statistics."vector_mean" IS 'The length of the mean vector of a wind or current, in m/s; NULL for the others.';
COMMENT ON COLUMN _other_statistics."vector_direction" IS 'Its direction in degrees: where the wind comes from, and where the current goes to.';
COMMENT ON COLUMN _other_statistics."is_commonest" IS 'Whether no other level of the variable has more values.';
COMMENT ON COLUMN _other_statistics."run_id" IS 'The run that computed this; see `runs`.';

CREATE VIEW series_statistics AS SELECT
    station AS "station",
    source AS "source",
    variable AS "variable",
    level AS "level",
    year AS "year",
    month AS "month",
    records AS "records",
    hours AS "hours",
    is_balanced AS "is_balanced",
    mean AS "mean",
    p10 AS "p10",
    p50 AS "p50",
    p90 AS "p90",
    p95 AS "p95",
    p99 AS "p99",
    maximum AS "maximum",
    maximum_time AS "maximum_time",
    p1 AS "p1",
    minimum AS "minimum",
    minimum_time AS "minimum_time",
    vector_mean AS "vector_mean",
    vector_direction AS "vector_direction",
    is_commonest AS "is_commonest",
    run_id AS "run_id"
FROM (
    SELECT station, source, variable, level, year, month, records, hours, is_balanced, mean, p10, p50, p90, p95, p99, maximum, maximum_time, p1, minimum, minimum_time, vector_mean, vector_direction, true, run_id FROM climate_statistics
    UNION ALL
    SELECT station, source, variable, level, year, month, records, hours, is_balanced, mean, p10, p50, p90, p95, p99, maximum, maximum_time, p1, minimum, minimum_time, vector_mean, vector_direction, is_commonest, run_id FROM _other_statistics
) AS rows (station, source, variable, level, year, month, records, hours, is_balanced, mean, p10, p50, p90, p95, p99, maximum, maximum_time, p1, minimum, minimum_time, vector_mean, vector_direction, is_commonest, run_id);
COMMENT ON VIEW series_statistics IS 'As `climate_statistics`, for every level of every variable but a direction.';
COMMENT ON COLUMN series_statistics."station" IS 'The station''s code.';
COMMENT ON COLUMN series_statistics."source" IS 'The series at that station.';
COMMENT ON COLUMN series_statistics."variable" IS 'As in `observations`, which has its unit.';
COMMENT ON COLUMN series_statistics."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN series_statistics."year" IS 'The year in UTC; NULL for all.';
COMMENT ON COLUMN series_statistics."month" IS 'The calendar month in UTC, 1 to 12; NULL for all.';
COMMENT ON COLUMN series_statistics."records" IS 'A plain count of the values that did not fail.';
COMMENT ON COLUMN series_statistics."hours" IS 'The hours that they stand for.';
COMMENT ON COLUMN series_statistics."is_balanced" IS 'Whether each calendar month that the row covers was seen for a quarter of its length.';
COMMENT ON COLUMN series_statistics."mean" IS 'The mean, in the variable''s unit.';
COMMENT ON COLUMN series_statistics."p10" IS 'Not exceeded 10% of the time, in that unit.';
COMMENT ON COLUMN series_statistics."p50" IS 'Not exceeded 50% of the time, in that unit.';
COMMENT ON COLUMN series_statistics."p90" IS 'Not exceeded 90% of the time, in that unit.';
COMMENT ON COLUMN series_statistics."p95" IS 'Not exceeded 95% of the time, in that unit.';
COMMENT ON COLUMN series_statistics."p99" IS 'Not exceeded 99% of the time, in that unit.';
COMMENT ON COLUMN series_statistics."maximum" IS 'The highest value, in that unit.';
COMMENT ON COLUMN series_statistics."maximum_time" IS 'When it first occurred.';
COMMENT ON COLUMN series_statistics."p1" IS 'Not exceeded 1% of the time, in the variable''s unit.';
COMMENT ON COLUMN series_statistics."minimum" IS 'The lowest value, in that unit.';
COMMENT ON COLUMN series_statistics."minimum_time" IS 'When it first occurred.';
COMMENT ON COLUMN series_statistics."vector_mean" IS 'The length of the mean vector of a wind or current, in m/s; NULL for the others.';
COMMENT ON COLUMN series_statistics."vector_direction" IS 'Its direction in degrees: where the wind comes from, and where the current goes to.';
COMMENT ON COLUMN series_statistics."is_commonest" IS 'Whether no other level of the variable has more values.';
COMMENT ON COLUMN series_statistics."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE calibrations (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    model TEXT NOT NULL,
    model_level DOUBLE PRECISION,
    reference TEXT NOT NULL,
    n INTEGER NOT NULL,
    hours DOUBLE PRECISION NOT NULL,
    first_time TIMESTAMP WITH TIME ZONE NOT NULL,
    last_time TIMESTAMP WITH TIME ZONE NOT NULL,
    average_hours DOUBLE PRECISION NOT NULL,
    highest_pair DOUBLE PRECISION NOT NULL,
    highest_model DOUBLE PRECISION NOT NULL,
    tail_from DOUBLE PRECISION NOT NULL,
    slope DOUBLE PRECISION NOT NULL,
    intercept DOUBLE PRECISION NOT NULL,
    storm_factor DOUBLE PRECISION,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, variable, level),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX calibrations_run_id_idx ON calibrations (run_id);

CREATE INDEX calibrations_source_idx ON calibrations (station, source);
COMMENT ON TABLE calibrations IS 'How one variable of a calibrated source was made from a model and a reference.';
COMMENT ON COLUMN calibrations."station" IS 'The station''s code.';
COMMENT ON COLUMN calibrations."source" IS 'The series at that station.';
COMMENT ON COLUMN calibrations."variable" IS 'The variable that was corrected.';
COMMENT ON COLUMN calibrations."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN calibrations."model" IS 'The source that was corrected.';
COMMENT ON COLUMN calibrations."model_level" IS 'The height of the model''s wind in m; NULL if unknown. `level` is the reference''s.';
COMMENT ON COLUMN calibrations."reference" IS 'The source that it was corrected by.';
COMMENT ON COLUMN calibrations."n" IS 'The number of pairs.';
COMMENT ON COLUMN calibrations."hours" IS 'The time that they stand for, in hours.';
COMMENT ON COLUMN calibrations."first_time" IS 'The time of the first pair.';
COMMENT ON COLUMN calibrations."last_time" IS 'The time of the last pair.';
COMMENT ON COLUMN calibrations."average_hours" IS 'The reference was averaged over this many hours; 0 if not.';
COMMENT ON COLUMN calibrations."highest_pair" IS 'The model''s highest value in a pair, in the variable''s unit.';
COMMENT ON COLUMN calibrations."highest_model" IS 'Its highest value at any time, in that unit.';
COMMENT ON COLUMN calibrations."tail_from" IS 'From this value of the model up the tail holds, in that unit.';
COMMENT ON COLUMN calibrations."slope" IS 'There a storm''s peak is slope × the model''s + intercept. No unit.';
COMMENT ON COLUMN calibrations."intercept" IS 'In the variable''s unit.';
COMMENT ON COLUMN calibrations."storm_factor" IS 'A further factor on a period in the highest 5% of seas; NULL if there is none.';
COMMENT ON COLUMN calibrations."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE calibration_curves (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    model_value DOUBLE PRECISION NOT NULL,
    value DOUBLE PRECISION NOT NULL,
    lower DOUBLE PRECISION NOT NULL,
    upper DOUBLE PRECISION NOT NULL,
    off_peak DOUBLE PRECISION NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, variable, level, model_value),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX calibration_curves_run_id_idx ON calibration_curves (run_id);

CREATE INDEX calibration_curves_source_idx ON calibration_curves (station, source);
COMMENT ON TABLE calibration_curves IS 'A point of the curve from a model''s value, times its sector''s factor, to the corrected one.';
COMMENT ON COLUMN calibration_curves."station" IS 'The station''s code.';
COMMENT ON COLUMN calibration_curves."source" IS 'The series at that station.';
COMMENT ON COLUMN calibration_curves."variable" IS 'The variable that was corrected.';
COMMENT ON COLUMN calibration_curves."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN calibration_curves."model_value" IS 'The model''s value, in the variable''s unit.';
COMMENT ON COLUMN calibration_curves."value" IS 'The corrected value at the peak of a storm, in that unit.';
COMMENT ON COLUMN calibration_curves."lower" IS 'The lower end of the 95% interval of the correction, in that unit.';
COMMENT ON COLUMN calibration_curves."upper" IS 'Its upper end.';
COMMENT ON COLUMN calibration_curves."off_peak" IS 'The corrected value at other times. For a period it is `value`.';
COMMENT ON COLUMN calibration_curves."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE calibration_sectors (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    sector SMALLINT NOT NULL,
    hours DOUBLE PRECISION NOT NULL,
    factor DOUBLE PRECISION NOT NULL,
    lower DOUBLE PRECISION NOT NULL,
    upper DOUBLE PRECISION NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, variable, level, sector),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX calibration_sectors_run_id_idx ON calibration_sectors (run_id);

CREATE INDEX calibration_sectors_source_idx ON calibration_sectors (station, source);
COMMENT ON TABLE calibration_sectors IS 'The factor on a model''s value by its direction. No rows where sectors did not help.';
COMMENT ON COLUMN calibration_sectors."station" IS 'The station''s code.';
COMMENT ON COLUMN calibration_sectors."source" IS 'The series at that station.';
COMMENT ON COLUMN calibration_sectors."variable" IS 'The variable that was corrected.';
COMMENT ON COLUMN calibration_sectors."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN calibration_sectors."sector" IS 'The centre of a sector of 30°, in degrees.';
COMMENT ON COLUMN calibration_sectors."hours" IS 'The time that its pairs stand for, in hours.';
COMMENT ON COLUMN calibration_sectors."factor" IS 'Without a unit; 1 where the pairs are too few.';
COMMENT ON COLUMN calibration_sectors."lower" IS 'The lower end of the 95% interval of the factor.';
COMMENT ON COLUMN calibration_sectors."upper" IS 'Its upper end.';
COMMENT ON COLUMN calibration_sectors."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE calibration_skill (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    stage TEXT NOT NULL CHECK (stage IN ('before', 'after')),
    n INTEGER NOT NULL,
    bias DOUBLE PRECISION NOT NULL,
    rms_error DOUBLE PRECISION NOT NULL,
    scatter_index DOUBLE PRECISION,
    correlation DOUBLE PRECISION,
    p99_ratio DOUBLE PRECISION,
    peak_ratio DOUBLE PRECISION,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, variable, level, stage),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX calibration_skill_run_id_idx ON calibration_skill (run_id);

CREATE INDEX calibration_skill_source_idx ON calibration_skill (station, source);
COMMENT ON TABLE calibration_skill IS 'The model against the reference, before and after a correction fitted on other months.';
COMMENT ON COLUMN calibration_skill."station" IS 'The station''s code.';
COMMENT ON COLUMN calibration_skill."source" IS 'The series at that station.';
COMMENT ON COLUMN calibration_skill."variable" IS 'The variable that was corrected.';
COMMENT ON COLUMN calibration_skill."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN calibration_skill."stage" IS 'before or after.';
COMMENT ON COLUMN calibration_skill."n" IS 'The number of pairs. Each was left out of one of five fits.';
COMMENT ON COLUMN calibration_skill."bias" IS 'The mean of model − reference, in the variable''s unit.';
COMMENT ON COLUMN calibration_skill."rms_error" IS 'The root mean square of that difference, in that unit.';
COMMENT ON COLUMN calibration_skill."scatter_index" IS 'The standard deviation of the difference over the reference''s mean.';
COMMENT ON COLUMN calibration_skill."correlation" IS 'Pearson''s.';
COMMENT ON COLUMN calibration_skill."p99_ratio" IS 'The model''s 99th percentile over the reference''s.';
COMMENT ON COLUMN calibration_skill."peak_ratio" IS 'The same of the storm peaks: the mean of the highest quarter of the weekly maxima.';
COMMENT ON COLUMN calibration_skill."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE calibration_years (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    year SMALLINT NOT NULL,
    months SMALLINT NOT NULL,
    ratio DOUBLE PRECISION NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, variable, level, year),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX calibration_years_run_id_idx ON calibration_years (run_id);

CREATE INDEX calibration_years_source_idx ON calibration_years (station, source);
COMMENT ON TABLE calibration_years IS 'How a correction fits each year of the overlap. No rows unless months recur in it.';
COMMENT ON COLUMN calibration_years."station" IS 'The station''s code.';
COMMENT ON COLUMN calibration_years."source" IS 'The series at that station.';
COMMENT ON COLUMN calibration_years."variable" IS 'The variable that was corrected.';
COMMENT ON COLUMN calibration_years."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN calibration_years."year" IS 'The calendar year in UTC.';
COMMENT ON COLUMN calibration_years."months" IS 'How many of its months have a week of pairs or more.';
COMMENT ON COLUMN calibration_years."ratio" IS 'The corrected model over the reference, with the seasons taken out.';
COMMENT ON COLUMN calibration_years."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE tidal_constituents (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    name TEXT NOT NULL,
    amplitude DOUBLE PRECISION NOT NULL,
    phase DOUBLE PRECISION NOT NULL,
    speed DOUBLE PRECISION NOT NULL,
    amplitude_error DOUBLE PRECISION NOT NULL,
    phase_error DOUBLE PRECISION NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, name),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX tidal_constituents_run_id_idx ON tidal_constituents (run_id);

CREATE INDEX tidal_constituents_source_idx ON tidal_constituents (station, source);
COMMENT ON TABLE tidal_constituents IS 'A harmonic constituent that the record of water levels resolves.';
COMMENT ON COLUMN tidal_constituents."station" IS 'The station''s code.';
COMMENT ON COLUMN tidal_constituents."source" IS 'The series at that station.';
COMMENT ON COLUMN tidal_constituents."name" IS 'Its name in capitals, such as M2.';
COMMENT ON COLUMN tidal_constituents."amplitude" IS 'Its amplitude in m, free of the nodal modulation.';
COMMENT ON COLUMN tidal_constituents."phase" IS 'Its Greenwich phase lag for UTC, in degrees from 0 to 360.';
COMMENT ON COLUMN tidal_constituents."speed" IS 'Its angular speed, in degrees an hour.';
COMMENT ON COLUMN tidal_constituents."amplitude_error" IS 'Half the 95% interval of the amplitude, in m.';
COMMENT ON COLUMN tidal_constituents."phase_error" IS 'Half the 95% interval of the phase, in degrees; at most 180.';
COMMENT ON COLUMN tidal_constituents."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE tidal_levels (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    datum TEXT,
    msl_year INTEGER NOT NULL,
    hat DOUBLE PRECISION,
    mhws DOUBLE PRECISION,
    mhhw DOUBLE PRECISION,
    mhw DOUBLE PRECISION,
    mhwn DOUBLE PRECISION,
    msl DOUBLE PRECISION NOT NULL,
    mlwn DOUBLE PRECISION,
    mlw DOUBLE PRECISION,
    mllw DOUBLE PRECISION,
    mlws DOUBLE PRECISION,
    lat DOUBLE PRECISION,
    trend DOUBLE PRECISION,
    trend_lower DOUBLE PRECISION,
    trend_upper DOUBLE PRECISION,
    form_factor DOUBLE PRECISION,
    regime TEXT,
    surge_std DOUBLE PRECISION NOT NULL,
    first_time TIMESTAMP WITH TIME ZONE NOT NULL,
    last_time TIMESTAMP WITH TIME ZONE NOT NULL,
    observed_days INTEGER NOT NULL,
    latitude DOUBLE PRECISION,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX tidal_levels_run_id_idx ON tidal_levels (run_id);

CREATE INDEX tidal_levels_source_idx ON tidal_levels (station, source);
COMMENT ON TABLE tidal_levels IS 'A source''s tidal levels and its trend of mean sea level, from its latest harmonic analysis.';
COMMENT ON COLUMN tidal_levels."station" IS 'The station''s code.';
COMMENT ON COLUMN tidal_levels."source" IS 'The series at that station.';
COMMENT ON COLUMN tidal_levels."datum" IS 'What the levels count from; NULL if no file names it.';
COMMENT ON COLUMN tidal_levels."msl_year" IS 'The year to whose mean sea level all the levels refer.';
COMMENT ON COLUMN tidal_levels."hat" IS 'Highest astronomical tide, in m above the datum; over 19 years, and NULL unless M2, S2, N2, K1 and O1 are resolved.';
COMMENT ON COLUMN tidal_levels."mhws" IS 'Mean high water springs, in m above the datum; NULL unless M2, S2, N2, K1 and O1 are resolved and the tide is twice daily.';
COMMENT ON COLUMN tidal_levels."mhhw" IS 'Mean higher high water, in m above the datum; NULL unless M2, S2, N2, K1 and O1 are resolved and the tide is not negligible.';
COMMENT ON COLUMN tidal_levels."mhw" IS 'Mean high water, in m above the datum; NULL unless M2, S2, N2, K1 and O1 are resolved and the tide is twice daily.';
COMMENT ON COLUMN tidal_levels."mhwn" IS 'Mean high water neaps, in m above the datum; NULL unless M2, S2, N2, K1 and O1 are resolved and the tide is twice daily.';
COMMENT ON COLUMN tidal_levels."msl" IS 'Mean sea level, in m above the datum.';
COMMENT ON COLUMN tidal_levels."mlwn" IS 'Mean low water neaps, in m above the datum; NULL unless M2, S2, N2, K1 and O1 are resolved and the tide is twice daily.';
COMMENT ON COLUMN tidal_levels."mlw" IS 'Mean low water, in m above the datum; NULL unless M2, S2, N2, K1 and O1 are resolved and the tide is twice daily.';
COMMENT ON COLUMN tidal_levels."mllw" IS 'Mean lower low water, in m above the datum; NULL unless M2, S2, N2, K1 and O1 are resolved and the tide is not negligible.';
COMMENT ON COLUMN tidal_levels."mlws" IS 'Mean low water springs, in m above the datum; NULL unless M2, S2, N2, K1 and O1 are resolved and the tide is twice daily.';
COMMENT ON COLUMN tidal_levels."lat" IS 'Lowest astronomical tide, in m above the datum; over 19 years, and NULL unless M2, S2, N2, K1 and O1 are resolved.';
COMMENT ON COLUMN tidal_levels."trend" IS 'The rise of mean sea level against the datum, in m a year; NULL with under 10 years.';
COMMENT ON COLUMN tidal_levels."trend_lower" IS 'The lower end of its 95% interval, in m a year.';
COMMENT ON COLUMN tidal_levels."trend_upper" IS 'The upper end of its 95% interval, in m a year.';
COMMENT ON COLUMN tidal_levels."form_factor" IS '(K1 + O1) / (M2 + S2); NULL if one is not resolved or the tide is negligible.';
COMMENT ON COLUMN tidal_levels."regime" IS 'semidiurnal; mixed, mainly semidiurnal; mixed, mainly diurnal; diurnal; or negligible.';
COMMENT ON COLUMN tidal_levels."surge_std" IS 'The standard deviation of the surge, in m.';
COMMENT ON COLUMN tidal_levels."first_time" IS 'The time of the first water level that was fitted.';
COMMENT ON COLUMN tidal_levels."last_time" IS 'The time of the last one. Later ones are predicted.';
COMMENT ON COLUMN tidal_levels."observed_days" IS 'The number of days with a fitted water level.';
COMMENT ON COLUMN tidal_levels."latitude" IS 'The station''s, in degrees north; NULL if it had none.';
COMMENT ON COLUMN tidal_levels."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE _tide_forecasts (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    open_from TIMESTAMP WITH TIME ZONE NOT NULL,
    open_until TIMESTAMP WITH TIME ZONE NOT NULL,
    digest BYTEA NOT NULL,
    sea_level DOUBLE PRECISION[] NOT NULL,
    speeds DOUBLE PRECISION[] NOT NULL,
    first_knot INTEGER NOT NULL,
    envelopes DOUBLE PRECISION[] NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _tide_forecasts_run_id_idx ON _tide_forecasts (run_id);

CREATE INDEX _tide_forecasts_source_idx ON _tide_forecasts (station, source);
COMMENT ON TABLE _tide_forecasts IS 'Private. The constituents with their nodal corrections, for the time until the next analysis.';
COMMENT ON COLUMN _tide_forecasts."station" IS 'The station''s code.';
COMMENT ON COLUMN _tide_forecasts."source" IS 'The series at that station.';
COMMENT ON COLUMN _tide_forecasts."open_from" IS 'Water levels from here on may change without a new analysis.';
COMMENT ON COLUMN _tide_forecasts."open_until" IS 'A later water level needs one.';
COMMENT ON COLUMN _tide_forecasts."digest" IS 'Of the water levels before `open_from`.';
COMMENT ON COLUMN _tide_forecasts."sea_level" IS 'Hours since 1970, the mean level then in m, and m a year.';
COMMENT ON COLUMN _tide_forecasts."speeds" IS 'Of each constituent, in degrees an hour.';
COMMENT ON COLUMN _tide_forecasts."first_knot" IS 'The number of the first knot, of one every 16 days from 1970.';
COMMENT ON COLUMN _tide_forecasts."envelopes" IS 'In m, by knot and constituent: the real and the imaginary part.';
COMMENT ON COLUMN _tide_forecasts."run_id" IS 'The run that computed this; see `runs`.';
COMMENT ON COLUMN storms."storm_kind" IS 'The kind that it was fitted with; NULL if no kinds were fitted apart.';
COMMENT ON COLUMN extreme_fits."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN extreme_fits."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN extreme_fits."storm_kind" IS 'The one kind of storm that it is for; NULL for all.';
COMMENT ON COLUMN extreme_fits."warning" IS 'Why this fit should not be used; otherwise NULL.';
COMMENT ON COLUMN return_values."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN return_values."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN return_values."storm_kind" IS 'The one kind of storm that it is for; NULL for all.';
COMMENT ON COLUMN return_values."warning" IS 'Why this fit should not be used; otherwise NULL.';
COMMENT ON COLUMN _return_value_history."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN _return_value_history."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN return_curves."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN return_curves."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN return_curves."storm_kind" IS 'The one kind of storm that it is for; NULL for all.';
COMMENT ON TABLE threshold_sensitivity IS 'What the default method gives for Hm0 with one threshold and period, all storms as one kind.';

CREATE TABLE design_points (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    period_years DOUBLE PRECISION NOT NULL CHECK (period_years > 0),
    duration_hours DOUBLE PRECISION NOT NULL,
    point TEXT NOT NULL CHECK (point IN ('highest', 'steepest', 'longest', 'step')),
    period DOUBLE PRECISION NOT NULL,
    hm0 DOUBLE PRECISION NOT NULL,
    run_id INTEGER NOT NULL,
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX design_points_run_id_idx ON design_points (run_id);

CREATE INDEX design_points_source_idx ON design_points (station, source);
COMMENT ON TABLE design_points IS 'A sea state on one of the `contours`, to check a structure against.';
COMMENT ON COLUMN design_points."station" IS 'The station''s code.';
COMMENT ON COLUMN design_points."source" IS 'The series at that station.';
COMMENT ON COLUMN design_points."variable" IS 'Which wave period: tp or tm02.';
COMMENT ON COLUMN design_points."period_years" IS 'The mean time between storms that exceed the value, in years; for all_sea_states, between sea states or waves that do.';
COMMENT ON COLUMN design_points."duration_hours" IS 'The length of sea state that it refers to, in hours.';
COMMENT ON COLUMN design_points."point" IS 'highest, the top of the contour; steepest, of its upper half; longest, by period; or step, the highest sea at a round period.';
COMMENT ON COLUMN design_points."period" IS 'The wave period, in s.';
COMMENT ON COLUMN design_points."hm0" IS 'Significant wave height, in m.';
COMMENT ON COLUMN design_points."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE design_waves (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    sector SMALLINT,
    period_years DOUBLE PRECISION NOT NULL CHECK (period_years > 0),
    hm0 DOUBLE PRECISION,
    hmax DOUBLE PRECISION,
    crest DOUBLE PRECISION,
    period DOUBLE PRECISION,
    period_lower DOUBLE PRECISION,
    period_upper DOUBLE PRECISION,
    limited_by TEXT CHECK (limited_by IN ('depth', 'breaking')),
    design_hmax DOUBLE PRECISION NOT NULL,
    design_crest DOUBLE PRECISION NOT NULL,
    design_period DOUBLE PRECISION NOT NULL,
    run_id INTEGER NOT NULL,
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX design_waves_run_id_idx ON design_waves (run_id);

CREATE INDEX design_waves_source_idx ON design_waves (station, source);
COMMENT ON TABLE design_waves IS 'The default highest wave and crest of a return period, with the period of that wave.';
COMMENT ON COLUMN design_waves."station" IS 'The station''s code.';
COMMENT ON COLUMN design_waves."source" IS 'The series at that station.';
COMMENT ON COLUMN design_waves."sector" IS 'The centre of a 30° sector in degrees; NULL for all.';
COMMENT ON COLUMN design_waves."period_years" IS 'The mean time between storms that exceed the value, in years; for all_sea_states, between sea states or waves that do.';
COMMENT ON COLUMN design_waves."hm0" IS 'Significant wave height of the same return period, in m.';
COMMENT ON COLUMN design_waves."hmax" IS 'The highest single wave, in m.';
COMMENT ON COLUMN design_waves."crest" IS 'The highest crest above still water, without tide or surge, in m.';
COMMENT ON COLUMN design_waves."period" IS 'The period of the highest wave, in s.';
COMMENT ON COLUMN design_waves."period_lower" IS 'That period in a storm at the 5% point of `associated_periods`, in s.';
COMMENT ON COLUMN design_waves."period_upper" IS 'That period in a storm at the 95% point, in s.';
COMMENT ON COLUMN design_waves."limited_by" IS 'breaking, where the highest wave is at Miche''s limit; depth, where shallow water lowers it short of that; otherwise NULL.';
COMMENT ON COLUMN design_waves."design_hmax" IS '`hmax` raised for a sector as `design_value` is, in m.';
COMMENT ON COLUMN design_waves."design_crest" IS '`crest` raised likewise, in m.';
COMMENT ON COLUMN design_waves."design_period" IS 'The period of the wave `design_hmax`, in s.';
COMMENT ON COLUMN design_waves."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE _other_return_levels (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    unit TEXT NOT NULL,
    method TEXT NOT NULL,
    distribution TEXT NOT NULL,
    estimator TEXT NOT NULL,
    duration_hours DOUBLE PRECISION NOT NULL,
    month SMALLINT,
    sector SMALLINT,
    period_years DOUBLE PRECISION NOT NULL,
    value DOUBLE PRECISION,
    lower DOUBLE PRECISION,
    upper DOUBLE PRECISION,
    design_value DOUBLE PRECISION,
    is_default BOOLEAN NOT NULL,
    n INTEGER NOT NULL,
    reason TEXT,
    storm_kind TEXT,
    warning TEXT,
    datum TEXT,
    msl_year INTEGER,
    run_id INTEGER NOT NULL,
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _other_return_levels_run_id_idx ON _other_return_levels (run_id);

CREATE INDEX _other_return_levels_source_idx ON _other_return_levels (station, source);
COMMENT ON TABLE _other_return_levels IS 'Private. The rows of `return_levels` that are not in `return_values`.';
COMMENT ON COLUMN _other_return_levels."station" IS 'The station''s code.';
COMMENT ON COLUMN _other_return_levels."source" IS 'The series at that station.';
COMMENT ON COLUMN _other_return_levels."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN _other_return_levels."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _other_return_levels."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN _other_return_levels."method" IS 'pot (storm peaks over a threshold), annual_max, or all_sea_states, which counts exceeding sea states or waves and not storms.';
COMMENT ON COLUMN _other_return_levels."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN _other_return_levels."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN _other_return_levels."duration_hours" IS 'The sampling interval that it refers to, in hours.';
COMMENT ON COLUMN _other_return_levels."month" IS 'The calendar month, 1 to 12; NULL for all.';
COMMENT ON COLUMN _other_return_levels."sector" IS 'The centre of a 30° sector in degrees, from which it comes, or for a current towards which it flows; NULL for all.';
COMMENT ON COLUMN _other_return_levels."period_years" IS 'The mean time between storms that exceed the value, in years; for all_sea_states, between sea states or waves that do.';
COMMENT ON COLUMN _other_return_levels."value" IS 'The return value in the variable''s unit; NULL if there is none.';
COMMENT ON COLUMN _other_return_levels."lower" IS 'The lower end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _other_return_levels."upper" IS 'The upper end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _other_return_levels."design_value" IS 'For a sector, the value in the variable''s unit raised until all sectors that have one are together exceeded once in the period. Otherwise the value itself.';
COMMENT ON COLUMN _other_return_levels."is_default" IS 'Marks the one method recommended for each variable, period, month and sector.';
COMMENT ON COLUMN _other_return_levels."n" IS 'How many storms, years, sea states or table classes it rests on.';
COMMENT ON COLUMN _other_return_levels."reason" IS 'Why there is no value; otherwise NULL.';
COMMENT ON COLUMN _other_return_levels."storm_kind" IS 'The one kind of storm that it is for; NULL for all.';
COMMENT ON COLUMN _other_return_levels."warning" IS 'Why this fit should not be used; otherwise NULL.';
COMMENT ON COLUMN _other_return_levels."datum" IS 'What a water level counts from; NULL if unknown or none.';
COMMENT ON COLUMN _other_return_levels."msl_year" IS 'The year to whose mean sea level a water level was moved along its trend for the fit; NULL if it was fitted as measured.';
COMMENT ON COLUMN _other_return_levels."run_id" IS 'The run that computed this; see `runs`.';

CREATE VIEW return_levels AS SELECT
    station AS "station",
    source AS "source",
    variable AS "variable",
    "method" AS "method",
    "distribution" AS "distribution",
    "estimator" AS "estimator",
    "duration_hours" AS "duration_hours",
    "month" AS "month",
    "sector" AS "sector",
    "period_years" AS "period_years",
    "value" AS "value",
    "lower" AS "lower",
    "upper" AS "upper",
    "design_value" AS "design_value",
    "is_default" AS "is_default",
    "n" AS "n",
    "reason" AS "reason",
    "run_id" AS "run_id",
    "storm_kind" AS "storm_kind",
    "warning" AS "warning",
    NULL::double precision AS "level",
    'm'::text AS "unit",
    NULL::text AS "datum",
    NULL::integer AS "msl_year"
FROM return_values
UNION ALL SELECT "station", "source", "variable", "method", "distribution", "estimator", "duration_hours", "month", "sector", "period_years", "value", "lower", "upper", "design_value", "is_default", "n", "reason", "run_id", "storm_kind", "warning", "level", "unit", "datum", "msl_year"
FROM _other_return_levels;
COMMENT ON VIEW return_levels IS 'A current estimate of the level that any variable exceeds once in a period. `return_values` is its rows for wave heights.';
COMMENT ON COLUMN return_levels."station" IS 'The station''s code.';
COMMENT ON COLUMN return_levels."source" IS 'The series at that station.';
COMMENT ON COLUMN return_levels."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN return_levels."method" IS 'pot (storm peaks over a threshold), annual_max, or all_sea_states, which counts exceeding sea states or waves and not storms.';
COMMENT ON COLUMN return_levels."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN return_levels."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN return_levels."duration_hours" IS 'The sampling interval that it refers to, in hours.';
COMMENT ON COLUMN return_levels."month" IS 'The calendar month, 1 to 12; NULL for all.';
COMMENT ON COLUMN return_levels."sector" IS 'The centre of a 30° sector in degrees, from which it comes, or for a current towards which it flows; NULL for all.';
COMMENT ON COLUMN return_levels."period_years" IS 'The mean time between storms that exceed the value, in years; for all_sea_states, between sea states or waves that do.';
COMMENT ON COLUMN return_levels."value" IS 'The return value in the variable''s unit; NULL if there is none.';
COMMENT ON COLUMN return_levels."lower" IS 'The lower end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN return_levels."upper" IS 'The upper end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN return_levels."design_value" IS 'For a sector, the value in the variable''s unit raised until all sectors that have one are together exceeded once in the period. Otherwise the value itself.';
COMMENT ON COLUMN return_levels."is_default" IS 'Marks the one method recommended for each variable, period, month and sector.';
COMMENT ON COLUMN return_levels."n" IS 'How many storms, years, sea states or table classes it rests on.';
COMMENT ON COLUMN return_levels."reason" IS 'Why there is no value; otherwise NULL.';
COMMENT ON COLUMN return_levels."run_id" IS 'The run that computed this; see `runs`.';
COMMENT ON COLUMN return_levels."storm_kind" IS 'The one kind of storm that it is for; NULL for all.';
COMMENT ON COLUMN return_levels."warning" IS 'Why this fit should not be used; otherwise NULL.';
COMMENT ON COLUMN return_levels."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN return_levels."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN return_levels."datum" IS 'What a water level counts from; NULL if unknown or none.';
COMMENT ON COLUMN return_levels."msl_year" IS 'The year to whose mean sea level a water level was moved along its trend for the fit; NULL if it was fitted as measured.';

CREATE TABLE _other_events (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    unit TEXT NOT NULL,
    start_time TIMESTAMP WITH TIME ZONE NOT NULL,
    peak_time TIMESTAMP WITH TIME ZONE NOT NULL,
    end_time TIMESTAMP WITH TIME ZONE NOT NULL,
    value DOUBLE PRECISION NOT NULL,
    period_years DOUBLE PRECISION,
    is_new BOOLEAN NOT NULL,
    storm_kind TEXT,
    datum TEXT,
    msl_year INTEGER,
    fitted_value DOUBLE PRECISION,
    run_id INTEGER NOT NULL,
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _other_events_run_id_idx ON _other_events (run_id);

CREATE INDEX _other_events_source_idx ON _other_events (station, source);
COMMENT ON TABLE _other_events IS 'Private. The rows of `events` that are not in `storms`.';
COMMENT ON COLUMN _other_events."station" IS 'The station''s code.';
COMMENT ON COLUMN _other_events."source" IS 'The series at that station.';
COMMENT ON COLUMN _other_events."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN _other_events."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _other_events."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN _other_events."start_time" IS 'Its first reading over the threshold.';
COMMENT ON COLUMN _other_events."peak_time" IS 'Its highest reading.';
COMMENT ON COLUMN _other_events."end_time" IS 'Its last reading over the threshold.';
COMMENT ON COLUMN _other_events."value" IS 'The highest value, or for NAME_low the lowest, in the variable''s unit.';
COMMENT ON COLUMN _other_events."period_years" IS 'Plotting position: the return period by rank.';
COMMENT ON COLUMN _other_events."is_new" IS 'Whether new or changed data brought it since the run before.';
COMMENT ON COLUMN _other_events."storm_kind" IS 'The kind that it was fitted with; NULL if no kinds were fitted apart.';
COMMENT ON COLUMN _other_events."datum" IS 'What a water level counts from; NULL if unknown or none.';
COMMENT ON COLUMN _other_events."msl_year" IS 'The year to whose mean sea level a water level was moved along its trend for the fit; NULL if it was fitted as measured.';
COMMENT ON COLUMN _other_events."fitted_value" IS '`value`, which is as measured, at the mean sea level of `msl_year` if there is one; in the variable''s unit.';
COMMENT ON COLUMN _other_events."run_id" IS 'The run that computed this; see `runs`.';

CREATE VIEW events AS SELECT
    station AS "station",
    source AS "source",
    'hm0'::text AS "variable",
    "start_time" AS "start_time",
    "peak_time" AS "peak_time",
    "end_time" AS "end_time",
    "hm0" AS "value",
    "period_years" AS "period_years",
    "is_new" AS "is_new",
    "run_id" AS "run_id",
    "storm_kind" AS "storm_kind",
    NULL::double precision AS "level",
    'm'::text AS "unit",
    NULL::text AS "datum",
    NULL::integer AS "msl_year",
    hm0 AS "fitted_value"
FROM storms
UNION ALL SELECT "station", "source", "variable", "start_time", "peak_time", "end_time", "value", "period_years", "is_new", "run_id", "storm_kind", "level", "unit", "datum", "msl_year", "fitted_value"
FROM _other_events;
COMMENT ON VIEW events IS 'A peak of any variable over the threshold of its default return levels.';
COMMENT ON COLUMN events."station" IS 'The station''s code.';
COMMENT ON COLUMN events."source" IS 'The series at that station.';
COMMENT ON COLUMN events."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN events."start_time" IS 'Its first reading over the threshold.';
COMMENT ON COLUMN events."peak_time" IS 'Its highest reading.';
COMMENT ON COLUMN events."end_time" IS 'Its last reading over the threshold.';
COMMENT ON COLUMN events."value" IS 'The highest value, or for NAME_low the lowest, in the variable''s unit.';
COMMENT ON COLUMN events."period_years" IS 'Plotting position: the return period by rank.';
COMMENT ON COLUMN events."is_new" IS 'Whether new or changed data brought it since the run before.';
COMMENT ON COLUMN events."run_id" IS 'The run that computed this; see `runs`.';
COMMENT ON COLUMN events."storm_kind" IS 'The kind that it was fitted with; NULL if no kinds were fitted apart.';
COMMENT ON COLUMN events."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN events."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN events."datum" IS 'What a water level counts from; NULL if unknown or none.';
COMMENT ON COLUMN events."msl_year" IS 'The year to whose mean sea level a water level was moved along its trend for the fit; NULL if it was fitted as measured.';
COMMENT ON COLUMN events."fitted_value" IS '`value`, which is as measured, at the mean sea level of `msl_year` if there is one; in the variable''s unit.';

CREATE TABLE _other_fits (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    unit TEXT NOT NULL,
    method TEXT NOT NULL,
    distribution TEXT NOT NULL,
    estimator TEXT NOT NULL,
    duration_hours DOUBLE PRECISION NOT NULL,
    month SMALLINT,
    sector SMALLINT,
    is_default BOOLEAN NOT NULL,
    threshold DOUBLE PRECISION,
    n INTEGER NOT NULL,
    rate_per_year DOUBLE PRECISION,
    location DOUBLE PRECISION,
    scale DOUBLE PRECISION,
    shape DOUBLE PRECISION,
    ks_distance DOUBLE PRECISION,
    rms_error DOUBLE PRECISION,
    reason TEXT,
    storm_kind TEXT,
    warning TEXT,
    datum TEXT,
    msl_year INTEGER,
    run_id INTEGER NOT NULL,
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _other_fits_run_id_idx ON _other_fits (run_id);

CREATE INDEX _other_fits_source_idx ON _other_fits (station, source);
COMMENT ON TABLE _other_fits IS 'Private. The rows of `return_level_fits` that are not in `extreme_fits`.';
COMMENT ON COLUMN _other_fits."station" IS 'The station''s code.';
COMMENT ON COLUMN _other_fits."source" IS 'The series at that station.';
COMMENT ON COLUMN _other_fits."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN _other_fits."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _other_fits."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN _other_fits."method" IS 'pot (storm peaks over a threshold), annual_max, or all_sea_states, which counts exceeding sea states or waves and not storms.';
COMMENT ON COLUMN _other_fits."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN _other_fits."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN _other_fits."duration_hours" IS 'The sampling interval that it refers to, in hours.';
COMMENT ON COLUMN _other_fits."month" IS 'The calendar month, 1 to 12; NULL for all.';
COMMENT ON COLUMN _other_fits."sector" IS 'The centre of a 30° sector in degrees, from which it comes, or for a current towards which it flows; NULL for all.';
COMMENT ON COLUMN _other_fits."is_default" IS 'Marks the one method recommended for each variable, period, month and sector.';
COMMENT ON COLUMN _other_fits."threshold" IS 'For pot, the value that events pass, in the variable''s unit.';
COMMENT ON COLUMN _other_fits."n" IS 'How many storms, years, sea states or table classes it rests on.';
COMMENT ON COLUMN _other_fits."rate_per_year" IS 'Storms, maxima or sea states a year.';
COMMENT ON COLUMN _other_fits."location" IS 'In the variable''s unit: the threshold for pot, H0 for all_sea_states.';
COMMENT ON COLUMN _other_fits."scale" IS 'In the variable''s unit: Hc − H0 for all_sea_states.';
COMMENT ON COLUMN _other_fits."shape" IS 'Positive is a heavy tail for gpd and gev; γ for weibull.';
COMMENT ON COLUMN _other_fits."ks_distance" IS 'The largest error of the fitted probability, 0 to 1.';
COMMENT ON COLUMN _other_fits."rms_error" IS 'The rms error of the fitted quantiles, in the variable''s unit.';
COMMENT ON COLUMN _other_fits."reason" IS 'Why there is no fit; otherwise NULL.';
COMMENT ON COLUMN _other_fits."storm_kind" IS 'The one kind of storm that it is for; NULL for all.';
COMMENT ON COLUMN _other_fits."warning" IS 'Why this fit should not be used; otherwise NULL.';
COMMENT ON COLUMN _other_fits."datum" IS 'What a water level counts from; NULL if unknown or none.';
COMMENT ON COLUMN _other_fits."msl_year" IS 'The year to whose mean sea level a water level was moved along its trend for the fit; NULL if it was fitted as measured.';
COMMENT ON COLUMN _other_fits."run_id" IS 'The run that computed this; see `runs`.';

CREATE VIEW return_level_fits AS SELECT
    station AS "station",
    source AS "source",
    'hm0'::text AS "variable",
    "method" AS "method",
    "distribution" AS "distribution",
    "estimator" AS "estimator",
    "duration_hours" AS "duration_hours",
    "month" AS "month",
    "sector" AS "sector",
    "is_default" AS "is_default",
    "threshold" AS "threshold",
    "n" AS "n",
    "rate_per_year" AS "rate_per_year",
    "location" AS "location",
    "scale" AS "scale",
    "shape" AS "shape",
    "ks_distance" AS "ks_distance",
    "rms_error" AS "rms_error",
    "reason" AS "reason",
    "run_id" AS "run_id",
    "storm_kind" AS "storm_kind",
    "warning" AS "warning",
    NULL::double precision AS "level",
    'm'::text AS "unit",
    NULL::text AS "datum",
    NULL::integer AS "msl_year"
FROM extreme_fits
UNION ALL SELECT "station", "source", "variable", "method", "distribution", "estimator", "duration_hours", "month", "sector", "is_default", "threshold", "n", "rate_per_year", "location", "scale", "shape", "ks_distance", "rms_error", "reason", "run_id", "storm_kind", "warning", "level", "unit", "datum", "msl_year"
FROM _other_fits;
COMMENT ON VIEW return_level_fits IS 'A distribution fitted to extremes of any variable. One that could not be made has only its count. For NAME_low, levels lie as far under `location` as they would lie over it.';
COMMENT ON COLUMN return_level_fits."station" IS 'The station''s code.';
COMMENT ON COLUMN return_level_fits."source" IS 'The series at that station.';
COMMENT ON COLUMN return_level_fits."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN return_level_fits."method" IS 'pot (storm peaks over a threshold), annual_max, or all_sea_states, which counts exceeding sea states or waves and not storms.';
COMMENT ON COLUMN return_level_fits."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN return_level_fits."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN return_level_fits."duration_hours" IS 'The sampling interval that it refers to, in hours.';
COMMENT ON COLUMN return_level_fits."month" IS 'The calendar month, 1 to 12; NULL for all.';
COMMENT ON COLUMN return_level_fits."sector" IS 'The centre of a 30° sector in degrees, from which it comes, or for a current towards which it flows; NULL for all.';
COMMENT ON COLUMN return_level_fits."is_default" IS 'Marks the one method recommended for each variable, period, month and sector.';
COMMENT ON COLUMN return_level_fits."threshold" IS 'For pot, the value that events pass, in the variable''s unit.';
COMMENT ON COLUMN return_level_fits."n" IS 'How many storms, years, sea states or table classes it rests on.';
COMMENT ON COLUMN return_level_fits."rate_per_year" IS 'Storms, maxima or sea states a year.';
COMMENT ON COLUMN return_level_fits."location" IS 'In the variable''s unit: the threshold for pot, H0 for all_sea_states.';
COMMENT ON COLUMN return_level_fits."scale" IS 'In the variable''s unit: Hc − H0 for all_sea_states.';
COMMENT ON COLUMN return_level_fits."shape" IS 'Positive is a heavy tail for gpd and gev; γ for weibull.';
COMMENT ON COLUMN return_level_fits."ks_distance" IS 'The largest error of the fitted probability, 0 to 1.';
COMMENT ON COLUMN return_level_fits."rms_error" IS 'The rms error of the fitted quantiles, in the variable''s unit.';
COMMENT ON COLUMN return_level_fits."reason" IS 'Why there is no fit; otherwise NULL.';
COMMENT ON COLUMN return_level_fits."run_id" IS 'The run that computed this; see `runs`.';
COMMENT ON COLUMN return_level_fits."storm_kind" IS 'The one kind of storm that it is for; NULL for all.';
COMMENT ON COLUMN return_level_fits."warning" IS 'Why this fit should not be used; otherwise NULL.';
COMMENT ON COLUMN return_level_fits."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN return_level_fits."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN return_level_fits."datum" IS 'What a water level counts from; NULL if unknown or none.';
COMMENT ON COLUMN return_level_fits."msl_year" IS 'The year to whose mean sea level a water level was moved along its trend for the fit; NULL if it was fitted as measured.';

CREATE TABLE _other_block_maxima (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    unit TEXT NOT NULL,
    year INTEGER NOT NULL,
    time TIMESTAMP WITH TIME ZONE,
    value DOUBLE PRECISION,
    season_observed DOUBLE PRECISION NOT NULL,
    is_used BOOLEAN NOT NULL,
    period_years DOUBLE PRECISION,
    reason TEXT,
    run_id INTEGER NOT NULL,
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _other_block_maxima_run_id_idx ON _other_block_maxima (run_id);

CREATE INDEX _other_block_maxima_source_idx ON _other_block_maxima (station, source);
COMMENT ON TABLE _other_block_maxima IS 'Private. The rows of `_block_maxima` that are not in `annual_maxima`.';
COMMENT ON COLUMN _other_block_maxima."station" IS 'The station''s code.';
COMMENT ON COLUMN _other_block_maxima."source" IS 'The series at that station.';
COMMENT ON COLUMN _other_block_maxima."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN _other_block_maxima."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _other_block_maxima."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN _other_block_maxima."year" IS 'The calendar year in which this year starts.';
COMMENT ON COLUMN _other_block_maxima."time" IS 'When the highest reading was made.';
COMMENT ON COLUMN _other_block_maxima."value" IS 'The highest value, or for NAME_low the lowest, in the variable''s unit.';
COMMENT ON COLUMN _other_block_maxima."season_observed" IS 'The share of the year''s storm season that was observed.';
COMMENT ON COLUMN _other_block_maxima."is_used" IS 'Whether it counts as an annual maximum.';
COMMENT ON COLUMN _other_block_maxima."period_years" IS 'Plotting position: the return period by rank.';
COMMENT ON COLUMN _other_block_maxima."reason" IS 'Why it is left out; otherwise NULL.';
COMMENT ON COLUMN _other_block_maxima."run_id" IS 'The run that computed this; see `runs`.';

CREATE VIEW _block_maxima AS SELECT
    station AS "station",
    source AS "source",
    'hm0'::text AS "variable",
    "year" AS "year",
    "time" AS "time",
    "hm0" AS "value",
    "season_observed" AS "season_observed",
    "is_used" AS "is_used",
    "period_years" AS "period_years",
    "reason" AS "reason",
    "run_id" AS "run_id",
    NULL::double precision AS "level",
    'm'::text AS "unit"
FROM annual_maxima
UNION ALL SELECT "station", "source", "variable", "year", "time", "value", "season_observed", "is_used", "period_years", "reason", "run_id", "level", "unit"
FROM _other_block_maxima;
COMMENT ON VIEW _block_maxima IS 'Private. A year''s highest value.';
COMMENT ON COLUMN _block_maxima."station" IS 'The station''s code.';
COMMENT ON COLUMN _block_maxima."source" IS 'The series at that station.';
COMMENT ON COLUMN _block_maxima."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN _block_maxima."year" IS 'The calendar year in which this year starts.';
COMMENT ON COLUMN _block_maxima."time" IS 'When the highest reading was made.';
COMMENT ON COLUMN _block_maxima."value" IS 'The highest value, or for NAME_low the lowest, in the variable''s unit.';
COMMENT ON COLUMN _block_maxima."season_observed" IS 'The share of the year''s storm season that was observed.';
COMMENT ON COLUMN _block_maxima."is_used" IS 'Whether it counts as an annual maximum.';
COMMENT ON COLUMN _block_maxima."period_years" IS 'Plotting position: the return period by rank.';
COMMENT ON COLUMN _block_maxima."reason" IS 'Why it is left out; otherwise NULL.';
COMMENT ON COLUMN _block_maxima."run_id" IS 'The run that computed this; see `runs`.';
COMMENT ON COLUMN _block_maxima."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _block_maxima."unit" IS 'The variable''s unit.';

CREATE TABLE _other_curves (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    unit TEXT NOT NULL,
    method TEXT NOT NULL,
    distribution TEXT NOT NULL,
    estimator TEXT NOT NULL,
    duration_hours DOUBLE PRECISION NOT NULL,
    period_years DOUBLE PRECISION NOT NULL,
    value DOUBLE PRECISION,
    lower DOUBLE PRECISION,
    upper DOUBLE PRECISION,
    is_default BOOLEAN NOT NULL,
    storm_kind TEXT,
    run_id INTEGER NOT NULL,
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _other_curves_run_id_idx ON _other_curves (run_id);

CREATE INDEX _other_curves_source_idx ON _other_curves (station, source);
COMMENT ON TABLE _other_curves IS 'Private. The rows of `_curves` that are not in `return_curves`.';
COMMENT ON COLUMN _other_curves."station" IS 'The station''s code.';
COMMENT ON COLUMN _other_curves."source" IS 'The series at that station.';
COMMENT ON COLUMN _other_curves."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN _other_curves."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _other_curves."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN _other_curves."method" IS 'pot (storm peaks over a threshold), annual_max, or all_sea_states, which counts exceeding sea states or waves and not storms.';
COMMENT ON COLUMN _other_curves."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN _other_curves."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN _other_curves."duration_hours" IS 'The sampling interval that it refers to, in hours.';
COMMENT ON COLUMN _other_curves."period_years" IS 'The mean time between storms that exceed the value, in years; for all_sea_states, between sea states or waves that do.';
COMMENT ON COLUMN _other_curves."value" IS 'The return value in the variable''s unit; NULL if there is none.';
COMMENT ON COLUMN _other_curves."lower" IS 'The lower end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _other_curves."upper" IS 'The upper end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _other_curves."is_default" IS 'Marks the one method recommended for each variable, period, month and sector.';
COMMENT ON COLUMN _other_curves."storm_kind" IS 'The one kind of storm that it is for; NULL for all.';
COMMENT ON COLUMN _other_curves."run_id" IS 'The run that computed this; see `runs`.';

CREATE VIEW _curves AS SELECT
    station AS "station",
    source AS "source",
    variable AS "variable",
    "method" AS "method",
    "distribution" AS "distribution",
    "estimator" AS "estimator",
    "duration_hours" AS "duration_hours",
    "period_years" AS "period_years",
    "value" AS "value",
    "lower" AS "lower",
    "upper" AS "upper",
    "is_default" AS "is_default",
    "run_id" AS "run_id",
    "storm_kind" AS "storm_kind",
    NULL::double precision AS "level",
    'm'::text AS "unit"
FROM return_curves
UNION ALL SELECT "station", "source", "variable", "method", "distribution", "estimator", "duration_hours", "period_years", "value", "lower", "upper", "is_default", "run_id", "storm_kind", "level", "unit"
FROM _other_curves;
COMMENT ON VIEW _curves IS 'Private. A point of a method''s curve.';
COMMENT ON COLUMN _curves."station" IS 'The station''s code.';
COMMENT ON COLUMN _curves."source" IS 'The series at that station.';
COMMENT ON COLUMN _curves."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN _curves."method" IS 'pot (storm peaks over a threshold), annual_max, or all_sea_states, which counts exceeding sea states or waves and not storms.';
COMMENT ON COLUMN _curves."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN _curves."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN _curves."duration_hours" IS 'The sampling interval that it refers to, in hours.';
COMMENT ON COLUMN _curves."period_years" IS 'The mean time between storms that exceed the value, in years; for all_sea_states, between sea states or waves that do.';
COMMENT ON COLUMN _curves."value" IS 'The return value in the variable''s unit; NULL if there is none.';
COMMENT ON COLUMN _curves."lower" IS 'The lower end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _curves."upper" IS 'The upper end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _curves."is_default" IS 'Marks the one method recommended for each variable, period, month and sector.';
COMMENT ON COLUMN _curves."run_id" IS 'The run that computed this; see `runs`.';
COMMENT ON COLUMN _curves."storm_kind" IS 'The one kind of storm that it is for; NULL for all.';
COMMENT ON COLUMN _curves."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _curves."unit" IS 'The variable''s unit.';

CREATE TABLE _other_threshold_trials (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    unit TEXT NOT NULL,
    threshold DOUBLE PRECISION NOT NULL,
    is_default BOOLEAN NOT NULL,
    n INTEGER NOT NULL,
    mean_excess DOUBLE PRECISION NOT NULL,
    mean_excess_lower DOUBLE PRECISION,
    mean_excess_upper DOUBLE PRECISION,
    scale DOUBLE PRECISION NOT NULL,
    shape DOUBLE PRECISION NOT NULL,
    shape_lower DOUBLE PRECISION,
    shape_upper DOUBLE PRECISION,
    period_years DOUBLE PRECISION NOT NULL,
    value DOUBLE PRECISION,
    lower DOUBLE PRECISION,
    upper DOUBLE PRECISION,
    run_id INTEGER NOT NULL,
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _other_threshold_trials_run_id_idx ON _other_threshold_trials (run_id);

CREATE INDEX _other_threshold_trials_source_idx ON _other_threshold_trials (station, source);
COMMENT ON TABLE _other_threshold_trials IS 'Private. The rows of `_threshold_trials` that are not in `threshold_sensitivity`.';
COMMENT ON COLUMN _other_threshold_trials."station" IS 'The station''s code.';
COMMENT ON COLUMN _other_threshold_trials."source" IS 'The series at that station.';
COMMENT ON COLUMN _other_threshold_trials."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN _other_threshold_trials."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _other_threshold_trials."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN _other_threshold_trials."threshold" IS 'For pot, the value that events pass, in the variable''s unit.';
COMMENT ON COLUMN _other_threshold_trials."is_default" IS 'Whether this is the threshold in use.';
COMMENT ON COLUMN _other_threshold_trials."n" IS 'The number of storms.';
COMMENT ON COLUMN _other_threshold_trials."mean_excess" IS 'The mean height of their peaks over the threshold, in the variable''s unit.';
COMMENT ON COLUMN _other_threshold_trials."mean_excess_lower" IS 'The lower end of the 95% interval of the mean excess, in the variable''s unit.';
COMMENT ON COLUMN _other_threshold_trials."mean_excess_upper" IS 'The upper end of the 95% interval of the mean excess, in the variable''s unit.';
COMMENT ON COLUMN _other_threshold_trials."scale" IS 'The generalised Pareto scale, in the variable''s unit.';
COMMENT ON COLUMN _other_threshold_trials."shape" IS 'The generalised Pareto shape.';
COMMENT ON COLUMN _other_threshold_trials."shape_lower" IS 'The lower end of the 95% interval of the shape.';
COMMENT ON COLUMN _other_threshold_trials."shape_upper" IS 'The upper end of the 95% interval of the shape.';
COMMENT ON COLUMN _other_threshold_trials."period_years" IS 'The mean time between storms that exceed the value, in years; for all_sea_states, between sea states or waves that do.';
COMMENT ON COLUMN _other_threshold_trials."value" IS 'The return value in the variable''s unit; NULL if there is none.';
COMMENT ON COLUMN _other_threshold_trials."lower" IS 'The lower end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _other_threshold_trials."upper" IS 'The upper end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _other_threshold_trials."run_id" IS 'The run that computed this; see `runs`.';

CREATE VIEW _threshold_trials AS SELECT
    station AS "station",
    source AS "source",
    'hm0'::text AS "variable",
    "threshold" AS "threshold",
    "is_default" AS "is_default",
    "n" AS "n",
    "mean_excess" AS "mean_excess",
    "mean_excess_lower" AS "mean_excess_lower",
    "mean_excess_upper" AS "mean_excess_upper",
    "scale" AS "scale",
    "shape" AS "shape",
    "shape_lower" AS "shape_lower",
    "shape_upper" AS "shape_upper",
    "period_years" AS "period_years",
    "value" AS "value",
    "lower" AS "lower",
    "upper" AS "upper",
    "run_id" AS "run_id",
    NULL::double precision AS "level",
    'm'::text AS "unit"
FROM threshold_sensitivity
UNION ALL SELECT "station", "source", "variable", "threshold", "is_default", "n", "mean_excess", "mean_excess_lower", "mean_excess_upper", "scale", "shape", "shape_lower", "shape_upper", "period_years", "value", "lower", "upper", "run_id", "level", "unit"
FROM _other_threshold_trials;
COMMENT ON VIEW _threshold_trials IS 'Private. What the default method gives with one threshold and period.';
COMMENT ON COLUMN _threshold_trials."station" IS 'The station''s code.';
COMMENT ON COLUMN _threshold_trials."source" IS 'The series at that station.';
COMMENT ON COLUMN _threshold_trials."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN _threshold_trials."threshold" IS 'For pot, the value that events pass, in the variable''s unit.';
COMMENT ON COLUMN _threshold_trials."is_default" IS 'Whether this is the threshold in use.';
COMMENT ON COLUMN _threshold_trials."n" IS 'The number of storms.';
COMMENT ON COLUMN _threshold_trials."mean_excess" IS 'The mean height of their peaks over the threshold, in the variable''s unit.';
COMMENT ON COLUMN _threshold_trials."mean_excess_lower" IS 'The lower end of the 95% interval of the mean excess, in the variable''s unit.';
COMMENT ON COLUMN _threshold_trials."mean_excess_upper" IS 'The upper end of the 95% interval of the mean excess, in the variable''s unit.';
COMMENT ON COLUMN _threshold_trials."scale" IS 'The generalised Pareto scale, in the variable''s unit.';
COMMENT ON COLUMN _threshold_trials."shape" IS 'The generalised Pareto shape.';
COMMENT ON COLUMN _threshold_trials."shape_lower" IS 'The lower end of the 95% interval of the shape.';
COMMENT ON COLUMN _threshold_trials."shape_upper" IS 'The upper end of the 95% interval of the shape.';
COMMENT ON COLUMN _threshold_trials."period_years" IS 'The mean time between storms that exceed the value, in years; for all_sea_states, between sea states or waves that do.';
COMMENT ON COLUMN _threshold_trials."value" IS 'The return value in the variable''s unit; NULL if there is none.';
COMMENT ON COLUMN _threshold_trials."lower" IS 'The lower end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _threshold_trials."upper" IS 'The upper end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _threshold_trials."run_id" IS 'The run that computed this; see `runs`.';
COMMENT ON COLUMN _threshold_trials."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _threshold_trials."unit" IS 'The variable''s unit.';

CREATE TABLE _other_history (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    unit TEXT NOT NULL,
    method TEXT NOT NULL,
    distribution TEXT NOT NULL,
    estimator TEXT NOT NULL,
    duration_hours DOUBLE PRECISION NOT NULL,
    month SMALLINT,
    sector SMALLINT,
    period_years DOUBLE PRECISION NOT NULL,
    value DOUBLE PRECISION,
    lower DOUBLE PRECISION,
    upper DOUBLE PRECISION,
    design_value DOUBLE PRECISION,
    is_default BOOLEAN NOT NULL,
    n INTEGER NOT NULL,
    datum TEXT,
    msl_year INTEGER,
    run_id INTEGER NOT NULL,
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _other_history_run_id_idx ON _other_history (run_id);

CREATE INDEX _other_history_source_idx ON _other_history (station, source);
COMMENT ON TABLE _other_history IS 'Private. The rows of `_history` that are not in `_return_value_history`.';
COMMENT ON COLUMN _other_history."station" IS 'The station''s code.';
COMMENT ON COLUMN _other_history."source" IS 'The series at that station.';
COMMENT ON COLUMN _other_history."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN _other_history."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _other_history."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN _other_history."method" IS 'pot (storm peaks over a threshold), annual_max, or all_sea_states, which counts exceeding sea states or waves and not storms.';
COMMENT ON COLUMN _other_history."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN _other_history."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN _other_history."duration_hours" IS 'The sampling interval that it refers to, in hours.';
COMMENT ON COLUMN _other_history."month" IS 'The calendar month, 1 to 12; NULL for all.';
COMMENT ON COLUMN _other_history."sector" IS 'The centre of a 30° sector in degrees, from which it comes, or for a current towards which it flows; NULL for all.';
COMMENT ON COLUMN _other_history."period_years" IS 'The mean time between storms that exceed the value, in years; for all_sea_states, between sea states or waves that do.';
COMMENT ON COLUMN _other_history."value" IS 'The return value in the variable''s unit; NULL if there is none.';
COMMENT ON COLUMN _other_history."lower" IS 'The lower end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _other_history."upper" IS 'The upper end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _other_history."design_value" IS 'For a sector, the value in the variable''s unit raised until all sectors that have one are together exceeded once in the period. Otherwise the value itself.';
COMMENT ON COLUMN _other_history."is_default" IS 'Marks the one method recommended for each variable, period, month and sector.';
COMMENT ON COLUMN _other_history."n" IS 'How many storms, years, sea states or table classes it rests on.';
COMMENT ON COLUMN _other_history."datum" IS 'What a water level counts from; NULL if unknown or none.';
COMMENT ON COLUMN _other_history."msl_year" IS 'The year to whose mean sea level a water level was moved along its trend for the fit; NULL if it was fitted as measured.';
COMMENT ON COLUMN _other_history."run_id" IS 'The run that computed this; see `runs`.';

CREATE VIEW _history AS SELECT
    station AS "station",
    source AS "source",
    variable AS "variable",
    "method" AS "method",
    "distribution" AS "distribution",
    "estimator" AS "estimator",
    "duration_hours" AS "duration_hours",
    "month" AS "month",
    "sector" AS "sector",
    "period_years" AS "period_years",
    "value" AS "value",
    "lower" AS "lower",
    "upper" AS "upper",
    "design_value" AS "design_value",
    "is_default" AS "is_default",
    "n" AS "n",
    "run_id" AS "run_id",
    NULL::double precision AS "level",
    'm'::text AS "unit",
    NULL::text AS "datum",
    NULL::integer AS "msl_year"
FROM _return_value_history
UNION ALL SELECT "station", "source", "variable", "method", "distribution", "estimator", "duration_hours", "month", "sector", "period_years", "value", "lower", "upper", "design_value", "is_default", "n", "run_id", "level", "unit", "datum", "msl_year"
FROM _other_history;
COMMENT ON VIEW _history IS 'Private. The return levels of every run.';
COMMENT ON COLUMN _history."station" IS 'The station''s code.';
COMMENT ON COLUMN _history."source" IS 'The series at that station.';
COMMENT ON COLUMN _history."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN _history."method" IS 'pot (storm peaks over a threshold), annual_max, or all_sea_states, which counts exceeding sea states or waves and not storms.';
COMMENT ON COLUMN _history."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN _history."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN _history."duration_hours" IS 'The sampling interval that it refers to, in hours.';
COMMENT ON COLUMN _history."month" IS 'The calendar month, 1 to 12; NULL for all.';
COMMENT ON COLUMN _history."sector" IS 'The centre of a 30° sector in degrees, from which it comes, or for a current towards which it flows; NULL for all.';
COMMENT ON COLUMN _history."period_years" IS 'The mean time between storms that exceed the value, in years; for all_sea_states, between sea states or waves that do.';
COMMENT ON COLUMN _history."value" IS 'The return value in the variable''s unit; NULL if there is none.';
COMMENT ON COLUMN _history."lower" IS 'The lower end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _history."upper" IS 'The upper end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _history."design_value" IS 'For a sector, the value in the variable''s unit raised until all sectors that have one are together exceeded once in the period. Otherwise the value itself.';
COMMENT ON COLUMN _history."is_default" IS 'Marks the one method recommended for each variable, period, month and sector.';
COMMENT ON COLUMN _history."n" IS 'How many storms, years, sea states or table classes it rests on.';
COMMENT ON COLUMN _history."run_id" IS 'The run that computed this; see `runs`.';
COMMENT ON COLUMN _history."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _history."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN _history."datum" IS 'What a water level counts from; NULL if unknown or none.';
COMMENT ON COLUMN _history."msl_year" IS 'The year to whose mean sea level a water level was moved along its trend for the fit; NULL if it was fitted as measured.';

CREATE TABLE _packed_history (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    variable TEXT[] NOT NULL,
    method TEXT[] NOT NULL,
    distribution TEXT[] NOT NULL,
    estimator TEXT[] NOT NULL,
    duration_hours DOUBLE PRECISION[] NOT NULL,
    month SMALLINT[] NOT NULL,
    sector SMALLINT[] NOT NULL,
    period_years DOUBLE PRECISION[] NOT NULL,
    value DOUBLE PRECISION[] NOT NULL,
    lower DOUBLE PRECISION[] NOT NULL,
    upper DOUBLE PRECISION[] NOT NULL,
    design_value DOUBLE PRECISION[] NOT NULL,
    is_default BOOLEAN[] NOT NULL,
    n INTEGER[] NOT NULL,
    level DOUBLE PRECISION[] NOT NULL,
    unit TEXT[] NOT NULL,
    datum TEXT[] NOT NULL,
    msl_year INTEGER[] NOT NULL,
    run_id INTEGER NOT NULL,
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _packed_history_run_id_idx ON _packed_history (run_id);

CREATE INDEX _packed_history_source_idx ON _packed_history (station, source);
COMMENT ON TABLE _packed_history IS 'Private. The rows of `_history` of one run, as an array for each column.';
COMMENT ON COLUMN _packed_history."station" IS 'The station''s code.';
COMMENT ON COLUMN _packed_history."source" IS 'The series at that station.';
COMMENT ON COLUMN _packed_history."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN _packed_history."method" IS 'pot (storm peaks over a threshold), annual_max, or all_sea_states, which counts exceeding sea states or waves and not storms.';
COMMENT ON COLUMN _packed_history."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN _packed_history."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN _packed_history."duration_hours" IS 'The sampling interval that it refers to, in hours.';
COMMENT ON COLUMN _packed_history."month" IS 'The calendar month, 1 to 12; NULL for all.';
COMMENT ON COLUMN _packed_history."sector" IS 'The centre of a 30° sector in degrees, from which it comes, or for a current towards which it flows; NULL for all.';
COMMENT ON COLUMN _packed_history."period_years" IS 'The mean time between storms that exceed the value, in years; for all_sea_states, between sea states or waves that do.';
COMMENT ON COLUMN _packed_history."value" IS 'The return value in the variable''s unit; NULL if there is none.';
COMMENT ON COLUMN _packed_history."lower" IS 'The lower end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _packed_history."upper" IS 'The upper end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN _packed_history."design_value" IS 'For a sector, the value in the variable''s unit raised until all sectors that have one are together exceeded once in the period. Otherwise the value itself.';
COMMENT ON COLUMN _packed_history."is_default" IS 'Marks the one method recommended for each variable, period, month and sector.';
COMMENT ON COLUMN _packed_history."n" IS 'How many storms, years, sea states or table classes it rests on.';
COMMENT ON COLUMN _packed_history."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN _packed_history."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN _packed_history."datum" IS 'What a water level counts from; NULL if unknown or none.';
COMMENT ON COLUMN _packed_history."msl_year" IS 'The year to whose mean sea level a water level was moved along its trend for the fit; NULL if it was fitted as measured.';
COMMENT ON COLUMN _packed_history."run_id" IS 'The run that computed this; see `runs`.';

CREATE OR REPLACE VIEW return_value_history AS SELECT
    h."station" AS "station",
    h."source" AS "source",
    h."variable" AS "variable",
    h."method" AS "method",
    h."distribution" AS "distribution",
    h."estimator" AS "estimator",
    h."duration_hours" AS "duration_hours",
    h."month" AS "month",
    h."sector" AS "sector",
    h."period_years" AS "period_years",
    h."value" AS "value",
    h."lower" AS "lower",
    h."upper" AS "upper",
    h."design_value" AS "design_value",
    h."is_default" AS "is_default",
    h."n" AS "n",
    h."run_id" AS "run_id",
    r.finished_at AS "computed_at",
    r.data_through AS "data_through"
FROM (
    SELECT "station", "source", "variable", "method", "distribution", "estimator", "duration_hours", "month", "sector", "period_years", "value", "lower", "upper", "design_value", "is_default", "n", "run_id" FROM _return_value_history
    UNION ALL SELECT * FROM (SELECT station, source, unnest("variable") AS "variable", unnest("method") AS "method", unnest("distribution") AS "distribution", unnest("estimator") AS "estimator", unnest("duration_hours") AS "duration_hours", unnest("month") AS "month", unnest("sector") AS "sector", unnest("period_years") AS "period_years", unnest("value") AS "value", unnest("lower") AS "lower", unnest("upper") AS "upper", unnest("design_value") AS "design_value", unnest("is_default") AS "is_default", unnest("n") AS "n", run_id FROM _packed_history) AS packed WHERE variable IN ('hm0', 'hmax', 'crest')
) AS h JOIN _runs r USING (run_id);
COMMENT ON COLUMN return_value_history."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN return_value_history."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';

CREATE VIEW return_level_history AS SELECT
    h."station" AS "station",
    h."source" AS "source",
    h."variable" AS "variable",
    h."method" AS "method",
    h."distribution" AS "distribution",
    h."estimator" AS "estimator",
    h."duration_hours" AS "duration_hours",
    h."month" AS "month",
    h."sector" AS "sector",
    h."period_years" AS "period_years",
    h."value" AS "value",
    h."lower" AS "lower",
    h."upper" AS "upper",
    h."design_value" AS "design_value",
    h."is_default" AS "is_default",
    h."n" AS "n",
    h."run_id" AS "run_id",
    h."level" AS "level",
    h."unit" AS "unit",
    h."datum" AS "datum",
    h."msl_year" AS "msl_year",
    r.finished_at AS "computed_at",
    r.data_through AS "data_through"
FROM (
    SELECT "station", "source", "variable", "method", "distribution", "estimator", "duration_hours", "month", "sector", "period_years", "value", "lower", "upper", "design_value", "is_default", "n", "run_id", "level", "unit", "datum", "msl_year" FROM _history
    UNION ALL SELECT * FROM (SELECT station, source, unnest("variable") AS "variable", unnest("method") AS "method", unnest("distribution") AS "distribution", unnest("estimator") AS "estimator", unnest("duration_hours") AS "duration_hours", unnest("month") AS "month", unnest("sector") AS "sector", unnest("period_years") AS "period_years", unnest("value") AS "value", unnest("lower") AS "lower", unnest("upper") AS "upper", unnest("design_value") AS "design_value", unnest("is_default") AS "is_default", unnest("n") AS "n", run_id, unnest("level") AS "level", unnest("unit") AS "unit", unnest("datum") AS "datum", unnest("msl_year") AS "msl_year" FROM _packed_history) AS packed
) AS h JOIN _runs r USING (run_id);
COMMENT ON VIEW return_level_history IS 'An estimate of any variable by any run, the current one included.';
COMMENT ON COLUMN return_level_history."station" IS 'The station''s code.';
COMMENT ON COLUMN return_level_history."source" IS 'The series at that station.';
COMMENT ON COLUMN return_level_history."variable" IS 'As in `observations`; with _low for its low extremes, which are real values too; or hmax or crest, which come with hm0.';
COMMENT ON COLUMN return_level_history."method" IS 'pot (storm peaks over a threshold), annual_max, or all_sea_states, which counts exceeding sea states or waves and not storms.';
COMMENT ON COLUMN return_level_history."distribution" IS 'gpd, exponential, weibull, gev or gumbel; for hmax and crest that of single waves, forristall or rayleigh.';
COMMENT ON COLUMN return_level_history."estimator" IS 'likelihood; bias_corrected (likelihood without its small-sample bias); shape_prior (that, with unusual shapes held back); rare_storms (the highest few of a kind, with a firm prior on the shape); combined (the sum over kinds of storm); predictive (the default, with its uncertainty averaged in); penalized (shape drawn towards that of its season); regression; moments; or product (over the Hm0 × Tm02 table).';
COMMENT ON COLUMN return_level_history."duration_hours" IS 'The sampling interval that it refers to, in hours.';
COMMENT ON COLUMN return_level_history."month" IS 'The calendar month, 1 to 12; NULL for all.';
COMMENT ON COLUMN return_level_history."sector" IS 'The centre of a 30° sector in degrees, from which it comes, or for a current towards which it flows; NULL for all.';
COMMENT ON COLUMN return_level_history."period_years" IS 'The mean time between storms that exceed the value, in years; for all_sea_states, between sea states or waves that do.';
COMMENT ON COLUMN return_level_history."value" IS 'The return value in the variable''s unit; NULL if there is none.';
COMMENT ON COLUMN return_level_history."lower" IS 'The lower end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN return_level_history."upper" IS 'The upper end of the 95% interval of the value, in the variable''s unit.';
COMMENT ON COLUMN return_level_history."design_value" IS 'For a sector, the value in the variable''s unit raised until all sectors that have one are together exceeded once in the period. Otherwise the value itself.';
COMMENT ON COLUMN return_level_history."is_default" IS 'Marks the one method recommended for each variable, period, month and sector.';
COMMENT ON COLUMN return_level_history."n" IS 'How many storms, years, sea states or table classes it rests on.';
COMMENT ON COLUMN return_level_history."run_id" IS 'The run that computed this; see `runs`.';
COMMENT ON COLUMN return_level_history."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN return_level_history."unit" IS 'The variable''s unit.';
COMMENT ON COLUMN return_level_history."datum" IS 'What a water level counts from; NULL if unknown or none.';
COMMENT ON COLUMN return_level_history."msl_year" IS 'The year to whose mean sea level a water level was moved along its trend for the fit; NULL if it was fitted as measured.';
COMMENT ON COLUMN return_level_history."computed_at" IS 'When it was computed.';
COMMENT ON COLUMN return_level_history."data_through" IS 'The time of the latest value that the series had.';

CREATE TABLE wind_return_levels (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    level DOUBLE PRECISION,
    height DOUBLE PRECISION NOT NULL,
    averaging_seconds DOUBLE PRECISION NOT NULL,
    month SMALLINT CHECK (month BETWEEN 1 AND 12),
    sector SMALLINT,
    period_years DOUBLE PRECISION NOT NULL,
    value DOUBLE PRECISION,
    lower DOUBLE PRECISION,
    upper DOUBLE PRECISION,
    design_value DOUBLE PRECISION,
    measured_height DOUBLE PRECISION NOT NULL,
    measured_seconds DOUBLE PRECISION NOT NULL,
    run_id INTEGER NOT NULL,
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX wind_return_levels_run_id_idx ON wind_return_levels (run_id);

CREATE INDEX wind_return_levels_source_idx ON wind_return_levels (station, source);
COMMENT ON TABLE wind_return_levels IS 'A recommended return level of wind speed, converted by the Frøya profile. The measured ones are in `return_levels`.';
COMMENT ON COLUMN wind_return_levels."station" IS 'The station''s code.';
COMMENT ON COLUMN wind_return_levels."source" IS 'The series at that station.';
COMMENT ON COLUMN wind_return_levels."level" IS 'That of the measured series, as in `return_levels`.';
COMMENT ON COLUMN wind_return_levels."height" IS 'The height above the sea that it is converted to, in m.';
COMMENT ON COLUMN wind_return_levels."averaging_seconds" IS 'The averaging time that it is converted to, in s.';
COMMENT ON COLUMN wind_return_levels."month" IS 'The calendar month, 1 to 12; NULL for all.';
COMMENT ON COLUMN wind_return_levels."sector" IS 'The centre of a 30° sector in degrees; NULL for all.';
COMMENT ON COLUMN wind_return_levels."period_years" IS 'The mean time between storms that exceed it, in years.';
COMMENT ON COLUMN wind_return_levels."value" IS 'The return level in m/s.';
COMMENT ON COLUMN wind_return_levels."lower" IS 'The lower end of its 95% interval in m/s, without the error of the conversion.';
COMMENT ON COLUMN wind_return_levels."upper" IS 'The upper end of its 95% interval in m/s, without the error of the conversion.';
COMMENT ON COLUMN wind_return_levels."design_value" IS 'As in `return_levels`, in m/s.';
COMMENT ON COLUMN wind_return_levels."measured_height" IS 'The height that it is converted from, in m.';
COMMENT ON COLUMN wind_return_levels."measured_seconds" IS 'The averaging time that it is converted from, in s.';
COMMENT ON COLUMN wind_return_levels."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE partitions (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    time TIMESTAMP WITH TIME ZONE NOT NULL,
    partition SMALLINT NOT NULL,
    hm0 DOUBLE PRECISION NOT NULL,
    tp DOUBLE PRECISION NOT NULL,
    tm02 DOUBLE PRECISION NOT NULL,
    mean_dir DOUBLE PRECISION,
    spread DOUBLE PRECISION NOT NULL,
    wind_fraction DOUBLE PRECISION,
    wind_speed DOUBLE PRECISION,
    wind_dir DOUBLE PRECISION,
    wind_source TEXT,
    file_id INTEGER NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, time, partition),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX partitions_run_id_idx ON partitions (run_id);

CREATE INDEX partitions_source_idx ON partitions (station, source);
COMMENT ON TABLE partitions IS 'A wave system of a directional spectrum. The squares of a time''s heights add up to that of its Hm0. A spectrum that fails quality control has none.';
COMMENT ON COLUMN partitions."station" IS 'The station''s code.';
COMMENT ON COLUMN partitions."source" IS 'The series at that station.';
COMMENT ON COLUMN partitions."time" IS 'The spectrum''s time.';
COMMENT ON COLUMN partitions."partition" IS '0 is the wind sea, if any; swells count from 1, the highest first.';
COMMENT ON COLUMN partitions."hm0" IS 'The system''s significant height, in m.';
COMMENT ON COLUMN partitions."tp" IS 'The period of its band of highest density, in s.';
COMMENT ON COLUMN partitions."tm02" IS 'Its mean period √(m0/m2), in s.';
COMMENT ON COLUMN partitions."mean_dir" IS 'The mean direction that it comes from, in degrees clockwise from true north.';
COMMENT ON COLUMN partitions."spread" IS 'Its directional spread, in degrees.';
COMMENT ON COLUMN partitions."wind_fraction" IS 'The share of its wave action that the wind drives, from 0 to 1; NULL without a wind.';
COMMENT ON COLUMN partitions."wind_speed" IS 'The wind at 10 m that told wind sea from swell, in m/s; NULL if the spectrum''s shape did.';
COMMENT ON COLUMN partitions."wind_dir" IS 'Where that wind comes from, in degrees.';
COMMENT ON COLUMN partitions."wind_source" IS 'The source that gave that wind.';
COMMENT ON COLUMN partitions."file_id" IS 'The file that gave the spectrum.';
COMMENT ON COLUMN partitions."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE _partitioned_days (
    source_id INTEGER NOT NULL,
    day TIMESTAMP WITH TIME ZONE NOT NULL,
    run_id INTEGER NOT NULL,
    digest BIGINT NOT NULL,
    spectra INTEGER NOT NULL,
    windless INTEGER NOT NULL,
    undirected INTEGER NOT NULL,
    PRIMARY KEY (source_id, day),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _partitioned_days_run_id_idx ON _partitioned_days (run_id);
COMMENT ON TABLE _partitioned_days IS 'Private. A source''s day, as it was last partitioned.';
COMMENT ON COLUMN _partitioned_days."source_id" IS 'The source.';
COMMENT ON COLUMN _partitioned_days."day" IS 'Its midnight, in UTC.';
COMMENT ON COLUMN _partitioned_days."run_id" IS 'The run that computed this; see `runs`.';
COMMENT ON COLUMN _partitioned_days."digest" IS 'Of the times that did not fail, and of their wind.';
COMMENT ON COLUMN _partitioned_days."spectra" IS 'How many spectra were partitioned.';
COMMENT ON COLUMN _partitioned_days."windless" IS 'How many of them had no wind.';
COMMENT ON COLUMN _partitioned_days."undirected" IS 'How many others were left out for want of directions.';

CREATE OR REPLACE FUNCTION occurrence_table(
    station text, x text, x_width float8, y text DEFAULT NULL, y_width float8 DEFAULT NULL,
    from_time timestamptz DEFAULT NULL, to_time timestamptz DEFAULT NULL,
    month integer DEFAULT NULL, source text DEFAULT NULL
) RETURNS TABLE (
    x_low float8, x_high float8, y_low float8, y_high float8,
    records bigint, fraction float8, wind_height float8
) LANGUAGE sql STABLE
BEGIN ATOMIC
WITH classed AS (
    SELECT s.time, _class_of(x, v.x_value, x_width) AS i, _class_of(y, v.y_value, y_width) AS j,
        CASE WHEN x LIKE 'wind%' OR y LIKE 'wind%' THEN s.wind_height END AS height
    FROM sea_states s, LATERAL (SELECT
        CASE x WHEN 'hm0' THEN s.hm0 WHEN 'tp' THEN s.tp WHEN 'tm01' THEN s.tm01 WHEN 'tm02' THEN s.tm02 WHEN 'te' THEN s.te WHEN 'hmax' THEN s.hmax WHEN 'h13' THEN s.h13 WHEN 'mean_dir' THEN s.mean_dir WHEN 'peak_dir' THEN s.peak_dir WHEN 'spread' THEN s.spread WHEN 'wind_speed' THEN s.wind_speed WHEN 'wind_dir' THEN s.wind_dir END AS x_value,
        CASE y WHEN 'hm0' THEN s.hm0 WHEN 'tp' THEN s.tp WHEN 'tm01' THEN s.tm01 WHEN 'tm02' THEN s.tm02 WHEN 'te' THEN s.te WHEN 'hmax' THEN s.hmax WHEN 'h13' THEN s.h13 WHEN 'mean_dir' THEN s.mean_dir WHEN 'peak_dir' THEN s.peak_dir WHEN 'spread' THEN s.spread WHEN 'wind_speed' THEN s.wind_speed WHEN 'wind_dir' THEN s.wind_dir END AS y_value) v
    WHERE s.station = occurrence_table.station
        AND s.source = (
            SELECT _source_or_default(occurrence_table.station, occurrence_table.source))
        AND s.time >= coalesce(from_time, '-infinity')
        AND s.time < coalesce(to_time, 'infinity')
        AND (s.quality IS DISTINCT FROM 4
             OR x LIKE 'wind%' AND coalesce(y, x) LIKE 'wind%')
        AND v.x_value IS NOT NULL AND (y IS NULL OR v.y_value IS NOT NULL)
), commonest AS (
    SELECT height FROM classed GROUP BY height ORDER BY count(*) DESC, height LIMIT 1
), stepped AS (
    SELECT time, i, j,
        coalesce(date_part('epoch', time - lag(time) OVER w) / 3600, 'Infinity') AS before,
        coalesce(date_part('epoch', lead(time) OVER w - time) / 3600, 'Infinity') AS after
    FROM classed WHERE height IS NOT DISTINCT FROM (SELECT height FROM commonest)
    WINDOW w AS (ORDER BY time)
), sampling AS (
    SELECT array_agg(before ORDER BY time) AS steps FROM stepped WHERE before <= 25
), counted AS (
    SELECT *, count(*) FILTER (WHERE before <= 25) OVER (ORDER BY time ROWS UNBOUNDED PRECEDING)
        AS steps_so_far
    FROM stepped
), cells AS (
    -- A record reaches half way to its neighbour, and half a sampling interval into a gap.
    SELECT date_part('month', time AT TIME ZONE 'UTC')::integer AS m, i, j, count(*) AS n,
        sum(CASE WHEN before <= 12 THEN before ELSE least(before, _sampling_hours(
                (SELECT steps FROM sampling), steps_so_far - (before <= 25)::integer)) END
            + CASE WHEN after <= 12 THEN after ELSE least(after, _sampling_hours(
                (SELECT steps FROM sampling), steps_so_far - 9)) END) / 2 AS hours
    FROM counted GROUP BY 1, 2, 3
), months AS (
    SELECT m, sum(hours) AS seen, sum(hours) >= 24 - 1e-6 AS enough,
        24 * (ARRAY[31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])[m] AS due
    FROM cells GROUP BY m
), scales AS (
    -- Each month weighs its length, unless it was seen for under a day.
    SELECT m, CASE WHEN enough THEN due / seen ELSE coalesce(
        sum(due) FILTER (WHERE enough) OVER () / sum(seen) FILTER (WHERE enough) OVER (), 1
    ) END AS scale
    FROM months
)
SELECT _class_limit(x, i, x_width), _class_limit(x, i + 1, x_width),
    _class_limit(y, j, y_width), _class_limit(y, j + 1, y_width),
    sum(n)::bigint, sum(hours * scale) / sum(sum(hours * scale)) OVER (),
    (SELECT height FROM commonest)
FROM cells JOIN scales USING (m)
WHERE m = coalesce(month, m)
GROUP BY i, j ORDER BY i, j
-- An offset is always evaluated, and first. A condition could be planned away.
OFFSET (
    SELECT 0 WHERE _check_classes(x, x_width) AND (y IS NULL OR _check_classes(y, y_width)));
END;

CREATE TABLE _feeds (
    feed_id INTEGER GENERATED BY DEFAULT AS IDENTITY,
    station TEXT NOT NULL,
    source TEXT,
    kind TEXT NOT NULL,
    location TEXT NOT NULL,
    options JSONB DEFAULT '{}' NOT NULL,
    max_age DOUBLE PRECISION,
    added_at TIMESTAMP WITH TIME ZONE DEFAULT now() NOT NULL,
    last_attempt TIMESTAMP WITH TIME ZONE,
    last_success TIMESTAMP WITH TIME ZONE,
    error TEXT,
    data_through TIMESTAMP WITH TIME ZONE,
    sources_fed TEXT[] DEFAULT '{}' NOT NULL,
    strays JSONB DEFAULT '{}' NOT NULL,
    PRIMARY KEY (feed_id),
    UNIQUE NULLS NOT DISTINCT (station, kind, location, source),
    CHECK (max_age >= 0),
    FOREIGN KEY(station) REFERENCES stations (station) ON DELETE CASCADE ON UPDATE CASCADE
);
COMMENT ON TABLE _feeds IS 'Private. A path or a fetch that every `update` reads.';
COMMENT ON COLUMN _feeds."feed_id" IS 'The feed''s number.';
COMMENT ON COLUMN _feeds."station" IS 'The station''s code.';
COMMENT ON COLUMN _feeds."source" IS 'The source that its files go to; NULL for the usual ones.';
COMMENT ON COLUMN _feeds."kind" IS 'path, ndbc or erddap.';
COMMENT ON COLUMN _feeds."location" IS 'An absolute path or pattern, NDBC''s id, or a data set''s address.';
COMMENT ON COLUMN _feeds."options" IS 'The options that it is read or fetched with.';
COMMENT ON COLUMN _feeds."max_age" IS 'It is silent after this many hours without data. NULL for the default, and 0 for never.';
COMMENT ON COLUMN _feeds."added_at" IS 'When it was added.';
COMMENT ON COLUMN _feeds."last_attempt" IS 'When it was last read.';
COMMENT ON COLUMN _feeds."last_success" IS 'When it was last read without a failure.';
COMMENT ON COLUMN _feeds."error" IS 'What failed at the last attempt; NULL if nothing did.';
COMMENT ON COLUMN _feeds."data_through" IS 'The time of the latest data that it has brought.';
COMMENT ON COLUMN _feeds."sources_fed" IS 'Where its files have gone.';
COMMENT ON COLUMN _feeds."strays" IS 'Its files that hold no data, such as a README.';

CREATE VIEW feeds AS SELECT
    feed_id AS "feed_id",
    station AS "station",
    source AS "source",
    kind AS "kind",
    location AS "location",
    options AS "options",
    max_age AS "max_age",
    added_at AS "added_at",
    last_attempt AS "last_attempt",
    last_success AS "last_success",
    error AS "error",
    data_through AS "data_through"
FROM _feeds;
COMMENT ON VIEW feeds IS 'A path or a fetch that every `update` reads, and how it last went.';
COMMENT ON COLUMN feeds."feed_id" IS 'The feed''s number.';
COMMENT ON COLUMN feeds."station" IS 'The station''s code.';
COMMENT ON COLUMN feeds."source" IS 'The source that its files go to; NULL for the usual ones.';
COMMENT ON COLUMN feeds."kind" IS 'path, ndbc or erddap.';
COMMENT ON COLUMN feeds."location" IS 'An absolute path or pattern, NDBC''s id, or a data set''s address.';
COMMENT ON COLUMN feeds."options" IS 'The options that it is read or fetched with.';
COMMENT ON COLUMN feeds."max_age" IS 'It is silent after this many hours without data. NULL for the default, and 0 for never.';
COMMENT ON COLUMN feeds."added_at" IS 'When it was added.';
COMMENT ON COLUMN feeds."last_attempt" IS 'When it was last read.';
COMMENT ON COLUMN feeds."last_success" IS 'When it was last read without a failure.';
COMMENT ON COLUMN feeds."error" IS 'What failed at the last attempt; NULL if nothing did.';
COMMENT ON COLUMN feeds."data_through" IS 'The time of the latest data that it has brought.';

CREATE TABLE _doubts_raised (
    source_id INTEGER NOT NULL,
    kind TEXT NOT NULL,
    code TEXT NOT NULL,
    raised_at TIMESTAMP WITH TIME ZONE NOT NULL,
    PRIMARY KEY (source_id, kind, code),
    FOREIGN KEY(source_id) REFERENCES _sources (source_id) ON DELETE CASCADE
);
COMMENT ON TABLE _doubts_raised IS 'Private. When a run last raised a doubt that the run before it had not.';
COMMENT ON COLUMN _doubts_raised."source_id" IS 'The source.';
COMMENT ON COLUMN _doubts_raised."kind" IS 'The kind of run.';
COMMENT ON COLUMN _doubts_raised."code" IS 'The doubt''s code in `warnings`.';
COMMENT ON COLUMN _doubts_raised."raised_at" IS 'When that was.';

CREATE TABLE _settled (
    station TEXT NOT NULL,
    state TEXT NOT NULL,
    PRIMARY KEY (station),
    FOREIGN KEY(station) REFERENCES stations (station) ON DELETE CASCADE ON UPDATE CASCADE
);
COMMENT ON TABLE _settled IS 'Private. The state in which `update` last found nothing stale at a station.';
COMMENT ON COLUMN _settled."station" IS 'The station''s code.';
COMMENT ON COLUMN _settled."state" IS 'A digest of all that staleness depends on.';

CREATE TABLE associated_values (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    leading_variable TEXT NOT NULL,
    leading_level DOUBLE PRECISION,
    leading_source TEXT NOT NULL,
    period_years DOUBLE PRECISION NOT NULL,
    leading_value DOUBLE PRECISION NOT NULL,
    variable TEXT NOT NULL,
    level DOUBLE PRECISION,
    variable_source TEXT NOT NULL,
    value DOUBLE PRECISION NOT NULL,
    lower DOUBLE PRECISION NOT NULL,
    upper DOUBLE PRECISION NOT NULL,
    unit TEXT NOT NULL,
    n INTEGER NOT NULL,
    is_extrapolated BOOLEAN NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, leading_variable, leading_level, variable, level, period_years),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX associated_values_run_id_idx ON associated_values (run_id);

CREATE INDEX associated_values_source_idx ON associated_values (station, source);
COMMENT ON TABLE associated_values IS 'What one variable is at the peak of an event in which another reaches a default return level.';
COMMENT ON COLUMN associated_values."station" IS 'The station''s code.';
COMMENT ON COLUMN associated_values."source" IS 'The series at that station.';
COMMENT ON COLUMN associated_values."leading_variable" IS 'The variable that is at its return level.';
COMMENT ON COLUMN associated_values."leading_level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN associated_values."leading_source" IS 'The source that gives it.';
COMMENT ON COLUMN associated_values."period_years" IS 'The return period, in years.';
COMMENT ON COLUMN associated_values."leading_value" IS 'The return level, in the leading variable''s unit.';
COMMENT ON COLUMN associated_values."variable" IS 'The variable that comes with it.';
COMMENT ON COLUMN associated_values."level" IS 'The height above the sea surface in m; NULL if unknown or meaningless.';
COMMENT ON COLUMN associated_values."variable_source" IS 'The source that gives that variable.';
COMMENT ON COLUMN associated_values."value" IS 'Its median in such events, in `unit`. A water level is above its source''s datum, at the mean sea level of `tidal_levels`.';
COMMENT ON COLUMN associated_values."lower" IS '5% of such events have less than this, in `unit`.';
COMMENT ON COLUMN associated_values."upper" IS '5% of such events have more than this, in `unit`.';
COMMENT ON COLUMN associated_values."unit" IS 'The unit of the variable that comes with it.';
COMMENT ON COLUMN associated_values."n" IS 'The number of observed events that have both.';
COMMENT ON COLUMN associated_values."is_extrapolated" IS 'Whether the return level lies beyond all of those events.';
COMMENT ON COLUMN associated_values."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE sea_states_by_wind (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    wind_height DOUBLE PRECISION,
    is_hub_height BOOLEAN NOT NULL,
    wind_low DOUBLE PRECISION NOT NULL,
    wind_high DOUBLE PRECISION NOT NULL,
    records INTEGER NOT NULL,
    fraction DOUBLE PRECISION NOT NULL,
    normal_hm0 DOUBLE PRECISION,
    normal_tp DOUBLE PRECISION,
    severe_hm0 DOUBLE PRECISION,
    severe_tp DOUBLE PRECISION,
    severe_tp_lower DOUBLE PRECISION,
    severe_tp_upper DOUBLE PRECISION,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, wind_low),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX sea_states_by_wind_run_id_idx ON sea_states_by_wind (run_id);

CREATE INDEX sea_states_by_wind_source_idx ON sea_states_by_wind (station, source);
COMMENT ON TABLE sea_states_by_wind IS 'The normal and the severe sea state of a class of wind speed.';
COMMENT ON COLUMN sea_states_by_wind."station" IS 'The station''s code.';
COMMENT ON COLUMN sea_states_by_wind."source" IS 'The series at that station.';
COMMENT ON COLUMN sea_states_by_wind."wind_height" IS 'The height that the wind is for, in m; NULL if unknown.';
COMMENT ON COLUMN sea_states_by_wind."is_hub_height" IS 'Whether that is the stated hub height.';
COMMENT ON COLUMN sea_states_by_wind."wind_low" IS 'The lower limit of the class of wind speed, in m/s; included.';
COMMENT ON COLUMN sea_states_by_wind."wind_high" IS 'Its upper limit, in m/s; not included.';
COMMENT ON COLUMN sea_states_by_wind."records" IS 'The number of sea states in the class.';
COMMENT ON COLUMN sea_states_by_wind."fraction" IS 'The class''s share of the time, from 0 to 1.';
COMMENT ON COLUMN sea_states_by_wind."normal_hm0" IS 'The mean Hm0 in the class, in m.';
COMMENT ON COLUMN sea_states_by_wind."normal_tp" IS 'The mean Tp in the class, in s.';
COMMENT ON COLUMN sea_states_by_wind."severe_hm0" IS 'The highest Hm0 on the 50-year contour at the middle of the class, in m. NULL beyond the 50-year wind, or without a contour.';
COMMENT ON COLUMN sea_states_by_wind."severe_tp" IS 'The median Tp of storms with that Hm0, in s.';
COMMENT ON COLUMN sea_states_by_wind."severe_tp_lower" IS '5% of such storms have a shorter Tp than this, in s.';
COMMENT ON COLUMN sea_states_by_wind."severe_tp_upper" IS '5% of such storms have a longer Tp than this, in s.';
COMMENT ON COLUMN sea_states_by_wind."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE wind_wave_contours (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    wind_height DOUBLE PRECISION,
    is_hub_height BOOLEAN NOT NULL,
    period_years DOUBLE PRECISION NOT NULL,
    duration_hours DOUBLE PRECISION NOT NULL,
    point SMALLINT NOT NULL,
    wind_speed DOUBLE PRECISION NOT NULL,
    hm0 DOUBLE PRECISION NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, period_years, point),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX wind_wave_contours_run_id_idx ON wind_wave_contours (run_id);

CREATE INDEX wind_wave_contours_source_idx ON wind_wave_contours (station, source);
COMMENT ON TABLE wind_wave_contours IS 'A point of an environmental contour of wind speed and Hm0, by IFORM. A contour reaches the return level of both.';
COMMENT ON COLUMN wind_wave_contours."station" IS 'The station''s code.';
COMMENT ON COLUMN wind_wave_contours."source" IS 'The series at that station.';
COMMENT ON COLUMN wind_wave_contours."wind_height" IS 'The height that the wind is for, in m; NULL if unknown.';
COMMENT ON COLUMN wind_wave_contours."is_hub_height" IS 'Whether that is the stated hub height.';
COMMENT ON COLUMN wind_wave_contours."period_years" IS 'The return period, in years.';
COMMENT ON COLUMN wind_wave_contours."duration_hours" IS 'The length of sea state that it refers to, in hours.';
COMMENT ON COLUMN wind_wave_contours."point" IS 'Its place around the contour, from 0 at the strongest wind.';
COMMENT ON COLUMN wind_wave_contours."wind_speed" IS 'The wind speed, in m/s.';
COMMENT ON COLUMN wind_wave_contours."hm0" IS 'Significant wave height, in m.';
COMMENT ON COLUMN wind_wave_contours."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE misalignment (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    wind_height DOUBLE PRECISION,
    is_hub_height BOOLEAN NOT NULL,
    wind_low DOUBLE PRECISION NOT NULL,
    wind_high DOUBLE PRECISION NOT NULL,
    sector SMALLINT NOT NULL,
    angle SMALLINT NOT NULL,
    wave_direction TEXT NOT NULL,
    records INTEGER NOT NULL,
    fraction DOUBLE PRECISION NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, wind_low, sector, angle),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX misalignment_run_id_idx ON misalignment (run_id);

CREATE INDEX misalignment_source_idx ON misalignment (station, source);
COMMENT ON TABLE misalignment IS 'The share of time in a class of wind speed, of wind direction, and of the angle between wind and waves. Empty classes have no row.';
COMMENT ON COLUMN misalignment."station" IS 'The station''s code.';
COMMENT ON COLUMN misalignment."source" IS 'The series at that station.';
COMMENT ON COLUMN misalignment."wind_height" IS 'The height that the wind is for, in m; NULL if unknown.';
COMMENT ON COLUMN misalignment."is_hub_height" IS 'Whether that is the stated hub height.';
COMMENT ON COLUMN misalignment."wind_low" IS 'The lower limit of the class of wind speed, in m/s; included.';
COMMENT ON COLUMN misalignment."wind_high" IS 'Its upper limit, in m/s; not included.';
COMMENT ON COLUMN misalignment."sector" IS 'The centre of the 30° sector that the wind comes from, in degrees.';
COMMENT ON COLUMN misalignment."angle" IS 'The centre of a 30° class of the waves'' direction less the wind''s, in degrees clockwise from −150 to 180.';
COMMENT ON COLUMN misalignment."wave_direction" IS 'Which direction of the waves: mean_dir or peak_dir.';
COMMENT ON COLUMN misalignment."records" IS 'The number of sea states in the class.';
COMMENT ON COLUMN misalignment."fraction" IS 'The share of all time with both directions, from 0 to 1.';
COMMENT ON COLUMN misalignment."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE _wind_wave_records (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    wave_source TEXT NOT NULL,
    wind_source TEXT NOT NULL,
    wind_level DOUBLE PRECISION,
    wind_height DOUBLE PRECISION,
    is_hub_height BOOLEAN NOT NULL,
    converted_from DOUBLE PRECISION,
    averaging_seconds DOUBLE PRECISION,
    lacking TEXT,
    direction_level DOUBLE PRECISION,
    pairs INTEGER NOT NULL,
    hours DOUBLE PRECISION NOT NULL,
    beyond INTEGER,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX _wind_wave_records_run_id_idx ON _wind_wave_records (run_id);

CREATE INDEX _wind_wave_records_source_idx ON _wind_wave_records (station, source);
COMMENT ON TABLE _wind_wave_records IS 'Private. What the results for Hm0 against wind stand on.';
COMMENT ON COLUMN _wind_wave_records."station" IS 'The station''s code.';
COMMENT ON COLUMN _wind_wave_records."source" IS 'The series at that station.';
COMMENT ON COLUMN _wind_wave_records."wave_source" IS 'The source of the waves.';
COMMENT ON COLUMN _wind_wave_records."wind_source" IS 'The source of the wind.';
COMMENT ON COLUMN _wind_wave_records."wind_level" IS 'The level of the wind''s series, in m.';
COMMENT ON COLUMN _wind_wave_records."wind_height" IS 'The height that the wind is for, in m; NULL if unknown.';
COMMENT ON COLUMN _wind_wave_records."is_hub_height" IS 'Whether that is the stated hub height.';
COMMENT ON COLUMN _wind_wave_records."converted_from" IS 'The height that the wind was converted from, in m.';
COMMENT ON COLUMN _wind_wave_records."averaging_seconds" IS 'The wind''s averaging time in s, if stated.';
COMMENT ON COLUMN _wind_wave_records."lacking" IS 'The options that the wind at hub height needs.';
COMMENT ON COLUMN _wind_wave_records."direction_level" IS 'The level of the wind''s direction, in m.';
COMMENT ON COLUMN _wind_wave_records."pairs" IS 'The number of sea states with a wind.';
COMMENT ON COLUMN _wind_wave_records."hours" IS 'The time that they stand for, in hours.';
COMMENT ON COLUMN _wind_wave_records."beyond" IS 'How many lie above or past the 50-year contour.';
COMMENT ON COLUMN _wind_wave_records."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE total_crests (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    period_years DOUBLE PRECISION NOT NULL,
    value DOUBLE PRECISION NOT NULL,
    above_msl DOUBLE PRECISION NOT NULL,
    crest DOUBLE PRECISION NOT NULL,
    surge DOUBLE PRECISION NOT NULL,
    hat DOUBLE PRECISION NOT NULL,
    datum TEXT,
    msl_year INTEGER NOT NULL,
    wave_source TEXT NOT NULL,
    level_source TEXT NOT NULL,
    assumption TEXT NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, period_years),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX total_crests_run_id_idx ON total_crests (run_id);

CREATE INDEX total_crests_source_idx ON total_crests (station, source);
COMMENT ON TABLE total_crests IS 'The elevation that the highest crest reaches on top of tide and surge.';
COMMENT ON COLUMN total_crests."station" IS 'The station''s code.';
COMMENT ON COLUMN total_crests."source" IS 'The series at that station.';
COMMENT ON COLUMN total_crests."period_years" IS 'The return period, in years.';
COMMENT ON COLUMN total_crests."value" IS 'The total crest elevation, in m above `datum`.';
COMMENT ON COLUMN total_crests."above_msl" IS 'The same, in m above the mean sea level of `msl_year`.';
COMMENT ON COLUMN total_crests."crest" IS 'The default return value of the crest, in m above still water.';
COMMENT ON COLUMN total_crests."surge" IS 'The default return level of the surge, in m.';
COMMENT ON COLUMN total_crests."hat" IS 'The highest astronomical tide, in m above `datum`.';
COMMENT ON COLUMN total_crests."datum" IS 'That of the water level; NULL if no file names it.';
COMMENT ON COLUMN total_crests."msl_year" IS 'The year whose mean sea level it stands on.';
COMMENT ON COLUMN total_crests."wave_source" IS 'The source of the crest.';
COMMENT ON COLUMN total_crests."level_source" IS 'The source of tide and surge.';
COMMENT ON COLUMN total_crests."assumption" IS 'How the three are taken to come together.';
COMMENT ON COLUMN total_crests."run_id" IS 'The run that computed this; see `runs`.';

CREATE TABLE _erddap_rechecks (
    feed_id INTEGER NOT NULL,
    reviewed_at TIMESTAMP WITH TIME ZONE,
    gaps_asked_at TIMESTAMP WITH TIME ZONE,
    PRIMARY KEY (feed_id),
    FOREIGN KEY(feed_id) REFERENCES _feeds (feed_id) ON DELETE CASCADE
);
COMMENT ON TABLE _erddap_rechecks IS 'Private. When a feed from ERDDAP last asked again for earlier times.';
COMMENT ON COLUMN _erddap_rechecks."feed_id" IS 'The feed.';
COMMENT ON COLUMN _erddap_rechecks."reviewed_at" IS 'For its last weeks, which may have been corrected.';
COMMENT ON COLUMN _erddap_rechecks."gaps_asked_at" IS 'For its gaps, which may have been filled.';

CREATE TABLE operability (
    station TEXT NOT NULL,
    source TEXT NOT NULL,
    name TEXT NOT NULL,
    month SMALLINT CHECK (month BETWEEN 1 AND 12),
    probability DOUBLE PRECISION,
    wait_p10 DOUBLE PRECISION,
    wait_p50 DOUBLE PRECISION,
    wait_p90 DOUBLE PRECISION,
    mean_wait_hours DOUBLE PRECISION,
    duration_hours DOUBLE PRECISION NOT NULL,
    limits TEXT NOT NULL,
    observed_hours DOUBLE PRECISION NOT NULL,
    run_id INTEGER NOT NULL,
    UNIQUE NULLS NOT DISTINCT (station, source, name, month),
    FOREIGN KEY(run_id) REFERENCES _runs (run_id) ON DELETE CASCADE
);

CREATE INDEX operability_run_id_idx ON operability (run_id);

CREATE INDEX operability_source_idx ON operability (station, source);
COMMENT ON TABLE operability IS 'The chance that all limits of an operation hold for long enough, and the wait for that.';
COMMENT ON COLUMN operability."station" IS 'The station''s code.';
COMMENT ON COLUMN operability."source" IS 'The series at that station.';
COMMENT ON COLUMN operability."name" IS 'The operation''s name; default if it was given none.';
COMMENT ON COLUMN operability."month" IS 'The calendar month of the start in UTC, 1 to 12; NULL for all.';
COMMENT ON COLUMN operability."probability" IS 'That a window is open from a moment picked at random, from 0 to 1. NULL where too little was observed.';
COMMENT ON COLUMN operability."wait_p10" IS 'The wait for a window to open that 10% of such moments stay within, in hours; 0 if it is open. NULL where too few waits were seen to end.';
COMMENT ON COLUMN operability."wait_p50" IS 'The wait for a window to open that 50% of such moments stay within, in hours; 0 if it is open. NULL where too few waits were seen to end.';
COMMENT ON COLUMN operability."wait_p90" IS 'The wait for a window to open that 90% of such moments stay within, in hours; 0 if it is open. NULL where too few waits were seen to end.';
COMMENT ON COLUMN operability."mean_wait_hours" IS 'The mean of that wait, in hours.';
COMMENT ON COLUMN operability."duration_hours" IS 'The length of the window, in hours.';
COMMENT ON COLUMN operability."limits" IS 'The limits in words, with their levels and sources.';
COMMENT ON COLUMN operability."observed_hours" IS 'The hours of starts after which every variable was observed for the whole window.';
COMMENT ON COLUMN operability."run_id" IS 'The run that computed this; see `runs`.';
