ALTER TABLE _sources ADD COLUMN checks_version INTEGER DEFAULT '1' NOT NULL;

ALTER TABLE _files
    ADD COLUMN reader_version INTEGER DEFAULT '1' NOT NULL,
    ADD COLUMN refused_version INTEGER,
    ADD COLUMN refusal TEXT,
    ADD COLUMN magnetic_north BOOLEAN,
    ADD COLUMN path TEXT,
    ADD COLUMN own_id TEXT,
    ADD COLUMN track DOUBLE PRECISION[];

ALTER TABLE warnings ADD COLUMN severity TEXT DEFAULT 'note' NOT NULL;
UPDATE warnings SET severity = 'doubt'
WHERE code IN ('no_fit', 'thin_season', 'short_separation', 'depth_limit');

ALTER TABLE _readings
    ADD COLUMN level DOUBLE PRECISION,
    DROP CONSTRAINT _readings_pkey,
    ADD UNIQUE NULLS NOT DISTINCT (file_id, variable, level, first_time);

ALTER TABLE _flags
    ADD COLUMN variable TEXT DEFAULT 'hm0' NOT NULL,
    ADD COLUMN level DOUBLE PRECISION;

ALTER TABLE climate_statistics ADD COLUMN level DOUBLE PRECISION;
UPDATE climate_statistics SET level = round(wind_height::numeric, 2) WHERE wind_height IS NOT NULL;
