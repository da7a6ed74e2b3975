ALTER TABLE _sources ADD COLUMN checks_version INTEGER DEFAULT '1' NOT NULL;

ALTER TABLE _files
    ADD COLUMN reader_version INTEGER DEFAULT '1' NOT NULL,
    ADD COLUMN refused_version INTEGER,
    ADD COLUMN refusal TEXT;

ALTER TABLE _readings
    ADD COLUMN level DOUBLE PRECISION,
    DROP CONSTRAINT _readings_pkey,
    ADD UNIQUE NULLS NOT DISTINCT (file_id, variable, level, first_time);

ALTER TABLE _flags
    ADD COLUMN variable TEXT DEFAULT 'hm0' NOT NULL,
    ADD COLUMN level DOUBLE PRECISION;

ALTER TABLE climate_statistics ADD COLUMN level DOUBLE PRECISION;
UPDATE climate_statistics SET level = round(wind_height::numeric, 2) WHERE wind_height IS NOT NULL;
