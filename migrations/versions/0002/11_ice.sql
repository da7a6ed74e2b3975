ALTER TABLE _flags
    DROP CONSTRAINT _flags_verdict_check,
    ADD CHECK (verdict IN ('good', 'suspect', 'fail', 'auto', 'ice'));
