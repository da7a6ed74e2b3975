ALTER TABLE _file_spectra
    ADD COLUMN direction DOUBLE PRECISION[],
    ADD COLUMN distribution REAL[],
    ADD COLUMN packed_density BYTEA;
DROP INDEX _file_spectra_time_idx;

-- Rows that were merged before keep their own arrays, and point to nothing.
ALTER TABLE _spectra
    ALTER frequency DROP NOT NULL,
    ALTER bandwidth DROP NOT NULL,
    ALTER density DROP NOT NULL,
    ADD COLUMN part INTEGER,
    ADD COLUMN place SMALLINT,
    ADD COLUMN distribution_file_id INTEGER,
    ADD COLUMN distribution_part INTEGER,
    DROP CONSTRAINT _spectra_source_id_fkey;

ALTER TABLE _analyses DROP CONSTRAINT _analyses_day_id_fkey;
