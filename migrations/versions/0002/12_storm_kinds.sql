ALTER TABLE storms ADD COLUMN storm_kind TEXT;
ALTER TABLE extreme_fits ADD COLUMN storm_kind TEXT, ADD COLUMN warning TEXT;
ALTER TABLE return_values ADD COLUMN storm_kind TEXT, ADD COLUMN warning TEXT;
ALTER TABLE return_curves ADD COLUMN storm_kind TEXT;
