INSERT INTO _feeds (station, source, kind, location, options)
SELECT station, source, 'ndbc', ndbc_id,
       jsonb_strip_nulls(jsonb_build_object('spectra', spectra, 'since', since))
FROM _ndbc_subscriptions ORDER BY station;
